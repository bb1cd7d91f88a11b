/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The rule checker. It sees each edge at the panel's connector, and says whether the edge
 * breaks a rule of the power sequence. It knows nothing of the driver's state.
 */
#ifndef ITV_RULES_H
#define ITV_RULES_H

#include <linux/ktime.h>

#include "../sheets.h"
#include "models/models.h"

#define PIN(name)	BIT(ITV_PIN_##name)
#define RULE(id)	BIT_ULL(id)

/* What the checker watches. The pins come first, with the numbers of enum itv_pin. */
enum signal {
	VCC = ITV_NUM_PINS,
	LVDS,			/* the host sends video */
	BACKLIGHT,		/* the backlight shines, whether it is built in or external */
	VBL,			/* the supply of a built-in backlight */
	PWM,			/* its dimming input, which counts as high at any duty but 0 */
	SYSTEM_DOWN,		/* the system is asleep, or has shut down */

	/* The rest are events. They have no level, and each occurrence counts as a rise. */
	FIRST_EVENT,
	NEW_DUTY = FIRST_EVENT,	/* a running PWM changes its duty */
	I2C_WRITE,
	INPUT_SELECT,		/* an I2C write selects the T-con's input resolution */
	BOOTLOADER,		/* after a reset, the bootloader powers and lights the panel */
	VCC_FAULT,		/* VCC trips, sags or is forced off */
	VBL_FAULT,		/* VBL trips or is forced off */
	UNPOWERED_VIDEO,	/* the host's video runs, or starts, although VCC has failed */
	NUM_SIGNALS
};

/* The table in rules.c defines each of these. */
enum rule_id {
	/* Minimum times */
	T2, T3, T4, T5, T6,
	BLACK_INTERVAL, STEREO_SPACING, PIN_CHANGE_DARK, I2C_GAP, INPUT_SELECT_BLACK,
	VBL_TO_PWM, PWM_TO_BLON, VBL_TO_BLON, BLON_TO_OFF, BLON_LOW, DUTY_HOLD, VBL_MIN_OFF,
	PWM_SETTLES,

	/* Maximum times */
	T3_MAX, VBL_TO_PWM_MAX, VBL_TO_BLON_MAX, BLON_TO_OFF_MAX, VCC_FAULT_MAX, VBL_FAULT_MAX,
	UNPOWERED_VIDEO_MAX,
	NUM_TIMED_RULES,

	/* Rules about order, which have no time */
	NEEDS_VCC = NUM_TIMED_RULES, PINS_OFF_BEFORE_VCC, VIDEO_NEEDS_VCC, VIDEO_OFF_BEFORE_VCC,
	VCC_NEEDS_VIDEO_OFF, NEEDS_VIDEO, BL_OFF_BEFORE_VIDEO,
	BL_STAYS_OFF_WHILE_DOWN, BL_OFF_BEFORE_DOWN,
	CHANGE_NEEDS_BL_OFF, FORMAT_NEEDS_VIDEO_OFF, LR_NEEDS_3D,
	NEEDS_VBL, VBL_NEEDS_INPUTS_LOW, BLON_NEEDS_PWM, PWM_NEEDS_BLON_LOW,
	PWM_NEEDS_SEL, PWM_OFF_BEFORE_SEL, DUTY_NEEDS_BLON,
	NUM_RULES
};

/**
 * struct rule_set - the rules as they apply to one board configuration
 * @ms: the limit of each timed rule, or 0 if the rule does not apply
 * @on_rise: for each signal, a bit for each rule that concerns its rise
 * @on_fall: the same for its fall
 */
struct rule_set {
	u32 ms[NUM_TIMED_RULES];
	u64 on_rise[NUM_SIGNALS], on_fall[NUM_SIGNALS];
};

/**
 * struct rule_checker - what the checker remembers of the edges so far
 * @high: a bit for each signal that is high
 * @running: a bit for each maximum time that has started and not ended
 * @waived: a bit for each rule that no driver could keep any longer, as after a stuck line
 * @ends_at: when the time of each timed rule runs out
 */
struct rule_checker {
	u32 high;
	u32 running;
	u64 waived;
	ktime_t ends_at[NUM_TIMED_RULES];
};

void itv_test_init_rules(struct rule_set *rules, const struct datasheet *datasheet,
			 const struct datasheet_delays *delays, u32 signals, bool owns_vcc);
void itv_test_start_rule(struct rule_checker *checker, const struct rule_set *rules,
			 enum rule_id id, ktime_t now);

/* These two return the message of a rule that is broken, or NULL. */
const char *itv_test_check_edge(struct rule_checker *checker, const struct rule_set *rules,
				enum signal signal, bool high, ktime_t now);
const char *itv_test_check_time(const struct rule_checker *checker, ktime_t now);

#endif
