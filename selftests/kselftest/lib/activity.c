// SPDX-License-Identifier: GPL-2.0
/*
 * Tells whether any of the driver's code runs for a while. Our own kernel has gcov,
 * whose counters show that. Debian's kernel has no gcov, but has the function tracer.
 */

#include <string.h>
#include <unistd.h>

#include "rig.h"

#define GCOV	"/sys/kernel/debug/gcov"
#define TRACING	"/sys/kernel/tracing"

static const char *gcov_digest(void)
{
	shell("find " GCOV " -path '*/drivers/*.gcda' -exec cat {} + >/tmp/counts");
	shell("test -s /tmp/counts && md5sum </tmp/counts >/tmp/digest");

	return get("/tmp/digest");
}

static bool gcov_counts_within(int ms)
{
	const char *before = gcov_digest();

	wait_ms(ms);

	return strcmp(before, gcov_digest());
}

static bool tracer_records_within(int ms)
{
	if (access(TRACING "/trace", F_OK))
		shell("mount -t tracefs none " TRACING);

	/* Setting the filter is slow, so it is kept for as long as the module stays loaded. */
	if (!strstr(get(TRACING "/set_ftrace_filter"), "[panel_innolux_tv]"))
		shell("echo :mod:panel_innolux_tv >" TRACING "/set_ftrace_filter");

	/* A change of tracer also empties the buffer. */
	shell("echo function >" TRACING "/current_tracer");
	wait_ms(ms);
	shell("grep -v '^#' " TRACING "/trace | head -n 1 >/tmp/first-call");
	shell("echo nop >" TRACING "/current_tracer");

	return strlen(get("/tmp/first-call")) > 0;
}

/* Waits for so long, and returns whether the driver ran meanwhile. */
bool driver_runs_within(int ms)
{
	if (!access(GCOV, F_OK))
		return gcov_counts_within(ms);

	return tracer_records_within(ms);
}
