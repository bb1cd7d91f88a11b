// SPDX-License-Identifier: GPL-2.0
/*
 * Sequences that are worth a name, or longer than the search goes. The same judge
 * sees their edges. Each also states how it must end, and what the user is told.
 */

#include "simulation.h"

#define INSIDE(action, wait, inner)	{ action, inner, wait }
#define FAILING(action, write, how)	{ action, NO_ACTION, 0, how, (write) - 1 }

static const struct sequence {
	const char *name;
	struct board_config board;
	struct step steps[8];
	enum itv_panel_state final_state;
	/* In the log, or "FILE changed" for a notification; and how often, if not once. */
	const char *log_text;
	unsigned int times;
} sequences[] = {
	{
		"VCC always on: the fall of 2D/3D at a blank has its black",
		{ .datasheet = V546HK3, .vcc = VCC_ALWAYS_ON },
		{ { SET_3D }, { SHOW }, { BLANK }, { SET_2D }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"VCC shared: the fall of 2D/3D at a blank has its black",
		{ .datasheet = V546HK3, .vcc = VCC_SHARED },
		{ { SET_3D }, { SHOW }, { TOGGLE_FAN }, { BLANK }, { SET_2D }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"VCC always on: a reload does not forget the fall of 2D/3D",
		{ .datasheet = V546HK3, .vcc = VCC_ALWAYS_ON },
		{ { SET_3D }, { SHOW }, { BLANK }, { UNBIND }, { REBIND }, { SET_3D }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"a short T4 does not bring two edges of 2D/3D together",
		{ .datasheet = V546HK3, .short_delays = true },
		{ { SET_3D }, { SHOW }, { BLANK }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"an unblank in flight does not light after shutdown",
		{ .datasheet = V500DK1, .backlight = BUILTIN_BL },
		{ INSIDE(SHOW, 1, SHUT_DOWN) }, ITV_PANEL_OFF,
	}, {
		"an unblank in flight at a suspend lights at resume",
		{ .datasheet = V500DK1, .backlight = BUILTIN_BL },
		{ INSIDE(SHOW, 1, SUSPEND), { WAIT_LONG }, { RESUME } }, ITV_PANEL_ON,
	}, {
		"so does one that found VCC's bus asleep", { .datasheet = V546HK3 },
		{ { SUSPEND }, FAILING(SHOW, 1, KEEPS_FAILING), { RESUME } }, ITV_PANEL_ON,
		"power-supply: cannot turn it on",
	}, {
		"a pin in doubt keeps it dark", { .datasheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, LOSES_BUS) }, ITV_PANEL_FAILED,
		"mode-3d-gpios: cannot set it to 1",
	}, {
		"writing 2d lights it again", { .datasheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, LOSES_BUS), { SET_2D } }, ITV_PANEL_ON,
	}, {
		"a pin that surely stayed needs no second write", { .datasheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, KEEPS_FAILING) }, ITV_PANEL_ON,
	}, {
		"an option in doubt does not put the light out", { .datasheet = V546HK3 },
		{ { SHOW }, FAILING(TOGGLE_OPTION, 1, LOSES_BUS) }, ITV_PANEL_ON,
	}, {
		"VCC is forced off", { .datasheet = V546HK3 },
		{ { SET_3D }, { SHOW }, { FORCE_VCC_OFF } }, ITV_PANEL_FAILED,
		"power-supply: it was forced off",
	}, {
		"VBL is forced off", { .datasheet = V570H1, .backlight = BUILTIN_BL },
		{ { SHOW }, { FORCE_VBL_OFF } }, ITV_PANEL_FAILED, "vbl-supply: it was forced off",
	}, {
		"VBL rests", { .datasheet = V570H1, .backlight = BUILTIN_BL },
		{ { SHOW }, { BRIGHTNESS_0 }, { WAIT_FOR_TIMER }, { BRIGHTNESS_FULL } }, ITV_PANEL_ON,
	}, {
		"T4 holds across hibernation", { .datasheet = V546HK3 },
		{ { SHOW }, { BLANK }, { SUSPEND }, { RESTORE }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"shutdown waits out T4 for a bootloader",
		{ .datasheet = V546HK3, .boot = BOOT_VCC_ON },
		{ { SHOW }, { BLANK }, { SHUT_DOWN } }, ITV_PANEL_OFF,
	}, {
		"nomodeset leaves even a picture that cannot be read back",
		{ .datasheet = V570H1, .vcc = VCC_GPIO_AND_SUPPLY, .backlight = BUILTIN_BL, .boot = BOOT_PICTURE_KEPT,
		  .nomodeset = true, .outputs_read_0 = true },
		{ { WAIT_LONG }, { BRIGHTNESS_0 }, { BRIGHTNESS_FULL } }, ITV_PANEL_ON,
	}, {
		"a picture that cannot be kept says why", { .datasheet = V546HK3, .boot = BOOT_PICTURE },
		{ { WAIT_LONG } }, ITV_PANEL_OFF, "innolux,keep-boot-picture is not set",
	}, {
		"a mode that cannot be read is lit with a warning", { .datasheet = V546HK3 },
		{ { SHOW_UNKNOWN_MODE } }, ITV_PANEL_ON, "mode not checked",
	}, {
		"a bad mode says why", { .datasheet = V546HK3 },
		{ { SHOW_BAD_MODE } }, ITV_PANEL_BAD_MODE, "kept off: pixel clock 74250000 Hz",
	}, {
		"a mode without 3D falls back", { .datasheet = V650HP1 },
		{ { SET_3D }, { SHOW_OTHER_MODE } }, ITV_PANEL_ON,
		"has no 3D; 3D needs 1920x1080 at 120 Hz with 1125 lines\nstereo_mode changed",
	}, {
		"2160p hints at its command once", { .datasheet = V580DK1 },
		{ { SHOW_OTHER_MODE }, { BLANK }, { SHOW_OTHER_MODE } }, ITV_PANEL_ON,
		"may need an I2C command",
	}, {
		"a refused demo is given up", { .datasheet = V650HP1 },
		{ { DIMMING_DEMO }, FAILING(SHOW, 5, KEEPS_FAILING) }, ITV_PANEL_ON,
		"local_dimming changed",
	}, {
		"the demo is sent once its bus has resumed", { .datasheet = V650HP1 },
		{ { DIMMING_DEMO }, { SUSPEND }, { SHOW }, { RESUME } }, ITV_PANEL_ON,
	}, {
		"the demo is sent again after a power cycle", { .datasheet = V650HP1 },
		{ { DIMMING_DEMO }, { SHOW }, { BLANK }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"a sleep counts as T4", { .datasheet = V580DK1 },
		{ { SHOW }, { BLANK }, { SUSPEND }, { WAIT_LONG }, { RESUME }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"a failed prepare is forgotten at the blank", { .datasheet = V580DK1 },
		{ FAILING(SHOW, 1, KEEPS_FAILING), { BLANK }, { SUSPEND }, { RESUME } }, ITV_PANEL_OFF,
		"panel_state changed", 2,
	}, {
		"the demo comes and goes with the T-con", { .datasheet = V650HP1 },
		{ { TOGGLE_TCON }, { TOGGLE_TCON }, { SUSPEND }, { RESUME } }, ITV_PANEL_OFF,
		"local_dimming_available changed", 3,
	}, {
		"a converter's fault is reported", { .datasheet = V500DK1, .backlight = BUILTIN_BL },
		{ { SHOW }, { TOGGLE_ERR } }, ITV_PANEL_FAILED,
		"the converter signals ERR\nbacklight_fault changed",
	}, {
		"a PWM that cannot be held low is named once",
		{ .datasheet = V570H1, .backlight = BUILTIN_BL, .pwm_rejects_duty_0 = true },
		{ { SHOW }, { BLANK } }, ITV_PANEL_OFF, "cannot hold E_PWM low",
	}, {
		/* At the blank, and 200, 600, 1400 and 3000 ms after it. */
		"a stuck rail is tried again less and less often", { .datasheet = V580DK1 },
		{ { SHOW }, FAILING(BLANK, 4, KEEPS_FAILING), { WAIT_FOR_TIMER, .failure = KEEPS_FAILING },
		  FAILING(WAIT_LONG, 1, KEEPS_FAILING), { WAIT_LONG }, { WAIT_LONG } },
		ITV_PANEL_OFF, "cannot turn it off", 5,
	},
};

NAMED_PARAM(sequence, sequences);

static unsigned int count(const char *text, const char *part)
{
	unsigned int times = 0;

	for (; (text = strstr(text, part)); text++)
		times++;

	return times;
}

static void itv_test_sequence(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct board_config board = sequence->board;
	unsigned int steps_run = 0;
	struct simulation *sim;

	board.name = sequence->name;
	sim = itv_test_create_simulation(test, &board);
	sim->keeps_log = true;
	itv_test_probe(sim, board.boot);

	for (; sequence->steps[steps_run].action && !sim->problem; steps_run++) {
		struct step step = sequence->steps[steps_run];

		expect(sim, itv_test_can_happen(sim, step.action), "the story has a step that cannot be");
		itv_test_run_step(sim, step);
		expect(sim, sim->run.inner_ran == !!step.inner, "the inner action never came");
		expect(sim, !step.failure || step.failing_write < sim->run.writes, "no write failed");
	}

	itv_test_expect_settled(sim);
	if (sim->problem)
		itv_test_report(test, sim, sequence->steps, steps_run);

	KUNIT_EXPECT_EQ(test, itv_seq_get_panel_state(&sim->state.seq), sequence->final_state);
	KUNIT_EXPECT_EQ(test, is_high(sim, BACKLIGHT),
			sequence->final_state == ITV_PANEL_ON || sim->state.converter_faulty);
	if (sequence->log_text)
		KUNIT_EXPECT_EQ_MSG(test, count(sim->log, sequence->log_text), sequence->times ?: 1,
				    "the log is:\n%s", sim->log);
}

/* Legal, but perhaps not what was meant: V546HK3 6.1. */
static void itv_test_mode_warnings(struct kunit *test)
{
	const struct board_config board = { "V546HK3", V546HK3 };
	struct simulation *sim = itv_test_create_simulation(test, &board);
	struct videomode *vm = &sim->modes[GOOD_MODE];

	*vm = (struct videomode)MODE(150700000, 1920, 88, 44, 148, 1080, 137, 5, 148);
	sim->keeps_log = true;
	itv_test_probe(sim, board.boot);
	itv_test_run_step(sim, (struct step){ SHOW });
	itv_test_run_step(sim, (struct step){ SET_3D });

	KUNIT_EXPECT_FALSE(test, sim->problem);
	KUNIT_EXPECT_EQ(test, count(sim->log, "back porch is 153 lines; the limit of 150"), 1);
	KUNIT_EXPECT_EQ(test, count(sim->log, "picture quality may suffer"), 1);
}

static struct kunit_case itv_sequence_cases[] = {
	KUNIT_CASE_PARAM(itv_test_sequence, sequence_gen_params),
	KUNIT_CASE(itv_test_mode_warnings),
	{ }
};

static struct kunit_suite itv_sequence_suite = {
	.name = "innolux_tv_sequencer_cases",
	.test_cases = itv_sequence_cases,
};

kunit_test_suite(itv_sequence_suite);
