// SPDX-License-Identifier: GPL-2.0
/*
 * A real hibernation image, written and loaded again in one boot. The panel is lit
 * while it is written and is cut just before it is loaded, and the image knows of neither.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(panel);
ON(panel, v500);

TEST_F(panel, gets_t4_and_its_settings_back)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));

	shell("insmod /brd.ko rd_nr=1 rd_size=200000");
	shell("mkswap /dev/ram0 >/dev/null && swapon /dev/ram0");
	ASSERT_EQ(0, put("/sys/power/resume", "1:0"));
	ASSERT_EQ(0, put("/sys/power/disk", "test_resume"));
	ASSERT_EQ(0, put("/sys/power/state", "disk"));

	/* The board's memory is in the image too, so only its waveform can show T4. */
	EXPECT_TRUE(lit() && level("mode_3d"));
	EXPECT_STREQ("on", attr("panel_state"));
}

TEST_HARNESS_MAIN
