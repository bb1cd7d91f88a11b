// SPDX-License-Identifier: GPL-2.0
/*
 * Tests what may happen while the driver is recovering from a loss of VCC: page flips, a blank, a
 * modeset, a fault of a second panel, a suspend and an unbind. shutdown.c covers a shutdown.
 * MEANWHILE in selftests/runner/recovery.py defines the instances.
 */

#include <err.h>

#include "lib/harness.h"

/* Moments after the fault: before the driver has acted, in T4, in T2 and in T5. */
enum phase { AT_ONCE, IN_T4, IN_T2, IN_T5, PHASES };

static void trip_and_wait_for(enum phase phase)
{
	trip("vcc", EVENT_OVER_CURRENT);
	if (phase >= IN_T4)
		wait_ms(model->delays.t4 / 2);
	if (phase >= IN_T2)
		wait_for_level("vcc", true);
	if (phase >= IN_T5)
		wait_ms(model->delays.t2 + model->delays.t5 / 2);
}

INSTANCE_FIXTURE(program);
ON(program, v570);
ON(program, v546_own);

TEST_F(program, flips_pages_with_a_pause_and_no_error)
{
	pid_t flipper;

	show(offered(0));
	flipper = start_flipping(6000);
	wait_ms(100);
	EXPECT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));
	wait_ms(107);
	EXPECT_TRUE(recovers_from("vcc", EVENT_FORCE_DISABLE));
	EXPECT_EQ(0, finish(flipper));
}

TEST_F(program, blanks)
{
	show(offered(0));
	for (enum phase phase = 0; phase < PHASES; phase++) {
		trip_and_wait_for(phase);
		blank();
		wait_ms(3000);
		EXPECT_TRUE(all_low()) TH_LOG("phase %d", phase);
		EXPECT_STREQ("off", attr("panel_state"));

		unblank();
		EXPECT_TRUE(picture_returns()) TH_LOG("phase %d", phase);
	}
}

TEST_F(program, sets_another_mode)
{
	show(offered(0));
	for (enum phase phase = 0; phase < PHASES; phase++) {
		const struct offered_mode *mode = &model->modes[(phase + 1) % 2];
		long frames;
		pid_t flipper;

		trip_and_wait_for(phase);
		show(offered(mode - model->modes));
		EXPECT_TRUE(picture_returns()) TH_LOG("phase %d", phase);

		frames = knob("vblanks");
		flipper = start_flipping(1000);
		EXPECT_EQ(0, finish(flipper));
		EXPECT_GE(3, labs(knob("vblanks") - frames - mode->hz));
	}
}

/* The second CRTC of this instance's host drives v546_right. */
INSTANCE_FIXTURE(two_panels);
ON(two_panels, v546_left);

static void show_both(void)
{
	struct drm_mode_create_dumb dumb = { .width = 1920, .height = 1080, .bpp = 32 };
	drmModeRes *resources = drmModeGetResources(card());
	drmModeConnector *right = drmModeGetConnector(card(), resources->connectors[1]);
	uint32_t fb;

	show(offered(0));
	if (drmIoctl(card(), DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(card(), dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, &fb) ||
	    drmModeSetCrtc(card(), resources->crtcs[1], fb, 0, 0, &right->connector_id, 1,
			   right->modes))
		err(1, "cannot light the second panel");
}

TEST_F(two_panels, the_other_keeps_its_picture)
{
	long edges;

	show_both();
	use_instance("v546_right");
	edges = all_edges();

	use_instance("v546_left");
	EXPECT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));

	use_instance("v546_right");
	EXPECT_TRUE(lit());
	EXPECT_EQ(edges, all_edges());
	use_instance("v546_left");
}

TEST_F(two_panels, the_other_fails_too)
{
	show_both();
	for (enum phase phase = 0; phase < PHASES; phase++) {
		trip_and_wait_for(phase);
		use_instance("v546_right");
		EXPECT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT)) TH_LOG("phase %d", phase);
		use_instance("v546_left");
		EXPECT_TRUE(picture_returns());
	}
}

INSTANCE_FIXTURE(system);
ON(system, v570);
ON(system, v546_without_pm);

TEST_F(system, sleeps)
{
	show(offered(0));
	for (enum phase phase = 0; phase < PHASES; phase++) {
		trip_and_wait_for(phase);
		ASSERT_EQ(0, sleep_system(2000)) TH_LOG("phase %d", phase);
		EXPECT_TRUE(picture_returns()) TH_LOG("phase %d", phase);
		EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	}
}

TEST_F(system, sleeps_after_giving_up)
{
	fail_rise("vcc", KEEP_FAILING);
	show(offered(0));
	wait_ms(1000);
	fail_rise("vcc", 0);
	ASSERT_EQ(0, sleep_system(2000));
	wait_ms(3000);
	EXPECT_TRUE(all_low());

	unblank();
	EXPECT_TRUE(picture_returns());
}

INSTANCE_FIXTURE(unbind_of, const char *role);
VARIANT(unbind_of, panel, "v546_own", "panel");
VARIANT(unbind_of, host, "v546_own", "host");
VARIANT(unbind_of, panel_behind_a_bridge, "v570", "panel");
VARIANT(unbind_of, host_with_a_bridge, "v570", "host");

TEST_F(unbind_of, ends_the_recovery_with_everything_off)
{
	for (enum phase phase = 0; phase < PHASES; phase++) {
		long asked;

		show(offered(0));
		ASSERT_TRUE(lit());
		close_card();
		trip_and_wait_for(phase);

		asked = now();
		unbind(variant->role);
		if (phase == IN_T4)
			EXPECT_GT(T4_US / 2, now() - asked);
		wait_ms(3000);
		EXPECT_TRUE(all_low()) TH_LOG("phase %d", phase);
		EXPECT_EQ(0, supply_users("vcc"));

		rebind("panel");
		rebind("host");
	}
}

TEST_HARNESS_MAIN
