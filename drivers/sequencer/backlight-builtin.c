// SPDX-License-Identifier: GPL-2.0
/*
 *   VBL on, PWM on, BLON high, and then a time at the same duty
 *   BLON low, PWM off, VBL off, and then a rest
 *
 * The gate says when the light is wanted. Nothing here waits, or decides that.
 */

#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-builtin.h"

#define to_itv_builtin_bl(bl)	container_of(bl, struct itv_builtin_bl, base)

/* Goes through every step, whatever fails. */
static void itv_builtin_bl_power_off(struct itv_builtin_bl *c)
{
	int failed = itv_epwm_set(&c->epwm, 0);

	failed |= itv_pin_set(c->pins, ITV_PIN_SEL, false);
	failed |= itv_supply_set(&c->vbl, false);
	itv_fault_clear(c->fault);

	if (failed || itv_pin_is_high(c->pins, ITV_PIN_BLON))
		c->stage = ITV_STAGE_STUCK;
	else
		c->stage = ITV_STAGE_OFF;
}

/* A BLON that was stuck high starts its low time only now. */
static int itv_builtin_bl_lower_blon(struct itv_builtin_bl *c)
{
	bool was_high = itv_pin_is_high(c->pins, ITV_PIN_BLON);
	int ret = itv_pin_set(c->pins, ITV_PIN_BLON, false);

	if (was_high)
		c->blon_low_ends_at = itv_ms_from_now(c->hw, c->delays->blon_low_ms);
	c->base.lit = false;
	itv_fault_stop_monitoring(c->fault);

	return ret;
}

static void itv_builtin_bl_all_off(struct itv_backlight *bl)
{
	struct itv_builtin_bl *c = to_itv_builtin_bl(bl);

	itv_builtin_bl_lower_blon(c);
	itv_builtin_bl_power_off(c);
}

static int itv_builtin_bl_power_on(struct itv_builtin_bl *c)
{
	int ret = 0;

	/* With BLON and the PWM stuck high, VBL alone would light the panel. */
	if (c->stage == ITV_STAGE_STUCK)
		ret = itv_builtin_bl_lower_blon(c) ?: itv_epwm_set(&c->epwm, 0);

	ret = ret ?: itv_supply_set(&c->vbl, true);
	if (ret)
		return ret;

	c->stage = ITV_STAGE_VBL;
	c->stage_ends_at = itv_ms_from_now(c->hw, c->delays->vbl_to_pwm_ms);
	c->idle_ends_at = ITV_NEVER;

	/* High chooses the external PWM: V570H1 5.3. */
	return itv_pin_set(c->pins, ITV_PIN_SEL, c->hw->pwm_period_ns);
}

/* Takes the steps up to BLON that are due. */
static int itv_builtin_bl_start(struct itv_builtin_bl *c, ktime_t on_at, u32 brightness,
				ktime_t *next)
{
	bool in_3d = itv_pin_is_high(c->pins, ITV_PIN_3D);
	struct itv_hw *hw = c->hw;
	int ret;

	if (c->stage < ITV_STAGE_VBL) {
		if (!itv_step_is_due(hw, max(ktime_sub_ms(on_at, c->delays->lead_ms),
					     itv_supply_ready_at(&c->vbl)), next))
			return 0;

		ret = itv_builtin_bl_power_on(c);
		if (ret)
			return ret;
	}

	/*
	 * The duty may not change between the PWM's start and BLON. A new level
	 * can wait until after BLON, but a 2D/3D change cannot: stop the PWM.
	 */
	if (c->stage == ITV_STAGE_PWM && c->duty_is_for_3d != in_3d &&
	    !itv_epwm_is_at(&c->epwm, brightness)) {
		if (!itv_step_is_due(hw, c->blon_low_ends_at, next))
			return 0;

		ret = itv_epwm_set(&c->epwm, 0);
		if (ret)
			return ret;

		c->stage = ITV_STAGE_VBL;
		c->stage_ends_at = 0;
	}

	if (c->stage == ITV_STAGE_VBL) {
		if (!itv_step_is_due(hw, c->stage_ends_at, next))
			return 0;

		ret = itv_epwm_set(&c->epwm, brightness);
		if (ret)
			return ret;

		c->stage = ITV_STAGE_PWM;
		c->stage_ends_at = itv_ms_from_now(hw, c->delays->pwm_to_blon_ms);
	}

	c->duty_is_for_3d = in_3d;
	if (!itv_step_is_due(hw, max3(on_at, c->blon_low_ends_at, c->stage_ends_at), next))
		return 0;

	ret = itv_pin_set(c->pins, ITV_PIN_BLON, true);
	if (itv_pin_is_high(c->pins, ITV_PIN_BLON)) {
		c->base.lit = true;
		c->duty_hold_ends_at = itv_ms_from_now(hw, c->delays->duty_hold_ms);
		itv_fault_start_monitoring(c->fault, c->delays->err_ms);
	}

	return ret;
}

/* For a light that will be back soon enough, unless a bootloader has left its inputs in doubt. */
static bool itv_builtin_bl_stays_powered(const struct itv_builtin_bl *c, ktime_t on_at)
{
	return on_at != ITV_NEVER && on_at <= c->idle_ends_at && itv_epwm_is_known(&c->epwm) &&
	       !itv_pin_would_change(c->pins, ITV_PIN_SEL, c->hw->pwm_period_ns);
}

static int itv_builtin_bl_update(struct itv_backlight *bl, ktime_t on_at, u32 brightness,
				 ktime_t *next)
{
	struct itv_builtin_bl *c = to_itv_builtin_bl(bl);
	int ret;

	if (itv_supply_was_forced_off(&c->vbl)) {
		itv_builtin_bl_all_off(bl);
		return -EIO;
	}

	if (!bl->lit && c->stage >= ITV_STAGE_VBL && !itv_builtin_bl_stays_powered(c, on_at)) {
		if (!itv_step_is_due(c->hw, c->blon_low_ends_at, next))
			return 0;

		itv_builtin_bl_power_off(c);
	}

	if (on_at == ITV_NEVER)
		return 0;

	/* The duty is full in 3D: V500DK1 3.2.3 note 8. */
	if (itv_pin_is_high(c->pins, ITV_PIN_3D))
		brightness = ITV_MAX_BRIGHTNESS;

	if (!bl->lit) {
		ret = itv_builtin_bl_start(c, on_at, brightness, next);
		if (ret || !bl->lit)
			return ret;
	}

	if (itv_epwm_is_at(&c->epwm, brightness) ||
	    !itv_step_is_due(c->hw, c->duty_hold_ends_at, next))
		return 0;

	return itv_epwm_set(&c->epwm, brightness);
}

/* The light is out even if this fails, because the converter then loses VBL. */
static int itv_builtin_bl_turn_off(struct itv_backlight *bl)
{
	struct itv_builtin_bl *c = to_itv_builtin_bl(bl);
	u32 idle_max_ms = c->delays->idle_max_ms;
	int ret = itv_builtin_bl_lower_blon(c);

	c->idle_ends_at = idle_max_ms ? itv_ms_from_now(c->hw, idle_max_ms) : ITV_NEVER;
	if (ret)
		itv_builtin_bl_power_off(c);

	return ret;
}

static bool itv_builtin_bl_is_stuck(const struct itv_backlight *bl)
{
	return to_itv_builtin_bl(bl)->stage == ITV_STAGE_STUCK;
}

static void itv_builtin_bl_set_suspended(struct itv_backlight *bl, bool suspended)
{
	struct itv_builtin_bl *c = to_itv_builtin_bl(bl);

	if (suspended)
		itv_epwm_suspend(&c->epwm);
	else if (itv_epwm_set(&c->epwm, 0))
		c->stage = ITV_STAGE_STUCK;
}

static u32 itv_builtin_bl_adopt(struct itv_backlight *bl)
{
	struct itv_builtin_bl *c = to_itv_builtin_bl(bl);

	itv_supply_may_have_fallen(&c->vbl);
	itv_epwm_mark_unknown(&c->epwm);

	if (!itv_supply_adopt(&c->vbl)) {
		itv_builtin_bl_all_off(bl);
		return ITV_MAX_BRIGHTNESS;
	}

	c->stage = ITV_STAGE_PWM;
	if (!itv_pin_boot_level(c->pins, ITV_PIN_BLON, itv_pin_is_high(c->pins, ITV_PIN_BLON))) {
		itv_builtin_bl_turn_off(bl);
		/* We do not know since when VBL has been on, so begin again. */
		c->idle_ends_at = 0;
		return ITV_MAX_BRIGHTNESS;
	}

	bl->lit = true;
	c->duty_is_for_3d = itv_pin_boot_level(c->pins, ITV_PIN_3D, false);
	itv_fault_start_monitoring(c->fault, c->delays->err_ms);

	return itv_epwm_adopt(&c->epwm);
}

static const struct itv_backlight_ops itv_builtin_bl_ops = {
	.adopt = itv_builtin_bl_adopt,
	.update = itv_builtin_bl_update,
	.turn_off = itv_builtin_bl_turn_off,
	.is_stuck = itv_builtin_bl_is_stuck,
	.retry_turn_off = itv_builtin_bl_all_off,
	.set_suspended = itv_builtin_bl_set_suspended,
};

void itv_builtin_bl_init(struct itv_builtin_bl *c, struct itv_hw *hw,
			 const struct itv_builtin_bl_model *model, struct itv_pins *pins,
			 struct itv_fault *fault)
{
	*c = (struct itv_builtin_bl){
		.base.ops = &itv_builtin_bl_ops,
		.hw = hw, .delays = &model->delays, .pins = pins, .fault = fault,
	};
	itv_supply_init(&c->vbl, hw, ITV_RAIL_VBL, model->delays.vbl_min_off_ms);
	itv_epwm_init(&c->epwm, hw, model);
}
