// SPDX-License-Identifier: GPL-2.0
/*
 * Tests suspend to RAM, and that no pin stays high to feed an unpowered panel during a suspend, a
 * blank or an unbind. Afterwards, every setting must be back.
 */

#include "lib/harness.h"

/* Each row has a file, a value for it, and the pin that this value raises. */
static const struct {
	const char *file, *value, *pin;
} settings[] = {
	{ "stereo_mode", "3d", "mode_3d" },
	{ "scanning_backlight", "1", "scn_en" },
	{ "dynamic_contrast", "1", "dcren" },
	{ "aging", "1", "tst_age" },
};

/* These pins need no write to be high after raise_everything(). */
static const char *const high_by_default[] = { "sellvds", "odsel", "ld_en" };

static void raise_everything(void)
{
	for (int i = 0; i < COUNT(settings); i++)
		if (wired(settings[i].pin))
			set_attr(settings[i].file, settings[i].value);
	if (model->demo_on)
		set_attr("local_dimming", "demo");
	set_attr("brightness", "77");

	/* ODSEL is high in mode 1, at 50 Hz. */
	show(offered(wired("odsel") ? 1 : 0));
}

static bool everything_is_high(void)
{
	for (int i = 0; i < COUNT(settings); i++)
		if (wired(settings[i].pin) && !level(settings[i].pin))
			return false;

	for (int i = 0; i < COUNT(high_by_default); i++)
		if (wired(high_by_default[i]) && !level(high_by_default[i]))
			return false;

	return lit() && (!model->demo_on || level("demo")) && !strcmp("77", attr("brightness"));
}

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);

TEST_F(panel, pins_drop_for_a_blank_and_come_back)
{
	raise_everything();
	ASSERT_TRUE(everything_is_high());
	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	unblank();
	EXPECT_TRUE(everything_is_high());
}

TEST_F(panel, a_long_sleep_counts_as_t4)
{
	const int sleep_ms = model->delays.t4 + 4000;
	long off_for;

	raise_everything();
	ASSERT_EQ(0, sleep_system(sleep_ms));
	EXPECT_TRUE(everything_is_high());

	off_for = sig("vcc").rose - sig("vcc").fell;
	EXPECT_LE(MS(sleep_ms), off_for);
	EXPECT_GT(MS(sleep_ms + 500), off_for);
	if (wired("vbl"))
		EXPECT_LE(MS(sleep_ms), sig("vbl").rose - sig("vbl").fell);
	EXPECT_EQ(0, log_count(""));
}

TEST_F(panel, a_sleep_that_ends_at_once_still_waits_for_t4)
{
	long edges;

	raise_everything();
	edges = sig("vcc").edges;
	ASSERT_EQ(0, sleep_system(0));
	EXPECT_EQ(edges + 2, sig("vcc").edges);
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(everything_is_high());
}

TEST_F(panel, a_blank_one_stays_dark)
{
	long edges = all_edges();

	ASSERT_EQ(0, sleep_system(100));
	set_attr("bl_power", "0");
	EXPECT_EQ(edges, all_edges());
}

INSTANCE_FIXTURE(stereo);
ON_STEREO_MODELS(stereo);

TEST_F(stereo, suspend_during_a_switch)
{
	pid_t writer;

	show(offered(0));
	writer = start_write("stereo_mode", "3d");
	wait_ms(100);
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_EQ(0, finish(writer));
	EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit() && level("mode_3d"));
}

INSTANCE_FIXTURE(many_writers);
ON(many_writers, v546hk3_ps5);

TEST_F(many_writers, are_frozen_and_then_finish)
{
	pid_t writers[70];
	long asked;

	show(offered(0));
	for (int i = 0; i < COUNT(writers); i++)
		writers[i] = start_write("stereo_mode", i % 2 ? "2d" : "3d");
	wait_ms(100);

	asked = now();
	EXPECT_EQ(0, sleep_system(2000));
	/* The power-down has to wait for the black interval that is running. */
	EXPECT_GT(BLACK_US + T6_US, sig("vcc").fell - asked);
	EXPECT_LT(asked, sig("vcc").fell);
	for (int i = 0; i < COUNT(writers); i++)
		EXPECT_EQ(0, finish(writers[i]));
}

INSTANCE_FIXTURE(tcon);
ON(tcon, v546hk3_ps5);

TEST_F(tcon, that_fails_does_not_block_suspend_or_resume)
{
	raise_everything();
	fail_rise("i2c", KEEP_FAILING);
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit() && level("mode_3d"));
	EXPECT_STREQ("on", attr("local_dimming"));
}

INSTANCE_FIXTURE(input_select);
ON(input_select, v500_select);

TEST_F(input_select, is_sent_again_before_the_backlight_comes_on)
{
	long edges;

	show(offered(2));
	/* The I2C bus first resumes long after the host, and then before it. */
	for (int late_ms = 2000; late_ms >= 0; late_ms -= 2000) {
		set_knob("i2c_resume_ms", late_ms);
		edges = sig(backlight()).edges;
		ASSERT_EQ(0, sleep_system(2000));
		wait_ms(1000);
		EXPECT_LT(sig("vcc").rose, sig("i2c").rose);
		EXPECT_EQ(edges + 2, sig(backlight()).edges);
	}
}

/* This host's driver has no callback for a suspend, so the panel's driver stops its video. */
INSTANCE_FIXTURE(without_pm);
ON(without_pm, v500_without_pm);

TEST_F(without_pm, host_is_turned_off_and_on_again)
{
	raise_everything();
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(everything_is_high());
}

/* These hosts have a callback for a suspend, but do not turn their display off in it. */
INSTANCE_FIXTURE(no_pm);
ON(no_pm, v500_no_pm);
ON(no_pm, v500_own_modes);

TEST_F(no_pm, host_sleeps_with_video_on_and_the_backlight_off)
{
	show(&connector()->modes[0]);
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_EQ(1, sig("vcc").edges);
	EXPECT_LE(MS(2000), sig("vbl").rose - sig("vbl").fell);
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(in_flight);
ON(in_flight, v546_no_pm);

/*
 * The commit is waiting for T4 when the driver's suspend callback runs. It continues while another
 * device takes linger_ms to suspend.
 */
TEST_F(in_flight, unblank_lights_only_at_resume)
{
	long edges, asked;

	show(offered(0));
	blank();
	edges = sig("light").edges;
	start_unblank();
	set_knob("../linger_ms", 3000);
	asked = now();
	ASSERT_EQ(0, sleep_system(100));
	set_knob("../linger_ms", 0);

	EXPECT_TRUE(lit());
	EXPECT_EQ(edges + 1, sig("light").edges);
	EXPECT_LT(MS(3000), sig("light").rose - asked);
}

INSTANCE_FIXTURE(last);
ON_EVERY_MODEL(last);

TEST_F(last, pins_drop_for_an_unbind)
{
	raise_everything();
	close_card();
	unbind_ldb_if_unguarded();
	unbind("panel");
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(bound("ldb"));
}

TEST_HARNESS_MAIN
