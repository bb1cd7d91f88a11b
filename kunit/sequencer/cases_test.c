// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the sequencer with sequences of actions that are written out by hand, because they
 * are longer than the search goes or are worth a name. They get all of the search's checks.
 * Each also states the panel_state in which it must end, and what the user must be told.
 */

#include "simulation.h"

/* A step in whose wait number @wait, counted from 1, the action @other arrives. */
#define INSIDE(first, wait, other) \
	{ .action = first, .inner = other, .inner_wait = wait }

/* A step whose hardware write number @write, counted from 1, fails in the way @how. */
#define FAILING(first, write, how) \
	{ .action = first, .failure = how, .failing_write = (write) - 1 }

/**
 * struct sequence - one test case
 * @name: what it shows
 * @board: the board configuration
 * @steps: what happens after probe; a step without an action ends them
 * @final_state: the value of panel_state once the driver has finished
 * @log_text: text that the driver must log, or NULL. A notification of a sysfs file
 *	appears in the log as "FILE changed".
 * @log_count: how often the text must appear, if more than once
 */
struct sequence {
	const char *name;
	struct board_config board;
	struct step steps[8];
	enum itv_panel_state final_state;
	const char *log_text;
	unsigned int log_count;
};

static const struct sequence sequences[] = {
	{
		.name = "with VCC always on, a black interval follows the fall of 2D/3D at a blank",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_ALWAYS_ON },
		.steps = { { SET_3D }, { SHOW }, { BLANK }, { SET_2D }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "with VCC shared, a black interval follows the fall of 2D/3D at a blank",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_SHARED },
		.steps = { { SET_3D }, { SHOW }, { TOGGLE_FAN }, { BLANK }, { SET_2D }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "with VCC always on, the black interval holds across a rebind",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_ALWAYS_ON },
		.steps = {
			{ SET_3D }, { SHOW }, { BLANK }, { UNBIND }, { REBIND }, { SET_3D },
			{ SHOW },
		},
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a short T4 does not bring two edges of 2D/3D too close together",
		.board = { .model = "V546HK3-PS5", .short_delays = true },
		.steps = { { SET_3D }, { SHOW }, { BLANK }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a commit that overlaps a shutdown does not turn the backlight on",
		.board = { .model = "V500DK1-LS1", .backlight = BUILTIN_BL },
		.steps = { INSIDE(SHOW, 1, SHUT_DOWN) },
		.final_state = ITV_PANEL_OFF,
	}, {
		.name = "a commit that overlaps a suspend gets its picture at resume",
		.board = { .model = "V500DK1-LS1", .backlight = BUILTIN_BL },
		.steps = { INSIDE(SHOW, 1, SUSPEND), { WAIT_LONG }, { RESUME } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a commit that cannot turn VCC on in a sleep gets its picture at resume",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SUSPEND }, FAILING(SHOW, 1, KEEPS_FAILING), { RESUME } },
		.final_state = ITV_PANEL_ON,
		.log_text = "power-supply: cannot turn it on",
	}, {
		.name = "the backlight stays off while the level of 2D/3D is unknown",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, FAILING(SET_3D, 2, LOSES_BUS) },
		.final_state = ITV_PANEL_FAILED,
		.log_text = "mode-3d-gpios: cannot set it to 1",
	}, {
		.name = "writing 2d makes the level of 2D/3D known, and restores the picture",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, FAILING(SET_3D, 2, LOSES_BUS), { SET_2D } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "the picture returns if 2D/3D failed but is known not to have moved",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, FAILING(SET_3D, 2, KEEPS_FAILING) },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "the backlight stays on while the level of an option pin is unknown",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, FAILING(TOGGLE_OPTION, 1, LOSES_BUS) },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "the picture returns in 3D after VCC is forced off",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SET_3D }, { SHOW }, { VCC_FAILS } },
		.final_state = ITV_PANEL_ON,
		.log_text = "power-supply: it was forced off",
	}, {
		.name = "the backlight returns after VBL trips",
		.board = { .model = "V570H1-L02", .backlight = BUILTIN_BL, .fault = TRIPS },
		.steps = { { SHOW }, { VBL_FAILS } },
		.final_state = ITV_PANEL_ON,
		.log_text = "vbl-supply: it reports an over-current",
	}, {
		.name = "a rail that is always on cannot be restarted",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_ALWAYS_ON, .fault = TRIPS },
		.steps = { { SHOW }, { VCC_FAILS } },
		.final_state = ITV_PANEL_FAILED,
		.log_text = "it is shared or always on, and cannot be restarted",
	}, {
		.name = "a VCC that does not start is tried five times",
		.board = { .model = "V546HK3-PS5" },
		.steps = { FAILING(SHOW, 1, KEEPS_FAILING) },
		.final_state = ITV_PANEL_FAILED,
		.log_text = "power-supply: cannot turn it on",
		.log_count = 5,
	}, {
		.name = "an unblank starts again after the driver has given up",
		.board = { .model = "V546HK3-PS5" },
		.steps = { FAILING(SHOW, 1, KEEPS_FAILING), { WAIT_LONG }, { SHOW } },
		.final_state = ITV_PANEL_ON,
		.log_text = "giving up until the next modeset or unblank",
	}, {
		.name = "an unbind ends a recovery",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, { VCC_FAILS }, INSIDE(WAIT_LONG, 1, UNBIND), { REBIND } },
		.final_state = ITV_PANEL_OFF,
	}, {
		.name = "an unbind under the bootloader's picture leaves a switch for VCC on",
		.board = {
			.model = "V546HK3-PS5", .vcc = VCC_GPIO_ONLY, .boot = BOOT_PICTURE_KEPT,
			.keep_boot_picture = true,
		},
		.steps = { { UNBIND } },
		.final_state = ITV_PANEL_OFF,
	}, {
		.name = "an input select that is refused is tried again",
		.board = { .model = "V580DK1-PS1", .selects_input = true },
		.steps = { FAILING(SHOW, 4, KEEPS_FAILING) },
		.final_state = ITV_PANEL_ON,
		.log_text = "the T-con refused 01",
	}, {
		.name = "a low brightness soon after 0 causes no flash",
		.board = { .model = "V500DK1-LS1", .backlight = BUILTIN_BL },
		.steps = { { SHOW }, { BRIGHTNESS_0 }, { BRIGHTNESS_LOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "VBL keeps its minimum off time",
		.board = { .model = "V570H1-L02", .backlight = BUILTIN_BL },
		.steps = { { SHOW }, { BRIGHTNESS_0 }, { WAIT_FOR_TIMER }, { BRIGHTNESS_FULL } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "T4 holds across hibernation",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW }, { BLANK }, { SUSPEND }, { RESTORE }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "shutdown waits for T4 if the bootloader turns VCC on",
		.board = { .model = "V546HK3-PS5", .boot = BOOT_VCC_ON },
		.steps = { { SHOW }, { BLANK }, { SHUT_DOWN } },
		.final_state = ITV_PANEL_OFF,
	}, {
		.name = "nomodeset keeps the picture even if the pins cannot be read back",
		.board = {
			.model = "V570H1-L02", .vcc = VCC_GPIO_AND_SUPPLY, .backlight = BUILTIN_BL,
			.boot = BOOT_PICTURE_KEPT, .nomodeset = true, .outputs_read_0 = true,
		},
		.steps = { { WAIT_LONG }, { BRIGHTNESS_0 }, { BRIGHTNESS_FULL } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "the log says why the bootloader's picture was not kept",
		.board = { .model = "V546HK3-PS5", .boot = BOOT_PICTURE },
		.steps = { { WAIT_LONG } },
		.final_state = ITV_PANEL_OFF,
		.log_text = "innolux,keep-boot-picture is not set",
	}, {
		.name = "a mode that cannot be read is shown with a warning",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW_UNKNOWN_MODE } },
		.final_state = ITV_PANEL_ON,
		.log_text = "mode not checked",
	}, {
		.name = "the log says why a mode is invalid",
		.board = { .model = "V546HK3-PS5" },
		.steps = { { SHOW_BAD_MODE } },
		.final_state = ITV_PANEL_BAD_MODE,
		.log_text = "kept off: pixel clock 74250000 Hz",
	}, {
		.name = "a mode without 3D falls back to 2D",
		.board = { .model = "V650HP1-PS6" },
		.steps = { { SET_3D }, { SHOW_OTHER_MODE } },
		.final_state = ITV_PANEL_ON,
		.log_text = "has no 3D; 3D needs 1920x1080 at 120 Hz with 1125 lines\n"
			    "stereo_mode changed",
	}, {
		.name = "the hint about an I2C command for 2160p is logged once",
		.board = { .model = "V580DK1-PS1" },
		.steps = { { SHOW_OTHER_MODE }, { BLANK }, { SHOW_OTHER_MODE } },
		.final_state = ITV_PANEL_ON,
		.log_text = "may need an I2C command",
	}, {
		.name = "the demo setting is cleared if the T-con does not answer",
		.board = { .model = "V650HP1-PS6" },
		.steps = { { DIMMING_DEMO }, FAILING(SHOW, 4, KEEPS_FAILING) },
		.final_state = ITV_PANEL_ON,
		.log_text = "local_dimming changed",
	}, {
		.name = "the demo is sent when the T-con's bus has resumed",
		.board = { .model = "V650HP1-PS6" },
		.steps = { { DIMMING_DEMO }, { SUSPEND }, { SHOW }, { RESUME } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "the demo is sent again after a power cycle",
		.board = { .model = "V650HP1-PS6" },
		.steps = { { DIMMING_DEMO }, { SHOW }, { BLANK }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a demo that a failed write has left showing is turned off later",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_ALWAYS_ON },
		.steps = { { SHOW }, { DIMMING_DEMO }, { BLANK }, FAILING(SHOW, 3, KEEPS_FAILING) },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a write gets all its attempts after a command has failed",
		.board = { .model = "V546HK3-PS5" },
		.steps = {
			{ SHOW }, { DIMMING_DEMO }, { BLANK }, FAILING(SHOW, 4, KEEPS_FAILING),
			{ DIMMING_OFF },
		},
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a demo does not outlast a rebind",
		.board = { .model = "V546HK3-PS5", .vcc = VCC_ALWAYS_ON, .short_delays = true },
		.steps = { { SHOW }, { DIMMING_DEMO }, { UNBIND }, { REBIND }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a VCC that is held through hibernation is not trusted",
		.board = { .model = "V546HK3-PS5", .providers_cache_state = true },
		.steps = {
			{ SUSPEND }, { RESTORE_WITH_PICTURE }, { SUSPEND }, { RESTORE }, { SHOW },
		},
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "time spent asleep counts towards T4",
		.board = { .model = "V580DK1-PS1" },
		.steps = { { SHOW }, { BLANK }, { SUSPEND }, { WAIT_LONG }, { RESUME }, { SHOW } },
		.final_state = ITV_PANEL_ON,
	}, {
		.name = "a blank clears the failure of a prepare",
		.board = { .model = "V580DK1-PS1" },
		.steps = { FAILING(SHOW, 1, KEEPS_FAILING), { BLANK }, { SUSPEND }, { RESUME } },
		.final_state = ITV_PANEL_OFF,
		.log_text = "panel_state changed",
		.log_count = 2,
	}, {
		.name = "the demo is available only while the T-con's I2C client is bound",
		.board = { .model = "V650HP1-PS6" },
		.steps = { { TOGGLE_TCON }, { TOGGLE_TCON }, { SUSPEND }, { RESUME } },
		.final_state = ITV_PANEL_OFF,
		.log_text = "local_dimming_available changed",
		.log_count = 3,
	}, {
		.name = "a fault of the converter is reported",
		.board = { .model = "V500DK1-LS1", .backlight = BUILTIN_BL },
		.steps = { { SHOW }, { TOGGLE_ERR } },
		.final_state = ITV_PANEL_FAILED,
		.log_text = "the converter signals ERR\nbacklight_fault changed",
	}, {
		.name = "a PWM that cannot be held low is logged once",
		.board = {
			.model = "V570H1-L02", .backlight = BUILTIN_BL, .pwm_rejects_duty_0 = true,
		},
		.steps = { { SHOW }, { BLANK } },
		.final_state = ITV_PANEL_OFF,
		.log_text = "cannot hold E_PWM low",
	}, {
		.name = "a stuck rail is retried at growing intervals",
		.board = { .model = "V580DK1-PS1" },
		.steps = {
			{ SHOW }, FAILING(BLANK, 4, KEEPS_FAILING),
			FAILING(WAIT_FOR_TIMER, 1, KEEPS_FAILING),
			FAILING(WAIT_LONG, 1, KEEPS_FAILING), { WAIT_LONG }, { WAIT_LONG },
		},
		.final_state = ITV_PANEL_OFF,
		.log_text = "cannot turn it off",
		/* It fails at the blank, and 200, 600, 1400 and 3000 ms later. */
		.log_count = 5,
	},
};

NAMED_PARAM(sequence, sequences);

static unsigned int count_in_log(const struct simulation *sim, const char *text)
{
	const char *found = strstr(sim->log, text);
	unsigned int count = 0;

	while (found) {
		count++;
		found = strstr(found + 1, text);
	}

	return count;
}

/* Runs a step, and checks that all of it took place, so that a case cannot test nothing. */
static void run_whole_step(struct simulation *sim, struct step step)
{
	expect(sim, itv_test_can_happen(sim, step.action), "this step cannot happen here");
	itv_test_run_step(sim, step);

	if (step.inner != NO_ACTION)
		expect(sim, sim->run.inner_ran, "the step's inner action did not happen");
	if (step.failure != NO_FAILURE)
		expect(sim, step.failing_write < sim->run.writes,
		       "the step never made the write that should fail");
}

static void itv_test_sequence(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct simulation *sim = itv_test_create_simulation(test, &sequence->board);
	unsigned int steps_run = 0;

	sim->keeps_log = true;
	itv_test_probe(sim, sequence->board.boot);

	while (sequence->steps[steps_run].action != NO_ACTION && !sim->problem)
		run_whole_step(sim, sequence->steps[steps_run++]);

	itv_test_expect_settled(sim);
	if (sim->problem)
		itv_test_report(test, sim, sequence->steps, steps_run);

	KUNIT_EXPECT_EQ(test, itv_seq_get_panel_state(&sim->state.seq), sequence->final_state);

	/* The driver reports a fault of the converter, but leaves the backlight on. */
	KUNIT_EXPECT_EQ(test, is_high(sim, BACKLIGHT),
			sequence->final_state == ITV_PANEL_ON || sim->state.converter_faulty);

	if (sequence->log_text)
		KUNIT_EXPECT_EQ_MSG(test, count_in_log(sim, sequence->log_text),
				    sequence->log_count ?: 1, "the log is:\n%s", sim->log);
}

/*
 * This mode is valid, but deserves two warnings. Its vertical sync and back porch together
 * exceed the limit in V546HK3 6.1, and its vertical total is not exactly the one for 3D.
 */
static void itv_test_mode_warnings(struct kunit *test)
{
	const struct videomode vm = MODE(150700000, 1920, 88, 44, 148, 1080, 137, 5, 148);
	const struct board_config board = { .model = "V546HK3-PS5" };
	struct simulation *sim = itv_test_create_simulation(test, &board);

	sim->modes[GOOD_MODE] = vm;
	sim->keeps_log = true;
	itv_test_probe(sim, board.boot);
	itv_test_run_step(sim, (struct step){ .action = SHOW });
	itv_test_run_step(sim, (struct step){ .action = SET_3D });

	KUNIT_EXPECT_NULL_MSG(test, sim->problem, "%s", sim->problem);
	KUNIT_EXPECT_EQ(test, count_in_log(sim, "back porch is 153 lines; the limit of 150"), 1);
	KUNIT_EXPECT_EQ(test, count_in_log(sim, "picture quality may suffer"), 1);
}

static struct simulation *start_with_picture(struct kunit *test, const struct board_config *board)
{
	struct simulation *sim = itv_test_create_simulation(test, board);

	itv_test_probe(sim, board->boot);
	itv_test_run_step(sim, (struct step){ .action = SHOW });

	return sim;
}

/* Makes a rail fail, gives the driver @wait_ms after any recovery, and returns panel_state. */
static enum itv_panel_state fail_and_wait(struct simulation *sim, enum action fault, u32 wait_ms)
{
	run_whole_step(sim, (struct step){ .action = fault });
	itv_test_expect_settled(sim);
	itv_test_pass_time(sim, ktime_add_ms(sim->now, wait_ms));

	return itv_seq_get_panel_state(&sim->state.seq);
}

/* Four faults in a row are survived and the fifth is not. A minute of picture ends the run. */
static void check_run_of_faults(struct kunit *test, enum action fault, enum itv_rail rail)
{
	static const struct board_config board = {
		.model = "V500DK1-LS1", .backlight = BUILTIN_BL, .fault = TRIPS,
	};
	struct simulation *sim = start_with_picture(test, &board);
	struct itv_sequencer *seq = &sim->state.seq;
	enum itv_rail last_rail;
	int i;

	KUNIT_EXPECT_NULL(test, itv_seq_get_last_fault(seq, &last_rail));
	for (i = 1; i <= 4; i++)
		KUNIT_ASSERT_EQ(test, fail_and_wait(sim, fault, i == 4 ? 60000 : 0), ITV_PANEL_ON);
	for (i = 1; i <= 4; i++)
		KUNIT_ASSERT_EQ(test, fail_and_wait(sim, fault, 55000), ITV_PANEL_ON);

	sim->state.may_run_out_of_tries = true;
	allow_dark_panel(sim, UNTIL_A_MODESET);
	KUNIT_EXPECT_EQ(test, fail_and_wait(sim, fault, 120000), ITV_PANEL_FAILED);
	run_whole_step(sim, (struct step){ .action = BRIGHTNESS_LOW });
	KUNIT_EXPECT_FALSE(test, sim->state.rail_enabled[rail]);
	KUNIT_EXPECT_EQ(test, is_high(sim, LVDS), rail == ITV_RAIL_VBL);
	KUNIT_EXPECT_EQ(test, itv_seq_get_fault_count(seq), 9);
	KUNIT_EXPECT_STREQ(test, itv_seq_get_last_fault(seq, &last_rail), "over-current");
	KUNIT_EXPECT_EQ(test, last_rail, rail);

	if (host_is_on(sim))
		run_whole_step(sim, (struct step){ .action = BLANK });
	run_whole_step(sim, (struct step){ .action = SHOW });
	KUNIT_EXPECT_EQ(test, fail_and_wait(sim, fault, 0), ITV_PANEL_ON);
	KUNIT_EXPECT_NULL_MSG(test, sim->problem, "%s", sim->problem);
}

static void itv_test_run_of_vcc_faults(struct kunit *test)
{
	check_run_of_faults(test, VCC_FAILS, ITV_RAIL_VCC);
}

static void itv_test_run_of_vbl_faults(struct kunit *test)
{
	check_run_of_faults(test, VBL_FAILS, ITV_RAIL_VBL);
}

static const struct board_config rounding_pwms[] = {
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "16 steps", .pwm_steps = 16 },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "32 steps", .pwm_steps = 32 },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "255 steps, no 100%", .pwm_steps = 255,
	  .pwm_lacks_full_duty = true },
};

KUNIT_ARRAY_PARAM(rounding_pwm, rounding_pwms, itv_test_describe_board);

/* clock.c checks the duty that the PWM really makes, whenever time passes. */
static void itv_test_rounding_pwm(struct kunit *test)
{
	struct simulation *sim = start_with_picture(test, test->param_value);
	u32 brightness, previous_ns = 0;

	itv_test_expect_settled(sim);
	for (brightness = 1; brightness <= FULL_BRIGHTNESS; brightness++) {
		sim->run.clock_reads = 0;
		KUNIT_ASSERT_EQ(test, itv_seq_set_brightness(&sim->state.seq, brightness), 0);
		itv_test_pass_time(sim, ktime_add_ms(sim->now, 1));
		KUNIT_ASSERT_GE(test, sim->state.duty_ns, max(previous_ns, 1U));
		previous_ns = sim->state.duty_ns;
	}

	KUNIT_EXPECT_NULL_MSG(test, sim->problem, "%s", sim->problem);
}

static struct kunit_case itv_sequence_cases[] = {
	KUNIT_CASE_PARAM(itv_test_sequence, sequence_gen_params),
	KUNIT_CASE(itv_test_mode_warnings),
	KUNIT_CASE(itv_test_run_of_vcc_faults),
	KUNIT_CASE(itv_test_run_of_vbl_faults),
	KUNIT_CASE_PARAM(itv_test_rounding_pwm, rounding_pwm_gen_params),
	{ }
};

static struct kunit_suite itv_sequence_suite = {
	.name = "innolux_tv_sequencer_cases",
	.test_cases = itv_sequence_cases,
};

kunit_test_suite(itv_sequence_suite);
