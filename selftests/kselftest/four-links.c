// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a V580DK1 behind a converter from HDMI to four LVDS links, with the RZ/G2H's own display
 * drivers. The converter is slow to lock, and its EDID prefers a mode that the panel cannot show.
 * The boot replaces that EDID with drm.edid_firmware=, and has a framebuffer console. The panel has
 * a panel-timing node.
 *
 * The tests run in order.
 */

#include <sys/utsname.h>

#include "lib/harness.h"

#define CONNECTOR	"/sys/class/drm/card0-LVDS-1"
#define EDID_PARAMETER	"/sys/module/drm/parameters/edid_firmware"
#define FOREIGN_MODES	"the host does not offer this driver's modes"

/* Of the kernels that we test, only this one takes the modes from the EDID. */
static bool uses_the_edid(void)
{
	struct utsname name;

	uname(&name);

	return !strncmp(name.release, "6.12.", strlen("6.12."));
}

TEST(the_console_lights_t5_after_the_converter_has_locked)
{
	use_instance("tv");
	ASSERT_TRUE(wait_for_level("light", true));
	EXPECT_LE(T5_US, sig("light").rose - sig("lvds").rose);
	EXPECT_LE(MS(300), sig("lvds").rose - sig("vcc").rose);

	log_rewind();
	EXPECT_EQ(0, log_count("mode not checked"));
	EXPECT_EQ(uses_the_edid(), log_count(FOREIGN_MODES));
	EXPECT_EQ(uses_the_edid(), log_count("panel-timing: not used"));
}

TEST(the_connector_has_our_edid_or_none)
{
	const char *expected = uses_the_edid() ? "/lib/firmware/edid/v580dk1-ps1.bin" : "/dev/null";

	EXPECT_EQ(0, system(fmt("cmp %s " CONNECTOR "/edid", expected)));
}

/* Each driver between the display controller and the panel keeps a pointer to the next one. */
TEST(the_console_returns_after_any_device_was_unbound)
{
	static const char *const roles[] = { "panel", "converter", "hdmi", "host" };

	use_instance("tv");
	for (int i = 0; i < COUNT(roles); i++) {
		unbind(roles[i]);
		wait_for_power_down();
		EXPECT_TRUE(all_low() && !bound("host"))
			TH_LOG("without the %s", roles[i]);

		rebind(roles[i]);
		EXPECT_TRUE(picture_returns())
			TH_LOG("with the %s again", roles[i]);
	}
}

TEST(the_stock_edid_gives_a_dark_panel_and_a_reason)
{
	use_instance("tv");
	ASSERT_EQ(0, put(EDID_PARAMETER, "HDMI-A-1:edid/v580dk1-ps1.bin"));
	log_mark();

	show(&connector()->modes[0]);
	EXPECT_TRUE(wait_for_level("lvds", true));
	wait_ms(2 * model->delays.t5);
	EXPECT_EQ(!uses_the_edid(), lit());
	EXPECT_EQ(uses_the_edid(), log_count("vertical front porch 4 lines") > 0);
}

TEST_HARNESS_MAIN
