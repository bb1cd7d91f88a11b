// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the driver behind a real SoC's display driver, on the stand-in hardware of
 * selftests/socs/. The boot starts with the panel off, and has no framebuffer console.
 */

#include <linux/media-bus-format.h>

#include "lib/harness.h"

/* Four links come from a converter. It has other totals, fixes the format, and has to lock. */
static bool has_converter(void)
{
	return model->links == 4;
}

/* This must run before any test opens the card, so that the host has not asked for modes. */
TEST(an_unused_host_survives_a_reload)
{
	use_instance("tv");
	ASSERT_TRUE(exists(fmt("%s/drm", device("host"))));
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_FALSE(exists(fmt("%s/drm", device("host"))));

	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
	EXPECT_TRUE(exists(fmt("%s/drm", device("host"))));
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(soc);
ON(soc, tv);

TEST_F(soc, sends_each_mode_at_its_rate)
{
	EXPECT_EQ(model->mode_count, connector()->count_modes);
	for (int i = 0; i < model->mode_count; i++) {
		long frames;

		show(has_converter() ? offered_at_rate(i) : offered(i));
		EXPECT_TRUE(lit() && level("lvds"))
			TH_LOG("at %d Hz", model->modes[i].hz);
		if (!has_converter())
			EXPECT_EQ(MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, knob("bus_format"));

		frames = knob("vblanks");
		wait_ms(1000);
		EXPECT_GE(1, labs(knob("vblanks") - frames - model->modes[i].hz));
	}

	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
	unblank();
	EXPECT_TRUE(lit());
}

TEST_F(soc, an_invalid_mode_stays_dark)
{
	drmModeModeInfo invalid = invalid_mode();

	show(offered(0));
	show(&invalid);
	if (has_converter())
		wait_for_level("lvds", true);
	EXPECT_TRUE(!lit() && level("lvds"));
	wait_ms(2 * model->delays.t5);
	EXPECT_FALSE(lit());
	show(offered(0));
	EXPECT_TRUE(lit());
}

TEST_F(soc, eyes_match_every_frame_or_the_log_blames_the_host)
{
	bool miscounts = atoi(getenv("MISCOUNTS"));

	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	flip_frames(60);
	EXPECT_EQ(60, knob("eye_frames"));
	EXPECT_EQ(miscounts, knob("eye_wrong") > 0);
	EXPECT_EQ(miscounts, log_count("vblank count runs ahead"));
}

TEST_F(soc, comes_back_from_sleep_in_3d)
{
	long edges;

	show(offered(0));
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	ASSERT_EQ(0, sleep_system(2000));
	EXPECT_LE(MS(2000), sig("vcc").rose - sig("vcc").fell);
	EXPECT_TRUE(lit() && level("mode_3d"));

	edges = sig("lr").edges;
	wait_ms(1000);
	EXPECT_GE(1, labs(sig("lr").edges - edges - model->modes[0].hz));
}

TEST_F(soc, recovers_from_a_loss_of_vcc_under_page_flips)
{
	pid_t flipper;

	show(offered(0));
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	flipper = start_flipping(3000);
	wait_ms(100);
	EXPECT_TRUE(recovers_from("vcc", EVENT_FORCE_DISABLE));
	EXPECT_EQ(0, finish(flipper));
	EXPECT_EQ(1, level("mode_3d"));
}

TEST_F(soc, lights_after_a_reload)
{
	show(offered(0));
	close_card();
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_TRUE(all_low());

	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
	show(offered(0));
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
