// SPDX-License-Identifier: GPL-2.0
/*
 * Without the host guard, a host that has never used the panel is not linked to it,
 * and outlives its unbind. Recent kernels keep the drm_panel for such a host.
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
