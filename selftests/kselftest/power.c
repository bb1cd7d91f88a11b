// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the ways in which a board can supply VCC: always on, shared with another panel, from a
 * regulator with its own off-on-delay-us, from one with no switch or one that measures its output,
 * through enable-gpios, and with a T3 delay between video off and VCC off.
 */

#include <sys/utsname.h>

#include "lib/harness.h"

/* VCC never falls here, so the panel sees the fall of 2D/3D at a blank as a switch to 2D. */
INSTANCE_FIXTURE(always_on);
ON(always_on, v546_always_on);

TEST_F(always_on, modeset_waits_for_no_t4)
{
	show(offered(0));
	blank();
	unblank();
	EXPECT_GT(T4_US, sig("lvds").rose - sig("lvds").fell);
	EXPECT_TRUE(lit());
}

TEST_F(always_on, a_blank_keeps_the_edges_of_2d_3d_apart)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	blank();
	unblank();
	EXPECT_LT(BLACK_US, sig("mode_3d").rose - sig("mode_3d").fell);
}

TEST_F(always_on, a_blank_in_3d_starts_a_black_interval)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	blank();
	set_attr("stereo_mode", "2d");
	unblank();
	EXPECT_LT(BLACK_US, sig("light").rose - sig("mode_3d").fell);
}

INSTANCE_FIXTURE(short_t4);
ON(short_t4, v546_short_t4);

TEST_F(short_t4, keeps_the_edges_of_2d_3d_apart)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	blank();
	unblank();
	EXPECT_LT(BLACK_US, sig("mode_3d").rose - sig("mode_3d").fell);
	EXPECT_TRUE(lit());
}

/* At probe, the driver cannot know how long VCC has been off, unless the regulator core does. */
INSTANCE_FIXTURE(probe, bool core_keeps_t4);
ON(probe, v546_off_delay, true);
ON(probe, v546_half_off_delay, false);
ON(probe, v546_off_delay_ignored, false);
ON(probe, v546_enable, false);
ON(probe, v546_switchless, false);

/* Unbind the panel's users first, since the upstream patches have no host guard to do that. */
static void unbind_all(void)
{
	unbind_panel_users();
	unbind("panel");
}

static void probe_and_show(void)
{
	rebind("panel");
	rebind("ldb");
	rebind("host");
	show(offered(0));
	close_card();
}

TEST_F(probe, waits_only_if_nothing_else_keeps_t4)
{
	struct utsname kernel;
	long loaded;

	uname(&kernel);
	unbind_all();
	wait_ms(5000);
	loaded = now();
	probe_and_show();
	/* Before Linux 6.0, the driver does not rely on the regulator core for T4. */
	EXPECT_EQ(variant->core_keeps_t4 && atoi(kernel.release) >= 6,
		  sig("vcc").rose - loaded < MS(1000));

	unbind_all();
	probe_and_show();
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit());
}

/* VCC is always on, and after the unbind the GPIO of 2D/3D reliably reads "2D". */
INSTANCE_FIXTURE(rebind_in_3d);
ON(rebind_in_3d, v546_active_low);
ON(rebind_in_3d, v546_freed);

TEST_F(rebind_in_3d, gives_the_last_edge_its_black_interval)
{
	set_attr("stereo_mode", "3d");
	show(offered(0));
	close_card();
	unbind_all();
	probe_and_show();
	EXPECT_TRUE(lit() && !level("mode_3d"));
	EXPECT_LT(BLACK_US, sig("light").rose - sig("mode_3d").fell);
}

/* Blanks one panel, and unblanks the other at about the moment when the first releases VCC. */
static void hand_over(const char *from, const char *to, long offset_us)
{
	pid_t pid;

	use_instance(from);
	pid = fork();
	if (!pid) {
		blank();
		_exit(0);
	}

	use_instance(to);
	usleep(T6_US + offset_us);
	unblank();
	finish(pid);
}

TEST(two_panels_on_one_rail_keep_t4)
{
	static const char *const panels[] = { "v546_first", "v546_second" };
	int turn = 0, cycles = 0;

	begin_test(panels[1]);
	show(offered(0));
	blank();
	begin_test(panels[0]);
	set_knob("gpio_delay_us", 300);
	show(offered(0));

	for (long offset_us = -1000; offset_us < 5000; offset_us += 100, turn = !turn) {
		long edges = sig("vcc").edges;

		hand_over(panels[turn], panels[!turn], offset_us);
		EXPECT_TRUE(lit() && level("vcc"));
		EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell) TH_LOG("%ld us", offset_us);
		if (sig("vcc").edges != edges)
			cycles++;
	}

	/* The offsets must lie on both sides of the moment. */
	EXPECT_TRUE(cycles > 0 && cycles < 60) TH_LOG("%d cycles", cycles);
	for (int i = 0; i < COUNT(panels); i++) {
		use_instance(panels[i]);
		end_test();
	}
}

/* This switch reads 81 mV while it is off. Its host sends no video after a failed prepare. */
INSTANCE_FIXTURE(pmbus);
ON(pmbus, v546_pmbus);

TEST_F(pmbus, refuses_a_low_voltage_before_any_pin_or_video)
{
	ASSERT_TRUE(bound("panel"));
	set_knob("vcc/microvolts", 9000000);
	show(offered(0));
	set_knob("vcc/microvolts", 12000000);

	EXPECT_TRUE(all_low());
	EXPECT_EQ(sig("vcc").edges, all_edges());
	EXPECT_STREQ("vcc wrong-voltage", attr("last_fault"));
	EXPECT_LE(1, log_count("power-supply: 9000000 uV is outside"));
}

TEST_F(pmbus, lights_at_12_volts)
{
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, log_count("power-supply"));
}

INSTANCE_FIXTURE(enable_with_supply);
ON(enable_with_supply, v546_enable_fed);

TEST_F(enable_with_supply, switch_closes_after_its_supply_and_opens_before)
{
	show(offered(0));
	EXPECT_LT(sig("vin").rose, sig("vcc").rose);
	blank();
	EXPECT_TRUE(all_low() && !level("vin"));
	EXPECT_LT(sig("vcc").fell, sig("vin").fell);
}

/* These hosts stop their video a frame after unprepare. */
INSTANCE_FIXTURE(t3, int ms);
ON(t3, v570_t3, 30);
ON(t3, v546_t3, 400);

/* T3 counts from unprepare, which comes T6 (200 ms) after the backlight goes off. */
static bool vcc_outlasted(int t3)
{
	return sig("vcc").fell > sig("lvds").fell &&
	       sig("vcc").fell - sig(backlight()).fell >= MS(200 + t3);
}

TEST_F(t3, runs_on_after_the_blank)
{
	show(offered(0));
	blank();
	EXPECT_TRUE(!level("lvds") && level("vcc") && level("sellvds"));
	wait_ms(variant->ms + 100);
	EXPECT_TRUE(all_low() && vcc_outlasted(variant->ms));
	EXPECT_FALSE(driver_runs_within(3000));
}

TEST_F(t3, is_waited_out_by_the_next_power_up)
{
	show(offered(0));
	blank();
	unblank();
	EXPECT_TRUE(lit() && vcc_outlasted(variant->ms));
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
}

TEST_F(t3, is_waited_out_by_a_sleep)
{
	show(offered(0));
	ASSERT_EQ(0, sleep_system(5000));
	EXPECT_TRUE(lit() && vcc_outlasted(variant->ms));
	EXPECT_LE(MS(5000), sig("vcc").rose - sig("vcc").fell);
}

TEST_F(t3, is_waited_out_by_an_unbind)
{
	show(offered(0));
	close_card();
	unbind("panel");
	EXPECT_TRUE(all_low() && vcc_outlasted(variant->ms));
}

INSTANCE_FIXTURE(no_t3);
ON(no_t3, v546_no_t3);

TEST_F(no_t3, video_outlasts_vcc)
{
	show(offered(0));
	blank();
	EXPECT_LT(sig("vcc").fell, sig("lvds").fell);
}

TEST_HARNESS_MAIN
