// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the driver adopts the state that a bootloader leaves: a picture, a panel that is only
 * powered, or stray pins. selftests/runner/takeover.py defines each instance's boot state. A test
 * uses that state up, so each instance has only one test.
 */

#include "lib/harness.h"

/* These hosts stop the bootloader's video. "file" must read "value" after the first modeset. */
INSTANCE_FIXTURE(reset, const char *file, *value);
ON(reset, v570_reset, "dynamic_contrast", "1");
ON(reset, v546_reset, "scanning_backlight", "1");
ON(reset, v500_reset, "brightness", "125");
ON(reset, v650_reset_3d, "stereo_mode", "3d");
ON(reset, v500_reset_blind, "local_dimming", "on");
ON(reset, v500_reset_no_state, "brightness", "255");
ON(reset, v546_reset_enable, "local_dimming", "on");
ON(reset, v546_reset_late, "local_dimming", "on");
ON(reset, v546_reset_early, "local_dimming", "on");

TEST_F(reset, backlight_goes_off_first_and_returns_after_t5)
{
	log_rewind();
	EXPECT_FALSE(lit());
	EXPECT_EQ(1, log_count(""));
	EXPECT_EQ(1, log_count("innolux,keep-boot-picture"));

	wait_ms(REGULATOR_CLEANUP_MS);
	show(offered(0));
	EXPECT_TRUE(lit());
	if (!strstr(instance, "early"))
		EXPECT_LE(T6_US, sig("lvds").fell - sig(backlight()).fell);
	EXPECT_LE(T5_US, sig(backlight()).rose - sig("lvds").rose);
	EXPECT_EQ(0, sig("vcc").edges);
	EXPECT_STREQ(variant->value, attr(variant->file));
	if (wired("mode_3d"))
		EXPECT_EQ(!strcmp("3d", attr("stereo_mode")), level("mode_3d"));
}

/* These nodes ask to keep the picture, but their backlight's pins do not read back as they must. */
INSTANCE_FIXTURE(unsafe);
ON(unsafe, v570_unsure);
ON(unsafe, v570_wrong_sel);

TEST_F(unsafe, picture_is_not_kept)
{
	log_rewind();
	EXPECT_FALSE(lit());
	EXPECT_EQ(1, log_count("does not read back right"));
	show(offered(0));
	EXPECT_TRUE(lit() && level("sel"));
}

/* VCC is always on and the pins are pulled up, which must not be mistaken for a picture. */
INSTANCE_FIXTURE(cold);
ON(cold, v546_cold);
ON(cold, v546_cold_keep);

TEST_F(cold, boot_is_no_splash)
{
	EXPECT_FALSE(lit());
	EXPECT_STREQ("2d", attr("stereo_mode"));
	EXPECT_STREQ("0", attr("scanning_backlight"));

	show(offered(0));
	EXPECT_TRUE(lit() && !level("mode_3d") && !level("scn_en"));
	EXPECT_LE(T5_US, sig(backlight()).rose - sig("lvds").rose);
}

/* These hosts keep the bootloader's video running, and the nodes ask to keep the picture. */
INSTANCE_FIXTURE(splash, const char *file, *value);
ON(splash, v570_lit, "dynamic_contrast", "1");
ON(splash, v546_lit, "scanning_backlight", "1");
ON(splash, v650_lit, "local_dimming", "off");
ON(splash, v500_lit, "brightness", "125");
ON(splash, v580_lit, "local_dimming", "on");
ON(splash, v546_lit_blind, "local_dimming", "on");

TEST_F(splash, stays_up_until_the_first_blank)
{
	wait_ms(REGULATOR_CLEANUP_MS);
	EXPECT_STREQ(variant->value, attr(variant->file));
	show(offered(0));
	EXPECT_EQ(0, all_edges());

	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	unblank();
	EXPECT_EQ(1, level("vcc"));
	EXPECT_STREQ(variant->value, attr(variant->file));
}

INSTANCE_FIXTURE(stereo);
ON(stereo, v650_lit_3d);

TEST_F(stereo, goes_dark_to_fall_back)
{
	EXPECT_STREQ("3d", attr("stereo_mode"));
	EXPECT_EQ(0, all_edges());
	show(offered(1));
	EXPECT_STREQ("2d", attr("stereo_mode"));
	EXPECT_LT(BLACK_US, sig(backlight()).rose - sig("mode_3d").fell);
}

INSTANCE_FIXTURE(invalid);
ON(invalid, v546_lit_foreign);

TEST_F(invalid, first_mode_goes_dark)
{
	drmModeModeInfo mode = invalid_mode();

	show(&mode);
	EXPECT_TRUE(!lit() && level("vcc"));
}

/* The bootloader shows 60 Hz, and the first modeset asks for 50 Hz, which changes ODSEL. */
INSTANCE_FIXTURE(retimed);
ON(retimed, v570_lit_60hz);

TEST_F(retimed, picture_goes_dark_for_t6_and_t5)
{
	show(offered(1));
	EXPECT_LE(T6_US, sig("odsel").rose - sig("blon").fell);
	EXPECT_LE(T5_US, sig("blon").rose - sig("odsel").rose);
}

/* The bootloader left a duty cycle of 98%, which the datasheet does not allow. */
INSTANCE_FIXTURE(invalid_duty);
ON(invalid_duty, v500_lit_98);

TEST_F(invalid_duty, is_corrected)
{
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
	EXPECT_EQ(1, all_edges());
	show(offered(0));
}

/* No host has taken these panels, so nothing can stop the bootloader's video. */
INSTANCE_FIXTURE(unused, bool keeps_vcc);
ON(unused, v500_lit_unused, false);
ON(unused, v546_lit_switched, true);

/* The regulator core does not let a driver leave a regulator enabled, but a GPIO can stay high. */
TEST_F(unused, unbind_turns_the_backlight_off_first)
{
	unbind("panel");
	EXPECT_FALSE(lit() || (wired("vbl") && level("vbl")));
	EXPECT_EQ(variant->keeps_vcc, level("vcc"));
	if (!variant->keeps_vcc) {
		EXPECT_LE(T6_US, sig("vcc").fell - sig(backlight()).fell);
		EXPECT_EQ(0, supply_users("vcc"));
	}
}

/* The bootloader left some signals high, but no picture. */
INSTANCE_FIXTURE(dark);
ON(dark, v580_powered);
ON(dark, v500_warm);
ON(dark, v546_stray);
ON(dark, v546_fed);

TEST_F(dark, is_made_safe_and_then_lights)
{
	EXPECT_FALSE(lit());
	EXPECT_TRUE(level("vcc") || all_low());
	EXPECT_FALSE(wired("vbl") && level("vbl"));

	show(offered(0));
	EXPECT_LE(T5_US, sig(backlight()).rose - sig("lvds").rose);
	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
}

INSTANCE_FIXTURE(pulled_up);
ON(pulled_up, v580_pulled);

TEST_F(pulled_up, pin_is_no_picture)
{
	EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_EQ(0, all_edges());
	show(offered(0));
	EXPECT_EQ(1, level("mode_3d"));
}

INSTANCE_FIXTURE(left_high);
ON(left_high, v546_stuck);

TEST_F(left_high, pin_that_probe_cannot_drop_goes_later)
{
	ASSERT_FALSE(bound("panel"));
	fail_fall("scn_en", 3);
	withhold("panel", false);
	rebind("panel");
	EXPECT_EQ(1, level("scn_en"));
	wait_ms(1000);
	EXPECT_TRUE(all_low());
}

INSTANCE_FIXTURE(asleep);
ON(asleep, v500_lit_asleep);

TEST_F(asleep, splash_goes_dark_and_gets_its_t5)
{
	long asked;

	ASSERT_EQ(0, sleep_system(1000));
	EXPECT_TRUE(!lit() && !level("vbl") && level("vcc"));
	asked = now();
	show(offered(0));
	EXPECT_LE(T5_US, sig("blon").rose - asked);
}

TEST_HARNESS_MAIN
