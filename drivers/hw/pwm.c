// SPDX-License-Identifier: GPL-2.0
/* E_PWM, as a PWM. */

#include <linux/device.h>
#include <linux/pm.h>
#include <linux/pwm.h>

#include "../models/duty.h"
#include "../trace.h"
#include "kernel-hw.h"

int itv_pwm_set(struct itv_hw *hw, u32 duty_ns, bool enabled)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct pwm_state state;
	int ret;

	pwm_init_state(khw->pwm, &state);
	state.duty_cycle = duty_ns;
	state.enabled = enabled;

	ret = pwm_apply_might_sleep(khw->pwm, &state);
	if (!ret && duty_ns != khw->duty_ns) {
		khw->duty_ns = duty_ns;
		trace_itv_pwm(hw->dev, duty_ns, hw->pwm_period_ns);
	}

	return ret;
}

bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct pwm_state state;
	struct pwm_args args;

	pwm_get_state(khw->pwm, &state);
	if (!state.enabled || !state.period)
		return false;

	/* The core may report a constant high as inversed, with a duty of 0. */
	pwm_get_args(khw->pwm, &args);
	if (state.polarity != args.polarity)
		state.duty_cycle = state.period - state.duty_cycle;

	khw->duty_ns = state.duty_cycle;
	*duty_ns = state.duty_cycle;
	*period_ns = state.period;

	return true;
}

int itv_pwm_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	const struct itv_builtin_bl_model *model = config->model->builtin_bl;
	struct device *dev = config->dev;
	struct device_driver *provider;
	struct pwm_args args;

	if (!config->has_pwm)
		return 0;

	khw->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(khw->pwm))
		return dev_err_probe(dev, PTR_ERR(khw->pwm), "pwms: cannot get the PWM\n");

	pwm_get_args(khw->pwm, &args);
	if (!itv_period_is_valid(model, args.period))
		return dev_err_probe(dev, -EINVAL,
				     "pwms: a period of %llu ns is outside %u to %u ns\n",
				     args.period, itv_period_min(model), itv_period_max(model));

	khw->hw.pwm_period_ns = args.period;

	/* One with a suspend callback either stops the output there, or refuses while it runs. */
	provider = pwmchip_parent(khw->pwm->chip)->driver;
	khw->hw.pwm_stops_in_sleep = provider && provider->pm && provider->pm->suspend;

	return 0;
}
