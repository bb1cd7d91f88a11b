// SPDX-License-Identifier: GPL-2.0
/*
 * The rules, transcribed apart from the driver. Correct them only from a datasheet,
 * or from the assumptions that the manual lists.
 */

#include <linux/bitops.h>
#include <linux/string.h>

#include "rules.h"

#define PIN(name)	BIT(ITV_PIN_##name)
#define FORMAT_PINS	(PIN(SELLVDS) | PIN(ODSEL))
#define TCON_PINS	(FORMAT_PINS | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(SCN_EN) | \
			 PIN(DCREN) | PIN(TST_AGE))
#define BL_INPUTS	(PIN(BLON) | PIN(SEL) | BIT(PWM))

/* A set of edges has the falls in its low half, and the rises in its high half. */
#define FALLS(signals)	((u64)(signals))
#define RISES(signals)	((u64)(signals) << 32)
#define EDGES(signals)	((u64)(signals) * (FALLS(1) | RISES(1)))
#define FALL(signal)	FALLS(BIT(signal))
#define RISE(signal)	RISES(BIT(signal))

enum kind { AT_LEAST, AT_MOST, ALL_LOW_WITHIN, NEEDS_LOW, NEEDS_HIGH };

/*
 * AT_LEAST, AT_MOST: the time from an edge of @from to one of @to, while @signals are high.
 * ALL_LOW_WITHIN: the time from an edge of @from until none of @signals is high.
 * NOT_UNDER, ONLY_WITH: an edge of @from needs all of @signals low, or all of them high.
 */
static const struct rule {
	const char *name;
	enum kind kind;
	u64 from, to;
	u32 signals;
} rule_table[NUM_RULES] = {
	/* 6.2 */
	[T2] = { "T2", AT_LEAST, RISE(VCC), RISE(LVDS) },
	[T3] = { "T3", AT_LEAST, FALL(LVDS), FALL(VCC) },
	[T3_MAX] = { "T3's maximum", AT_MOST, FALL(LVDS), FALL(VCC), BIT(VCC) },
	[T4] = { "T4", AT_LEAST, FALL(VCC), RISE(VCC) | RISE(BOOTLOADER) },
	[T5] = { "T5", AT_LEAST, RISE(VCC) | RISE(LVDS) | FALL(SYSTEM_DOWN), RISE(BACKLIGHT) },
	[T6] = { "T6", AT_LEAST, FALL(BACKLIGHT), FALL(LVDS) | RISE(SYSTEM_DOWN) },
	[NEEDS_VCC] = { "a signal rose without VCC", NEEDS_HIGH,
			RISES(TCON_PINS) | RISE(I2C_WRITE), 0, BIT(VCC) },
	[PINS_OFF_BEFORE_VCC] = { "VCC fell under a pin", NEEDS_LOW, FALL(VCC), 0, TCON_PINS },
	[VIDEO_NEEDS_VCC] = { "LVDS started without VCC", NEEDS_HIGH, RISE(LVDS), 0, BIT(VCC) },
	[VIDEO_OFF_BEFORE_VCC] = { "VCC fell under LVDS", NEEDS_LOW, FALL(VCC), 0, BIT(LVDS) },
	[NEEDS_VIDEO] = { "light or I2C without a picture", NEEDS_HIGH,
			  RISE(BACKLIGHT) | RISE(I2C_WRITE), 0, BIT(LVDS) | BIT(VCC) },
	[BL_OFF_BEFORE_VIDEO] = { "LVDS stopped under the light", NEEDS_LOW,
				FALL(LVDS), 0, BIT(BACKLIGHT) },

	/* V546HK3 6.2.2 note 6, V650HP1 6.3 note 6 and 5.1 note 5, as we read them */
	[BLACK_INTERVAL] = { "650 ms from 2D/3D to the light", AT_LEAST,
		    EDGES(PIN(3D)), RISE(BACKLIGHT) | RISE(BOOTLOADER) },
	[STEREO_SPACING] = { "650 ms between edges of 2D/3D", AT_LEAST,
			     EDGES(PIN(3D)), EDGES(PIN(3D)), BIT(VCC) },
	[CHANGE_NEEDS_BL_OFF] = { "the picture changed under the light", NEEDS_LOW,
			      EDGES(FORMAT_PINS | PIN(3D) | PIN(LD_EN)) | RISE(INPUT_SELECT),
			      0, BIT(BACKLIGHT) },

	/* 3.2.3, and V570H1 5.3 */
	[VBL_TO_PWM] = { "VBL to the PWM", AT_LEAST, RISE(VBL), RISE(PWM) },
	[VBL_TO_PWM_MAX] = { "the maximum from VBL to the PWM", AT_MOST,
			     RISE(VBL), RISE(PWM) | FALL(VBL) },
	[PWM_TO_BLON] = { "the PWM to BLON", AT_LEAST, RISE(PWM), RISES(PIN(BLON)) },
	[VBL_TO_BLON] = { "VBL to BLON", AT_LEAST, RISE(VBL), RISES(PIN(BLON)) },
	[VBL_TO_BLON_MAX] = { "the maximum from VBL to BLON", AT_MOST,
			      RISE(VBL), RISES(PIN(BLON)) | FALL(VBL) },
	[BLON_TO_OFF] = { "BLON low to the PWM or VBL off", AT_LEAST,
			  FALLS(PIN(BLON)), FALL(PWM) | FALL(VBL), BIT(VBL) },
	[BLON_TO_OFF_MAX] = { "the maximum from BLON low to VBL off", AT_MOST,
			      FALLS(PIN(BLON)), FALL(VBL) | RISES(PIN(BLON)), BIT(VBL) },
	[BLON_LOW] = { "BLON's low time", AT_LEAST, FALLS(PIN(BLON)), RISES(PIN(BLON)) },
	[NEEDS_VBL] = { "an input rose without VBL", NEEDS_HIGH, RISES(BL_INPUTS), 0, BIT(VBL) },
	[VBL_NEEDS_INPUTS_LOW] = { "VBL moved under an input", NEEDS_LOW,
			      EDGES(BIT(VBL)), 0, BL_INPUTS },
	[BLON_NEEDS_PWM] = { "BLON rose without the PWM", NEEDS_HIGH,
			     RISES(PIN(BLON)), 0, BIT(PWM) },
	[PWM_NEEDS_BLON_LOW] = { "the PWM or SEL moved under BLON", NEEDS_LOW,
			     EDGES(BIT(PWM) | PIN(SEL)), 0, PIN(BLON) },
	[PWM_NEEDS_SEL] = { "the PWM started without SEL", NEEDS_HIGH, RISE(PWM), 0, PIN(SEL) },
	[PWM_OFF_BEFORE_SEL] = { "SEL fell under the PWM", NEEDS_LOW, FALLS(PIN(SEL)), 0, BIT(PWM) },
	[DUTY_NEEDS_BLON] = { "the duty changed before BLON", NEEDS_HIGH,
			      RISE(NEW_DUTY), 0, PIN(BLON) },

	/* Assumed, or promised by the manual */
	[PIN_CHANGE_DARK] = { "the dark after LD_EN or the format", AT_LEAST,
		     EDGES(FORMAT_PINS | PIN(LD_EN)), RISE(BACKLIGHT) },
	[I2C_GAP] = { "the gap before an I2C write", AT_LEAST,
		      RISE(LVDS) | FALL(SYSTEM_DOWN) | RISE(I2C_WRITE), RISE(I2C_WRITE) },
	[INPUT_SELECT_BLACK] = { "650 ms from the input select to the light", AT_LEAST,
			   RISE(INPUT_SELECT), RISE(BACKLIGHT) },
	[FORMAT_NEEDS_VIDEO_OFF] = { "the format changed under LVDS", NEEDS_LOW,
				 EDGES(FORMAT_PINS), 0, BIT(LVDS) },
	[LR_NEEDS_3D] = { "L/R rose in 2D", NEEDS_HIGH, RISES(PIN(LR)), 0, PIN(3D) },
	[DUTY_HOLD] = { "BLON to a new duty", AT_LEAST, RISES(PIN(BLON)), RISE(NEW_DUTY) },
	[VBL_MIN_OFF] = { "VBL's rest", AT_LEAST, FALL(VBL), RISE(VBL) },
	[BL_STAYS_OFF_WHILE_DOWN] = { "the backlight started in a sleep or after shutdown", NEEDS_LOW,
			       RISE(BACKLIGHT) | RISE(VBL), 0, BIT(SYSTEM_DOWN) },
	[BL_OFF_BEFORE_DOWN] = { "the system went down with the backlight on", NEEDS_LOW,
			       RISE(SYSTEM_DOWN), 0, BIT(BACKLIGHT) | BIT(VBL) | BL_INPUTS },
	[VCC_FORCED_MAX] = { "the light or a pin outlasted a forced cut of VCC", ALL_LOW_WITHIN,
			     RISE(VCC_FORCED), FALLS(TCON_PINS) | FALL(BACKLIGHT),
			     TCON_PINS | BIT(BACKLIGHT) },
	[VBL_FORCED_MAX] = { "an input outlasted a forced cut of VBL", ALL_LOW_WITHIN,
			     RISE(VBL_FORCED), FALLS(BL_INPUTS), BL_INPUTS },
};

static void set_limits(u32 *ms, const struct datasheet_backlight *builtin_bl,
		       const struct delays *delays)
{
	ms[T2] = delays->t2;
	ms[T3] = delays->t3;
	ms[T3_MAX] = delays->t3 + 1;
	ms[T4] = delays->t4;
	ms[T5] = delays->t5;
	ms[T6] = delays->t6;
	ms[BLACK_INTERVAL] = 650;
	ms[STEREO_SPACING] = 650;
	ms[INPUT_SELECT_BLACK] = 650;
	ms[PIN_CHANGE_DARK] = 40;
	ms[I2C_GAP] = 50;
	ms[VCC_FORCED_MAX] = 100;
	ms[VBL_FORCED_MAX] = 100;
	if (!builtin_bl)
		return;

	ms[VBL_TO_PWM] = builtin_bl->pwm_delay_ms;
	ms[VBL_TO_PWM_MAX] = builtin_bl->pwm_delay_max_ms;
	ms[PWM_TO_BLON] = builtin_bl->blon_delay_ms;
	ms[VBL_TO_BLON] = builtin_bl->pwm_delay_ms + builtin_bl->blon_delay_ms;
	ms[VBL_TO_BLON_MAX] = builtin_bl->blon_delay_max_ms;
	ms[BLON_TO_OFF] = builtin_bl->blon_off_ms;
	ms[BLON_TO_OFF_MAX] = builtin_bl->blon_off_max_ms;
	ms[BLON_LOW] = builtin_bl->blon_off_ms;
	ms[DUTY_HOLD] = 300;
	ms[VBL_MIN_OFF] = 300;
}

/* @signals are those that the board has. Without @own_vcc, others may keep VCC up. */
void itv_test_init_rules(struct rule_set *rules, const struct datasheet *datasheet,
		       const struct delays *delays, u32 signals, bool own_vcc)
{
	unsigned int id, signal;

	memset(rules, 0, sizeof(*rules));
	set_limits(rules->ms, datasheet->builtin_bl, delays);
	if (!own_vcc)
		rules->ms[T3_MAX] = 0;
	if (!(signals & BIT(PWM)))
		rules->ms[VBL_TO_PWM_MAX] = 0;

	for (id = 0; id < NUM_RULES; id++) {
		const struct rule *rule = &rule_table[id];

		if ((id < NUM_TIMED_RULES && !rules->ms[id]) ||
		    (rule->kind == NEEDS_HIGH && rule->signals & ~signals))
			continue;

		for (signal = 0; signal < NUM_SIGNALS; signal++) {
			if ((rule->from | rule->to) & FALL(signal))
				rules->about[false][signal] |= BIT_ULL(id);
			if ((rule->from | rule->to) & RISE(signal))
				rules->about[true][signal] |= BIT_ULL(id);
		}
	}
}

/* As if the rule's first edge came now. */
void itv_test_start_rule(struct rule_checker *checker, const struct rule_set *rules, enum rule_id id,
			 ktime_t now)
{
	checker->ends_at[id] = ktime_add_ms(now, rules->ms[id]);

	/* The datasheets ask for more than 650 ms. */
	if (id == BLACK_INTERVAL || id == STEREO_SPACING || id == INPUT_SELECT_BLACK)
		checker->ends_at[id]++;
}

/* Returns whether the rule is kept. @before and @after are the signals that are high. */
static bool apply(struct rule_checker *checker, const struct rule_set *rules, enum rule_id id, u64 edge,
		  u32 before, u32 after, ktime_t now)
{
	const struct rule *rule = &rule_table[id];
	bool all_high = (before & rule->signals) == rule->signals;
	bool kept = true;

	switch (rule->kind) {
	case NEEDS_LOW:
		return !(before & rule->signals);
	case NEEDS_HIGH:
		return all_high;
	case AT_LEAST:
		kept = !(edge & rule->to && all_high && now < checker->ends_at[id]);
		if (edge & rule->from)
			itv_test_start_rule(checker, rules, id, now);
		return kept;
	default:
		break;
	}

	if (edge & rule->from && (rule->kind == AT_MOST ? all_high : after & rule->signals)) {
		checker->running |= BIT(id);
		itv_test_start_rule(checker, rules, id, now);
	} else if (rule->kind == AT_MOST || !(after & rule->signals)) {
		checker->running &= ~BIT(id);
		checker->ends_at[id] = 0;
	}

	return true;
}

const char *itv_test_check_edge(struct rule_checker *checker, const struct rule_set *rules,
				enum signal signal, bool high, ktime_t now)
{
	u64 edge = high ? RISE(signal) : FALL(signal);
	u64 left = rules->about[high][signal];
	u32 before = checker->high;
	const char *broken = NULL;
	unsigned int id;

	if (signal < NEW_DUTY)
		checker->high ^= BIT(signal);

	for (; left; left &= left - 1) {
		id = __ffs64(left);
		if (!apply(checker, rules, id, edge, before, checker->high, now) &&
		    !(checker->waived & BIT_ULL(id)))
			broken = rule_table[id].name;
	}

	return broken;
}

/* The clock is about to jump to @now, with no edge on the way. */
const char *itv_test_check_time(const struct rule_checker *checker, ktime_t now)
{
	u32 left;

	for (left = checker->running & ~checker->waived; left; left &= left - 1)
		if (now > checker->ends_at[__ffs(left)])
			return rule_table[__ffs(left)].name;

	return NULL;
}
