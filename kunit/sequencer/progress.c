// SPDX-License-Identifier: GPL-2.0
/*
 * A driver that never did anything would break none of the rules in rules.c. This file
 * checks that it makes progress. While the hardware works, the backlight must come on, and
 * each call must return, as soon as the rules allow. Once the driver has had time to
 * finish, each line and each value in sysfs must match what the host and the user asked for.
 */

#include "models/duty.h"
#include "simulation.h"

/* The driver adds 1 ms to a black interval, and two such intervals may follow each other. */
#define TOLERANCE_MS	2

/* The driver has this long to finish after the last action. */
#define SETTLE_MS	3000

static bool has_picture(const struct simulation *sim)
{
	return (sim->state.enabled || sim->state.splash) && sim->state.system == AWAKE;
}

static bool backlight_is_wanted(const struct simulation *sim)
{
	/* The T-con may have the wrong input until its bus has resumed. */
	if (sim->board->selects_input && sim->state.i2c_state == ITV_I2C_SUSPENDED)
		return false;

	return has_picture(sim) && sim->state.mode != BAD_MODE && sim->state.seq.gate.brightness;
}

/*
 * The duty cannot change while BLON is low, so a PWM that is too bright has to stop and start
 * again. If BLON may be low for only a short time while VBL is on, VBL has to restart too.
 */
void itv_test_allow_pwm_restart(struct simulation *sim, ktime_t stops_at)
{
	const u32 *ms = sim->rules.ms;
	/* The PWM may still be starting when it is stopped, and so take two periods to settle. */
	u32 restart_ms = 2 * ms[PWM_SETTLES];

	if (ms[BLON_TO_OFF_MAX])
		restart_ms += ms[VBL_MIN_OFF] + ms[VBL_TO_BLON];
	else
		restart_ms += ms[PWM_TO_BLON];

	sim->state.may_wait_until = max(sim->state.may_wait_until,
					ktime_add_ms(stops_at, restart_ms));
}

/* Works out how soon a built-in backlight can come on, counted from when it first was due. */
static void update_builtin_ready_at(struct simulation *sim)
{
	/* A stuck line of the backlight waives this rule, and makes it start from the beginning. */
	bool has_started = is_high(sim, VBL) && !is_waived(sim, VBL_FAULT_MAX);
	ktime_t vbl_allowed_at = rule_end(sim, VBL_MIN_OFF);
	u32 start_ms = sim->rules.ms[VBL_TO_BLON];
	struct sim_state *state = &sim->state;
	const u32 *ms = sim->rules.ms;

	if (!state->backlight_was_due) {
		if (has_started)
			state->builtin_ready_at = max(rule_end(sim, VBL_TO_BLON),
						      rule_end(sim, PWM_TO_BLON));
		else
			state->builtin_ready_at = ktime_add_ms(sim->now, start_ms);
	}

	if (has_started && itv_test_duty_is_too_bright(sim))
		itv_test_allow_pwm_restart(sim, max(sim->now, rule_end(sim, BLON_TO_OFF)));

	/* A power-down that has come as far as stopping the PWM is completed. */
	if (has_started && sim->now < rule_end(sim, PWM_SETTLES) &&
	    (ms[BLON_TO_OFF_MAX] || !state->backlight_was_due))
		vbl_allowed_at = ktime_add_ms(rule_end(sim, PWM_SETTLES), ms[VBL_MIN_OFF]);

	if (vbl_allowed_at > sim->now)
		state->builtin_ready_at = max(state->builtin_ready_at,
					      ktime_add_ms(vbl_allowed_at, start_ms));
}

/* Returns the earliest time at which the rules allow the backlight to come on. */
static ktime_t backlight_allowed_at(const struct simulation *sim)
{
	static const enum rule_id waits[] = {
		T5, BLACK_INTERVAL, PIN_CHANGE_DARK, INPUT_SELECT_BLACK, BLON_LOW,
	};
	const struct sim_state *state = &sim->state;
	ktime_t earliest = max(sim->now, state->may_wait_until);
	unsigned int i;

	if (sim->config.has_builtin_bl)
		earliest = max(earliest, state->builtin_ready_at);

	for (i = 0; i < ARRAY_SIZE(waits); i++)
		earliest = max(earliest, rule_end(sim, waits[i]));

	/* The commands that select the T-con's input come first. */
	if (sim->board->selects_input && state->i2c_done_at != ITV_NEVER)
		earliest = max(earliest, state->i2c_done_at);
	if (sim->board->selects_input && !state->tcon_has_input)
		earliest = max(earliest, rule_end(sim, I2C_GAP));

	/* If 2D/3D has yet to change, that edge will start another black interval. */
	if (itv_seq_get_setting(&state->seq, ITV_PIN_3D) != is_high(sim, ITV_PIN_3D) ||
	    (state->unknown_pins & PIN(3D))) {
		ktime_t edge_at = max(rule_end(sim, STEREO_SPACING), state->may_wait_until);

		earliest = max(earliest, ktime_add_ms(edge_at, sim->rules.ms[BLACK_INTERVAL]));
	}

	return earliest;
}

/*
 * Checks that the backlight may stay as it is until @until. @driver_is_busy means that the
 * driver cannot react yet, because it is inside another call.
 */
void itv_test_expect_no_delay(struct simulation *sim, ktime_t until, bool driver_is_busy)
{
	bool is_due = backlight_is_wanted(sim) && !hardware_failed(sim);

	if (is_high(sim, BACKLIGHT)) {
		/* Only a backlight that is stuck on waives T6. */
		bool is_stuck = is_waived(sim, T6);
		bool is_being_adopted = sim->state.found_on && sim->run.system_busy;

		if (!driver_is_busy && !is_stuck && !is_being_adopted)
			expect(sim, backlight_is_wanted(sim),
			       "the backlight is on, but should be off");
	} else if (is_due) {
		ktime_t earliest;

		update_builtin_ready_at(sim);
		earliest = backlight_allowed_at(sim);
		expect(sim, until <= ktime_add_ms(earliest, TOLERANCE_MS),
		       "the backlight stays off for longer than the rules require");
	}

	sim->state.backlight_was_due = is_due;
}

/* Checks that a call has returned at @earliest, unless a failure or another action delayed it. */
void itv_test_expect_returned_by(struct simulation *sim, ktime_t earliest, const char *problem)
{
	if (actions_overlap(sim) || hardware_failed(sim))
		return;

	earliest = max(earliest, sim->state.may_wait_until);
	expect(sim, sim->now <= ktime_add_ms(earliest, TOLERANCE_MS), problem);
}

/* Checks the T-con's pins while the host shows a picture. */
static void expect_pins(struct simulation *sim)
{
	const struct sim_state *state = &sim->state;
	u32 pins = sim->hw.wired & ITV_TCON_PINS & ~PIN(LR);
	bool in_3d = itv_seq_get_setting(&state->seq, ITV_PIN_3D);
	u32 expected = PIN(SELLVDS);

	if (sim->has_odsel[state->mode])
		expected |= PIN(ODSEL);
	if (in_3d)
		expected |= PIN(3D);
	if (itv_seq_get_dimming(&state->seq) != ITV_DIMMING_OFF)
		expected |= PIN(LD_EN);
	if (sim->option != ITV_NUM_PINS && itv_seq_get_setting(&state->seq, sim->option))
		expected |= BIT(sim->option);

	expect(sim, is_high(sim, VCC), "VCC is off while the host shows a picture");
	expect(sim, (state->checker.high & pins) == (expected & pins),
	       "a pin does not match its setting");
	expect(sim, (state->driven_pins & pins) == pins, "a pin was never made an output");
	expect(sim, !in_3d || sim->has_3d[state->mode], "3D is on in a mode that has no 3D");
	expect(sim, state->lr_runs == in_3d, "L/R runs in 2D, or does not run in 3D");

	/* If any rule is waived, L/R may be the line that was stuck. */
	if (!state->checker.waived)
		expect(sim, is_high(sim, ITV_PIN_LR) == in_3d, "L/R was left at the wrong level");
}

/* Checks what the T-con has been told while the host shows a picture. */
static void expect_tcon(struct simulation *sim)
{
	const struct sim_state *state = &sim->state;
	bool wants_demo = itv_seq_get_dimming(&state->seq) == ITV_DIMMING_DEMO;
	bool is_bound = state->i2c_state != ITV_I2C_UNBOUND;
	bool is_out_of_reach;

	if (state->mode == BAD_MODE)
		return;

	/* A T-con may go on showing the demo if its client was unbound before it could be told. */
	is_out_of_reach = !is_bound && (state->tcon_may_be_stale || !state->tcon_is_up_to_date);
	if (wants_demo)
		expect(sim, state->tcon_shows_demo, "the T-con does not show the demo, but should");
	else if (!is_out_of_reach)
		expect(sim, !state->tcon_shows_demo, "the T-con shows the demo, but should not");

	if (sim->board->selects_input && is_bound && state->mode != UNKNOWN_MODE)
		expect(sim, state->tcon_has_input, "the T-con's input was never selected");
}

static void expect_builtin_backlight(struct simulation *sim)
{
	const u32 lines = BIT(VBL) | BIT(PWM) | PIN(BLON) | PIN(SEL);
	const struct itv_builtin_bl_model *model = sim->config.model->builtin_bl;
	struct sim_state *state = &sim->state;
	struct itv_sequencer *seq = &state->seq;
	bool lit = is_high(sim, BACKLIGHT);
	u32 brightness;

	if (itv_pin_is_wired(&sim->hw, ITV_PIN_ERR))
		expect(sim, itv_seq_get_backlight_fault(seq) == (lit && state->converter_faulty),
		       "backlight_fault does not match the converter");

	if (sim->config.has_pwm && !sim->board->pwm_rejects_duty_0 && state->system != SLEEPING)
		expect(sim, state->pwm_enabled, "the PWM is disabled, so E_PWM may float");

	if (!lit) {
		expect(sim, !(state->checker.high & lines) && !state->rail_enabled[ITV_RAIL_VBL],
		       "the backlight is off, but VBL or one of its inputs is still on");
		return;
	}

	if (!sim->config.has_pwm || sim->board->pwm_steps || hardware_failed(sim))
		return;

	brightness = is_high(sim, ITV_PIN_3D) ? FULL_BRIGHTNESS : itv_seq_get_brightness(seq);
	expect(sim,
	       state->duty_ns == itv_brightness_to_duty(model, sim->hw.pwm_period_ns, brightness),
	       "the duty does not match the brightness");
}

static enum itv_panel_state expected_panel_state(const struct simulation *sim)
{
	if (!has_picture(sim))
		return ITV_PANEL_OFF;
	if (sim->state.mode == BAD_MODE)
		return ITV_PANEL_BAD_MODE;
	if (sim->board->selects_input && sim->state.mode != UNKNOWN_MODE &&
	    !sim->state.tcon_has_input)
		return ITV_PANEL_FAILED;
	if (is_high(sim, BACKLIGHT))
		return sim->state.converter_faulty ? ITV_PANEL_FAILED : ITV_PANEL_ON;

	/* The backlight is off. That is a failure, unless the brightness is 0. */
	return backlight_is_wanted(sim) ? ITV_PANEL_FAILED : ITV_PANEL_ON;
}

/* The driver may report a failure even if the backlight would have been off anyway. */
static bool may_say_failed(const struct simulation *sim)
{
	/* After a sleep, the driver cannot know that an unbound T-con has kept its input. */
	if (sim->board->selects_input && sim->state.i2c_state == ITV_I2C_UNBOUND &&
	    !sim->state.tcon_is_up_to_date && has_picture(sim))
		return true;

	if (is_high(sim, BACKLIGHT))
		return false;

	/* After a fault of a supply it does so until the picture is back, even without video. */
	if (sim->state.supply_has_failed && (hardware_failed(sim) || sim->state.system != AWAKE))
		return true;

	return hardware_failed(sim) && has_picture(sim);
}

static void expect_panel_state(struct simulation *sim)
{
	enum itv_panel_state actual = itv_seq_get_panel_state(&sim->state.seq);

	if (actual != ITV_PANEL_FAILED || !may_say_failed(sim))
		expect(sim, actual == expected_panel_state(sim), "panel_state has the wrong value");
	expect(sim, actual == sim->state.notified_state,
	       "panel_state changed, but userspace was not notified");
}

/* Gives the driver time to finish, and checks the result. This moves the simulated clock. */
void itv_test_expect_settled(struct simulation *sim)
{
	const u32 all_pins = GENMASK(ITV_NUM_PINS - 1, 0);
	struct sim_state *state = &sim->state;

	/* A recovery runs to its end within the first call, however long it takes. */
	itv_test_pass_time(sim, sim->now);
	itv_test_pass_time(sim, ktime_add_ms(sim->now, SETTLE_MS));

	/* The interval between retries has grown if a line was stuck for several seconds. */
	if (hardware_failed(sim) && state->timer_at != ITV_NEVER)
		itv_test_pass_time(sim, ktime_add_ms(state->timer_at, SETTLE_MS));

	/* While the system is down, the driver does not retry a line that would not go off. */
	if (state->stuck_while_down)
		return;

	if (sim->board->polls_err && is_high(sim, ITV_PIN_BLON))
		expect(sim, state->timer_at != ITV_NEVER, "the driver does not poll ERR");
	else
		expect(sim, state->timer_at == ITV_NEVER, "the timer runs with nothing left to do");

	expect_panel_state(sim);
	if (sim->config.has_builtin_bl)
		expect_builtin_backlight(sim);

	if (state->enabled && state->system == AWAKE && !hardware_failed(sim)) {
		expect_pins(sim);
		expect_tcon(sim);
	} else if (state->mode == NO_MODE && !state->found_on) {
		expect(sim, !(state->checker.high & all_pins) && !state->rail_enabled[ITV_RAIL_VCC],
		       "the display is off, but VCC or a pin is still on");
	}
}
