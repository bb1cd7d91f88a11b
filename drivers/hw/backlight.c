// SPDX-License-Identifier: GPL-2.0
/*
 * Turns an external backlight on and off for the sequencer, the state machine that decides when
 * each of the panel's signals changes. The sequencer calls itv_backlight_set() and
 * itv_backlight_is_on() through struct itv_hw_ops (sequencer/hw-ops.h) with its mutex,
 * itv_hw.lock, held.
 *
 * An external backlight has a driver and a class device of its own, and is named by the panel's
 * "backlight" property. (For the backlight that is built into some models, see
 * backlight-device.c instead.) The external backlight's brightness and bl_power files remain
 * the user's. This file only holds the backlight off, whatever those files say, while the panel
 * must be dark: around power-up and power-down, and during a switch between 2D and 3D.
 *
 * backlight_disable() cannot hold a backlight off. It sets props.power, which a write to
 * bl_power undoes, and BL_CORE_FBBLANK, which an fbdev unblank undoes. So this file sets
 * BL_CORE_SUSPENDED, which userspace cannot clear. The backlight core can clear that flag at a
 * system resume, so this file sets BL_CORE_FBBLANK as well. The core has no function to set
 * BL_CORE_SUSPENDED, so the properties are changed directly, under the device's ops_lock.
 *
 * A backlight whose driver ignores both flags can be turned off but not held off: a write to its
 * brightness file turns it on again.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>

#include "../trace.h"
#include "kernel-hw.h"

/* After a loss of VCC, the panel's pins and its video wait this long for the backlight. */
#define ITV_HURRIED_WAIT_MS	20

/* Replace the two state bits that blank a backlight with @state. The caller holds ops_lock. */
static void itv_backlight_set_state(struct backlight_device *bd, unsigned int state)
{
	unsigned int other_bits = bd->props.state & ~(BL_CORE_SUSPENDED | BL_CORE_FBBLANK);

	bd->props.state = other_bits | state;
#ifdef ITV_OLD_FB_BLANK
	/* This kernel also records fbdev's blanking in props.fb_blank, so clear that too. */
	if (!(state & BL_CORE_FBBLANK))
		bd->props.fb_blank = BACKLIGHT_POWER_ON;
#endif
}

/*
 * Returns whether the backlight's driver is known to turn the backlight off because of
 * props.state alone. A few drivers look only at props.brightness.
 */
static bool itv_backlight_obeys_state(struct backlight_device *bd)
{
	static const char *const drivers[] = {
		"gpio-backlight", "led-backlight", "lp855x", "pwm-backlight",
	};

	return match_string(drivers, ARRAY_SIZE(drivers), dev_driver_string(bd->dev.parent)) >= 0;
}

/* Release the backlight if @on is true, or else hold it off, and call the backlight's driver. */
static int itv_backlight_update(struct backlight_device *bd, bool on)
{
	int brightness, ret;

	guard(mutex)(&bd->ops_lock);

	/* The backlight's driver has been unbound, so there is nothing left to switch. */
	if (!bd->ops)
		return 0;

	itv_backlight_set_state(bd, on ? 0 : BL_CORE_SUSPENDED | BL_CORE_FBBLANK);
	if (on || itv_backlight_obeys_state(bd))
		return backlight_update_status(bd);

	/*
	 * This driver may ignore props.state, so also set the brightness to 0 for the duration of
	 * the call. We avoid doing so for the known drivers, because sysfs reads the brightness
	 * without a lock, and a reader could see the 0.
	 */
	brightness = bd->props.brightness;
	WRITE_ONCE(bd->props.brightness, 0);
	ret = backlight_update_status(bd);
	WRITE_ONCE(bd->props.brightness, brightness);

	return ret;
}

static void itv_backlight_off_work(struct work_struct *work)
{
	struct itv_kernel_hw *khw = container_of(work, struct itv_kernel_hw, backlight_off_work);
	int ret = itv_retry(itv_backlight_update(khw->backlight, false));

	if (ret)
		dev_err_ratelimited(khw->hw.dev, "backlight: cannot turn it off: %pe\n",
				    ERR_PTR(ret));
	complete(&khw->backlight_went_off);
}

/* pwm-backlight, for example, sleeps for its pwm-off-delay-ms before it returns. */
static void itv_backlight_turn_off_in_a_hurry(struct itv_kernel_hw *khw)
{
	reinit_completion(&khw->backlight_went_off);
	queue_work(system_highpri_wq, &khw->backlight_off_work);
	wait_for_completion_timeout(&khw->backlight_went_off,
				    msecs_to_jiffies(ITV_HURRIED_WAIT_MS));
}

/**
 * itv_backlight_set() - hold the external backlight off, or release it
 * @hw: the panel's hardware
 * @on: true to let the backlight follow the user's settings, false to hold it off
 *
 * Context: The caller holds &itv_hw.lock. May sleep. Takes and releases the backlight's locks.
 * Return: 0 on success or if there is no external backlight, or the error from its driver.
 */
int itv_backlight_set(struct itv_hw *hw, bool on)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	bool was_on = !khw->backlight_is_off;
	int ret = 0;

	if (!khw->backlight)
		return 0;

	flush_work(&khw->backlight_off_work);
	if (!on && hw->must_hurry)
		itv_backlight_turn_off_in_a_hurry(khw);
	else
		ret = itv_backlight_update(khw->backlight, on);

	if (!ret && on != was_on) {
		khw->backlight_is_off = !on;
		trace_itv_edge(hw->dev, "light", on);
	}

	return ret;
}

/**
 * itv_backlight_is_on() - check whether the external backlight is on
 * @hw: the panel's hardware
 *
 * The answer comes from the backlight's properties, and not from its hardware. The answer is
 * also recorded, so that itv_backlight_set() emits a trace event only for a real change.
 *
 * Context: The caller holds &itv_hw.lock. Does not sleep.
 * Return: true if there is an external backlight, it is not blanked, and its brightness is not
 *	0.
 */
bool itv_backlight_is_on(struct itv_hw *hw)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	khw->backlight_is_off = !khw->backlight || !backlight_get_brightness(khw->backlight);

	return !khw->backlight_is_off;
}

/**
 * itv_backlight_is_blanked_by_user() - check whether someone else has turned the backlight off
 * @khw: the panel's hardware
 *
 * A write to bl_power does that, and so does the blanking of the framebuffer console. The backlight
 * core tells nobody of either, so the caller has to ask each time.
 *
 * Context: Any context. Takes no lock, because ops_lock is held while a slow backlight switches.
 * Return: true if there is an external backlight, and it is off whatever this driver asks for.
 */
bool itv_backlight_is_blanked_by_user(struct itv_kernel_hw *khw)
{
	struct backlight_device *bd = khw->backlight;
	unsigned int state;

	if (!bd)
		return false;

	/* A value that is just changing is as good as the one from a moment ago. */
	if (data_race(bd->props.power) != BACKLIGHT_POWER_ON)
		return true;

	/* This driver sets BL_CORE_FBBLANK too, but only together with BL_CORE_SUSPENDED. */
	state = data_race(bd->props.state);

	return (state & BL_CORE_FBBLANK) && !(state & BL_CORE_SUSPENDED);
}

/**
 * itv_backlight_reset_bl_power() - set the external backlight's bl_power to "on"
 * @khw: the panel's hardware
 *
 * A backlight that a panel refers to may start with bl_power off, and expect the panel's driver
 * to call backlight_enable(). This driver never calls backlight_enable(), so it resets bl_power
 * once, and leaves bl_power to the user from then on. The backlight's driver is not called.
 *
 * Context: Process context, during probe. Call this after itv_seq_adopt_boot_state(), which
 *	holds the backlight off if the panel must be dark. May sleep. Takes and releases the
 *	backlight's ops_lock.
 */
void itv_backlight_reset_bl_power(struct itv_kernel_hw *khw)
{
	struct backlight_device *bd = khw->backlight;

	if (!bd)
		return;

	guard(mutex)(&bd->ops_lock);
	bd->props.power = BACKLIGHT_POWER_ON;
}

/*
 * At unbind, turn our hold on the backlight into the state that backlight_disable() leaves.
 * The backlight stays off, and the next panel driver can turn it on with backlight_enable().
 */
static void itv_backlight_leave_disabled(void *data)
{
	struct itv_kernel_hw *khw = data;
	struct backlight_device *bd = khw->backlight;

	flush_work(&khw->backlight_off_work);

	guard(mutex)(&bd->ops_lock);

	if (bd->props.state & BL_CORE_SUSPENDED) {
		bd->props.power = BACKLIGHT_POWER_OFF;
		itv_backlight_set_state(bd, BL_CORE_FBBLANK);
	}
}

/**
 * itv_backlight_get() - get the external backlight, if the panel's node names one
 * @khw: the panel's hardware
 * @config: the panel's configuration
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success or if there is no external backlight, -EPROBE_DEFER if it is not
 *	registered yet, or another negative error code.
 */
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

	/*
	 * The backlight's driver must still be there when the panel turns the backlight off. A
	 * device link makes the panel suspend, shut down and unbind first, even if fw_devlink
	 * is off. A provider without a driver cannot be unbound, and gets no device link.
	 */
	provider = bd->dev.parent;
	if (provider->driver)
		device_link_add(dev, provider, DL_FLAG_AUTOPROBE_CONSUMER);

	khw->backlight = bd;
	INIT_WORK(&khw->backlight_off_work, itv_backlight_off_work);
	init_completion(&khw->backlight_went_off);

	return devm_add_action(dev, itv_backlight_leave_disabled, khw);
}
