// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a boot with nomodeset. No display host will ever bind, so the driver must leave the
 * bootloader's picture on and change no signal.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(picture);
ON(picture, v546_lit);
ON(picture, v500_lit);
ON(picture, v570_lit_blind);

TEST_F(picture, is_left_alone)
{
	wait_ms(REGULATOR_CLEANUP_MS);
	log_rewind();
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, all_edges());
	EXPECT_FALSE(bound("host"));
	EXPECT_STREQ("on", attr("panel_state"));
	EXPECT_EQ(1, log_count("nomodeset"));
}

TEST_HARNESS_MAIN
