/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Switches one of the panel's two regulators: vcc.c uses this for VCC, the panel's 12 V logic
 * supply, and backlight-builtin.c for VBL, the 24 V supply of a backlight that is built into the
 * panel.
 *
 * The "rail" is the regulator's output. A rail can be up although we have disabled the regulator,
 * because the regulator is shared or always on. A rail can also be forced off although we have
 * enabled the regulator. This code keeps our enable count balanced, and tells the caller when a
 * rail that has fallen has been off for its minimum off time. supply.c has the detail.
 */
#ifndef ITV_SUPPLY_H
#define ITV_SUPPLY_H

#include "hw-ops.h"

/**
 * struct itv_supply - the state of one regulator
 * @hw: The hardware operations and the lock (hw-ops.h), through which the regulator is switched.
 * @rail: The rail that the regulator feeds.
 * @min_off_ms: The minimum time for which the rail must stay off once it has fallen.
 * @enabled: We have enabled the regulator, and must disable it exactly once. This does not say
 *	whether the rail is up; itv_supply_is_up() does.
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
void itv_supply_restart_off_time(struct itv_supply *supply);
bool itv_supply_adopt(struct itv_supply *supply);
int itv_supply_set(struct itv_supply *supply, bool on);
ktime_t itv_supply_ready_at(const struct itv_supply *supply);
bool itv_supply_is_up(const struct itv_supply *supply);
bool itv_supply_was_forced_off(const struct itv_supply *supply);

#endif
