// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the panel-timing of the Raspberry Pi overlay, behind a DSI host that rounds the pixel
 * clock up as vc4 does. A Pi 4 can make that timing's clock, and a Pi 3 can make no valid one.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(pi4);
ON(pi4, v546_pi4);

TEST_F(pi4, lights_the_overlay_s_timing)
{
	drmModeModeInfo *mode = &connector()->modes[0];

	EXPECT_EQ(1, connector()->count_modes);
	EXPECT_TRUE(mode->type & DRM_MODE_TYPE_PREFERRED);
	EXPECT_EQ(125000, mode->clock);
	EXPECT_EQ(50, mode->vrefresh);
	show(mode);
	EXPECT_TRUE(lit() && level("lvds"));
}

/* This is why the model's own modes are not offered beside a panel-timing. */
TEST_F(pi4, leaves_1080p60_dark)
{
	drmModeModeInfo mode = timing(148500, 1920, 88, 44, 148, 1080, 4, 5, 36);

	show(&mode);
	EXPECT_TRUE(!lit() && level("lvds"));
	EXPECT_EQ(1, log_count("pixel clock 166666000 Hz is outside"));
}

INSTANCE_FIXTURE(pi3);
ON(pi3, v546_pi3);

TEST_F(pi3, has_no_clock_that_lights)
{
	show(&connector()->modes[0]);
	EXPECT_TRUE(!lit() && level("lvds"));
}

TEST_HARNESS_MAIN
