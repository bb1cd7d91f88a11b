// SPDX-License-Identifier: GPL-2.0
/*
 * A short test of the main features on Debian's packaged kernels, whose configuration we did not
 * choose: every mode, blanking, 3D, dimming and unloading the module.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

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
