// SPDX-License-Identifier: GPL-2.0
/*
 * Switches one of the panel's two regulators: vcc.c uses this for VCC, the panel's 12 V logic
 * supply, and backlight-builtin.c for VBL, the 24 V supply of a backlight that is built into the
 * panel.
 *
 * Enabling a regulator is not the same as powering its output, the "rail". A rail that is shared or
 * always on stays powered after we disable the regulator, and the regulator core can force a rail
 * off while we have the regulator enabled. So this file uses three separate facts:
 *
 * - "Enabled": we hold an enable count on the regulator.
 * - "Up" or "down": what the driver last saw the rail do, whoever caused it. The hardware operation
 *   ->rail_fell_at() (hw-ops.h) returns the time of the fall if the rail is down, and ITV_NEVER
 *   if it is up. At probe the driver has seen nothing, and the rail counts as down since long ago.
 * - "On": what the regulator reports when ->rail_is_on() asks it. Only itv_supply_adopt() needs
 *   that, to find a rail that the bootloader left on.
 *
 * A rail that has fallen must stay off for a minimum off time. This file only computes the end of
 * that time, and the callers wait for it.
 */

#include <linux/err.h>
#include <linux/string_helpers.h>

#include "supply.h"

/**
 * itv_supply_init() - initialise the state of a regulator that we have not enabled
 * @supply: The state to initialise.
 * @hw: The panel's hardware.
 * @rail: The rail that the regulator feeds.
 * @min_off_ms: The rail's minimum off time.
 *
 * Context: Called only at probe, without &itv_hw.lock. Does not sleep.
 */
void itv_supply_init(struct itv_supply *supply, struct itv_hw *hw, enum itv_rail rail,
		     u32 min_off_ms)
{
	*supply = (struct itv_supply){ .hw = hw, .rail = rail, .min_off_ms = min_off_ms };
}

/**
 * itv_supply_is_up() - tell whether the rail was last seen up
 * @supply: The regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the rail has been seen up since probe, and has not fallen since. A rail that the
 * bootloader left on is first seen up when we enable its regulator.
 */
bool itv_supply_is_up(const struct itv_supply *supply)
{
	return supply->hw->ops->rail_fell_at(supply->hw, supply->rail) == ITV_NEVER;
}

/**
 * itv_supply_was_forced_off() - tell whether the rail is down although we have it enabled
 * @supply: The regulator.
 *
 * Any consumer can cause this with regulator_force_disable(). This function logs an error each
 * time that it returns true. It goes on returning true until the caller disables the regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the rail was forced off.
 */
bool itv_supply_was_forced_off(const struct itv_supply *supply)
{
	if (!supply->enabled || itv_supply_is_up(supply))
		return false;

	itv_log(supply->hw, KERN_ERR, "%s-supply: it was forced off\n",
		itv_rail_name(supply->rail));

	return true;
}

/**
 * itv_supply_ready_at() - get the earliest time at which the regulator may be enabled
 * @supply: The regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: 0 if the rail is known to be up. Otherwise the end of the minimum off time, counted from
 * the rail's last fall or from the last itv_supply_restart_off_time(), whichever was later.
 */
ktime_t itv_supply_ready_at(const struct itv_supply *supply)
{
	ktime_t fell_at = supply->hw->ops->rail_fell_at(supply->hw, supply->rail);

	if (fell_at == ITV_NEVER)
		return 0;

	return max(ktime_add_ms(fell_at, supply->min_off_ms), supply->presumed_off_ends_at);
}

/**
 * itv_supply_restart_off_time() - start the minimum off time now, in case we missed a fall
 * @supply: The regulator.
 *
 * The driver does not see a fall that happens before probe, during hibernation, or within an enable
 * that fails. Call this function when one of those may just have happened. The new time has no
 * effect for as long as the rail counts as up, because itv_supply_ready_at() then returns 0.
 *
 * Context: Expects &itv_hw.lock to be held, except during initialisation. Does not sleep.
 */
void itv_supply_restart_off_time(struct itv_supply *supply)
{
	supply->presumed_off_ends_at = itv_ms_from_now(supply->hw, supply->min_off_ms);
}

static int itv_supply_try_enable(struct itv_supply *supply)
{
	struct itv_hw *hw = supply->hw;
	int ret;

	ret = hw->ops->set_rail(hw, supply->rail, true);
	if (ret)
		return ret;

	/*
	 * If the rail was forced off and another consumer still has it enabled, the regulator core
	 * reports success but does not turn the rail on. Give our enable count back, and fail.
	 */
	if (!itv_supply_is_up(supply)) {
		hw->ops->set_rail(hw, supply->rail, false);
		return -EIO;
	}

	return 0;
}

static int itv_supply_try_disable(struct itv_supply *supply)
{
	struct itv_hw *hw = supply->hw;
	int ret;

	ret = hw->ops->set_rail(hw, supply->rail, false);

	/*
	 * The regulator core also returns an error if it turned our rail off but failed to turn off
	 * the rail's parent supply. Our enable count is gone by then, so we treat a rail that is
	 * down as a success.
	 */
	if (!itv_supply_is_up(supply))
		return 0;

	return ret;
}

/**
 * itv_supply_set() - enable or disable the regulator
 * @supply: The regulator.
 * @on: True to enable the regulator. Unless the rail is on already, the caller must then have
 *	waited for itv_supply_ready_at().
 *
 * This does nothing if we have the regulator in that state already. Otherwise itv_retry() makes up
 * to %ITV_ATTEMPTS attempts with no wait between them, and an error is logged if they all fail.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0 or a negative error code.
 */
int itv_supply_set(struct itv_supply *supply, bool on)
{
	int ret;

	if (supply->enabled == on)
		return 0;

	if (on)
		ret = itv_retry(itv_supply_try_enable(supply));
	else
		ret = itv_retry(itv_supply_try_disable(supply));

	if (ret) {
		itv_log(supply->hw, KERN_ERR, "%s-supply: cannot turn it %s: %pe\n",
			itv_rail_name(supply->rail), str_on_off(on), ERR_PTR(ret));
		/* The rail may have been powered briefly before the failure. */
		if (on)
			itv_supply_restart_off_time(supply);
		return ret;
	}

	supply->enabled = on;

	return 0;
}

/**
 * itv_supply_adopt() - enable the regulator if its rail is on already
 * @supply: The regulator.
 *
 * This is for a rail that the bootloader left on. Without our enable count, the regulator core
 * would turn the rail off as unused. Such a rail still counts as down, so this function asks the
 * regulator itself.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: True if the rail is on and we now have the regulator enabled.
 */
bool itv_supply_adopt(struct itv_supply *supply)
{
	if (!supply->hw->ops->rail_is_on(supply->hw, supply->rail))
		return false;

	return itv_supply_set(supply, true) == 0;
}
