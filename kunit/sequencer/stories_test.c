// SPDX-License-Identifier: GPL-2.0
/*
 * Sequences that are worth a name, or longer than the search goes. The same judge
 * sees their edges. Each also states how it must end, and what the user is told.
 */

#include "world.h"

#define INSIDE(action, wait, inner)	{ action, inner, wait }
#define FAILING(action, write, how)	{ action, NOTHING, 0, how, (write) - 1 }

static const struct story {
	const char *name;
	struct board board;
	struct step steps[8];
	enum itv_panel_state ends;
	/* In the log, or "FILE changed" for a notification; and how often, if not once. */
	const char *says;
	unsigned int times;
} stories[] = {
	{
		"VCC always on: the fall of 2D/3D at a blank has its black",
		{ .sheet = V546HK3, .vcc = ALWAYS_ON },
		{ { SET_3D }, { SHOW }, { BLANK }, { SET_2D }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"VCC shared: the fall of 2D/3D at a blank has its black",
		{ .sheet = V546HK3, .vcc = SHARED },
		{ { SET_3D }, { SHOW }, { TOGGLE_FAN }, { BLANK }, { SET_2D }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"VCC always on: a reload does not forget the fall of 2D/3D",
		{ .sheet = V546HK3, .vcc = ALWAYS_ON },
		{ { SET_3D }, { SHOW }, { BLANK }, { UNBIND }, { REBIND }, { SET_3D }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"a short T4 does not bring two edges of 2D/3D together",
		{ .sheet = V546HK3, .short_delays = true },
		{ { SET_3D }, { SHOW }, { BLANK }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"an unblank in flight does not light after shutdown",
		{ .sheet = V500DK1, .light = BUILT_IN },
		{ INSIDE(SHOW, 1, SHUT_DOWN) }, ITV_PANEL_OFF,
	}, {
		"an unblank in flight at a suspend lights at resume",
		{ .sheet = V500DK1, .light = BUILT_IN },
		{ INSIDE(SHOW, 1, SUSPEND), { WAIT_LONG }, { RESUME } }, ITV_PANEL_ON,
	}, {
		"so does one that found VCC's bus asleep", { .sheet = V546HK3 },
		{ { SUSPEND }, FAILING(SHOW, 1, REFUSED), { RESUME } }, ITV_PANEL_ON,
		"power-supply: cannot turn it on",
	}, {
		"a pin in doubt keeps it dark", { .sheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, LOST) }, ITV_PANEL_FAILED,
		"mode-3d-gpios: cannot set it to 1",
	}, {
		"writing 2d lights it again", { .sheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, LOST), { SET_2D } }, ITV_PANEL_ON,
	}, {
		"a pin that surely stayed needs no second write", { .sheet = V546HK3 },
		{ { SHOW }, FAILING(SET_3D, 2, REFUSED) }, ITV_PANEL_ON,
	}, {
		"an option in doubt does not put the light out", { .sheet = V546HK3 },
		{ { SHOW }, FAILING(TOGGLE_OPTION, 1, LOST) }, ITV_PANEL_ON,
	}, {
		"VCC is forced off", { .sheet = V546HK3 },
		{ { SET_3D }, { SHOW }, { FORCE_VCC_OFF } }, ITV_PANEL_FAILED,
		"power-supply: it was forced off",
	}, {
		"VBL is forced off", { .sheet = V570H1, .light = BUILT_IN },
		{ { SHOW }, { FORCE_VBL_OFF } }, ITV_PANEL_FAILED, "vbl-supply: it was forced off",
	}, {
		"VBL rests", { .sheet = V570H1, .light = BUILT_IN },
		{ { SHOW }, { LEVEL_0 }, { WAIT_FOR_TIMER }, { LEVEL_FULL } }, ITV_PANEL_ON,
	}, {
		"T4 holds across hibernation", { .sheet = V546HK3 },
		{ { SHOW }, { BLANK }, { SUSPEND }, { RESTORE }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"shutdown waits out T4 for a bootloader",
		{ .sheet = V546HK3, .start = BOOT_POWERED },
		{ { SHOW }, { BLANK }, { SHUT_DOWN } }, ITV_PANEL_OFF,
	}, {
		"nomodeset leaves even a picture that cannot be read back",
		{ .sheet = V570H1, .vcc = GPIO_SWITCH, .light = BUILT_IN, .start = BOOT_KEPT,
		  .nomodeset = true, .outputs_read_0 = true },
		{ { WAIT_LONG }, { LEVEL_0 }, { LEVEL_FULL } }, ITV_PANEL_ON,
	}, {
		"a picture that cannot be kept says why", { .sheet = V546HK3, .start = BOOT_LIT },
		{ { WAIT_LONG } }, ITV_PANEL_OFF, "innolux,keep-boot-picture is not set",
	}, {
		"a mode that cannot be read is lit with a warning", { .sheet = V546HK3 },
		{ { SHOW_UNKNOWN_MODE } }, ITV_PANEL_ON, "mode not checked",
	}, {
		"a bad mode says why", { .sheet = V546HK3 },
		{ { SHOW_BAD_MODE } }, ITV_PANEL_BAD_MODE, "kept off: pixel clock 74250000 Hz",
	}, {
		"a mode without 3D falls back", { .sheet = V650HP1 },
		{ { SET_3D }, { SHOW_OTHER_MODE } }, ITV_PANEL_ON,
		"has no 3D; 3D needs 1920x1080 at 120 Hz with 1125 lines\nstereo_mode changed",
	}, {
		"2160p hints at its command once", { .sheet = V580DK1 },
		{ { SHOW_OTHER_MODE }, { BLANK }, { SHOW_OTHER_MODE } }, ITV_PANEL_ON,
		"may need an I2C command",
	}, {
		"a refused demo is given up", { .sheet = V650HP1 },
		{ { DIMMING_DEMO }, FAILING(SHOW, 5, REFUSED) }, ITV_PANEL_ON,
		"local_dimming changed",
	}, {
		"the demo is sent once its bus has resumed", { .sheet = V650HP1 },
		{ { DIMMING_DEMO }, { SUSPEND }, { SHOW }, { RESUME } }, ITV_PANEL_ON,
	}, {
		"the demo is sent again after a power cycle", { .sheet = V650HP1 },
		{ { DIMMING_DEMO }, { SHOW }, { BLANK }, { SHOW } }, ITV_PANEL_ON,
	}, {
		"a sleep counts as T4", { .sheet = V580DK1 },
		{ { SHOW }, { BLANK }, { SUSPEND }, { WAIT_LONG }, { RESUME }, { SHOW } },
		ITV_PANEL_ON,
	}, {
		"a failed prepare is forgotten at the blank", { .sheet = V580DK1 },
		{ FAILING(SHOW, 1, REFUSED), { BLANK }, { SUSPEND }, { RESUME } }, ITV_PANEL_OFF,
		"panel_state changed", 2,
	}, {
		"the demo comes and goes with the T-con", { .sheet = V650HP1 },
		{ { TOGGLE_TCON }, { TOGGLE_TCON }, { SUSPEND }, { RESUME } }, ITV_PANEL_OFF,
		"local_dimming_available changed", 3,
	}, {
		"a converter's fault is reported", { .sheet = V500DK1, .light = BUILT_IN },
		{ { SHOW }, { TOGGLE_ERR } }, ITV_PANEL_FAILED,
		"the converter signals ERR\nbacklight_fault changed",
	}, {
		"a PWM that cannot be held low is named once",
		{ .sheet = V570H1, .light = BUILT_IN, .pwm_refuses_0 = true },
		{ { SHOW }, { BLANK } }, ITV_PANEL_OFF, "cannot hold E_PWM low",
	}, {
		/* At the blank, and 200, 600, 1400 and 3000 ms after it. */
		"a stuck rail is tried again less and less often", { .sheet = V580DK1 },
		{ { SHOW }, FAILING(BLANK, 4, REFUSED), { WAIT_FOR_TIMER, .failure = REFUSED },
		  FAILING(WAIT_LONG, 1, REFUSED), { WAIT_LONG }, { WAIT_LONG } },
		ITV_PANEL_OFF, "cannot turn it off", 5,
	},
};

NAMED_PARAM(story, stories);

static unsigned int count(const char *text, const char *part)
{
	unsigned int times = 0;

	for (; (text = strstr(text, part)); text++)
		times++;

	return times;
}

static void itv_test_story(struct kunit *test)
{
	const struct story *story = test->param_value;
	struct board board = story->board;
	unsigned int played = 0;
	struct world *w;

	board.name = story->name;
	w = itv_test_world(test, &board);
	w->keeps_log = true;
	itv_test_probe(w, board.start);

	for (; story->steps[played].action && !w->problem; played++) {
		struct step step = story->steps[played];

		expect(w, itv_test_can(w, step.action), "the story has a step that cannot be");
		itv_test_play(w, step);
		expect(w, w->play.inner_ran == !!step.inner, "the inner action never came");
		expect(w, !step.failure || step.failing_write < w->play.writes, "no write failed");
	}

	itv_test_expect_settled(w);
	if (w->problem)
		itv_test_report(test, w, story->steps, played);

	KUNIT_EXPECT_EQ(test, itv_seq_get_panel_state(&w->is.seq), story->ends);
	KUNIT_EXPECT_EQ(test, is_high(w, LIGHT),
			story->ends == ITV_PANEL_ON || w->is.converter_faulty);
	if (story->says)
		KUNIT_EXPECT_EQ_MSG(test, count(w->log, story->says), story->times ?: 1,
				    "the log is:\n%s", w->log);
}

/* Legal, but perhaps not what was meant: V546HK3 6.1. */
static void itv_test_doubtful_mode(struct kunit *test)
{
	const struct board board = { "V546HK3", V546HK3 };
	struct world *w = itv_test_world(test, &board);
	struct videomode *vm = &w->modes[GOOD_MODE];

	*vm = (struct videomode)MODE(150700000, 1920, 88, 44, 148, 1080, 137, 5, 148);
	w->keeps_log = true;
	itv_test_probe(w, board.start);
	itv_test_play(w, (struct step){ SHOW });
	itv_test_play(w, (struct step){ SET_3D });

	KUNIT_EXPECT_FALSE(test, w->problem);
	KUNIT_EXPECT_EQ(test, count(w->log, "back porch is 153 lines; the limit of 150"), 1);
	KUNIT_EXPECT_EQ(test, count(w->log, "picture quality may suffer"), 1);
}

static struct kunit_case itv_stories_cases[] = {
	KUNIT_CASE_PARAM(itv_test_story, story_gen_params),
	KUNIT_CASE(itv_test_doubtful_mode),
	{ }
};

static struct kunit_suite itv_stories_suite = {
	.name = "innolux_tv_stories",
	.test_cases = itv_stories_cases,
};

kunit_test_suite(itv_stories_suite);
