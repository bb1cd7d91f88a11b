// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that E_PWM is low while VBL is off (V570H1 and V500DK1, 3.2.3), on PWM providers with the
 * quirks that scripts/virtual-board/module/pwm.c describes. If a provider makes that hard or
 * impossible, the driver must warn once.
 */

#include "lib/harness.h"

/* When the driver can hold E_PWM low with a given provider. */
enum held { ALWAYS, WHILE_AWAKE, NEVER };

INSTANCE_FIXTURE(provider, enum held held; int warnings);
ON(provider, v500_floats, ALWAYS, 0);
ON(provider, v570_floats, ALWAYS, 0);
ON(provider, v500_no_state, ALWAYS, 0);
ON(provider, v500_no_zero, ALWAYS, 1);
ON(provider, v500_wakeful, ALWAYS, 1);
ON(provider, v500_wakeful_low, WHILE_AWAKE, 1);
ON(provider, v500_no_zero_floats, NEVER, 1);

TEST_F(provider, holds_e_pwm_low_or_is_logged_once)
{
	long edges;

	show(offered(0));
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_TRUE(lit());
	blank();
	wait_ms(200);

	edges = sig("pwm_duty").edges;
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_EQ(variant->held == NEVER, !!level("pwm_duty"));
	EXPECT_EQ(variant->held == WHILE_AWAKE ? edges + 2 : edges, sig("pwm_duty").edges);

	log_rewind();
	EXPECT_EQ(variant->warnings, log_count(""));
	EXPECT_EQ(variant->warnings, log_count("pwms: cannot hold E_PWM low"));
}

TEST_HARNESS_MAIN
