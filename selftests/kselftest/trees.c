// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that a wrong device tree fails the probe, logs the property at fault, and changes no
 * signal. The last fixture has unusual trees that are valid. TREES in selftests/runner/trees.py
 * defines the nodes.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(wrong, const char *message);
ON(wrong, v546_no_supply, "power-supply: missing");
ON(wrong, v546_5_volts, "power-supply: 5000000 uV is outside 10800000 to 13200000 uV");
ON(wrong, v570_13_volts, "power-supply: 13000000 uV is outside 11400000 to 12600000 uV");
ON(wrong, v500_vbl_12_volts, "vbl-supply: 12000000 uV is outside 22800000 to 25200000 uV");
ON(wrong, v546_no_mapping, "data-mapping: is \"\"");
ON(wrong, v546_jeida18, "data-mapping: is \"jeida-18\"");
ON(wrong, v570_vesa30, "data-mapping: is \"vesa-30\"");
ON(wrong, v650_vesa24, "data-mapping: vesa-24 would give wrong colours");
ON(wrong, v546_no_ports, "ports: give either");
ON(wrong, v546_both_odd, "ports: one needs dual-lvds-odd-pixels");
ON(wrong, v546_unmarked, "ports: one needs dual-lvds-odd-pixels");
ON(wrong, v546_unconnected, "ports: port 1 is not connected");
ON(wrong, v546_loose_port, "port: port 0 is not connected");
ON(wrong, v650_three_links, "ports: has 3 ports, but a V650HP1-PS6 has 4 links");
ON(wrong, v650_odd_even, "ports: dual-lvds-odd-pixels and dual-lvds-even-pixels need two");
ON(wrong, v546_45_degrees, "rotation: must be");
ON(wrong, v546_label, "label: must be a string");
ON(wrong, v546_mirror, "data-mirror: fixed by the model");
ON(wrong, v546_null_supply, "power-supply: missing");
ON(wrong, v546_null_enable, "power-supply: missing");
ON(wrong, v546_long_t3, "innolux,video-off-to-power-off-ms: must be one cell, of 10000 at most");
ON(wrong, v546_short_enable, "enable-gpios: cannot get the GPIO");
ON(wrong, v570_3d_pin, "mode-3d-gpios: a V570H1-L02 has no such pin");
ON(wrong, v546_odsel_pin, "odsel-gpios: a V546HK3-PS5 has no such pin");
ON(wrong, v500_sel_pin, "sel-gpios: a V500DK1-LS1 has no such pin");
ON(wrong, v546_short_gpio, "scn-en-gpios: cannot get the GPIO");
ON(wrong, v580_vbl, "vbl-supply: a V580DK1-PS1 has no built-in backlight");
ON(wrong, v500_two_lights, "backlight: cannot go together with vbl-supply");
ON(wrong, v546_empty_backlight, "backlight: needs a phandle");
ON(wrong, v500_no_blon, "blon-gpios: missing");
ON(wrong, v570_no_vbl, "vbl-supply: missing");
ON(wrong, v500_pwm_fast, "pwms: a period of 5882351 ns is outside 5882352 to 6666667 ns");
ON(wrong, v570_pwm_slow, "pwms: a period of 6666668 ns is outside 5882352 to 6666667 ns");
ON(wrong, v546_long_delay, "innolux,power-off-ms: must be one cell, of 10000 at most");
ON(wrong, v546_two_cells, "innolux,video-to-light-ms: must be one cell");
ON(wrong, v546_per_link, "panel-timing: hactive 960 is one link's share: give the whole line");
ON(wrong, v546_no_clock, "panel-timing: a property is missing");
ON(wrong, v546_de_low, "panel-timing: de-active must be 1");
ON(wrong, v546_clock_low, "panel-timing: pixel clock 119999000 Hz is outside");
ON(wrong, v546_clock_high, "panel-timing: pixel clock 154001000 Hz is outside");
ON(wrong, v546_htotal_low, "panel-timing: horizontal total 2098 pixels is outside");
ON(wrong, v546_htotal_high, "panel-timing: horizontal total 2302 pixels is outside");
ON(wrong, v546_vtotal_low, "panel-timing: vertical total 1114 lines is outside");
ON(wrong, v546_vtotal_high, "panel-timing: vertical total 1381 lines is outside");
ON(wrong, v546_rate_low, "panel-timing: frame rate 46.999 Hz is outside");
ON(wrong, v546_rate_high, "panel-timing: frame rate 62.501 Hz is outside");
ON(wrong, v500_sync_low, "panel-timing: sync polarity must be positive");
ON(wrong, v546_select, "innolux,fhd-select: a V546HK3-PS5 has no input to select");
ON(wrong, v580_one_select, "innolux,qfhd-select: missing");
ON(wrong, v580_short_write, "innolux,qfhd-select: must be writes each led by its length");
ON(wrong, v580_empty_write, "innolux,fhd-select: must be writes each led by its length");

TEST_F(wrong, panel_is_refused)
{
	log_rewind();
	EXPECT_FALSE(bound("panel"));
	EXPECT_LE(1, log_count(variant->message));
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(many);
ON(many, v500_everything);

TEST_F(many, mistakes_are_each_named_once)
{
	static const char *const messages[] = {
		"rotation: ", "data-mapping: ", "odsel-gpios: ", "dcren-gpios: ", "lr-gpios: ",
		"ld-en-gpios: ", "innolux,power-off-ms: ", "innolux,video-to-light-ms: ", "pwms: ",
		"enable-delay-ms: ", "panel-timing: de-active", "panel-timing: pixel clock",
		"port 1 is not connected", "port 3 is not connected", "power-supply: 5000000 uV",
		"vbl-supply: 12000000 uV",
	};

	withhold("panel", false);
	rebind("panel");
	for (int i = 0; i < COUNT(messages); i++) {
		EXPECT_EQ(1, log_count(messages[i]))
			TH_LOG("%s", messages[i]);
	}
	EXPECT_FALSE(bound("panel"));
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(wrong_tcon, const char *role, *message);
ON(wrong_tcon, v546_tcon_reg, "tcon", "reg: the T-con of a V546HK3-PS5 is at 0x70, not 0x61");
ON(wrong_tcon, v650_tcon_reg, "tcon", "reg: the T-con of a V650HP1-PS6 is at 0x61, not 0x70");
ON(wrong_tcon, v650_tcon_model, "tcon", "panel: must point at a V580DK1-PS1");
ON(wrong_tcon, v546_tcon_alone, "tcon", "panel: must point at a V546HK3-PS5");
ON(wrong_tcon, v546_tcon_smbus, "tcon", "the adapter cannot do plain I2C writes");
ON(wrong_tcon, v580_two_tcons, "tcon2", "panel: it has a T-con already");

TEST_F(wrong_tcon, is_refused_and_the_panel_binds)
{
	log_rewind();
	EXPECT_TRUE(bound("panel"));
	EXPECT_NE(NULL, device(variant->role));
	EXPECT_FALSE(bound("tcon") && bound(variant->role));
	EXPECT_LE(1, log_count(variant->message));
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(right);
ON(right, v546_even_odd);
ON(right, v546_leftover_port);
ON(right, v546_one_port);
ON(right, v650_one_port);
ON(right, v500_pwm_170hz);
ON(right, v570_pwm_150hz);
ON(right, v570_12600_mv);
ON(right, v546_10800_mv);

TEST_F(right, panel_lights)
{
	show(offered(0));
	set_attr("brightness", "1");
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
