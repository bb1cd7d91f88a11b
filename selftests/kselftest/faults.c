// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the driver handles supplies, pins and PWMs that fail. Each test tells the virtual
 * board to fail some attempts to change a signal. It then checks that the panel is left in a safe
 * state, and recovers when the fault ends. The driver makes three attempts at each change.
 * recovery.c tests the supplies that fail while they are on.
 */

#include "lib/harness.h"

/* The signals that a power-up raises. */
static const char *const steps[] = {
	"vcc", "mode_3d", "sellvds", "ld_en", "odsel", "scn_en", "dcren",
	"vbl", "sel", "pwm_duty", "blon",
};

/* Returns the next step after @i that the instance has, or -1. Every instance has step 0. */
static int next_step(int i)
{
	while (++i < COUNT(steps))
		if (wired(steps[i]))
			return i;

	return -1;
}

/* Turns the panel off. Returns whether all signals are low and all regulators released. */
static bool is_balanced_and_off(void)
{
	turn_off();
	wait_for_t3();
	wait_ms(BLON_LOW_MS + 100);

	return all_low() && !supply_users("vcc") && (!wired("vbl") || !supply_users("vbl"));
}

/* Powers up with the settings that make every pin go high. ODSEL is high in mode 1, at 50 Hz. */
static void power_up(void)
{
	if (wired("dcren"))
		set_attr("dynamic_contrast", "1");
	if (wired("mode_3d"))
		set_attr("stereo_mode", "3d");
	if (wired("scn_en"))
		set_attr("scanning_backlight", "1");
	show(offered(wired("odsel") ? 1 : 0));
}

/* The hosts of these instances send no video after a failed prepare. */
INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

TEST_F(panel, each_step_of_power_up_fails_in_turn)
{
	for (int i = 0; i >= 0; i = next_step(i)) {
		bool is_supply = !strcmp(steps[i], "vcc") || !strcmp(steps[i], "vbl");
		long edges = sig(backlight()).edges;

		log_mark();
		fail_rise(steps[i], KEEP_FAILING);
		power_up();
		wait_ms(MAX_FAULTS * model->delays.t4);
		EXPECT_EQ(edges, sig(backlight()).edges) TH_LOG("%s", steps[i]);
		EXPECT_EQ(is_supply ? MAX_FAULTS : 1, log_count("cannot ")) TH_LOG("%s", steps[i]);
		EXPECT_TRUE(is_balanced_and_off()) TH_LOG("%s", steps[i]);

		fail_rise(steps[i], 0);
		power_up();
		EXPECT_TRUE(lit()) TH_LOG("%s", steps[i]);
		EXPECT_TRUE(is_balanced_and_off()) TH_LOG("%s", steps[i]);
	}
}

TEST_F(panel, a_brief_failure_of_every_step_is_retried)
{
	for (int i = 0; i >= 0; i = next_step(i)) {
		fail_rise(steps[i], 2);
		fail_fall(steps[i], 2);
	}

	power_up();
	EXPECT_TRUE(lit());
	EXPECT_TRUE(is_balanced_and_off());
	EXPECT_EQ(0, log_count(""));
}

INSTANCE_FIXTURE(builtin);
ON(builtin, v500dk1_ls1);

TEST_F(builtin, a_brightness_write_tries_again)
{
	fail_rise("blon", KEEP_FAILING);
	show(offered(0));
	EXPECT_TRUE(contains(attr("status"), "a step failed"));
	EXPECT_STREQ("failed", attr("panel_state"));
	fail_rise("blon", 0);
	set_attr("brightness", "200");
	/* The backlight may first have to finish its power-down. */
	wait_ms(1500);
	EXPECT_TRUE(lit());
	EXPECT_STREQ("on", attr("panel_state"));
}

/* The GPIOs and the backlight of this instance act as if behind a bus that can fail. */
INSTANCE_FIXTURE(bus);
ON(bus, v546_bus);

TEST_F(bus, an_unknown_pin_level_keeps_the_backlight_off)
{
	show(offered(0));
	set_knob("gpio_unreachable", 1);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	set_knob("gpio_unreachable", 0);
	wait_ms(1000);
	EXPECT_FALSE(lit());
	EXPECT_STREQ("2d", attr("stereo_mode"));

	EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_TRUE(lit());
	EXPECT_LT(BLACK_US, sig("light").rose - sig("mode_3d").rose);
}

TEST_F(bus, writing_the_old_value_recovers)
{
	show(offered(0));
	set_knob("gpio_unreachable", 1);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	set_knob("gpio_unreachable", 0);
	EXPECT_STREQ("failed", attr("panel_state"));

	EXPECT_EQ(0, set_attr("stereo_mode", "2d"));
	EXPECT_TRUE(lit());
	EXPECT_STREQ("on", attr("panel_state"));
}

TEST_F(bus, a_brief_backlight_failure_is_retried)
{
	fail_rise("light", 2);
	fail_fall("light", 2);
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_TRUE(is_balanced_and_off());
}

TEST_F(bus, a_backlight_that_stays_on_prevents_a_switch_to_3d)
{
	long edges = sig("mode_3d").edges;

	show(offered(0));
	fail_fall("light", KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	fail_fall("light", 0);
	set_attr("brightness", "100");
	EXPECT_TRUE(lit());
	EXPECT_EQ(edges, sig("mode_3d").edges);
}

/* A GPIO expander may keep a failed write in its cache, and send it along with the next one. */
INSTANCE_FIXTURE(expander);
ON(expander, v500dk1_ls1);

TEST_F(expander, a_failed_write_does_not_take_effect_later)
{
	long edges;

	show(offered(0));
	edges = sig("mode_3d").edges;
	set_knob("gpio_cached", 1);
	fail_rise("mode_3d", 3);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	wait_ms(1000);
	set_knob("gpio_cached", 0);
	EXPECT_TRUE(lit());
	EXPECT_EQ(edges, sig("mode_3d").edges);
}

INSTANCE_FIXTURE(parent_supply);
ON(parent_supply, v546_vin);

/* The regulator core returns the parent's failure as VCC's own, although VCC did go off. */
TEST_F(parent_supply, that_stays_on_does_not_confuse_vcc)
{
	show(offered(0));
	fail_fall("vin", 1);
	EXPECT_TRUE(is_balanced_and_off());
	EXPECT_EQ(1, level("vin"));

	show(offered(0));
	EXPECT_TRUE(lit() && level("vcc"));
}

/* VCC's switch is the panel's enable-gpios here, and "vin" is the supply that feeds it. */
INSTANCE_FIXTURE(enable);
ON(enable, v546_enable);

TEST_F(enable, a_switch_that_fails_releases_its_supply)
{
	fail_rise("vcc", KEEP_FAILING);
	show(offered(0));
	fail_rise("vcc", 0);
	EXPECT_EQ(MAX_FAULTS, log_count("enable-gpios: cannot "));
	EXPECT_STREQ("vcc no-start", attr("last_fault"));
	EXPECT_TRUE(all_low() && !level("vin"));
}

/* This instance's GPIO outputs always read as 0. */
INSTANCE_FIXTURE(no_readback);
ON(no_readback, v546_blind);

TEST_F(no_readback, a_pin_that_reads_0_may_still_be_high)
{
	show(offered(0));
	fail_fall("ld_en", KEEP_FAILING);
	turn_off();
	EXPECT_TRUE(level("vcc") && level("ld_en"));
	fail_fall("ld_en", 0);
	wait_ms(1000);
	EXPECT_TRUE(all_low());
}

/*
 * With the faults from here on, no driver could keep every timing rule. scenarios.py lists the
 * rules that each instance is expected to break.
 */

/* In each of these, one signal cannot be lowered when the panel turns off. */
INSTANCE_FIXTURE(stuck, const char *signal);
ON(stuck, v546_stuck_vcc, "vcc");
ON(stuck, v500_stuck_vbl, "vbl");
ON(stuck, v500_stuck_blon, "blon");

TEST_F(stuck, high_is_dark_and_recovers)
{
	show(offered(0));
	fail_fall(variant->signal, KEEP_FAILING);
	turn_off();
	wait_ms(400);
	EXPECT_EQ(1, level(variant->signal));
	EXPECT_FALSE(lit() && (!wired("vbl") || level("vbl")));
	EXPECT_LE(1, log_count("cannot "));

	fail_fall(variant->signal, 0);
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_TRUE(is_balanced_and_off());
}

/* The driver must keep retrying such a signal, without flooding the log. */
INSTANCE_FIXTURE(stuck_for_long, const char *signal);
ON(stuck_for_long, v546_stuck_vcc, "vcc");
ON(stuck_for_long, v546_stuck_pin, "ld_en");
ON(stuck_for_long, v546_long_backlight, "light");
ON(stuck_for_long, v500_stuck_vbl, "vbl");
ON(stuck_for_long, v500_stuck_blon, "blon");
ON(stuck_for_long, v500_stuck_pwm, "pwm_duty");
ON(stuck_for_long, v570_stuck_sel, "sel");

/*
 * Turns the panel off while @signal cannot fall, and ends that fault 10 s later. Returns whether
 * the signal is still high.
 */
static bool leave_stuck_high(const char *signal)
{
	show(offered(0));
	fail_fall(signal, KEEP_FAILING);
	turn_off();
	wait_ms(10000);
	fail_fall(signal, 0);

	return level(signal);
}

TEST_F(stuck_for_long, goes_off_once_it_can)
{
	ASSERT_TRUE(leave_stuck_high(variant->signal));
	EXPECT_GT(10, log_count("cannot "));
	wait_ms(10000);
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(driver_runs_within(100000));
}

TEST_F(stuck_for_long, goes_off_before_a_sleep)
{
	long asked;

	ASSERT_TRUE(leave_stuck_high(variant->signal));
	asked = now();
	ASSERT_EQ(0, sleep_system(5000));
	EXPECT_TRUE(all_low());
	EXPECT_GT(MS(1000), sig(variant->signal).fell - asked);
}

INSTANCE_FIXTURE(stuck_pin);
ON(stuck_pin, v546_stuck_pin);

/* VCC stays on, so the panel sees the fall of 2D/3D as a switch that needs a black interval. */
TEST_F(stuck_pin, holds_vcc_and_the_black_interval)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	fail_fall("ld_en", KEEP_FAILING);
	blank();
	EXPECT_TRUE(level("vcc") && !level("mode_3d"));
	unblank();
	fail_fall("ld_en", 0);
	EXPECT_LT(BLACK_US, sig("mode_3d").rose - sig("mode_3d").fell);
	wait_ms(10000);
	EXPECT_TRUE(lit() && level("vcc"));
}

INSTANCE_FIXTURE(unbound);
ON(unbound, v546_unbound);

TEST_F(unbound, releases_vcc_despite_a_stuck_pin)
{
	show(offered(0));
	fail_fall("ld_en", KEEP_FAILING);
	turn_off();
	wait_ms(100);
	close_card();
	unbind("panel");
	EXPECT_TRUE(!level("vcc") && !supply_users("vcc"));
}

INSTANCE_FIXTURE(unbound_switch);
ON(unbound_switch, v546_opened);

TEST_F(unbound_switch, opens_despite_a_stuck_pin)
{
	show(offered(0));
	fail_fall("ld_en", KEEP_FAILING);
	turn_off();
	wait_ms(100);
	close_card();
	unbind("panel");
	EXPECT_TRUE(!level("vcc") && !level("vin"));
}

INSTANCE_FIXTURE(stuck_backlight);
ON(stuck_backlight, v546_stuck_backlight);

TEST_F(stuck_backlight, is_retried_before_the_video_stops)
{
	show(offered(0));
	fail_fall("light", 3);
	EXPECT_TRUE(is_balanced_and_off());
}

INSTANCE_FIXTURE(lit_backlight);
ON(lit_backlight, v546_long_backlight);

TEST_F(lit_backlight, is_retried_before_vcc_rises)
{
	ASSERT_TRUE(leave_stuck_high("light"));
	show(offered(0));
	EXPECT_LT(sig("vcc").fell, sig("light").fell);
	EXPECT_LT(sig("light").fell, sig("vcc").rose);
	EXPECT_LE(T5_US, sig("light").rose - sig("lvds").rose);
}

INSTANCE_FIXTURE(stuck_blon);
ON(stuck_blon, v500_stuck_blon);

TEST_F(stuck_blon, prevents_a_switch_to_3d)
{
	show(offered(0));
	fail_fall("blon", KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	wait_ms(1000);
	EXPECT_EQ(0, sig("mode_3d").edges);
	EXPECT_EQ(0, level("vbl"));

	fail_fall("blon", 0);
	set_attr("brightness", "200");
	wait_ms(500);
	EXPECT_TRUE(lit() && level("vbl"));
}

TEST_HARNESS_MAIN
