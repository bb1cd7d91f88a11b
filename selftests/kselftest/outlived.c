// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a display host that outlives the panel's device. The driver in the upstream patches has no
 * host guard (drivers/compat/host-guard.h), so a host that has never used the panel has no device
 * link to it and stays bound. Recent kernels keep the drm_panel for such a host, and its callbacks
 * must then do nothing.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(host);
ON(host, v546);

TEST_F(host, changes_no_signal_of_an_unbound_panel)
{
	drmModeModeInfo mode = timing(148500, 1920, 88, 44, 148, 1080, 4, 5, 36);

	unbind("panel");
	ASSERT_TRUE(bound("host"));

	EXPECT_EQ(0, connector()->mmWidth);
	show(&mode);
	turn_off();
	EXPECT_EQ(0, sig("vcc").edges + sig("sellvds").edges + sig("light").edges);
}

TEST_HARNESS_MAIN
