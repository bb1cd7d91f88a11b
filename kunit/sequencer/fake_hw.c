// SPDX-License-Identifier: GPL-2.0
/* The far side of the seam: a clock that jumps, and a board that shows each edge to the judge. */

#include <linux/errno.h>

#include "simulation.h"

#define RULE(id)	BIT_ULL(id)

/* For so long after BLON, this converter signals ERR though it is sound. */
#define CONVERTER_START_MS	450

static struct simulation *to_simulation(struct itv_hw *hw)
{
	return container_of(hw, struct simulation, hw);
}

void itv_test_edge(struct simulation *sim, unsigned int signal, bool high)
{
	if (signal >= NEW_DUTY || is_high(sim, signal) != high)
		fail(sim, itv_test_check_edge(&sim->state.checker, &sim->rules, signal, high, sim->now));
}

/* VCC and a built-in light are each made by two lines. */
static void follow_lines(struct simulation *sim)
{
	bool switch_open = itv_pin_is_wired(&sim->hw, ITV_PIN_ENABLE) && !is_high(sim, ITV_PIN_ENABLE);

	itv_test_edge(sim, VCC, sim->state.rail_up[ITV_RAIL_VCC] && !switch_open);
	if (!is_high(sim, VCC)) {
		sim->state.tcon_shows_demo = false;
		sim->state.tcon_has_input = false;
		sim->state.tcon_is_up_to_date = false;
	}

	if (!sim->config.has_builtin_bl)
		return;

	itv_test_edge(sim, VBL, sim->state.rail_up[ITV_RAIL_VBL]);
	itv_test_edge(sim, BACKLIGHT, is_high(sim, VBL) && is_high(sim, ITV_PIN_BLON));

	/* V500DK1 3.2.3 note 8 */
	expect(sim, !is_high(sim, BACKLIGHT) || !is_high(sim, ITV_PIN_3D) || !is_high(sim, PWM) ||
	       sim->state.duty_ns == PWM_PERIOD_NS || sim->state.checker.waived & RULE(CHANGE_NEEDS_BL_OFF),
	       "the light is dimmed in 3D");
}

static void jump(struct simulation *sim, ktime_t until, bool locked)
{
	if (until <= sim->now)
		return;

	fail(sim, itv_test_check_time(&sim->state.checker, until));
	itv_test_expect_no_delay(sim, until, locked);
	sim->now = until;
}

/* The driver's work runs on time, unless the lock is held. A waiter is more punctual still. */
void itv_test_pass_time(struct simulation *sim, ktime_t until, bool locked)
{
	while (!locked && (sim->state.event_pending || sim->state.timer_at < until)) {
		if (!sim->state.event_pending)
			jump(sim, sim->state.timer_at, false);
		sim->state.event_pending = false;
		itv_seq_update(&sim->state.seq);

		if (sim->state.timer_at <= sim->now) {
			fail(sim, "the timer is set for the past");
			break;
		}
	}

	jump(sim, until, locked);
}

static ktime_t fake_now(struct itv_hw *hw)
{
	struct simulation *sim = to_simulation(hw);

	/* The jump ends a loop that waits for the clock without sleeping. */
	if (++sim->run.clock_reads > 10000) {
		fail(sim, "the driver spins");
		sim->now = ktime_add_ms(sim->now, 1000);
	}

	return sim->now;
}

static int fake_sleep_until(struct itv_hw *hw, ktime_t until, bool killable)
{
	bool locked = mutex_is_locked(&hw->lock);
	struct simulation *sim = to_simulation(hw);

	/* The jump ends any loop of waits. */
	if (until == ITV_NEVER || ++sim->run.waits > 100) {
		fail(sim, "a wait has no end");
		until = ktime_add_ms(sim->now, 100000);
	}

	if (until > sim->now)
		itv_test_run_inner_action(sim, until, killable, locked);
	if (killable && sim->run.killed)
		return -EINTR;

	itv_test_pass_time(sim, until, locked);

	return 0;
}

static void fake_set_timer(struct itv_hw *hw, ktime_t when)
{
	to_simulation(hw)->state.timer_at = when;
}

/* The rules that no driver can keep once a line will not fall. */
static u64 rules_lost_with(unsigned int signal)
{
	const u64 backlight = RULE(VBL_FORCED_MAX);
	const u64 backlight = backlight | RULE(VCC_FORCED_MAX) | RULE(BL_OFF_BEFORE_VIDEO) | RULE(T6) |
			  RULE(CHANGE_NEEDS_BL_OFF);

	switch (signal) {
	case BACKLIGHT:
		return backlight;
	case ITV_PIN_BLON:
		return backlight | RULE(VBL_NEEDS_INPUTS_LOW) | RULE(PWM_NEEDS_BLON_LOW) | RULE(BLON_TO_OFF);
	case PWM:
		return backlight | RULE(VBL_NEEDS_INPUTS_LOW) | RULE(PWM_OFF_BEFORE_SEL) |
		       RULE(VBL_TO_PWM_MAX);
	case ITV_PIN_SEL:
		return backlight | RULE(VBL_NEEDS_INPUTS_LOW);
	case VBL:
		return backlight | RULE(BLON_TO_OFF_MAX) | RULE(VBL_TO_PWM_MAX) |
		       RULE(VBL_TO_BLON_MAX);
	case ITV_PIN_ENABLE:
		return RULE(T3_MAX) | RULE(VIDEO_OFF_BEFORE_VCC);
	default:
		return RULE(T3_MAX) | RULE(VCC_FORCED_MAX);
	}
}

static void failed_until(struct simulation *sim, enum failed_until failed_until)
{
	sim->state.failed_until = max_t(u8, sim->state.failed_until, failed_until);
}

/* The driver cannot tell whether this line has just moved, and may wait as if it had. */
static void allow_extra_wait(struct simulation *sim, unsigned int signal)
{
	u32 ms = sim->rules.ms[PIN_CHANGE_DARK];

	if (signal == ITV_PIN_3D || signal == I2C_WRITE)
		ms = sim->rules.ms[BLACK_INTERVAL] + 1;
	else if (signal == ITV_PIN_ENABLE)
		ms = sim->delays.t4 + sim->delays.t2;
	else if (signal == ITV_PIN_BLON || signal == BACKLIGHT)
		ms = max(sim->rules.ms[BLON_LOW], sim->delays.t6);

	sim->state.may_wait_until = max(sim->state.may_wait_until, ktime_add_ms(sim->now, ms));
}

/* Is this the write that the step makes fail, or a later one to the same line? */
static bool write_fails(struct simulation *sim, unsigned int signal, bool changes, bool high)
{
	struct step_run *run = &sim->run;
	bool first = false;

	if (changes && run->failing_signal < 0) {
		if (signal < ITV_NUM_PINS)
			run->pin_writes |= BIT_ULL(run->writes);
		first = run->step.failure && run->writes == run->step.failing_write;
		run->writes++;
	}

	if (first)
		run->failing_signal = signal;
	if (run->failing_signal != signal || (!changes && run->step.failure != LOSES_BUS))
		return false;

	/* The driver keeps its lock through each attempt's gap. */
	if (signal == I2C_WRITE && sim->config.has_builtin_bl)
		sim->state.checker.waived |= RULE(VBL_FORCED_MAX);
	if (run->step.failure == FAILS_ONCE)
		return first;

	if (signal != I2C_WRITE && (!high || run->step.failure == LOSES_BUS)) {
		sim->state.checker.waived |= rules_lost_with(signal);
		if (sim->state.system != AWAKE) {
			sim->state.checker.waived |= RULE(BL_OFF_BEFORE_DOWN);
			sim->state.stuck_while_down = true;
		}
	}

	/* The input is selected only in the dark. */
	if (signal == I2C_WRITE || signal == BACKLIGHT || signal == ITV_PIN_BLON)
		sim->state.tcon_may_be_stale = sim->config.has_tcon;

	/* A rail that would not start may have made a pulse. */
	if (high && (signal == VCC || signal == VBL))
		start_rule(sim, signal == VCC ? T4 : VBL_MIN_OFF);

	if (signal == VCC || signal == ITV_PIN_ENABLE || BIT(signal) & ITV_FORMAT_PINS)
		failed_until(sim, UNTIL_A_MODESET);
	else if (signal != I2C_WRITE)
		failed_until(sim, sim->run.host_busy && !sim->state.prepared ? UNTIL_A_MODESET : UNTIL_A_WRITE);

	allow_extra_wait(sim, signal);

	return true;
}

static int fake_set_pin(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct simulation *sim = to_simulation(hw);
	bool first = sim->run.failing_signal < 0;
	bool fails = write_fails(sim, pin, is_high(sim, pin) != high, high);

	expect(sim, itv_pin_is_wired(hw, pin) &&
	       pin != ITV_PIN_ERR, "a pin that is no output was set");
	expect(sim, pin != ITV_PIN_LR || !sim->state.lr_runs, "L/R was set under its worker");
	expect(sim, pin != ITV_PIN_3D || !sim->state.lr_runs || high, "2D/3D fell while L/R runs");
	if (fails && sim->run.step.failure != LOSES_BUS) {
		sim->state.cached_pins |= BIT(pin);
		return -EIO;
	}
	if (fails && !first)
		return -EIO;

	/* Some expanders send a level that they refused along with their next write. */
	sim->state.cached_pins &= ~BIT(pin);
	expect(sim, !sim->state.cached_pins || sim->state.unknown_pins & sim->state.cached_pins,
	       "a refused level was left to land");

	if (sim->state.unknown_pins & BIT(pin))
		allow_extra_wait(sim, pin);
	if (pin == ITV_PIN_BLON && high)
		sim->state.err_valid_at = ktime_add_ms(sim->now, CONVERTER_START_MS);

	sim->state.unknown_pins &= ~BIT(pin);
	sim->state.driven_pins |= BIT(pin);
	itv_test_edge(sim, pin, high);
	if (pin >= ITV_PIN_BLON)
		follow_lines(sim);

	return fails || (high && sim->board->rises_report_errors) ? -EIO : 0;
}

/* As with the kernel's GPIOs, an output that reads 0 proves nothing. */
static struct itv_pin_reading fake_read_pin(struct itv_hw *hw, enum itv_pin pin)
{
	struct simulation *sim = to_simulation(hw);
	bool driven_pins = sim->state.driven_pins & BIT(pin);
	struct itv_pin_reading reading = {
		.high = is_high(sim, pin), .is_reliable = is_high(sim, pin) || !driven_pins,
		.is_input = !driven_pins, .is_output = driven_pins,
	};

	if (driven_pins && sim->board->outputs_read_0)
		reading = (struct itv_pin_reading){ .is_output = true };
	if (pin == ITV_PIN_ERR)
		reading.high = sim->state.converter_faulty || !is_high(sim, BACKLIGHT) ||
			       sim->now < sim->state.err_valid_at;

	if (sim->run.failing_signal == pin && sim->run.step.failure == LOSES_BUS)
		reading = (struct itv_pin_reading){ };
	if (!reading.is_reliable) {
		sim->state.unknown_pins |= BIT(pin);
		allow_extra_wait(sim, pin);
	}

	return reading;
}

static void move_rail(struct simulation *sim, enum itv_rail rail, bool up)
{
	if (sim->state.rail_up[rail] == up)
		return;

	sim->state.rail_up[rail] = up;
	sim->state.rail_forced[rail] = false;
	sim->fell_at[rail] = sim->now;
	follow_lines(sim);
}

static bool others_count_on(const struct simulation *sim, enum itv_rail rail)
{
	return rail == ITV_RAIL_VCC && (sim->state.fan_runs || sim->board->vcc == VCC_ALWAYS_ON);
}

/* Like the regulator core, this switches the rail only for its first and its last user. */
static int fake_set_rail(struct itv_hw *hw, enum itv_rail rail, bool on)
{
	struct simulation *sim = to_simulation(hw);
	bool switches = !others_count_on(sim, rail) && sim->state.rail_up[rail] != on;

	expect(sim, rail == ITV_RAIL_VCC ? sim->config.has_supply : sim->config.has_builtin_bl,
	       "a supply that the board lacks was set");
	expect(sim, sim->state.rail_enabled[rail] != on, "a supply's count is unbalanced");
	if (write_fails(sim, rail == ITV_RAIL_VCC ? VCC : VBL, switches, on))
		return -EIO;

	/* A supply that was stuck on behind the open switch gets a T4 of its own. */
	if (rail == ITV_RAIL_VCC && !on && sim->state.checker.waived & RULE(T3_MAX))
		allow_extra_wait(sim, ITV_PIN_ENABLE);

	sim->state.rail_enabled[rail] = on;
	if (switches)
		move_rail(sim, rail, on);
	else if (on && !sim->state.rail_up[rail])
		failed_until(sim, UNTIL_A_MODESET);

	return switches && !on && rail == ITV_RAIL_VCC && sim->board->parent_supply_stays_on ? -EIO : 0;
}

void itv_test_set_fan(struct simulation *sim, bool runs)
{
	sim->state.fan_runs = runs;
	if (!sim->state.rail_enabled[ITV_RAIL_VCC])
		move_rail(sim, ITV_RAIL_VCC, runs);
}

/* The driver did not make this edge, and has 100 ms to answer it. */
void itv_test_force_off(struct simulation *sim, enum itv_rail rail)
{
	u64 waived = sim->state.checker.waived;

	sim->state.checker.waived = U64_MAX;
	move_rail(sim, rail, false);
	sim->state.checker.waived = waived;
	sim->state.rail_forced[rail] = true;
	sim->state.event_pending = true;

	if (rail == ITV_RAIL_VCC) {
		sim->state.checker.waived |= RULE(VIDEO_NEEDS_VCC) | RULE(VIDEO_OFF_BEFORE_VCC) | RULE(T3) |
				      RULE(FORMAT_NEEDS_VIDEO_OFF);
		failed_until(sim, UNTIL_A_MODESET);
	} else {
		failed_until(sim, UNTIL_A_WRITE);
	}

	itv_test_edge(sim, rail == ITV_RAIL_VCC ? VCC_FORCED : VBL_FORCED, true);
}

static bool fake_rail_is_on(struct itv_hw *hw, enum itv_rail rail)
{
	return to_simulation(hw)->state.rail_up[rail];
}

static ktime_t fake_rail_fell_at(struct itv_hw *hw, enum itv_rail rail)
{
	struct simulation *sim = to_simulation(hw);

	return sim->state.rail_up[rail] ? ITV_NEVER : sim->fell_at[rail];
}

static int fake_set_pwm(struct itv_hw *hw, u32 duty_ns, bool enabled)
{
	struct simulation *sim = to_simulation(hw);
	const struct datasheet_backlight *builtin_bl = sim->datasheet->builtin_bl;
	u32 old = sim->state.duty_ns, percent = PWM_PERIOD_NS / 100;

	expect(sim, sim->config.has_pwm, "a PWM that the board lacks was set");

	/* 3.2.2 */
	expect(sim, !duty_ns || duty_ns == PWM_PERIOD_NS ||
	       (duty_ns >= builtin_bl->min_duty_percent * percent &&
		duty_ns <= builtin_bl->max_duty_percent * percent), "the duty is illegal");
	expect(sim, enabled || sim->board->pwm_rejects_duty_0 ||
	       (sim->board->pwm_stops_in_sleep && sim->state.system == SLEEPING), "the PWM was left to float");
	if (enabled && !duty_ns && sim->board->pwm_rejects_duty_0)
		return -EINVAL;
	if (write_fails(sim, PWM, duty_ns != old, duty_ns))
		return -EIO;

	sim->state.duty_ns = duty_ns;
	sim->state.pwm_enabled = enabled;
	if (old && duty_ns && duty_ns != old)
		itv_test_edge(sim, NEW_DUTY, true);
	itv_test_edge(sim, PWM, duty_ns);
	follow_lines(sim);

	return 0;
}

static bool fake_read_pwm(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	*duty_ns = to_simulation(hw)->state.duty_ns;
	*period_ns = PWM_PERIOD_NS;

	return *duty_ns && !to_simulation(hw)->board->pwm_cannot_be_read;
}

static int fake_set_backlight(struct itv_hw *hw, bool on)
{
	struct simulation *sim = to_simulation(hw);

	sim->run.backlight_set_off = !on;
	if (write_fails(sim, BACKLIGHT, is_high(sim, BACKLIGHT) != on, on))
		return -EIO;

	itv_test_edge(sim, BACKLIGHT, on);

	return 0;
}

static bool fake_backlight_is_on(struct itv_hw *hw)
{
	return is_high(to_simulation(hw), BACKLIGHT);
}

/* The board's made-up input select is two writes: the mode's height in thousands, and 0. */
static int fake_i2c_write(struct itv_hw *hw, const u8 *bytes, int len)
{
	struct simulation *sim = to_simulation(hw);
	const struct datasheet *datasheet = sim->datasheet;

	expect(sim, sim->state.i2c_state == ITV_I2C_ACTIVE, "an I2C write with no bus");
	itv_test_edge(sim, I2C_WRITE, true);
	if (write_fails(sim, I2C_WRITE, true, true))
		return -ENXIO;

	if (sim->board->selects_input) {
		itv_test_edge(sim, INPUT_SELECT, true);
		expect(sim, len == 1 && (!*bytes || *bytes == sim->modes[sim->state.mode].vactive / 1000),
		       "the wrong input was selected");
		expect(sim, !sim->state.tcon_is_up_to_date, "the input was selected twice");
		sim->state.tcon_has_input = !*bytes;
		sim->state.tcon_is_up_to_date = !*bytes;
	} else {
		/* Appendix A */
		expect(sim, len == datasheet->demo_len && !memcmp(bytes, datasheet->demo, len - 1),
		       "the T-con got an unknown command");
		expect(sim, !sim->state.tcon_is_up_to_date || sim->state.tcon_shows_demo != bytes[len - 1],
		       "the T-con was told what it knew");
		sim->state.tcon_shows_demo = bytes[len - 1];
		sim->state.tcon_is_up_to_date = true;
	}

	return 0;
}

/* L/R stays high while it runs, which is the worse level to be left at. */
static void fake_start_lr(struct itv_hw *hw)
{
	struct simulation *sim = to_simulation(hw);

	expect(sim, !sim->state.lr_runs && is_high(sim, LVDS), "L/R was started twice, or with no frames");
	sim->state.lr_runs = true;
	itv_test_edge(sim, ITV_PIN_LR, true);
}

static void fake_stop_lr(struct itv_hw *hw)
{
	to_simulation(hw)->state.lr_runs = false;
}

static void fake_notify(struct itv_hw *hw, const char *file)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->keeps_log) {
		strlcat(sim->log, file, sizeof(sim->log));
		strlcat(sim->log, " changed\n", sizeof(sim->log));
	}

	if (!strcmp(file, "panel_state")) {
		sim->state.notified_state = itv_seq_get_panel_state(&sim->state.seq);
		expect(sim, sim->state.notified_state != ITV_PANEL_ON || is_high(sim, BACKLIGHT) ||
		       !sim->state.seq.gate.brightness ||
		       sim->state.failed_until, "panel_state says on in the dark");
		expect(sim, sim->state.notified_state != ITV_PANEL_FAILED || sim->state.failed_until ||
		       sim->state.converter_faulty || sim->state.rail_forced[ITV_RAIL_VCC] ||
		       sim->state.rail_forced[ITV_RAIL_VBL], "panel_state says failed on a sound board");
	}
}

static void fake_log(struct itv_hw *hw, const char *level, struct va_format *message)
{
	struct simulation *sim = to_simulation(hw);
	size_t len;

	if (sim->keeps_log) {
		len = strlen(sim->log);
		snprintf(sim->log + len, sizeof(sim->log) - len, "%pV", message);
	}

	if (strcmp(level, KERN_ERR))
		return;

	sim->run.logged_error = true;
	expect(sim, write_keeps_failing(sim) || sim->state.mode == BAD_MODE || sim->state.converter_faulty ||
	       sim->state.rail_forced[ITV_RAIL_VCC] || sim->state.rail_forced[ITV_RAIL_VBL],
	       "an error was logged on a sound board");
}

const struct itv_hw_ops itv_test_hw_ops = {
	.now = fake_now,
	.sleep_until = fake_sleep_until,
	.set_timer = fake_set_timer,
	.set_pin = fake_set_pin,
	.read_pin = fake_read_pin,
	.set_rail = fake_set_rail,
	.rail_is_on = fake_rail_is_on,
	.rail_fell_at = fake_rail_fell_at,
	.set_pwm = fake_set_pwm,
	.read_pwm = fake_read_pwm,
	.set_backlight = fake_set_backlight,
	.backlight_is_on = fake_backlight_is_on,
	.i2c_write = fake_i2c_write,
	.start_lr = fake_start_lr,
	.stop_lr = fake_stop_lr,
	.notify = fake_notify,
	.log = fake_log,
};
