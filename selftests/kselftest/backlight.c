// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the backlights by writing to sysfs and reading the recorded signals. For a built-in
 * backlight, that covers the sequence of VBL, E_PWM and BLON, the duty cycle and the ERR pin
 * (V570H1 and V500DK1, 3.2.2, 3.2.3 and 5.3). For every backlight, it checks that no write can
 * turn it on while the power sequence needs it off.
 */

#include <signal.h>

#include "lib/harness.h"

/* We assume that the duty cycle must not change for this long after BLON rises. */
#define HOLD_MS	300
/* We assume that VBL must stay off for at least this long. */
#define VBL_OFF_MS	300
/* A backlight comes on within the longer of T5 and a built-in one's 500 ms, plus a margin. */
#define BACKLIGHT_START_MS	((model->delays.t5 > 500 ? model->delays.t5 : 500) + 100)

/* These have a built-in backlight with a PWM. In the *_pwm_low ones, the PWM is inverted. */
INSTANCE_FIXTURE(dimmed);
ON(dimmed, v570h1_l02);
ON(dimmed, v500dk1_ls1);
ON(dimmed, v570_pwm_low);
ON(dimmed, v500_pwm_low);

TEST_F(dimmed, starts_during_t5_and_stops_without_delaying_vcc)
{
	show(offered(0));
	/* The driver waits 100 ms from VBL to E_PWM, and 300 ms from there to BLON (3.2.3). */
	EXPECT_LE(MS(100), sig("pwm_duty").rose - sig("vbl").rose);
	EXPECT_LE(MS(300), sig("blon").rose - sig("pwm_duty").rose);
	/* The start-up must overlap T5, and not wait for its end. */
	EXPECT_GE(MS(200), sig("pwm_duty").rose - sig("lvds").rose);
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
	if (wired("sel"))
		EXPECT_EQ(1, level("sel"));

	blank();
	EXPECT_TRUE(!level("vcc") && level("vbl"));
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	EXPECT_LE(MS(BLON_LOW_MS), sig("pwm_duty").fell - sig("blon").fell);
	EXPECT_LE(sig("pwm_duty").fell, sig("vbl").fell);
	EXPECT_EQ(0, supply_users("vbl"));
}

TEST_F(dimmed, each_brightness_gives_a_valid_higher_duty)
{
	int max = atoi(attr("max_brightness"));
	long last = PERCENT(model->duty_min) - 1;

	ASSERT_EQ(255, max);
	show(offered(0));
	wait_ms(HOLD_MS);
	for (int i = 1; i <= max; i++) {
		long duty;

		ASSERT_EQ(0, set_attr("brightness", fmt("%d", i)));
		duty = level("pwm_duty");
		ASSERT_LT(last, duty);
		ASSERT_TRUE(i == max ? duty == FULL_DUTY : duty <= PERCENT(model->duty_max));
		if (i == 1)
			EXPECT_GT(PERCENT(model->duty_min + 1), duty);
		last = duty;
	}

	EXPECT_EQ(EINVAL, set_attr("brightness", "256"));
	EXPECT_TRUE(lit());
}

TEST_F(dimmed, brightness_raised_during_start_up_waits_for_blon)
{
	long edges = sig("pwm_duty").edges;
	pid_t modeset;

	set_attr("brightness", "1");
	modeset = start_show(offered(0));
	ASSERT_TRUE(wait_for_level("pwm_duty", true));
	EXPECT_EQ(0, set_attr("brightness", "255"));
	EXPECT_EQ(edges + 1, sig("pwm_duty").edges);
	EXPECT_EQ(0, finish(modeset));
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
}

TEST_F(dimmed, a_lower_brightness_after_0_gives_no_flash)
{
	show(offered(0));
	for (int pause_ms = 0; pause_ms <= 400; pause_ms += 200) {
		set_attr("brightness", "255");
		wait_ms(2 * HOLD_MS);
		set_attr("brightness", "0");
		wait_ms(pause_ms);
		set_attr("brightness", "1");

		ASSERT_TRUE(wait_for_level("blon", true));
		EXPECT_GT(PERCENT(model->duty_min + 1), level("pwm_duty"));
	}
}

TEST_F(dimmed, brightness_set_just_after_blon_waits)
{
	show(offered(0));
	EXPECT_EQ(0, set_attr("brightness", "1"));
	wait_ms(HOLD_MS - 20);
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
	wait_ms(100);
	EXPECT_GT(PERCENT(model->duty_min + 1), level("pwm_duty"));
}

TEST_F(dimmed, a_failed_pwm_write_keeps_the_old_brightness)
{
	show(offered(0));
	wait_ms(HOLD_MS);
	fail_rise("pwm_duty", KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr("brightness", "10"));
	fail_rise("pwm_duty", 0);
	EXPECT_STREQ("255", attr("brightness"));
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(builtin);
ON(builtin, v570h1_l02);
ON(builtin, v500dk1_ls1);
ON(builtin, v570_switched);
ON(builtin, v500_switched);

TEST_F(builtin, off_and_on_again_after_any_pause)
{
	static const int pauses_ms[] = { 0, 150, 295, 305, 420, 1000 };
	static const char *const writes[][3] = {
		{ "brightness", "0", "1" }, { "bl_power", "4", "0" },
	};

	show(offered(0));
	for (int i = 0; i < 2 * COUNT(pauses_ms); i++) {
		const char *const *write = writes[i % 2];

		ASSERT_EQ(0, set_attr(write[0], write[1]));
		EXPECT_FALSE(lit());
		wait_ms(pauses_ms[i / 2]);
		ASSERT_EQ(0, set_attr(write[0], write[2]));
		/* At worst, the backlight has to power down and start again. */
		wait_ms(BLON_LOW_MS + VBL_OFF_MS + 500);
		EXPECT_TRUE(lit());
		EXPECT_LE(MS(300), sig("blon").rose - sig("blon").fell);
		EXPECT_LE(MS(VBL_OFF_MS), sig("vbl").rose - sig("vbl").fell);
	}
}

/* systemd saves actual_brightness at shutdown, and sets that brightness at the next boot. */
TEST_F(builtin, actual_brightness_is_the_set_level_during_a_blank)
{
	const char *max = strdup(attr("max_brightness"));

	show(offered(0));
	EXPECT_STREQ(max, attr("actual_brightness"));
	blank();
	EXPECT_STREQ(max, attr("actual_brightness"));
}

TEST_F(builtin, brightness_0_outlasts_a_blank)
{
	long edges = sig("vbl").edges;

	set_attr("brightness", "0");
	show(offered(0));
	wait_ms(1000);
	EXPECT_EQ(edges, sig("vbl").edges);
}

/* These have a built-in backlight with no PWM, so it can only be on or off. */
INSTANCE_FIXTURE(no_pwm);
ON(no_pwm, v570_switched);
ON(no_pwm, v500_switched);

TEST_F(no_pwm, is_on_or_off)
{
	show(offered(0));
	EXPECT_STREQ("1", attr("max_brightness"));
	EXPECT_TRUE(lit());
	/* With SEL low, the inverter ignores E_PWM (V570H1 5.3). */
	if (wired("sel"))
		EXPECT_EQ(0, level("sel"));
}

INSTANCE_FIXTURE(stereo);
ON(stereo, v500dk1_ls1);

TEST_F(stereo, is_at_full_duty)
{
	long dimmed;

	set_attr("brightness", "100");
	show(offered(0));
	dimmed = level("pwm_duty");
	ASSERT_GT(PERCENT(50), dimmed);

	set_attr("stereo_mode", "3d");
	EXPECT_EQ(0, set_attr("brightness", "100"));
	EXPECT_EQ(FULL_DUTY, level("pwm_duty"));
	EXPECT_STREQ("100", attr("actual_brightness"));
	EXPECT_TRUE(lit());

	set_attr("stereo_mode", "2d");
	EXPECT_EQ(dimmed, level("pwm_duty"));
}

INSTANCE_FIXTURE(repeated);
ON(repeated, v500dk1_ls1);

/* The kernel's default rate limit is ten in five seconds. */
TEST_F(repeated, changes_send_few_uevents_but_the_last_is_not_lost)
{
	struct watch state;

	show(offered(0));
	wait_ms(5000);
	state = watch("panel_state");
	for (int i = 0; i < 100; i++)
		set_attr("bl_power", i % 2 ? "0" : "4");
	EXPECT_EQ(10, count_uevents(&state));

	wait_ms(6000);
	EXPECT_EQ(1, count_uevents(&state));
}

/* The driver takes an interrupt from ERR if the GPIO has one, and otherwise polls it. */
INSTANCE_FIXTURE(fault, bool interrupts);
ON(fault, v500dk1_ls1, true);
ON(fault, v500_polled, false);

TEST_F(fault, gives_a_file_a_log_line_and_a_uevent)
{
	struct watch file = watch("backlight_fault");

	/* The converter holds ERR high while it is off or starting, which is not a fault. */
	EXPECT_STREQ("0", attr("backlight_fault"));
	show(offered(0));
	EXPECT_STREQ("0", attr("backlight_fault"));
	wait_ms(ERR_MS + 10);
	EXPECT_FALSE(was_notified(&file));
	EXPECT_EQ(!variant->interrupts, driver_runs_within(3000));

	set_knob("err_fault", 1);
	wait_ms(3000);
	EXPECT_TRUE(was_notified(&file));
	EXPECT_STREQ("1", attr("backlight_fault"));
	EXPECT_STREQ("failed", attr("panel_state"));

	set_knob("err_fault", 0);
	wait_ms(1000);
	EXPECT_TRUE(was_notified(&file));
	EXPECT_STREQ("0", attr("backlight_fault"));
	EXPECT_EQ(1, log_count(""));
	EXPECT_EQ(1, log_count("backlight fault"));
}

TEST_F(fault, that_bounces_is_one_fault)
{
	struct watch file;

	show(offered(0));
	wait_ms(AFTER_ERR_MS);
	file = watch("backlight_fault");
	for (int i = 0; i < 200; i++) {
		set_knob("err_fault", 1);
		wait_ms(9);
		set_knob("err_fault", 0);
		wait_ms(1);
	}
	wait_ms(1000);

	EXPECT_STREQ("0", attr("backlight_fault"));
	EXPECT_EQ(1, log_count("backlight fault"));
	EXPECT_EQ(2, count_uevents(&file));
}

TEST_F(fault, is_seen_at_start_and_forgotten_when_off)
{
	set_knob("err_fault", 1);
	show(offered(0));
	wait_ms(AFTER_ERR_MS);
	EXPECT_EQ(1, log_count("backlight fault"));
	blank();
	wait_ms(1000);
	EXPECT_STREQ("0", attr("backlight_fault"));
	EXPECT_FALSE(driver_runs_within(3000));
}

/* This external backlight's driver ignores the blanking state, and obeys only the brightness. */
INSTANCE_FIXTURE(brightness_only);
ON(brightness_only, v546_brightness_only);

TEST_F(brightness_only, backlight_is_gated_by_its_brightness)
{
	show(offered(0));
	EXPECT_TRUE(lit());
	set_attr("stereo_mode", "3d");
	EXPECT_LT(BLACK_US, sig("light").rose - sig("mode_3d").rose);
	blank();
	EXPECT_FALSE(lit());
	EXPECT_STREQ("255", attr("brightness"));

	/* Such a driver turns on at any write, so unbind it before end_test() writes to it. */
	close_card();
	unbind_ldb_if_unguarded();
	unbind("backlight");
	EXPECT_FALSE(bound("ldb"));
}

INSTANCE_FIXTURE(slow);
ON(slow, v546_slow);

/*
 * This backlight takes 100 ms to go off. A service that saves the brightness meanwhile must still
 * read the user's value.
 */
TEST_F(slow, brightness_stays_what_the_user_set)
{
	pid_t writer;

	show(offered(0));
	set_attr("brightness", "77");
	writer = start_write("stereo_mode", "3d");
	for (int i = 0; i < 40; i++) {
		EXPECT_STREQ("77", attr("brightness"));
		wait_ms(20);
	}
	EXPECT_EQ(0, finish(writer));
}

INSTANCE_FIXTURE(any_backlight);
ON_EVERY_MODEL(any_backlight);
ON(any_backlight, v546_gpio);

/* Starts a child that keeps asking for full brightness until it is killed. */
static pid_t start_writing_repeatedly(void)
{
	const char *max = attr("max_brightness");
	pid_t pid = fork();

	if (pid)
		return pid;

	for (;;) {
		set_attr("bl_power", "0");
		set_attr("brightness", max);
		wait_ms(23);
	}
}

TEST_F(any_backlight, no_write_turns_it_on_early)
{
	long edges = sig(backlight()).edges;
	pid_t writer = start_writing_repeatedly();

	wait_ms(200);
	show(offered(0));
	EXPECT_EQ(edges + 1, sig(backlight()).edges);
	EXPECT_LE(T5_US, sig(backlight()).rose - sig("lvds").rose);

	if (wired("mode_3d")) {
		set_attr("stereo_mode", "3d");
		EXPECT_LT(BLACK_US, sig(backlight()).rose - sig("mode_3d").rose);
	}

	blank();
	wait_ms(200);
	EXPECT_FALSE(lit());
	kill(writer, SIGKILL);
	EXPECT_EQ(-SIGKILL, finish(writer));
}

TEST_F(any_backlight, panel_state_is_off_while_bl_power_is)
{
	show(offered(0));
	set_attr("bl_power", "4");
	EXPECT_FALSE(lit());
	EXPECT_STREQ("off", attr("panel_state"));

	set_attr("bl_power", "0");
	EXPECT_TRUE(picture_returns());
}

TEST_F(any_backlight, bl_power_outlasts_a_blank)
{
	show(offered(0));
	set_attr("bl_power", "4");
	blank();
	unblank();
	EXPECT_FALSE(lit());
	set_attr("bl_power", "0");
	wait_ms(BACKLIGHT_START_MS);
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
