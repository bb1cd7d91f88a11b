// SPDX-License-Identifier: GPL-2.0
/* Each figure of each model's description, against its datasheet. */

#include "helpers.h"

NAMED_PARAM(datasheet, itv_datasheets);
NAMED_PARAM(table, itv_tables);

static void expect_range(struct kunit *test, const char *name, const struct itv_range *have,
			 u32 scale, const struct datasheet_range *want)
{
	KUNIT_EXPECT_EQ_MSG(test, have->min * scale, want->min, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, have->typ * scale, want->typ, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, have->max * scale, want->max, "%s", name);
}

static void expect_porches(struct kunit *test, const char *name, const struct itv_blanking *have,
			   const struct datasheet_porches *want)
{
	KUNIT_EXPECT_EQ_MSG(test, have->front, want->front, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, have->sync, want->sync, "%s", name);
	KUNIT_EXPECT_EQ_MSG(test, have->back, want->back, "%s", name);
}

static void itv_test_no_model_is_untested(struct kunit *test)
{
	unsigned int models = 0, timings = 0;
	const struct of_device_id *id;

	for (id = itv_panel_of_match; id->compatible[0]; id++) {
		const struct itv_model *model = id->data;

		models++;
		timings += model->num_timings;
	}

	KUNIT_EXPECT_EQ(test, models, NUM_SHEETS);
	KUNIT_EXPECT_EQ(test, timings, NUM_TABLES);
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
	expect_range(test, "VCC", &model->vcc_mv, 1, &datasheet->vcc);
}

static void itv_test_tcon(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct itv_tcon_model *tcon = &itv_test_model(test, datasheet)->tcon;
	/* The transcribed write turns the demo on; its last byte is the switch. */
	unsigned int i, len = datasheet->demo_len ? datasheet->demo_len - 1 : 0;

	KUNIT_EXPECT_EQ(test, tcon->address << 1, datasheet->address_8bit);
	KUNIT_EXPECT_EQ(test, tcon->input_select, datasheet->mode_selection);
	KUNIT_ASSERT_EQ(test, tcon->demo_prefix_len, len);
	KUNIT_ASSERT_LE(test, len, ITV_DEMO_PREFIX_MAX);
	for (i = 0; i < len; i++)
		KUNIT_EXPECT_EQ_MSG(test, tcon->demo_prefix[i], datasheet->demo[i], "byte %u", i);
}

static void itv_test_builtin_backlight(struct kunit *test)
{
	/* The driver's choice, not the datasheets': a change must be meant. */
	static const u32 lead_ms[NUM_SHEETS] = { [V570H1] = 440, [V500DK1] = 500 };
	const struct datasheet *datasheet = test->param_value;
	const struct itv_builtin_bl_model *have = itv_test_model(test, datasheet)->builtin_bl;
	const struct datasheet_backlight *want = datasheet->builtin_bl;

	KUNIT_ASSERT_EQ(test, !have, !want);
	if (!want)
		return;

	expect_range(test, "VBL", &have->vbl_mv, 1, &want->vbl);
	expect_range(test, "PWM", &have->pwm_hz, 1000, &want->pwm);
	KUNIT_EXPECT_EQ(test, have->duty_min, want->min_duty_percent);
	KUNIT_EXPECT_EQ(test, have->duty_max, want->max_duty_percent);

	KUNIT_EXPECT_EQ(test, have->delays.lead_ms, lead_ms[datasheet - itv_datasheets]);
	KUNIT_EXPECT_GE(test, have->delays.lead_ms, want->pwm_delay_ms + want->blon_delay_ms);
	if (want->blon_delay_max_ms)
		KUNIT_EXPECT_LT(test, have->delays.lead_ms, want->blon_delay_max_ms);
}

/* This also reaches the figures that no mode can, because another limit comes first. */
static void itv_test_table(struct kunit *test)
{
	const struct datasheet_timing *want = test->param_value;
	const struct itv_timing *have = itv_test_timing(test, want);
	bool assumed = want->stereo.vtotal && !want->stereo.lines;

	KUNIT_EXPECT_EQ(test, have->hactive, want->hdisplay);
	KUNIT_EXPECT_EQ(test, have->vactive, want->vdisplay);
	expect_range(test, "clock", &have->clock_khz, 1, &want->clock);
	expect_range(test, "rate", &have->rate_millihz, 1, &want->rate);
	expect_range(test, "htotal", &have->htotal, 1, &want->htotal);
	expect_range(test, "vtotal", &have->vtotal, 1, &want->vtotal);
	expect_porches(test, "horizontal", &have->hmin, &want->hmin);
	expect_porches(test, "vertical", &have->vmin, &want->vmin);
	KUNIT_EXPECT_EQ(test, have->vback_max, want->vback_max);
	KUNIT_EXPECT_EQ(test, have->odsel, want->odsel);
	KUNIT_EXPECT_EQ(test, itv_timing_is_qfhd(have), want->vdisplay == 2160);

	KUNIT_EXPECT_EQ(test, have->stereo.vtotal, want->stereo.vtotal);
	KUNIT_EXPECT_EQ(test, have->stereo.vtotal_slack, want->stereo.lines);
	KUNIT_EXPECT_EQ(test, have->stereo.rate_slack_millihz,
			assumed ? HALF_PERCENT(want->rate.typ) : want->stereo.hz * 1000);
	KUNIT_EXPECT_EQ(test, have->stereo.clock_slack_hz,
			assumed ? HALF_PERCENT(want->clock.typ * 1000) : 0);
}

static struct kunit_case itv_models_cases[] = {
	KUNIT_CASE(itv_test_no_model_is_untested),
	KUNIT_CASE_PARAM(itv_test_panel, datasheet_gen_params),
	KUNIT_CASE_PARAM(itv_test_tcon, datasheet_gen_params),
	KUNIT_CASE_PARAM(itv_test_builtin_backlight, datasheet_gen_params),
	KUNIT_CASE_PARAM(itv_test_table, table_gen_params),
	{ }
};

static struct kunit_suite itv_models_suite = {
	.name = "innolux_tv_models",
	.test_cases = itv_models_cases,
};

kunit_test_suite(itv_models_suite);
