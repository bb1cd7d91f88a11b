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
	struct itv_io *io = to_itv_io(hw);
	struct pwm_state state;
	int ret;

	pwm_init_state(io->pwm, &state);
	state.duty_cycle = duty_ns;
	state.enabled = enabled;

	ret = pwm_apply_might_sleep(io->pwm, &state);
	if (!ret && duty_ns != io->duty_ns) {
		io->duty_ns = duty_ns;
		trace_itv_pwm(hw->dev, duty_ns, hw->pwm_period_ns);
	}

	return ret;
}

bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	struct itv_io *io = to_itv_io(hw);
	struct pwm_state state;
	struct pwm_args args;

	pwm_get_state(io->pwm, &state);
	if (!state.enabled || !state.period)
		return false;

	/* The core may report a constant high as inversed, with a duty of 0. */
	pwm_get_args(io->pwm, &args);
	if (state.polarity != args.polarity)
		state.duty_cycle = state.period - state.duty_cycle;

	io->duty_ns = state.duty_cycle;
	*duty_ns = state.duty_cycle;
	*period_ns = state.period;

	return true;
}

int itv_pwm_get(struct itv_io *io, const struct itv_config *config)
{
	const struct itv_converter_model *model = config->model->converter;
	struct device *dev = config->dev;
	struct device_driver *provider;
	struct pwm_args args;

	if (!config->has_pwm)
		return 0;

	io->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(io->pwm))
		return dev_err_probe(dev, PTR_ERR(io->pwm), "pwms: cannot get the PWM\n");

	pwm_get_args(io->pwm, &args);
	if (!itv_period_is_legal(model, args.period))
		return dev_err_probe(dev, -EINVAL,
				     "pwms: a period of %llu ns is outside %u to %u ns\n",
				     args.period, itv_period_min(model), itv_period_max(model));

	io->hw.pwm_period_ns = args.period;

	/* One with a suspend callback either stops the output there, or refuses while it runs. */
	provider = pwmchip_parent(io->pwm->chip)->driver;
	io->hw.pwm_stops_in_sleep = provider && provider->pm && provider->pm->suspend;

	return 0;
}
