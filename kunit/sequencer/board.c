// SPDX-License-Identifier: GPL-2.0
/* The far side of the seam: a clock that jumps, and a board that shows each edge to the judge. */

#include <linux/errno.h>

#include "world.h"

#define RULE(id)	BIT_ULL(id)

/* For so long after BLON, this converter signals ERR though it is sound. */
#define CONVERTER_START_MS	450

static struct world *to_world(struct itv_hw *hw)
{
	return container_of(hw, struct world, hw);
}

void itv_test_edge(struct world *w, unsigned int signal, bool high)
{
	if (signal >= NEW_DUTY || is_high(w, signal) != high)
		fail(w, itv_test_judge_edge(&w->is.judge, &w->book, signal, high, w->now));
}

/* VCC and a built-in light are each made by two lines. */
static void follow_lines(struct world *w)
{
	bool switch_open = itv_pin_is_wired(&w->hw, ITV_PIN_ENABLE) && !is_high(w, ITV_PIN_ENABLE);

	itv_test_edge(w, VCC, w->is.rail_up[ITV_RAIL_VCC] && !switch_open);
	if (!is_high(w, VCC)) {
		w->is.tcon_shows_demo = false;
		w->is.tcon_has_input = false;
		w->is.tcon_was_told = false;
	}

	if (!w->config.has_builtin_bl)
		return;

	itv_test_edge(w, VBL, w->is.rail_up[ITV_RAIL_VBL]);
	itv_test_edge(w, LIGHT, is_high(w, VBL) && is_high(w, ITV_PIN_BLON));

	/* V500DK1 3.2.3 note 8 */
	expect(w, !is_high(w, LIGHT) || !is_high(w, ITV_PIN_3D) || !is_high(w, PWM) ||
	       w->is.duty_ns == PWM_PERIOD_NS || w->is.judge.waived & RULE(MOVES_WHILE_LIT),
	       "the light is dimmed in 3D");
}

static void jump(struct world *w, ktime_t until, bool locked)
{
	if (until <= w->now)
		return;

	fail(w, itv_test_judge_time(&w->is.judge, until));
	itv_test_expect_no_delay(w, until, locked);
	w->now = until;
}

/* The driver's work runs on time, unless the lock is held. A waiter is more punctual still. */
void itv_test_pass_time(struct world *w, ktime_t until, bool locked)
{
	while (!locked && (w->is.alert || w->is.timer_at < until)) {
		if (!w->is.alert)
			jump(w, w->is.timer_at, false);
		w->is.alert = false;
		itv_seq_update(&w->is.seq);

		if (w->is.timer_at <= w->now) {
			fail(w, "the timer is set for the past");
			break;
		}
	}

	jump(w, until, locked);
}

static ktime_t board_now(struct itv_hw *hw)
{
	struct world *w = to_world(hw);

	/* The jump ends a loop that waits for the clock without sleeping. */
	if (++w->play.clock_reads > 10000) {
		fail(w, "the driver spins");
		w->now = ktime_add_ms(w->now, 1000);
	}

	return w->now;
}

static int board_sleep_until(struct itv_hw *hw, ktime_t until, bool killable)
{
	bool locked = mutex_is_locked(&hw->lock);
	struct world *w = to_world(hw);

	/* The jump ends any loop of waits. */
	if (until == ITV_NEVER || ++w->play.waits > 100) {
		fail(w, "a wait has no end");
		until = ktime_add_ms(w->now, 100000);
	}

	if (until > w->now)
		itv_test_interrupt(w, until, killable, locked);
	if (killable && w->play.killed)
		return -EINTR;

	itv_test_pass_time(w, until, locked);

	return 0;
}

static void board_set_timer(struct itv_hw *hw, ktime_t when)
{
	to_world(hw)->is.timer_at = when;
}

/* The rules that no driver can keep once a line will not fall. */
static u64 rules_lost_with(unsigned int signal)
{
	const u64 backlight = RULE(VBL_FORCED_MAX);
	const u64 light = backlight | RULE(VCC_FORCED_MAX) | RULE(VIDEO_UNDER_LIGHT) | RULE(T6) |
			  RULE(MOVES_WHILE_LIT);

	switch (signal) {
	case LIGHT:
		return light;
	case ITV_PIN_BLON:
		return backlight | RULE(VBL_UNDER_INPUT) | RULE(PWM_UNDER_BLON) | RULE(BLON_TO_OFF);
	case PWM:
		return backlight | RULE(VBL_UNDER_INPUT) | RULE(SEL_UNDER_PWM) |
		       RULE(VBL_TO_PWM_MAX);
	case ITV_PIN_SEL:
		return backlight | RULE(VBL_UNDER_INPUT);
	case VBL:
		return backlight | RULE(BLON_TO_OFF_MAX) | RULE(VBL_TO_PWM_MAX) |
		       RULE(VBL_TO_BLON_MAX);
	case ITV_PIN_ENABLE:
		return RULE(T3_MAX) | RULE(VCC_UNDER_VIDEO);
	default:
		return RULE(T3_MAX) | RULE(VCC_FORCED_MAX);
	}
}

static void excuse(struct world *w, enum excuse excuse)
{
	w->is.excuse = max_t(u8, w->is.excuse, excuse);
}

/* The driver cannot tell whether this line has just moved, and may wait as if it had. */
static void allow_for_doubt(struct world *w, unsigned int signal)
{
	u32 ms = w->book.ms[SETTLE];

	if (signal == ITV_PIN_3D || signal == I2C_WRITE)
		ms = w->book.ms[BLACK] + 1;
	else if (signal == ITV_PIN_ENABLE)
		ms = w->delays.t4 + w->delays.t2;
	else if (signal == ITV_PIN_BLON || signal == LIGHT)
		ms = max(w->book.ms[BLON_LOW], w->delays.t6);

	w->is.grace_ends_at = max(w->is.grace_ends_at, ktime_add_ms(w->now, ms));
}

/* Is this the write that the step makes fail, or a later one to the same line? */
static bool write_fails(struct world *w, unsigned int signal, bool changes, bool high)
{
	struct play *play = &w->play;
	bool first = false;

	if (changes && play->failing_signal < 0) {
		if (signal < ITV_NUM_PINS)
			play->pin_writes |= BIT_ULL(play->writes);
		first = play->step.failure && play->writes == play->step.failing_write;
		play->writes++;
	}

	if (first)
		play->failing_signal = signal;
	if (play->failing_signal != signal || (!changes && play->step.failure != LOST))
		return false;

	/* The driver keeps its lock through each attempt's gap. */
	if (signal == I2C_WRITE && w->config.has_builtin_bl)
		w->is.judge.waived |= RULE(VBL_FORCED_MAX);
	if (play->step.failure == GLITCH)
		return first;

	if (signal != I2C_WRITE && (!high || play->step.failure == LOST)) {
		w->is.judge.waived |= rules_lost_with(signal);
		if (w->is.system != AWAKE) {
			w->is.judge.waived |= RULE(DOWN_UNDER_LIGHT);
			w->is.stuck_while_down = true;
		}
	}

	/* The input is selected only in the dark. */
	if (signal == I2C_WRITE || signal == LIGHT || signal == ITV_PIN_BLON)
		w->is.tcon_refused = w->config.has_tcon;

	/* A rail that would not start may have made a pulse. */
	if (high && (signal == VCC || signal == VBL))
		start_rule(w, signal == VCC ? T4 : VBL_REST);

	if (signal == VCC || signal == ITV_PIN_ENABLE || BIT(signal) & ITV_FORMAT_PINS)
		excuse(w, UNTIL_A_MODESET);
	else if (signal != I2C_WRITE)
		excuse(w, w->play.host_busy && !w->is.prepared ? UNTIL_A_MODESET : UNTIL_A_WRITE);

	allow_for_doubt(w, signal);

	return true;
}

static int board_set_pin(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct world *w = to_world(hw);
	bool first = w->play.failing_signal < 0;
	bool fails = write_fails(w, pin, is_high(w, pin) != high, high);

	expect(w, itv_pin_is_wired(hw, pin) &&
	       pin != ITV_PIN_ERR, "a pin that is no output was set");
	expect(w, pin != ITV_PIN_LR || !w->is.lr_runs, "L/R was set under its worker");
	expect(w, pin != ITV_PIN_3D || !w->is.lr_runs || high, "2D/3D fell while L/R runs");
	if (fails && w->play.step.failure != LOST) {
		w->is.cached |= BIT(pin);
		return -EIO;
	}
	if (fails && !first)
		return -EIO;

	/* Some expanders send a level that they refused along with their next write. */
	w->is.cached &= ~BIT(pin);
	expect(w, !w->is.cached || w->is.doubted & w->is.cached,
	       "a refused level was left to land");

	if (w->is.doubted & BIT(pin))
		allow_for_doubt(w, pin);
	if (pin == ITV_PIN_BLON && high)
		w->is.converter_starts_at = ktime_add_ms(w->now, CONVERTER_START_MS);

	w->is.doubted &= ~BIT(pin);
	w->is.driven |= BIT(pin);
	itv_test_edge(w, pin, high);
	if (pin >= ITV_PIN_BLON)
		follow_lines(w);

	return fails || (high && w->board->rises_report_errors) ? -EIO : 0;
}

/* As with the kernel's GPIOs, an output that reads 0 proves nothing. */
static struct itv_pin_reading board_read_pin(struct itv_hw *hw, enum itv_pin pin)
{
	struct world *w = to_world(hw);
	bool driven = w->is.driven & BIT(pin);
	struct itv_pin_reading reading = {
		.high = is_high(w, pin), .is_reliable = is_high(w, pin) || !driven,
		.is_input = !driven, .is_output = driven,
	};

	if (driven && w->board->outputs_read_0)
		reading = (struct itv_pin_reading){ .is_output = true };
	if (pin == ITV_PIN_ERR)
		reading.high = w->is.converter_faulty || !is_high(w, LIGHT) ||
			       w->now < w->is.converter_starts_at;

	if (w->play.failing_signal == pin && w->play.step.failure == LOST)
		reading = (struct itv_pin_reading){ };
	if (!reading.is_reliable) {
		w->is.doubted |= BIT(pin);
		allow_for_doubt(w, pin);
	}

	return reading;
}

static void move_rail(struct world *w, enum itv_rail rail, bool up)
{
	if (w->is.rail_up[rail] == up)
		return;

	w->is.rail_up[rail] = up;
	w->is.rail_forced[rail] = false;
	w->fell_at[rail] = w->now;
	follow_lines(w);
}

static bool others_count_on(const struct world *w, enum itv_rail rail)
{
	return rail == ITV_RAIL_VCC && (w->is.fan_runs || w->board->vcc == ALWAYS_ON);
}

/* Like the regulator core, this switches the rail only for its first and its last user. */
static int board_set_rail(struct itv_hw *hw, enum itv_rail rail, bool on)
{
	struct world *w = to_world(hw);
	bool switches = !others_count_on(w, rail) && w->is.rail_up[rail] != on;

	expect(w, rail == ITV_RAIL_VCC ? w->config.has_supply : w->config.has_builtin_bl,
	       "a supply that the board lacks was set");
	expect(w, w->is.rail_held[rail] != on, "a supply's count is unbalanced");
	if (write_fails(w, rail == ITV_RAIL_VCC ? VCC : VBL, switches, on))
		return -EIO;

	/* A supply that was stuck on behind the open switch gets a T4 of its own. */
	if (rail == ITV_RAIL_VCC && !on && w->is.judge.waived & RULE(T3_MAX))
		allow_for_doubt(w, ITV_PIN_ENABLE);

	w->is.rail_held[rail] = on;
	if (switches)
		move_rail(w, rail, on);
	else if (on && !w->is.rail_up[rail])
		excuse(w, UNTIL_A_MODESET);

	return switches && !on && rail == ITV_RAIL_VCC && w->board->parent_sticks ? -EIO : 0;
}

void itv_test_set_fan(struct world *w, bool runs)
{
	w->is.fan_runs = runs;
	if (!w->is.rail_held[ITV_RAIL_VCC])
		move_rail(w, ITV_RAIL_VCC, runs);
}

/* The driver did not make this edge, and has 100 ms to answer it. */
void itv_test_force_off(struct world *w, enum itv_rail rail)
{
	u64 waived = w->is.judge.waived;

	w->is.judge.waived = U64_MAX;
	move_rail(w, rail, false);
	w->is.judge.waived = waived;
	w->is.rail_forced[rail] = true;
	w->is.alert = true;

	if (rail == ITV_RAIL_VCC) {
		w->is.judge.waived |= RULE(VIDEO_NEEDS_VCC) | RULE(VCC_UNDER_VIDEO) | RULE(T3) |
				      RULE(FORMAT_UNDER_VIDEO);
		excuse(w, UNTIL_A_MODESET);
	} else {
		excuse(w, UNTIL_A_WRITE);
	}

	itv_test_edge(w, rail == ITV_RAIL_VCC ? VCC_FORCED : VBL_FORCED, true);
}

static bool board_rail_is_on(struct itv_hw *hw, enum itv_rail rail)
{
	return to_world(hw)->is.rail_up[rail];
}

static ktime_t board_rail_fell_at(struct itv_hw *hw, enum itv_rail rail)
{
	struct world *w = to_world(hw);

	return w->is.rail_up[rail] ? ITV_NEVER : w->fell_at[rail];
}

static int board_set_pwm(struct itv_hw *hw, u32 duty_ns, bool enabled)
{
	struct world *w = to_world(hw);
	const struct sheet_converter *converter = w->sheet->converter;
	u32 old = w->is.duty_ns, percent = PWM_PERIOD_NS / 100;

	expect(w, w->config.has_pwm, "a PWM that the board lacks was set");

	/* 3.2.2 */
	expect(w, !duty_ns || duty_ns == PWM_PERIOD_NS ||
	       (duty_ns >= converter->least_percent * percent &&
		duty_ns <= converter->gap_from_percent * percent), "the duty is illegal");
	expect(w, enabled || w->board->pwm_refuses_0 ||
	       (w->board->pwm_sleeps && w->is.system == SLEEPING), "the PWM was left to float");
	if (enabled && !duty_ns && w->board->pwm_refuses_0)
		return -EINVAL;
	if (write_fails(w, PWM, duty_ns != old, duty_ns))
		return -EIO;

	w->is.duty_ns = duty_ns;
	w->is.pwm_enabled = enabled;
	if (old && duty_ns && duty_ns != old)
		itv_test_edge(w, NEW_DUTY, true);
	itv_test_edge(w, PWM, duty_ns);
	follow_lines(w);

	return 0;
}

static bool board_read_pwm(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns)
{
	*duty_ns = to_world(hw)->is.duty_ns;
	*period_ns = PWM_PERIOD_NS;

	return *duty_ns && !to_world(hw)->board->pwm_cannot_be_read;
}

static int board_set_light(struct itv_hw *hw, bool on)
{
	struct world *w = to_world(hw);

	w->play.held_light_dark = !on;
	if (write_fails(w, LIGHT, is_high(w, LIGHT) != on, on))
		return -EIO;

	itv_test_edge(w, LIGHT, on);

	return 0;
}

static bool board_light_is_on(struct itv_hw *hw)
{
	return is_high(to_world(hw), LIGHT);
}

/* The board's made-up input select is two writes: the mode's height in thousands, and 0. */
static int board_send(struct itv_hw *hw, const u8 *bytes, int len)
{
	struct world *w = to_world(hw);
	const struct sheet *sheet = w->sheet;

	expect(w, w->is.link == ITV_I2C_ACTIVE, "an I2C write with no bus");
	itv_test_edge(w, I2C_WRITE, true);
	if (write_fails(w, I2C_WRITE, true, true))
		return -ENXIO;

	if (w->board->selects_input) {
		itv_test_edge(w, INPUT_SELECT, true);
		expect(w, len == 1 && (!*bytes || *bytes == w->modes[w->is.mode].vactive / 1000),
		       "the wrong input was selected");
		expect(w, !w->is.tcon_was_told, "the input was selected twice");
		w->is.tcon_has_input = !*bytes;
		w->is.tcon_was_told = !*bytes;
	} else {
		/* Appendix A */
		expect(w, len == sheet->demo_len && !memcmp(bytes, sheet->demo, len - 1),
		       "the T-con got an unknown command");
		expect(w, !w->is.tcon_was_told || w->is.tcon_shows_demo != bytes[len - 1],
		       "the T-con was told what it knew");
		w->is.tcon_shows_demo = bytes[len - 1];
		w->is.tcon_was_told = true;
	}

	return 0;
}

/* L/R stays high while it runs, which is the worse level to be left at. */
static void board_start_lr(struct itv_hw *hw)
{
	struct world *w = to_world(hw);

	expect(w, !w->is.lr_runs && is_high(w, LVDS), "L/R was started twice, or with no frames");
	w->is.lr_runs = true;
	itv_test_edge(w, ITV_PIN_LR, true);
}

static void board_stop_lr(struct itv_hw *hw)
{
	to_world(hw)->is.lr_runs = false;
}

static void board_notify(struct itv_hw *hw, const char *file)
{
	struct world *w = to_world(hw);

	if (w->keeps_log) {
		strlcat(w->log, file, sizeof(w->log));
		strlcat(w->log, " changed\n", sizeof(w->log));
	}

	if (!strcmp(file, "panel_state")) {
		w->is.notified_state = itv_seq_get_panel_state(&w->is.seq);
		expect(w, w->is.notified_state != ITV_PANEL_ON || is_high(w, LIGHT) ||
		       !w->is.seq.gate.brightness ||
		       w->is.excuse, "panel_state says on in the dark");
		expect(w, w->is.notified_state != ITV_PANEL_FAILED || w->is.excuse ||
		       w->is.converter_faulty || w->is.rail_forced[ITV_RAIL_VCC] ||
		       w->is.rail_forced[ITV_RAIL_VBL], "panel_state says failed on a sound board");
	}
}

static void board_log(struct itv_hw *hw, const char *level, struct va_format *message)
{
	struct world *w = to_world(hw);
	size_t len;

	if (w->keeps_log) {
		len = strlen(w->log);
		snprintf(w->log + len, sizeof(w->log) - len, "%pV", message);
	}

	if (strcmp(level, KERN_ERR))
		return;

	w->play.logged_error = true;
	expect(w, is_failing(w) || w->is.mode == BAD_MODE || w->is.converter_faulty ||
	       w->is.rail_forced[ITV_RAIL_VCC] || w->is.rail_forced[ITV_RAIL_VBL],
	       "an error was logged on a sound board");
}

const struct itv_hw_ops itv_test_hw_ops = {
	.now = board_now,
	.sleep_until = board_sleep_until,
	.set_timer = board_set_timer,
	.set_pin = board_set_pin,
	.read_pin = board_read_pin,
	.set_rail = board_set_rail,
	.rail_is_on = board_rail_is_on,
	.rail_fell_at = board_rail_fell_at,
	.set_pwm = board_set_pwm,
	.read_pwm = board_read_pwm,
	.set_backlight = board_set_light,
	.backlight_is_on = board_light_is_on,
	.i2c_write = board_send,
	.start_lr = board_start_lr,
	.stop_lr = board_stop_lr,
	.notify = board_notify,
	.log = board_log,
};
