// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the kernel's regulator-fixed with its under-voltage interrupt. The comparator behind that
 * interrupt also fires whenever the rail is switched off or on.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(panel);
ON(panel, v546);

TEST_F(panel, switching_vcc_is_no_fault)
{
	show(offered(0));
	blank();
	unblank();
	wait_ms(1000);
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, fault_count());
	EXPECT_EQ(0, system("grep -q '[1-9] .*GIC.*under-voltage' /proc/interrupts"));
}

TEST_F(panel, a_sag_restarts_the_panel_and_vcc_outlasts_the_video)
{
	long sagged_at;

	show(offered(0));
	sagged_at = now();
	set_knob("vcc/event", EVENT_UNDER_VOLTAGE);
	EXPECT_TRUE(becomes_safe(sagged_at));
	EXPECT_TRUE(picture_returns());

	EXPECT_LE(sig("lvds").fell, sig("vcc").fell);
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
	EXPECT_EQ(1, fault_count());
	EXPECT_STREQ("vcc under-voltage", attr("last_fault"));
}

TEST_HARNESS_MAIN
