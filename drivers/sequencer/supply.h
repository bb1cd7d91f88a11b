/* SPDX-License-Identifier: GPL-2.0 */
/* One rail, VCC or VBL: an enable count that stays balanced, and its rest between uses. */
#ifndef ITV_SUPPLY_H
#define ITV_SUPPLY_H

#include "hw-ops.h"

struct itv_supply {
	struct itv_hw *hw;
	enum itv_rail rail;
	u32 min_off_ms;			/* the least time for which it must stay off */
	bool enabled;			/* we have an enable count */
	ktime_t presumed_off_ends_at;		/* a rest after a fall that nobody reported */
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
