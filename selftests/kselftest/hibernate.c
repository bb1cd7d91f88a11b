// SPDX-License-Identifier: GPL-2.0
/*
 * Tests hibernation, by writing a real image to a RAM disk and loading it again in the same boot.
 * The panel is on while the image is written, and loses power just before it is loaded. The
 * restored driver remembers neither event, but must still keep T4.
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

	/* The virtual board's counters are restored too, so only the waveform can show T4. */
	EXPECT_TRUE(lit() && level("mode_3d"));
	EXPECT_STREQ("on", attr("panel_state"));
}

TEST_HARNESS_MAIN
