// SPDX-License-Identifier: GPL-2.0
/*
 * A stress test of the recovery. It trips VCC or VBL at random moments of what a program may be
 * doing, and often again during the recovery. The panel must be safe in time after each fault, and
 * the picture must then return with the settings that sysfs shows. The runner checks the waveform.
 *
 *	trips INSTANCE SEED FAULTS
 */

#include <err.h>

#include "kselftest.h"
#include "lib/rig.h"

/* The faults of one round come less than a minute apart, and the driver must not give up. */
#define MAX_FAULTS_IN_A_ROUND	(MAX_FAULTS - 2)

enum activity { IDLE, FLIP, BLANK, MODESET, STEREO, DIMMING, BRIGHTNESS, ACTIVITIES };

static const int events[] = {
	EVENT_OVER_CURRENT, EVENT_FAIL, EVENT_REGULATION_OUT, EVENT_FORCE_DISABLE,
	EVENT_OVER_CURRENT | EVENT_DISABLE, EVENT_OVER_TEMP | EVENT_DISABLE,
};

/* Returns a random number from 0 to @choices - 1. */
static int pick(int choices)
{
	return random() % choices;
}

static pid_t start_blank_and_unblank(void)
{
	pid_t pid = fork();

	if (pid)
		return pid;

	blank();
	unblank();
	_exit(0);
}

/* Returns the child that is carrying the activity out, or 0 if there is none. */
static pid_t start_activity(enum activity activity)
{
	static const char *const dimming_words[] = { "off", "on", "demo" };

	if (activity == FLIP)
		return start_flipping(2000);
	if (activity == BLANK)
		return start_blank_and_unblank();
	if (activity == MODESET)
		return start_show(offered(pick(model->mode_count)));
	if (activity == STEREO && wired("mode_3d"))
		return start_write("stereo_mode", pick(2) ? "3d" : "2d");
	if (activity == DIMMING && wired("ld_en"))
		return start_write("local_dimming", dimming_words[pick(model->demo_on ? 3 : 2)]);
	if (activity == BRIGHTNESS)
		return start_write("brightness", fmt("%d", 1 + pick(255)));

	return 0;
}

/* Trips a rail at a random moment, or as soon after that as the rail is on. */
static bool trip_at_random(void)
{
	const char *rail = wired("vbl") && pick(2) ? "vbl" : "vcc";
	const struct delays *delays = &model->delays;
	int event = events[pick(COUNT(events))];
	long tripped_at;

	/* Half of the faults come early, where the short activities are. */
	usleep(pick(MS(pick(2) ? delays->t6 : delays->t6 + delays->t4 + delays->t2 + delays->t5)));
	if (!wait_for_level(rail, true))
		return false;

	tripped_at = trip(rail, event);
	if (!strcmp(rail, "vcc"))
		return becomes_safe(tripped_at);

	wait_ms(SAFE_MS);

	return !lit() && !level("pwm_duty");
}

static bool pin_matches(const char *pin, const char *file, const char *word, bool high)
{
	return !wired(pin) || level(pin) == (strcmp(attr(file), word) ? !high : high);
}

static bool settings_are_back(void)
{
	return pin_matches("mode_3d", "stereo_mode", "3d", true) &&
	       pin_matches("ld_en", "local_dimming", "off", false) &&
	       (!model->demo_on || pin_matches("demo", "local_dimming", "demo", true));
}

/* Returns what went wrong, or NULL. */
static const char *run_round(int faults)
{
	pid_t child = start_activity(pick(ACTIVITIES));
	int error;

	for (int i = 0; i < faults; i++)
		if (!trip_at_random())
			return "the panel was not made safe";

	/* The driver refuses 3D in some modes. */
	error = child ? finish(child) : 0;
	if (error && error != EOPNOTSUPP)
		return fmt("the program failed with status %d", error);

	if (!picture_returns())
		return "the picture did not return";
	if (!settings_are_back())
		return "a setting did not return";

	/* A modeset makes the driver forget the faults, and costs less time than a minute of 3D. */
	if (wired("mode_3d") && level("mode_3d")) {
		blank();
		unblank();
	} else {
		wait_ms(FORGET_FAULTS_MS);
	}

	return NULL;
}

int main(int argc, char **argv)
{
	const char *problem = NULL;
	int wanted, injected = 0;

	if (argc != 4)
		errx(2, "usage: trips INSTANCE SEED FAULTS");

	use_instance(argv[1]);
	srandom(atoi(argv[2]));
	wanted = atoi(argv[3]);
	ksft_set_plan(1);
	fflush(stdout);

	show(offered(0));
	while (!problem && injected < wanted) {
		int faults = 1 + pick(MAX_FAULTS_IN_A_ROUND);

		if (faults > wanted - injected)
			faults = wanted - injected;
		problem = run_round(faults);
		injected += faults;
	}

	if (!problem && fault_count() != injected)
		problem = fmt("fault_count is %ld", fault_count());
	if (problem)
		ksft_print_msg("at %ld us, by fault %d: %s\n", now(), injected, problem);

	turn_off();
	ksft_test_result(!problem, "%s: the picture returns after each of %d faults\n", instance,
			 wanted);

	return !!problem;
}
