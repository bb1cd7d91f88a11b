// SPDX-License-Identifier: GPL-2.0
/*
 * Records the driver's tracepoints during the test, for check-sequence to judge afterwards. It
 * uses a tracefs instance of its own, so that no other tracing is disturbed.
 */

#include <sys/stat.h>

#include "selftest.h"

#define EVENTS	"events/panel_innolux_tv"

/* Chooses the instance's path if the kernel has the driver's events. It creates nothing. */
void trace_find(struct panel *panel)
{
	const char *tracefs = mounted("tracefs", "/sys/kernel/tracing");

	if (tracefs && file_exists(tracefs, EVENTS))
		panel->trace_instance = text("%s/instances/panel-selftest-%d", tracefs, getpid());
}

/* Creates the instance, and enables the events of this panel. */
bool trace_start(const struct panel *panel)
{
	/*
	 * An instance inherits the user's output format, so reset that to what check-sequence
	 * reads. A kernel may lack some of these options, so errors are ignored.
	 */
	static const char * const options[] = {
		"context-info", "nolatency-format", "noraw", "nohex", "nobin", "nofields",
	};
	int ret;

	if (mkdir(panel->trace_instance, 0700))
		return fail("cannot create %s: %s", panel->trace_instance, strerror(errno));

	for (int i = 0; i < COUNT(options); i++)
		put(panel->trace_instance, "trace_options", options[i]);

	/* The driver times its waits on the boot clock. The default clock may differ by CPU. */
	ret = put(panel->trace_instance, "trace_clock", "boot") ?:
	      put(panel->trace_instance, EVENTS "/filter",
		  text("device == \"%s\"", panel->name)) ?:
	      put(panel->trace_instance, EVENTS "/enable", "1");
	if (ret)
		return fail("cannot start the trace: %s", strerror(-ret));

	return true;
}

/* Stops the trace, checks that it is complete, and stores it for the report. */
bool trace_read(struct panel *panel)
{
	unsigned long kept, written;
	const char *trace, *counts;

	put(panel->trace_instance, "tracing_on", "0");
	trace = get(panel->trace_instance, "trace");

	counts = strstr(trace, "entries-written:");
	if (!counts || sscanf(counts, "entries-written: %lu/%lu", &kept, &written) != 2)
		return fail("cannot read the trace");
	if (kept != written)
		return fail("the trace lost %lu events", written - kept);
	if (!strstr(trace, text("itv_video: %s ", panel->name)))
		return fail("the trace shows no video for this panel");

	panel->trace = trace;

	return true;
}

/* Removes the instance if it exists. Returns 0 or a negative errno. */
int trace_remove(const struct panel *panel)
{
	if (panel->trace_instance && rmdir(panel->trace_instance) && errno != ENOENT)
		return -errno;

	return 0;
}
