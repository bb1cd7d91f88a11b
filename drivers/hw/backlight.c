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
static void itv_backlight_set_state(struct backlight_device *bd, unsigned int state)
{
	unsigned int other_bits = bd->props.state & ~(BL_CORE_SUSPENDED | BL_CORE_FBBLANK);

	bd->props.state = other_bits | state;
#ifdef ITV_OLD_FB_BLANK
	/* This kernel keeps fbdev's blank twice. */
	if (!(state & BL_CORE_FBBLANK))
		bd->props.fb_blank = BACKLIGHT_POWER_ON;
#endif
}

/* Is its driver known to go dark for the state alone? A few heed nothing but the brightness. */
static bool itv_backlight_obeys_state(struct backlight_device *bd)
{
	static const char *const drivers[] = {
		"gpio-backlight", "led-backlight", "lp855x", "pwm-backlight",
	};

	return match_string(drivers, ARRAY_SIZE(drivers), dev_driver_string(bd->dev.parent)) >= 0;
}

static int itv_backlight_update(struct backlight_device *bd, bool on)
{
	int brightness, ret;

	guard(mutex)(&bd->ops_lock);

	/* Its driver has gone, and the light with it. */
	if (!bd->ops)
		return 0;

	itv_backlight_set_state(bd, on ? 0 : BL_CORE_SUSPENDED | BL_CORE_FBBLANK);
	if (on || itv_backlight_obeys_state(bd))
		return backlight_update_status(bd);

	/* sysfs reads this without a lock, so it is the last resort. */
	brightness = bd->props.brightness;
	WRITE_ONCE(bd->props.brightness, 0);
	ret = backlight_update_status(bd);
	WRITE_ONCE(bd->props.brightness, brightness);

	return ret;
}

int itv_backlight_set(struct itv_hw *hw, bool on)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	bool was_on = !khw->backlight_is_off;
	int ret;

	if (!khw->backlight)
		return 0;

	ret = itv_backlight_update(khw->backlight, on);
	if (!ret && on != was_on) {
		khw->backlight_is_off = !on;
		trace_itv_edge(hw->dev, "light", on);
	}

	return ret;
}

bool itv_backlight_is_on(struct itv_hw *hw)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	khw->backlight_is_off = !khw->backlight || !backlight_get_brightness(khw->backlight);

	return !khw->backlight_is_off;
}

/* Once we hold it. It may have started with bl_power off, to wait for a panel. */
void itv_backlight_reset_bl_power(struct itv_kernel_hw *khw)
{
	struct backlight_device *bd = khw->backlight;

	if (!bd)
		return;

	guard(mutex)(&bd->ops_lock);
	bd->props.power = BACKLIGHT_POWER_ON;
}

/* Leave it as backlight_disable() would, for whichever driver comes next. */
static void itv_backlight_release(void *data)
{
	struct backlight_device *bd = data;

	guard(mutex)(&bd->ops_lock);

	if (bd->props.state & BL_CORE_SUSPENDED) {
		bd->props.power = BACKLIGHT_POWER_OFF;
		itv_backlight_set_state(bd, BL_CORE_FBBLANK);
	}
}

int itv_backlight_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	struct device *dev = config->dev;
	struct backlight_device *bd;
	struct device *provider;

	if (config->has_builtin_bl || !of_property_present(dev->of_node, "backlight"))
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

	khw->backlight = bd;

	return devm_add_action(dev, itv_backlight_release, bd);
}
