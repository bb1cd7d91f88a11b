// SPDX-License-Identifier: GPL-2.0
/* Whole modes: those offered, well-known ones, and legal figures that do not go together. */

#include <linux/bits.h>

#include "reference.h"

NAMED_PARAM(table, itv_tables);

/*
 * In the order of itv_tables[]. How the blanking is split is the driver's choice
 * and no datasheet's; it is pinned here because userspace stores these modes.
 */
static const struct videomode offered[NUM_TABLES] = {
	MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	MODE(123750000, 1920, 88, 44, 148, 1080, 4, 5, 36),

	MODE(148500000, 1920, 88, 44, 148, 1080, 20, 5, 20),
	MODE(148500000, 1920, 88, 44, 148, 1080, 132, 6, 132),

	MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),

	MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
	MODE(297000000, 3840, 1324, 88, 248, 2160, 32, 10, 48),

	MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
	MODE(297000000, 3840, 1324, 88, 248, 2160, 32, 10, 48),
};

static void itv_test_offered(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct itv_model *model = itv_test_model(test, datasheet_of(table));
	const struct itv_timing *timing = itv_test_timing(test, table);
	struct videomode vm;

	memset(&vm, 0xff, sizeof(vm));
	itv_timing_to_mode(model, timing, &vm);
	KUNIT_EXPECT_STREQ(test, itv_test_mode_text(test, &vm),
			   itv_test_mode_text(test, &offered[table - itv_tables]));

	KUNIT_EXPECT_TRUE(test, itv_reference_has_size(table, &vm));
	KUNIT_EXPECT_EQ(test, itv_reference_broken_limits(table, CHECK_OFFER, &vm), 0);
	KUNIT_EXPECT_EQ(test, vm.pixelclock * 1000ULL,
			mode_htotal(&vm) * mode_vtotal(&vm) * table->rate.typ);
	/* DRM carries a clock in kHz, and the SN65DSI84 a back porch in one byte. */
	KUNIT_EXPECT_EQ(test, vm.pixelclock % 1000, 0);
	KUNIT_EXPECT_LE(test, vm.hback_porch, 255);

	KUNIT_EXPECT_EQ(test, itv_check_offer(model, &vm).limit, ITV_LIMIT_NONE);
	KUNIT_EXPECT_PTR_EQ(test, itv_check_offer(model, &vm).timing, timing);
	KUNIT_EXPECT_EQ(test, itv_check_stereo(model, &vm).limit,
			table->stereo.vtotal ? ITV_LIMIT_NONE : ITV_LIMIT_NO_3D);
	if (table->stereo.vtotal)
		KUNIT_EXPECT_TRUE(test, itv_stereo_is_exact(timing, &vm));
}

/* For one link, as the datasheets give them. */
static const struct combination {
	const char *name;
	enum sheet_id id;
	u32 vdisplay, khz, htotal, vtotal;
	enum mode_check mode_check;
	enum itv_limit limit;
} combinations[] = {
	{ "V570H1 fastest clock, smallest frame", V570H1, 1080, 80000, 1050, 1115,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V570H1 slowest clock, largest frame", V570H1, 1080, 60000, 1150, 1135,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V570H1 55 Hz, between its tables", V570H1, 1080, 68062, 1100, 1125,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V546HK3 typical clock, largest frame", V546HK3, 1080, 74250, 1150, 1380,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V546HK3 3D at 50 Hz in the frame of 60", V546HK3, 1080, 61875, 1100, 1125,
	  CHECK_3D, ITV_LIMIT_3D_VTOTAL },
	{ "V650HP1 110 Hz, between its tables", V650HP1, 1080, 68062, 550, 1125,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V650HP1 fastest clock, smallest frame", V650HP1, 1080, 80000, 520, 1090,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V650HP1 3D's clock and frame, long line", V650HP1, 1080, 74250, 570, 1125,
	  CHECK_3D, ITV_LIMIT_3D_RATE },
	{ "V500DK1 3D's rate and frame, short line", V500DK1, 1080, 71550, 530, 1125,
	  CHECK_3D, ITV_LIMIT_3D_CLOCK },
	{ "V500DK1 slowest clock, largest 1080p frame", V500DK1, 1080, 60000, 670, 1395,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V500DK1 27 Hz, between its tables", V500DK1, 2160, 66825, 1100, 2250,
	  CHECK_2D, ITV_LIMIT_RATE },
	{ "V580DK1 30 Hz in the shortest line of 24", V580DK1, 2160, 66825, 990, 2250,
	  CHECK_2D, ITV_LIMIT_HTOTAL },
	{ "V580DK1 fastest clock, smallest 2160p frame", V580DK1, 2160, 79000, 992, 2208,
	  CHECK_2D, ITV_LIMIT_RATE },
};

NAMED_PARAM(combination, combinations);

static void itv_test_combination(struct kunit *test)
{
	const unsigned long singles = BIT(ITV_LIMIT_CLOCK) | BIT(ITV_LIMIT_HTOTAL) |
				      BIT(ITV_LIMIT_VTOTAL);
	const struct combination *c = test->param_value;
	const struct itv_model *model = itv_test_model(test, &itv_datasheets[c->id]);
	u32 links = itv_datasheets[c->id].links;
	const struct datasheet_timing *table;
	struct videomode vm;

	/* Each figure must be legal by itself, or the row proves nothing. */
	for (table = itv_tables; table < itv_tables + NUM_TABLES; table++) {
		if (table->id != c->id || table->vdisplay != c->vdisplay)
			continue;

		vm = itv_test_mode(table, c->khz * 1000 * links, c->htotal * links, c->vtotal);
		if (itv_reference_broken_limits(table, CHECK_2D, &vm) & singles)
			continue;

		KUNIT_EXPECT_EQ(test, itv_test_check_mode(model, c->mode_check, &vm).limit, c->limit);
		if (c->mode_check == CHECK_3D)
			KUNIT_EXPECT_EQ(test, itv_check_mode(model, &vm).limit, ITV_LIMIT_NONE);
		return;
	}

	KUNIT_FAIL(test, "no table allows the clock and both totals");
}

static const struct known_mode {
	const char *name;
	enum sheet_id id;
	struct videomode vm;
	enum itv_limit in_2d, in_3d;
	bool exact;
} known_modes[] = {
	{ "V546HK3 CTA 1080p60", V546HK3, MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  .exact = true },
	{ "V546HK3 59.94 Hz", V546HK3, MODE(148352000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  .exact = true },
	{ "V546HK3 0.5% slow", V546HK3, MODE(147757500, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  .exact = true },
	{ "V546HK3 over 0.5% slow", V546HK3, MODE(147757499, 1920, 88, 44, 148, 1080, 4, 5, 36) },
	{ "V546HK3 0.5% fast", V546HK3, MODE(149242500, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  .exact = true },
	{ "V546HK3 over 0.5% fast", V546HK3, MODE(149245000, 1920, 88, 44, 148, 1080, 4, 5, 36) },
	{ "V546HK3 a line long", V546HK3, MODE(148632000, 1920, 88, 44, 148, 1080, 5, 5, 36) },
	{ "V650HP1 a line short", V650HP1, MODE(296736000, 1920, 88, 44, 148, 1080, 3, 5, 36) },
	{ "V570H1 CTA 1080p50", V570H1, MODE(148500000, 1920, 528, 44, 148, 1080, 4, 5, 36),
	  ITV_LIMIT_HTOTAL, ITV_LIMIT_HTOTAL },
	{ "V500DK1 CTA 1080p120", V500DK1, MODE(297000000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  ITV_LIMIT_VFRONT, ITV_LIMIT_VFRONT },
	{ "V580DK1 CTA 2160p30", V580DK1, MODE(297000000, 3840, 176, 88, 296, 2160, 8, 10, 72),
	  ITV_LIMIT_VFRONT, ITV_LIMIT_VFRONT },
	{ "V500DK1 119.88 Hz", V500DK1, MODE(296703000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	  .exact = true },
	{ "V500DK1 short 2160p30", V500DK1, MODE(267300000, 3840, 40, 16, 64, 2160, 32, 10, 48),
	  ITV_LIMIT_NONE, ITV_LIMIT_NO_3D },
	{ "V580DK1 short 2160p30", V580DK1, MODE(267300000, 3840, 40, 16, 64, 2160, 32, 10, 48),
	  ITV_LIMIT_HTOTAL, ITV_LIMIT_HTOTAL },
	{ "V570H1 line that wraps 32 bits", V570H1,
	  MODE(148500000, 1920, U32_MAX, 133, 148, 1080, 4, 5, 36),
	  ITV_LIMIT_HTOTAL, ITV_LIMIT_HTOTAL },
	{ "V570H1 frame that wraps 32 bits", V570H1,
	  MODE(148500000, 1920, 88, 44, 148, 1080, U32_MAX, 10, 36),
	  ITV_LIMIT_VTOTAL, ITV_LIMIT_VTOTAL },
	{ "V570H1 all zero", V570H1, { }, ITV_LIMIT_SIZE, ITV_LIMIT_SIZE },
};

NAMED_PARAM(known_mode, known_modes);

static void itv_test_known_mode(struct kunit *test)
{
	const struct known_mode *k = test->param_value;
	const struct itv_model *model = itv_test_model(test, &itv_datasheets[k->id]);
	struct itv_verdict v = itv_check_stereo(model, &k->vm);

	KUNIT_EXPECT_EQ(test, itv_check_mode(model, &k->vm).limit, k->in_2d);
	KUNIT_EXPECT_EQ(test, v.limit, k->in_3d);
	if (!v.limit)
		KUNIT_EXPECT_EQ(test, itv_stereo_is_exact(v.timing, &k->vm), k->exact);
}

static struct kunit_case itv_modes_cases[] = {
	KUNIT_CASE_PARAM(itv_test_offered, table_gen_params),
	KUNIT_CASE_PARAM(itv_test_combination, combination_gen_params),
	KUNIT_CASE_PARAM(itv_test_known_mode, known_mode_gen_params),
	{ }
};

static struct kunit_suite itv_modes_suite = {
	.name = "innolux_tv_modes",
	.test_cases = itv_modes_cases,
};

kunit_test_suite(itv_modes_suite);
