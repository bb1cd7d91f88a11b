// SPDX-License-Identifier: GPL-2.0
/* The backlight class device of a built-in inverter or converter. */

#include <linux/backlight.h>
#include <linux/device.h>

#include "models/duty.h"
#include "panel.h"

struct itv_class {
	struct itv_sequencer *seq;
	int brightness;			/* the last that was accepted */
};

static int itv_class_update_status(struct backlight_device *bd)
{
	struct itv_class *class = bl_get_data(bd);
	int brightness = bd->props.brightness;
	int ret;

	/* Not backlight_get_brightness(): DRM tells us of blanking, not fbdev. */
	ret = itv_set_level(class->seq, bd->props.power == BACKLIGHT_POWER_ON ? brightness : 0);

	/* The core would keep a brightness that we refuse. */
	if (ret)
		WRITE_ONCE(bd->props.brightness, class->brightness);
	else
		class->brightness = brightness;

	return ret;
}

static int itv_class_get_brightness(struct backlight_device *bd)
{
	struct itv_class *class = bl_get_data(bd);

	return min_t(int, itv_get_actual_level(class->seq), bd->props.max_brightness);
}

static const struct backlight_ops itv_class_ops = {
	.update_status = itv_class_update_status,
	.get_brightness = itv_class_get_brightness,
};

int itv_backlight_register(struct itv *tv)
{
	bool dimmable = tv->config.has_pwm;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = dimmable ? ITV_MAX_LEVEL : 1,
		.brightness = dimmable ? itv_get_level(&tv->seq) : 1,
	};
	struct device *dev = tv->config.dev;
	struct itv_class *class;

	/* Without the class, the light still follows the panel. */
	if (!IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return 0;

	class = devm_kzalloc(dev, sizeof(*class), GFP_KERNEL);
	if (!class)
		return -ENOMEM;

	class->seq = &tv->seq;
	class->brightness = props.brightness;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, class,
							      &itv_class_ops, &props));
}
