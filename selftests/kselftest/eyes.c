// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that in 3D the L/R pin selects the correct eye for every frame. examples/stereo-flip.c
 * shows frames that are marked for an eye, and the virtual board compares each mark with L/R.
 */

#include "lib/harness.h"

INSTANCE_FIXTURE(eyes);
ON_STEREO_MODELS(eyes);

TEST_F(eyes, match_every_frame)
{
	/* One long run is enough to show that L/R does not drift. */
	int frames = strcmp(model->name, "V500DK1-LS1") ? 100 : 1000;

	set_attr("stereo_mode", "3d");
	flip_frames(frames);
	EXPECT_EQ(frames, knob("eye_frames"));
	EXPECT_EQ(0, knob("eye_wrong"));
}

TEST_F(eyes, nothing_runs_in_2d)
{
	long edges, vblanks;

	show(offered(0));
	set_attr("stereo_mode", "3d");
	EXPECT_TRUE(driver_runs_within(100));
	set_attr("stereo_mode", "2d");
	EXPECT_EQ(0, level("lr"));

	/* Wait for the driver's last look at ERR, which comes when the converter has started. */
	wait_ms(AFTER_ERR_MS);
	edges = all_edges();
	vblanks = knob("vblanks");
	EXPECT_FALSE(driver_runs_within(10000));
	EXPECT_EQ(edges, all_edges());
	EXPECT_EQ(vblanks, knob("vblanks"));
}

INSTANCE_FIXTURE(one_model);
ON(one_model, v650hp1_ps6);

TEST_F(one_model, swapped)
{
	set_attr("stereo_mode", "3d");
	ASSERT_EQ(0, set_attr("stereo_swap_eyes", "1"));
	flip_frames(50);
	EXPECT_EQ(50, knob("eye_wrong"));
}

/* DRM can tell a vblank count in the past from one in the future only for 2^23 frames. */
TEST_F(one_model, follows_the_frames_after_a_day_in_2d)
{
	long edges = sig("lr").edges;

	show(offered(0));
	wait_ms(1000);
	set_knob("frames_skipped", (1 << 23) + 1000);
	ASSERT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_LT(edges + 70, sig("lr").edges);
}

/*
 * The write to L/R stalls for 8 ms and then for 16 ms, which at 120 Hz are an odd and an even
 * number of frames.
 */
TEST_F(one_model, a_late_worker_spoils_only_its_own_frames)
{
	pid_t staller;

	set_attr("stereo_mode", "3d");
	set_knob("eye_frames", 0);
	staller = fork();
	if (!staller) {
		for (int i = 1; i <= 2; i++) {
			for (int n = 0; n < 500 && knob("eye_frames") < 20 * i; n++)
				wait_ms(20);
			set_knob("lr_stall_ms", 8 * i);
		}
		_exit(0);
	}

	flip_frames(150);
	EXPECT_EQ(0, finish(staller));
	EXPECT_LE(2, knob("eye_wrong"));
	EXPECT_GE(10, knob("eye_wrong"));
}

INSTANCE_FIXTURE(no_vblank);
ON(no_vblank, v546_no_vblank);

TEST_F(no_vblank, is_logged_and_leaves_lr_low)
{
	show(offered(0));
	EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_EQ(1, log_count("the host gives no vblank"));
	EXPECT_EQ(0, sig("lr").edges);
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
