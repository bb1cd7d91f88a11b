// SPDX-License-Identifier: GPL-2.0
/* The backlight class device of a built-in inverter or converter. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>

#include "duty.h"
#include "itv.h"

/* Returns at once: a converter that has to warm up does so on the timer. */
static int itv_backlight_update_status(struct backlight_device *bd)
{
	struct itv *tv = bl_get_data(bd);
	u32 level = bd->props.brightness;
	int ret;

	/* Not backlight_get_brightness(): DRM tells us of blanking, not fbdev. */
	if (bd->props.power != BACKLIGHT_POWER_ON)
		level = 0;

	guard(mutex)(&tv->lock);

	/* The core keeps a brightness that we refuse. */
	ret = itv_light_set_level(tv, level);
	if (ret)
		bd->props.brightness = tv->brightness;
	else
		tv->brightness = bd->props.brightness;

	return ret;
}

static const struct backlight_ops itv_backlight_ops = {
	.update_status = itv_backlight_update_status,
};

int itv_backlight_init(struct itv *tv)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = tv->converter.pwm ? ITV_MAX_LEVEL : 1,
	};
	struct backlight_device *bd;

	/* Without the class, the light still follows the panel. */
	if (!IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE) || !tv->config.has_converter)
		return 0;

	props.brightness = min_t(u32, tv->light.level, props.max_brightness);
	tv->brightness = props.brightness;
	bd = devm_backlight_device_register(tv->dev, dev_name(tv->dev), tv->dev, tv,
					    &itv_backlight_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(tv->dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}
