// SPDX-License-Identifier: GPL-2.0
/*
 * A driver that does nothing breaks no rule. So a sound panel must also light as
 * soon as the rules allow, and once all is quiet each line must match the settings.
 */

#include "models/duty.h"
#include "world.h"

/* The driver makes 651 ms of "more than 650", and two such waits may follow each other. */
#define SLACK_MS	2

#define QUIET_MS	3000

static bool has_picture(const struct world *w)
{
	return (w->is.enabled || w->is.splash) && w->is.system == AWAKE;
}

static bool should_shine(const struct world *w)
{
	return has_picture(w) && w->is.mode != BAD_MODE && w->is.seq.gate.brightness &&
	       !(w->board->selects_input && w->is.link == ITV_I2C_SUSPENDED);
}

/* The earliest that a built-in backlight can be ready, counted from when it is first due. */
static ktime_t warm_at(struct world *w)
{
	const ktime_t *ends_at = w->is.judge.ends_at;
	u32 start_ms = w->book.ms[VBL_TO_BLON];
	/* One whose lines were stuck has to start from the beginning. */
	bool is_warming = is_high(w, VBL) && !(w->is.judge.waived & BIT_ULL(VBL_FORCED_MAX));

	if (!w->is.was_due)
		w->is.warm_at = is_warming ? max(ends_at[VBL_TO_BLON], ends_at[PWM_TO_BLON]) :
					     ktime_add_ms(w->now, start_ms);
	if (!is_high(w, VBL) && ends_at[VBL_REST] > w->now)
		w->is.warm_at = max(w->is.warm_at, ktime_add_ms(ends_at[VBL_REST], start_ms));

	return w->config.has_builtin_bl ? w->is.warm_at : 0;
}

/* The earliest that the rules allow the light. */
static ktime_t light_floor(struct world *w)
{
	static const enum rule_id rules[] = { T5, BLACK, SETTLE, SELECT_BLACK, BLON_LOW };
	const ktime_t *ends_at = w->is.judge.ends_at;
	ktime_t floor = max3(w->now, warm_at(w), w->is.grace_ends_at);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		floor = max(floor, ends_at[rules[i]]);

	/* An edge that is still to come has a black interval of its own. */
	if (itv_seq_get_setting(&w->is.seq, ITV_PIN_3D) != is_high(w, ITV_PIN_3D) ||
	    w->is.doubted & BIT(ITV_PIN_3D))
		floor = max(floor, ktime_add_ms(max(ends_at[STEREO_SPACING], w->is.grace_ends_at),
						w->book.ms[BLACK]));

	return floor;
}

/* The clock is about to jump to @until, with no edge on the way. */
void itv_test_expect_no_delay(struct world *w, ktime_t until, bool locked)
{
	bool due = should_shine(w) && !w->is.excuse;
	ktime_t floor;

	if (is_high(w, LIGHT)) {
		expect(w, should_shine(w) || locked || w->is.judge.waived & BIT_ULL(T6) ||
		       (w->is.found_on && w->play.system_busy),
		       "the light is on, but should not be");
	} else if (due) {
		floor = light_floor(w);
		if (locked)
			floor = max(floor, w->is.judge.ends_at[I2C_GAP]);
		expect(w, until <= ktime_add_ms(floor, SLACK_MS), "the light is late");
	}

	w->is.was_due = due;
}

/* A call that no other action or failure held up must have returned by @floor. */
void itv_test_expect_by(struct world *w, ktime_t floor, const char *problem)
{
	if (!w->play.step.inner && !w->is.excuse)
		expect(w, w->now <= ktime_add_ms(max(floor, w->is.grace_ends_at), SLACK_MS),
		       problem);
}

static void expect_pins(struct world *w)
{
	const struct itv_sequencer *seq = &w->is.seq;
	u32 pins = w->hw.wired & ITV_VCC_PINS & ~BIT(ITV_PIN_LR);
	u32 high = BIT(ITV_PIN_SELLVDS) | w->has_odsel[w->is.mode] << ITV_PIN_ODSEL;
	bool in_3d = itv_seq_get_setting(seq, ITV_PIN_3D);

	high |= in_3d << ITV_PIN_3D;
	high |= (itv_seq_get_dimming(seq) != ITV_DIMMING_OFF) << ITV_PIN_LD_EN;
	if (w->option != ITV_NUM_PINS)
		high |= itv_seq_get_setting(seq, w->option) << w->option;

	expect(w, is_high(w, VCC), "VCC is off under a host");
	expect(w, !((w->is.judge.high ^ high) & pins), "a pin does not match its setting");
	expect(w, !(pins & ~w->is.driven), "a pin was left floating");
	expect(w, !in_3d || w->has_3d[w->is.mode], "3D is on in a mode without it");
	expect(w, w->is.lr_runs == in_3d && (is_high(w, ITV_PIN_LR) == in_3d || w->is.judge.waived),
	       "L/R does not match 3D");
}

/* Only a T-con that is out of reach may go on showing the demo. */
static void expect_tcon(struct world *w)
{
	bool demo = itv_seq_get_dimming(&w->is.seq) == ITV_DIMMING_DEMO;

	if (w->is.mode == BAD_MODE)
		return;

	expect(w, w->is.tcon_shows_demo == demo ||
	       (!demo && !w->is.link && (w->is.tcon_refused || !w->is.tcon_was_told)),
	       "the T-con's demo does not match the setting");
	expect(w, w->is.tcon_has_input || !w->board->selects_input || !w->is.link ||
	       w->is.tcon_refused, "no input was selected");
}

static void expect_converter(struct world *w)
{
	const struct itv_builtin_bl_model *model = w->config.model->builtin_bl;
	struct itv_sequencer *seq = &w->is.seq;
	bool lit = is_high(w, LIGHT);
	u32 actual;

	if (itv_pin_is_wired(&w->hw, ITV_PIN_ERR))
		expect(w, itv_seq_get_backlight_fault(seq) == (lit && w->is.converter_faulty),
		       "backlight_fault is wrong");

	actual = itv_seq_get_actual_brightness(seq);
	expect(w, !actual == !lit, "actual_brightness does not match the light");

	expect(w, w->is.pwm_enabled || !w->config.has_pwm || w->board->pwm_refuses_0 ||
	       w->is.system == SLEEPING, "E_PWM is not held low");

	if (!lit) {
		expect(w, !(w->is.judge.high & (BIT(VBL) | BIT(PWM) | BIT(ITV_PIN_BLON) |
						BIT(ITV_PIN_SEL))) &&
		       !w->is.rail_held[ITV_RAIL_VBL], "a dark backlight is still powered");
	} else if (w->config.has_pwm) {
		expect(w, w->is.duty_ns == itv_brightness_to_duty(model, PWM_PERIOD_NS, actual),
		       "actual_brightness does not match the duty");
		expect(w, w->is.excuse ||
		       actual == (is_high(w, ITV_PIN_3D) ? 255 : itv_seq_get_brightness(seq)),
		       "the duty does not match the brightness");
	}
}

static void expect_panel_state(struct world *w)
{
	enum itv_panel_state state = itv_seq_get_panel_state(&w->is.seq), right = ITV_PANEL_ON;

	if (!has_picture(w))
		right = ITV_PANEL_OFF;
	else if (w->is.mode == BAD_MODE)
		right = ITV_PANEL_BAD_MODE;
	else if (is_high(w, LIGHT) ? w->is.converter_faulty : should_shine(w))
		right = ITV_PANEL_FAILED;

	/* Where no light is wanted, a failure may show all the same. */
	expect(w, state == right || (state == ITV_PANEL_FAILED && w->is.excuse &&
				     has_picture(w) && !is_high(w, LIGHT)), "panel_state is wrong");
	expect(w, state == w->is.notified_state, "nobody was told of panel_state");
}

/* Lets the timer run out, so the world is of no use afterwards. */
void itv_test_expect_settled(struct world *w)
{
	bool polls;

	itv_test_pass_time(w, ktime_add_ms(w->now, QUIET_MS), false);

	/* While the system is down, what would not go off is not tried again. */
	if (w->is.stuck_while_down)
		return;

	polls = w->board->polls_err && is_high(w, ITV_PIN_BLON);
	expect(w, (w->is.timer_at != ITV_NEVER) == polls, "the timer runs, or ERR is not polled");
	expect_panel_state(w);
	if (w->config.has_builtin_bl)
		expect_converter(w);

	if (w->is.enabled && w->is.system == AWAKE && !w->is.excuse) {
		expect_pins(w);
		expect_tcon(w);
	} else if (w->is.mode == NO_MODE && !w->is.found_on) {
		expect(w, !(w->is.judge.high & GENMASK(ITV_NUM_PINS - 1, 0)) &&
		       !w->is.rail_held[ITV_RAIL_VCC], "a panel that is off still has power");
	}
}
