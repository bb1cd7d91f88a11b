// SPDX-License-Identifier: GPL-2.0
/*
 * panel-selftest tests each Innolux TV panel of the board that it runs on. docs/selftest.md is its
 * manual.
 *
 * For each panel, it becomes DRM master of the display, runs a list of checks, and restores the
 * state that it found. It prints the results as KTAP, followed by a report to attach to a bug.
 * This file has the options and the lists of checks.
 */

#include <err.h>
#include <getopt.h>

#include "selftest.h"

#define BAD_USAGE	2

static const char usage[] =
	"usage: panel-selftest [--patterns] [--preferred-only] [--report FILE]\n"
	"                      [--panel DEVICE [--connector NAME]]\n"
	"  --patterns        show test pictures and ask about each, in place of the usual checks\n"
	"  --preferred-only  set no mode but the preferred one\n"
	"  --report FILE     write the report there, and not after the results\n"
	"  --panel DEVICE    test only this one of " DRIVER "\n"
	"  --connector NAME  its name in /sys/class/drm, such as card0-LVDS-1\n"
	"Status: 0 passed, 1 failed, 2 bad usage, 4 not all could run.\n";

struct check {
	const char *name;
	void (*run)(struct panel *panel);
};

/* These checks run by default. */
static const struct check unattended[] = {
	{ "modes", check_modes },
	{ "blanking", check_blanking },
	{ "brightness", check_brightness },
	{ "settings", check_settings },
	{ "3D", check_3d },
	{ "trace", check_trace },
	{ "log", check_log },
};

/* With --patterns, these run instead. A person must look at the panel and answer them. */
static const struct check patterns[] = {
	{ "pairs", pattern_pairs },
	{ "links", pattern_links },
	{ "mapping", pattern_mapping },
	{ "eyes", pattern_eyes },
};

static struct {
	bool patterns, preferred_only;
	const char *report, *panel, *connector;
} options;

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "patterns", no_argument, NULL, 'p' },
		{ "preferred-only", no_argument, NULL, 'o' },
		{ "report", required_argument, NULL, 'r' },
		{ "panel", required_argument, NULL, 'd' },
		{ "connector", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", known, NULL)) != -1) {
		switch (option) {
		case 'p':
			options.patterns = true;
			break;
		case 'o':
			options.preferred_only = true;
			break;
		case 'r':
			options.report = optarg;
			break;
		case 'd':
			options.panel = optarg;
			break;
		case 'c':
			options.connector = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		default:
			fputs(usage, stderr);
			exit(BAD_USAGE);
		}
	}

	if (optind < argc)
		errx(BAD_USAGE, "'%s' is no option; try --help", argv[optind]);
}

/* This is each panel's first check. The others run only if it passes. */
static void acquire_display(struct panel *panel)
{
	if (!same_file(text("%s/driver", panel->dir), DRIVER)) {
		fail(DRIVER_NAME " is not bound to it: the report's status and log say why");
		return;
	}
	if (!file_exists(panel->dir, "panel_state")) {
		give_up("this driver is older than the test: it has no panel_state");
		return;
	}

	/* Do not trace the patterns: while a person thinks, L/R's events would fill the buffer. */
	if (!options.patterns)
		trace_find(panel);

	if (!find_connector(panel, options.connector) || !display_open(panel) ||
	    !guard_start(panel))
		return;

	panel->preferred_only = options.preferred_only;
	if (panel->preferred_only)
		panel->display.mode_count = 1;

	reset_for_test(panel);
	if (passing() && panel->trace_instance)
		trace_start(panel);
}

/*
 * Runs a check if it is @possible, prints its result and returns whether it passed. A check that a
 * signal interrupts counts as not run.
 */
static bool run(struct panel *panel, const struct check *check, bool possible)
{
	bool passed;

	if (possible && !interrupted)
		check->run(panel);

	if (interrupted) {
		forget_outcome();
		give_up("interrupted");
	} else if (!possible) {
		give_up("the display could not be taken over");
	}

	passed = passing();
	result(panel->name, check->name);

	return passed;
}

static void test_panel(struct panel *panel, const struct check *checks, int count)
{
	bool acquired = run(panel, &(struct check){ "display", acquire_display }, true);

	for (int i = 0; i < count; i++)
		run(panel, &checks[i], acquired);

	check_restored(panel);
	result(panel->name, "restored");
}

/* Prints the report as comment lines of the KTAP output. */
static void report_as_notes(const struct panel *panels, int count)
{
	char *rest, *line;
	size_t len;
	FILE *out = open_memstream(&rest, &len);

	if (!out)
		errx(1, "out of memory");

	report_print(out, panels, count, "THIS-OUTPUT");
	fclose(out);
	while ((line = strsep(&rest, "\n")))
		note("%s", line);
}

static void report_to_file(FILE *out, const struct panel *panels, int count)
{
	report_print(out, panels, count, options.report);
	if (ferror(out) | fclose(out))
		err(1, "cannot write %s", options.report);

	note("The report is in %s.", options.report);
}

int main(int argc, char **argv)
{
	const struct check *checks;
	int count, check_count;
	struct panel *panels;
	FILE *report = NULL;

	parse_options(argc, argv);
	checks = options.patterns ? patterns : unattended;
	check_count = options.patterns ? COUNT(patterns) : COUNT(unattended);

	if (geteuid())
		skip_all("it must run as root");
	if (access(DRIVER, F_OK))
		skip_all(DRIVER_NAME " is not loaded");

	count = find_panels(&panels, options.panel);
	if (!count && options.panel)
		errx(BAD_USAGE, "'%s' is no panel; see " DRIVER, options.panel);
	if (!count)
		skip_all("the device tree has no Innolux TV panel");
	if (options.connector && count > 1)
		errx(BAD_USAGE, "the board has %d panels, so --connector needs --panel", count);
	if (options.connector && !file_exists("/sys/class/drm", text("%s/dpms", options.connector)))
		errx(BAD_USAGE, "'%s' is no connector; see /sys/class/drm", options.connector);

	if (options.report) {
		report = fopen(options.report, "w");
		if (!report)
			err(BAD_USAGE, "cannot write %s", options.report);
	}

	catch_signals();
	log_start();
	/* Each panel has two more results, "display" and "restored". */
	results_plan(count * (check_count + 2));
	for (int i = 0; i < count; i++)
		test_panel(&panels[i], checks, check_count);

	if (report)
		report_to_file(report, panels, count);
	else
		report_as_notes(panels, count);

	results_exit();
}
