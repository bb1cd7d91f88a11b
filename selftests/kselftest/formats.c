// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the valid choices that a device tree can make: the LVDS data mapping, the rotation, a
 * panel-timing and the delays. FORMATS in selftests/runner/trees.py defines the nodes.
 */

#include "lib/harness.h"

/* These are the values of the kernel's MEDIA_BUS_FMT_RGB888_1X7X4_* and _RGB101010_1X7X5_*. */
#define VESA_24		0x1011
#define JEIDA_24	0x1012
#define VESA_30		0x1026
#define JEIDA_30	0x1027

INSTANCE_FIXTURE(mapping, int bus_format, bpc; bool vesa);
ON(mapping, v570_vesa, VESA_24, 8, true);
ON(mapping, v570_jeida_low, JEIDA_24, 8, false);
ON(mapping, v546_jeida, JEIDA_24, 8, false);
ON(mapping, v546_vesa_low, VESA_24, 8, true);
ON(mapping, v546_vesa_strapped, VESA_24, 8, true);
ON(mapping, v546_jeida_strapped, JEIDA_24, 8, false);
ON(mapping, v650_vesa, VESA_30, 10, true);
ON(mapping, v650_jeida24_low, JEIDA_24, 8, false);
ON(mapping, v500_jeida, JEIDA_30, 10, false);
ON(mapping, v500_vesa_low, VESA_30, 10, true);
ON(mapping, v500_jeida24_strapped, JEIDA_24, 8, false);
ON(mapping, v580_jeida24, JEIDA_24, 8, false);
ON(mapping, v580_jeida_low, JEIDA_30, 10, false);
ON(mapping, v580_vesa_strapped, VESA_30, 10, true);
ON(mapping, v580_jeida_strapped, JEIDA_30, 10, false);

TEST_F(mapping, pin_bus_format_and_bpc_agree)
{
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_EQ(1, knob("bus_formats"));
	EXPECT_EQ(variant->bus_format, knob("bus_format"));
	EXPECT_EQ(variant->bpc, knob("bpc"));
	/* SELLVDS is high for VESA and low for JEIDA (section 5.1 of the datasheets). */
	if (!strstr(instance, "strapped"))
		EXPECT_EQ(variant->vesa, level("sellvds"));
}

INSTANCE_FIXTURE(rotation, const char *orientation);
ON(rotation, v546_0, "Normal");
ON(rotation, v546_90, "Right Side Up");
ON(rotation, v546_180, "Upside Down");
ON(rotation, v546_270, "Left Side Up");

TEST_F(rotation, is_reported)
{
	EXPECT_STREQ(variant->orientation, panel_orientation());
	EXPECT_TRUE(contains(attr("status"), "label: Lobby\n"));
}

/*
 * Each timing lies on a limit of V546HK3 6.1, doubled for two links. trees.c tests the timings
 * that are one step past these limits.
 */
INSTANCE_FIXTURE(override, int khz, htotal, vtotal);
ON(override, v546_clock_min, 120000, 2100, 1115);
ON(override, v546_clock_max, 154000, 2200, 1125);
ON(override, v546_totals_max, 154000, 2300, 1380);
ON(override, v546_rate_min, 139590, 2200, 1350);
ON(override, v546_rate_max, 151875, 2160, 1125);

TEST_F(override, is_the_only_mode_and_lights)
{
	drmModeModeInfo *mode = &connector()->modes[0];

	EXPECT_EQ(1, connector()->count_modes);
	EXPECT_EQ(variant->khz, mode->clock);
	EXPECT_EQ(variant->htotal, mode->htotal);
	EXPECT_EQ(variant->vtotal, mode->vtotal);
	EXPECT_TRUE(mode->type & DRM_MODE_TYPE_PREFERRED);
	show(mode);
	EXPECT_TRUE(lit());
}

TEST_F(override, lets_a_program_set_any_valid_mode)
{
	drmModeModeInfo standard_1080p60 = timing(148500, 1920, 88, 44, 148, 1080, 4, 5, 36);

	show(&standard_1080p60);
	EXPECT_TRUE(lit());
}

/* This host rounds the pixel clock up to a multiple of 4 MHz. */
INSTANCE_FIXTURE(adjusted);
ON(adjusted, v546_pll);

TEST_F(adjusted, out_of_range_is_dark)
{
	drmModeModeInfo mode = timing(153000, 1920, 88, 44, 148, 1080, 20, 5, 20);

	show(&mode);
	EXPECT_FALSE(lit());
	EXPECT_EQ(1, log_count("pixel clock 156000000 Hz is outside 120000000 to 154000000"));
}

TEST_F(adjusted, into_range_is_lit)
{
	drmModeModeInfo mode = timing(119000, 1920, 60, 40, 80, 1080, 15, 5, 15);

	show(&mode);
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, log_count(""));
}

INSTANCE_FIXTURE(delays, int t2, t5, t6, t4);
ON(delays, v546_long, 100, 2000, 700, 10000);
ON(delays, v500_long, 100, 2000, 700, 10000);
ON(delays, v570_long, 100, 2000, 700, 10000);
ON(delays, v546_short, 0, 100, 50, 200);

TEST_F(delays, follow_the_device_tree)
{
	long t2, t4, t5, t6;

	show(offered(0));
	blank();
	t6 = sig("lvds").fell - sig(backlight()).fell;
	unblank();
	t2 = sig("lvds").rose - sig("vcc").rose;
	t5 = sig(backlight()).rose - sig("lvds").rose;
	t4 = sig("vcc").rose - sig("vcc").fell;

	EXPECT_LE(MS(variant->t2), t2);
	EXPECT_LE(MS(variant->t5), t5);
	EXPECT_LE(MS(variant->t6), t6);
	EXPECT_LE(MS(variant->t4), t4);
	/* The instance with short delays must also be quicker than the defaults. */
	if (variant->t4 < 1000) {
		EXPECT_GT(MS(10), t2);
		EXPECT_GT(MS(500), t5);
		EXPECT_GT(MS(200), t6);
		EXPECT_GT(MS(1000), t4);
	}
}

/* Here VCC takes 200 ms to rise, and the virtual board records the end of that rise. */
INSTANCE_FIXTURE(slow);
ON(slow, v546_slow);
ON(slow, v570_slow);

TEST_F(slow, rail_and_gpio_expander)
{
	set_knob("gpio_delay_us", 2000);
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_LE(T2_US, sig("lvds").rose - sig("vcc").rose);

	if (wired("lr")) {
		EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
		EXPECT_LT(10, sig("lr").edges);
	}
}

TEST_HARNESS_MAIN
