// SPDX-License-Identifier: GPL-2.0
/* With nomodeset, the bootloader's picture is the only one that there will be. */

#include "lib/harness.h"

INSTANCE_FIXTURE(picture);
ON(picture, v546_lit);
ON(picture, v500_lit);
ON(picture, v570_lit_blind);

TEST_F(picture, is_left_alone)
{
	/* The regulator core cuts unclaimed rails 30 s after boot. */
	wait_ms(35000);
	log_rewind();
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, all_edges());
	EXPECT_FALSE(bound("host"));
	EXPECT_STREQ("on", attr("panel_state"));
	EXPECT_EQ(1, log_count("nomodeset"));
}

TEST_HARNESS_MAIN
