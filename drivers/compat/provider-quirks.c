// SPDX-License-Identifier: GPL-2.0
/*
 * Works around two faults in the drivers of the panel's regulators and PWM; see provider-quirks.h.
 *
 * - regulator_force_disable() keeps a regulator's own use count, but drops the count that the
 *   regulator holds on its parent. When the last consumer then disables the regulator, the core
 *   drops that count again, and warns of "unbalanced disables". Linux 5.10 to 7.3 all do this.
 * - In Linux 5.10 and 6.1, TI's PWM drivers power their hardware down if an enabled PWM is freed,
 *   but the PWM stays recorded as enabled. They never power it up again for the next consumer.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/string.h>

#include "../hw/kernel-hw.h"

/* Two panels that share a rail must agree on which of them is its last consumer. */
static DEFINE_MUTEX(itv_forced_rail_lock);

struct itv_rdev_search {
	const struct device_node *np;
	struct regulator_dev *rdev;
};

/* A callback for device_for_each_child(), which searches @dev and all devices below it. */
static int itv_search_rdev(struct device *dev, void *data)
{
	struct itv_rdev_search *search = data;

	if (dev->of_node != search->np || !dev->class || strcmp(dev->class->name, "regulator"))
		return device_for_each_child(dev, search, itv_search_rdev);

	search->rdev = container_of(dev, struct regulator_dev, dev);

	return 1;
}

/* The core offers no way from a consumer's handle to its regulator. The handle keeps it alive. */
static struct regulator_dev *itv_find_rdev(const struct itv_regulator *entry)
{
	struct itv_rdev_search search = { .np = entry->np };

	if (entry->np)
		device_for_each_child(&platform_bus, &search, itv_search_rdev);

	return search.rdev;
}

static bool itv_take_forced_off(struct itv_regulator *entry)
{
	bool forced_off;

	spin_lock(&entry->rail->lock);
	forced_off = entry->forced_off;
	entry->forced_off = false;
	spin_unlock(&entry->rail->lock);

	return forced_off;
}

/**
 * itv_quirk_disable_rail() - disable a rail's regulator, even if it has been forced off
 * @rail: a rail that this driver has enabled
 *
 * For each forced regulator that is about to lose its last consumer, this first takes the count on
 * its parent that the core is going to drop. The forced regulator keeps the panel off meanwhile.
 *
 * Context: Process context. May sleep.
 * Return: The result of regulator_disable().
 */
int itv_quirk_disable_rail(struct itv_kernel_rail *rail)
{
	struct itv_regulator *entry;
	struct regulator_dev *rdev;
	unsigned int i;

	if (!itv_rail_is_forced_off(rail))
		return regulator_disable(rail->chain[0].regulator);

	guard(mutex)(&itv_forced_rail_lock);

	for (i = 0; i < rail->chain_len; i++) {
		entry = &rail->chain[i];
		rdev = itv_find_rdev(entry);
		if (!rdev || !rdev->supply || READ_ONCE(rdev->use_count) != 1 ||
		    rdev->constraints->always_on)
			break;

		/* A regulator with no switch would pass its parent's power on to the panel. */
		if (regulator_is_enabled(entry->regulator) == 0 && itv_take_forced_off(entry) &&
		    regulator_enable(rdev->supply))
			break;
	}

	return regulator_disable(rail->chain[0].regulator);
}

static void itv_disable_pwm(void *pwm)
{
	pwm_disable(pwm);
}

/**
 * itv_quirk_add_pwm() - have the PWM disabled at unbind, if its driver needs that
 * @panel: the panel's device
 * @pwm: the PWM of its built-in backlight, which the caller has just got with devm_pwm_get()
 *
 * Other PWMs stay enabled at a duty of 0, because a disabled one may float high.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, or -ENOMEM.
 */
int itv_quirk_add_pwm(struct device *panel, struct pwm_device *pwm)
{
	static const char *const drivers[] = { "ecap", "ehrpwm" };
	const char *driver = dev_driver_string(pwmchip_parent(pwm->chip));

	if (match_string(drivers, ARRAY_SIZE(drivers), driver) < 0)
		return 0;

	return devm_add_action(panel, itv_disable_pwm, pwm);
}
