// SPDX-License-Identifier: GPL-2.0
/*
 * The device in /sys/class/backlight for a panel's built-in backlight. panel.c registers it at
 * probe, and the backlight core calls it when userspace sets the brightness.
 *
 * Some models come with a backlight and the electronics that power it. This driver controls the
 * supply, the on/off pin and the dimming PWM of such a "built-in" backlight. This file only
 * passes the user's brightness on to the sequencer (sequencer/sequencer.h), the state machine
 * that decides when each of the panel's signals changes. The sequencer keeps the backlight off
 * while the panel has no picture, and protects its state with the mutex itv_hw.lock.
 *
 * Any other backlight is "external": it has a driver and a class device of its own. See
 * hw/backlight.c.
 */

#include <linux/backlight.h>
#include <linux/device.h>

#include "models/duty.h"
#include "panel.h"

/**
 * struct itv_bl_device - the private data of the backlight class device
 * @tv: the panel, whose sequencer applies the brightness
 * @accepted_brightness: the last brightness that was set without an error, kept so that the
 *	brightness file can go back to it after a failed write. The backlight core's update_lock
 *	protects this field.
 */
struct itv_bl_device {
	struct itv_panel *tv;
	int accepted_brightness;
};

static int itv_bl_device_update_status(struct backlight_device *bd)
{
	struct itv_bl_device *bl = bl_get_data(bd);
	bool powered = bd->props.power == BACKLIGHT_POWER_ON;
	int brightness = bd->props.brightness;
	struct itv_panel *tv = bl->tv;
	int ret;

	/*
	 * backlight_get_brightness() is not used here, because it also returns 0 while fbdev
	 * is blanked. The sequencer learns of blanking from DRM, and needs only the user's
	 * setting.
	 */
	ret = itv_seq_set_brightness(&tv->seq, powered ? brightness : 0);

	/* The core stores the new brightness before this call, and does not undo that on error. */
	if (ret) {
		WRITE_ONCE(bd->props.brightness, bl->accepted_brightness);
		return ret;
	}

	bl->accepted_brightness = brightness;

	/* The sysfs file panel_state reads "off" instead of "on" while bl_power is off. */
	if (powered == tv->builtin_bl_is_blanked) {
		WRITE_ONCE(tv->builtin_bl_is_blanked, !powered);
		if (itv_seq_get_panel_state(&tv->seq) == ITV_PANEL_ON)
			itv_notify(&tv->khw.hw, "panel_state");
	}

	return 0;
}

/*
 * There is no get_brightness(), so actual_brightness reads the level that is set, as it does with
 * pwm-backlight. systemd saves that file at shutdown, when the display may be blanked or in 3D, and
 * restores the value at the next boot.
 */
static const struct backlight_ops itv_bl_device_ops = {
	.update_status = itv_bl_device_update_status,
};

/**
 * itv_bl_device_register() - register the class device of a built-in backlight
 * @tv: a panel that has a built-in backlight
 *
 * The device is removed at unbind. If the board has no PWM for the backlight, the only
 * brightness values are 0 for off and 1 for on.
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

	bl->tv = tv;
	bl->accepted_brightness = props.brightness;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, bl, &itv_bl_device_ops,
					    &props);

	return PTR_ERR_OR_ZERO(bd);
}
