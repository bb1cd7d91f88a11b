/* SPDX-License-Identifier: GPL-2.0 */
/* The judge: it sees each edge at the panel's connector, and knows nothing of the driver. */
#ifndef ITV_RULES_H
#define ITV_RULES_H

#include <linux/ktime.h>

#include "../sheets.h"
#include "models/models.h"

/* The pins come first, with the numbers of enum itv_pin. */
enum signal {
	VCC = ITV_NUM_PINS,
	LVDS,
	BACKLIGHT,
	VBL,
	PWM,
	SYSTEM_DOWN,		/* the system is asleep, or has shut down */
	/* The rest are moments, which only rise. */
	NEW_DUTY,
	I2C_WRITE,
	INPUT_SELECT,
	BOOTLOADER,	/* it powers and lights the panel after a reset */
	VCC_FORCED,
	VBL_FORCED,
	NUM_SIGNALS
};

enum rule_id {
	T2, T3, T4, T5, T6, BLACK_INTERVAL, STEREO_SPACING, PIN_CHANGE_DARK, I2C_GAP, INPUT_SELECT_BLACK,
	VBL_TO_PWM, PWM_TO_BLON, VBL_TO_BLON, BLON_TO_OFF, BLON_LOW, DUTY_HOLD, VBL_MIN_OFF,
	T3_MAX, VBL_TO_PWM_MAX, VBL_TO_BLON_MAX, BLON_TO_OFF_MAX, VCC_FORCED_MAX, VBL_FORCED_MAX,
	NUM_TIMED_RULES,
	NEEDS_VCC = NUM_TIMED_RULES, PINS_OFF_BEFORE_VCC, VIDEO_NEEDS_VCC, VIDEO_OFF_BEFORE_VCC,
	NEEDS_VIDEO, BL_OFF_BEFORE_VIDEO, BL_STAYS_OFF_WHILE_DOWN, BL_OFF_BEFORE_DOWN, CHANGE_NEEDS_BL_OFF,
	FORMAT_NEEDS_VIDEO_OFF, LR_NEEDS_3D, NEEDS_VBL, VBL_NEEDS_INPUTS_LOW, BLON_NEEDS_PWM, PWM_NEEDS_BLON_LOW,
	PWM_NEEDS_SEL, PWM_OFF_BEFORE_SEL, DUTY_NEEDS_BLON,
	NUM_RULES
};

/* In ms. Our copies of the datasheets lack these, so each board of the tests states its own. */
struct delays {
	u32 t2, t3, t4, t5, t6;
};

/* The rules as they apply to one board. */
struct rule_set {
	u32 ms[NUM_TIMED_RULES];
	u64 about[2][NUM_SIGNALS];	/* for each fall and rise, a bit for each rule */
};

struct rule_checker {
	u32 high;			/* a bit for each signal */
	u32 running;			/* a bit for each maximum that has started */
	u64 waived;			/* no driver could keep these rules any longer */
	ktime_t ends_at[NUM_TIMED_RULES];
};

void itv_test_init_rules(struct rule_set *rules, const struct datasheet *datasheet,
		       const struct delays *delays, u32 signals, bool own_vcc);
void itv_test_start_rule(struct rule_checker *checker, const struct rule_set *rules, enum rule_id id,
			 ktime_t now);

/* These return the name of a rule that is broken, or NULL. */
const char *itv_test_check_edge(struct rule_checker *checker, const struct rule_set *rules,
				enum signal signal, bool high, ktime_t now);
const char *itv_test_check_time(const struct rule_checker *checker, ktime_t now);

#endif
