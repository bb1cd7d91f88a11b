// SPDX-License-Identifier: GPL-2.0
/* Supplies, pins and PWMs that fail. These hosts send no video after a failed prepare. */

#include "lib/harness.h"

#define FOR_GOOD	100

static const char *const steps[] = {
	"vcc", "mode_3d", "sellvds", "ld_en", "odsel", "scn_en", "dcren",
	"vbl", "sel", "pwm_duty", "blon",
};

/* The index of the next step that the instance has, or -1 at the end. All have the first. */
static int next_step(int i)
{
	while (++i < COUNT(steps))
		if (wired(steps[i]))
			return i;

	return -1;
}

static bool is_balanced_and_off(void)
{
	turn_off();
	wait_for_t3();
	wait_ms(BLON_LOW_MS + 100);

	return all_low() && !supply_users("vcc") && (!wired("vbl") || !supply_users("vbl"));
}

/* So that each step has something to raise. */
static void power_up(void)
{
	if (wired("dcren"))
		set_attr("dynamic_contrast", "1");
	if (wired("mode_3d"))
		set_attr("stereo_mode", "3d");
	if (wired("scn_en"))
		set_attr("scanning_backlight", "1");
	show(offered(wired("odsel")));
}

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

TEST_F(panel, each_step_of_power_up_fails_in_turn)
{
	for (int i = 0; i >= 0; i = next_step(i)) {
		long edges = sig(backlight()).edges;

		log_mark();
		fail_rise(steps[i], FOR_GOOD);
		power_up();
		wait_ms(model->delays.t4 + model->delays.t5);
		EXPECT_EQ(edges, sig(backlight()).edges) TH_LOG("%s", steps[i]);
		EXPECT_EQ(1, log_count("cannot ")) TH_LOG("%s", steps[i]);
		EXPECT_TRUE(is_balanced_and_off()) TH_LOG("%s", steps[i]);

		fail_rise(steps[i], 0);
		power_up();
		EXPECT_TRUE(lit()) TH_LOG("%s", steps[i]);
		EXPECT_TRUE(is_balanced_and_off()) TH_LOG("%s", steps[i]);
	}
}

TEST_F(panel, a_glitch_in_every_step_is_ridden_out)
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

INSTANCE_FIXTURE(converter);
ON(converter, v500dk1_ls1);

TEST_F(converter, a_brightness_write_tries_again)
{
	fail_rise("vbl", FOR_GOOD);
	show(offered(0));
	EXPECT_TRUE(contains(attr("status"), "a step failed"));
	EXPECT_STREQ("failed", attr("panel_state"));
	fail_rise("vbl", 0);
	set_attr("brightness", "200");
	/* VBL may have made a pulse, so it rests first. */
	wait_ms(800);
	EXPECT_TRUE(lit());
	EXPECT_STREQ("on", attr("panel_state"));
}

INSTANCE_FIXTURE(bus);
ON(bus, v546_bus);

TEST_F(bus, a_pin_in_doubt_keeps_it_dark)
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

TEST_F(bus, writing_the_old_value_ends_the_doubt)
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

TEST_F(bus, a_backlight_glitch_is_ridden_out)
{
	fail_rise("light", 2);
	fail_fall("light", 2);
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_TRUE(is_balanced_and_off());
}

TEST_F(bus, a_backlight_that_stays_on_stops_a_switch)
{
	long edges = sig("mode_3d").edges;

	show(offered(0));
	fail_fall("light", FOR_GOOD);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	fail_fall("light", 0);
	set_attr("brightness", "100");
	EXPECT_TRUE(lit());
	EXPECT_EQ(edges, sig("mode_3d").edges);
}

INSTANCE_FIXTURE(expander);
ON(expander, v500dk1_ls1);

TEST_F(expander, a_refused_write_does_not_land_later)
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

INSTANCE_FIXTURE(chain);
ON(chain, v546_vin);

/* The regulator core reports this as VCC's own failure, though VCC is off. */
TEST_F(chain, a_parent_supply_that_stays_on_is_not_vcc)
{
	show(offered(0));
	fail_fall("vin", 1);
	EXPECT_TRUE(is_balanced_and_off());
	EXPECT_EQ(1, level("vin"));

	show(offered(0));
	EXPECT_TRUE(lit() && level("vcc"));
}

INSTANCE_FIXTURE(enable);
ON(enable, v546_enable);

TEST_F(enable, a_switch_that_fails_gives_its_supply_back)
{
	fail_rise("vcc", FOR_GOOD);
	show(offered(0));
	fail_rise("vcc", 0);
	EXPECT_EQ(1, log_count("enable-gpios: cannot "));
	EXPECT_TRUE(all_low() && !level("vin"));
}

INSTANCE_FIXTURE(blind);
ON(blind, v546_blind);

TEST_F(blind, a_pin_that_reads_0_may_still_be_high)
{
	show(offered(0));
	fail_fall("ld_en", FOR_GOOD);
	turn_off();
	EXPECT_TRUE(level("vcc") && level("ld_en"));
	fail_fall("ld_en", 0);
	wait_ms(1000);
	EXPECT_TRUE(all_low());
}

/* No driver can keep the rules on the rest; scenarios.py names the ones that break. */
INSTANCE_FIXTURE(forced, const char *rail, *pins[6]);
ON(forced, v546_forced, "vcc", { "sellvds", "mode_3d", "lr", "ld_en", "scn_en" });
ON(forced, v500_forced, "vcc", { "sellvds", "mode_3d", "lr", "ld_en" });
ON(forced, v570_forced, "vbl", { "pwm_duty", "sel" });

TEST_F(forced, off_is_followed_within_100_ms)
{
	struct watch state;

	power_up();
	state = watch("panel_state");
	set_knob(fmt("%s/force_off", variant->rail), 1);
	wait_ms(100);

	EXPECT_FALSE(lit());
	for (int i = 0; variant->pins[i]; i++)
		EXPECT_EQ(0, level(variant->pins[i]));
	EXPECT_TRUE(was_notified(&state));
	EXPECT_STREQ("failed", attr("panel_state"));
	EXPECT_EQ(1, log_count("it was forced off"));

	EXPECT_TRUE(is_balanced_and_off());
	power_up();
	EXPECT_TRUE(lit() && level(variant->rail));
}

INSTANCE_FIXTURE(stuck, const char *signal);
ON(stuck, v546_stuck_vcc, "vcc");
ON(stuck, v500_stuck_vbl, "vbl");
ON(stuck, v500_stuck_blon, "blon");

TEST_F(stuck, high_is_dark_and_recovers)
{
	show(offered(0));
	fail_fall(variant->signal, FOR_GOOD);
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

INSTANCE_FIXTURE(lingering, const char *signal);
ON(lingering, v546_stuck_vcc, "vcc");
ON(lingering, v546_stuck_pin, "ld_en");
ON(lingering, v546_long_backlight, "light");
ON(lingering, v500_stuck_vbl, "vbl");
ON(lingering, v500_stuck_blon, "blon");
ON(lingering, v500_stuck_pwm, "pwm_duty");
ON(lingering, v570_stuck_sel, "sel");

static bool linger(const char *signal)
{
	show(offered(0));
	fail_fall(signal, FOR_GOOD);
	turn_off();
	wait_ms(10000);
	fail_fall(signal, 0);

	return level(signal);
}

TEST_F(lingering, goes_off_once_it_can)
{
	ASSERT_TRUE(linger(variant->signal));
	EXPECT_GT(10, log_count("cannot "));
	wait_ms(10000);
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(driver_runs_within(100000));
}

TEST_F(lingering, goes_off_before_a_sleep)
{
	long asked;

	ASSERT_TRUE(linger(variant->signal));
	asked = now();
	ASSERT_EQ(0, sleep_system(5000));
	EXPECT_TRUE(all_low());
	EXPECT_GT(MS(1000), sig(variant->signal).fell - asked);
}

INSTANCE_FIXTURE(stuck_pin);
ON(stuck_pin, v546_stuck_pin);

/* With VCC still up, the drop of 2D/3D is a change like any other. */
TEST_F(stuck_pin, holds_vcc_and_the_black_interval)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	fail_fall("ld_en", FOR_GOOD);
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

TEST_F(unbound, gives_up_vcc_whatever_the_pins)
{
	show(offered(0));
	fail_fall("ld_en", FOR_GOOD);
	turn_off();
	wait_ms(100);
	close_card();
	unbind("panel");
	EXPECT_TRUE(!level("vcc") && !supply_users("vcc"));
}

INSTANCE_FIXTURE(unbound_switch);
ON(unbound_switch, v546_opened);

TEST_F(unbound_switch, opens_whatever_the_pins)
{
	show(offered(0));
	fail_fall("ld_en", FOR_GOOD);
	turn_off();
	wait_ms(100);
	close_card();
	unbind("panel");
	EXPECT_TRUE(!level("vcc") && !level("vin"));
}

INSTANCE_FIXTURE(stuck_backlight);
ON(stuck_backlight, v546_stuck_backlight);

TEST_F(stuck_backlight, is_asked_again_before_the_video_stops)
{
	show(offered(0));
	fail_fall("light", 3);
	EXPECT_TRUE(is_balanced_and_off());
}

INSTANCE_FIXTURE(lit_backlight);
ON(lit_backlight, v546_long_backlight);

TEST_F(lit_backlight, is_asked_again_before_vcc_comes)
{
	ASSERT_TRUE(linger("light"));
	show(offered(0));
	EXPECT_LT(sig("vcc").fell, sig("light").fell);
	EXPECT_LT(sig("light").fell, sig("vcc").rose);
	EXPECT_LE(T5_US, sig("light").rose - sig("lvds").rose);
}

INSTANCE_FIXTURE(stuck_blon);
ON(stuck_blon, v500_stuck_blon);

TEST_F(stuck_blon, stops_a_switch)
{
	show(offered(0));
	fail_fall("blon", FOR_GOOD);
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
