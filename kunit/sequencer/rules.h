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
	LIGHT,
	VBL,
	PWM,
	DOWN,		/* the system is asleep, or has shut down */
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
	T2, T3, T4, T5, T6, BLACK, STEREO_SPACING, SETTLE, I2C_GAP, SELECT_BLACK,
	VBL_TO_PWM, PWM_TO_BLON, VBL_TO_BLON, BLON_TO_OFF, BLON_LOW, DUTY_HOLD, VBL_REST,
	T3_MAX, VBL_TO_PWM_MAX, VBL_TO_BLON_MAX, BLON_TO_OFF_MAX, VCC_FORCED_MAX, VBL_FORCED_MAX,
	NUM_TIMED_RULES,
	NEEDS_VCC = NUM_TIMED_RULES, VCC_UNDER_PIN, VIDEO_NEEDS_VCC, VCC_UNDER_VIDEO,
	NEEDS_VIDEO, VIDEO_UNDER_LIGHT, LIGHT_WHILE_DOWN, DOWN_UNDER_LIGHT, MOVES_WHILE_LIT,
	FORMAT_UNDER_VIDEO, LR_IN_2D, NEEDS_VBL, VBL_UNDER_INPUT, BLON_NEEDS_PWM, PWM_UNDER_BLON,
	PWM_NEEDS_SEL, SEL_UNDER_PWM, DUTY_NEEDS_BLON,
	NUM_RULES
};

/* In ms. Our copies of the datasheets lack these, so each board of the tests states its own. */
struct delays {
	u32 t2, t3, t4, t5, t6;
};

/* The rules as they apply to one board. */
struct rulebook {
	u32 ms[NUM_TIMED_RULES];
	u64 about[2][NUM_SIGNALS];	/* for each fall and rise, a bit for each rule */
};

struct judge {
	u32 high;			/* a bit for each signal */
	u32 running;			/* a bit for each maximum that has started */
	u64 waived;			/* no driver could keep these rules any longer */
	ktime_t ends_at[NUM_TIMED_RULES];
};

void itv_test_rulebook(struct rulebook *book, const struct sheet *sheet,
		       const struct delays *delays, u32 signals, bool own_vcc);
void itv_test_start_rule(struct judge *judge, const struct rulebook *book, enum rule_id id,
			 ktime_t now);

/* These return the name of a rule that is broken, or NULL. */
const char *itv_test_judge_edge(struct judge *judge, const struct rulebook *book,
				enum signal signal, bool high, ktime_t now);
const char *itv_test_judge_time(const struct judge *judge, ktime_t now);

#endif
