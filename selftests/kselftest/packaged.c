// SPDX-License-Identifier: GPL-2.0
/*
 * A short test of the main features on Debian's packaged kernels, whose configuration we did not
 * choose: every mode, blanking, 3D, dimming, the recovery from a fault, and unloading the module.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);
ON(panel, v546_no_direction);

TEST_F(panel, lights_in_each_mode_and_blanks)
{
	drmModeModeInfo invalid = invalid_mode();

	ASSERT_EQ(model->mode_count, connector()->count_modes);
	for (int i = 0; i < model->mode_count; i++) {
		show(offered(i));
		EXPECT_TRUE(lit());
	}

	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());

	show(&invalid);
	EXPECT_FALSE(lit());
}

INSTANCE_FIXTURE(stereo);
ON_STEREO_MODELS(stereo);

TEST_F(stereo, switches_to_3d_and_back)
{
	show(offered(0));
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_TRUE(lit() && level("mode_3d"));
	ASSERT_EQ(0, set_attr("stereo_mode", "2d"));
	EXPECT_TRUE(lit() && !level("mode_3d"));
}

INSTANCE_FIXTURE(builtin);
ON_BUILTIN_BACKLIGHT_MODELS(builtin);

TEST_F(builtin, dims_to_its_least_duty)
{
	show(offered(0));
	wait_ms(400);
	ASSERT_EQ(0, set_attr("brightness", "1"));
	EXPECT_LE(PERCENT(model->duty_min), level("pwm_duty"));
	EXPECT_GT(PERCENT(model->duty_min + 1), level("pwm_duty"));
}

INSTANCE_FIXTURE(fault);
ON(fault, v500_fused);

TEST_F(fault, of_either_supply_is_recovered_from)
{
	pid_t flipper;

	show(offered(0));
	flipper = start_flipping(3000);
	EXPECT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));
	EXPECT_EQ(0, finish(flipper));
	EXPECT_TRUE(recovers_from("vcc", EVENT_FORCE_DISABLE));

	trip("vbl", EVENT_FAIL);
	EXPECT_TRUE(wait_for_level("blon", false) && picture_returns());
	EXPECT_EQ(3, fault_count());
}

TEST_F(fault, does_not_upset_a_sleep_or_an_unbind)
{
	show(offered(0));
	trip("vcc", EVENT_OVER_CURRENT);
	wait_ms(SAFE_MS);
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_TRUE(picture_returns());

	close_card();
	trip("vcc", EVENT_OVER_CURRENT);
	wait_ms(SAFE_MS);
	unbind("panel");
	EXPECT_TRUE(all_low());
}

INSTANCE_FIXTURE(module);
ON(module, v546hk3_ps5);

TEST_F(module, unloads_while_lit)
{
	show(offered(0));
	close_card();
	ASSERT_TRUE(lit());
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_FALSE(exists("/sys/module/panel_innolux_tv"));
	EXPECT_TRUE(all_low());
}

TEST_HARNESS_MAIN
