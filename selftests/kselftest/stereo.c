// SPDX-License-Identifier: GPL-2.0
/*
 * Tests switching between 2D and 3D through stereo_mode. The backlight must be off when the 2D/3D
 * pin changes, and stay off for the black interval after that (V546HK3 6.2.2, V650HP1 6.3).
 */

#include <signal.h>

#include "lib/harness.h"

static long last_edge(void)
{
	struct signal pin = sig("mode_3d");

	return pin.level ? pin.rose : pin.fell;
}

/* Returns whether the backlight is on, and was off from the last switch for a black interval. */
static bool is_lit_after_black(void)
{
	return lit() && sig(backlight()).fell <= last_edge() &&
	       sig(backlight()).rose > last_edge() + BLACK_US;
}

INSTANCE_FIXTURE(stereo);
ON_STEREO_MODELS(stereo);
ON(stereo, v546_gpio);

TEST_F(stereo, switches_to_3d_and_back)
{
	EXPECT_STREQ("2d", attr("stereo_mode"));
	show(offered(0));

	ASSERT_EQ(0, set_attr("stereo_mode", "3d\n"));
	EXPECT_TRUE(is_lit_after_black());
	EXPECT_EQ(1, level("mode_3d"));
	EXPECT_STREQ("3d", attr("stereo_mode"));

	ASSERT_EQ(0, set_attr("stereo_mode", "2d"));
	EXPECT_TRUE(is_lit_after_black());
	EXPECT_EQ(0, level("mode_3d"));
	EXPECT_STREQ("2d", attr("stereo_mode"));
	EXPECT_EQ(0, log_count(""));
}

TEST_F(stereo, is_stored_while_off)
{
	long edges = all_edges();

	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_STREQ("3d", attr("stereo_mode"));
	EXPECT_EQ(edges, all_edges());

	show(offered(0));
	blank();
	wait_for_t3();
	EXPECT_EQ(0, level("mode_3d"));
	unblank();
	EXPECT_EQ(1, level("mode_3d"));
	EXPECT_TRUE(is_lit_after_black());
}

TEST_F(stereo, is_allowed_only_in_modes_with_3d)
{
	const struct offered_mode *preferred = &model->modes[0];
	char advice[64];

	snprintf(advice, sizeof(advice), "3D needs %dx%d at %d Hz",
		 preferred->width, preferred->height, preferred->hz);
	for (int i = 0; i < model->mode_count; i++) {
		bool allowed = model->modes[i].stereo;

		show(offered(i));
		log_mark();
		EXPECT_EQ(allowed ? 0 : EOPNOTSUPP, set_attr("stereo_mode", "3d"));
		EXPECT_EQ(allowed, level("mode_3d"));
		EXPECT_STREQ(allowed ? "3d" : "2d", attr("stereo_mode"));
		EXPECT_EQ(!allowed, log_count(advice));
		EXPECT_TRUE(lit());
		set_attr("stereo_mode", "2d");
	}
}

TEST_F(stereo, a_modeset_keeps_it_or_falls_back)
{
	struct watch file = watch("stereo_mode");
	bool keeps = model->modes[other_mode()].stereo;

	show(offered(0));
	set_attr("stereo_mode", "3d");
	EXPECT_FALSE(was_notified(&file));

	show(offered(other_mode()));
	EXPECT_TRUE(lit());
	EXPECT_EQ(keeps, level("mode_3d"));
	EXPECT_STREQ(keeps ? "3d" : "2d", attr("stereo_mode"));
	EXPECT_EQ(!keeps, was_notified(&file));
}

TEST_F(stereo, a_read_never_waits)
{
	pid_t writer;

	show(offered(0));
	writer = start_write("stereo_mode", "3d");
	wait_ms(100);
	EXPECT_STREQ("3d", attr("stereo_mode"));
	EXPECT_FALSE(lit());
	EXPECT_EQ(0, finish(writer));
}

TEST_F(stereo, several_writers)
{
	pid_t writers[6];

	show(offered(0));
	for (int i = 0; i < COUNT(writers); i++) {
		writers[i] = start_write("stereo_mode", i % 2 ? "2d" : "3d");
		wait_ms(70);
	}
	for (int i = 0; i < COUNT(writers); i++)
		EXPECT_EQ(0, finish(writers[i]));

	wait_ms(10);
	EXPECT_TRUE(is_lit_after_black());
	EXPECT_STREQ(level("mode_3d") ? "3d" : "2d", attr("stereo_mode"));
}

TEST_F(stereo, killed_writers)
{
	pid_t first, second;

	show(offered(0));
	first = start_write("stereo_mode", "3d");
	wait_ms(50);
	second = start_write("stereo_mode", "2d");
	wait_ms(50);
	kill(first, SIGKILL);
	kill(second, SIGKILL);
	EXPECT_EQ(-SIGKILL, finish(first));
	EXPECT_EQ(-SIGKILL, finish(second));
	EXPECT_FALSE(lit());

	/* The first writer had already changed the pin, and the second had not. */
	wait_ms(model->delays.black + 50);
	EXPECT_TRUE(is_lit_after_black());
	EXPECT_STREQ("3d", attr("stereo_mode"));
	EXPECT_EQ(1, level("mode_3d"));
}

TEST_F(stereo, blank_or_modeset_in_the_switch)
{
	const int black = model->delays.black;

	/* The last delay ends just before the black interval does. */
	for (int delay = 1; delay < black; delay += (black - 2) / 3) {
		pid_t writer;

		show(offered(0));
		writer = start_write("stereo_mode", "3d");
		wait_ms(delay);
		blank();
		unblank();
		EXPECT_EQ(0, finish(writer));
		EXPECT_TRUE(is_lit_after_black());

		writer = start_write("stereo_mode", "2d");
		wait_ms(delay);
		show(offered(other_mode()));
		EXPECT_EQ(0, finish(writer));
		EXPECT_TRUE(is_lit_after_black());
	}
}

TEST_F(stereo, a_failed_write_keeps_the_old_value)
{
	show(offered(0));
	fail_rise("mode_3d", KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr("stereo_mode", "3d"));
	fail_rise("mode_3d", 0);
	EXPECT_STREQ("2d", attr("stereo_mode"));
	wait_ms(model->delays.black + 50);
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(refused);
ON(refused, v650hp1_ps6);

/* The kernel's default rate limit is ten lines in five seconds. */
TEST_F(refused, over_and_over_does_not_flood_the_log)
{
	show(offered(1));
	wait_ms(5000);
	for (int i = 0; i < 500; i++)
		ASSERT_EQ(EOPNOTSUPP, set_attr("stereo_mode", "3d"));
	EXPECT_EQ(10, log_count("3D refused"));
	wait_ms(5000);
}

/* This node sets T2, T4, T5 and T6 to 0, which leaves only the black interval to wait for. */
INSTANCE_FIXTURE(no_delays);
ON(no_delays, v546_hasty);

TEST_F(no_delays, a_power_cycle_does_not_reset_the_wait)
{
	long first;

	show(offered(0));
	start_write("stereo_mode", "3d");
	wait_ms(10);
	first = sig("mode_3d").rose;
	blank();
	unblank();
	EXPECT_LT(first + BLACK_US, sig("mode_3d").rose);
	EXPECT_TRUE(is_lit_after_black());
}

INSTANCE_FIXTURE(no_backlight);
ON(no_backlight, v580_no_backlight);

TEST_F(no_backlight, a_write_still_waits_for_the_black_interval)
{
	show(offered(0));
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_LT(last_edge() + BLACK_US, now());
}

/* Each timing is close to the one that the datasheet gives for 3D, and may or may not allow it. */
INSTANCE_FIXTURE(tolerance, int khz, vtotal, error; bool warns);
VARIANT(tolerance, v546_59_94_hz, "v546hk3_ps5", 148352, 1125);
VARIANT(tolerance, v546_57_hz, "v546hk3_ps5", 141075, 1125, .warns = true);
VARIANT(tolerance, v546_1155_lines, "v546hk3_ps5", 152460, 1155, .warns = true);
VARIANT(tolerance, v546_1156_lines, "v546hk3_ps5", 152592, 1156, EOPNOTSUPP);
VARIANT(tolerance, v650_123_hz, "v650hp1_ps6", 304425, 1125, .warns = true);
VARIANT(tolerance, v650_124_hz, "v650hp1_ps6", 306900, 1125, EOPNOTSUPP);
VARIANT(tolerance, v500_119_88_hz, "v500dk1_ls1", 296703, 1125);
VARIANT(tolerance, v500_119_hz, "v500dk1_ls1", 294525, 1125, EOPNOTSUPP);
VARIANT(tolerance, v580_1126_lines, "v580dk1_ps1", 297264, 1126, EOPNOTSUPP);

TEST_F(tolerance, of_the_fixed_timing)
{
	/* The front porch is what remains of vtotal after the 1105 other lines. */
	drmModeModeInfo mode = timing(variant->khz, 1920, 88, 44, 148,
				      1080, variant->vtotal - 1105, 5, 20);

	show(&mode);
	EXPECT_EQ(variant->error, set_attr("stereo_mode", "3d"));
	EXPECT_EQ(variant->warns, log_count("picture quality"));
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
