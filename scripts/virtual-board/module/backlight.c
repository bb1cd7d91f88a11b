// SPDX-License-Identifier: GPL-2.0
/*
 * An external backlight that a test can make fail, as one on a bus can. With the property
 * "brightness-only" it ignores the power and blanking states, like sky81452-backlight.
 */

#include <linux/backlight.h>
#include <linux/of.h>

#include "board.h"

static int vb_backlight_update(struct backlight_device *bd)
{
	bool brightness_only = of_property_read_bool(bd->dev.parent->of_node, "brightness-only");
	bool on = brightness_only ? bd->props.brightness : backlight_get_brightness(bd);

	if (vb_should_fail(bl_get_data(bd), VB_LIGHT, on))
		return -EIO;

	vb_set(bl_get_data(bd), VB_LIGHT, on);

	return 0;
}

static const struct backlight_ops vb_backlight_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = vb_backlight_update,
};

static int vb_backlight_probe(struct platform_device *pdev)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.brightness = 255,
		.max_brightness = 255,
		.state = BL_CORE_FBBLANK,
	};
	struct device *dev = &pdev->dev;
	struct backlight_device *bd;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, vb_instance_of(dev),
					    &vb_backlight_ops, &props);

	return PTR_ERR_OR_ZERO(bd);
}

static const struct of_device_id vb_backlight_match[] = {
	{ .compatible = "virtual-board,backlight" },
	{ }
};

struct platform_driver vb_backlight_driver = {
	.driver = { .name = "vb-backlight", .of_match_table = vb_backlight_match },
	.probe = vb_backlight_probe,
};
