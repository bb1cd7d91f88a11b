// SPDX-License-Identifier: GPL-2.0
/* What the host, users, the system and the board do to the sequencer, and expect in return. */

#include <linux/errno.h>

#include "simulation.h"

#define LONG_MS	3000

static ktime_t rule_end(const struct simulation *sim, enum rule_id id)
{
	return sim->state.checker.ends_at[id];
}

/* A prepare that fails gets no video here, and no unprepare from DRM. */
static void show(struct simulation *sim, enum host_mode mode)
{
	struct itv_sequencer *seq = &sim->state.seq;
	ktime_t floor = sim->now;

	sim->state.mode = mode;
	sim->state.failed_until = NOT_FAILED;
	if (mode == BAD_MODE || sim->has_odsel[mode] || !is_high(sim, VCC))
		sim->state.splash = false;

	sim->state.prepared = !itv_seq_prepare(seq, mode == UNKNOWN_MODE ? NULL : &sim->modes[mode]);
	expect(sim, sim->state.prepared || sim->state.failed_until, "prepare failed on a sound board");
	expect(sim, !sim->state.prepared || is_high(sim, VCC) || sim->state.system == SLEEPING ||
	       sim->run.step.inner || sim->state.rail_forced[ITV_RAIL_VCC], "prepare hid its failure");
	floor = max3(max(floor, rule_end(sim, T6)), rule_end(sim, T3), rule_end(sim, T4));
	itv_test_expect_by(sim, ktime_add_ms(floor, sim->delays.t2), "prepare returned late");

	/* A bootloader's video may run on, but only a picture that was kept has had its T5. */
	if (is_high(sim, LVDS) && !sim->state.splash) {
		start_rule(sim, T5);
		start_rule(sim, I2C_GAP);
		sim->state.tcon_is_up_to_date = false;
	}

	sim->state.splash = false;
	sim->state.found_on = false;
	sim->state.enabled = true;
	if (sim->state.prepared) {
		if (!is_high(sim, VCC) && sim->state.failed_until)
			sim->state.checker.waived |= BIT_ULL(VIDEO_NEEDS_VCC) | BIT_ULL(VIDEO_OFF_BEFORE_VCC);
		itv_test_edge(sim, LVDS, true);
	}

	itv_seq_enable(seq);
	expect(sim, is_high(sim, BACKLIGHT) || !seq->gate.brightness || mode == BAD_MODE || sim->state.failed_until ||
	       sim->state.system != AWAKE || sim->run.step.inner, "enable returned before the light");
}

static void blank(struct simulation *sim)
{
	ktime_t floor = sim->now;

	sim->state.enabled = false;
	itv_seq_disable(&sim->state.seq);
	floor = max(floor, rule_end(sim, T6));
	if (is_high(sim, ITV_PIN_3D))
		floor = max(floor, rule_end(sim, STEREO_SPACING));
	itv_test_expect_by(sim, floor, "disable returned late");

	expect(sim, !sim->state.lr_runs, "L/R outlasts the frames");
	itv_test_edge(sim, LVDS, false);
	sim->state.tcon_has_input = false;
	sim->state.tcon_is_up_to_date = false;
	sim->state.tcon_may_be_stale = false;
	if (sim->state.prepared)
		itv_seq_unprepare(&sim->state.seq);
	sim->state.prepared = false;
	sim->state.mode = NO_MODE;
}

/* A write either takes effect, or fails for a reason and leaves the old value. */
static void expect_write(struct simulation *sim, int ret, int refusal, u32 old, u32 new, u32 now)
{
	if (!ret && !write_keeps_failing(sim) && !sim->run.step.inner && sim->state.failed_until == UNTIL_A_WRITE &&
	    sim->state.system == AWAKE)
		sim->state.failed_until = NOT_FAILED;

	if (sim->run.step.inner && !sim->run.killed)
		return;

	expect(sim, now == (ret ? old : new), "a setting does not match its write's result");
	expect(sim, ret == refusal || (ret && (sim->state.failed_until || write_keeps_failing(sim) || sim->run.killed)),
	       "a write had the wrong result");
}

static void set_stereo(struct simulation *sim, bool on)
{
	struct itv_sequencer *seq = &sim->state.seq;
	bool old = itv_seq_get_setting(seq, ITV_PIN_3D), was_high = is_high(sim, ITV_PIN_3D);
	bool has_mode = sim->state.prepared || sim->state.splash;
	int ret = itv_seq_set_stereo(seq, on);

	expect_write(sim, ret, on && !old && has_mode && !sim->has_3d[sim->state.mode] ? -EOPNOTSUPP : 0,
		     old, on, itv_seq_get_setting(seq, ITV_PIN_3D));
	expect(sim, ret || was_high == is_high(sim, ITV_PIN_3D) || sim->now >= rule_end(sim, BLACK_INTERVAL) ||
	       sim->run.step.inner || sim->state.failed_until, "the write returned inside the black interval");
}

static void set_dimming(struct simulation *sim, enum itv_dimming dimming)
{
	struct itv_sequencer *seq = &sim->state.seq;
	enum itv_dimming old = itv_seq_get_dimming(seq);
	bool was_lit = is_high(sim, BACKLIGHT);
	int ret = itv_seq_set_dimming(seq, dimming);

	expect_write(sim, ret, dimming == ITV_DIMMING_DEMO && !sim->state.i2c_state ? -EOPNOTSUPP : 0,
		     old, dimming, itv_seq_get_dimming(seq));
	expect(sim, !was_lit || is_high(sim, BACKLIGHT) || sim->run.step.inner || sim->state.failed_until,
	       "the write returned before the light");
}

static void toggle_option(struct simulation *sim)
{
	bool old = itv_seq_get_setting(&sim->state.seq, sim->option);
	int ret = itv_seq_set_option(&sim->state.seq, sim->option, !old);

	expect_write(sim, ret, 0, old, !old, itv_seq_get_setting(&sim->state.seq, sim->option));
}

static void set_brightness(struct simulation *sim, u32 brightness)
{
	u32 old = itv_seq_get_brightness(&sim->state.seq);
	int ret = itv_seq_set_brightness(&sim->state.seq, brightness);

	expect_write(sim, ret, 0, old, brightness, itv_seq_get_brightness(&sim->state.seq));
}

static void set_i2c_state(struct simulation *sim, enum itv_i2c_state i2c_state)
{
	/* The bus is there until the call returns. */
	if (i2c_state == ITV_I2C_ACTIVE)
		sim->state.i2c_state = i2c_state;
	itv_seq_set_i2c_state(&sim->state.seq, i2c_state);
	sim->state.i2c_state = i2c_state;
}

/* The T-con's bus sleeps first and wakes last, which is the awkward order. */
static void suspend(struct simulation *sim)
{
	sim->state.system = SLEEPING;
	if (sim->state.i2c_state)
		set_i2c_state(sim, ITV_I2C_SUSPENDED);
	if (!sim->board->nomodeset)
		end_splash(sim);

	sim->state.tcon_is_up_to_date = false;
	itv_seq_suspend(&sim->state.seq);

	/* The backlight core's resume would undo a hold that fbdev has weakened. */
	expect(sim, sim->config.has_builtin_bl || sim->run.backlight_set_off,
	       "the light was not held dark");
	expect(sim, !sim->board->pwm_stops_in_sleep || !sim->state.pwm_enabled || sim->state.stuck_while_down,
	       "the PWM blocks the sleep");
	itv_test_edge(sim, SYSTEM_DOWN, true);
}

static void wake(struct simulation *sim, void (*resume)(struct itv_sequencer *seq))
{
	itv_test_edge(sim, SYSTEM_DOWN, false);
	sim->state.system = AWAKE;
	sim->state.stuck_while_down = false;

	/* A pin that failed, or that lost VCC, has to move under the host's video. */
	if (sim->state.failed_until)
		sim->state.checker.waived |= BIT_ULL(FORMAT_NEEDS_VIDEO_OFF);

	resume(&sim->state.seq);
	expect(sim, !is_high(sim, BACKLIGHT) || !sim->board->selects_input ||
	       sim->state.i2c_state != ITV_I2C_SUSPENDED ||
	       sim->state.failed_until, "the light came before the T-con's bus");
	if (sim->state.i2c_state)
		set_i2c_state(sim, ITV_I2C_ACTIVE);

	if (sim->state.prepared && !write_keeps_failing(sim) && !sim->run.step.inner &&
	    !sim->state.rail_forced[ITV_RAIL_VCC] && !sim->state.rail_forced[ITV_RAIL_VBL])
		sim->state.failed_until = NOT_FAILED;
}

/* The regulator core comes back from the image too, and knows of no edge since. */
static void restore(struct simulation *sim, enum boot_state boot)
{
	ktime_t t6_ends_at;

	if (boot == BOOT_PICTURE || (!is_high(sim, LVDS) && !host_is_on(sim) && !sim->state.event_pending)) {
		itv_test_pass_time(sim, ktime_add_ms(sim->now, LONG_MS), false);
		if (boot == BOOT_PICTURE || (!sim->state.fan_runs && !sim->state.rail_forced[ITV_RAIL_VCC]))
			itv_test_boot(sim, boot);
	}

	if (!is_high(sim, VCC))
		start_rule(sim, T4);
	if (!is_high(sim, VBL))
		start_rule(sim, VBL_MIN_OFF);
	if (is_high(sim, VCC) && sim->state.driven_pins & BIT(ITV_PIN_3D) && !is_high(sim, ITV_PIN_3D)) {
		start_rule(sim, BLACK_INTERVAL);
		start_rule(sim, STEREO_SPACING);
	}
	if (boot == BOOT_PICTURE)
		sim->state.checker.waived |= BIT_ULL(FORMAT_NEEDS_VIDEO_OFF);

	/* As at probe, VCC is kept as it is found. The light may be on unseen, and gets its T6. */
	if (is_high(sim, VCC)) {
		sim->state.found_on = true;
		sim->state.checker.waived |= BIT_ULL(T3_MAX);
	}
	sim->state.may_wait_until = ktime_add_ms(sim->now, sim->delays.t6 + sim->delays.t5 +
					   sim->rules.ms[VBL_MIN_OFF] + sim->rules.ms[VBL_TO_BLON]);
	t6_ends_at = ktime_add_ms(sim->now, sim->delays.t6);

	wake(sim, itv_seq_restore);
	expect(sim, sim->now >= t6_ends_at, "the host may reset its video inside T6");

	/* The host resets the bootloader's video. */
	if (boot == BOOT_PICTURE && !host_is_on(sim))
		itv_test_edge(sim, LVDS, false);
}

static void shut_down(struct simulation *sim)
{
	bool bootloader_powers = sim->state.probe_found_vcc;
	ktime_t floor = sim->now;

	sim->state.system = HALTED;
	end_splash(sim);
	itv_seq_shutdown(&sim->state.seq);
	itv_test_edge(sim, SYSTEM_DOWN, true);

	floor = max3(max(floor, rule_end(sim, T6)), rule_end(sim, T3), rule_end(sim, BLON_TO_OFF));

	/* A switch that reads 0 may have been closed. */
	if (bootloader_powers || itv_pin_is_wired(&sim->hw, ITV_PIN_ENABLE))
		floor = max3(floor, rule_end(sim, T4), rule_end(sim, BLACK_INTERVAL));
	itv_test_expect_by(sim, floor, "shutdown returned late");

	if (bootloader_powers && !sim->state.rail_enabled[ITV_RAIL_VCC] && !sim->run.step.inner &&
	    (!is_high(sim, VCC) || sim->config.has_supply) && !write_keeps_failing(sim))
		itv_test_edge(sim, BOOTLOADER, true);
}

static void unbind(struct simulation *sim)
{
	if (sim->state.i2c_state)
		set_i2c_state(sim, ITV_I2C_UNBOUND);

	/* Nothing is left to try again, so a pin that is stuck loses VCC. */
	if (sim->run.step.failure > FAILS_ONCE)
		sim->state.checker.waived |= BIT_ULL(PINS_OFF_BEFORE_VCC);

	sim->state.system = UNBOUND;
	sim->state.found_on = false;
	itv_seq_remove(&sim->state.seq);
	sim->state.timer_at = ITV_NEVER;
	sim->state.event_pending = false;
	expect(sim, !sim->state.rail_enabled[ITV_RAIL_VCC] || sim->run.failing_signal == VCC,
	       "VCC outlasts the driver");
}

/* A new driver knows nothing of the last one's edges, and may wait as if all were recent. */
static void rebind(struct simulation *sim)
{
	sim->state.system = AWAKE;
	sim->state.found_on = is_high(sim, VCC) || sim->hw.wired & BIT(ITV_PIN_ENABLE);
	sim->state.tcon_may_be_stale = sim->state.tcon_shows_demo;
	sim->state.may_wait_until = ktime_add_ms(sim->now, sim->delays.t4 + sim->delays.t2 +
					   sim->rules.ms[VBL_MIN_OFF] + sim->rules.ms[VBL_TO_BLON]);
	itv_test_probe(sim, BOOT_COLD);
}

static void act(struct simulation *sim, enum action action)
{
	struct step_run *run = &sim->run;
	bool *busy = action <= BLANK ? &run->host_busy :
		     action >= SUSPEND && action <= TOGGLE_TCON ? &run->system_busy : NULL;

	if (busy)
		*busy = true;

	switch (action) {
	case SHOW ... SHOW_UNKNOWN_MODE:
		show(sim, GOOD_MODE + action - SHOW);
		break;
	case BLANK:
		blank(sim);
		break;
	case SET_3D:
	case SET_2D:
		set_stereo(sim, action == SET_3D);
		break;
	case DIMMING_OFF ... DIMMING_DEMO:
		set_dimming(sim, ITV_DIMMING_OFF + action - DIMMING_OFF);
		break;
	case TOGGLE_OPTION:
		toggle_option(sim);
		break;
	case BRIGHTNESS_0 ... BRIGHTNESS_FULL:
		set_brightness(sim, action == BRIGHTNESS_0 ? 0 : action == BRIGHTNESS_LOW ? LOW_BRIGHTNESS : 255);
		break;
	case KILL_WRITER:
		run->killed = true;
		break;
	case SUSPEND:
		suspend(sim);
		break;
	case RESUME:
		wake(sim, itv_seq_resume);
		break;
	case RESTORE:
	case RESTORE_WITH_PICTURE:
		restore(sim, action == RESTORE ? BOOT_COLD : BOOT_PICTURE);
		break;
	case SHUT_DOWN:
		shut_down(sim);
		break;
	case UNBIND:
		unbind(sim);
		break;
	case REBIND:
		rebind(sim);
		break;
	case TOGGLE_TCON:
		set_i2c_state(sim, sim->state.i2c_state ? ITV_I2C_UNBOUND : ITV_I2C_ACTIVE);
		break;
	case FORCE_VCC_OFF:
	case FORCE_VBL_OFF:
		itv_test_force_off(sim, action == FORCE_VCC_OFF ? ITV_RAIL_VCC : ITV_RAIL_VBL);
		break;
	case TOGGLE_FAN:
		itv_test_set_fan(sim, !sim->state.fan_runs);
		break;
	case TOGGLE_ERR:
		sim->state.converter_faulty = !sim->state.converter_faulty;
		sim->state.event_pending |= sim->hw.err_interrupts;
		break;
	case WAIT_FOR_TIMER:
		itv_test_pass_time(sim, sim->state.timer_at + 1, false);
		break;
	default:
		itv_test_pass_time(sim, ktime_add_ms(sim->now, LONG_MS), false);
		break;
	}

	if (busy)
		*busy = false;
	itv_test_expect_no_delay(sim, sim->now, run->is_inner);
}

/*
 * The driver is about to sleep. The step's inner action comes halfway through the wait
 * that it names, and runs to its end. Only the board can act while the lock is held.
 */
void itv_test_run_inner_action(struct simulation *sim, ktime_t until, bool killable, bool locked)
{
	struct step_run *run = &sim->run;
	enum action inner = run->step.inner;

	if (!inner || run->is_inner || run->waits != run->step.inner_wait)
		return;

	itv_test_pass_time(sim, sim->now + (until - sim->now) / 2, locked);

	run->is_inner = true;
	if (inner == KILL_WRITER)
		run->inner_ran = killable;
	else
		run->inner_ran = itv_test_can_happen(sim, inner) && (!locked || inner >= FORCE_VCC_OFF);
	if (run->inner_ran)
		act(sim, inner);
	run->is_inner = false;
}

void itv_test_run_step(struct simulation *sim, struct step step)
{
	sim->run = (struct step_run){ .step = step, .failing_signal = -1 };
	act(sim, step.action);
	expect(sim, step.failure != KEEPS_FAILING || sim->run.failing_signal < 0 || sim->run.logged_error ||
	       sim->state.rail_forced[ITV_RAIL_VCC], "a write failed in silence");
	sim->run.failing_signal = -1;
	sim->run.step = (struct step){ };
}
