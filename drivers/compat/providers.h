/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Substitutes for the backlight, PWM and regulator helpers that older kernels lack. The file is
 * named for the "providers", the other drivers that provide the panel with those.
 *
 * The driver is written for the newest kernel. compat.h includes this header, and the compiler is
 * told to include compat.h in every source file of the driver. compat.h also explains the
 * ITV_HAVE_<NAME> macros, which say that the kernel has a helper of its own.
 */
#ifndef ITV_COMPAT_PROVIDERS_H
#define ITV_COMPAT_PROVIDERS_H

#include <linux/backlight.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

/* Older kernels use FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN, which have the same values. */
#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON	0
#define BACKLIGHT_POWER_OFF	4
#endif

#ifndef ITV_HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep	pwm_apply_state
#endif

#ifndef ITV_HAVE_PWMCHIP_PARENT
#define pwmchip_parent(chip)	((chip)->dev)
#endif

/* In older kernels ->get_state() returns nothing, and leaves the state alone if it fails. */
#ifndef ITV_HAVE_PWM_GET_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

	*state = (struct pwm_state){ };
	pwm->chip->ops->get_state(pwm->chip, pwm, state);

	return 0;
}
#endif

#ifndef ITV_HAVE_DEVM_OF_REGULATOR_GET
static inline void itv_compat_regulator_put(void *regulator)
{
	regulator_put(regulator);
}

static inline void itv_compat_device_put(void *dev)
{
	put_device(dev);
}

/*
 * Older kernels look a supply up only in the node of a device. So unlike the real helper, this one
 * works only if @node has a platform device, as a regulator-fixed has.
 */
static inline struct regulator *devm_of_regulator_get_optional(struct device *dev,
							       struct device_node *node,
							       const char *id)
{
	struct platform_device *pdev = of_find_device_by_node(node);
	struct regulator *regulator;

	if (!pdev || devm_add_action_or_reset(dev, itv_compat_device_put, &pdev->dev))
		return ERR_PTR(-ENODEV);

	regulator = regulator_get_optional(&pdev->dev, id);
	if (IS_ERR(regulator))
		return regulator;

	if (devm_add_action_or_reset(dev, itv_compat_regulator_put, regulator))
		return ERR_PTR(-ENOMEM);

	return regulator;
}
#endif

#endif
