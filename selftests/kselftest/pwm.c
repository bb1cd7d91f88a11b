// SPDX-License-Identifier: GPL-2.0
/*
 * Tests PWM providers with the quirks that scripts/virtual-board/module/pwm.c describes. E_PWM must
 * be low while VBL is off (V570H1 and V500DK1, 3.2.3). If a provider makes that hard or impossible,
 * the driver must warn once. The duty must also stay within the datasheet's range (3.2.2).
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

INSTANCE_FIXTURE(lagging);
ON(lagging, v500_lags);
ON(lagging, v570_lags);

TEST_F(lagging, e_pwm_is_low_before_vbl_falls)
{
	show(offered(0));
	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	EXPECT_LE(sig("pwm_duty").fell, sig("vbl").fell);
}

INSTANCE_FIXTURE(rounding, bool has_full_duty);
ON(rounding, v500_fine, true);
ON(rounding, v500_coarse, true);
ON(rounding, v500_never_full, false);

TEST_F(rounding, every_brightness_gives_a_valid_duty)
{
	show(offered(0));
	wait_ms(1000);
	for (int brightness = 255; brightness > 0; brightness--) {
		long duty;

		ASSERT_EQ(0, set_attr("brightness", fmt("%d", brightness)));
		wait_ms(10);
		duty = level("pwm_duty");
		if (brightness == 255 && variant->has_full_duty) {
			EXPECT_EQ(FULL_DUTY, duty);
		} else {
			EXPECT_LE(PERCENT(model->duty_min), duty);
			EXPECT_GE(PERCENT(model->duty_max), duty);
		}
	}
}

INSTANCE_FIXTURE(ehrpwm);
ON(ehrpwm, v500_ehrpwm);

TEST_F(ehrpwm, runs_again_after_a_rebind)
{
	show(offered(0));
	close_card();
	unbind("panel");
	rebind("panel");
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
}

TEST_HARNESS_MAIN
