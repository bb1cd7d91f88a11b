// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that unloading this driver does no harm to the drivers of display hosts. A warning in the
 * kernel's log also fails the scenario.
 */

#include "lib/harness.h"

/*
 * As on a Raspberry Pi 5, the DSI host is the DRM device, and exists only while a bridge is
 * attached to it.
 */
INSTANCE_FIXTURE(dsi_card, bool console);
ON(dsi_card, v546_pi5, false);
ON(dsi_card, v546_pi5_console, true);

static void show_picture(bool console)
{
	if (!console) {
		show(offered(0));
		close_card();
	}

	wait_ms(2000);
}

TEST_F(dsi_card, goes_dark_and_comes_back_over_a_reload)
{
	show_picture(variant->console);
	ASSERT_TRUE(lit());

	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(bound("dsi84"));

	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
	show_picture(variant->console);
	EXPECT_TRUE(lit());
}

/* These hosts drive no panel of ours. Each warns at its unbind if our driver has touched it. */
TEST(the_hosts_of_other_panels_are_left_alone)
{
	static const char *const names[] = { "tidss", "imx-drm" };

	use_instance("v546_pi5");
	ASSERT_TRUE(bound("panel"));
	for (int i = 0; i < COUNT(names); i++)
		EXPECT_EQ(0, put(fmt("/sys/bus/platform/drivers/%s/unbind", names[i]), names[i]));
}

TEST_HARNESS_MAIN
