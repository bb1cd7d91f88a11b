// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the driver's table of models, by comparing its figures one by one with those in
 * sheets.c. The delays are tested in sequencer/, by timing the edges that they produce.
 */

#include "helpers.h"

/* @scale converts the driver's unit to that of sheets.c. */
static void expect_range(struct kunit *test, const char *name, const struct itv_range *actual,
			 u32 scale, const struct datasheet_range *expected)
{
	KUNIT_EXPECT_EQ_MSG(test, actual->min * scale, expected->min, "in the %s", name);
	KUNIT_EXPECT_EQ_MSG(test, actual->typ * scale, expected->typ, "in the %s", name);
	KUNIT_EXPECT_EQ_MSG(test, actual->max * scale, expected->max, "in the %s", name);
}

static void expect_porches(struct kunit *test, const char *name, const struct itv_blanking *actual,
			   const struct datasheet_porches *expected)
{
	KUNIT_EXPECT_EQ_MSG(test, actual->front, expected->front, "in the %s", name);
	KUNIT_EXPECT_EQ_MSG(test, actual->sync, expected->sync, "in the %s", name);
	KUNIT_EXPECT_EQ_MSG(test, actual->back, expected->back, "in the %s", name);
}

/* The other cases start from sheets.c, so they would miss a model that only the driver has. */
static void itv_test_no_model_is_untested(struct kunit *test)
{
	const struct datasheet *datasheet;
	const struct of_device_id *id;

	for (id = itv_panel_of_match; id->compatible[0]; id++) {
		for (datasheet = itv_datasheets; datasheet->name; datasheet++)
			if (!strcmp(datasheet->compatible, id->compatible))
				break;

		if (!datasheet->name)
			KUNIT_FAIL(test, "the driver has %s, but sheets.c lacks it: add it there",
				   id->compatible);
		else
			KUNIT_EXPECT_PTR_EQ_MSG(test, itv_test_model(test, datasheet), id->data,
						"the driver lists %s twice", id->compatible);
	}
}

static void itv_test_panel(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct itv_model *model = itv_test_model(test, datasheet);

	KUNIT_EXPECT_STREQ(test, model->name, datasheet->name);
	KUNIT_EXPECT_EQ(test, model->width_mm, DIV_ROUND_CLOSEST(datasheet->width, 1000));
	KUNIT_EXPECT_EQ(test, model->height_mm, DIV_ROUND_CLOSEST(datasheet->height, 1000));
	KUNIT_EXPECT_EQ(test, model->links, datasheet->links);
	KUNIT_EXPECT_EQ(test, model->bpc, datasheet->bits);
	KUNIT_EXPECT_EQ(test, model->pins, datasheet->pins);
	KUNIT_EXPECT_EQ(test, model->positive_syncs, datasheet->positive_syncs);
	KUNIT_EXPECT_EQ(test, model->num_timings, datasheet->num_timings);
	expect_range(test, "range of VCC", &model->vcc_mv, 1, &datasheet->vcc);

	/* The cases that take a timing table find the model from the table's address. */
	KUNIT_EXPECT_PTR_EQ_MSG(test, itv_test_datasheet_of(datasheet->timings), datasheet,
				"in sheets.c, %s needs an array of timing tables of its own",
				datasheet->name);
}

static void itv_test_tcon(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct itv_tcon_model *tcon = &itv_test_model(test, datasheet)->tcon;
	/* The driver stores the demo's write without its last byte, which says on or off. */
	unsigned int prefix_len = datasheet->demo_len ? datasheet->demo_len - 1 : 0;
	unsigned int i;

	KUNIT_EXPECT_EQ(test, tcon->address << 1, datasheet->address_8bit);
	KUNIT_EXPECT_EQ(test, tcon->input_select, datasheet->mode_selection);
	KUNIT_ASSERT_EQ(test, tcon->demo_prefix_len, prefix_len);
	KUNIT_ASSERT_LE(test, prefix_len, ITV_DEMO_PREFIX_MAX);
	for (i = 0; i < prefix_len; i++)
		KUNIT_EXPECT_EQ_MSG(test, tcon->demo_prefix[i], datasheet->demo[i],
				    "in byte %u", i);
}

static void itv_test_builtin_backlight(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct itv_builtin_bl_model *actual = itv_test_model(test, datasheet)->builtin_bl;
	const struct datasheet_backlight *expected = datasheet->builtin_bl;
	u32 lead_ms;

	if (!expected) {
		KUNIT_EXPECT_NULL(test, actual);
		return;
	}

	KUNIT_ASSERT_NOT_NULL(test, actual);
	expect_range(test, "range of VBL", &actual->vbl_mv, 1, &expected->vbl);
	expect_range(test, "PWM frequency", &actual->pwm_hz, 1000, &expected->pwm);
	KUNIT_EXPECT_EQ(test, actual->duty_min, expected->min_duty_percent);
	KUNIT_EXPECT_EQ(test, actual->duty_max, expected->max_duty_percent);

	/* The lead is the time from VBL to BLON, so it must be within the datasheet's limits. */
	lead_ms = actual->delays.lead_ms;
	KUNIT_EXPECT_EQ(test, lead_ms, expected->lead_ms);
	KUNIT_EXPECT_GE(test, lead_ms, expected->pwm_delay_ms + expected->blon_delay_ms);
	if (expected->blon_delay_max_ms)
		KUNIT_EXPECT_LT(test, lead_ms, expected->blon_delay_max_ms);
}

/* Unlike limits_test.c, this also covers a limit that no mode can reach because of another. */
static void itv_test_timing_table(struct kunit *test)
{
	const struct datasheet_timing *expected = test->param_value;
	const struct itv_timing *actual = itv_test_timing(test, expected);
	u32 rate_tolerance_millihz = expected->stereo.tolerance_hz * 1000;
	u32 clock_tolerance_hz = 0;

	KUNIT_EXPECT_EQ(test, actual->hactive, expected->hdisplay);
	KUNIT_EXPECT_EQ(test, actual->vactive, expected->vdisplay);
	expect_range(test, "clock", &actual->clock_khz, 1, &expected->clock);
	expect_range(test, "frame rate", &actual->rate_millihz, 1, &expected->rate);
	expect_range(test, "horizontal total", &actual->htotal, 1, &expected->htotal);
	expect_range(test, "vertical total", &actual->vtotal, 1, &expected->vtotal);
	expect_porches(test, "horizontal minimums", &actual->hmin, &expected->hmin);
	expect_porches(test, "vertical minimums", &actual->vmin, &expected->vmin);
	KUNIT_EXPECT_EQ(test, actual->vback_max, expected->vback_max);
	KUNIT_EXPECT_EQ(test, actual->odsel, expected->odsel);
	KUNIT_EXPECT_EQ(test, itv_timing_is_qfhd(actual), expected->vdisplay == 2160);

	/* Where the datasheet gives 3D no tolerance, we assume 0.5%. */
	if (expected->stereo.vtotal && !expected->stereo.tolerance_lines) {
		rate_tolerance_millihz = HALF_PERCENT(expected->rate.typ);
		clock_tolerance_hz = HALF_PERCENT(expected->clock.typ * 1000);
	}

	KUNIT_EXPECT_EQ(test, actual->stereo.vtotal, expected->stereo.vtotal);
	KUNIT_EXPECT_EQ(test, actual->stereo.vtotal_slack, expected->stereo.tolerance_lines);
	KUNIT_EXPECT_EQ(test, actual->stereo.rate_slack_millihz, rate_tolerance_millihz);
	KUNIT_EXPECT_EQ(test, actual->stereo.clock_slack_hz, clock_tolerance_hz);
}

static struct kunit_case itv_models_cases[] = {
	KUNIT_CASE(itv_test_no_model_is_untested),
	KUNIT_CASE_PARAM(itv_test_panel, itv_test_each_datasheet),
	KUNIT_CASE_PARAM(itv_test_tcon, itv_test_each_datasheet),
	KUNIT_CASE_PARAM(itv_test_builtin_backlight, itv_test_each_datasheet),
	KUNIT_CASE_PARAM(itv_test_timing_table, itv_test_each_timing),
	{ }
};

static struct kunit_suite itv_models_suite = {
	.name = "innolux_tv_models",
	.test_cases = itv_models_cases,
};

kunit_test_suite(itv_models_suite);
