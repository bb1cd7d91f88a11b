// SPDX-License-Identifier: GPL-2.0
/*
 * Switches a backlight that is built into the panel. Two models have one: V570H1, with a lamp
 * inverter, and V500DK1, with an LED converter. The backlight has these inputs:
 *
 *   VBL     the 24 V supply
 *   E_PWM   the PWM that sets the brightness
 *   BLON    the pin that turns the backlight on
 *   SEL     on V570H1 only, the pin that selects E_PWM instead of the inverter's own dimming
 *
 * Section 3.2.3 of both datasheets warns that a wrong order can damage the backlight. The V500DK1
 * datasheet gives the order in note 3. Our copy of the V570H1 datasheet lacks its diagram, so we
 * assume the same order there. This is the order, with the delays of &struct itv_builtin_bl_delays
 * (models/models.h) in brackets:
 *
 *   on:    VBL on, SEL set, [vbl_to_pwm_ms], E_PWM on, [pwm_to_blon_ms], BLON high
 *   off:   BLON low, [blon_low_ms], E_PWM low, SEL low, VBL off, [vbl_min_off_ms]
 *
 * A PWM may apply a change only at the end of its period, so each step after a change of E_PWM also
 * waits until the output has settled (backlight-epwm.c).
 *
 * The backlight gate (backlight-gate.c) decides from what time, @on_at, the backlight should be on,
 * and calls the operations in this file, which &struct itv_backlight_ops documents. VBL goes on
 * lead_ms ahead of @on_at, so that BLON can rise on time. For a short dark period, such as a switch
 * between 2D and stereoscopic 3D, only BLON goes low. The backlight is then "idle". If the model
 * has an idle_max_ms, a longer dark period causes a full power-down.
 *
 * The stage records how far the power-up has come:
 *
 *   ITV_STAGE_OFF     everything is off
 *   ITV_STAGE_VBL     VBL is on, and E_PWM is low
 *   ITV_STAGE_PWM     VBL and E_PWM are on; the flag "lit" tells whether BLON has been raised
 *   ITV_STAGE_STUCK   everything should be off, but a signal failed to turn off; the gate retries
 *
 * Nothing here waits. Each delay is stored as a deadline:
 *
 *   stage_ends_at       the next step up, starting E_PWM or raising BLON, is allowed from then
 *   blon_low_ends_at    BLON has been low for long enough to rise again, or for a power-down
 *   idle_ends_at        an idle backlight that is not due back by then is powered down instead
 *   duty_hold_ends_at   BLON has been high for long enough (duty_hold_ms) for the duty to change
 *
 * itv_step_is_due() returns true if a deadline has passed. Otherwise it lowers @next, the time at
 * which the sequencer's timer will cause another update, to the deadline.
 */

#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-builtin.h"

#define to_itv_builtin_bl(bl)	container_of(bl, struct itv_builtin_bl, base)

/* A deadline that has always passed. The opposite is ITV_NEVER, a deadline that never passes. */
#define ITV_EXPIRED	0

static bool itv_builtin_bl_vbl_is_on(const struct itv_builtin_bl *builtin)
{
	return builtin->stage == ITV_STAGE_VBL || builtin->stage == ITV_STAGE_PWM;
}

/* A high SEL selects E_PWM (V570H1 datasheet, 5.3), so SEL is high if the board has a PWM. */
static bool itv_builtin_bl_sel_level(const struct itv_builtin_bl *builtin)
{
	return builtin->hw->pwm_period_ns != 0;
}

/*
 * Turn off SEL and then VBL, as the last steps of a power-down. Each step is tried even if another
 * has failed. @pwm_err is the result of turning E_PWM off.
 */
static void itv_builtin_bl_cut_vbl(struct itv_builtin_bl *builtin, int pwm_err)
{
	bool blon_is_high = itv_pin_is_high(builtin->pins, ITV_PIN_BLON);
	int sel_err, vbl_err;

	sel_err = itv_pin_set(builtin->pins, ITV_PIN_SEL, false);
	vbl_err = itv_supply_disable(&builtin->vbl);
	itv_fault_clear(builtin->fault);

	if (pwm_err || sel_err || vbl_err || blon_is_high)
		builtin->stage = ITV_STAGE_STUCK;
	else
		builtin->stage = ITV_STAGE_OFF;

	/* VBL also stays up if it is shared or always on. */
	builtin->base.lit = blon_is_high && itv_supply_is_up(&builtin->vbl);
}

/* Turn off E_PWM, SEL and VBL without a pause, because something has failed. */
static void itv_builtin_bl_power_off(struct itv_builtin_bl *builtin)
{
	itv_builtin_bl_cut_vbl(builtin, itv_epwm_set(&builtin->epwm, 0));
}

/*
 * BLON is low. Take the steps of an orderly power-down that are due. Returns false if a step has to
 * wait, in which case @next is lowered to the time of that step.
 */
static bool itv_builtin_bl_power_down(struct itv_builtin_bl *builtin, ktime_t *next)
{
	int pwm_err = 0;

	/* On a model that limits the idle time, a power-up that was abandoned cannot be resumed. */
	if (builtin->delays->idle_max_ms && builtin->idle_ends_at == ITV_NEVER)
		builtin->idle_ends_at = ITV_EXPIRED;

	if (!itv_step_is_due(builtin->hw, builtin->blon_low_ends_at, next))
		return false;

	/* From here on the power-down is completed, even if the backlight is wanted again. */
	builtin->idle_ends_at = ITV_EXPIRED;

	if (builtin->stage == ITV_STAGE_PWM) {
		pwm_err = itv_epwm_set(&builtin->epwm, 0);
		builtin->stage = ITV_STAGE_VBL;
	}

	if (!pwm_err && !itv_step_is_due(builtin->hw, builtin->epwm.settles_at, next))
		return false;

	itv_builtin_bl_cut_vbl(builtin, pwm_err);

	return true;
}

/*
 * Drive BLON low. BLON's minimum low time starts now if the pin may have been high. A pin that an
 * earlier attempt failed to lower counts as high.
 *
 * "lit" is cleared even if BLON fails to go low. The backlight then ends up in ITV_STAGE_STUCK, and
 * itv_builtin_bl_cut_vbl() finds out whether it still shines.
 */
static int itv_builtin_bl_lower_blon(struct itv_builtin_bl *builtin)
{
	bool was_high = itv_pin_is_high(builtin->pins, ITV_PIN_BLON);
	int ret = itv_pin_set(builtin->pins, ITV_PIN_BLON, false);

	if (was_high)
		builtin->blon_low_ends_at = itv_ms_from_now(builtin->hw,
							    builtin->delays->blon_low_ms);
	builtin->base.lit = false;
	itv_fault_stop_monitoring(builtin->fault);

	return ret;
}

/* Turn everything off at once. This is for when VBL is already off, or the backlight is stuck. */
static void itv_builtin_bl_all_off(struct itv_backlight *bl)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);

	itv_builtin_bl_lower_blon(builtin);
	itv_builtin_bl_power_off(builtin);
}

/* Turn VBL on and set SEL, which is the first step of a power-up. */
static int itv_builtin_bl_power_on(struct itv_builtin_bl *builtin)
{
	int ret;

	/* If BLON and E_PWM are stuck high, turning VBL on would light the backlight at once. */
	if (builtin->stage == ITV_STAGE_STUCK) {
		ret = itv_builtin_bl_lower_blon(builtin);
		if (ret)
			return ret;

		ret = itv_epwm_set(&builtin->epwm, 0);
		if (ret)
			return ret;
	}

	ret = itv_supply_enable(&builtin->vbl);
	if (ret)
		return ret;

	builtin->stage = ITV_STAGE_VBL;
	builtin->stage_ends_at = itv_ms_from_now(builtin->hw, builtin->delays->vbl_to_pwm_ms);
	/* idle_max_ms applies only after BLON has gone low, and not during a power-up. */
	builtin->idle_ends_at = ITV_NEVER;

	return itv_pin_set(builtin->pins, ITV_PIN_SEL, itv_builtin_bl_sel_level(builtin));
}

/*
 * BLON is low. Returns true if E_PWM is running at a duty with which the backlight must not come
 * on.
 *
 * The duty must be valid before BLON rises, and steady while the backlight turns on (V500DK1
 * datasheet, 3.2.3, note 1). So it can be changed only by stopping E_PWM and starting it afresh,
 * which delays the backlight. That is worth it after a switch between 2D and 3D, because the first
 * frame must have the new duty, and if the backlight would flash at more than the brightness that
 * is set. A higher brightness is simply applied once the backlight is on.
 */
static bool itv_builtin_bl_duty_is_wrong(const struct itv_builtin_bl *builtin, u32 brightness)
{
	bool switched_2d_3d = builtin->duty_is_for_3d != itv_pin_is_high(builtin->pins, ITV_PIN_3D);

	if (builtin->stage != ITV_STAGE_PWM || itv_epwm_is_at(&builtin->epwm, brightness))
		return false;

	return switched_2d_3d || itv_epwm_is_brighter(&builtin->epwm, brightness);
}

/*
 * Take the steps of the power-up that are due, up to raising BLON at @on_at. Returns 0 both when
 * BLON is high and when a step has to wait, in which case @next is lowered to the time of that
 * step.
 */
static int itv_builtin_bl_start(struct itv_builtin_bl *builtin, ktime_t on_at, u32 brightness,
				ktime_t *next)
{
	struct itv_hw *hw = builtin->hw;
	ktime_t vbl_at, pwm_runs_at, blon_at;
	int ret;

	/* Turn VBL on ahead of @on_at, but not before VBL's minimum off time has ended. */
	if (!itv_builtin_bl_vbl_is_on(builtin)) {
		vbl_at = max(ktime_sub_ms(on_at, builtin->delays->lead_ms),
			     itv_supply_ready_at(&builtin->vbl));
		if (!itv_step_is_due(hw, vbl_at, next))
			return 0;

		ret = itv_builtin_bl_power_on(builtin);
		if (ret)
			return ret;
	}

	/* Stop E_PWM and go back one stage, to start E_PWM afresh. */
	if (itv_builtin_bl_duty_is_wrong(builtin, brightness)) {
		if (!itv_step_is_due(hw, builtin->blon_low_ends_at, next))
			return 0;

		ret = itv_epwm_set(&builtin->epwm, 0);
		if (ret)
			return ret;

		builtin->stage = ITV_STAGE_VBL;
		/* VBL has stayed on, so vbl_to_pwm_ms is not needed again. */
		builtin->stage_ends_at = builtin->epwm.settles_at;
	}

	if (builtin->stage == ITV_STAGE_VBL) {
		if (!itv_step_is_due(hw, builtin->stage_ends_at, next))
			return 0;

		ret = itv_epwm_set(&builtin->epwm, brightness);
		if (ret)
			return ret;

		builtin->stage = ITV_STAGE_PWM;
		pwm_runs_at = max(builtin->epwm.settles_at, itv_now(hw));
		builtin->stage_ends_at = ktime_add_ms(pwm_runs_at, builtin->delays->pwm_to_blon_ms);
	}

	/* The duty now suits this mode: either it has just been set, or it needed no change. */
	builtin->duty_is_for_3d = itv_pin_is_high(builtin->pins, ITV_PIN_3D);

	blon_at = max3(on_at, builtin->blon_low_ends_at, builtin->stage_ends_at);
	if (!itv_step_is_due(hw, blon_at, next))
		return 0;

	/* After a failed write BLON may still be high, and the backlight then counts as lit. */
	ret = itv_pin_set(builtin->pins, ITV_PIN_BLON, true);
	if (itv_pin_is_high(builtin->pins, ITV_PIN_BLON)) {
		builtin->base.lit = true;
		builtin->duty_hold_ends_at = itv_ms_from_now(hw, builtin->delays->duty_hold_ms);
		/* The backlight's fault output is ignored for the first err_ms. */
		itv_fault_start_monitoring(builtin->fault, builtin->delays->err_ms);
	}

	return ret;
}

/* BLON is low. Returns true if VBL and E_PWM can stay on until BLON rises again at @on_at. */
static bool itv_builtin_bl_stays_powered(const struct itv_builtin_bl *builtin, ktime_t on_at,
					 u32 brightness)
{
	/* The backlight is not coming back, or it would be idle for too long. */
	if (on_at == ITV_NEVER || on_at >= builtin->idle_ends_at)
		return false;

	/* A model that limits the idle time leaves too little of it for a restart of E_PWM. */
	if (builtin->delays->idle_max_ms && itv_builtin_bl_duty_is_wrong(builtin, brightness))
		return false;

	/* If the bootloader left E_PWM or SEL in a wrong or unknown state, start from scratch. */
	return itv_epwm_is_known(&builtin->epwm) &&
	       !itv_pin_would_change(builtin->pins, ITV_PIN_SEL, itv_builtin_bl_sel_level(builtin));
}

/*
 * Make the backlight dark by lowering BLON, and leave the rest of the power-down to
 * itv_builtin_bl_update(). If BLON fails to go low, turn VBL off at once, so that the backlight
 * still goes dark.
 */
static int itv_builtin_bl_turn_off(struct itv_backlight *bl)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);
	u32 idle_max_ms = builtin->delays->idle_max_ms;
	int ret = itv_builtin_bl_lower_blon(builtin);

	/* A model without a limit on the idle time leaves idle_max_ms unset. */
	if (idle_max_ms)
		builtin->idle_ends_at = itv_ms_from_now(builtin->hw, idle_max_ms);
	else
		builtin->idle_ends_at = ITV_NEVER;

	if (ret)
		itv_builtin_bl_power_off(builtin);

	return ret;
}

/*
 * VBL has failed. If it is gone, lower the inputs at once, without the delays. A VBL that only sags
 * still feeds the backlight, which then gets an orderly power-down.
 */
static void itv_builtin_bl_handle_fault(struct itv_builtin_bl *builtin)
{
	if (builtin->vbl.faults != BIT(ITV_SUPPLY_UNDER_VOLTAGE)) {
		itv_builtin_bl_all_off(&builtin->base);
		return;
	}

	if (builtin->base.lit)
		itv_builtin_bl_turn_off(&builtin->base);
	builtin->idle_ends_at = ITV_EXPIRED;
}

static int itv_builtin_bl_update(struct itv_backlight *bl, ktime_t on_at, u32 brightness,
				 ktime_t *next)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);
	int ret;

	if (itv_supply_has_fault(&builtin->vbl)) {
		itv_builtin_bl_handle_fault(builtin);
		return -EIO;
	}

	/*
	 * Dimming works only in 2D, and full duty is recommended in 3D (V500DK1 datasheet, 3.2.3,
	 * notes 6 and 8).
	 */
	if (itv_pin_is_high(builtin->pins, ITV_PIN_3D))
		brightness = ITV_MAX_BRIGHTNESS;

	/* Power down a dark backlight that cannot stay idle. */
	if (!bl->lit && itv_builtin_bl_vbl_is_on(builtin) &&
	    !itv_builtin_bl_stays_powered(builtin, on_at, brightness) &&
	    !itv_builtin_bl_power_down(builtin, next))
		return 0;

	/* A backlight that is stuck on is left to the gate, which keeps trying to turn it off. */
	if (on_at == ITV_NEVER || (bl->lit && builtin->stage == ITV_STAGE_STUCK))
		return 0;

	if (!bl->lit) {
		ret = itv_builtin_bl_start(builtin, on_at, brightness, next);
		if (ret || !bl->lit)
			return ret;
	}

	/* The backlight is lit. Apply a new brightness, but not too soon after BLON rose. */
	if (itv_epwm_is_at(&builtin->epwm, brightness) ||
	    !itv_step_is_due(builtin->hw, builtin->duty_hold_ends_at, next))
		return 0;

	return itv_epwm_set(&builtin->epwm, brightness);
}

static bool itv_builtin_bl_is_stuck(const struct itv_backlight *bl)
{
	return to_itv_builtin_bl(bl)->stage == ITV_STAGE_STUCK;
}

static void itv_builtin_bl_set_suspended(struct itv_backlight *bl, bool suspended)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);

	if (suspended) {
		itv_epwm_suspend(&builtin->epwm);
		return;
	}

	/*
	 * The PWM may have been disabled for the suspend, so drive E_PWM low again. If that fails,
	 * E_PWM may be high while VBL is off, just as after a failed power-down.
	 */
	if (itv_epwm_set(&builtin->epwm, 0))
		builtin->stage = ITV_STAGE_STUCK;
}

/*
 * Take control of the backlight at probe or after hibernation. A backlight that is found with VBL
 * on and BLON high is left on. In any other state it is powered down, and later started in the
 * proper order.
 *
 * Returns the initial value for the user's brightness setting: the brightness that a lit backlight
 * was found at, or else the maximum.
 */
static u32 itv_builtin_bl_adopt(struct itv_backlight *bl)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);
	/* Whoever drives BLON high has turned VBL on first. */
	bool vbl_is_known_on = builtin->pins->raised_unseen & BIT(ITV_PIN_BLON);
	bool blon_may_be_high;

	/* Other software may have just turned VBL off, and may have left E_PWM at any duty. */
	itv_supply_restart_off_time(&builtin->vbl, itv_now(builtin->hw));
	itv_epwm_mark_unknown(&builtin->epwm);

	/* If VBL is up, enable its regulator so that it stays up. Otherwise turn the rest off. */
	if (!itv_supply_adopt(&builtin->vbl, vbl_is_known_on)) {
		itv_builtin_bl_all_off(bl);
		return ITV_MAX_BRIGHTNESS;
	}

	/* VBL is on, and we must assume that E_PWM is running too. */
	builtin->stage = ITV_STAGE_PWM;

	/*
	 * itv_pin_boot_level() returns the level that the bootloader drove, or its last argument if
	 * that level cannot be told. We then take BLON as high unless it is known to be low.
	 */
	blon_may_be_high = itv_pin_is_high(builtin->pins, ITV_PIN_BLON);
	if (!itv_pin_boot_level(builtin->pins, ITV_PIN_BLON, blon_may_be_high)) {
		itv_builtin_bl_turn_off(bl);
		/* We cannot tell for how long BLON has been low, so do not let VBL stay on. */
		builtin->idle_ends_at = ITV_EXPIRED;
		return ITV_MAX_BRIGHTNESS;
	}

	bl->lit = true;
	/* Assume 2D if the level of the 2D/3D pin cannot be told. */
	builtin->duty_is_for_3d = itv_pin_boot_level(builtin->pins, ITV_PIN_3D, false);
	itv_fault_start_monitoring(builtin->fault, builtin->delays->err_ms);

	return itv_epwm_adopt(&builtin->epwm);
}

static const struct itv_backlight_ops itv_builtin_bl_ops = {
	.adopt = itv_builtin_bl_adopt,
	.update = itv_builtin_bl_update,
	.turn_off = itv_builtin_bl_turn_off,
	.is_stuck = itv_builtin_bl_is_stuck,
	.retry_turn_off = itv_builtin_bl_all_off,
	.set_suspended = itv_builtin_bl_set_suspended,
};

/**
 * itv_builtin_bl_init() - initialise the state of a built-in backlight, without changing any signal
 * @builtin: The state to initialise.
 * @hw: The panel's hardware.
 * @model: The datasheet's limits for the backlight.
 * @pins: The GPIOs.
 * @fault: The monitor of the backlight's fault output.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_builtin_bl_init(struct itv_builtin_bl *builtin, struct itv_hw *hw,
			 const struct itv_builtin_bl_model *model, struct itv_pins *pins,
			 struct itv_fault *fault)
{
	*builtin = (struct itv_builtin_bl){
		.base.ops = &itv_builtin_bl_ops,
		.hw = hw,
		.delays = &model->delays,
		.pins = pins,
		.fault = fault,
	};
	itv_supply_init(&builtin->vbl, hw, ITV_RAIL_VBL, model->delays.vbl_min_off_ms,
			model->delays.vbl_to_pwm_ms);
	itv_epwm_init(&builtin->epwm, hw, model);
}
