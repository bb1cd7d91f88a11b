// SPDX-License-Identifier: GPL-2.0
/* The board's own backlight device. While we are bound, its files stay the user's. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>

#include "../trace.h"
#include "kernel-hw.h"

/*
 * backlight_disable() is not enough to enforce a black interval: a write to
 * bl_power and an fbdev unblank undo it between them. Userspace cannot undo
 * BL_CORE_SUSPENDED, but the core has no call that sets it.
 */
static void itv_light_set_state(struct backlight_device *bd, unsigned int state)
{
	bd->props.state = (bd->props.state & ~(BL_CORE_SUSPENDED | BL_CORE_FBBLANK)) | state;
#ifdef ITV_OLD_FB_BLANK
	/* This kernel keeps fbdev's blank twice. */
	if (!(state & BL_CORE_FBBLANK))
		bd->props.fb_blank = BACKLIGHT_POWER_ON;
#endif
}

/* Is its driver known to go dark for the state alone? A few heed nothing but the brightness. */
static bool itv_light_heeds_state(struct backlight_device *bd)
{
	static const char *const drivers[] = {
		"gpio-backlight", "led-backlight", "lp855x", "pwm-backlight",
	};

	return match_string(drivers, ARRAY_SIZE(drivers), dev_driver_string(bd->dev.parent)) >= 0;
}

static int itv_light_update(struct backlight_device *bd, bool on)
{
	int brightness, ret;

	guard(mutex)(&bd->ops_lock);

	/* Its driver has gone, and the light with it. */
	if (!bd->ops)
		return 0;

	itv_light_set_state(bd, on ? 0 : BL_CORE_SUSPENDED | BL_CORE_FBBLANK);
	if (on || itv_light_heeds_state(bd))
		return backlight_update_status(bd);

	/* sysfs reads this without a lock, so it is the last resort. */
	brightness = bd->props.brightness;
	WRITE_ONCE(bd->props.brightness, 0);
	ret = backlight_update_status(bd);
	WRITE_ONCE(bd->props.brightness, brightness);

	return ret;
}

int itv_light_set(struct itv_hw *hw, bool on)
{
	struct itv_io *io = to_itv_io(hw);
	int ret;

	if (!io->light)
		return 0;

	ret = itv_light_update(io->light, on);
	if (!ret && io->light_is_held_dark == on) {
		io->light_is_held_dark = !on;
		trace_itv_edge(hw->dev, "light", on);
	}

	return ret;
}

bool itv_light_is_on(struct itv_hw *hw)
{
	struct itv_io *io = to_itv_io(hw);

	io->light_is_held_dark = !io->light || !backlight_get_brightness(io->light);

	return !io->light_is_held_dark;
}

/* Once we hold it. It may have started with bl_power off, to wait for a panel. */
void itv_light_hand_to_user(struct itv_io *io)
{
	if (io->light) {
		guard(mutex)(&io->light->ops_lock);
		io->light->props.power = BACKLIGHT_POWER_ON;
	}
}

/* Leave it as backlight_disable() would, for whichever driver comes next. */
static void itv_light_release(void *data)
{
	struct backlight_device *bd = data;

	guard(mutex)(&bd->ops_lock);

	if (bd->props.state & BL_CORE_SUSPENDED) {
		bd->props.power = BACKLIGHT_POWER_OFF;
		itv_light_set_state(bd, BL_CORE_FBBLANK);
	}
}

int itv_light_get(struct itv_io *io, const struct itv_config *config)
{
	struct device *provider, *dev = config->dev;
	struct backlight_device *bd;

	if (config->has_converter || !of_property_present(dev->of_node, "backlight"))
		return 0;

	bd = devm_of_find_backlight(dev);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "backlight: cannot get the device\n");
	if (!bd)
		return dev_err_probe(dev, -EINVAL,
				     "backlight: needs a phandle and CONFIG_BACKLIGHT_CLASS_DEVICE\n");

	/* Even without fw_devlink, it must outlast the panel's power-down. */
	provider = bd->dev.parent;
	if (provider->driver)
		device_link_add(dev, provider, DL_FLAG_AUTOPROBE_CONSUMER);

	io->light = bd;

	return devm_add_action(dev, itv_light_release, bd);
}
