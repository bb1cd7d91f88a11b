// SPDX-License-Identifier: GPL-2.0
/*
 * Drives E_PWM, the datasheets' name for the PWM input that dims a backlight that is built into the
 * panel. This file turns a brightness into a duty, and applies the duty through the table of
 * hardware operations (hw-ops.h). The caller, backlight-builtin.c, decides when the duty may
 * change.
 *
 * E_PWM starts after the backlight's supply and stops before the supply does (the V500DK1
 * datasheet, 3.2.3, note 3), so we keep E_PWM low while the supply is off. A PWM that is disabled
 * may leave its output at either level. So "off" here means an enabled PWM with a duty of 0, and
 * the PWM is disabled only if its driver refuses a duty of 0, or cannot keep the PWM enabled
 * through a system suspend.
 *
 * A real PWM does not do exactly as it is told. It may finish its current period first, so this
 * file records by when the output has settled. It also rounds the duty. The scale of brightness
 * leaves a margin for that (models/duty.c), and a PWM that can be read back is corrected if it
 * needs more.
 *
 * A board need not connect a PWM. These functions then do nothing.
 */

#include <linux/err.h>
#include <linux/math.h>
#include <linux/math64.h>

#include "backlight-epwm.h"

/* pwm-imx27 queues up to four changes, and applies one at the end of each period. */
#define ITV_PWM_MAX_LAG_PERIODS		5

/* A duty is corrected in steps of 1% of the period, and by at most this much. */
#define ITV_PWM_MAX_ROUNDING_PERCENT	10

/**
 * itv_epwm_init() - initialise the state of E_PWM, without changing the output
 * @epwm: The state to initialise.
 * @hw: The panel's hardware.
 * @model: The datasheet's limits for the built-in backlight.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_epwm_init(struct itv_epwm *epwm, struct itv_hw *hw,
		   const struct itv_builtin_bl_model *model)
{
	*epwm = (struct itv_epwm){
		.hw = hw,
		.model = model,
		.brightness = ITV_BRIGHTNESS_UNKNOWN,
		.highest_ns = hw->pwm_period_ns,
	};
}

/*
 * Disable the PWM, and warn once that the board must then keep E_PWM low. @when completes the
 * warning with the reason. itv_retry() repeats a call a few times if it fails.
 */
static int itv_epwm_disable(struct itv_epwm *epwm, const char *when)
{
	struct itv_hw *hw = epwm->hw;

	if (!epwm->warned)
		itv_log(hw, KERN_WARNING,
			"pwms: cannot hold E_PWM low %s; the board must keep it low while the PWM is disabled\n",
			when);
	epwm->warned = true;

	return itv_retry(hw->ops->set_pwm(hw, 0, false));
}

/* Each change may take one more period to reach the output. */
static void itv_epwm_note_change(struct itv_epwm *epwm)
{
	u32 period_ns = epwm->hw->pwm_period_ns;
	ktime_t now = itv_now(epwm->hw);

	epwm->settles_at = min(ktime_add_ns(max(epwm->settles_at, now), period_ns),
			       ktime_add_ns(now, ITV_PWM_MAX_LAG_PERIODS * period_ns));
}

/* Returns the duty to ask for, within the limits that this PWM is known to need. */
static u32 itv_epwm_duty(const struct itv_epwm *epwm, u32 brightness)
{
	u32 period_ns = epwm->hw->pwm_period_ns;
	u32 duty_ns;

	if (brightness == ITV_MAX_BRIGHTNESS && epwm->lacks_full_duty)
		brightness--;

	duty_ns = itv_brightness_to_duty(epwm->model, period_ns, brightness);
	if (!duty_ns || duty_ns == period_ns)
		return duty_ns;

	return clamp(duty_ns, epwm->lowest_ns, epwm->highest_ns);
}

/* Read the output's duty, scaled to our own period. Returns false if it cannot be read. */
static bool itv_epwm_read(struct itv_epwm *epwm, u32 *duty_ns, u64 *period_ns)
{
	struct itv_hw *hw = epwm->hw;
	u64 raw_duty_ns;

	if (!hw->ops->read_pwm(hw, &raw_duty_ns, period_ns))
		return false;

	*duty_ns = mul_u64_u64_div_u64(raw_duty_ns, hw->pwm_period_ns, *period_ns);

	return true;
}

/*
 * We have just asked for @asked_ns. If the PWM has rounded that out of the datasheet's range,
 * narrow the limits for itv_epwm_duty(), and return true.
 */
static bool itv_epwm_learn_rounding(struct itv_epwm *epwm, u32 asked_ns)
{
	u32 period_ns = epwm->hw->pwm_period_ns;
	u32 percent_ns = period_ns / 100;
	u64 actual_period_ns;
	u32 actual_ns;

	if (!asked_ns || !itv_epwm_read(epwm, &actual_ns, &actual_period_ns) ||
	    itv_duty_is_valid(epwm->model, period_ns, actual_ns))
		return false;

	/* A reading of 0, or one that is far off, is the previous duty and not a rounded one. */
	if (!actual_ns ||
	    abs((s32)(actual_ns - asked_ns)) > ITV_PWM_MAX_ROUNDING_PERCENT * percent_ns)
		return false;

	if (asked_ns == period_ns) {
		epwm->lacks_full_duty = true;
		itv_log(epwm->hw, KERN_NOTICE,
			"pwms: the PWM cannot make a duty of 100%%, so full brightness is under %u%%\n",
			epwm->model->duty_max);
	} else if (actual_ns < period_ns / 2) {
		epwm->lowest_ns = asked_ns + percent_ns;
	} else {
		epwm->highest_ns = asked_ns - percent_ns;
	}

	return true;
}

static int itv_epwm_apply(struct itv_epwm *epwm, u32 duty_ns)
{
	int ret = itv_retry(epwm->hw->ops->set_pwm(epwm->hw, duty_ns, true));

	/* Some PWM drivers refuse a duty of 0. Disabling the PWM is then the only way to stop. */
	if (!duty_ns && (ret == -EINVAL || ret == -ERANGE))
		return itv_epwm_disable(epwm, "with a provider that refuses a duty of 0");

	return ret;
}

/**
 * itv_epwm_set() - set the duty for a brightness
 * @epwm: The state of E_PWM.
 * @brightness: From 0, which holds the output low, to %ITV_MAX_BRIGHTNESS.
 *
 * This retries after a failure, and logs an error if every attempt fails.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0 or a negative error code.
 */
int itv_epwm_set(struct itv_epwm *epwm, u32 brightness)
{
	int corrections = ITV_PWM_MAX_ROUNDING_PERCENT;
	u32 duty_ns;
	int ret;

	if (!epwm->hw->pwm_period_ns)
		return 0;

	do {
		duty_ns = itv_epwm_duty(epwm, brightness);
		ret = itv_epwm_apply(epwm, duty_ns);
		if (ret) {
			itv_log(epwm->hw, KERN_ERR, "pwms: cannot set the duty: %pe\n",
				ERR_PTR(ret));
			return ret;
		}
	} while (corrections-- && itv_epwm_learn_rounding(epwm, duty_ns));

	if (brightness != epwm->brightness)
		itv_epwm_note_change(epwm);
	epwm->brightness = brightness;

	return 0;
}

/**
 * itv_epwm_suspend() - disable the PWM before a system suspend, if its driver needs that
 * @epwm: The state of E_PWM.
 *
 * A failure is ignored. The next itv_epwm_set() enables the PWM again.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_epwm_suspend(struct itv_epwm *epwm)
{
	if (epwm->hw->pwm_stops_in_sleep)
		itv_epwm_disable(epwm, "through a sleep");
}

/**
 * itv_epwm_adopt() - find the brightness at which the bootloader left a lit backlight
 * @epwm: The state of E_PWM.
 *
 * Call itv_epwm_mark_unknown() first. If the bootloader's period and duty are within the
 * datasheet's limits, the output is recorded as being at the returned brightness, so that the next
 * update does not rewrite the duty. Otherwise the recorded brightness stays unknown, and the next
 * update sets a valid duty.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: The lowest brightness that is at least as bright as the bootloader's duty, or the maximum
 * if the board has no PWM, or the PWM is disabled or cannot be read.
 */
u32 itv_epwm_adopt(struct itv_epwm *epwm)
{
	struct itv_hw *hw = epwm->hw;
	u32 duty_ns, brightness;
	u64 boot_period_ns;

	if (!hw->pwm_period_ns || !itv_epwm_read(epwm, &duty_ns, &boot_period_ns))
		return ITV_MAX_BRIGHTNESS;

	brightness = itv_duty_to_brightness(epwm->model, hw->pwm_period_ns, duty_ns);
	if (itv_period_is_valid(epwm->model, boot_period_ns) &&
	    itv_duty_is_valid(epwm->model, hw->pwm_period_ns, duty_ns))
		epwm->brightness = brightness;

	return brightness;
}
