/* SPDX-License-Identifier: GPL-2.0 */
/* VCC, with T2, T3 and T4, and the rule that no pin is high without it (6.2). */
#ifndef ITV_VCC_H
#define ITV_VCC_H

#include "../config.h"
#include "controls.h"
#include "supply.h"

enum itv_vcc {
	ITV_VCC_OFF,		/* as far as we go: a shared rail may stay up */
	ITV_VCC_ON,		/* for a host, or as the bootloader left it */
	ITV_VCC_STOPPING,	/* T3 is running */
	ITV_VCC_STUCK,		/* it, or a pin, would not go off */
};

/* VCC is up when both the supply and the switch (enable-gpios) are on. A board may lack either. */
struct itv_power {
	struct itv_hw *hw;
	const struct itv_config *config;
	struct itv_pins *pins;
	struct itv_controls *controls;
	struct itv_supply supply;
	enum itv_vcc state;
	ktime_t t2_ends_at;
	ktime_t t3_ends_at;
	ktime_t switch_t4_ends_at;
};

void itv_power_init(struct itv_power *power, struct itv_hw *hw, const struct itv_config *config,
		    struct itv_pins *pins, struct itv_controls *controls);
void itv_power_may_have_fallen(struct itv_power *power);
bool itv_power_adopt(struct itv_power *power);
ktime_t itv_power_ready_at(const struct itv_power *power);
int itv_power_on(struct itv_power *power);
void itv_power_off_after_t3(struct itv_power *power);
void itv_power_update(struct itv_power *power, ktime_t *next);
void itv_power_off(struct itv_power *power);
void itv_power_cut(struct itv_power *power);

#endif
