// SPDX-License-Identifier: GPL-2.0

#include <linux/err.h>
#include <linux/string_helpers.h>

#include "supply.h"

void itv_supply_init(struct itv_supply *supply, struct itv_hw *hw, enum itv_rail rail,
		     u32 min_off_ms)
{
	*supply = (struct itv_supply){ .hw = hw, .rail = rail, .min_off_ms = min_off_ms };
}

/* A rail that is shared, or always on, stays up without our count. */
bool itv_supply_is_up(const struct itv_supply *supply)
{
	return supply->hw->ops->rail_fell_at(supply->hw, supply->rail) == ITV_NEVER;
}

/* The regulator core can turn a rail off under its consumers. Logs it if so. */
bool itv_supply_was_forced_off(const struct itv_supply *supply)
{
	if (!supply->enabled || itv_supply_is_up(supply))
		return false;

	itv_log(supply->hw, KERN_ERR, "%s-supply: it was forced off\n",
		itv_rail_name(supply->rail));

	return true;
}

/* When it may be turned on. The rest counts from the rail's own fall, whoever caused that. */
ktime_t itv_supply_ready_at(const struct itv_supply *supply)
{
	ktime_t fell_at = supply->hw->ops->rail_fell_at(supply->hw, supply->rail);

	if (fell_at == ITV_NEVER)
		return 0;

	return max(ktime_add_ms(fell_at, supply->min_off_ms), supply->presumed_off_ends_at);
}

void itv_supply_may_have_fallen(struct itv_supply *supply)
{
	supply->presumed_off_ends_at = itv_ms_from_now(supply->hw, supply->min_off_ms);
}

static int itv_supply_switch(struct itv_supply *supply, bool on)
{
	struct itv_hw *hw = supply->hw;
	int ret = hw->ops->set_rail(hw, supply->rail, on);

	/* This also fails if the rail fell but its own supply stayed on. Our count is gone then. */
	if (!on)
		return itv_supply_is_up(supply) ? ret : 0;

	/* A rail that was forced off stays off while another consumer has a count on it. */
	if (!ret && !itv_supply_is_up(supply)) {
		hw->ops->set_rail(hw, supply->rail, false);
		return -EIO;
	}

	return ret;
}

int itv_supply_set(struct itv_supply *supply, bool on)
{
	int ret;

	if (supply->enabled == on)
		return 0;

	ret = itv_retry(itv_supply_switch(supply, on));
	if (ret) {
		itv_log(supply->hw, KERN_ERR, "%s-supply: cannot turn it %s: %pe\n",
			itv_rail_name(supply->rail), str_on_off(on), ERR_PTR(ret));
		/* A failed start may have made a pulse. */
		if (on)
			itv_supply_may_have_fallen(supply);
		return ret;
	}

	supply->enabled = on;

	return 0;
}

/* Hold a rail that is already up, or the regulator core would cut it as unused. */
bool itv_supply_adopt(struct itv_supply *supply)
{
	return supply->hw->ops->rail_is_on(supply->hw, supply->rail) &&
	       !itv_supply_set(supply, true);
}
