// SPDX-License-Identifier: GPL-2.0

#include <linux/err.h>
#include <linux/math64.h>

#include "backlight-epwm.h"

void itv_epwm_init(struct itv_epwm *epwm, struct itv_hw *hw,
		   const struct itv_builtin_bl_model *model)
{
	*epwm = (struct itv_epwm){ .hw = hw, .model = model, .brightness = ITV_BRIGHTNESS_UNKNOWN };
}

/* The last resort, because a disabled PWM may rest at either level. */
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

/* Level 0 holds the line low. */
int itv_epwm_set(struct itv_epwm *epwm, u32 brightness)
{
	struct itv_hw *hw = epwm->hw;
	u32 duty_ns;
	int ret;

	if (!hw->pwm_period_ns)
		return 0;

	duty_ns = itv_brightness_to_duty(epwm->model, hw->pwm_period_ns, brightness);
	ret = itv_retry(hw->ops->set_pwm(hw, duty_ns, true));
	if (!duty_ns && (ret == -EINVAL || ret == -ERANGE))
		ret = itv_epwm_disable(epwm, "with a provider that refuses a duty of 0");

	if (ret)
		itv_log(hw, KERN_ERR, "pwms: cannot set the duty: %pe\n", ERR_PTR(ret));
	else
		epwm->brightness = brightness;

	return ret;
}

void itv_epwm_suspend(struct itv_epwm *epwm)
{
	if (epwm->hw->pwm_stops_in_sleep)
		itv_epwm_disable(epwm, "through a sleep");
}

/* Returns the level nearest to the bootloader's PWM, which is left alone if it is legal. */
u32 itv_epwm_adopt(struct itv_epwm *epwm)
{
	struct itv_hw *hw = epwm->hw;
	u64 boot_duty_ns, boot_period_ns;
	u32 duty_ns, brightness;

	if (!hw->pwm_period_ns || !hw->ops->read_pwm(hw, &boot_duty_ns, &boot_period_ns))
		return ITV_MAX_BRIGHTNESS;

	duty_ns = mul_u64_u64_div_u64(boot_duty_ns, hw->pwm_period_ns, boot_period_ns);
	brightness = itv_duty_to_brightness(epwm->model, hw->pwm_period_ns, duty_ns);
	if (itv_period_is_valid(epwm->model, boot_period_ns) &&
	    itv_duty_is_valid(epwm->model, hw->pwm_period_ns, duty_ns))
		epwm->brightness = brightness;

	return brightness;
}
