// SPDX-License-Identifier: GPL-2.0
/*
 * Tests mode validation with three kinds of fixed modes: those that the driver offers,
 * those whose figures are each valid but do not go together, and those that users are
 * likely to try.
 */

#include <linux/bits.h>

#include "reference.h"

static void itv_test_offered_mode(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct itv_model *model = itv_test_model(test, itv_test_datasheet_of(table));
	const struct itv_timing *timing = itv_test_timing(test, table);
	struct videomode vm;

	/* The driver must set every field. Comparing as text gives a readable failure. */
	memset(&vm, 0xff, sizeof(vm));
	itv_timing_to_mode(model, timing, &vm);
	KUNIT_EXPECT_STREQ(test, itv_test_mode_text(test, &vm),
			   itv_test_mode_text(test, &table->offered));

	/* The mode must keep the datasheet's limits, at exactly the typical frame rate. */
	KUNIT_EXPECT_TRUE(test, itv_reference_has_size(table, &vm));
	KUNIT_EXPECT_EQ(test, itv_reference_broken_limits(table, CHECK_OFFER, &vm), 0);
	KUNIT_EXPECT_EQ(test, vm.pixelclock * 1000ULL,
			mode_htotal(&vm) * mode_vtotal(&vm) * table->rate.typ);

	/* DRM stores the clock in kHz, and the SN65DSI84 bridge has one byte for the back porch. */
	KUNIT_EXPECT_EQ(test, vm.pixelclock % 1000, 0);
	KUNIT_EXPECT_LE(test, vm.hback_porch, 255);

	/* The driver must accept its own mode. */
	KUNIT_EXPECT_EQ(test, itv_check_offer(model, &vm).limit, ITV_LIMIT_NONE);
	KUNIT_EXPECT_PTR_EQ(test, itv_check_offer(model, &vm).timing, timing);
	if (table->stereo.vtotal) {
		KUNIT_EXPECT_EQ(test, itv_check_stereo(model, &vm).limit, ITV_LIMIT_NONE);
		KUNIT_EXPECT_TRUE(test, itv_stereo_is_exact(timing, &vm));
	} else {
		KUNIT_EXPECT_EQ(test, itv_check_stereo(model, &vm).limit, ITV_LIMIT_NO_3D);
	}
}

static void itv_test_hdmi_mode(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct itv_model *model = itv_test_model(test, itv_test_datasheet_of(table));
	const struct videomode *usual = &table->offered;
	struct videomode vm;

	itv_timing_to_hdmi_mode(model, itv_test_timing(test, table), &vm);

	/* A mode keeps its totals if its blanking fits 8 bits, or if 3D depends on them. */
	if (mode_vtotal(usual) - usual->vactive <= 255 || table->stereo.vtotal) {
		KUNIT_EXPECT_STREQ(test, itv_test_mode_text(test, &vm),
				   itv_test_mode_text(test, usual));
		return;
	}

	KUNIT_EXPECT_LE(test, mode_vtotal(&vm) - vm.vactive, 255);
	KUNIT_EXPECT_TRUE(test, itv_reference_has_size(table, &vm));
	KUNIT_EXPECT_EQ(test, itv_reference_broken_limits(table, CHECK_OFFER, &vm), 0);
	KUNIT_EXPECT_EQ(test, vm.pixelclock, usual->pixelclock);
	KUNIT_EXPECT_EQ(test, vm.pixelclock * 1000ULL,
			mode_htotal(&vm) * mode_vtotal(&vm) * table->rate.typ);
}

/*
 * In each of these modes, some table allows the clock and both totals, yet the driver must
 * name a broken limit. The clock and the horizontal total are for one link.
 */
static const struct combination {
	const char *name;
	const char *model;
	u32 vdisplay, khz, htotal, vtotal;
	enum mode_check check;
	enum itv_limit limit;
} combinations[] = {
	{
		.name = "V570H1 fastest clock, smallest frame", .model = "V570H1-L02",
		.vdisplay = 1080, .khz = 80000, .htotal = 1050, .vtotal = 1115,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V570H1 slowest clock, largest frame", .model = "V570H1-L02",
		.vdisplay = 1080, .khz = 60000, .htotal = 1150, .vtotal = 1135,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V570H1 55 Hz, between its tables", .model = "V570H1-L02",
		.vdisplay = 1080, .khz = 68062, .htotal = 1100, .vtotal = 1125,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V546HK3 typical clock, largest frame", .model = "V546HK3-PS5",
		.vdisplay = 1080, .khz = 74250, .htotal = 1150, .vtotal = 1380,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V546HK3 3D at 50 Hz with the vertical total of 60 Hz",
		.model = "V546HK3-PS5",
		.vdisplay = 1080, .khz = 61875, .htotal = 1100, .vtotal = 1125,
		.check = CHECK_3D, .limit = ITV_LIMIT_3D_VTOTAL,
	}, {
		.name = "V650HP1 110 Hz, between its tables", .model = "V650HP1-PS6",
		.vdisplay = 1080, .khz = 68062, .htotal = 550, .vtotal = 1125,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V650HP1 fastest clock, smallest frame", .model = "V650HP1-PS6",
		.vdisplay = 1080, .khz = 80000, .htotal = 520, .vtotal = 1090,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V650HP1 3D's clock and frame, long line", .model = "V650HP1-PS6",
		.vdisplay = 1080, .khz = 74250, .htotal = 570, .vtotal = 1125,
		.check = CHECK_3D, .limit = ITV_LIMIT_3D_RATE,
	}, {
		.name = "V500DK1 3D's rate and frame, short line", .model = "V500DK1-LS1",
		.vdisplay = 1080, .khz = 71550, .htotal = 530, .vtotal = 1125,
		.check = CHECK_3D, .limit = ITV_LIMIT_3D_CLOCK,
	}, {
		.name = "V500DK1 slowest clock, largest 1080p frame", .model = "V500DK1-LS1",
		.vdisplay = 1080, .khz = 60000, .htotal = 670, .vtotal = 1395,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V500DK1 27 Hz, between its tables", .model = "V500DK1-LS1",
		.vdisplay = 2160, .khz = 66825, .htotal = 1100, .vtotal = 2250,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	}, {
		.name = "V580DK1 30 Hz with the shortest line of 24 Hz", .model = "V580DK1-PS1",
		.vdisplay = 2160, .khz = 66825, .htotal = 990, .vtotal = 2250,
		.check = CHECK_2D, .limit = ITV_LIMIT_HTOTAL,
	}, {
		.name = "V580DK1 fastest clock, smallest 2160p frame", .model = "V580DK1-PS1",
		.vdisplay = 2160, .khz = 79000, .htotal = 992, .vtotal = 2208,
		.check = CHECK_2D, .limit = ITV_LIMIT_RATE,
	},
};

NAMED_PARAM(combination, combinations);

static void itv_test_combination(struct kunit *test)
{
	const unsigned long clock_and_totals = BIT(ITV_LIMIT_CLOCK) | BIT(ITV_LIMIT_HTOTAL) |
					       BIT(ITV_LIMIT_VTOTAL);
	const struct combination *row = test->param_value;
	const struct datasheet *datasheet = itv_test_datasheet(test, row->model);
	const struct itv_model *model = itv_test_model(test, datasheet);
	const struct datasheet_timing *table;
	u32 links = datasheet->links;
	struct videomode vm;

	for (table = datasheet->timings; table < timings_end(datasheet); table++) {
		if (table->vdisplay != row->vdisplay)
			continue;

		vm = itv_test_mode(table, row->khz * 1000 * links, row->htotal * links,
				   row->vtotal);
		if (itv_reference_broken_limits(table, CHECK_2D, &vm) & clock_and_totals)
			continue;

		KUNIT_EXPECT_EQ(test, itv_test_check_mode(model, row->check, &vm).limit,
				row->limit);
		if (row->check == CHECK_3D)
			KUNIT_EXPECT_EQ(test, itv_check_mode(model, &vm).limit, ITV_LIMIT_NONE);
		return;
	}

	KUNIT_FAIL(test, "this row proves nothing, because no table allows its clock and totals");
}

/*
 * These are standard modes, slight variations of them, and modes with extreme figures. A row
 * that names no limit is valid in 2D and in 3D. It then says whether the mode is near enough
 * to the fixed figures of 3D for the driver not to warn about picture quality.
 */
static const struct known_mode {
	const char *name;
	const char *model;
	struct videomode vm;
	enum itv_limit limit_in_2d, limit_in_3d;
	bool is_exact_3d;
} known_modes[] = {
	{
		.name = "V546HK3 CTA 1080p60", .model = "V546HK3-PS5",
		.vm = MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = true,
	}, {
		.name = "V546HK3 59.94 Hz", .model = "V546HK3-PS5",
		.vm = MODE(148352000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = true,
	}, {
		.name = "V546HK3 0.5% slow", .model = "V546HK3-PS5",
		.vm = MODE(147757500, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = true,
	}, {
		.name = "V546HK3 over 0.5% slow", .model = "V546HK3-PS5",
		.vm = MODE(147757499, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = false,
	}, {
		.name = "V546HK3 0.5% fast", .model = "V546HK3-PS5",
		.vm = MODE(149242500, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = true,
	}, {
		.name = "V546HK3 over 0.5% fast", .model = "V546HK3-PS5",
		.vm = MODE(149245000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.is_exact_3d = false,
	}, {
		.name = "V546HK3 one line too many", .model = "V546HK3-PS5",
		.vm = MODE(148632000, 1920, 88, 44, 148, 1080, 5, 5, 36),
		.is_exact_3d = false,
	}, {
		.name = "V650HP1 one line too few", .model = "V650HP1-PS6",
		.vm = MODE(296736000, 1920, 88, 44, 148, 1080, 3, 5, 36),
		.is_exact_3d = false,
	}, {
		.name = "V570H1 CTA 1080p50", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, 528, 44, 148, 1080, 4, 5, 36),
		.limit_in_2d = ITV_LIMIT_HTOTAL, .limit_in_3d = ITV_LIMIT_HTOTAL,
	}, {
		.name = "V500DK1 CTA 1080p120", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.limit_in_2d = ITV_LIMIT_VFRONT, .limit_in_3d = ITV_LIMIT_VFRONT,
	}, {
		.name = "V580DK1 CTA 2160p30", .model = "V580DK1-PS1",
		.vm = MODE(297000000, 3840, 176, 88, 296, 2160, 8, 10, 72),
		.limit_in_2d = ITV_LIMIT_VFRONT, .limit_in_3d = ITV_LIMIT_VFRONT,
	}, {
		.name = "V500DK1 119.88 Hz", .model = "V500DK1-LS1",
		.vm = MODE(296703000, 1920, 88, 44, 148, 1080, 16, 5, 24),
		.is_exact_3d = true,
	}, {
		.name = "V500DK1 2160p30 with a short line", .model = "V500DK1-LS1",
		.vm = MODE(267300000, 3840, 40, 16, 64, 2160, 32, 10, 48),
		.limit_in_2d = ITV_LIMIT_NONE, .limit_in_3d = ITV_LIMIT_NO_3D,
	}, {
		.name = "V580DK1 2160p30 with a short line", .model = "V580DK1-PS1",
		.vm = MODE(267300000, 3840, 40, 16, 64, 2160, 32, 10, 48),
		.limit_in_2d = ITV_LIMIT_HTOTAL, .limit_in_3d = ITV_LIMIT_HTOTAL,
	}, {
		.name = "V570H1 line that wraps 32 bits", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, U32_MAX, 133, 148, 1080, 4, 5, 36),
		.limit_in_2d = ITV_LIMIT_HTOTAL, .limit_in_3d = ITV_LIMIT_HTOTAL,
	}, {
		.name = "V570H1 frame that wraps 32 bits", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, 88, 44, 148, 1080, U32_MAX, 10, 36),
		.limit_in_2d = ITV_LIMIT_VTOTAL, .limit_in_3d = ITV_LIMIT_VTOTAL,
	}, {
		.name = "V570H1 all zero", .model = "V570H1-L02",
		.vm = { },
		.limit_in_2d = ITV_LIMIT_SIZE, .limit_in_3d = ITV_LIMIT_SIZE,
	},
};

NAMED_PARAM(known_mode, known_modes);

static void itv_test_known_mode(struct kunit *test)
{
	const struct known_mode *row = test->param_value;
	const struct itv_model *model = itv_test_model(test, itv_test_datasheet(test, row->model));
	struct itv_verdict in_3d = itv_check_stereo(model, &row->vm);

	KUNIT_EXPECT_EQ(test, itv_check_mode(model, &row->vm).limit, row->limit_in_2d);
	KUNIT_EXPECT_EQ(test, in_3d.limit, row->limit_in_3d);
	if (in_3d.limit == ITV_LIMIT_NONE)
		KUNIT_EXPECT_EQ(test, itv_stereo_is_exact(in_3d.timing, &row->vm),
				row->is_exact_3d);
}

static struct kunit_case itv_modes_cases[] = {
	KUNIT_CASE_PARAM(itv_test_offered_mode, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_hdmi_mode, itv_test_each_timing),
	KUNIT_CASE_PARAM(itv_test_combination, combination_gen_params),
	KUNIT_CASE_PARAM(itv_test_known_mode, known_mode_gen_params),
	{ }
};

static struct kunit_suite itv_modes_suite = {
	.name = "innolux_tv_modes",
	.test_cases = itv_modes_cases,
};

kunit_test_suite(itv_modes_suite);
