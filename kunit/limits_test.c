// SPDX-License-Identifier: GPL-2.0
/* Each limit of each table at its edge and one step past, in 2D and in 3D. */

#include <linux/math64.h>

#include "reference.h"

NAMED_PARAM(table, itv_tables);

static struct itv_verdict check_mode(struct kunit *test, enum mode_check mode_check,
			      const struct videomode *vm)
{
	const struct datasheet_timing *table = test->param_value;

	return itv_test_check_mode(itv_test_model(test, datasheet_of(table)), mode_check, vm);
}

static struct itv_verdict expect_limit(struct kunit *test, enum mode_check mode_check,
				       const struct videomode *vm, enum itv_limit limit)
{
	struct itv_verdict v = check_mode(test, mode_check, vm);

	KUNIT_EXPECT_EQ_MSG(test, v.limit, limit, "question %d: %s",
			    mode_check, itv_test_mode_text(test, vm));

	return v;
}

/* For the limits that are the same in 2D and 3D. */
static struct itv_verdict expect_always(struct kunit *test, const struct videomode *vm,
					enum itv_limit limit)
{
	const struct datasheet_timing *table = test->param_value;

	expect_limit(test, CHECK_3D, vm, (limit || table->stereo.vtotal) ? limit : ITV_LIMIT_NO_3D);

	return expect_limit(test, CHECK_2D, vm, limit);
}

/* The mode within the bounds on clock and totals that is nearest the typical rate. */
static struct videomode fit(const struct datasheet_timing *table, const struct bounds *b)
{
	const u32 vtotals[] = { b->vtotal.typ, b->vtotal.min, b->vtotal.max };
	struct videomode best = { };
	u64 least = U64_MAX;
	u32 i, h;

	for (i = 0; i < ARRAY_SIZE(vtotals); i++) {
		for (h = b->htotal.min; h <= b->htotal.max; h += datasheet_of(table)->links) {
			u64 wanted = div_u64((u64)h * vtotals[i] * b->rate.typ, 1000);
			u32 hz = clamp_t(u64, wanted, b->clock.min, b->clock.max);

			if (distance(hz, wanted) < least) {
				least = distance(hz, wanted);
				best = itv_test_mode(table, hz, h, vtotals[i]);
			}
		}
	}

	return best;
}

/* Clock, rate and totals are tied: some edges lie beyond what the others allow. */
static bool is_reachable(const struct bounds *b)
{
	return (u64)b->htotal.min * b->vtotal.min * b->rate.min <= b->clock.max * 1000ULL &&
	       (u64)b->htotal.max * b->vtotal.max * b->rate.max >= b->clock.min * 1000ULL;
}

static struct datasheet_range *range_of(struct bounds *b, enum itv_limit limit)
{
	switch (limit) {
	case ITV_LIMIT_CLOCK:
		return &b->clock;
	case ITV_LIMIT_HTOTAL:
		return &b->htotal;
	case ITV_LIMIT_VTOTAL:
		return &b->vtotal;
	default:
		return &b->rate;
	}
}

static u32 edge_of(const struct datasheet_range *range, int step)
{
	return step < 0 ? range->min : range->max;
}

/* @step is -1 for the minimum and 1 for the maximum: a hertz of clock, a pixel or a line. */
static void check_edge(struct kunit *test, enum mode_check mode_check, enum itv_limit limit,
		       enum itv_limit limit_3d, int step)
{
	const struct datasheet_timing *table = test->param_value;
	struct bounds flat = itv_reference_bounds(table, CHECK_2D);
	struct bounds b = itv_reference_bounds(table, mode_check);
	struct datasheet_range *range = range_of(&b, limit);
	u32 edge = edge_of(range, step);
	struct videomode at, past;
	struct itv_verdict v;

	*range = (struct datasheet_range){ edge, edge, edge };
	at = fit(table, &b);
	if (limit == ITV_LIMIT_RATE && step < 0)
		at.pixelclock = DIV_ROUND_UP_ULL(mode_htotal(&at) * mode_vtotal(&at) * edge, 1000);

	past = at;
	if (limit == ITV_LIMIT_HTOTAL)
		past.hfront_porch += step;
	else if (limit == ITV_LIMIT_VTOTAL)
		past.vfront_porch += step;
	else
		past.pixelclock += step;

	if (!is_reachable(&b)) {
		/* At the edge, only another table of the model could allow the mode. */
		v = check_mode(test, mode_check, &at);
		KUNIT_EXPECT_TRUE_MSG(test, v.limit || v.timing != itv_test_timing(test, table),
				      "%s", itv_test_mode_text(test, &at));
		KUNIT_EXPECT_NE_MSG(test, v.limit, limit, "%s", itv_test_mode_text(test, &at));
		KUNIT_EXPECT_NE_MSG(test, check_mode(test, mode_check, &past).limit, ITV_LIMIT_NONE,
				    "%s", itv_test_mode_text(test, &past));
		return;
	}

	v = expect_limit(test, mode_check, &at, ITV_LIMIT_NONE);
	KUNIT_EXPECT_PTR_EQ(test, v.timing, itv_test_timing(test, table));

	if (edge != edge_of(range_of(&flat, limit), step)) {
		expect_limit(test, CHECK_2D, &past, ITV_LIMIT_NONE);
		limit = limit_3d;
	}

	v = expect_limit(test, mode_check, &past, limit);
	KUNIT_EXPECT_EQ_MSG(test, v.value, edge + step, "limit %d", limit);
	KUNIT_EXPECT_EQ_MSG(test, step < 0 ? v.min : v.max, edge, "limit %d", limit);
}

static void check_edges(struct kunit *test, enum mode_check mode_check)
{
	int step;

	for (step = -1; step <= 1; step += 2) {
		check_edge(test, mode_check, ITV_LIMIT_CLOCK, ITV_LIMIT_3D_CLOCK, step);
		check_edge(test, mode_check, ITV_LIMIT_HTOTAL, ITV_LIMIT_HTOTAL, step);
		check_edge(test, mode_check, ITV_LIMIT_VTOTAL, ITV_LIMIT_3D_VTOTAL, step);
		check_edge(test, mode_check, ITV_LIMIT_RATE, ITV_LIMIT_3D_RATE, step);
	}
}

static void itv_test_edges_2d(struct kunit *test)
{
	check_edges(test, CHECK_2D);
}

static void itv_test_edges_3d(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	struct videomode vm = itv_test_typical_mode(table);

	if (table->stereo.vtotal)
		check_edges(test, CHECK_3D);
	else
		expect_limit(test, CHECK_3D, &vm, ITV_LIMIT_NO_3D);
}

/* Shrink @field to @least and then below, into @spare, so that the total stays. */
static void check_least(struct kunit *test, struct videomode *vm, u32 *field, u32 *spare,
			u32 least, enum itv_limit limit)
{
	struct itv_verdict v;

	*spare += *field - least;
	*field = least;
	expect_always(test, vm, ITV_LIMIT_NONE);
	if (!least)
		return;

	--*field;
	++*spare;
	v = expect_always(test, vm, limit);
	KUNIT_EXPECT_EQ(test, v.value, least - 1);
	KUNIT_EXPECT_EQ(test, v.min, least);
	++*field;
	--*spare;
}

static void itv_test_shortest_porches(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct datasheet_porches *h = &table->hmin, *v = &table->vmin;
	struct videomode vm = itv_test_typical_mode(table);
	u32 links = datasheet_of(table)->links;

	check_least(test, &vm, &vm.hfront_porch, &vm.hsync_len, h->front * links, ITV_LIMIT_HFRONT);
	check_least(test, &vm, &vm.hsync_len, &vm.hback_porch, h->sync * links, ITV_LIMIT_HSYNC);
	check_least(test, &vm, &vm.hback_porch, &vm.hfront_porch, h->back * links, ITV_LIMIT_HBACK);
	check_least(test, &vm, &vm.vfront_porch, &vm.vsync_len, v->front, ITV_LIMIT_VFRONT);
	check_least(test, &vm, &vm.vsync_len, &vm.vfront_porch, v->sync, ITV_LIMIT_VSYNC);
	check_least(test, &vm, &vm.vback_porch, &vm.vfront_porch, v->back, ITV_LIMIT_VBACK);
}

static void itv_test_longest_back_porch(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	struct bounds b = itv_reference_bounds(table, CHECK_2D);
	struct videomode vm = itv_test_typical_mode(table);
	u32 most = table->vback_max, vtotal = table->vdisplay + most + 1;
	struct itv_verdict v;

	if (!most) {
		vm.vback_porch += vm.vfront_porch - table->vmin.front;
		vm.vfront_porch = table->vmin.front;
		expect_always(test, &vm, ITV_LIMIT_NONE);
		return;
	}

	/* Where 3D's frame has room for such a porch, use it and ask about 3D too. */
	vtotal = max(vtotal, table->stereo.vtotal);
	b.vtotal = (struct datasheet_range){ vtotal, vtotal, vtotal };
	vm = fit(table, &b);
	vm.vfront_porch -= most;
	vm.vback_porch = most;
	expect_limit(test, vtotal == table->stereo.vtotal ? CHECK_3D : CHECK_2D, &vm, ITV_LIMIT_NONE);

	vm.vfront_porch--;
	vm.vback_porch++;
	v = expect_always(test, &vm, ITV_LIMIT_VBACK);
	KUNIT_EXPECT_EQ(test, v.value, most + 1);
	KUNIT_EXPECT_EQ(test, v.max, most);
}

static void itv_test_size(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct videomode typical = itv_test_typical_mode(table);
	struct videomode vm;
	int step;

	for (step = -1; step <= 1; step += 2) {
		vm = typical;
		vm.hactive += step;
		vm.hfront_porch -= step;
		KUNIT_EXPECT_NULL(test, expect_always(test, &vm, ITV_LIMIT_SIZE).timing);

		vm = typical;
		vm.vactive += step;
		vm.vfront_porch -= step;
		KUNIT_EXPECT_NULL(test, expect_always(test, &vm, ITV_LIMIT_SIZE).timing);
	}

	vm = typical;
	vm.hactive = table->hdisplay;
	expect_always(test, &vm, ITV_LIMIT_PER_LINK);
}

/* A line must divide among the links; in an offered mode, each of its fields must. */
static void itv_test_links(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct videomode typical = itv_test_typical_mode(table);
	u32 links = datasheet_of(table)->links, n, i;
	struct videomode vm;
	u32 *fields[] = { &vm.hfront_porch, &vm.hsync_len, &vm.hback_porch };

	for (n = 1; n <= links; n++) {
		enum itv_limit limit = n < links ? ITV_LIMIT_LINKS : ITV_LIMIT_NONE;

		vm = typical;
		vm.hfront_porch += n;
		expect_always(test, &vm, limit);

		for (i = 0; i < ARRAY_SIZE(fields); i++) {
			vm = typical;
			vm.hfront_porch -= 2 * links;
			vm.hsync_len += links;
			vm.hback_porch += links;
			*fields[i] += n;
			*fields[(i + 1) % ARRAY_SIZE(fields)] -= n;
			expect_always(test, &vm, ITV_LIMIT_NONE);
			expect_limit(test, CHECK_OFFER, &vm, limit);
		}
	}
}

static void itv_test_flags(struct kunit *test)
{
	static const u32 scans[] = {
		DISPLAY_FLAGS_INTERLACED, DISPLAY_FLAGS_DOUBLESCAN, DISPLAY_FLAGS_DOUBLECLK,
	};
	static const u32 syncs[] = {
		DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH,
		DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW,
		DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
		DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_VSYNC_HIGH, 0,
	};
	const struct datasheet_timing *table = test->param_value;
	struct videomode vm = itv_test_typical_mode(table);
	bool strict = datasheet_of(table)->positive_syncs;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(scans); i++) {
		vm.flags = SYNCS_HIGH | scans[i];
		expect_always(test, &vm, ITV_LIMIT_SCAN);
	}

	for (i = 0; i < ARRAY_SIZE(syncs); i++) {
		vm.flags = syncs[i];
		expect_always(test, &vm, strict ? ITV_LIMIT_POLARITY : ITV_LIMIT_NONE);
	}

	vm.flags = SYNCS_HIGH | DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_PIXDATA_NEGEDGE;
	expect_always(test, &vm, ITV_LIMIT_NONE);
}

static struct kunit_case itv_limits_cases[] = {
	KUNIT_CASE_PARAM(itv_test_edges_2d, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_edges_3d, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_shortest_porches, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_longest_back_porch, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_size, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_links, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_flags, table_gen_params),
	{ }
};

static struct kunit_suite itv_limits_suite = {
	.name = "innolux_tv_limits",
	.test_cases = itv_limits_cases,
};

kunit_test_suite(itv_limits_suite);
