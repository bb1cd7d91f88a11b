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
 * A board need not connect a PWM. These functions then do nothing.
 */

#include <linux/err.h>
#include <linux/math64.h>

#include "backlight-epwm.h"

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
	*epwm = (struct itv_epwm){ .hw = hw, .model = model, .brightness = ITV_BRIGHTNESS_UNKNOWN };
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
	struct itv_hw *hw = epwm->hw;
	u32 duty_ns;
	int ret;

	if (!hw->pwm_period_ns)
		return 0;

	duty_ns = itv_brightness_to_duty(epwm->model, hw->pwm_period_ns, brightness);
	ret = itv_retry(hw->ops->set_pwm(hw, duty_ns, true));
	/* Some PWM drivers refuse a duty of 0. Disabling the PWM is then the only way to stop. */
	if (!duty_ns && (ret == -EINVAL || ret == -ERANGE))
		ret = itv_epwm_disable(epwm, "with a provider that refuses a duty of 0");

	if (ret)
		itv_log(hw, KERN_ERR, "pwms: cannot set the duty: %pe\n", ERR_PTR(ret));
	else
		epwm->brightness = brightness;

	return ret;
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
	u64 boot_duty_ns, boot_period_ns;
	u32 duty_ns, brightness;

	if (!hw->pwm_period_ns || !hw->ops->read_pwm(hw, &boot_duty_ns, &boot_period_ns))
		return ITV_MAX_BRIGHTNESS;

	/* Scale the bootloader's duty to our own period. */
	duty_ns = mul_u64_u64_div_u64(boot_duty_ns, hw->pwm_period_ns, boot_period_ns);
	brightness = itv_duty_to_brightness(epwm->model, hw->pwm_period_ns, duty_ns);
	if (itv_period_is_valid(epwm->model, boot_period_ns) &&
	    itv_duty_is_valid(epwm->model, hw->pwm_period_ns, duty_ns))
		epwm->brightness = brightness;

	return brightness;
}
