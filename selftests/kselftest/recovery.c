// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the recovery from a fault of VCC or VBL, with no help from userspace: each way in which a
 * regulator reports a fault, each way in which a board can be wired, and when the driver gives up.
 * RECOVERY in selftests/runner/recovery.py defines the instances. meanwhile.c tests what else may
 * happen during a recovery.
 */

#include "lib/harness.h"

/* This is long enough for the driver to make all of its attempts. */
#define ALL_ATTEMPTS_MS	(2 * MAX_FAULTS * (model->delays.t4 + model->delays.t5))

static bool stays_off_and_failed(void)
{
	long edges;

	wait_ms(ALL_ATTEMPTS_MS);
	edges = all_edges();

	return !driver_runs_within(2 * FORGET_FAULTS_MS) && edges == all_edges() && !lit() &&
	       !strcmp(attr("panel_state"), "failed");
}

INSTANCE_FIXTURE(first);
ON(first, v546hk3_ps5);

TEST_F(first, has_had_no_fault)
{
	EXPECT_STREQ("0", attr("fault_count"));
	EXPECT_STREQ("none", attr("last_fault"));
}

INSTANCE_FIXTURE(report, int event; const char *last_fault, *log);
VARIANT(report, over_current, "v546hk3_ps5", EVENT_OVER_CURRENT, "vcc over-current",
	"it reports an over-current");
VARIANT(report, fail, "v546hk3_ps5", EVENT_FAIL, "vcc failure", "it reports a failure");
VARIANT(report, regulation_out, "v546hk3_ps5", EVENT_REGULATION_OUT, "vcc out-of-regulation",
	"it is out of regulation");
VARIANT(report, under_voltage, "v546hk3_ps5", EVENT_UNDER_VOLTAGE, "vcc under-voltage",
	"it reports an under-voltage");
VARIANT(report, like_max5970, "v546hk3_ps5", EVENT_OVER_CURRENT | EVENT_DISABLE,
	"vcc over-current", "it reports an over-current");
VARIANT(report, like_da9121, "v546hk3_ps5", EVENT_OVER_TEMP | EVENT_DISABLE,
	"vcc over-temperature", "it has overheated");
VARIANT(report, disable_alone, "v546hk3_ps5", EVENT_DISABLE, "vcc forced-off", "it was forced off");
VARIANT(report, forced, "v546hk3_ps5", EVENT_FORCE_DISABLE, "vcc forced-off", "it was forced off");

TEST_F(report, is_recovered_from_counted_and_logged)
{
	struct watch count;
	long faults;

	show(offered(0));
	count = watch("fault_count");
	faults = fault_count();

	EXPECT_TRUE(recovers_from("vcc", variant->event));
	EXPECT_EQ(faults + 1, fault_count());
	EXPECT_TRUE(was_notified(&count));
	EXPECT_STREQ(variant->last_fault, attr("last_fault"));
	EXPECT_EQ(1, log_count(fmt("power-supply: %s", variant->log)));
	EXPECT_EQ(1, log_count("the picture is back"));
	EXPECT_EQ(2, log_count(""));
	EXPECT_EQ(1, supply_users("vcc"));
}

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

TEST_F(panel, gets_its_mode_and_settings_back)
{
	long duty, blank_ns;

	set_attr("brightness", "77");
	if (wired("mode_3d"))
		set_attr("stereo_mode", "3d");
	if (wired("ld_en"))
		set_attr("local_dimming", model->demo_on ? "demo" : "off");
	/* ODSEL is high in mode 1, at 50 Hz. */
	show(offered(wired("odsel") ? 1 : 0));
	duty = wired("pwm_duty") ? level("pwm_duty") : 0;
	blank_ns = knob("blank_ns");

	ASSERT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));
	EXPECT_EQ(blank_ns, knob("blank_ns"));
	EXPECT_STREQ("77", attr("brightness"));
	EXPECT_TRUE(!wired("pwm_duty") || level("pwm_duty") == duty);
	EXPECT_TRUE(!wired("odsel") || level("odsel"));
	EXPECT_TRUE(!wired("ld_en") || level("ld_en") == !!model->demo_on);
	EXPECT_TRUE(!model->demo_on || level("demo"));

	if (wired("mode_3d")) {
		long edges = sig("lr").edges;

		wait_ms(1000);
		EXPECT_EQ(1, level("mode_3d"));
		EXPECT_GE(1, labs(sig("lr").edges - edges - model->modes[0].hz));
	}
}

INSTANCE_FIXTURE(vcc);
ON(vcc, v546hk3_ps5);

TEST_F(vcc, warnings_are_no_faults)
{
	long edges, faults = fault_count();

	show(offered(0));
	edges = all_edges();
	set_knob("vcc/event", EVENT_ALL_WARNINGS);
	set_knob("vcc/event", EVENT_OVER_TEMP);
	wait_ms(2000);
	EXPECT_EQ(edges, all_edges());
	EXPECT_EQ(faults, fault_count());
}

TEST_F(vcc, a_report_while_it_is_off_is_no_fault)
{
	long faults = fault_count();

	set_knob("vcc/event", EVENT_UNDER_VOLTAGE | EVENT_FAIL);
	wait_ms(100);
	EXPECT_STREQ("off", attr("panel_state"));
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_EQ(faults, fault_count());
}

TEST_F(vcc, that_starts_late_gets_no_video_before)
{
	long edges;

	show(offered(0));
	edges = sig("lvds").edges;
	set_knob("vcc/stays_off", 2);
	EXPECT_TRUE(recovers_from("vcc", EVENT_FAIL));
	EXPECT_EQ(edges + 2, sig("lvds").edges);
	EXPECT_STREQ("vcc no-start", attr("last_fault"));
}

TEST_F(vcc, that_starts_late_at_a_modeset_gets_no_video_before)
{
	long edges = sig("lvds").edges;

	set_knob("vcc/stays_off", MAX_FAULTS - 1);
	show(offered(0));
	EXPECT_TRUE(lit() && level("vcc"));
	EXPECT_EQ(edges + 1, sig("lvds").edges);
}

/* The panel bridge ignores the error from prepare, so the host starts its video. */
TEST_F(vcc, that_never_starts_has_the_video_stopped_again)
{
	fail_rise("vcc", KEEP_FAILING);
	show(offered(0));
	EXPECT_TRUE(stays_off_and_failed());
	EXPECT_TRUE(all_low());
	EXPECT_GT(MS(SAFE_MS), sig("lvds").fell - sig("lvds").rose);
	EXPECT_EQ(1, log_count("giving up"));

	fail_rise("vcc", 0);
	unblank();
	EXPECT_TRUE(picture_returns());
}

TEST_F(vcc, that_trips_at_each_start_is_given_up)
{
	long edges, faults = fault_count();

	show(offered(0));
	edges = sig("vcc").edges;
	for (int i = 0; i < MAX_FAULTS; i++) {
		ASSERT_TRUE(wait_for_level("vcc", true));
		EXPECT_TRUE(becomes_safe(trip("vcc", EVENT_OVER_CURRENT)));
	}

	EXPECT_TRUE(stays_off_and_failed());
	EXPECT_TRUE(all_low());
	EXPECT_EQ(edges + 2 * MAX_FAULTS - 1, sig("vcc").edges);
	EXPECT_EQ(faults + MAX_FAULTS, fault_count());
	EXPECT_EQ(0, supply_users("vcc"));

	show(offered(1));
	EXPECT_TRUE(picture_returns());
}

TEST_F(vcc, faults_are_forgotten_only_after_a_minute_of_picture)
{
	show(offered(0));
	for (int i = 0; i < MAX_FAULTS - 1; i++)
		ASSERT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));

	wait_ms(FORGET_FAULTS_MS + 1000);
	for (int i = 0; i < MAX_FAULTS - 1; i++)
		ASSERT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));

	wait_ms(FORGET_FAULTS_MS - 1000);
	trip("vcc", EVENT_OVER_CURRENT);
	EXPECT_TRUE(stays_off_and_failed());
}

/* A T-con that loses its power in a transfer may hold the bus until the adapter times out. */
TEST_F(vcc, lost_in_an_i2c_write_drops_the_pins_at_once)
{
	long tripped_at;
	pid_t writer;

	show(offered(0));
	set_knob("i2c_stall_ms", 900);
	writer = start_write("local_dimming", "demo");
	ASSERT_TRUE(wait_for_level("i2c", true));
	set_knob("i2c_stall_ms", 0);

	tripped_at = trip("vcc", EVENT_FORCE_DISABLE);
	EXPECT_TRUE(becomes_safe(tripped_at));
	EXPECT_GT(MS(5), sig("ld_en").fell - tripped_at);
	EXPECT_EQ(0, finish(writer));
	EXPECT_TRUE(picture_returns());
	EXPECT_EQ(1, level("demo"));
}

/* Each of these has a different display host, or a different path from the supply to the panel. */
INSTANCE_FIXTURE(board, const char *rail; int event);
ON(board, v546_own, "vcc", EVENT_OVER_CURRENT);
ON(board, v650_chain, "vcc", EVENT_OVER_CURRENT);
ON(board, v546_late_stop, "vcc", EVENT_OVER_CURRENT);
ON(board, v546_no_vblank, "vcc", EVENT_OVER_CURRENT);
ON(board, v580_select, "vcc", EVENT_OVER_CURRENT);
ON(board, v546_fixed, "vcc", EVENT_FORCE_DISABLE);
ON(board, v546_fixed_fed, "vcc", EVENT_FORCE_DISABLE);
ON(board, v546_fuse_and_switch, "vin", EVENT_OVER_CURRENT);
ON(board, v546_fuse_and_enable, "vin", EVENT_OVER_CURRENT);

TEST_F(board, recovers_twice_and_then_turns_off)
{
	if (getenv("NO_HOST_GUARD") && !strcmp(instance, "v546_fixed_fed"))
		SKIP(return, "only compat/ works around the regulator core's miscount");

	show(offered(0));
	EXPECT_TRUE(recovers_from(variant->rail, variant->event));
	EXPECT_TRUE(recovers_from(variant->rail, variant->event));

	turn_off();
	wait_ms(1000);
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(wired("vin") && level("vin"));
}

/* This backlight's driver takes 300 ms to turn it off. */
INSTANCE_FIXTURE(slow_backlight);
ON(slow_backlight, v546_slow_light);

TEST_F(slow_backlight, does_not_hold_up_the_pins_or_the_video)
{
	show(offered(0));
	trip("vcc", EVENT_OVER_CURRENT);
	wait_ms(SAFE_MS);
	EXPECT_FALSE(level("lvds") || level("sellvds") || level("ld_en"));
	EXPECT_TRUE(wait_for_level("light", false) && picture_returns());
}

/* The regulator core restarts a rail only if it has no other user. */
INSTANCE_FIXTURE(cannot_cycle);
ON(cannot_cycle, v546_always_on);

TEST_F(cannot_cycle, ends_with_the_video_off)
{
	show(offered(0));
	EXPECT_TRUE(becomes_safe(trip("vcc", EVENT_OVER_CURRENT)));
	EXPECT_TRUE(stays_off_and_failed());
	EXPECT_TRUE(all_low());
	EXPECT_EQ(2, sig("lvds").edges);
	EXPECT_EQ(1, log_count("cannot be restarted"));
}

/* After an under-voltage, each panel keeps the rail until its own video has stopped. */
INSTANCE_FIXTURE(shared_rail, int event);
VARIANT(shared_rail, over_current, "v546_first", EVENT_OVER_CURRENT);
VARIANT(shared_rail, under_voltage, "v546_first", EVENT_UNDER_VOLTAGE);

TEST_F(shared_rail, both_panels_recover)
{
	long tripped_at;

	use_instance("v546_second");
	show(offered(0));
	use_instance("v546_first");
	show(offered(0));

	tripped_at = trip("vcc", variant->event);
	EXPECT_TRUE(becomes_safe(tripped_at));
	use_instance("v546_second");
	EXPECT_TRUE(becomes_safe(tripped_at));

	EXPECT_TRUE(picture_returns());
	use_instance("v546_first");
	EXPECT_TRUE(picture_returns());

	use_instance("v546_second");
	end_test();
	use_instance("v546_first");
}

INSTANCE_FIXTURE(builtin);
ON_BUILTIN_BACKLIGHT_MODELS(builtin);

TEST_F(builtin, follows_a_loss_of_vcc_with_its_usual_delays)
{
	show(offered(0));
	EXPECT_TRUE(recovers_from("vcc", EVENT_FAIL));
	EXPECT_LE(MS(BLON_LOW_MS), sig("pwm_duty").fell - sig("blon").fell);
	EXPECT_LE(sig("pwm_duty").fell, sig("vbl").fell);
}

/* The faults of VBL have instances of their own, so that the others keep all of VBL's rules. */
INSTANCE_FIXTURE(vbl, int event; const char *last_fault);
VARIANT(vbl, v500_over_current, "v500_vbl", EVENT_OVER_CURRENT, "vbl over-current");
VARIANT(vbl, v570_forced, "v570_vbl", EVENT_FORCE_DISABLE, "vbl forced-off");

TEST_F(vbl, restarts_only_the_backlight)
{
	long edges, duty;

	set_attr("brightness", "77");
	show(offered(0));
	duty = level("pwm_duty");
	edges = sig("vcc").edges + sig("lvds").edges + sig("sellvds").edges;

	trip("vbl", variant->event);
	wait_ms(SAFE_MS);
	EXPECT_FALSE(lit() || level("pwm_duty") || (wired("sel") && level("sel")));
	EXPECT_STREQ("failed", attr("panel_state"));
	EXPECT_STREQ(variant->last_fault, attr("last_fault"));

	EXPECT_TRUE(picture_returns());
	EXPECT_EQ(1, level("vbl"));
	EXPECT_EQ(duty, level("pwm_duty"));
	EXPECT_EQ(edges, sig("vcc").edges + sig("lvds").edges + sig("sellvds").edges);
}

TEST_F(vbl, that_keeps_failing_is_given_up)
{
	long faults = fault_count();

	show(offered(0));
	set_knob("vbl/stays_off", KEEP_FAILING);
	trip("vbl", variant->event);
	EXPECT_TRUE(stays_off_and_failed());
	EXPECT_EQ(faults + MAX_FAULTS, fault_count());
	EXPECT_STREQ("vbl no-start", attr("last_fault"));

	set_knob("vbl/stays_off", 0);
	set_attr("brightness", "100");
	EXPECT_TRUE(stays_off_and_failed());

	blank();
	unblank();
	EXPECT_TRUE(picture_returns());
}

TEST_HARNESS_MAIN
