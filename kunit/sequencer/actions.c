// SPDX-License-Identifier: GPL-2.0
/*
 * The actions. Each calls the sequencer as a user or the system would, has the host call it
 * (host.c), or changes the fake hardware. It then checks what that caller may rely on,
 * such as the return value and the time that the call took.
 */

#include <linux/errno.h>

#include "simulation.h"

#define LONG_WAIT_MS	3000
#define LOW_BRIGHTNESS	100

static void wait_long(struct simulation *sim)
{
	itv_test_pass_time(sim, ktime_add_ms(sim->now, LONG_WAIT_MS));
}

/*
 * Checks a write to sysfs that returned @ret. It must either succeed and leave the value
 * @written, or fail for a reason and leave the value @before. @after is the value now.
 */
static void expect_write(struct simulation *sim, int ret, int expected_ret,
			 u32 before, u32 written, u32 after)
{
	struct sim_state *state = &sim->state;
	bool may_fail;

	/* A write that succeeds has also retried whatever had failed. */
	if (!ret && state->failed_until == UNTIL_A_WRITE && state->system == AWAKE &&
	    !write_keeps_failing(sim) && !actions_overlap(sim))
		state->failed_until = NOT_FAILED;

	if (actions_overlap(sim) && !sim->run.killed)
		return;

	if (ret)
		expect(sim, after == before, "a write to sysfs failed, but changed the setting");
	else
		expect(sim, after == written, "a write to sysfs succeeded, but was not stored");

	may_fail = hardware_failed(sim) || write_keeps_failing(sim) || sim->run.killed;
	expect(sim, ret == expected_ret || (ret && may_fail),
	       "a write to sysfs returned the wrong result");
}

static void set_stereo(struct simulation *sim, bool on)
{
	struct itv_sequencer *seq = &sim->state.seq;
	bool has_mode = sim->state.prepared || sim->state.splash;
	bool before = itv_seq_get_setting(seq, ITV_PIN_3D);
	bool was_high = is_high(sim, ITV_PIN_3D);
	int ret, expected_ret = 0;

	ret = itv_seq_set_stereo(seq, on);
	if (on && !before && has_mode && !sim->has_3d[sim->state.mode])
		expected_ret = -EOPNOTSUPP;
	expect_write(sim, ret, expected_ret, before, on, itv_seq_get_setting(seq, ITV_PIN_3D));

	if (!ret && was_high != is_high(sim, ITV_PIN_3D) &&
	    !actions_overlap(sim) && !hardware_failed(sim))
		expect(sim, sim->now >= rule_end(sim, BLACK_INTERVAL),
		       "the write to stereo_mode returned inside the black interval");
}

static void set_dimming(struct simulation *sim, enum itv_dimming dimming)
{
	struct itv_sequencer *seq = &sim->state.seq;
	enum itv_dimming before = itv_seq_get_dimming(seq);
	bool was_lit = is_high(sim, BACKLIGHT);
	int ret, expected_ret = 0;

	ret = itv_seq_set_dimming(seq, dimming);
	if (dimming == ITV_DIMMING_DEMO && sim->state.i2c_state == ITV_I2C_UNBOUND)
		expected_ret = -EOPNOTSUPP;
	expect_write(sim, ret, expected_ret, before, dimming, itv_seq_get_dimming(seq));

	if (was_lit && !actions_overlap(sim) && !hardware_failed(sim) &&
	    !sim->state.tcon_may_be_stale && sim->state.mode != BAD_MODE)
		expect(sim, is_high(sim, BACKLIGHT),
		       "the write to local_dimming returned before the backlight was on again");
}

static void toggle_option(struct simulation *sim)
{
	struct itv_sequencer *seq = &sim->state.seq;
	bool before = itv_seq_get_setting(seq, sim->option);
	int ret = itv_seq_set_option(seq, sim->option, !before);

	expect_write(sim, ret, 0, before, !before, itv_seq_get_setting(seq, sim->option));
}

static void set_brightness(struct simulation *sim, u32 brightness)
{
	struct itv_sequencer *seq = &sim->state.seq;
	u32 before = itv_seq_get_brightness(seq);
	int ret = itv_seq_set_brightness(seq, brightness);

	expect_write(sim, ret, 0, before, brightness, itv_seq_get_brightness(seq));
}

static bool tcon_is_bound(const struct simulation *sim)
{
	return sim->state.i2c_state != ITV_I2C_UNBOUND;
}

/* The bus works during the call, whether the T-con's I2C client is coming or going. */
static void set_i2c_state(struct simulation *sim, enum itv_i2c_state i2c_state)
{
	if (i2c_state == ITV_I2C_ACTIVE)
		sim->state.i2c_state = i2c_state;
	if (i2c_state == ITV_I2C_UNBOUND && sim->board->selects_input)
		sim->state.tcon_may_be_stale = true;
	itv_seq_set_i2c_state(&sim->state.seq, i2c_state);
	sim->state.i2c_state = i2c_state;
}

/* The bootloader's picture ends. Its mode goes too, unless a host is just setting its own. */
static void end_splash(struct simulation *sim)
{
	if (sim->state.splash && !sim->run.host_busy)
		sim->state.mode = NO_MODE;
	sim->state.splash = false;
}

/* The T-con's bus suspends before the panel and resumes after it, which is the harder order. */
static void suspend_system(struct simulation *sim)
{
	struct sim_state *state = &sim->state;

	if (tcon_is_bound(sim))
		set_i2c_state(sim, ITV_I2C_SUSPENDED);

	/* The recovery cannot run until the system is awake again. */
	state->checker.running &= ~BIT(UNPOWERED_VIDEO_MAX);
	state->system = SLEEPING;
	if (!sim->board->nomodeset)
		end_splash(sim);

	state->tcon_is_up_to_date = false;
	itv_seq_suspend(&state->seq);

	/*
	 * The driver must turn an external backlight off even if it is off already. Otherwise
	 * an earlier unblank by fbdev, and the backlight core's resume, would together light it.
	 */
	if (!sim->config.has_builtin_bl)
		expect(sim, sim->run.backlight_set_off,
		       "suspend did not turn the external backlight off");
	if (sim->board->pwm_stops_in_sleep && !state->stuck_while_down)
		expect(sim, !state->pwm_enabled, "the PWM is enabled, and blocks the sleep");

	itv_test_set_signal(sim, SYSTEM_DOWN, true);
}

/* Ends a sleep. @callback is the sequencer's function for a resume or for a restore. */
static void wake(struct simulation *sim, void (*callback)(struct itv_sequencer *seq))
{
	struct sim_state *state = &sim->state;

	itv_test_set_signal(sim, SYSTEM_DOWN, false);
	state->system = AWAKE;
	state->stuck_while_down = false;

	/* A format pin that failed must be set while the host's video runs. */
	if (hardware_failed(sim) && !state->vcc_has_failed)
		waive(sim, RULE(FORMAT_NEEDS_VIDEO_OFF));

	callback(&state->seq);
	if (sim->board->selects_input && state->i2c_state == ITV_I2C_SUSPENDED &&
	    !hardware_failed(sim))
		expect(sim, !is_high(sim, BACKLIGHT),
		       "the backlight came on before the T-con's input could be selected");

	if (tcon_is_bound(sim))
		set_i2c_state(sim, ITV_I2C_ACTIVE);

	/* A resume retries whatever had failed, as a modeset does. */
	if (state->prepared && !write_keeps_failing(sim) && !actions_overlap(sim) &&
	    !state->vcc_has_failed)
		expect_picture_again(sim);
}

/*
 * The system returns from hibernation. If the host had turned the panel off, the machine
 * has rebooted meanwhile, and the lines are as in @boot. The driver and the regulator core
 * come back from the hibernation image, and know of no edge since it was made.
 */
static void restore_system(struct simulation *sim, enum boot_state boot)
{
	struct sim_state *state = &sim->state;
	const u32 *ms = sim->rules.ms;
	ktime_t t6_ends_at;

	if (boot == BOOT_PICTURE) {
		wait_long(sim);
		itv_test_boot(sim, boot);
	} else if (!is_high(sim, LVDS) && !host_is_on(sim) && !state->event_pending) {
		wait_long(sim);
		if (!state->fan_runs && !state->rail_is_dead[ITV_RAIL_VCC])
			itv_test_boot(sim, boot);
	}

	/* The kernel that loaded the image may have lowered any of these a moment ago. */
	if (!is_high(sim, VCC))
		start_rule(sim, T4);
	if (!is_high(sim, VBL))
		start_rule(sim, VBL_MIN_OFF);
	itv_test_assume_edge_of_3d(sim);

	/* If the host has kept its video, the driver cannot know that VCC has been kept too. */
	if (state->prepared && state->mode != UNKNOWN_MODE &&
	    (sim->config.has_supply || sim->board->outputs_read_0))
		itv_test_note_vcc_failure(sim);

	if (boot == BOOT_PICTURE)
		waive(sim, RULE(FORMAT_NEEDS_VIDEO_OFF));

	/* As at probe, the driver leaves VCC on if it finds it on. */
	if (is_high(sim, VCC)) {
		state->found_on = true;
		waive(sim, RULE(T3_MAX));
	}

	/* The driver cannot tell whether the backlight was on, so it must always wait for T6. */
	t6_ends_at = ktime_add_ms(sim->now, sim->delays.t6);
	state->may_wait_until = ktime_add_ms(t6_ends_at,
					     sim->delays.t5 + ms[VBL_MIN_OFF] + ms[VBL_TO_BLON]);

	wake(sim, itv_seq_restore);
	expect(sim, sim->now >= t6_ends_at, "restore returned before T6 had passed");

	/* The host now resets the bootloader's video. */
	if (boot == BOOT_PICTURE && !host_is_on(sim))
		itv_test_set_signal(sim, LVDS, false);
}

/* The system shuts down, and reboots at once. */
static void shut_down(struct simulation *sim)
{
	struct sim_state *state = &sim->state;
	ktime_t earliest = sim->now;
	bool vcc_is_released;

	/* Stopping the video is the job of the host's own shutdown from here on. */
	state->checker.running &= ~BIT(UNPOWERED_VIDEO_MAX);
	state->system = HALTED;
	end_splash(sim);
	if (state->i2c_done_at != ITV_NEVER)
		earliest = state->i2c_done_at;
	itv_seq_abort_recovery(&state->seq);
	itv_seq_shutdown(&state->seq);
	itv_test_set_signal(sim, SYSTEM_DOWN, true);

	earliest = max(earliest, rule_end(sim, T6));
	earliest = max3(earliest, rule_end(sim, T3), rule_end(sim, PWM_SETTLES));
	earliest = max(earliest, rule_end(sim, BLON_TO_OFF));

	/*
	 * A bootloader that turned VCC on will do so again without a wait, so the driver waits
	 * for it. It may also do that if enable-gpios read 0 at probe, as it may have been high.
	 */
	if (state->probe_found_vcc || itv_pin_is_wired(&sim->hw, ITV_PIN_ENABLE))
		earliest = max3(earliest, rule_end(sim, T4), rule_end(sim, BLACK_INTERVAL));
	itv_test_expect_returned_by(sim, earliest, "shutdown took longer than the rules require");

	if (sim->config.has_supply)
		vcc_is_released = !state->rail_enabled[ITV_RAIL_VCC];
	else
		vcc_is_released = !is_high(sim, VCC);

	if (state->probe_found_vcc && vcc_is_released && !state->rail_is_dead[ITV_RAIL_VCC] &&
	    !actions_overlap(sim) && !write_keeps_failing(sim))
		itv_test_set_signal(sim, BOOTLOADER, true);
}

/* The first part of an unbind, which may arrive inside any wait. */
static void begin_unbind(struct simulation *sim)
{
	sim->state.system = UNBINDING;
	end_splash(sim);
	itv_seq_begin_removal(&sim->state.seq);
	itv_seq_abort_recovery(&sim->state.seq);
}

/* The rest of it follows once every other call has returned. */
static void finish_unbind(struct simulation *sim)
{
	enum failure failure = sim->run.step.failure;
	struct sim_state *state = &sim->state;
	bool has_boot_video;

	if (host_is_on(sim))
		itv_test_blank(sim);
	itv_seq_wait_for_host(&state->seq);
	expect(sim, !itv_seq_host_is_active(&state->seq), "the host has stopped, but counts as on");

	if (tcon_is_bound(sim))
		set_i2c_state(sim, ITV_I2C_UNBOUND);

	/* No driver will be left to retry, so VCC must go off even if a pin is stuck high. */
	if (failure == KEEPS_FAILING || failure == LOSES_BUS)
		waive(sim, RULE(PINS_OFF_BEFORE_VCC));

	/* Nothing can stop the bootloader's video, and a regulator cannot be left enabled. */
	has_boot_video = is_high(sim, LVDS);
	if (has_boot_video && sim->config.has_supply)
		waive(sim, RULE(VIDEO_OFF_BEFORE_VCC) | RULE(FORMAT_NEEDS_VIDEO_OFF));

	itv_seq_remove(&state->seq);
	state->system = UNBOUND;
	state->timer_at = ITV_NEVER;
	state->event_pending = false;
	state->recovery_pending = false;

	if (sim->run.failing_signal != VCC)
		expect(sim, !state->rail_enabled[ITV_RAIL_VCC],
		       "the driver left VCC's supply enabled at unbind");
}

/* The new driver knows nothing of the old one's edges, so it may wait as if all were recent. */
static void rebind_driver(struct simulation *sim)
{
	struct sim_state *state = &sim->state;
	const u32 *ms = sim->rules.ms;

	state->system = AWAKE;
	state->found_on = is_high(sim, VCC) || itv_pin_is_wired(&sim->hw, ITV_PIN_ENABLE);
	state->tcon_may_be_stale = state->tcon_shows_demo;
	state->notified_state = ITV_PANEL_OFF;
	state->may_wait_until = ktime_add_ms(sim->now, sim->delays.t4 + sim->delays.t2 +
					     ms[VBL_MIN_OFF] + ms[VBL_TO_BLON]);
	itv_test_probe(sim, BOOT_COLD);
}

static void toggle_err(struct simulation *sim)
{
	sim->state.converter_faulty = !sim->state.converter_faulty;
	if (sim->hw.err_interrupts)
		sim->state.event_pending = true;
}

static void dispatch(struct simulation *sim, enum action action)
{
	switch (action) {
	case SHOW:
		itv_test_show(sim, GOOD_MODE);
		break;
	case SHOW_OTHER_MODE:
		itv_test_show(sim, OTHER_MODE);
		break;
	case SHOW_BAD_MODE:
		itv_test_show(sim, BAD_MODE);
		break;
	case SHOW_UNKNOWN_MODE:
		itv_test_show(sim, UNKNOWN_MODE);
		break;
	case BLANK:
		itv_test_blank(sim);
		break;
	case SET_3D:
		set_stereo(sim, true);
		break;
	case SET_2D:
		set_stereo(sim, false);
		break;
	case DIMMING_OFF:
		set_dimming(sim, ITV_DIMMING_OFF);
		break;
	case DIMMING_ON:
		set_dimming(sim, ITV_DIMMING_ON);
		break;
	case DIMMING_DEMO:
		set_dimming(sim, ITV_DIMMING_DEMO);
		break;
	case TOGGLE_OPTION:
		toggle_option(sim);
		break;
	case BRIGHTNESS_0:
		set_brightness(sim, 0);
		break;
	case BRIGHTNESS_LOW:
		set_brightness(sim, LOW_BRIGHTNESS);
		break;
	case BRIGHTNESS_FULL:
		set_brightness(sim, FULL_BRIGHTNESS);
		break;
	case KILL_WRITER:
		sim->run.killed = true;
		break;
	case SUSPEND:
		suspend_system(sim);
		break;
	case RESUME:
		wake(sim, itv_seq_resume);
		break;
	case RESTORE:
		restore_system(sim, BOOT_COLD);
		break;
	case RESTORE_WITH_PICTURE:
		restore_system(sim, BOOT_PICTURE);
		break;
	case SHUT_DOWN:
		shut_down(sim);
		break;
	case UNBIND:
		begin_unbind(sim);
		break;
	case REBIND:
		rebind_driver(sim);
		break;
	case TOGGLE_TCON:
		set_i2c_state(sim, tcon_is_bound(sim) ? ITV_I2C_UNBOUND : ITV_I2C_ACTIVE);
		break;
	case VCC_FAILS:
		itv_test_fail_rail(sim, ITV_RAIL_VCC);
		break;
	case VBL_FAILS:
		itv_test_fail_rail(sim, ITV_RAIL_VBL);
		break;
	case TOGGLE_FAN:
		itv_test_set_fan(sim, !sim->state.fan_runs);
		break;
	case TOGGLE_ERR:
		toggle_err(sim);
		break;
	case WAIT_FOR_TIMER:
		itv_test_pass_time(sim, sim->state.timer_at + 1);
		break;
	case WAIT_LONG:
		wait_long(sim);
		break;
	case NO_ACTION:
	case NUM_ACTIONS:
		fail(sim, "the test has a step without an action");
		break;
	}
}

/* The host and the system each do one thing at a time, so note which is busy meanwhile. */
static void run_action(struct simulation *sim, enum action action)
{
	struct step_run *run = &sim->run;

	switch (action) {
	case SHOW ... BLANK:
		run->host_busy = true;
		dispatch(sim, action);
		run->host_busy = false;
		break;
	case SUSPEND ... TOGGLE_TCON:
		run->system_busy = true;
		dispatch(sim, action);
		run->system_busy = false;
		break;
	default:
		dispatch(sim, action);
		break;
	}

	itv_test_expect_no_delay(sim, sim->now, run->is_inner);
}

/* Runs the step's inner action to its end, if it can happen. The driver is asleep meanwhile. */
void itv_test_run_inner_action(struct simulation *sim, bool killable)
{
	struct step_run *run = &sim->run;
	enum action inner = run->step.inner;

	run->is_inner = true;
	if (inner == KILL_WRITER)
		run->inner_ran = killable;
	else
		run->inner_ran = itv_test_can_happen(sim, inner);

	if (run->inner_ran)
		run_action(sim, inner);
	run->is_inner = false;
}

/* Runs one step. Afterwards the hardware works again, and sim->run says what happened. */
void itv_test_run_step(struct simulation *sim, struct step step)
{
	struct step_run *run = &sim->run;

	*run = (struct step_run){ .step = step, .failing_signal = -1 };
	run_action(sim, step.action);
	if (sim->state.system == UNBINDING) {
		run->system_busy = true;
		run->host_busy = true;
		finish_unbind(sim);
		run->system_busy = false;
		run->host_busy = false;
	}

	if (step.failure == KEEPS_FAILING && run->failing_signal >= 0 &&
	    run->failing_signal != I2C_WRITE)
		expect(sim, run->logged_error, "a write kept failing, but no error was logged");

	run->failing_signal = -1;
	run->step = (struct step){ };
}
