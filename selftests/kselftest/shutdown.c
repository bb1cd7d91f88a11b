// SPDX-License-Identifier: GPL-2.0
/*
 * Leaves each instance in its own state for the power-off that follows. The runner
 * then holds the waveforms against the rules, and wants every line low.
 */

#include "lib/harness.h"

FIXTURE(state) { };
FIXTURE_VARIANT(state) { const char *instance; bool blanked; };
FIXTURE_SETUP(state) { use_instance(variant->instance); }
FIXTURE_TEARDOWN(state) { }

ON(state, v570_lit);
ON(state, v546_lit);
ON(state, v546_dsi84_lit);
ON(state, v546_t3);
ON(state, v500_lit);
ON(state, v500_abandoned);
ON(state, v500_switching);
ON(state, v650_switching);
ON(state, v580_booted);
ON(state, v580_blank, true);
ON(state, v570_blank, true);

TEST_F(state, is_reached)
{
	show(offered(0));
	EXPECT_TRUE(lit());
	if (variant->blanked)
		blank();
	EXPECT_EQ(!variant->blanked, level("vcc"));
}

FIXTURE(last) { };
FIXTURE_SETUP(last) { use_instance("v546_in_flight"); }
FIXTURE_TEARDOWN(last) { }

/* Its commit still waits for T4 when the shutdown begins. */
TEST_F(last, unblank_is_in_flight)
{
	/* The last to bind is the first to shut down, and the others then take seconds. */
	unbind("host");
	unbind("panel");
	rebind("panel");
	rebind("host");

	show(offered(0));
	blank();
	start_unblank();
	EXPECT_EQ(0, level("vcc"));

	/* Closing the card would wait for the commit. */
	if (!fork()) {
		setsid();
		pause();
	}
}

TEST_HARNESS_MAIN
