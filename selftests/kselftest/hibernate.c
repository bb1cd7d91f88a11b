// SPDX-License-Identifier: GPL-2.0
/*
 * Tests hibernation, by writing a real image to a RAM disk and loading it again in the same boot.
 * The panels are on while the image is written. The restored drivers remember nothing that came
 * later, so their records of the hardware are wrong in these ways:
 *
 * v500:         it has lost power just before the image is loaded, and must still get its T4
 * v546_booted:  a bootloader shows a picture, but regulator-fixed and pwm-backlight remember "off"
 * v546_cut:     its host leaves the video on, so regulator-fixed remembers VCC as on, but it is off
 */

#include "lib/harness.h"

static const char *const instances[] = { "v500", "v546_booted", "v546_cut" };

TEST(each_panel_gets_its_power_and_its_settings_back)
{
	for (int i = 0; i < COUNT(instances); i++) {
		begin_test(instances[i]);
		if (wired("blon"))
			set_attr("stereo_mode", "3d");
		show(offered(0));
	}

	shell("insmod /brd.ko rd_nr=1 rd_size=200000");
	shell("mkswap /dev/ram0 >/dev/null && swapon /dev/ram0");
	ASSERT_EQ(0, put("/sys/power/resume", "1:0"));
	ASSERT_EQ(0, put("/sys/power/disk", "test_resume"));
	ASSERT_EQ(0, put("/sys/power/state", "disk"));

	/* The virtual board's counters are restored too, so only the waveform can show T4. */
	for (int i = 0; i < COUNT(instances); i++) {
		use_instance(instances[i]);
		EXPECT_TRUE(picture_returns()) TH_LOG("%s", instance);
		EXPECT_EQ(wired("blon"), level("mode_3d"));
		if (!strcmp(instance, "v546_booted"))
			EXPECT_LT(sig("lvds").rose, sig("light").fell);
		end_test();
		EXPECT_TRUE(all_low()) TH_LOG("%s", instance);
	}
}

TEST_HARNESS_MAIN
