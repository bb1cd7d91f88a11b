// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the modes that each model offers, the delays of the power sequence around a modeset, and
 * that a mode outside the datasheet's limits keeps the backlight off and logs the reason.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

TEST_F(panel, probe_powers_nothing)
{
	ASSERT_TRUE(bound("panel"));
	EXPECT_EQ(0, all_edges());
}

TEST_F(panel, connector)
{
	EXPECT_EQ(DRM_MODE_CONNECTOR_LVDS, connector()->connector_type);
	EXPECT_EQ(DRM_MODE_CONNECTED, connector()->connection);
	EXPECT_EQ((int)(model->width_mm + 0.5), connector()->mmWidth);
	EXPECT_EQ((int)(model->height_mm + 0.5), connector()->mmHeight);
	EXPECT_EQ(model->mode_count, connector()->count_modes);
	EXPECT_EQ(connector()->modes, offered(0));
}

TEST_F(panel, offered_modes)
{
	for (int i = 0; i < model->mode_count; i++) {
		drmModeModeInfo *mode = offered(i);

		EXPECT_EQ(model->modes[i].hz, mode->vrefresh);
		EXPECT_EQ(DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED), mode->type);
		EXPECT_EQ(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC, mode->flags);
		EXPECT_EQ(0, mode->hsync_start % model->links);
		EXPECT_EQ(0, mode->hsync_end % model->links);
		/* The SN65DSI84's driver stores the back porch in one byte. */
		EXPECT_GE(255, mode->htotal - mode->hsync_end);
	}
}

TEST_F(panel, every_mode_lights)
{
	for (int i = 0; i < model->mode_count; i++) {
		show(offered(i));
		EXPECT_TRUE(lit());
		EXPECT_LE(T2_US, sig("lvds").rose - sig("vcc").rose);
		EXPECT_LE(T5_US, sig(backlight()).rose - sig("lvds").rose);
		EXPECT_TRUE(contains(attr("status"), "verdict: within every limit"));
		/* ODSEL is high at 50 Hz (V570H1 5.1, note 3). */
		if (wired("odsel"))
			EXPECT_EQ(model->modes[i].hz == 50, level("odsel"));
	}

	EXPECT_EQ(model->bpc, knob("bpc"));
	EXPECT_EQ(model->input_select, log_count(""));
	EXPECT_EQ(model->input_select, log_count("may need an I2C command"));
}

TEST_F(panel, blank_cuts_power)
{
	show(offered(0));
	blank();
	wait_for_t3();
	EXPECT_EQ(0, level("vcc"));
	EXPECT_LE(T6_US, sig("lvds").fell - sig(backlight()).fell);
	EXPECT_TRUE(contains(attr("status"), "state: off"));
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	EXPECT_EQ(0, supply_users("vcc"));
}

TEST_F(panel, quick_off_and_on)
{
	const int t4 = model->delays.t4;
	const int pauses_ms[] = { 0, 1, 99, t4 / 2, t4 * 99 / 100, t4 };

	show(offered(0));
	for (int i = 0; i < COUNT(pauses_ms); i++) {
		blank();
		wait_ms(pauses_ms[i]);
		unblank();
		EXPECT_TRUE(lit());
		EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
	}
}

TEST_F(panel, time_spent_off_counts_towards_t4)
{
	long asked;

	show(offered(0));
	blank();
	wait_for_t3();
	wait_ms(model->delays.t4);
	asked = now();
	unblank();
	EXPECT_GT(MS(100), sig("vcc").rose - asked);
}

TEST_F(panel, nothing_runs_while_off)
{
	show(offered(0));
	blank();
	wait_ms(500);
	EXPECT_FALSE(driver_runs_within(5000));
}

/* h and v hold the active size, front porch, sync and back porch. "why" must be in the log. */
INSTANCE_FIXTURE(invalid_mode, int khz, h[4], v[4]; unsigned int flags; const char *why);
VARIANT(invalid_mode, v570_cvt_reduced, "v570h1_l02", 138500,
	{ 1920, 48, 32, 80 }, { 1080, 3, 5, 23 },
	.why = "horizontal total 2080 pixels is outside 2100 to 2300");
VARIANT(invalid_mode, v570_cta_50hz, "v570h1_l02", 148500,
	{ 1920, 528, 44, 148 }, { 1080, 4, 5, 36 },
	.why = "horizontal total 2640 pixels is outside 2100 to 2300");
VARIANT(invalid_mode, v570_55hz, "v570h1_l02", 136125,
	{ 1920, 88, 44, 148 }, { 1080, 4, 5, 36 },
	.why = "frame rate 55.000 Hz is outside");
VARIANT(invalid_mode, v546_720p, "v546hk3_ps5", 74250,
	{ 1280, 110, 40, 220 }, { 720, 5, 5, 20 },
	.why = "size 1280x720 is not 1920x1080");
VARIANT(invalid_mode, v546_interlaced, "v546hk3_ps5", 74250,
	{ 1920, 88, 44, 148 }, { 1080, 4, 10, 31 },
	DRM_MODE_FLAG_INTERLACE, "interlaced");
VARIANT(invalid_mode, v546_long_back_porch, "v546hk3_ps5", 148500,
	{ 1920, 88, 44, 148 }, { 1080, 114, 5, 151 },
	.why = "vertical back porch 151 lines is outside 0 to 150");
VARIANT(invalid_mode, v650_60hz, "v650hp1_ps6", 148500,
	{ 1920, 88, 44, 148 }, { 1080, 4, 5, 36 },
	.why = "pixel clock 148500000 Hz is outside 240000000 to 320000000");
VARIANT(invalid_mode, v650_cvt, "v650hp1_ps6", 369500,
	{ 1920, 160, 208, 368 }, { 1080, 3, 5, 72 },
	.why = "pixel clock 369500000 Hz is outside");
VARIANT(invalid_mode, v500_cta_120hz, "v500dk1_ls1", 297000,
	{ 1920, 88, 44, 148 }, { 1080, 4, 5, 36 },
	.why = "vertical front porch 4 lines is under the minimum of 10");
VARIANT(invalid_mode, v500_negative_sync, "v500dk1_ls1", 297000,
	{ 1920, 88, 44, 148 }, { 1080, 16, 5, 24 },
	DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC, "polarity");
VARIANT(invalid_mode, v580_cta_2160p30, "v580dk1_ps1", 297000,
	{ 3840, 176, 88, 296 }, { 2160, 8, 10, 72 },
	.why = "vertical front porch 8 lines is under the minimum of 20");
VARIANT(invalid_mode, v580_one_link, "v580dk1_ps1", 74250,
	{ 480, 22, 11, 37 }, { 1080, 16, 5, 24 },
	.why = "give the whole line");

TEST_F(invalid_mode, is_powered_and_dark_until_a_valid_mode)
{
	const int *h = variant->h, *v = variant->v;
	drmModeModeInfo mode = timing(variant->khz, h[0], h[1], h[2], h[3], v[0], v[1], v[2], v[3]);
	long edges;

	mode.flags = variant->flags ?: mode.flags;
	show(offered(0));
	edges = sig(backlight()).edges;
	show(&mode);
	set_attr("bl_power", "0");
	set_attr("brightness", "200");
	wait_ms(2000);

	EXPECT_EQ(1, level("vcc"));
	EXPECT_EQ(edges + 1, sig(backlight()).edges);
	EXPECT_EQ(1, log_count(""));
	EXPECT_EQ(1, log_count(variant->why));
	EXPECT_TRUE(contains(attr("status"), variant->why));

	show(offered(0));
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
