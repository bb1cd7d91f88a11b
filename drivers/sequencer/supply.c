// SPDX-License-Identifier: GPL-2.0
/*
 * Switches one of the panel's two regulators: vcc.c uses this for VCC, the panel's 12 V logic
 * supply, and backlight-builtin.c for VBL, the 24 V supply of a backlight that is built into the
 * panel.
 *
 * Enabling a regulator is not the same as powering its output, the "rail". A rail that is shared or
 * always on stays powered after we disable the regulator, and a rail can trip or be forced off
 * while we have the regulator enabled. So this file uses three separate facts:
 *
 * - "Enabled": we hold an enable count on the regulator.
 * - "Up" or "down": what the driver last saw the rail do, whoever caused it. The hardware operation
 *   ->rail_fell_at() (hw-ops.h) returns the time of the fall if the rail is down, and ITV_NEVER
 *   if it is up. At probe the driver has seen nothing, and the rail counts as down since long ago.
 * - "On": what the regulator reports when ->rail_is_on() asks it. Only itv_supply_adopt() needs
 *   that, to find a rail that the bootloader left on.
 *
 * A rail that has fallen must stay off for a minimum off time. This file only computes the end of
 * that time, and the callers wait for it. It also collects the rail's faults, and recovery.c
 * decides what to do about them.
 */

#include <linux/bitops.h>
#include <linux/err.h>

#include "supply.h"

/**
 * itv_supply_init() - initialise the state of a regulator that we have not enabled
 * @supply: The state to initialise.
 * @hw: The panel's hardware.
 * @rail: The rail that the regulator feeds.
 * @min_off_ms: The rail's minimum off time.
 * @rise_ms: The time that the rail may take to rise.
 *
 * Context: Called only at probe, without &itv_hw.lock. Does not sleep.
 */
void itv_supply_init(struct itv_supply *supply, struct itv_hw *hw, enum itv_rail rail,
		     u32 min_off_ms, u32 rise_ms)
{
	*supply = (struct itv_supply){
		.hw = hw,
		.rail = rail,
		.min_off_ms = min_off_ms,
		.rise_ms = rise_ms,
	};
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

/* Add the faults that the regulator has reported since the last call to supply->faults. */
static void itv_supply_collect_faults(struct itv_supply *supply, bool is_rising)
{
	unsigned long faults = supply->hw->ops->take_rail_faults(supply->hw, supply->rail);

	/* The under-voltage interrupt of a regulator-fixed also fires while the rail rises. */
	if (is_rising)
		faults &= ~BIT(ITV_SUPPLY_UNDER_VOLTAGE);

	if (faults)
		supply->must_cycle = true;
	supply->faults |= faults;
}

/**
 * itv_supply_has_fault() - tell whether there is a fault for itv_supply_take_fault() to take
 * @supply: The regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the regulator has reported a fault, or the rail has failed to start.
 */
bool itv_supply_has_fault(struct itv_supply *supply)
{
	itv_supply_collect_faults(supply, !itv_deadline_passed(supply->hw, supply->risen_at));

	return supply->faults;
}

/**
 * itv_supply_take_fault() - get the cause of the rail's latest fault, and forget the fault
 * @supply: The regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: The cause, or %ITV_SUPPLY_OK if there has been no fault since the last call.
 */
enum itv_supply_fault itv_supply_take_fault(struct itv_supply *supply)
{
	enum itv_supply_fault fault;

	if (!itv_supply_has_fault(supply))
		return ITV_SUPPLY_OK;

	fault = __ffs(supply->faults);
	supply->faults = 0;
	/* Until the rail has been restarted, a further under-voltage is a part of this fault. */
	supply->risen_at = ITV_NEVER;

	return fault;
}

/**
 * itv_supply_ready_at() - get the earliest time at which the regulator may be enabled
 * @supply: The regulator.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: 0 if the rail is known to be up and has had no fault. Otherwise the end of the minimum
 * off time, counted from the rail's last fall or from the last itv_supply_restart_off_time(),
 * whichever was later.
 */
ktime_t itv_supply_ready_at(const struct itv_supply *supply)
{
	ktime_t fell_at = supply->hw->ops->rail_fell_at(supply->hw, supply->rail);

	/* After a fault, give another panel on the same rail the time to let go of it too. */
	if (fell_at == ITV_NEVER)
		return supply->must_cycle ? supply->presumed_off_ends_at : 0;

	return max(ktime_add_ms(fell_at, supply->min_off_ms), supply->presumed_off_ends_at);
}

/**
 * itv_supply_restart_off_time() - count the minimum off time as if the rail had fallen
 * @supply: The regulator.
 * @fell_at: The time to count from.
 *
 * The driver does not see a fall that happens before probe, during hibernation, or within an enable
 * that fails. Call this function when one of those may just have happened. The new time has no
 * effect for as long as the rail counts as up, unless it has had a fault.
 *
 * Context: Expects &itv_hw.lock to be held, except during initialisation. Does not sleep.
 */
void itv_supply_restart_off_time(struct itv_supply *supply, ktime_t fell_at)
{
	supply->presumed_off_ends_at = ktime_add_ms(fell_at, supply->min_off_ms);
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
 * itv_supply_disable() - disable the regulator, if we have it enabled
 * @supply: The regulator.
 *
 * This makes up to %ITV_ATTEMPTS attempts, and logs an error if they all fail.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0 or a negative error code.
 */
int itv_supply_disable(struct itv_supply *supply)
{
	int ret;

	if (!supply->enabled)
		return 0;

	ret = itv_retry(itv_supply_try_disable(supply));
	if (ret) {
		itv_log(supply->hw, KERN_ERR, "%s-supply: cannot turn it off: %pe\n",
			itv_rail_name(supply->rail), ERR_PTR(ret));
		return ret;
	}

	supply->enabled = false;
	if (supply->must_cycle && itv_supply_is_up(supply))
		itv_supply_restart_off_time(supply, itv_now(supply->hw));

	return 0;
}

/* Enable the regulator, and confirm that the rail is on. */
static int itv_supply_start(struct itv_supply *supply)
{
	struct itv_hw *hw = supply->hw;
	int ret;

	ret = itv_retry(hw->ops->set_rail(hw, supply->rail, true));
	if (ret)
		return ret;

	supply->enabled = true;
	ret = hw->ops->check_rail(hw, supply->rail);
	itv_supply_collect_faults(supply, true);
	supply->risen_at = itv_ms_from_now(hw, supply->rise_ms);

	if (!ret && supply->faults)
		return -EIO;

	return ret;
}

/**
 * itv_supply_enable() - enable the regulator, unless we have it enabled
 * @supply: The regulator. Unless the rail is on already, the caller must have waited for
 *	itv_supply_ready_at().
 *
 * A failure is logged, and is recorded as a fault. The regulator may then be left enabled, so the
 * caller must go on to power the rail down.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0 if the rail is on, or a negative error code.
 */
int itv_supply_enable(struct itv_supply *supply)
{
	bool must_cycle = supply->must_cycle;
	struct itv_hw *hw = supply->hw;
	int ret;

	/* An enable would succeed now, but would not bring the power back. */
	supply->must_cycle = false;
	if (must_cycle && hw->ops->rail_is_tripped(hw, supply->rail)) {
		supply->faults |= BIT(ITV_SUPPLY_NOT_CYCLED);
		return -EIO;
	}

	/* If the regulator has failed to go off since a fault, watch for an under-voltage again. */
	if (supply->enabled) {
		if (supply->risen_at == ITV_NEVER)
			supply->risen_at = itv_now(hw);
		return 0;
	}

	ret = itv_supply_start(supply);
	if (!ret)
		return 0;

	itv_log(hw, KERN_ERR, "%s-supply: cannot turn it on: %pe\n", itv_rail_name(supply->rail),
		ERR_PTR(ret));
	supply->faults |= BIT(ret == -ERANGE ? ITV_SUPPLY_WRONG_VOLTAGE : ITV_SUPPLY_NO_START);
	/* The rail may have been powered briefly before the failure. */
	itv_supply_restart_off_time(supply, itv_now(hw));

	return ret;
}

/**
 * itv_supply_adopt() - enable the regulator if its rail is on already
 * @supply: The regulator.
 * @known_on: The caller has other evidence that the rail is on. After hibernation a regulator may
 *	report the state that it had in the image, and the enable then corrects its record.
 *
 * This is for a rail that the bootloader left on. Without our enable count, the regulator core
 * would turn the rail off as unused. Such a rail still counts as down, so this function asks the
 * regulator itself.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: True if the rail is on and we now have the regulator enabled.
 */
bool itv_supply_adopt(struct itv_supply *supply, bool known_on)
{
	if (!known_on && !supply->hw->ops->rail_is_on(supply->hw, supply->rail))
		return false;

	return supply->enabled || itv_supply_enable(supply) == 0;
}
