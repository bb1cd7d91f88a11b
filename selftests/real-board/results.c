// SPDX-License-Identifier: GPL-2.0
/*
 * Collects each check's outcome, and prints it as KTAP and in the report's summary. The counters
 * of kselftest.h are static, so only this file may report results.
 */

#include <stdarg.h>

#include "selftest.h"

/* The outcome of the running check, and the worst outcome of the finished ones. */
static enum outcome outcome, worst;
static char *reason;
static const char *summary = "";

void results_plan(int count)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	ksft_print_header();
	ksft_set_plan(count);
}

/* Prints a comment line in the KTAP output. */
void note(const char *format, ...)
{
	va_list args;
	char *line;

	va_start(args, format);
	if (vasprintf(&line, format, args) >= 0)
		ksft_print_msg("%s\n", line);
	va_end(args);
}

/*
 * Records an outcome and its reason for the running check, unless that has a worse one already. It
 * always returns false, so that a caller can write "return fail(...)".
 */
bool conclude(enum outcome new, const char *format, ...)
{
	va_list args;
	char *line;

	va_start(args, format);
	if (new >= outcome && vasprintf(&line, format, args) >= 0) {
		reason = new == outcome ? text("%s; %s", reason, line) : line;
		outcome = new;
	}
	va_end(args);

	return false;
}

bool passing(void)
{
	return outcome == PASSED;
}

void forget_outcome(void)
{
	outcome = PASSED;
}

/* Ends a check, and prints the outcome that it has recorded. */
void result(const char *panel, const char *name)
{
	static const char * const words[] = { "passed", "skipped", "NOT RUN", "FAILED" };
	const char *line = text("%s: %s", panel, name);

	if (outcome == PASSED) {
		ksft_test_result_pass("%s\n", line);
	} else if (outcome == FAILED) {
		note("%s", reason);
		ksft_test_result_fail("%s\n", line);
	} else {
		ksft_test_result_skip("%s: %s\n", line, reason);
	}

	summary = text("%s%-8s%s%s\n", summary, words[outcome], line,
		       passing() ? "" : text(": %s", reason));
	if (outcome > worst)
		worst = outcome;
	forget_outcome();
}

void results_print(FILE *out)
{
	fputs(summary, out);
	if (worst == FAILED)
		fprintf(out, "FAIL: %d failed.\n", ksft_get_fail_cnt());
	else if (worst == GIVEN_UP)
		fprintf(out, "INCOMPLETE: none failed, but some did not run.\n");
	else
		fprintf(out, "PASS: %d passed, and %d did not apply.\n", ksft_get_pass_cnt(),
			ksft_get_xskip_cnt());
}

void results_exit(void)
{
	ksft_print_cnts();
	if (worst == FAILED)
		exit(KSFT_FAIL);

	exit(worst == GIVEN_UP ? KSFT_SKIP : KSFT_PASS);
}

void skip_all(const char *why)
{
	ksft_print_header();
	ksft_exit_skip("%s\n", why);
}
