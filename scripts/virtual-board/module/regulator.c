// SPDX-License-Identifier: GPL-2.0
/*
 * A regulator that a test can make fail, which is not possible with regulator-fixed on a GPIO.
 * The property "signal" names the signal that it drives.
 */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

static int vb_regulator_set(struct regulator_dev *rdev, bool on)
{
	struct vb_instance *instance = rdev_get_drvdata(rdev);

	if (vb_should_fail(instance, rdev_get_id(rdev), on))
		return -EIO;

	vb_set(instance, rdev_get_id(rdev), on);

	return 0;
}

static int vb_regulator_enable(struct regulator_dev *rdev)
{
	return vb_regulator_set(rdev, true);
}

static int vb_regulator_disable(struct regulator_dev *rdev)
{
	return vb_regulator_set(rdev, false);
}

static int vb_regulator_is_enabled(struct regulator_dev *rdev)
{
	return vb_get(rdev_get_drvdata(rdev), rdev_get_id(rdev));
}

static const struct regulator_ops vb_regulator_ops = {
	.enable = vb_regulator_enable,
	.disable = vb_regulator_disable,
	.is_enabled = vb_regulator_is_enabled,
};

static int vb_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.driver_data = vb_instance_of(dev),
	};
	struct regulator_desc *desc;

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;

	desc->name = dev_name(dev);
	desc->id = vb_signal_at(dev->of_node, "signal", 0);
	desc->ops = &vb_regulator_ops;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

static const struct of_device_id vb_regulator_match[] = {
	{ .compatible = "virtual-board,regulator" },
	{ }
};

struct platform_driver vb_regulator_driver = {
	.driver = { .name = "vb-regulator", .of_match_table = vb_regulator_match },
	.probe = vb_regulator_probe,
};
