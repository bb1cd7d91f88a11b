// SPDX-License-Identifier: GPL-2.0
/*
 * The fake hardware: the operations of struct itv_hw_ops, apart from the clock and the
 * supplies. It passes each edge to the rule checker, checks the arguments of each call, and
 * makes a write fail when the current step asks for that.
 */

#include <linux/errno.h>

#include "models/duty.h"
#include "simulation.h"

#define I2C_WRITE_MS	10

/* After a fault of VCC, the pins and the video must stop at once, whatever these rules say. */
#define EXCUSED_BY_VCC_FAULT	(RULE(T6) | RULE(FORMAT_NEEDS_VIDEO_OFF) | RULE(STEREO_SPACING))

static void set_signal_excused(struct simulation *sim, unsigned int signal, bool high, u64 excused)
{
	struct rule_checker *checker = &sim->state.checker;
	u64 waived = checker->waived;

	if (signal < FIRST_EVENT && is_high(sim, signal) == high)
		return;

	checker->waived |= excused;
	fail(sim, itv_test_check_edge(checker, &sim->rules, signal, high, sim->now));
	checker->waived = waived;

	if (high && signal == VCC)
		sim->state.vcc_has_failed = false;
}

/* Sets the level of a signal, or raises an event, and checks the edge if there is one. */
void itv_test_set_signal(struct simulation *sim, unsigned int signal, bool high)
{
	set_signal_excused(sim, signal, high, sim->state.vcc_has_failed ? EXCUSED_BY_VCC_FAULT : 0);
}

/* This is for an edge that no driver could have prevented. */
void itv_test_set_signal_unchecked(struct simulation *sim, unsigned int signal, bool high)
{
	set_signal_excused(sim, signal, high, U64_MAX);
}

/* VCC needs its rail and enable-gpios, and a built-in backlight needs VBL and BLON. */
void itv_test_update_derived_signals(struct simulation *sim)
{
	bool switch_is_off = itv_pin_is_wired(&sim->hw, ITV_PIN_ENABLE) &&
			     !is_high(sim, ITV_PIN_ENABLE);
	struct sim_state *state = &sim->state;

	itv_test_set_signal(sim, VCC, state->rail_up[ITV_RAIL_VCC] && !switch_is_off);
	if (!is_high(sim, VCC)) {
		state->tcon_shows_demo = false;
		state->tcon_has_input = false;
		state->tcon_is_up_to_date = false;
	}

	if (!sim->config.has_builtin_bl)
		return;

	itv_test_set_signal(sim, VBL, state->rail_up[ITV_RAIL_VBL]);
	itv_test_set_signal(sim, BACKLIGHT, is_high(sim, VBL) && is_high(sim, ITV_PIN_BLON));

	/* The duty must be 100% in 3D: see V500DK1 3.2.3 note 8. */
	if (is_high(sim, BACKLIGHT) && is_high(sim, ITV_PIN_3D) && is_high(sim, PWM) &&
	    !is_waived(sim, CHANGE_NEEDS_BL_OFF) && !sim->board->pwm_lacks_full_duty)
		expect(sim, state->duty_ns == sim->hw.pwm_period_ns,
		       "the backlight is dimmed in 3D");
}

static void fake_wake_sleepers(struct itv_hw *hw)
{
	to_simulation(hw)->run.wakeups++;
}

static void fake_request_recovery(struct itv_hw *hw)
{
	to_simulation(hw)->state.recovery_pending = true;
}

static void fake_set_timer(struct itv_hw *hw, ktime_t when)
{
	to_simulation(hw)->state.timer_at = when;
}

/* Returns the rules that no driver can keep once this signal is stuck high. */
static u64 rules_broken_by_stuck(unsigned int signal)
{
	switch (signal) {
	case BACKLIGHT:
		return RULE(VBL_FAULT_MAX) | RULE(VCC_FAULT_MAX) | RULE(BL_OFF_BEFORE_VIDEO) |
		       RULE(T6) | RULE(CHANGE_NEEDS_BL_OFF);
	case ITV_PIN_BLON:
		return RULE(VBL_FAULT_MAX) | RULE(VBL_NEEDS_INPUTS_LOW) |
		       RULE(PWM_NEEDS_BLON_LOW) | RULE(BLON_TO_OFF) | RULE(PWM_SETTLES);
	case PWM:
		return RULE(VBL_FAULT_MAX) | RULE(VBL_NEEDS_INPUTS_LOW) |
		       RULE(PWM_OFF_BEFORE_SEL) | RULE(VBL_TO_PWM_MAX) | RULE(PWM_SETTLES);
	case ITV_PIN_SEL:
		return RULE(VBL_FAULT_MAX) | RULE(VBL_NEEDS_INPUTS_LOW);
	case VBL:
		return RULE(VBL_FAULT_MAX) | RULE(BLON_TO_OFF_MAX) | RULE(VBL_TO_PWM_MAX) |
		       RULE(VBL_TO_BLON_MAX);
	case ITV_PIN_ENABLE:
		return RULE(T3_MAX) | RULE(VIDEO_OFF_BEFORE_VCC);
	default:	/* VCC, or a pin of the T-con */
		return RULE(T3_MAX) | RULE(VCC_FAULT_MAX);
	}
}

/* The driver cannot tell whether this signal has just changed, so it may wait as if it had. */
static void allow_extra_wait(struct simulation *sim, unsigned int signal)
{
	u32 ms = sim->rules.ms[PIN_CHANGE_DARK];

	if (signal == ITV_PIN_3D || signal == I2C_WRITE)
		ms = sim->rules.ms[BLACK_INTERVAL] + 1;
	else if (signal == ITV_PIN_ENABLE)
		ms = sim->delays.t4 + sim->delays.t2;
	else if (signal == ITV_PIN_BLON || signal == BACKLIGHT)
		ms = max(sim->rules.ms[BLON_LOW], sim->delays.t6);

	allow_wait_ms(sim, ms);
}

/* A write of @high has failed, and its retries will too. Expect only what is still possible. */
static void allow_for_lasting_failure(struct simulation *sim, unsigned int signal, bool high)
{
	bool stuck_high = !high || sim->run.step.failure == LOSES_BUS;
	struct sim_state *state = &sim->state;

	if (signal != I2C_WRITE && stuck_high) {
		waive(sim, rules_broken_by_stuck(signal));
		if (state->system != AWAKE) {
			waive(sim, RULE(BL_OFF_BEFORE_DOWN));
			state->stuck_while_down = true;
		}
	}

	/* The driver cannot select the T-con's input unless it can turn the backlight off. */
	if (signal == I2C_WRITE || signal == BACKLIGHT || signal == ITV_PIN_BLON)
		state->tcon_may_be_stale = sim->config.has_tcon;

	/* A rail that failed to start may have made a pulse, so its minimum off time applies. */
	if (high && signal == VCC)
		start_rule(sim, T4);
	if (high && signal == VBL)
		start_rule(sim, VBL_MIN_OFF);
	/* The driver gives up on a VBL that does not start, or does not go off after a fault. */
	if (signal == VBL && (high || state->rail_is_tripped[ITV_RAIL_VBL]))
		state->vbl_may_stay_off = true;
	if (high && (signal == VCC || signal == VBL || signal == ITV_PIN_ENABLE)) {
		state->supply_has_failed = true;
		state->may_run_out_of_tries = true;
	}

	/*
	 * Only a modeset retries a rail that the driver has given up on, the format pins and a
	 * prepare. Any write retries the rest.
	 */
	if (signal == VCC || signal == ITV_PIN_ENABLE || (BIT(signal) & ITV_FORMAT_PINS) ||
	    (signal == VBL && state->vbl_may_stay_off)) {
		allow_dark_panel(sim, UNTIL_A_MODESET);
	} else if (signal != I2C_WRITE) {
		bool in_prepare = sim->run.host_busy && !state->prepared;

		allow_dark_panel(sim, in_prepare ? UNTIL_A_MODESET : UNTIL_A_WRITE);
	}

	allow_extra_wait(sim, signal);
}

/*
 * Counts a write of @high to @signal, and returns whether it must fail. It fails if it is
 * the one that the step names, or if that failure lasts and the write is to the same line.
 * @changes says whether the write would change the line.
 */
bool itv_test_write_fails(struct simulation *sim, unsigned int signal, bool changes, bool high)
{
	struct step_run *run = &sim->run;
	bool is_named_write = false;

	if (changes && run->failing_signal < 0) {
		if (signal < ITV_NUM_PINS)
			run->pin_writes |= BIT_ULL(run->writes);
		if (run->step.failure != NO_FAILURE && run->writes == run->step.failing_write) {
			is_named_write = true;
			run->failing_signal = signal;
		}
		run->writes++;
	}

	if (run->failing_signal != signal)
		return false;
	if (!changes && run->step.failure != LOSES_BUS)
		return false;

	if (run->step.failure == FAILS_ONCE)
		return is_named_write;

	allow_for_lasting_failure(sim, signal, high);

	return true;
}

/* Returns whether the backlight would flash if BLON rose now. */
bool itv_test_duty_is_too_bright(const struct simulation *sim)
{
	const struct itv_builtin_bl_model *model = sim->config.model->builtin_bl;
	u32 brightness = sim->state.seq.gate.brightness;

	if (!sim->config.has_pwm || sim->board->pwm_steps || is_high(sim, ITV_PIN_3D))
		return false;

	return sim->state.duty_ns >
	       itv_brightness_to_duty(model, sim->hw.pwm_period_ns, brightness);
}

static int fake_set_pin(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct simulation *sim = to_simulation(hw);
	struct sim_state *state = &sim->state;
	bool failed_before = sim->run.failing_signal >= 0;
	bool fails = itv_test_write_fails(sim, pin, is_high(sim, pin) != high, high);

	expect(sim, itv_pin_is_wired(hw, pin) && pin != ITV_PIN_ERR,
	       "the driver set a pin that is an input or is not wired");
	if (state->lr_runs) {
		expect(sim, pin != ITV_PIN_LR, "the driver set L/R while its worker drives it");
		expect(sim, pin != ITV_PIN_3D || high, "2D/3D fell while the worker drives L/R");
	}

	/* The write that loses the bus still reaches the pin. No other failed write does. */
	if (fails && sim->run.step.failure != LOSES_BUS) {
		state->cached_pins |= BIT(pin);
		return -EIO;
	}
	if (fails && failed_before)
		return -EIO;

	/* Some GPIO expanders cache the level of a failed write, and send it with the next. */
	state->cached_pins &= ~BIT(pin);
	expect(sim, !state->cached_pins || (state->unknown_pins & state->cached_pins),
	       "the driver left a failed write in the GPIO expander's cache");

	if (state->unknown_pins & BIT(pin))
		allow_extra_wait(sim, pin);
	if (pin == ITV_PIN_BLON && high) {
		expect(sim, is_high(sim, pin) || !itv_test_duty_is_too_bright(sim),
		       "the backlight came on brighter than it is set to be");
		state->err_valid_at = ktime_add_ms(sim->now,
						   sim->datasheet->builtin_bl->false_err_ms);
	}

	state->unknown_pins &= ~BIT(pin);
	state->driven_pins |= BIT(pin);
	itv_test_set_signal(sim, pin, high);
	if (pin == ITV_PIN_BLON || pin == ITV_PIN_SEL || pin == ITV_PIN_ENABLE)
		itv_test_update_derived_signals(sim);

	if (fails || (high && sim->board->rises_report_errors))
		return -EIO;

	return 0;
}

static struct itv_pin_reading fake_read_pin(struct itv_hw *hw, enum itv_pin pin)
{
	struct simulation *sim = to_simulation(hw);
	struct sim_state *state = &sim->state;
	bool driven = state->driven_pins & BIT(pin);
	struct itv_pin_reading reading = {
		.high = is_high(sim, pin),
		/* As with the kernel's GPIOs, an output that reads 0 may really be high. */
		.is_reliable = is_high(sim, pin) || !driven,
		.is_input = !driven,
		.is_output = driven,
	};

	if (driven && sim->board->outputs_read_0)
		reading = (struct itv_pin_reading){ .is_output = true };

	/* We assume that a converter also signals ERR while it is off or starting. */
	if (pin == ITV_PIN_ERR)
		reading.high = state->converter_faulty || !is_high(sim, BACKLIGHT) ||
			       sim->now < state->err_valid_at;

	if (sim->run.failing_signal == pin && sim->run.step.failure == LOSES_BUS)
		reading = (struct itv_pin_reading){ };

	if (!reading.is_reliable) {
		state->unknown_pins |= BIT(pin);
		allow_extra_wait(sim, pin);
	}

	return reading;
}

/* Section 3.2.2 allows 0%, 100%, and a range between them. */
bool itv_test_duty_is_valid(const struct simulation *sim, u32 duty_ns)
{
	const struct datasheet_backlight *builtin = sim->datasheet->builtin_bl;
	u64 period_ns = sim->hw.pwm_period_ns;

	if (!duty_ns || duty_ns == period_ns)
		return true;

	return duty_ns * 100ULL >= period_ns * builtin->min_duty_percent &&
	       duty_ns * 100ULL <= period_ns * builtin->max_duty_percent;
}

/* Returns the duty that the PWM makes if it is asked for @duty_ns. */
static u32 round_duty(const struct simulation *sim, u32 duty_ns)
{
	u32 period_ns = sim->hw.pwm_period_ns;
	u32 steps = sim->board->pwm_steps;
	u32 high_steps;

	if (!steps)
		return duty_ns;

	high_steps = duty_ns * steps / period_ns;
	if (sim->board->pwm_lacks_full_duty)
		high_steps = min(high_steps, steps - 1);

	return period_ns * high_steps / steps;
}

static bool pwm_is_still_starting(const struct simulation *sim)
{
	ktime_t started_at = ktime_sub_ms(rule_end(sim, PWM_TO_BLON), sim->rules.ms[PWM_TO_BLON]);

	return ktime_ms_delta(sim->now, started_at) < sim->rules.ms[PWM_SETTLES];
}

static int fake_set_pwm(struct itv_hw *hw, u32 duty_ns, bool enabled)
{
	struct simulation *sim = to_simulation(hw);
	const struct board_config *board = sim->board;
	struct sim_state *state = &sim->state;
	bool must_stop = board->pwm_stops_in_sleep && state->system == SLEEPING;
	u32 old_duty_ns = state->duty_ns;

	expect(sim, sim->config.has_pwm, "the driver set a PWM that the board lacks");
	expect(sim, itv_test_duty_is_valid(sim, duty_ns),
	       "the duty is outside the datasheet's range");

	/* The output of a disabled PWM may be at either level, so disabling is a last resort. */
	expect(sim, enabled || board->pwm_rejects_duty_0 || must_stop,
	       "the driver disabled a PWM that could have held its output low");

	if (enabled && !duty_ns && board->pwm_rejects_duty_0)
		return -EINVAL;
	if (itv_test_write_fails(sim, PWM, duty_ns != old_duty_ns, duty_ns != 0))
		return -EIO;

	if (!duty_ns && itv_test_duty_is_too_bright(sim) && sim->state.seq.gate.brightness)
		itv_test_allow_pwm_restart(sim, sim->now);

	/* A PWM may queue its changes, and so needs a period for the start and one for the stop. */
	if (!duty_ns && old_duty_ns && pwm_is_still_starting(sim))
		allow_wait_ms(sim, 2 * sim->rules.ms[PWM_SETTLES]);

	/* The correction of a rounded duty is no new duty. clock.c checks that it comes at once. */
	if (board->pwm_steps && !itv_test_duty_is_valid(sim, old_duty_ns))
		old_duty_ns = 0;

	duty_ns = round_duty(sim, duty_ns);
	state->duty_ns = duty_ns;
	state->pwm_enabled = enabled;
	if (old_duty_ns && duty_ns && duty_ns != old_duty_ns)
		itv_test_set_signal(sim, NEW_DUTY, true);
	itv_test_set_signal(sim, PWM, duty_ns != 0);
	itv_test_update_derived_signals(sim);

	return 0;
}

static bool fake_read_pwm(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	struct simulation *sim = to_simulation(hw);

	*duty_ns = sim->state.duty_ns;
	*period_ns = hw->pwm_period_ns;

	return *duty_ns && !sim->board->pwm_cannot_be_read;
}

static int fake_set_backlight(struct itv_hw *hw, bool on)
{
	struct simulation *sim = to_simulation(hw);

	sim->run.backlight_set_off = !on;
	if (sim->board->providers_cache_state && sim->state.backlight_seems_on == on)
		return 0;

	if (itv_test_write_fails(sim, BACKLIGHT, is_high(sim, BACKLIGHT) != on, on))
		return -EIO;

	sim->state.backlight_seems_on = on;
	itv_test_set_signal(sim, BACKLIGHT, on);

	return 0;
}

static bool fake_backlight_is_on(struct itv_hw *hw)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->board->providers_cache_state)
		return sim->state.backlight_seems_on;

	return is_high(sim, BACKLIGHT);
}

/*
 * The real commands that select the input are not published, so setup.c makes some up.
 * They are two writes of one byte: the mode's height in thousands of lines, and then 0.
 */
static void receive_input_select(struct simulation *sim, const u8 *bytes, int len)
{
	struct sim_state *state = &sim->state;
	bool is_last_write = bytes[0] == 0;

	itv_test_set_signal(sim, INPUT_SELECT, true);
	expect(sim, len == 1, "the T-con got an unknown command");
	expect(sim, is_last_write || bytes[0] == sim->modes[state->mode].vactive / 1000,
	       "the driver selected an input that does not match the mode");
	expect(sim, !state->tcon_is_up_to_date, "the driver selected the input twice");
	state->tcon_has_input = is_last_write;
	state->tcon_is_up_to_date = is_last_write;
}

/* The command is from Appendix A. Its last byte turns the demo of local dimming on or off. */
static void receive_demo_command(struct simulation *sim, const u8 *bytes, int len)
{
	const struct datasheet *datasheet = sim->datasheet;
	struct sim_state *state = &sim->state;

	expect(sim, len == datasheet->demo_len && !memcmp(bytes, datasheet->demo, len - 1),
	       "the T-con got an unknown command");
	/* After a write has failed, the driver cannot know what the T-con has. */
	if (state->tcon_is_up_to_date && !state->tcon_may_be_stale)
		expect(sim, state->tcon_shows_demo != bytes[len - 1],
		       "the driver sent the T-con a setting that it already had");
	state->tcon_shows_demo = bytes[len - 1];
	state->tcon_is_up_to_date = true;
}

static void fake_start_i2c_write(struct itv_hw *hw, const u8 *bytes, int len)
{
	struct simulation *sim = to_simulation(hw);
	struct sim_state *state = &sim->state;

	expect(sim, state->i2c_state == ITV_I2C_ACTIVE,
	       "the driver wrote to an I2C client that is unbound or suspended");
	expect(sim, state->i2c_done_at == ITV_NEVER, "the driver started two I2C writes at once");
	itv_test_set_signal(sim, I2C_WRITE, true);

	state->i2c_done_at = ktime_add_ms(sim->now, I2C_WRITE_MS);
	state->i2c_bytes = itv_test_write_fails(sim, I2C_WRITE, true, true) ? NULL : bytes;
	state->i2c_len = len;
}

/* The T-con acts on a command only at its end, and only if it still has VCC and video. */
void itv_test_end_i2c_write(struct simulation *sim)
{
	struct sim_state *state = &sim->state;
	bool is_taken = state->i2c_bytes && is_high(sim, VCC) && is_high(sim, LVDS);

	expect(sim, state->i2c_state == ITV_I2C_ACTIVE,
	       "the driver let its I2C client go during a write");
	if (is_taken && sim->board->selects_input)
		receive_input_select(sim, state->i2c_bytes, state->i2c_len);
	else if (is_taken)
		receive_demo_command(sim, state->i2c_bytes, state->i2c_len);

	start_rule(sim, I2C_GAP);
	state->i2c_done_at = ITV_NEVER;
	state->i2c_bytes = NULL;
	itv_seq_i2c_write_done(&state->seq, is_taken ? 0 : -ENXIO);
}

/* The real L/R toggles with each frame. This one stays high, so the driver has to lower it. */
static void fake_start_lr(struct itv_hw *hw)
{
	struct simulation *sim = to_simulation(hw);

	expect(sim, !sim->state.lr_runs, "the driver started L/R twice");
	expect(sim, is_high(sim, LVDS), "the driver started L/R without video");
	sim->state.lr_runs = true;
	itv_test_set_signal(sim, ITV_PIN_LR, true);
}

static void fake_stop_lr(struct itv_hw *hw)
{
	to_simulation(hw)->state.lr_runs = false;
}

static bool has_reason_to_complain(const struct simulation *sim)
{
	const struct sim_state *state = &sim->state;

	if (sim->board->selects_input && state->i2c_state == ITV_I2C_UNBOUND)
		return true;

	return state->converter_faulty || state->supply_has_failed || state->tcon_may_be_stale;
}

static void fake_notify(struct itv_hw *hw, const char *file)
{
	struct simulation *sim = to_simulation(hw);
	struct sim_state *state = &sim->state;

	if (sim->keeps_log) {
		strlcat(sim->log, file, sizeof(sim->log));
		strlcat(sim->log, " changed\n", sizeof(sim->log));
	}

	if (strcmp(file, "panel_state"))
		return;

	state->notified_state = itv_seq_get_panel_state(&state->seq);
	if (state->notified_state == ITV_PANEL_ON)
		state->supply_has_failed = false;
	if (hardware_failed(sim))
		return;

	if (state->notified_state == ITV_PANEL_ON)
		expect(sim, is_high(sim, BACKLIGHT) || !state->seq.gate.brightness,
		       "panel_state became \"on\" while the backlight was off");
	if (state->notified_state == ITV_PANEL_FAILED)
		expect(sim, has_reason_to_complain(sim),
		       "panel_state became \"failed\" although nothing had failed");
}

static void fake_log(struct itv_hw *hw, struct ratelimit_state *limit, const char *level,
		     struct va_format *message)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->keeps_log) {
		size_t len = strlen(sim->log);

		snprintf(sim->log + len, sizeof(sim->log) - len, "%pV", message);
	}

	if (strcmp(level, KERN_ERR))
		return;

	sim->run.logged_error = true;
	expect(sim, write_keeps_failing(sim) || sim->state.mode == BAD_MODE ||
	       has_reason_to_complain(sim),
	       "the driver logged an error although nothing had failed");
}

const struct itv_hw_ops itv_test_hw_ops = {
	.now = itv_test_now,
	.sleep_until = itv_test_sleep_until,
	.wake_sleepers = fake_wake_sleepers,
	.set_timer = fake_set_timer,
	.request_recovery = fake_request_recovery,
	.set_pin = fake_set_pin,
	.read_pin = fake_read_pin,
	.set_rail = itv_test_set_rail,
	.check_rail = itv_test_check_rail,
	.rail_is_on = itv_test_rail_is_on,
	.rail_fell_at = itv_test_rail_fell_at,
	.take_rail_faults = itv_test_take_rail_faults,
	.rail_is_tripped = itv_test_rail_is_tripped,
	.set_pwm = fake_set_pwm,
	.read_pwm = fake_read_pwm,
	.set_backlight = fake_set_backlight,
	.backlight_is_on = fake_backlight_is_on,
	.start_i2c_write = fake_start_i2c_write,
	.start_lr = fake_start_lr,
	.stop_lr = fake_stop_lr,
	.notify = fake_notify,
	.log = fake_log,
};
