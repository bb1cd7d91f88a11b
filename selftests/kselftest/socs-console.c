// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the driver behind a real SoC's display driver, on the stand-in hardware of
 * selftests/socs/. The boot starts with a bootloader's picture, and only the framebuffer console
 * sets modes. The tests run in order, and leave the panel on for the power-off.
 */

#include "lib/harness.h"

TEST(the_host_restarts_the_video_in_the_dark)
{
	use_instance("tv");
	wait_ms(2000);
	ASSERT_TRUE(lit());
	EXPECT_EQ(0, sig("vcc").edges);
	EXPECT_LE(2, sig("lvds").edges);
	EXPECT_EQ(2, sig("light").edges);
	EXPECT_LE(T6_US, sig("lvds").fell - sig("light").fell);
	EXPECT_LE(T5_US, sig("light").rose - sig("lvds").rose);
}

TEST(a_reload_in_3d_relights_the_console)
{
	use_instance("tv");
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	ASSERT_LT(10, sig("lr").edges);
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_TRUE(all_low());

	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
	wait_ms(2000);
	EXPECT_TRUE(lit());
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
}

/* The reload has changed the order in which the devices were probed. */
TEST(it_then_sleeps_and_wakes)
{
	use_instance("tv");
	ASSERT_EQ(0, sleep_system(2000));
	wait_ms(2000);
	EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
