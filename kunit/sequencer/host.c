// SPDX-License-Identifier: GPL-2.0
/*
 * The display host. It turns the display on and off when a program asks, which is an action, and
 * when the driver's recovery from a fault of VCC asks. It checks what a host may rely on, such as
 * the time that each call takes.
 */

#include <linux/errno.h>

#include "simulation.h"

static void stop_video(struct simulation *sim)
{
	struct sim_state *state = &sim->state;

	if (!state->vcc_has_failed)
		expect(sim, state->i2c_done_at == ITV_NEVER, "LVDS stopped during an I2C write");

	/* Video can feed an unpowered panel, so T4 counts from its end. */
	if (is_high(sim, LVDS) && !is_high(sim, VCC))
		start_rule(sim, T4);

	itv_test_set_signal(sim, LVDS, false);
	state->tcon_has_input = false;
	state->tcon_is_up_to_date = false;
	state->tcon_may_be_stale = false;
}

static void prepare_panel(struct simulation *sim, enum host_mode mode)
{
	const struct videomode *vm = mode == UNKNOWN_MODE ? NULL : &sim->modes[mode];
	struct sim_state *state = &sim->state;
	ktime_t vcc_allowed_at = sim->now;

	/* The driver cannot tell when the video that lost VCC stopped, unless it was told. */
	if (state->vcc_has_failed)
		allow_wait_ms(sim, sim->delays.t3 + sim->delays.t4 + sim->delays.t2);

	state->prepared = !itv_seq_prepare(&state->seq, vm);
	if (state->prepared) {
		expect(sim, is_high(sim, VCC) || hardware_failed(sim),
		       "prepare succeeded although VCC is off");
		state->vcc_has_failed = false;
	} else {
		expect(sim, hardware_failed(sim), "prepare failed although the hardware works");
		itv_test_note_vcc_failure(sim);
	}

	vcc_allowed_at = max(vcc_allowed_at, rule_end(sim, T6));
	vcc_allowed_at = max3(vcc_allowed_at, rule_end(sim, T3), rule_end(sim, T4));
	itv_test_expect_returned_by(sim, ktime_add_ms(vcc_allowed_at, sim->delays.t2),
				    "prepare took longer than the rules require");
}

/*
 * The host prepares the panel, starts its video and enables the panel. It does so even if the
 * prepare fails, and DRM will then later skip the unprepare.
 */
void itv_test_show(struct simulation *sim, enum host_mode mode)
{
	struct sim_state *state = &sim->state;
	ktime_t started_at;

	state->mode = mode;
	if (!sim->run.is_recovering) {
		state->may_run_out_of_tries = false;
		state->vbl_may_stay_off = false;
	}
	expect_picture_again(sim);
	if (state->rail_is_dead[ITV_RAIL_VCC] && !state->rail_enabled[ITV_RAIL_VCC])
		itv_test_note_vcc_failure(sim);

	/* The bootloader's picture cannot stay for an invalid mode, a new format or no VCC. */
	if (mode == BAD_MODE || sim->has_odsel[mode] || state->vcc_has_failed)
		state->splash = false;

	/* We assume that a host does not continue a bootloader's video that has lost VCC. */
	if (state->vcc_has_failed && is_high(sim, LVDS)) {
		itv_test_pass_time(sim, sim->now);
		stop_video(sim);
	}

	prepare_panel(sim, mode);

	/* The bootloader's video may still run. Unless its picture was kept, it counts as new. */
	if (is_high(sim, LVDS) && !state->splash) {
		start_rule(sim, T5);
		start_rule(sim, I2C_GAP);
		state->tcon_is_up_to_date = false;
	}

	state->splash = false;
	state->found_on = false;
	state->enabled = true;
	if (state->prepared) {
		itv_test_set_signal(sim, LVDS, true);
	} else {
		itv_test_set_signal_unchecked(sim, LVDS, true);
		if (state->system == AWAKE)
			itv_test_set_signal(sim, UNPOWERED_VIDEO, true);
	}

	started_at = sim->now;
	itv_seq_enable(&state->seq);
	if (sim->run.is_recovering)
		expect(sim, sim->now == started_at, "a recovery kept the host's locks during T5");
	else if (state->seq.gate.brightness && mode != BAD_MODE && state->system == AWAKE &&
		 !hardware_failed(sim) && !actions_overlap(sim) && !state->tcon_may_be_stale)
		expect(sim, is_high(sim, BACKLIGHT), "enable returned before the backlight was on");
}

/* The host disables the panel, stops its video and unprepares the panel. */
void itv_test_blank(struct simulation *sim)
{
	struct sim_state *state = &sim->state;
	ktime_t earliest = sim->now;

	if (state->i2c_done_at != ITV_NEVER)
		earliest = state->i2c_done_at;

	state->enabled = false;
	itv_seq_disable(&state->seq);

	/* 2D/3D must fall before VCC, so disable also waits until it may. */
	earliest = max(earliest, rule_end(sim, T6));
	if (is_high(sim, ITV_PIN_3D))
		earliest = max(earliest, rule_end(sim, STEREO_SPACING));
	itv_test_expect_returned_by(sim, earliest, "disable took longer than the rules require");
	expect(sim, !state->lr_runs, "L/R still runs after disable");

	stop_video(sim);

	if (state->prepared)
		itv_seq_unprepare(&state->seq);
	state->prepared = false;
	state->mode = NO_MODE;
}

/* The recovery's commit, which changes only whether the CRTC is active. */
static int set_video(struct itv_sequencer *seq, bool on)
{
	struct simulation *sim = to_simulation(seq->hw);
	const struct datasheet_delays *delays = &sim->delays;
	struct step_run *run = &sim->run;

	if (!on) {
		expect(sim, host_is_on(sim), "the recovery stopped a video that was not running");
		run->mode_to_recover = sim->state.mode;
		itv_test_blank(sim);
		run->video_stopped_at = sim->now;
		return 0;
	}

	expect(sim, is_high(sim, VCC), "the recovery restarted the video without VCC");
	if (!actions_overlap(sim) && !write_keeps_failing(sim) && !sim->state.checker.waived)
		expect(sim, ktime_ms_delta(sim->now, run->video_stopped_at) <=
			    delays->t3 + delays->t4 + delays->t2,
		       "the recovery took longer than the rules require");

	itv_test_show(sim, run->mode_to_recover);
	run->mode_to_recover = NO_MODE;

	return 0;
}

/* Runs the driver's recovery, which must bring the video back unless it has a reason not to. */
void itv_test_recover(struct simulation *sim)
{
	struct sim_state *state = &sim->state;
	struct step_run *run = &sim->run;
	bool may_give_up = !state->prepared || state->fan_runs ||
			   sim->board->vcc == VCC_ALWAYS_ON || state->may_run_out_of_tries;

	run->host_busy = true;
	run->is_recovering = true;
	itv_seq_recover(&state->seq, set_video);
	run->is_recovering = false;
	run->host_busy = false;

	if (run->mode_to_recover != NO_MODE && state->system == AWAKE && !state->fan_runs)
		expect(sim, may_give_up || write_keeps_failing(sim) || state->checker.waived,
		       "the recovery left the video off");
	run->mode_to_recover = NO_MODE;
}
