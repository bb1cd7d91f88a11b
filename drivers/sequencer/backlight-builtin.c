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

/* Turn off E_PWM, SEL and VBL, in that order. Each step is tried even if another has failed. */
static void itv_builtin_bl_power_off(struct itv_builtin_bl *builtin)
{
	int pwm_err, sel_err, vbl_err;

	pwm_err = itv_epwm_set(&builtin->epwm, 0);
	sel_err = itv_pin_set(builtin->pins, ITV_PIN_SEL, false);
	vbl_err = itv_supply_set(&builtin->vbl, false);
	itv_fault_clear(builtin->fault);

	if (pwm_err || sel_err || vbl_err || itv_pin_is_high(builtin->pins, ITV_PIN_BLON))
		builtin->stage = ITV_STAGE_STUCK;
	else
		builtin->stage = ITV_STAGE_OFF;
}

/*
 * Drive BLON low. BLON's minimum low time starts now if the pin may have been high. A pin that an
 * earlier attempt failed to lower counts as high.
 *
 * "lit" is cleared even if BLON fails to go low. The backlight then ends up in ITV_STAGE_STUCK,
 * which records the failure instead.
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

	ret = itv_supply_set(&builtin->vbl, true);
	if (ret)
		return ret;

	builtin->stage = ITV_STAGE_VBL;
	builtin->stage_ends_at = itv_ms_from_now(builtin->hw, builtin->delays->vbl_to_pwm_ms);
	/* idle_max_ms applies only after BLON has gone low, and not during a power-up. */
	builtin->idle_ends_at = ITV_NEVER;

	return itv_pin_set(builtin->pins, ITV_PIN_SEL, itv_builtin_bl_sel_level(builtin));
}

/*
 * Take the steps of the power-up that are due, up to raising BLON at @on_at. Returns 0 both when
 * BLON is high and when a step has to wait, in which case @next is lowered to the time of that
 * step.
 */
static int itv_builtin_bl_start(struct itv_builtin_bl *builtin, ktime_t on_at, u32 brightness,
				ktime_t *next)
{
	bool in_3d = itv_pin_is_high(builtin->pins, ITV_PIN_3D);
	bool switched_2d_3d = builtin->duty_is_for_3d != in_3d;
	struct itv_hw *hw = builtin->hw;
	ktime_t vbl_at, blon_at;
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

	/*
	 * If E_PWM is running already, leave its duty alone: the duty must be valid before BLON
	 * rises, and steady while the backlight turns on (V500DK1 datasheet, 3.2.3, note 1).
	 * itv_builtin_bl_update() applies a new brightness afterwards.
	 *
	 * The exception is a switch between 2D and 3D that needs another duty, because the first
	 * frame must have that duty. Stop E_PWM and go back one stage, to start E_PWM afresh.
	 */
	if (builtin->stage == ITV_STAGE_PWM && switched_2d_3d &&
	    !itv_epwm_is_at(&builtin->epwm, brightness)) {
		if (!itv_step_is_due(hw, builtin->blon_low_ends_at, next))
			return 0;

		ret = itv_epwm_set(&builtin->epwm, 0);
		if (ret)
			return ret;

		builtin->stage = ITV_STAGE_VBL;
		/* VBL has stayed on, so vbl_to_pwm_ms is not needed again. */
		builtin->stage_ends_at = ITV_EXPIRED;
	}

	if (builtin->stage == ITV_STAGE_VBL) {
		if (!itv_step_is_due(hw, builtin->stage_ends_at, next))
			return 0;

		ret = itv_epwm_set(&builtin->epwm, brightness);
		if (ret)
			return ret;

		builtin->stage = ITV_STAGE_PWM;
		builtin->stage_ends_at = itv_ms_from_now(hw, builtin->delays->pwm_to_blon_ms);
	}

	/* The duty now suits this mode: either it has just been set, or it needed no change. */
	builtin->duty_is_for_3d = in_3d;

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
static bool itv_builtin_bl_stays_powered(const struct itv_builtin_bl *builtin, ktime_t on_at)
{
	/* The backlight is not coming back, or it would be idle for too long. */
	if (on_at == ITV_NEVER || on_at > builtin->idle_ends_at)
		return false;

	/* If the bootloader left E_PWM or SEL in a wrong or unknown state, start from scratch. */
	return itv_epwm_is_known(&builtin->epwm) &&
	       !itv_pin_would_change(builtin->pins, ITV_PIN_SEL, itv_builtin_bl_sel_level(builtin));
}

static int itv_builtin_bl_update(struct itv_backlight *bl, ktime_t on_at, u32 brightness,
				 ktime_t *next)
{
	struct itv_builtin_bl *builtin = to_itv_builtin_bl(bl);
	int ret;

	/* The regulator core has forced VBL off. Lower the inputs at once, without the delays. */
	if (itv_supply_was_forced_off(&builtin->vbl)) {
		itv_builtin_bl_all_off(bl);
		return -EIO;
	}

	/* Power down a dark backlight that cannot stay idle, blon_low_ms after BLON went low. */
	if (!bl->lit && itv_builtin_bl_vbl_is_on(builtin) &&
	    !itv_builtin_bl_stays_powered(builtin, on_at)) {
		if (!itv_step_is_due(builtin->hw, builtin->blon_low_ends_at, next))
			return 0;

		itv_builtin_bl_power_off(builtin);
	}

	if (on_at == ITV_NEVER)
		return 0;

	/*
	 * Dimming works only in 2D, and full duty is recommended in 3D (V500DK1 datasheet, 3.2.3,
	 * notes 6 and 8).
	 */
	if (itv_pin_is_high(builtin->pins, ITV_PIN_3D))
		brightness = ITV_MAX_BRIGHTNESS;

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
	bool blon_may_be_high;

	/* Other software may have just turned VBL off, and may have left E_PWM at any duty. */
	itv_supply_restart_off_time(&builtin->vbl);
	itv_epwm_mark_unknown(&builtin->epwm);

	/* If VBL is up, enable its regulator so that it stays up. Otherwise turn the rest off. */
	if (!itv_supply_adopt(&builtin->vbl)) {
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
	itv_supply_init(&builtin->vbl, hw, ITV_RAIL_VBL, model->delays.vbl_min_off_ms);
	itv_epwm_init(&builtin->epwm, hw, model);
}
