// SPDX-License-Identifier: GPL-2.0
/* What unloading this driver does to other drivers' hosts. The kernel's log is the judge, too. */

#include "lib/harness.h"

/* As on a Pi 5, the DSI host is the DRM device, which lasts while the bridge is attached. */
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

/* Each warns as it unbinds, if our teardown has acted on it. */
TEST(the_hosts_of_other_panels_are_left_alone)
{
	static const char *const names[] = { "tidss", "imx-drm" };

	use_instance("v546_pi5");
	ASSERT_TRUE(bound("panel"));
	for (int i = 0; i < COUNT(names); i++)
		EXPECT_EQ(0, put(fmt("/sys/bus/platform/drivers/%s/unbind", names[i]), names[i]));
}

TEST_HARNESS_MAIN
