// SPDX-License-Identifier: GPL-2.0
/*
 * Tests device tree nodes that were written for panel-lvds, or for an earlier release of this
 * driver. Each must light its panel, and log exactly the warnings that are listed here. CONVERTED
 * in selftests/runner/trees.py defines the nodes.
 */

#include "lib/harness.h"

/* These are the values of the kernel's DRM_BUS_FLAG_* constants. */
#define DE_HIGH			0x02
#define PIXELS_ON_RISING	0x04
#define PIXELS_ON_FALLING	0x08
#define MSB_FIRST		0x10
#define SYNCS_ON_RISING		0x40

#define SINGLE_PORT	"port: a single port relies on"

INSTANCE_FIXTURE(node, const char *lines[7]; bool shares_a_gpio);
ON(node, v546_plain);
ON(node, v546_standard);
ON(node, v546_enable, { SINGLE_PORT });
ON(node, v546_enable_supply, { SINGLE_PORT });
ON(node, v546_enable_low, { SINGLE_PORT });
ON(node, v546_enable_null, { SINGLE_PORT, "power-supply: names nothing" });
ON(node, v546_size, { SINGLE_PORT, "width-mm: a V546HK3-PS5 has 1210", "height-mm: " });
ON(node, v546_fallback, { SINGLE_PORT, "compatible: remove \"panel-lvds\"" });
ON(node, v546_unknown, {
	SINGLE_PORT, "display-timings: unknown", "enable-delay-ms: unknown", "reset-gpios: unknown",
	"mode3d-gpios: unknown", "vsync-pol: unknown",
});
ON(node, v546_porch, { SINGLE_PORT, "panel-timing: vertical sync plus back porch is 151 lines" });
ON(node, v650_jeida24, { "data-mapping: jeida-24 leaves each link's fifth pair undriven" });
ON(node, v546_v1_enable, { "enable-gpios: not used" }, true);
ON(node, v546_v1_suffix);
ON(node, v500_v1_150hz);
ON(node, v570_v1_170hz);
ON(node, v500_v1_null_vbl, { "vbl-supply: names nothing", "using dummy regulator" });

/* log_count() also counts the lines of any T-con. */
#define TCON_LINE	"vcc-supply: unknown"

TEST_F(node, lights_and_logs_only_the_expected_lines)
{
	/* A kernel that can share a GPIO gives it to the driver too, so there is no warning. */
	bool is_silent = variant->shares_a_gpio && exists("/sys/module/gpio_shared_proxy");
	int i;

	log_rewind();
	for (i = 0; !is_silent && variant->lines[i]; i++) {
		EXPECT_EQ(1, log_count(variant->lines[i]))
			TH_LOG("%s", variant->lines[i]);
	}
	EXPECT_EQ(i, log_count("") - log_count(TCON_LINE));

	EXPECT_EQ(0, level("vcc"));
	show(&connector()->modes[0]);
	EXPECT_TRUE(lit() && level("vcc"));
	EXPECT_EQ(DRM_MODE_SUBPIXEL_HORIZONTAL_RGB, connector()->subpixel);
	EXPECT_GT(1, abs((int)(connector()->mmWidth - model->width_mm)));
	blank();
	unblank();
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(flags, int flags);
ON(flags, v546_plain, 0);
ON(flags, v546_rising, PIXELS_ON_RISING | SYNCS_ON_RISING);
ON(flags, v546_falling, PIXELS_ON_FALLING | SYNCS_ON_RISING);

TEST_F(flags, reach_the_host)
{
	show(&connector()->modes[0]);
	EXPECT_EQ(DE_HIGH | MSB_FIRST | variant->flags, knob("bus_flags"));
}

INSTANCE_FIXTURE(porch);
ON(porch, v546_plain);

TEST_F(porch, past_150_lines_with_its_sync_warns_and_lights)
{
	drmModeModeInfo at = timing(148500, 1920, 88, 44, 148, 1080, 120, 5, 145);
	drmModeModeInfo past = timing(148500, 1920, 88, 44, 148, 1080, 119, 5, 146);

	show(&at);
	EXPECT_EQ(0, log_count(""));
	show(&past);
	EXPECT_EQ(1, log_count("vertical sync plus back porch is 151 lines"));
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(no_backlight);
ON(no_backlight, v546_no_backlight);

TEST_F(no_backlight, is_logged_once_and_never_reported_as_kept_off)
{
	drmModeModeInfo mode = invalid_mode();

	show(&connector()->modes[0]);
	show(&mode);
	log_rewind();
	EXPECT_EQ(1, log_count("backlight: none"));
	EXPECT_EQ(1, log_count("mode refused"));
	EXPECT_EQ(0, log_count("kept off"));
	EXPECT_TRUE(contains(attr("status"), "light: not controlled"));
}

INSTANCE_FIXTURE(tcon);
ON(tcon, v546_tcon);

TEST_F(tcon, logs_an_unknown_property)
{
	log_rewind();
	EXPECT_TRUE(bound("tcon"));
	EXPECT_EQ(1, log_count(TCON_LINE));
}

TEST(a_node_bound_to_panel_lvds_is_logged)
{
	use_instance("v546_taken");
	EXPECT_TRUE(bound("panel"));
	EXPECT_EQ(0, system("dmesg | grep -q 'v546_taken-panel: compatible: remove .panel-lvds'"));
}

TEST_HARNESS_MAIN
