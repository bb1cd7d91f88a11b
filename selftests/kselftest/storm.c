// SPDX-License-Identifier: GPL-2.0
/*
 * A stress test. Several threads make random modesets, sysfs writes and faults, and send signals
 * to the writers. After each round, the pins must match what sysfs says. The runner then checks
 * the whole waveform with check-sequence.
 *
 *	storm INSTANCE SEED OPERATIONS
 */

#include <err.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

#include "kselftest.h"
#include "lib/rig.h"

#define ROUND		100	/* operations between two comparisons */
#define WRITERS		3

static const struct setting {
	const char *name, *words[4];
} settings[] = {
	{ "stereo_mode", { "2d", "3d", "3d", "4d" } },
	{ "stereo_swap_eyes", { "0", "1", "1", "2" } },
	{ "local_dimming", { "off", "on", "demo", "demo" } },
	{ "scanning_backlight", { "0", "1", "1", "x" } },
	{ "dynamic_contrast", { "0", "1", "1", "x" } },
	{ "aging", { "0", "1", "0", "2" } },
	{ "brightness", { "0", "1", "254", "255" } },
	{ "brightness", { "30", "90", "160", "256" } },
	{ "bl_power", { "0", "0", "0", "4" } },
};

/*
 * The most failures to inject at once. The host sends video even if VCC fails, so VCC may fail
 * only so briefly that a retry succeeds.
 */
static const struct fault {
	const char *signal;
	int most_rises, most_falls;
} faults[] = {
	{ "vcc", 1, 1 }, { "vbl", 6, 1 }, { "pwm_duty", 6, 1 }, { "i2c", 6, 0 },
};

struct worker {
	void (*operate)(unsigned int *seed);
	int longest_pause_ms;
	unsigned int seed;
	pthread_t thread;
};

static atomic_long remaining;
static atomic_int mismatches;
static int mode_index;		/* -1 for an invalid mode */
static bool has_mode, active;
static bool vcc_is_always_on;

/* Returns a random number from 0 to @choices - 1. */
static int pick(unsigned int *seed, int choices)
{
	return (rand_r(seed) >> 8) % choices;
}

static void change_display(unsigned int *seed)
{
	drmModeModeInfo invalid = invalid_mode();
	int choice = pick(seed, 10);

	if (has_mode && choice < 4) {
		active = !active;
		if (active)
			unblank();
		else
			blank();
	} else if (choice == 4) {
		turn_off();
		has_mode = false;
		active = false;
	} else {
		/* Mostly choose the first mode, because it allows 3D. */
		if (choice == 5)
			mode_index = -1;
		else if (choice < 8)
			mode_index = 0;
		else
			mode_index = pick(seed, model->mode_count);
		show(mode_index < 0 ? &invalid : offered(mode_index));
		unblank();
		has_mode = true;
		active = true;
	}
}

static void write_setting(unsigned int *seed)
{
	const struct setting *setting;
	const char *word;
	int error;

	do {
		setting = &settings[pick(seed, COUNT(settings))];
	} while (!exists(attr_path(setting->name)));
	word = setting->words[pick(seed, 4)];

	if (pick(seed, 8)) {
		error = set_attr(setting->name, word);
	} else {
		static const int signals[] = { SIGKILL, SIGINT, SIGCONT };
		pid_t writer = start_write(setting->name, word);

		wait_ms(pick(seed, 400));
		kill(writer, signals[pick(seed, COUNT(signals))]);
		error = finish(writer);
	}

	if (error > 0 && error != EINVAL && error != EOPNOTSUPP && error != EIO && error != ENXIO) {
		ksft_print_msg("%s to %s gave %s\n", word, setting->name, strerror(error));
		mismatches++;
	}
	attr(pick(seed, 8) ? setting->name : "status");
}

static void inject_fault(unsigned int *seed)
{
	const struct fault *fault = &faults[pick(seed, COUNT(faults))];

	if (wired(fault->signal)) {
		fail_rise(fault->signal, pick(seed, fault->most_rises + 1));
		fail_fall(fault->signal, pick(seed, fault->most_falls + 1));
	} else {
		fail_rise("vcc", 1);
	}
	set_knob("err_fault", !pick(seed, 6));
}

static void *work(void *data)
{
	struct worker *worker = data;

	while (remaining-- > 0) {
		worker->operate(&worker->seed);
		usleep(pick(&worker->seed, MS(worker->longest_pause_ms)));
	}

	return NULL;
}

static bool attr_is(const char *file, const char *word)
{
	return exists(attr_path(file)) && !strcmp(attr(file), word);
}

static void compare(const char *signal, bool expected)
{
	if (wired(signal) && !level(signal) != !expected) {
		ksft_print_msg("at %ld us, %s is not %d\n", now(), signal, expected);
		mismatches++;
	}
}

static void compare_pins(void)
{
	bool picture = active && mode_index >= 0;
	bool gave_up;

	/* Wait for all of the driver's timers. An injected fault may still strike meanwhile. */
	wait_ms(model->delays.t4 + model->delays.t5);
	gave_up = attr_is("panel_state", "failed") && !lit();

	compare("vcc", active || vcc_is_always_on);
	compare("sellvds", active);
	compare("mode_3d", active && attr_is("stereo_mode", "3d"));
	compare("ld_en", active && !attr_is("local_dimming", "off"));
	compare("scn_en", active && attr_is("scanning_backlight", "1"));
	compare("dcren", active && attr_is("dynamic_contrast", "1"));
	compare("tst_age", active && attr_is("aging", "1"));
	compare("odsel", picture && model->modes[mode_index].hz == 50);
	if (picture)
		compare("demo", attr_is("local_dimming", "demo"));
	compare(backlight(),
		picture && !gave_up && !attr_is("brightness", "0") && attr_is("bl_power", "0"));
	compare("vbl", lit());
	if ((device("vcc") && supply_users("vcc") != active + vcc_is_always_on) ||
	    (wired("vbl") && supply_users("vbl") != lit())) {
		ksft_print_msg("at %ld us, a supply is unbalanced\n", now());
		mismatches++;
	}
}

int main(int argc, char **argv)
{
	struct worker workers[2 + WRITERS] = { { change_display, 4000 }, { inject_fault, 1500 } };
	long operations;

	if (argc != 4)
		errx(2, "usage: storm INSTANCE SEED OPERATIONS");

	use_instance(argv[1]);
	operations = atol(argv[3]);
	show(offered(0));
	turn_off();
	wait_ms(100);
	vcc_is_always_on = level("vcc");
	for (int i = 0; i < COUNT(workers); i++) {
		if (!workers[i].operate)
			workers[i] = (struct worker){ write_setting, 600 };
		workers[i].seed = atol(argv[2]) * COUNT(workers) + i;
	}

	ksft_set_plan(1);
	fflush(stdout);
	for (long done = 0; done < operations && !mismatches; done += ROUND) {
		remaining = operations - done < ROUND ? operations - done : ROUND;
		for (int i = 0; i < COUNT(workers); i++)
			pthread_create(&workers[i].thread, NULL, work, &workers[i]);
		for (int i = 0; i < COUNT(workers); i++)
			pthread_join(workers[i].thread, NULL);
		compare_pins();
	}

	/* A panel that is left on in 3D would slow down the next instance's test. */
	turn_off();
	ksft_test_result(!mismatches && sig(backlight()).edges,
			 "%s: pins match sysfs through %ld operations\n", instance, operations);

	return !!mismatches;
}
