// SPDX-License-Identifier: GPL-2.0
/*
 * A PWM chip. Channel 0 drives a built-in backlight's E_PWM, and channel 1 an external backlight.
 * Properties of its node give it the quirks of real PWM drivers:
 *
 * idles-high:       a disabled channel floats high, as with pwm-rz-mtu3
 * no-zero-duty:     a duty of 0 fails, as with pwm-rcar
 * no-state:         it cannot report what the bootloader left, like pwm-bcm2835
 * finishes-period:  channel 0 queues up to four changes, and applies one at the end of each period,
 *                   like pwm-imx27
 * shadow-register:  with finishes-period, a change replaces one that is still waiting
 * duty-steps:       it rounds the duty down, to one of this many steps in a period
 * no-full-duty:     it cannot reach the last of those steps, like pwm-xilinx
 *
 * A "virtual-board,pwm-wakeful" fails to suspend while it is enabled, like pwm-imx-tpm.
 *
 * A "virtual-board,pwm-ehrpwm" is like TI's pwm-tiehrpwm in Linux 6.1. It loses its power if it is
 * freed while it is enabled, and gets it back only when it goes from disabled to enabled.
 */

#include <linux/delay.h>
#include <linux/kfifo.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/pm.h>

#include "board.h"

#define VB_PWM_QUEUE_LEN	4

/**
 * struct vb_pwm - a PWM chip
 * @instance: the panel instance that it drives
 * @lock: protects @queue
 * @queue: with finishes-period, the levels of channel 0 that wait for the end of a period
 * @period_timer: expires at the end of each period while @queue holds a level
 * @lost_power: an ehrpwm has lost its power, and its output is low
 */
struct vb_pwm {
	struct vb_instance *instance;
	spinlock_t lock;	/* the timer takes it too */
	DECLARE_KFIFO(queue, u32, VB_PWM_QUEUE_LEN);
	struct hrtimer period_timer;
	bool lost_power;
};

static struct vb_pwm *to_vb_pwm(struct pwm_chip *chip)
{
	return dev_get_drvdata(pwmchip_parent(chip));
}

static bool vb_pwm_has(struct device *dev, const char *quirk)
{
	return of_property_read_bool(dev->of_node, quirk);
}

/* Returns the duty after any inverter. A disabled channel's level ignores its polarity. */
static u32 vb_pwm_duty(const struct pwm_state *state, bool inverted, bool idles_high)
{
	u32 duty = idles_high ? VB_FULL_DUTY : 0;

	if (state->enabled) {
		duty = div64_u64(state->duty_cycle * VB_FULL_DUTY, state->period);
		if (state->polarity == PWM_POLARITY_INVERSED)
			duty = VB_FULL_DUTY - duty;
	}

	return inverted ? VB_FULL_DUTY - duty : duty;
}

static enum vb_id vb_pwm_signal(struct vb_instance *instance, unsigned int channel)
{
	if (channel == 0)
		return VB_PWM_DUTY;

	return instance->signals[VB_DIMMER].wired ? VB_DIMMER : VB_LIGHT;
}

static void vb_pwm_round(struct device *dev, struct pwm_state *state)
{
	u32 steps, step;

	if (of_property_read_u32(dev->of_node, "duty-steps", &steps) || !state->enabled)
		return;

	step = div64_u64(state->duty_cycle * steps, state->period);
	if (step == steps && vb_pwm_has(dev, "no-full-duty"))
		step--;
	state->duty_cycle = div_u64(state->period * step, steps);
}

static enum hrtimer_restart vb_pwm_end_period(struct hrtimer *timer)
{
	struct vb_pwm *pwm = container_of(timer, struct vb_pwm, period_timer);
	u32 level;

	if (!kfifo_out_spinlocked(&pwm->queue, &level, 1, &pwm->lock))
		return HRTIMER_NORESTART;

	vb_set(pwm->instance, VB_PWM_DUTY, level);
	hrtimer_forward_now(timer, pwm->instance->pwms[0].period);

	return HRTIMER_RESTART;
}

/* A change that finds the queue idle waits for a whole period, which is the worst case. */
static void vb_pwm_queue(struct pwm_chip *chip, u32 level, u64 period_ns)
{
	struct vb_pwm *pwm = to_vb_pwm(chip);

	if (vb_pwm_has(pwmchip_parent(chip), "shadow-register")) {
		guard(spinlock_irq)(&pwm->lock);
		kfifo_reset(&pwm->queue);
	}

	while (!kfifo_in_spinlocked(&pwm->queue, &level, 1, &pwm->lock))
		fsleep(USEC_PER_MSEC);

	if (!hrtimer_active(&pwm->period_timer))
		hrtimer_start(&pwm->period_timer, period_ns, HRTIMER_MODE_REL);
}

static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *requested)
{
	struct vb_instance *instance = to_vb_pwm(chip)->instance;
	enum vb_id id = vb_pwm_signal(instance, pwm->hwpwm);
	struct device *dev = pwmchip_parent(chip);
	struct pwm_state state = *requested;
	u32 duty, level;

	vb_pwm_round(dev, &state);
	duty = vb_pwm_duty(&state, instance->signals[id].inverted, vb_pwm_has(dev, "idles-high"));
	/* An external backlight is recorded only as on or off. */
	level = id == VB_PWM_DUTY ? duty : !!duty;

	might_sleep();
	if (state.enabled && !state.duty_cycle && vb_pwm_has(dev, "no-zero-duty"))
		return -EINVAL;
	if (vb_should_fail(instance, id, level))
		return -EIO;

	instance->pwms[pwm->hwpwm] = state;
	if (id == VB_PWM_DUTY && duty)
		vb_set(instance, VB_PWM_HZ,
		       div64_u64((u64)NSEC_PER_SEC * VB_REAL_UNIT, state.period));

	if (id == VB_PWM_DUTY && vb_pwm_has(dev, "finishes-period"))
		vb_pwm_queue(chip, level, state.period);
	else
		vb_set(instance, id, level);

	return 0;
}

static VB_PWM_GET_RESULT vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
					  struct pwm_state *state)
{
	*state = to_vb_pwm(chip)->instance->pwms[pwm->hwpwm];

	return (VB_PWM_GET_RESULT)0;
}

static const struct pwm_ops vb_pwm_ops = {
	.apply = vb_pwm_apply,
	.get_state = vb_pwm_get_state,
};

static const struct pwm_ops vb_pwm_stateless_ops = {
	.apply = vb_pwm_apply,
};

static int vb_pwm_add(struct device *dev, const struct pwm_ops *ops)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(dev, VB_NUM_PWMS, 0);
	struct vb_pwm *pwm = devm_kzalloc(dev, sizeof(*pwm), GFP_KERNEL);

	if (IS_ERR(chip) || !pwm)
		return -ENOMEM;

	pwm->instance = vb_instance_of(dev);
	spin_lock_init(&pwm->lock);
	INIT_KFIFO(pwm->queue);
	hrtimer_setup(&pwm->period_timer, vb_pwm_end_period, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	dev_set_drvdata(dev, pwm);
	chip->ops = ops;

	return devm_pwmchip_add(dev, chip);
}

static int vb_pwm_probe(struct platform_device *pdev)
{
	if (vb_pwm_has(&pdev->dev, "no-state"))
		return vb_pwm_add(&pdev->dev, &vb_pwm_stateless_ops);

	return vb_pwm_add(&pdev->dev, &vb_pwm_ops);
}

static const struct of_device_id vb_pwm_match[] = {
	{ .compatible = "virtual-board,pwm" },
	{ }
};

struct platform_driver vb_pwm_driver = {
	.driver = { .name = "vb-pwm", .of_match_table = vb_pwm_match },
	.probe = vb_pwm_probe,
};

static int vb_pwm_suspend(struct device *dev)
{
	struct vb_pwm *pwm = dev_get_drvdata(dev);

	return pwm->instance->pwms[0].enabled ? -EBUSY : 0;
}

static const struct dev_pm_ops vb_pwm_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vb_pwm_suspend, NULL)
};

static const struct of_device_id vb_pwm_wakeful_match[] = {
	{ .compatible = "virtual-board,pwm-wakeful" },
	{ }
};

struct platform_driver vb_pwm_wakeful_driver = {
	.driver = {
		.name = "vb-pwm-wakeful",
		.of_match_table = vb_pwm_wakeful_match,
		.pm = &vb_pwm_pm_ops,
	},
	.probe = vb_pwm_probe,
};

static int vb_ehrpwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			   const struct pwm_state *state)
{
	if (state->enabled && !pwm->state.enabled)
		to_vb_pwm(chip)->lost_power = false;

	return to_vb_pwm(chip)->lost_power ? 0 : vb_pwm_apply(chip, pwm, state);
}

static void vb_ehrpwm_free(struct pwm_chip *chip, struct pwm_device *pwm)
{
	if (pwm->state.enabled)
		to_vb_pwm(chip)->lost_power = true;
}

static const struct pwm_ops vb_ehrpwm_ops = {
	.apply = vb_ehrpwm_apply,
	.free = vb_ehrpwm_free,
};

static int vb_ehrpwm_probe(struct platform_device *pdev)
{
	return vb_pwm_add(&pdev->dev, &vb_ehrpwm_ops);
}

static const struct of_device_id vb_pwm_ehrpwm_match[] = {
	{ .compatible = "virtual-board,pwm-ehrpwm" },
	{ }
};

/* The panel's driver knows the real one by its name. */
struct platform_driver vb_pwm_ehrpwm_driver = {
	.driver = { .name = "ehrpwm", .of_match_table = vb_pwm_ehrpwm_match },
	.probe = vb_ehrpwm_probe,
};
