// SPDX-License-Identifier: GPL-2.0
/*
 * A driver that does nothing breaks no rule. So a sound panel must also light as
 * soon as the rules allow, and once all is quiet each line must match the settings.
 */

#include "models/duty.h"
#include "simulation.h"

/* The driver makes 651 ms of "more than 650", and two such waits may follow each other. */
#define SLACK_MS	2

#define QUIET_MS	3000

static bool has_picture(const struct simulation *sim)
{
	return (sim->state.enabled || sim->state.splash) && sim->state.system == AWAKE;
}

static bool backlight_is_wanted(const struct simulation *sim)
{
	return has_picture(sim) && sim->state.mode != BAD_MODE && sim->state.seq.gate.brightness &&
	       !(sim->board->selects_input && sim->state.i2c_state == ITV_I2C_SUSPENDED);
}

/* The earliest that a built-in backlight can be ready, counted from when it is first due. */
static ktime_t builtin_ready_at(struct simulation *sim)
{
	const ktime_t *ends_at = sim->state.checker.ends_at;
	u32 start_ms = sim->rules.ms[VBL_TO_BLON];
	/* One whose lines were stuck has to start from the beginning. */
	bool is_warming = is_high(sim, VBL) && !(sim->state.checker.waived & BIT_ULL(VBL_FORCED_MAX));

	if (!sim->state.backlight_was_due)
		sim->state.builtin_ready_at = is_warming ? max(ends_at[VBL_TO_BLON], ends_at[PWM_TO_BLON]) :
					     ktime_add_ms(sim->now, start_ms);
	if (!is_high(sim, VBL) && ends_at[VBL_MIN_OFF] > sim->now)
		sim->state.builtin_ready_at = max(sim->state.builtin_ready_at, ktime_add_ms(ends_at[VBL_MIN_OFF], start_ms));

	return sim->config.has_builtin_bl ? sim->state.builtin_ready_at : 0;
}

/* The earliest that the rules allow the light. */
static ktime_t backlight_allowed_at(struct simulation *sim)
{
	static const enum rule_id rules[] = { T5, BLACK_INTERVAL, PIN_CHANGE_DARK, INPUT_SELECT_BLACK, BLON_LOW };
	const ktime_t *ends_at = sim->state.checker.ends_at;
	ktime_t floor = max3(sim->now, builtin_ready_at(sim), sim->state.may_wait_until);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		floor = max(floor, ends_at[rules[i]]);

	/* An edge that is still to come has a black interval of its own. */
	if (itv_seq_get_setting(&sim->state.seq, ITV_PIN_3D) != is_high(sim, ITV_PIN_3D) ||
	    sim->state.unknown_pins & BIT(ITV_PIN_3D))
		floor = max(floor, ktime_add_ms(max(ends_at[STEREO_SPACING], sim->state.may_wait_until),
						sim->rules.ms[BLACK_INTERVAL]));

	return floor;
}

/* The clock is about to jump to @until, with no edge on the way. */
void itv_test_expect_no_delay(struct simulation *sim, ktime_t until, bool locked)
{
	bool due = backlight_is_wanted(sim) && !sim->state.failed_until;
	ktime_t floor;

	if (is_high(sim, BACKLIGHT)) {
		expect(sim, backlight_is_wanted(sim) || locked || sim->state.checker.waived & BIT_ULL(T6) ||
		       (sim->state.found_on && sim->run.system_busy),
		       "the light is on, but should not be");
	} else if (due) {
		floor = backlight_allowed_at(sim);
		if (locked)
			floor = max(floor, sim->state.checker.ends_at[I2C_GAP]);
		expect(sim, until <= ktime_add_ms(floor, SLACK_MS), "the light is late");
	}

	sim->state.backlight_was_due = due;
}

/* A call that no other action or failure held up must have returned by @floor. */
void itv_test_expect_by(struct simulation *sim, ktime_t floor, const char *problem)
{
	if (!sim->run.step.inner && !sim->state.failed_until)
		expect(sim, sim->now <= ktime_add_ms(max(floor, sim->state.may_wait_until), SLACK_MS),
		       problem);
}

static void expect_pins(struct simulation *sim)
{
	const struct itv_sequencer *seq = &sim->state.seq;
	u32 pins = sim->hw.wired & ITV_VCC_PINS & ~BIT(ITV_PIN_LR);
	u32 high = BIT(ITV_PIN_SELLVDS) | sim->has_odsel[sim->state.mode] << ITV_PIN_ODSEL;
	bool in_3d = itv_seq_get_setting(seq, ITV_PIN_3D);

	high |= in_3d << ITV_PIN_3D;
	high |= (itv_seq_get_dimming(seq) != ITV_DIMMING_OFF) << ITV_PIN_LD_EN;
	if (sim->option != ITV_NUM_PINS)
		high |= itv_seq_get_setting(seq, sim->option) << sim->option;

	expect(sim, is_high(sim, VCC), "VCC is off under a host");
	expect(sim, !((sim->state.checker.high ^ high) & pins), "a pin does not match its setting");
	expect(sim, !(pins & ~sim->state.driven_pins), "a pin was left floating");
	expect(sim, !in_3d || sim->has_3d[sim->state.mode], "3D is on in a mode without it");
	expect(sim, sim->state.lr_runs == in_3d && (is_high(sim, ITV_PIN_LR) == in_3d || sim->state.checker.waived),
	       "L/R does not match 3D");
}

/* Only a T-con that is out of reach may go on showing the demo. */
static void expect_tcon(struct simulation *sim)
{
	bool demo = itv_seq_get_dimming(&sim->state.seq) == ITV_DIMMING_DEMO;

	if (sim->state.mode == BAD_MODE)
		return;

	expect(sim, sim->state.tcon_shows_demo == demo ||
	       (!demo && !sim->state.i2c_state && (sim->state.tcon_may_be_stale || !sim->state.tcon_is_up_to_date)),
	       "the T-con's demo does not match the setting");
	expect(sim, sim->state.tcon_has_input || !sim->board->selects_input || !sim->state.i2c_state ||
	       sim->state.tcon_may_be_stale, "no input was selected");
}

static void expect_builtin_backlight(struct simulation *sim)
{
	const struct itv_builtin_bl_model *model = sim->config.model->builtin_bl;
	struct itv_sequencer *seq = &sim->state.seq;
	bool lit = is_high(sim, BACKLIGHT);
	u32 actual;

	if (itv_pin_is_wired(&sim->hw, ITV_PIN_ERR))
		expect(sim, itv_seq_get_backlight_fault(seq) == (lit && sim->state.converter_faulty),
		       "backlight_fault is wrong");

	actual = itv_seq_get_actual_brightness(seq);
	expect(sim, !actual == !lit, "actual_brightness does not match the light");

	expect(sim, sim->state.pwm_enabled || !sim->config.has_pwm || sim->board->pwm_rejects_duty_0 ||
	       sim->state.system == SLEEPING, "E_PWM is not held low");

	if (!lit) {
		expect(sim, !(sim->state.checker.high & (BIT(VBL) | BIT(PWM) | BIT(ITV_PIN_BLON) |
						BIT(ITV_PIN_SEL))) &&
		       !sim->state.rail_enabled[ITV_RAIL_VBL], "a dark backlight is still powered");
	} else if (sim->config.has_pwm) {
		expect(sim, sim->state.duty_ns == itv_brightness_to_duty(model, PWM_PERIOD_NS, actual),
		       "actual_brightness does not match the duty");
		expect(sim, sim->state.failed_until ||
		       actual == (is_high(sim, ITV_PIN_3D) ? 255 : itv_seq_get_brightness(seq)),
		       "the duty does not match the brightness");
	}
}

static void expect_panel_state(struct simulation *sim)
{
	enum itv_panel_state state = itv_seq_get_panel_state(&sim->state.seq), right = ITV_PANEL_ON;

	if (!has_picture(sim))
		right = ITV_PANEL_OFF;
	else if (sim->state.mode == BAD_MODE)
		right = ITV_PANEL_BAD_MODE;
	else if (is_high(sim, BACKLIGHT) ? sim->state.converter_faulty : backlight_is_wanted(sim))
		right = ITV_PANEL_FAILED;

	/* Where no light is wanted, a failure may show all the same. */
	expect(sim, state == right || (state == ITV_PANEL_FAILED && sim->state.failed_until &&
				     has_picture(sim) && !is_high(sim, BACKLIGHT)), "panel_state is wrong");
	expect(sim, state == sim->state.notified_state, "nobody was told of panel_state");
}

/* Lets the timer run out, so the world is of no use afterwards. */
void itv_test_expect_settled(struct simulation *sim)
{
	bool polls;

	itv_test_pass_time(sim, ktime_add_ms(sim->now, QUIET_MS), false);

	/* While the system is down, what would not go off is not tried again. */
	if (sim->state.stuck_while_down)
		return;

	polls = sim->board->polls_err && is_high(sim, ITV_PIN_BLON);
	expect(sim, (sim->state.timer_at != ITV_NEVER) == polls, "the timer runs, or ERR is not polled");
	expect_panel_state(sim);
	if (sim->config.has_builtin_bl)
		expect_builtin_backlight(sim);

	if (sim->state.enabled && sim->state.system == AWAKE && !sim->state.failed_until) {
		expect_pins(sim);
		expect_tcon(sim);
	} else if (sim->state.mode == NO_MODE && !sim->state.found_on) {
		expect(sim, !(sim->state.checker.high & GENMASK(ITV_NUM_PINS - 1, 0)) &&
		       !sim->state.rail_enabled[ITV_RAIL_VCC], "a panel that is off still has power");
	}
}
