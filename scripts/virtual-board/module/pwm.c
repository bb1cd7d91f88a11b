// SPDX-License-Identifier: GPL-2.0
/*
 * A PWM chip. Channel 0 drives a built-in backlight's E_PWM, and channel 1 an external backlight.
 * Properties of its node give it the quirks of real PWM drivers:
 *
 * idles-high:   a disabled channel floats high, as with pwm-rz-mtu3
 * no-zero-duty: a duty of 0 fails, as with pwm-rcar
 * no-state:     it cannot report what the bootloader left, like pwm-bcm2835
 *
 * A "virtual-board,pwm-wakeful" fails to suspend while it is enabled, like pwm-imx-tpm.
 */

#include <linux/math64.h>
#include <linux/of.h>
#include <linux/pm.h>

#include "board.h"

static struct vb_instance *vb_pwm_instance(struct pwm_chip *chip)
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

static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	struct vb_instance *instance = vb_pwm_instance(chip);
	enum vb_id id = vb_pwm_signal(instance, pwm->hwpwm);
	struct device *dev = pwmchip_parent(chip);
	u32 duty, level;

	duty = vb_pwm_duty(state, instance->signals[id].inverted, vb_pwm_has(dev, "idles-high"));
	/* An external backlight is recorded only as on or off. */
	level = id == VB_PWM_DUTY ? duty : !!duty;

	might_sleep();
	if (state->enabled && !state->duty_cycle && vb_pwm_has(dev, "no-zero-duty"))
		return -EINVAL;
	if (vb_should_fail(instance, id, level))
		return -EIO;

	instance->pwms[pwm->hwpwm] = *state;
	if (id == VB_PWM_DUTY && duty)
		vb_set(instance, VB_PWM_HZ,
		       div64_u64((u64)NSEC_PER_SEC * VB_REAL_UNIT, state->period));
	vb_set(instance, id, level);

	return 0;
}

static VB_PWM_GET_RESULT vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
					  struct pwm_state *state)
{
	*state = vb_pwm_instance(chip)->pwms[pwm->hwpwm];

	return (VB_PWM_GET_RESULT)0;
}

static const struct pwm_ops vb_pwm_ops = {
	.apply = vb_pwm_apply,
	.get_state = vb_pwm_get_state,
};

static const struct pwm_ops vb_pwm_stateless_ops = {
	.apply = vb_pwm_apply,
};

static int vb_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, VB_NUM_PWMS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	platform_set_drvdata(pdev, vb_instance_of(&pdev->dev));
	chip->ops = vb_pwm_has(&pdev->dev, "no-state") ? &vb_pwm_stateless_ops : &vb_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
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
	struct vb_instance *instance = dev_get_drvdata(dev);

	return instance->pwms[0].enabled ? -EBUSY : 0;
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
