// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a VCC rail that the panel shares with a fan. T2 and T4 must count from the rail's real
 * edges, whether the driver or the fan caused them.
 */

#include "lib/harness.h"

static int run_fan(bool on)
{
	return put(fmt("%s/state", device("fan")), on ? "enabled" : "disabled");
}

INSTANCE_FIXTURE(shared);
ON(shared, v546);

TEST_F(shared, a_rail_that_stays_up_needs_no_wait)
{
	show(offered(0));
	ASSERT_EQ(0, run_fan(true));
	blank();
	unblank();
	EXPECT_GT(T4_US, sig("lvds").rose - sig("lvds").fell);
	EXPECT_EQ(0, run_fan(false));
}

TEST_F(shared, t4_starts_when_the_fan_stops)
{
	ASSERT_EQ(0, run_fan(true));
	wait_ms(5000);
	ASSERT_EQ(0, run_fan(false));
	show(offered(0));
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit());
}

TEST_F(shared, a_rail_that_the_fan_raised_still_gets_t2)
{
	connector();
	ASSERT_EQ(0, run_fan(true));
	show(offered(0));
	EXPECT_LE(T2_US, sig("lvds").rose - sig("vcc").rose);
	EXPECT_EQ(0, run_fan(false));
}

TEST_HARNESS_MAIN
