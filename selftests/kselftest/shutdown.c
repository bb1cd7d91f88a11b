// SPDX-License-Identifier: GPL-2.0
/*
 * Prepares the test of a system shutdown. It leaves each instance in a different state, and the
 * scenario then powers off. The runner checks the waveforms against the timing rules, and requires
 * every signal to end low unless scenarios.py says otherwise.
 */

#include "lib/harness.h"

/* This is not an INSTANCE_FIXTURE(), because that would turn the panel off again. */
FIXTURE(state) { };
FIXTURE_VARIANT(state) { const char *instance; bool blanked; };
FIXTURE_SETUP(state) { use_instance(variant->instance); }
FIXTURE_TEARDOWN(state) { }

ON(state, v570_lit);
ON(state, v546_lit);
ON(state, v546_dsi84_lit);
ON(state, v546_t3);
ON(state, v546_without_pm);
ON(state, v546_tripped);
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

/* The commit is still waiting for T4 when the shutdown begins. */
TEST_F(last, unblank_is_in_flight)
{
	/*
	 * The last device to bind shuts down first. Make it this one, so that its commit goes on
	 * during the seconds that the others take.
	 */
	unbind("host");
	unbind("panel");
	rebind("panel");
	rebind("host");

	show(offered(0));
	blank();
	start_unblank();
	EXPECT_EQ(0, level("vcc"));

	/* Closing the card would wait for the commit, so leave a child that keeps it open. */
	if (!fork()) {
		setsid();
		pause();
	}
}

TEST_HARNESS_MAIN
