/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's handle on one regulator: either VCC, the panel's logic supply, or VBL, the supply
 * of a built-in backlight. It keeps our enable count balanced, and knows when the rail's minimum
 * off time ends. supply.c describes the functions.
 */
#ifndef ITV_SUPPLY_H
#define ITV_SUPPLY_H

#include "hw-ops.h"

/**
 * struct itv_supply - the state of one regulator
 * @hw: The panel's hardware.
 * @rail: The rail that the regulator feeds.
 * @min_off_ms: The minimum time for which the rail must stay off once it has fallen.
 * @enabled: We have enabled the regulator, and must disable it exactly once.
 * @presumed_off_ends_at: The end of the minimum off time after a fall that may have happened
 *	without our seeing it, such as one just before probe.
 */
struct itv_supply {
	struct itv_hw *hw;
	enum itv_rail rail;
	u32 min_off_ms;
	bool enabled;
	ktime_t presumed_off_ends_at;
};

void itv_supply_init(struct itv_supply *supply, struct itv_hw *hw, enum itv_rail rail,
		     u32 min_off_ms);
void itv_supply_may_have_fallen(struct itv_supply *supply);
bool itv_supply_adopt(struct itv_supply *supply);
int itv_supply_set(struct itv_supply *supply, bool on);
ktime_t itv_supply_ready_at(const struct itv_supply *supply);
bool itv_supply_is_up(const struct itv_supply *supply);
bool itv_supply_was_forced_off(const struct itv_supply *supply);

#endif
