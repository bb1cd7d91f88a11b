/* SPDX-License-Identifier: GPL-2.0 */
/* VCC, with T2, T3 and T4, and the rule that no pin is high without it (6.2). */
#ifndef ITV_VCC_H
#define ITV_VCC_H

#include "../config.h"
#include "controls.h"
#include "supply.h"

enum itv_vcc_state {
	ITV_VCC_OFF,		/* as far as we go: a shared rail may stay up */
	ITV_VCC_ON,		/* for a host, or as the bootloader left it */
	ITV_VCC_STOPPING,	/* T3 is running */
	ITV_VCC_STUCK,		/* it, or a pin, would not go off */
};

/* VCC is up when both the supply and the switch (enable-gpios) are on. A board may lack either. */
struct itv_vcc {
	struct itv_hw *hw;
	const struct itv_config *config;
	struct itv_pins *pins;
	struct itv_controls *controls;
	struct itv_supply supply;
	enum itv_vcc_state state;
	ktime_t t2_ends_at;
	ktime_t t3_ends_at;
	ktime_t switch_t4_ends_at;
};

void itv_vcc_init(struct itv_vcc *vcc, struct itv_hw *hw, const struct itv_config *config,
		  struct itv_pins *pins, struct itv_controls *controls);
void itv_vcc_may_have_fallen(struct itv_vcc *vcc);
bool itv_vcc_adopt(struct itv_vcc *vcc);
ktime_t itv_vcc_ready_at(const struct itv_vcc *vcc);
int itv_vcc_on(struct itv_vcc *vcc);
void itv_vcc_off_after_t3(struct itv_vcc *vcc);
void itv_vcc_update(struct itv_vcc *vcc, ktime_t *next);
void itv_vcc_off(struct itv_vcc *vcc);
void itv_vcc_cut(struct itv_vcc *vcc);

#endif
