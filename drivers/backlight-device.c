// SPDX-License-Identifier: GPL-2.0
/*
 * The device in /sys/class/backlight for a panel's built-in backlight.
 *
 * Some models come with a backlight and the electronics that power it, and this driver
 * controls their supply, their on/off pin and their dimming PWM. This file lets userspace set
 * the brightness. It only passes the request on: the sequencer (sequencer/) decides when the
 * backlight may be on, and keeps it off while the panel has no picture.
 *
 * An external backlight has a driver and a class device of its own; see hw/backlight.c.
 */

#include <linux/backlight.h>
#include <linux/device.h>

#include "models/duty.h"
#include "panel.h"

/**
 * struct itv_bl_device - the private data of the backlight class device
 * @seq: the sequencer of the panel
 * @accepted_brightness: the last brightness that was set without an error; protected by the
 *	backlight core's update_lock
 */
struct itv_bl_device {
	struct itv_sequencer *seq;
	int accepted_brightness;
};

static int itv_bl_device_update_status(struct backlight_device *bd)
{
	struct itv_bl_device *bl = bl_get_data(bd);
	bool powered = bd->props.power == BACKLIGHT_POWER_ON;
	int brightness = bd->props.brightness;
	int ret;

	/*
	 * backlight_get_brightness() is not used here, because it also returns 0 while fbdev
	 * is blanked. The sequencer learns of blanking from DRM, and needs only the user's
	 * setting.
	 */
	ret = itv_seq_set_brightness(bl->seq, powered ? brightness : 0);

	/* The core stores the new brightness before this call, and does not undo that on error. */
	if (ret)
		WRITE_ONCE(bd->props.brightness, bl->accepted_brightness);
	else
		bl->accepted_brightness = brightness;

	return ret;
}

static int itv_bl_device_get_brightness(struct backlight_device *bd)
{
	struct itv_bl_device *bl = bl_get_data(bd);

	/* The sequencer counts up to ITV_MAX_BRIGHTNESS even where max_brightness is 1. */
	return min_t(int, itv_seq_get_actual_brightness(bl->seq), bd->props.max_brightness);
}

static const struct backlight_ops itv_bl_device_ops = {
	.update_status = itv_bl_device_update_status,
	.get_brightness = itv_bl_device_get_brightness,
};

/**
 * itv_bl_device_register() - register the class device of a built-in backlight
 * @tv: a panel that has a built-in backlight
 *
 * The device is removed at unbind. If the board has no PWM for the backlight, the only
 * brightness values are 0 and 1.
 *
 * Context: Process context, during probe. May sleep. Takes and releases &itv_hw.lock.
 * Return: 0 on success, or a negative error code.
 */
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

	/* Without the backlight class, the backlight still turns on and off with the panel. */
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
