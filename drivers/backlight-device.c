// SPDX-License-Identifier: GPL-2.0
/* The backlight class device of a built-in inverter or converter. */

#include <linux/backlight.h>
#include <linux/device.h>

#include "models/duty.h"
#include "panel.h"

struct itv_bl_device {
	struct itv_sequencer *seq;
	int accepted_brightness;	/* the last that was accepted */
};

static int itv_bl_device_update_status(struct backlight_device *bd)
{
	struct itv_bl_device *bl = bl_get_data(bd);
	bool powered = bd->props.power == BACKLIGHT_POWER_ON;
	int brightness = bd->props.brightness;
	int ret;

	/* Not backlight_get_brightness(): DRM tells us of blanking, not fbdev. */
	ret = itv_seq_set_brightness(bl->seq, powered ? brightness : 0);

	/* The core would keep a brightness that we refuse. */
	if (ret)
		WRITE_ONCE(bd->props.brightness, bl->accepted_brightness);
	else
		bl->accepted_brightness = brightness;

	return ret;
}

static int itv_bl_device_get_brightness(struct backlight_device *bd)
{
	struct itv_bl_device *bl = bl_get_data(bd);

	return min_t(int, itv_seq_get_actual_brightness(bl->seq), bd->props.max_brightness);
}

static const struct backlight_ops itv_bl_device_ops = {
	.update_status = itv_bl_device_update_status,
	.get_brightness = itv_bl_device_get_brightness,
};

int itv_bl_device_register(struct itv_panel *tv)
{
	bool dimmable = tv->config.has_pwm;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = dimmable ? ITV_MAX_BRIGHTNESS : 1,
		.brightness = dimmable ? itv_seq_get_brightness(&tv->seq) : 1,
	};
	struct device *dev = tv->config.dev;
	struct backlight_device *bd;
	struct itv_bl_device *bl;

	/* Without the class, the light still follows the panel. */
	if (!IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE))
		return 0;

	bl = devm_kzalloc(dev, sizeof(*bl), GFP_KERNEL);
	if (!bl)
		return -ENOMEM;

	bl->seq = &tv->seq;
	bl->accepted_brightness = props.brightness;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, bl, &itv_bl_device_ops,
					    &props);

	return PTR_ERR_OR_ZERO(bd);
}
