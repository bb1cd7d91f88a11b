// SPDX-License-Identifier: GPL-2.0
/*
 * Prints the report, which has everything that a bug report needs: the kernel's and the driver's
 * versions, each panel's node, status and trace, the kernel's log, and the results.
 */

#include <elf.h>
#include <sys/utsname.h>

#include "selftest.h"

#define MODULE	"/sys/module/panel_innolux_tv"

/* Returns the driver's status file, or the list of deferred probes if the panel is not bound. */
static const char *read_status(const struct panel *panel)
{
	const char *debugfs = mounted("debugfs", "/sys/kernel/debug");
	const char *dir = text("%s/" DRIVER_NAME "/%s", debugfs ?: "", panel->name);

	if (!file_exists(panel->dir, "panel_state"))
		return text("not bound; waiting devices:\n%s",
			    debugfs ? get(debugfs, "devices_deferred") : "unknown");

	return text("panel_state: %s\n%s", get(panel->dir, "panel_state"),
		    debugfs && file_exists(dir, "status") ?
		    get(dir, "status") : "the rest needs debugfs");
}

/*
 * Saves the status at the first failure, or else at the first picture. When the report is printed
 * the panel may be off again, and its status would say little.
 */
void save_status(struct panel *panel, bool failure)
{
	if (!panel->status || (failure && !panel->status_shows_failure)) {
		panel->status = read_status(panel);
		panel->status_shows_failure = failure;
	}
}

static void print_kernel(FILE *out)
{
	struct utsname system;

	uname(&system);
	fprintf(out, "== kernel\n%s %s %s\ntainted: %s\nboard: %s (%s)\n", system.release,
		system.version, system.machine, get("/proc/sys/kernel", "tainted"),
		get("/sys/firmware/devicetree/base", "model"),
		get("/sys/firmware/devicetree/base", "compatible"));
}

static void print_version(FILE *out)
{
	static const char * const files[] = { "version", "srcversion" };
	size_t len, start = sizeof(Elf32_Nhdr) + sizeof(ELF_NOTE_GNU);
	const char *note = read_file(MODULE, "notes/.note.gnu.build-id", &len);

	fprintf(out, "\n== version\n" DRIVER_NAME ", %s\n",
		file_exists(MODULE, "initstate") ? "as a module" : "built in");
	for (int i = 0; i < COUNT(files); i++)
		if (file_exists(MODULE, files[i]))
			fprintf(out, "%s: %s\n", files[i], get(MODULE, files[i]));

	if (note) {
		fputs("build ID: ", out);
		for (size_t i = start; i < len; i++)
			fprintf(out, "%02x", (unsigned char)note[i]);
		fputc('\n', out);
	}
}

/* Prints the command that judges this panel's trace, with an option for each delay in its node. */
static void print_command(FILE *out, const struct panel *panel, const char *file_name)
{
	const char *compatible = get(panel->node, "compatible");
	uint32_t ms;

	fprintf(out, "  check-sequence %s %s --device %s", compatible + strlen("innolux,"),
		file_name, panel->name);
	for (char **path = list(text("%s/innolux,*-ms", panel->node)); *path; path++)
		if (node_cell(panel->node, last_part(*path), &ms))
			fprintf(out, " --%s %u", last_part(*path) + strlen("innolux,"), ms);
	fputs(file_exists(panel->node, "innolux,fhd-select") ? " --input-select\n" : "\n", out);
}

static void print_verdict(FILE *out, const struct panel *panels, int count, const char *file_name)
{
	bool first = true;

	fputs("\n== verdict\n", out);
	for (const struct panel *panel = panels; panel < panels + count; panel++) {
		if (!panel->trace)
			continue;

		if (first)
			fputs("To judge the driver's edges, which are not the wires':\n", out);
		first = false;
		print_command(out, panel, file_name);
	}

	results_print(out);
}

/* @file_name is the name by which the commands in the report refer to the report itself. */
void report_print(FILE *out, const struct panel *panels, int count, const char *file_name)
{
	print_kernel(out);
	print_version(out);

	for (const struct panel *panel = panels; panel < panels + count; panel++) {
		fprintf(out, "\n== node of %s\n", panel->name);
		node_print(out, panel->node);
		fprintf(out, "\n== status of %s\nconnector: %s\n%s\n", panel->name,
			panel->card ? last_part(panel->connector) : "none",
			panel->status ?: read_status(panel));
		if (panel->trace)
			fprintf(out, "\n== trace of %s\n%s\n", panel->name, panel->trace);
	}

	fputs("\n== log\n", out);
	log_print(out);
	print_verdict(out, panels, count, file_name);
}
