/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Switches one of the panel's two regulators: vcc.c uses this for VCC, the panel's 12 V logic
 * supply, and backlight-builtin.c for VBL, the 24 V supply of a backlight that is built into the
 * panel.
 *
 * The "rail" is the regulator's output. A rail can be up although we have disabled the regulator,
 * because the regulator is shared or always on. A rail can also be down although we have enabled
 * the regulator, because it has tripped or another consumer has forced it off. The caller learns of
 * that, and of a rail that does not start, from itv_supply_take_fault().
 *
 * A rail that has gone down, or "fallen", must stay off for a minimum off time.
 * hw/regulator-events.c records the time of each fall, and supply.c reads that time through the
 * hardware operation ->rail_fell_at(). Nothing here waits for the minimum off time; the caller
 * does:
 *
 * - To turn a rail on, wait until itv_supply_ready_at(), and then call itv_supply_enable().
 * - To keep a rail that the bootloader left on, call itv_supply_adopt(). It enables the regulator
 *   only if the rail is on already, so no wait is needed.
 * - If the rail may just have fallen unseen, call itv_supply_restart_off_time().
 *
 * Except during initialisation, the caller holds the panel's main mutex, &itv_hw.lock. Each
 * function's kernel-doc is in supply.c.
 */
#ifndef ITV_SUPPLY_H
#define ITV_SUPPLY_H

#include "hw-ops.h"

/**
 * struct itv_supply - the state of one regulator
 * @hw: The hardware operations that switch the regulator, and &itv_hw.lock; see hw-ops.h.
 * @rail: The rail that the regulator feeds.
 * @min_off_ms: The minimum time for which the rail must stay off once it has fallen.
 * @rise_ms: The time for which the rail may still be rising after it has been enabled.
 * @enabled: We have enabled the regulator, and must disable it exactly once. This does not say
 *	whether the rail is up; itv_supply_is_up() does.
 * @presumed_off_ends_at: The end of the minimum off time after a fall that may have happened
 *	unseen, such as one just before probe. Set by itv_supply_restart_off_time().
 * @risen_at: The end of @rise_ms. Until then an under-voltage is normal, and is not a fault.
 * @faults: A bit for each &enum itv_supply_fault that the caller has not taken yet.
 * @must_cycle: The regulator has reported a fault, so the next enable can succeed only if the
 *	regulator has really been switched off in between.
 */
struct itv_supply {
	struct itv_hw *hw;
	enum itv_rail rail;
	u32 min_off_ms;
	u32 rise_ms;
	bool enabled;
	ktime_t presumed_off_ends_at;
	ktime_t risen_at;
	unsigned long faults;
	bool must_cycle;
};

void itv_supply_init(struct itv_supply *supply, struct itv_hw *hw, enum itv_rail rail,
		     u32 min_off_ms, u32 rise_ms);
void itv_supply_restart_off_time(struct itv_supply *supply, ktime_t fell_at);
bool itv_supply_adopt(struct itv_supply *supply, bool known_on);
int itv_supply_enable(struct itv_supply *supply);
int itv_supply_disable(struct itv_supply *supply);
ktime_t itv_supply_ready_at(const struct itv_supply *supply);
bool itv_supply_is_up(const struct itv_supply *supply);
bool itv_supply_has_fault(struct itv_supply *supply);
enum itv_supply_fault itv_supply_take_fault(struct itv_supply *supply);

#endif
