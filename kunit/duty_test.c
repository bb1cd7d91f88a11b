// SPDX-License-Identifier: GPL-2.0
/* The built-in backlights' PWM periods, and the duty of every brightness level. */

#include <linux/bits.h>

#include "helpers.h"
#include "models/duty.h"

/* 170 Hz is 5882352.9 ns and 150 Hz is 6666666.7 ns: either may be rounded either way. */
#define SHORTEST_NS	5882352
#define LONGEST_NS	6666667

static const struct period {
	const char *name;
	u64 ns;
	bool legal;
} periods[] = {
	{ "zero", 0, false },
	{ "180 Hz", 5555556, false },
	{ "just over 170 Hz", SHORTEST_NS - 1, false },
	{ "170 Hz", SHORTEST_NS, true },
	{ "160 Hz", 6250000, true },
	{ "150 Hz", LONGEST_NS, true },
	{ "just under 150 Hz", LONGEST_NS + 1, false },
	{ "legal in its lower 32 bits", BIT_ULL(32) + 6250000, false },
	{ "the longest", U64_MAX, false },
};

NAMED_PARAM(period, periods);

static const struct itv_builtin_bl_model *builtin_bl(struct kunit *test, enum sheet_id id)
{
	const struct itv_model *model = itv_test_model(test, &itv_datasheets[id]);

	KUNIT_ASSERT_NOT_NULL(test, model->builtin_bl);

	return model->builtin_bl;
}

static void itv_test_period(struct kunit *test)
{
	const struct period *p = test->param_value;

	KUNIT_EXPECT_EQ(test, itv_period_is_valid(builtin_bl(test, V570H1), p->ns), p->legal);
	KUNIT_EXPECT_EQ(test, itv_period_is_valid(builtin_bl(test, V500DK1), p->ns), p->legal);
}

static const struct dimmer {
	const char *name;
	enum sheet_id id;
	u32 period_ns;
} dimmers[] = {
	{ "V570H1 170 Hz", V570H1, SHORTEST_NS },
	{ "V570H1 160 Hz", V570H1, 6250000 },
	{ "V570H1 150 Hz", V570H1, LONGEST_NS },
	{ "V500DK1 170 Hz", V500DK1, SHORTEST_NS },
	{ "V500DK1 160 Hz", V500DK1, 6250000 },
	{ "V500DK1 150 Hz", V500DK1, LONGEST_NS },
};

NAMED_PARAM(dimmer, dimmers);

static void itv_test_brightness_to_duty(struct kunit *test)
{
	const struct dimmer *d = test->param_value;
	const struct itv_builtin_bl_model *model = builtin_bl(test, d->id);
	const struct datasheet_backlight *datasheet = itv_datasheets[d->id].builtin_bl;
	/* In hundredths of a nanosecond, so that nothing is rounded. */
	u64 least = (u64)d->period_ns * datasheet->min_duty_percent;
	u64 gap = (u64)d->period_ns * datasheet->max_duty_percent;
	u64 duty, last = 0;
	u32 brightness;

	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, d->period_ns, 0), 0);

	for (brightness = 1; brightness < ITV_MAX_BRIGHTNESS; brightness++, last = duty) {
		duty = 100ULL * itv_brightness_to_duty(model, d->period_ns, brightness);
		KUNIT_ASSERT_GE_MSG(test, duty, least, "level %u", brightness);
		KUNIT_ASSERT_LE_MSG(test, duty, gap, "level %u", brightness);
		KUNIT_ASSERT_GT_MSG(test, duty, last, "level %u", brightness);

		/* The first is the dimmest allowed, and no step is over 0.4% of the period. */
		if (brightness == 1)
			KUNIT_ASSERT_LT(test, duty - least, 100);
		else
			KUNIT_ASSERT_LE_MSG(test, (duty - last) * 10, d->period_ns * 4ULL,
					    "level %u", brightness);
	}

	KUNIT_EXPECT_LE(test, (gap - last) * 10, d->period_ns * 4ULL);
	KUNIT_EXPECT_LT(test, last, d->period_ns * 100ULL);
	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, d->period_ns, ITV_MAX_BRIGHTNESS),
			d->period_ns);
	KUNIT_EXPECT_EQ(test, itv_brightness_to_duty(model, d->period_ns, U32_MAX), d->period_ns);
}

/* As when taking over a backlight that the bootloader lit: never dimmer, and never off. */
static void itv_test_duty_to_brightness(struct kunit *test)
{
	const struct dimmer *d = test->param_value;
	const struct itv_builtin_bl_model *model = builtin_bl(test, d->id);
	u32 period = d->period_ns, brightness;

	for (brightness = 1; brightness <= ITV_MAX_BRIGHTNESS; brightness++) {
		u32 duty = itv_brightness_to_duty(model, period, brightness);

		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period, duty - 1), brightness);
		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period, duty), brightness);
		KUNIT_ASSERT_EQ(test, itv_duty_to_brightness(model, period, duty + 1),
				min_t(u32, brightness + 1, ITV_MAX_BRIGHTNESS));
	}

	KUNIT_EXPECT_EQ(test, itv_duty_to_brightness(model, period, 0), 1);
	KUNIT_EXPECT_EQ(test, itv_duty_to_brightness(model, period, U32_MAX), ITV_MAX_BRIGHTNESS);
}

static struct kunit_case itv_duty_cases[] = {
	KUNIT_CASE_PARAM(itv_test_period, period_gen_params),
	KUNIT_CASE_PARAM(itv_test_brightness_to_duty, dimmer_gen_params),
	KUNIT_CASE_PARAM(itv_test_duty_to_brightness, dimmer_gen_params),
	{ }
};

static struct kunit_suite itv_duty_suite = {
	.name = "innolux_tv_duty",
	.test_cases = itv_duty_cases,
};

kunit_test_suite(itv_duty_suite);
