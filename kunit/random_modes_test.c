// SPDX-License-Identifier: GPL-2.0
/*
 * Tests mode validation with random modes. Each starts near the limits of a timing table,
 * and may then be distorted, slightly or to values that overflow. The driver's verdict
 * must agree with the reference implementation in reference.c.
 */

#include <linux/bitops.h>
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "reference.h"

#define MODES_PER_TABLE		1500
#define NUM_DISPLAY_FLAGS	13

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random modes");

static u32 random_below(struct rnd_state *rng, u32 limit)
{
	return prandom_u32_state(rng) % limit;
}

static bool one_in(struct rnd_state *rng, u32 count)
{
	return !random_below(rng, count);
}

/* Returns the typical value, any value in the range, or one at or a @step beyond either end. */
static u32 random_near(struct rnd_state *rng, const struct datasheet_range *range, u32 step)
{
	switch (random_below(rng, 12)) {
	case 0:
		return range->min - step * random_below(rng, 2);
	case 1:
		return range->max + step * random_below(rng, 2);
	case 2 ... 5:
		return range->min + step * random_below(rng, (range->max - range->min) / step + 1);
	default:
		return range->typ;
	}
}

/* Returns a value that is likely to cause an overflow or a division by zero. */
static u32 random_extreme(struct rnd_state *rng)
{
	static const u32 values[] = { 0, 0, 1, U16_MAX, U16_MAX + 1, S32_MAX, BIT(31), U32_MAX };

	if (one_in(rng, 4))
		return prandom_u32_state(rng);

	return values[random_below(rng, ARRAY_SIZE(values))];
}

/* Makes one random change to a mode. */
static void distort(struct rnd_state *rng, const struct datasheet_timing *table,
		    struct videomode *vm)
{
	u32 *fields[] = {
		&vm->hfront_porch, &vm->hsync_len, &vm->hback_porch, &vm->hactive,
		&vm->vfront_porch, &vm->vsync_len, &vm->vback_porch, &vm->vactive,
	};
	u32 *front_porch, *other, amount;

	if (one_in(rng, 2)) {
		front_porch = &vm->hfront_porch;
		other = one_in(rng, 2) ? &vm->hsync_len : &vm->hback_porch;
	} else {
		front_porch = &vm->vfront_porch;
		other = one_in(rng, 2) ? &vm->vsync_len : &vm->vback_porch;
	}

	switch (random_below(rng, 10)) {
	case 0:
		amount = random_extreme(rng);
		*fields[random_below(rng, ARRAY_SIZE(fields))] = amount;
		return;
	case 1:
		/* On a 64-bit kernel, the first gives a clock whose lower 32 bits are valid. */
		if (one_in(rng, 2))
			vm->pixelclock |= (u64)random_extreme(rng) << 32;
		else
			vm->pixelclock = random_extreme(rng);
		return;
	case 2:
		vm->flags ^= BIT(random_below(rng, NUM_DISPLAY_FLAGS));
		return;
	case 3:
		if (one_in(rng, 4))
			vm->hactive = table->hdisplay;
		else
			*front_porch += 1;
		return;
	case 4:
		amount = random_extreme(rng);
		break;
	case 5 ... 6:
		/* This may take the other field one step under its minimum. */
		amount = -random_below(rng, 2);
		break;
	case 7:
		/* This leaves a front porch that is near its minimum. */
		amount = *front_porch - random_below(rng, 16);
		break;
	default:
		amount = random_below(rng, 200);
		break;
	}

	/* A field may wrap around here. The total then looks valid if it is added in 32 bits. */
	*front_porch -= amount;
	*other += amount;
}

static struct videomode random_mode(struct rnd_state *rng, const struct datasheet_timing *table)
{
	struct bounds bounds = itv_reference_bounds(table, one_in(rng, 2) ? CHECK_2D : CHECK_3D);
	u32 htotal = random_near(rng, &bounds.htotal, links_of(table));
	u32 vtotal = random_near(rng, &bounds.vtotal, 1);
	u32 hz = div_u64((u64)htotal * vtotal * random_near(rng, &bounds.rate, 1), 1000);
	struct videomode vm;

	if (one_in(rng, 6))
		hz = random_near(rng, &bounds.clock, 1);

	vm = itv_test_mode(table, hz, htotal, vtotal);
	while (random_below(rng, 5) < 3)
		distort(rng, table, &vm);

	return vm;
}

/*
 * Returns whether the mode's frame rate is nearer to that of table @a than to that of @b.
 * A difference of up to 2 mHz does not count, because the driver rounds the rate.
 */
static bool rate_is_nearer(const struct datasheet_timing *a, const struct datasheet_timing *b,
			   const struct videomode *vm)
{
	u64 clock = vm->pixelclock, pixels;

	if (clock > U32_MAX || mode_htotal(vm) > U16_MAX || mode_vtotal(vm) > U16_MAX)
		return false;

	pixels = mode_htotal(vm) * mode_vtotal(vm);

	return distance(clock * 1000, pixels * a->rate.typ) + 2 * pixels <
	       distance(clock * 1000, pixels * b->rate.typ);
}

/* Returns the limit that the driver must name for a mode that the table does not allow. */
static enum itv_limit first_broken_limit(const struct datasheet_timing *table,
					 enum mode_check check, const struct videomode *vm)
{
	unsigned long broken = itv_reference_broken_limits(table, check, vm);
	unsigned long broken_in_2d = itv_reference_broken_limits(table, CHECK_2D, vm);

	/* The driver applies the stricter limits of an offered mode after all the others. */
	if (check == CHECK_OFFER && broken_in_2d)
		broken = broken_in_2d;

	return broken ? __ffs(broken) : ITV_LIMIT_NONE;
}

/* Returns a sentence that says what is wrong with the driver's verdict, or NULL if nothing is. */
static const char *error_in_verdict(const struct datasheet *datasheet,
				    const struct itv_model *model, enum mode_check check,
				    const struct videomode *vm, const struct itv_verdict *verdict)
{
	bool has_known_size = false, is_per_link = false, is_valid = false;
	const struct datasheet_timing *table, *chosen = NULL;
	bool has_nearer_table = false;

	if (verdict->timing)
		chosen = &datasheet->timings[verdict->timing - model->timings];

	for (table = datasheet->timings; table < timings_end(datasheet); table++) {
		if (vm->hactive == table->hdisplay && vm->vactive == table->vdisplay)
			is_per_link = true;
		if (!itv_reference_has_size(table, vm))
			continue;

		has_known_size = true;
		if (!itv_reference_broken_limits(table, check, vm))
			is_valid = true;
		if (chosen && rate_is_nearer(table, chosen, vm))
			has_nearer_table = true;
	}

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK)) {
		if (verdict->limit != ITV_LIMIT_SCAN)
			return "The driver missed that the scan is not progressive.";
	} else if (is_per_link) {
		if (verdict->limit != ITV_LIMIT_PER_LINK)
			return "The driver missed that the width is that of one link.";
	} else if (!has_known_size) {
		if (verdict->limit != ITV_LIMIT_SIZE || chosen)
			return "The driver missed that no table has this size.";
	} else if (!chosen || !itv_reference_has_size(chosen, vm) || has_nearer_table) {
		return "The driver chose the wrong timing table.";
	} else if (is_valid) {
		if (verdict->limit != ITV_LIMIT_NONE)
			return "The driver rejected a valid mode.";
	} else if (verdict->limit == ITV_LIMIT_NONE) {
		return "The driver accepted an invalid mode.";
	} else if (verdict->limit != first_broken_limit(chosen, check, vm)) {
		return "The driver did not name the first limit that the mode breaks.";
	} else if (verdict->max && verdict->value >= verdict->min &&
		   verdict->value <= verdict->max) {
		return "The value that the driver reports is inside the range that it reports.";
	}

	return NULL;
}

/* Returns a bit for each limit that the random modes must break if they are to prove much. */
static unsigned long limits_to_reach(const struct datasheet_timing *table)
{
	unsigned long limits = GENMASK(ITV_LIMIT_RATE, ITV_LIMIT_NONE) | BIT(ITV_LIMIT_LINKS);

	if (table->hmin.front)
		limits |= GENMASK(ITV_LIMIT_VBACK, ITV_LIMIT_HFRONT);
	if (itv_test_datasheet_of(table)->positive_syncs)
		limits |= BIT(ITV_LIMIT_POLARITY);
	if (table->stereo.vtotal)
		limits |= BIT(ITV_LIMIT_3D_VTOTAL);
	else
		limits |= BIT(ITV_LIMIT_NO_3D);

	return limits;
}

static void itv_test_random_modes(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct datasheet *datasheet = itv_test_datasheet_of(table);
	const struct itv_model *model = itv_test_model(test, datasheet);
	unsigned long unreached = limits_to_reach(table);
	char text[2 * ITV_VERDICT_LEN];
	struct rnd_state rng;
	unsigned int i;
	u32 table_seed;

	/* error_in_verdict() finds a table in sheets.c by its index in the driver. */
	KUNIT_ASSERT_EQ(test, model->num_timings, datasheet->num_timings);

	/* Each table gets modes of its own, which stay the same when a model is added. */
	table_seed = jhash(datasheet->name, strlen(datasheet->name), seed);
	prandom_seed_state(&rng, table_seed + (table - datasheet->timings));

	for (i = 0; i < MODES_PER_TABLE; i++) {
		struct videomode vm = random_mode(&rng, table);
		struct itv_verdict verdict;
		enum mode_check check;
		const char *error;

		for (check = 0; check < NUM_MODE_CHECKS; check++) {
			verdict = itv_test_check_mode(model, check, &vm);
			error = error_in_verdict(datasheet, model, check, &vm, &verdict);
			KUNIT_ASSERT_NULL_MSG(test, error,
					      "%s With seed %u, %s gave enum itv_limit %d for %s",
					      error, seed, itv_test_check_name(check),
					      verdict.limit, itv_test_mode_text(test, &vm));
			unreached &= ~BIT(verdict.limit);
		}

		itv_describe_verdict(model, &vm, &verdict, text, sizeof(text));
		KUNIT_ASSERT_LT_MSG(test, strlen(text), ITV_VERDICT_LEN,
				    "this message is too long for the driver's buffer: %s", text);
	}

	KUNIT_EXPECT_EQ_MSG(test, unreached, 0,
			    "with seed %u, no mode broke the limits that have these bits", seed);
}

static struct kunit_case itv_random_modes_cases[] = {
	KUNIT_CASE_PARAM(itv_test_random_modes, itv_test_each_timing),
	{ }
};

static struct kunit_suite itv_random_modes_suite = {
	.name = "innolux_tv_random_modes",
	.test_cases = itv_random_modes_cases,
};

kunit_test_suite(itv_random_modes_suite);
