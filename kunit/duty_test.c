// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the PWM arithmetic of the built-in backlights. It tries periods on both sides of
 * the datasheets' limits, and converts every brightness to a duty cycle and back.
 */

#include <linux/bits.h>
#include <linux/math64.h>

#include "helpers.h"
#include "models/duty.h"

/* 170 Hz is 5882352.9 ns and 150 Hz is 6666666.7 ns. A user may round either one either way. */
#define SHORTEST_NS	5882352
#define LONGEST_NS	6666667

/* Both V570H1-L02 and V500DK1-LS1 accept 150 to 170 Hz. */
static const struct period {
	const char *name;
	u64 ns;
	bool valid;
} periods[] = {
	{ "zero", 0, false },
	{ "180 Hz", 5555556, false },
	{ "just over 170 Hz", SHORTEST_NS - 1, false },
	{ "170 Hz", SHORTEST_NS, true },
	{ "160 Hz", 6250000, true },
	{ "150 Hz", LONGEST_NS, true },
	{ "just under 150 Hz", LONGEST_NS + 1, false },
	{ "valid only in its lower 32 bits", BIT_ULL(32) + 6250000, false },
	{ "the largest 64-bit number", U64_MAX, false },
};

NAMED_PARAM(period, periods);

/* Returns the driver's description of a model's built-in backlight. */
static const struct itv_builtin_bl_model *builtin_bl_of(struct kunit *test,
							const struct datasheet *datasheet)
{
	const struct itv_model *model = itv_test_model(test, datasheet);

	KUNIT_ASSERT_NOT_NULL(test, model->builtin_bl);

	return model->builtin_bl;
}

static void itv_test_period(struct kunit *test)
{
	const struct period *period = test->param_value;
	const struct itv_builtin_bl_model *inverter, *converter;

	inverter = builtin_bl_of(test, itv_test_datasheet(test, "V570H1-L02"));
	converter = builtin_bl_of(test, itv_test_datasheet(test, "V500DK1-LS1"));

	KUNIT_EXPECT_EQ(test, itv_period_is_valid(inverter, period->ns), period->valid);
	KUNIT_EXPECT_EQ(test, itv_period_is_valid(converter, period->ns), period->valid);
}

/* Calls @check with the model's shortest, typical and longest PWM period. */
static void check_at_each_period(struct kunit *test,
				 void (*check)(struct kunit *test, u32 period_ns))
{
	const struct datasheet *datasheet = test->param_value;
	const struct datasheet_range *millihz = &datasheet->builtin_bl->pwm;

	check(test, div_u64(1000ULL * NSEC_PER_SEC, millihz->max));
	check(test, div_u64(1000ULL * NSEC_PER_SEC, millihz->typ));
	check(test, DIV_ROUND_UP_ULL(1000ULL * NSEC_PER_SEC, millihz->min));
}

#define WHERE	"at brightness %u, with a period of %u ns"

/* Brightness 0 is off and the maximum is full. Those between rise evenly through the range. */
static void check_brightness_to_duty(struct kunit *test, u32 period_ns)
{
	const struct datasheet *datasheet = test->param_value;
	const struct itv_builtin_bl_model *model = builtin_bl_of(test, datasheet);
	/* These times are in hundredths of a nanosecond, so that a percentage is exact. */
	const u64 one_ns = 100, period = period_ns * one_ns;
	const u64 lowest = (u64)period_ns * datasheet->builtin_bl->min_duty_percent;
	const u64 highest = (u64)period_ns * datasheet->builtin_bl->max_duty_percent;
	const u64 largest_step = div_u64(period * 4, 1000);	/* 0.4% of the period */
	const u64 margin = div_u64(period * 5, 1000);		/* for a PWM that rounds down */
	u64 duty, previous = 0;
	u32 brightness;

	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, period_ns, 0), 0);

	for (brightness = 1; brightness < ITV_MAX_BRIGHTNESS; brightness++) {
		duty = itv_brightness_to_duty(model, period_ns, brightness) * one_ns;
		KUNIT_ASSERT_GE_MSG(test, duty, lowest, WHERE, brightness, period_ns);
		KUNIT_ASSERT_LE_MSG(test, duty, highest, WHERE, brightness, period_ns);
		KUNIT_ASSERT_GT_MSG(test, duty, previous, WHERE, brightness, period_ns);

		if (brightness == 1)
			KUNIT_ASSERT_LT_MSG(test, abs((s64)(duty - lowest - margin)), (s64)one_ns,
					    WHERE, brightness, period_ns);
		else
			KUNIT_ASSERT_LE_MSG(test, duty - previous, largest_step,
					    WHERE, brightness, period_ns);
		previous = duty;
	}

	KUNIT_EXPECT_LE(test, highest - previous, largest_step);
	KUNIT_EXPECT_LT(test, previous, period);
	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, period_ns, ITV_MAX_BRIGHTNESS),
			period_ns);
	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, period_ns, U32_MAX), period_ns);
}

static void itv_test_brightness_to_duty(struct kunit *test)
{
	check_at_each_period(test, check_brightness_to_duty);
}

/*
 * The driver uses this conversion to adopt a backlight that the bootloader has turned on.
 * It must round up, so that the backlight never gets dimmer or goes off.
 */
static void check_duty_to_brightness(struct kunit *test, u32 period_ns)
{
	const struct itv_builtin_bl_model *model = builtin_bl_of(test, test->param_value);
	u32 brightness;

	for (brightness = 1; brightness <= ITV_MAX_BRIGHTNESS; brightness++) {
		u32 duty_ns = itv_brightness_to_duty(model, period_ns, brightness);
		u32 next = min_t(u32, brightness + 1, ITV_MAX_BRIGHTNESS);

		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period_ns, duty_ns - 1),
				brightness);
		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period_ns, duty_ns),
				brightness);
		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period_ns, duty_ns + 1), next);
	}

	KUNIT_EXPECT_EQ(test, itv_duty_to_brightness(model, period_ns, 0), 1);
	KUNIT_EXPECT_EQ(test, itv_duty_to_brightness(model, period_ns, U32_MAX),
			ITV_MAX_BRIGHTNESS);
}

static void itv_test_duty_to_brightness(struct kunit *test)
{
	check_at_each_period(test, check_duty_to_brightness);
}

static struct kunit_case itv_duty_cases[] = {
	KUNIT_CASE_PARAM(itv_test_period, period_gen_params),
	KUNIT_CASE_PARAM(itv_test_brightness_to_duty, itv_test_each_builtin_bl),
	KUNIT_CASE_PARAM(itv_test_duty_to_brightness, itv_test_each_builtin_bl),
	{ }
};

static struct kunit_suite itv_duty_suite = {
	.name = "innolux_tv_duty",
	.test_cases = itv_duty_cases,
};

kunit_test_suite(itv_duty_suite);
