// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of the power sequence as a table, and the code that checks each edge against
 * it. The rules were written apart from the driver. Correct one only from a datasheet, or
 * from the assumptions that the manual lists. Each model's times are in sheets.c.
 */

#include <linux/bitops.h>
#include <linux/string.h>

#include "rules.h"

#define FORMAT_PINS	(PIN(SELLVDS) | PIN(ODSEL))
#define TCON_PINS	(FORMAT_PINS | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(SCN_EN) | \
			 PIN(DCREN) | PIN(TST_AGE))
#define BL_INPUTS	(PIN(BLON) | PIN(SEL) | BIT(PWM))

/* A set of edges has a bit for each signal's fall in its low half, and its rise in the high. */
#define FALLS(signals)	((u64)(signals))
#define RISES(signals)	((u64)(signals) << 32)
#define FALL(signal)	FALLS(BIT(signal))
#define RISE(signal)	RISES(BIT(signal))

enum rule_kind {
	/* While all of @signals are high, an edge in @to must not come too soon after @from. */
	AT_LEAST,
	/* If all of @signals are high at an edge in @from, an edge in @to must follow in time. */
	AT_MOST,
	/* After an edge in @from, all of @signals must be low in time. @to holds their falls. */
	ALL_LOW_WITHIN,
	/* All of @signals must be low at an edge in @from. */
	NEEDS_LOW,
	/* All of @signals must be high at an edge in @from. */
	NEEDS_HIGH,
};

static const struct rule {
	const char *message;
	enum rule_kind kind;
	u64 from, to;
	u32 signals;
} rule_table[NUM_RULES] = {
	/* The power sequence, from section 6.2 */
	[T2] = {
		"LVDS started less than T2 after VCC rose",
		AT_LEAST, .from = RISE(VCC), .to = RISE(LVDS),
	},
	[T3] = {
		"VCC fell less than T3 after LVDS stopped",
		AT_LEAST, .from = FALL(LVDS), .to = FALL(VCC),
	},
	[T3_MAX] = {
		"VCC stayed on for more than T3 after LVDS stopped",
		AT_MOST, .from = FALL(LVDS), .to = FALL(VCC), .signals = BIT(VCC),
	},
	[T4] = {
		"VCC rose less than T4 after it fell",
		AT_LEAST, .from = FALL(VCC), .to = RISE(VCC) | RISE(BOOTLOADER),
	},
	[T5] = {
		"the backlight came on less than T5 after VCC, LVDS or a resume",
		AT_LEAST, .from = RISE(VCC) | RISE(LVDS) | FALL(SYSTEM_DOWN), .to = RISE(BACKLIGHT),
	},
	[T6] = {
		"LVDS or the system stopped less than T6 after the backlight went off",
		AT_LEAST, .from = FALL(BACKLIGHT), .to = FALL(LVDS) | RISE(SYSTEM_DOWN),
	},
	[NEEDS_VCC] = {
		"a pin of the T-con rose, or I2C was written, while VCC was off",
		NEEDS_HIGH, .from = RISES(TCON_PINS) | RISE(I2C_WRITE), .signals = BIT(VCC),
	},
	[PINS_OFF_BEFORE_VCC] = {
		"VCC fell while a pin of the T-con was high",
		NEEDS_LOW, .from = FALL(VCC), .signals = TCON_PINS,
	},
	[VIDEO_NEEDS_VCC] = {
		"LVDS started while VCC was off",
		NEEDS_HIGH, .from = RISE(LVDS), .signals = BIT(VCC),
	},
	[VIDEO_OFF_BEFORE_VCC] = {
		"VCC fell while LVDS was running",
		NEEDS_LOW, .from = FALL(VCC), .signals = BIT(LVDS),
	},
	[VCC_NEEDS_VIDEO_OFF] = {
		"VCC rose while LVDS was running",
		NEEDS_LOW, .from = RISE(VCC), .signals = BIT(LVDS),
	},
	[NEEDS_VIDEO] = {
		"the backlight came on, or I2C was written, without VCC and LVDS",
		NEEDS_HIGH, .from = RISE(BACKLIGHT) | RISE(I2C_WRITE),
		.signals = BIT(LVDS) | BIT(VCC),
	},
	[BL_OFF_BEFORE_VIDEO] = {
		"LVDS stopped while the backlight was on",
		NEEDS_LOW, .from = FALL(LVDS), .signals = BIT(BACKLIGHT),
	},

	/* Our reading of V546HK3 6.2.2 note 6, and of V650HP1 6.3 note 6 and 5.1 note 5 */
	[BLACK_INTERVAL] = {
		"the backlight came on inside the black interval after an edge of 2D/3D",
		AT_LEAST, .from = RISES(PIN(3D)) | FALLS(PIN(3D)),
		.to = RISE(BACKLIGHT) | RISE(BOOTLOADER),
	},
	[STEREO_SPACING] = {
		"2D/3D changed inside the black interval after its last edge",
		AT_LEAST, .from = RISES(PIN(3D)) | FALLS(PIN(3D)),
		.to = RISES(PIN(3D)) | FALLS(PIN(3D)), .signals = BIT(VCC),
	},
	[CHANGE_NEEDS_BL_OFF] = {
		"2D/3D, LD_EN, the format or the input changed while the backlight was on",
		NEEDS_LOW,
		.from = RISES(FORMAT_PINS | PIN(3D) | PIN(LD_EN)) |
			FALLS(FORMAT_PINS | PIN(3D) | PIN(LD_EN)) | RISE(INPUT_SELECT),
		.signals = BIT(BACKLIGHT),
	},

	/* The built-in backlight, from section 3.2.3, and from V570H1 5.3 */
	[VBL_TO_PWM] = {
		"the PWM started too soon after VBL rose",
		AT_LEAST, .from = RISE(VBL), .to = RISE(PWM),
	},
	[VBL_TO_PWM_MAX] = {
		"VBL was on for too long without the PWM",
		AT_MOST, .from = RISE(VBL), .to = RISE(PWM) | FALL(VBL),
	},
	[PWM_TO_BLON] = {
		"BLON rose too soon after the PWM started",
		AT_LEAST, .from = RISE(PWM), .to = RISES(PIN(BLON)),
	},
	[VBL_TO_BLON] = {
		"BLON rose too soon after VBL rose",
		AT_LEAST, .from = RISE(VBL), .to = RISES(PIN(BLON)),
	},
	[VBL_TO_BLON_MAX] = {
		"VBL was on for too long before BLON rose",
		AT_MOST, .from = RISE(VBL), .to = RISES(PIN(BLON)) | FALL(VBL),
	},
	[BLON_TO_OFF] = {
		"the PWM or VBL went off too soon after BLON fell",
		AT_LEAST, .from = FALLS(PIN(BLON)), .to = FALL(PWM) | FALL(VBL),
		.signals = BIT(VBL),
	},
	[BLON_TO_OFF_MAX] = {
		"VBL stayed on for too long after BLON fell",
		AT_MOST, .from = FALLS(PIN(BLON)), .to = FALL(VBL) | RISES(PIN(BLON)),
		.signals = BIT(VBL),
	},
	[BLON_LOW] = {
		"BLON rose too soon after it fell",
		AT_LEAST, .from = FALLS(PIN(BLON)), .to = RISES(PIN(BLON)),
	},
	[NEEDS_VBL] = {
		"BLON, SEL or the PWM rose while VBL was off",
		NEEDS_HIGH, .from = RISES(BL_INPUTS), .signals = BIT(VBL),
	},
	[VBL_NEEDS_INPUTS_LOW] = {
		"VBL changed while BLON, SEL or the PWM was high",
		NEEDS_LOW, .from = RISE(VBL) | FALL(VBL), .signals = BL_INPUTS,
	},
	[BLON_NEEDS_PWM] = {
		"BLON rose while the PWM was off",
		NEEDS_HIGH, .from = RISES(PIN(BLON)), .signals = BIT(PWM),
	},
	[PWM_NEEDS_BLON_LOW] = {
		"the PWM started or stopped, or SEL changed, while BLON was high",
		NEEDS_LOW, .from = RISES(BIT(PWM) | PIN(SEL)) | FALLS(BIT(PWM) | PIN(SEL)),
		.signals = PIN(BLON),
	},
	[PWM_NEEDS_SEL] = {
		"the PWM started while SEL was low",
		NEEDS_HIGH, .from = RISE(PWM), .signals = PIN(SEL),
	},
	[PWM_OFF_BEFORE_SEL] = {
		"SEL fell while the PWM was running",
		NEEDS_LOW, .from = FALLS(PIN(SEL)), .signals = BIT(PWM),
	},
	[DUTY_NEEDS_BLON] = {
		"the duty changed while BLON was low",
		NEEDS_HIGH, .from = RISE(NEW_DUTY), .signals = PIN(BLON),
	},

	/* What we assume, or what the manual promises */
	[PIN_CHANGE_DARK] = {
		"the backlight came on too soon after LD_EN, SELLVDS or ODSEL changed",
		AT_LEAST, .from = RISES(FORMAT_PINS | PIN(LD_EN)) | FALLS(FORMAT_PINS | PIN(LD_EN)),
		.to = RISE(BACKLIGHT),
	},
	[I2C_GAP] = {
		"an I2C write came too soon after LVDS, a resume or the last write",
		AT_LEAST, .from = RISE(LVDS) | FALL(SYSTEM_DOWN) | RISE(I2C_WRITE),
		.to = RISE(I2C_WRITE),
	},
	[INPUT_SELECT_BLACK] = {
		"the backlight came on inside the black interval after the input was selected",
		AT_LEAST, .from = RISE(INPUT_SELECT), .to = RISE(BACKLIGHT),
	},
	[FORMAT_NEEDS_VIDEO_OFF] = {
		"SELLVDS or ODSEL changed while LVDS was running",
		NEEDS_LOW, .from = RISES(FORMAT_PINS) | FALLS(FORMAT_PINS), .signals = BIT(LVDS),
	},
	[LR_NEEDS_3D] = {
		"L/R rose while the panel was in 2D",
		NEEDS_HIGH, .from = RISES(PIN(LR)), .signals = PIN(3D),
	},
	[DUTY_HOLD] = {
		"the duty changed too soon after BLON rose",
		AT_LEAST, .from = RISES(PIN(BLON)), .to = RISE(NEW_DUTY),
	},
	[VBL_MIN_OFF] = {
		"VBL rose before its minimum off time had passed",
		AT_LEAST, .from = FALL(VBL), .to = RISE(VBL),
	},
	[PWM_SETTLES] = {
		"VBL or SEL fell before the PWM had finished its last period",
		AT_LEAST, .from = FALL(PWM), .to = FALL(VBL) | FALLS(PIN(SEL)), .signals = BIT(VBL),
	},
	[BL_STAYS_OFF_WHILE_DOWN] = {
		"the backlight or VBL came on during a sleep or after shutdown",
		NEEDS_LOW, .from = RISE(BACKLIGHT) | RISE(VBL), .signals = BIT(SYSTEM_DOWN),
	},
	[BL_OFF_BEFORE_DOWN] = {
		"the system went down while the backlight or one of its lines was on",
		NEEDS_LOW, .from = RISE(SYSTEM_DOWN),
		.signals = BIT(BACKLIGHT) | BIT(VBL) | BL_INPUTS,
	},
	[VCC_FAULT_MAX] = {
		"the backlight or a pin stayed on for too long after a fault of VCC",
		ALL_LOW_WITHIN, .from = RISE(VCC_FAULT), .to = FALLS(TCON_PINS) | FALL(BACKLIGHT),
		.signals = TCON_PINS | BIT(BACKLIGHT),
	},
	[VBL_FAULT_MAX] = {
		"BLON, SEL or the PWM stayed high for too long after a fault of VBL",
		ALL_LOW_WITHIN, .from = RISE(VBL_FAULT), .to = FALLS(BL_INPUTS),
		.signals = BL_INPUTS,
	},
	[UNPOWERED_VIDEO_MAX] = {
		"the host's video ran for too long after a fault of VCC",
		ALL_LOW_WITHIN, .from = RISE(UNPOWERED_VIDEO), .to = FALL(LVDS),
		.signals = BIT(LVDS),
	},
};

static void set_limits(u32 *ms, const struct datasheet *datasheet,
		       const struct datasheet_delays *delays)
{
	const struct datasheet_backlight *builtin = datasheet->builtin_bl;

	ms[T2] = delays->t2;
	ms[T3] = delays->t3;
	ms[T3_MAX] = delays->t3 + 1;
	ms[T4] = delays->t4;
	ms[T5] = delays->t5;
	ms[T6] = delays->t6;
	ms[BLACK_INTERVAL] = datasheet->black_ms;
	ms[STEREO_SPACING] = datasheet->black_ms;
	ms[INPUT_SELECT_BLACK] = datasheet->black_ms;

	/* No datasheet gives these, and the driver uses the same ones for every model. */
	ms[PIN_CHANGE_DARK] = 40;
	ms[I2C_GAP] = 50;
	ms[VCC_FAULT_MAX] = 100;
	ms[VBL_FAULT_MAX] = 100;
	ms[UNPOWERED_VIDEO_MAX] = 100;

	if (!builtin)
		return;

	ms[VBL_TO_PWM] = builtin->pwm_delay_ms;
	ms[VBL_TO_PWM_MAX] = builtin->pwm_delay_max_ms;
	ms[PWM_TO_BLON] = builtin->blon_delay_ms;
	ms[VBL_TO_BLON] = builtin->pwm_delay_ms + builtin->blon_delay_ms;
	ms[VBL_TO_BLON_MAX] = builtin->blon_delay_max_ms;
	ms[BLON_TO_OFF] = builtin->blon_off_ms;
	ms[BLON_TO_OFF_MAX] = builtin->blon_off_max_ms;
	ms[BLON_LOW] = builtin->blon_off_ms;
	ms[DUTY_HOLD] = builtin->duty_hold_ms;
	ms[VBL_MIN_OFF] = builtin->vbl_min_off_ms;
}

/*
 * Selects the rules for one board configuration. @signals has a bit for each signal that
 * the board has. @owns_vcc is false if something other than the driver may keep VCC on.
 */
void itv_test_init_rules(struct rule_set *rules, const struct datasheet *datasheet,
			 const struct datasheet_delays *delays, u32 signals, bool owns_vcc)
{
	unsigned int id, signal;

	memset(rules, 0, sizeof(*rules));
	set_limits(rules->ms, datasheet, delays);
	if (!owns_vcc)
		rules->ms[T3_MAX] = 0;

	/* A PWM may take a whole period to start or to stop. */
	if (signals & BIT(PWM)) {
		rules->ms[PWM_SETTLES] = 1000 * MSEC_PER_SEC / datasheet->builtin_bl->pwm.typ;
		rules->ms[PWM_TO_BLON] += rules->ms[PWM_SETTLES];
		rules->ms[VBL_TO_BLON] += rules->ms[PWM_SETTLES];
	} else {
		rules->ms[VBL_TO_PWM_MAX] = 0;
	}

	for (id = 0; id < NUM_RULES; id++) {
		const struct rule *rule = &rule_table[id];
		u64 edges = rule->from | rule->to;

		if (id < NUM_TIMED_RULES && !rules->ms[id])
			continue;
		/* A signal that the board lacks can never be high. */
		if (rule->kind == NEEDS_HIGH && (rule->signals & ~signals))
			continue;

		for (signal = 0; signal < NUM_SIGNALS; signal++) {
			if (edges & FALL(signal))
				rules->on_fall[signal] |= RULE(id);
			if (edges & RISE(signal))
				rules->on_rise[signal] |= RULE(id);
		}
	}
}

/* Starts the time of a rule, as if one of its @from edges came at @now. */
void itv_test_start_rule(struct rule_checker *checker, const struct rule_set *rules,
			 enum rule_id id, ktime_t now)
{
	checker->ends_at[id] = ktime_add_ms(now, rules->ms[id]);

	/* The datasheets ask for more than the black interval, so add a nanosecond. */
	if (id == BLACK_INTERVAL || id == STEREO_SPACING || id == INPUT_SELECT_BLACK)
		checker->ends_at[id]++;
}

/*
 * Applies one rule to an edge, and returns whether the edge keeps it. @was_high has the
 * signals that were high before the edge. itv_test_check_time() enforces the maximums.
 */
static bool apply_rule(struct rule_checker *checker, const struct rule_set *rules,
		       enum rule_id id, u64 edge, u32 was_high, ktime_t now)
{
	const struct rule *rule = &rule_table[id];
	bool all_were_high = (was_high & rule->signals) == rule->signals;
	bool too_soon, starts, ends;

	switch (rule->kind) {
	case NEEDS_LOW:
		return !(was_high & rule->signals);
	case NEEDS_HIGH:
		return all_were_high;
	case AT_LEAST:
		too_soon = (edge & rule->to) && all_were_high && now < checker->ends_at[id];
		if (edge & rule->from)
			itv_test_start_rule(checker, rules, id, now);
		return !too_soon;
	case AT_MOST:
		starts = (edge & rule->from) && all_were_high;
		ends = !starts;
		break;
	case ALL_LOW_WITHIN:
	default:
		ends = !(checker->high & rule->signals);
		starts = (edge & rule->from) && !ends;
		break;
	}

	if (starts) {
		checker->running |= BIT(id);
		itv_test_start_rule(checker, rules, id, now);
	} else if (ends) {
		checker->running &= ~BIT(id);
		checker->ends_at[id] = 0;
	}

	return true;
}

/* Records that @signal has changed to @high, and checks each rule that concerns that edge. */
const char *itv_test_check_edge(struct rule_checker *checker, const struct rule_set *rules,
				enum signal signal, bool high, ktime_t now)
{
	u64 remaining = high ? rules->on_rise[signal] : rules->on_fall[signal];
	u64 edge = high ? RISE(signal) : FALL(signal);
	u32 was_high = checker->high;
	const char *broken = NULL;

	if (signal < FIRST_EVENT)
		checker->high ^= BIT(signal);

	while (remaining) {
		enum rule_id id = __ffs64(remaining);

		remaining &= ~RULE(id);
		if (!apply_rule(checker, rules, id, edge, was_high, now) &&
		    !(checker->waived & RULE(id)))
			broken = rule_table[id].message;
	}

	return broken;
}

/* Checks that no maximum time runs out if the clock moves to @now without another edge. */
const char *itv_test_check_time(const struct rule_checker *checker, ktime_t now)
{
	unsigned long running = checker->running & ~checker->waived;
	unsigned int id;

	for_each_set_bit(id, &running, NUM_TIMED_RULES)
		if (now > checker->ends_at[id])
			return rule_table[id].message;

	return NULL;
}
