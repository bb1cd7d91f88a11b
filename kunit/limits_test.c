// SPDX-License-Identifier: GPL-2.0
/*
 * Tests mode validation at the limits of every timing table, in 2D and in 3D. For each
 * limit it builds a mode that is exactly at the limit, which the driver must accept, and
 * one that is a single step beyond it, for which the driver must name that limit.
 *
 * The parameter of every case is a timing table from sheets.c.
 */

#include <linux/math64.h>

#include "reference.h"

/* An end of a range. Its value is the step that leaves the range there. */
enum end { MINIMUM = -1, MAXIMUM = 1 };

static struct itv_verdict check_mode(struct kunit *test, enum mode_check check,
				     const struct videomode *vm)
{
	const struct datasheet *datasheet = itv_test_datasheet_of(test->param_value);

	return itv_test_check_mode(itv_test_model(test, datasheet), check, vm);
}

/* Expects the driver to name @limit as the one that the mode breaks, and returns its verdict. */
static struct itv_verdict expect_limit(struct kunit *test, enum mode_check check,
				       const struct videomode *vm, enum itv_limit limit)
{
	struct itv_verdict verdict = check_mode(test, check, vm);

	KUNIT_EXPECT_EQ_MSG(test, verdict.limit, limit, "from %s for %s",
			    itv_test_check_name(check), itv_test_mode_text(test, vm));

	return verdict;
}

/* The same for a limit that does not depend on 3D. Returns the verdict for 2D. */
static struct itv_verdict expect_in_2d_and_3d(struct kunit *test, const struct videomode *vm,
					      enum itv_limit limit)
{
	const struct datasheet_timing *table = test->param_value;

	if (limit == ITV_LIMIT_NONE && !table->stereo.vtotal)
		expect_limit(test, CHECK_3D, vm, ITV_LIMIT_NO_3D);
	else
		expect_limit(test, CHECK_3D, vm, limit);

	return expect_limit(test, CHECK_2D, vm, limit);
}

/* Of the modes whose clock and totals are within @bounds, returns one nearest the typical rate. */
static struct videomode mode_within(const struct datasheet_timing *table,
				    const struct bounds *bounds)
{
	const u32 vtotals[] = { bounds->vtotal.typ, bounds->vtotal.min, bounds->vtotal.max };
	const u32 links = links_of(table);
	u64 best_distance = U64_MAX;
	struct videomode best = { };
	u32 i, htotal;

	for (i = 0; i < ARRAY_SIZE(vtotals); i++) {
		for (htotal = bounds->htotal.min; htotal <= bounds->htotal.max; htotal += links) {
			u64 ideal_hz = div_u64((u64)htotal * vtotals[i] * bounds->rate.typ, 1000);
			u32 hz = clamp_t(u64, ideal_hz, bounds->clock.min, bounds->clock.max);

			if (distance(hz, ideal_hz) < best_distance) {
				best_distance = distance(hz, ideal_hz);
				best = itv_test_mode(table, hz, htotal, vtotals[i]);
			}
		}
	}

	return best;
}

/* The clock is the product of the rate and both totals, so some bounds admit no mode at all. */
static bool some_mode_is_within(const struct bounds *bounds)
{
	u64 slowest_millihz = (u64)bounds->htotal.min * bounds->vtotal.min * bounds->rate.min;
	u64 fastest_millihz = (u64)bounds->htotal.max * bounds->vtotal.max * bounds->rate.max;

	return slowest_millihz <= bounds->clock.max * 1000ULL &&
	       fastest_millihz >= bounds->clock.min * 1000ULL;
}

static struct datasheet_range *range_of(struct bounds *bounds, enum itv_limit limit)
{
	switch (limit) {
	case ITV_LIMIT_CLOCK:
		return &bounds->clock;
	case ITV_LIMIT_HTOTAL:
		return &bounds->htotal;
	case ITV_LIMIT_VTOTAL:
		return &bounds->vtotal;
	default:
		return &bounds->rate;
	}
}

static u32 value_at(const struct datasheet_range *range, enum end end)
{
	return end == MINIMUM ? range->min : range->max;
}

/*
 * Tests one end of the range of @limit. The step beyond it is one pixel, one line or one
 * hertz of the pixel clock. Where 3D has a narrower range, the driver must name @limit_3d.
 */
static void check_range_end(struct kunit *test, enum mode_check check, enum itv_limit limit,
			    enum itv_limit limit_3d, enum end end)
{
	const struct datasheet_timing *table = test->param_value;
	struct bounds bounds_2d = itv_reference_bounds(table, CHECK_2D);
	struct bounds bounds = itv_reference_bounds(table, check);
	struct datasheet_range *range = range_of(&bounds, limit);
	const u32 value = value_at(range, end);
	struct videomode at, beyond;
	struct itv_verdict verdict;

	*range = (struct datasheet_range){ value, value, value };
	at = mode_within(table, &bounds);
	/* mode_within() rounds the clock down, which would put the rate under its minimum. */
	if (limit == ITV_LIMIT_RATE && end == MINIMUM)
		at.pixelclock = DIV_ROUND_UP_ULL(mode_htotal(&at) * mode_vtotal(&at) * value, 1000);

	beyond = at;
	if (limit == ITV_LIMIT_HTOTAL)
		beyond.hfront_porch += end;
	else if (limit == ITV_LIMIT_VTOTAL)
		beyond.vfront_porch += end;
	else
		beyond.pixelclock += end;

	/*
	 * If the other limits leave no mode at this end, the driver must either name one of
	 * them or accept the mode under another table of the model.
	 */
	if (!some_mode_is_within(&bounds)) {
		verdict = check_mode(test, check, &at);
		if (verdict.limit == ITV_LIMIT_NONE)
			KUNIT_EXPECT_PTR_NE_MSG(test, verdict.timing, itv_test_timing(test, table),
						"for %s", itv_test_mode_text(test, &at));
		KUNIT_EXPECT_NE_MSG(test, verdict.limit, limit,
				    "for %s", itv_test_mode_text(test, &at));
		KUNIT_EXPECT_NE_MSG(test, check_mode(test, check, &beyond).limit, ITV_LIMIT_NONE,
				    "for %s", itv_test_mode_text(test, &beyond));
		return;
	}

	verdict = expect_limit(test, check, &at, ITV_LIMIT_NONE);
	KUNIT_EXPECT_PTR_EQ(test, verdict.timing, itv_test_timing(test, table));

	if (value != value_at(range_of(&bounds_2d, limit), end)) {
		expect_limit(test, CHECK_2D, &beyond, ITV_LIMIT_NONE);
		limit = limit_3d;
	}

	verdict = expect_limit(test, check, &beyond, limit);
	KUNIT_EXPECT_EQ_MSG(test, verdict.value, value + end, "for enum itv_limit %d", limit);
	if (end == MINIMUM)
		KUNIT_EXPECT_EQ_MSG(test, verdict.min, value, "for enum itv_limit %d", limit);
	else
		KUNIT_EXPECT_EQ_MSG(test, verdict.max, value, "for enum itv_limit %d", limit);
}

static void check_range_ends(struct kunit *test, enum mode_check check, enum end end)
{
	check_range_end(test, check, ITV_LIMIT_CLOCK, ITV_LIMIT_3D_CLOCK, end);
	check_range_end(test, check, ITV_LIMIT_HTOTAL, ITV_LIMIT_HTOTAL, end);
	check_range_end(test, check, ITV_LIMIT_VTOTAL, ITV_LIMIT_3D_VTOTAL, end);
	check_range_end(test, check, ITV_LIMIT_RATE, ITV_LIMIT_3D_RATE, end);
}

static void itv_test_ranges_2d(struct kunit *test)
{
	check_range_ends(test, CHECK_2D, MINIMUM);
	check_range_ends(test, CHECK_2D, MAXIMUM);
}

static void itv_test_ranges_3d(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	struct videomode vm = itv_test_typical_mode(table);

	if (!table->stereo.vtotal) {
		expect_limit(test, CHECK_3D, &vm, ITV_LIMIT_NO_3D);
		return;
	}

	check_range_ends(test, CHECK_3D, MINIMUM);
	check_range_ends(test, CHECK_3D, MAXIMUM);
}

/* Sets @field to @length, and gives the difference to @other so that the total is unchanged. */
static void resize(u32 *field, u32 *other, u32 length)
{
	*other += *field - length;
	*field = length;
}

/* Tests a porch or sync at its minimum and one below it, and leaves it at the minimum. */
static void check_minimum(struct kunit *test, struct videomode *vm, u32 *field, u32 *other,
			  u32 minimum, enum itv_limit limit)
{
	struct itv_verdict verdict;

	resize(field, other, minimum);
	expect_in_2d_and_3d(test, vm, ITV_LIMIT_NONE);
	if (!minimum)
		return;

	resize(field, other, minimum - 1);
	verdict = expect_in_2d_and_3d(test, vm, limit);
	KUNIT_EXPECT_EQ(test, verdict.value, minimum - 1);
	KUNIT_EXPECT_EQ(test, verdict.min, minimum);
	resize(field, other, minimum);
}

static void itv_test_shortest_porches(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct datasheet_porches *hmin = &table->hmin, *vmin = &table->vmin;
	struct videomode vm = itv_test_typical_mode(table);
	u32 links = links_of(table);

	check_minimum(test, &vm, &vm.hfront_porch, &vm.hsync_len, hmin->front * links,
		      ITV_LIMIT_HFRONT);
	check_minimum(test, &vm, &vm.hsync_len, &vm.hback_porch, hmin->sync * links,
		      ITV_LIMIT_HSYNC);
	check_minimum(test, &vm, &vm.hback_porch, &vm.hfront_porch, hmin->back * links,
		      ITV_LIMIT_HBACK);
	check_minimum(test, &vm, &vm.vfront_porch, &vm.vsync_len, vmin->front, ITV_LIMIT_VFRONT);
	check_minimum(test, &vm, &vm.vsync_len, &vm.vfront_porch, vmin->sync, ITV_LIMIT_VSYNC);
	check_minimum(test, &vm, &vm.vback_porch, &vm.vfront_porch, vmin->back, ITV_LIMIT_VBACK);
}

static void itv_test_longest_back_porch(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	struct bounds bounds = itv_reference_bounds(table, CHECK_2D);
	struct videomode vm = itv_test_typical_mode(table);
	const u32 maximum = table->vback_max;
	struct itv_verdict verdict;
	enum mode_check check;
	u32 vtotal;

	/* Without a limit, the back porch may take all of the spare lines. */
	if (!maximum) {
		resize(&vm.vfront_porch, &vm.vback_porch, table->vmin.front);
		expect_in_2d_and_3d(test, &vm, ITV_LIMIT_NONE);
		return;
	}

	/* The frame needs room for a porch that is too long. If the 3D frame has it, use that. */
	vtotal = max(table->vdisplay + maximum + 1, table->stereo.vtotal);
	check = vtotal == table->stereo.vtotal ? CHECK_3D : CHECK_2D;
	bounds.vtotal = (struct datasheet_range){ vtotal, vtotal, vtotal };
	vm = mode_within(table, &bounds);

	resize(&vm.vback_porch, &vm.vfront_porch, maximum);
	expect_limit(test, check, &vm, ITV_LIMIT_NONE);

	resize(&vm.vback_porch, &vm.vfront_porch, maximum + 1);
	verdict = expect_in_2d_and_3d(test, &vm, ITV_LIMIT_VBACK);
	KUNIT_EXPECT_EQ(test, verdict.value, maximum + 1);
	KUNIT_EXPECT_EQ(test, verdict.max, maximum);
}

static void itv_test_size(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct videomode typical = itv_test_typical_mode(table);
	struct videomode vm;
	int step;

	for (step = -1; step <= 1; step += 2) {
		vm = typical;
		resize(&vm.hactive, &vm.hfront_porch, vm.hactive + step);
		KUNIT_EXPECT_NULL(test, expect_in_2d_and_3d(test, &vm, ITV_LIMIT_SIZE).timing);

		vm = typical;
		resize(&vm.vactive, &vm.vfront_porch, vm.vactive + step);
		KUNIT_EXPECT_NULL(test, expect_in_2d_and_3d(test, &vm, ITV_LIMIT_SIZE).timing);
	}

	/* A user may copy the datasheet's width, which is that of one link. */
	vm = typical;
	vm.hactive = table->hdisplay;
	expect_in_2d_and_3d(test, &vm, ITV_LIMIT_PER_LINK);
}

/* A line must divide evenly among the links. In an offered mode, so must each part of it. */
static void itv_test_links(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct videomode typical = itv_test_typical_mode(table);
	u32 links = links_of(table), pixels, i;
	struct videomode vm;
	u32 *parts[] = { &vm.hfront_porch, &vm.hsync_len, &vm.hback_porch };

	for (pixels = 1; pixels <= links; pixels++) {
		enum itv_limit limit = pixels < links ? ITV_LIMIT_LINKS : ITV_LIMIT_NONE;

		vm = typical;
		vm.hfront_porch += pixels;
		expect_in_2d_and_3d(test, &vm, limit);

		for (i = 0; i < ARRAY_SIZE(parts); i++) {
			/* The sync and back porch are at their minimums, so first make room. */
			vm = typical;
			vm.hfront_porch -= 2 * links;
			vm.hsync_len += links;
			vm.hback_porch += links;

			resize(parts[i], parts[(i + 1) % ARRAY_SIZE(parts)], *parts[i] + pixels);
			expect_in_2d_and_3d(test, &vm, ITV_LIMIT_NONE);
			expect_limit(test, CHECK_OFFER, &vm, limit);
		}
	}
}

static void itv_test_flags(struct kunit *test)
{
	static const u32 not_progressive[] = {
		DISPLAY_FLAGS_INTERLACED, DISPLAY_FLAGS_DOUBLESCAN, DISPLAY_FLAGS_DOUBLECLK,
	};
	static const u32 not_both_positive[] = {
		DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH,
		DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW,
		DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
		DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_VSYNC_HIGH, 0,
	};
	const struct datasheet_timing *table = test->param_value;
	bool needs_positive = itv_test_datasheet_of(table)->positive_syncs;
	struct videomode vm = itv_test_typical_mode(table);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(not_progressive); i++) {
		vm.flags = SYNCS_HIGH | not_progressive[i];
		expect_in_2d_and_3d(test, &vm, ITV_LIMIT_SCAN);
	}

	for (i = 0; i < ARRAY_SIZE(not_both_positive); i++) {
		vm.flags = not_both_positive[i];
		expect_in_2d_and_3d(test, &vm,
				    needs_positive ? ITV_LIMIT_POLARITY : ITV_LIMIT_NONE);
	}

	/* The driver has no limit on these flags. */
	vm.flags = SYNCS_HIGH | DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_PIXDATA_NEGEDGE;
	expect_in_2d_and_3d(test, &vm, ITV_LIMIT_NONE);
}

static struct kunit_case itv_limits_cases[] = {
	KUNIT_CASE_PARAM(itv_test_ranges_2d, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_ranges_3d, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_shortest_porches, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_longest_back_porch, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_size, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_links, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_flags, itv_test_each_timing),
	{ }
};

static struct kunit_suite itv_limits_suite = {
	.name = "innolux_tv_limits",
	.test_cases = itv_limits_cases,
};

kunit_test_suite(itv_limits_suite);
