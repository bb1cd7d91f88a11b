// SPDX-License-Identifier: GPL-2.0
/*
 * The PWM that drives E_PWM, the dimming input of the backlight that is built into some panel
 * models.
 *
 * The period comes from the device tree, and is checked against the datasheet at probe. The
 * duty cycle comes from the sequencer, the state machine that decides when each of the panel's
 * signals changes (see sequencer/backlight-epwm.c). The sequencer calls itv_pwm_set() and
 * itv_pwm_read() through struct itv_hw_ops (sequencer/hw-ops.h) with its mutex, itv_hw.lock,
 * held. This file passes those calls on to the PWM core, and traces each change of duty cycle.
 *
 * A board without a PWM can turn the backlight on and off, but cannot dim it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/pm.h>
#include <linux/pwm.h>

#include "../models/duty.h"
#include "../trace.h"
#include "kernel-hw.h"

/**
 * itv_pwm_mark_stale() - distrust the PWM core's record of the PWM, after hibernation
 * @khw: the panel's hardware
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 */
void itv_pwm_mark_stale(struct itv_kernel_hw *khw)
{
	guard(mutex)(&khw->hw.lock);
	khw->pwm_is_stale = true;
}

/*
 * The PWM core skips a state that equals its record, and many PWM drivers start their hardware only
 * if that record says "disabled". So unless the hardware is seen to match the record, disable the
 * PWM, which makes the next state reach the hardware in full.
 */
static void itv_pwm_resynchronise(struct itv_kernel_hw *khw)
{
	struct pwm_state state, actual;

	pwm_get_state(khw->pwm, &state);
	if (!pwm_get_state_hw(khw->pwm, &actual) && actual.enabled == state.enabled &&
	    actual.duty_cycle == state.duty_cycle && actual.polarity == state.polarity)
		return;

	state.enabled = false;
	pwm_apply_might_sleep(khw->pwm, &state);
}

/**
 * itv_pwm_set() - set the PWM, at the period and polarity from the device tree
 * @hw: the hardware of a panel that has a PWM
 * @duty_ns: the active time in each period
 * @enabled: false to disable the PWM, whose output may then stay at either level
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: 0 on success, or a negative error code.
 */
int itv_pwm_set(struct itv_hw *hw, u32 duty_ns, bool enabled)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct pwm_state state;
	int ret;

	if (khw->pwm_is_stale)
		itv_pwm_resynchronise(khw);
	khw->pwm_is_stale = false;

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

/**
 * itv_pwm_read() - read the PWM's setting from its hardware
 * @hw: the hardware of a panel that has a PWM
 * @duty_ns: filled in with the active time in each period
 * @period_ns: filled in with the period
 *
 * This shows what the bootloader left, and how the PWM has rounded a duty that we have set.
 *
 * Context: The caller holds &itv_hw.lock, except during probe. May sleep.
 * Return: true if the PWM is running. false if it is disabled or its state is unknown, and
 *	nothing is filled in then.
 */
bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct pwm_state state;
	struct pwm_args args;

	if (pwm_get_state_hw(khw->pwm, &state) || !state.enabled || !state.period)
		return false;

	/*
	 * Convert the duty cycle to the device tree's polarity. The PWM's state may have the
	 * opposite polarity even if the bootloader agreed with the device tree: the PWM core
	 * may report an output that is always high as inversed, with a duty cycle of 0.
	 */
	pwm_get_args(khw->pwm, &args);
	if (state.polarity != args.polarity)
		state.duty_cycle = state.period - state.duty_cycle;

	*duty_ns = state.duty_cycle;
	*period_ns = state.period;

	return true;
}

/**
 * itv_pwm_get() - get the PWM, if the panel's node has one, and check its period
 * @khw: the panel's hardware
 * @config: the panel's configuration
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success or if there is no PWM, -EINVAL if the period is outside the datasheet's
 *	limits, or the error from the PWM core, which may be -EPROBE_DEFER.
 */
int itv_pwm_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	const struct itv_builtin_bl_model *model = config->model->builtin_bl;
	struct device *dev = config->dev;
	struct device_driver *provider;
	u64 duty_ns, period_ns;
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
	if (itv_pwm_read(&khw->hw, &duty_ns, &period_ns))
		khw->duty_ns = duty_ns;

	/*
	 * A PWM driver that has a suspend callback usually either stops its output there, or
	 * fails the suspend while the PWM is enabled. We assume that every such driver does, and
	 * the sequencer then disables the PWM before a suspend.
	 */
	provider = pwmchip_parent(khw->pwm->chip)->driver;
	khw->hw.pwm_stops_in_sleep = provider && provider->pm && provider->pm->suspend;

#ifdef ITV_PROVIDER_QUIRKS
	return itv_quirk_add_pwm(dev, khw->pwm);
#else
	return 0;
#endif
}
