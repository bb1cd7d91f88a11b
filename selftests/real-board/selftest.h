/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types and functions that the files of panel-selftest share.
 *
 * The program is short-lived, so the strings and lists that its functions return are never freed.
 */
#ifndef SELFTEST_H
#define SELFTEST_H

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>

#include <drm/drm.h>
#include <drm/drm_mode.h>

#include "kselftest.h"

#define DRIVER_NAME	"panel-innolux-tv"
#define DRIVER		"/sys/bus/platform/drivers/" DRIVER_NAME
#define COUNT(array)	((int)(sizeof(array) / sizeof(*(array))))

/* The kselftest.h of older kernels does not define this macro. */
#ifndef __printf
#define __printf(...)
#endif

#define MAX_CONNECTORS	32

/* The outcome of a check. If a check records several, the one that is last here wins. */
enum outcome {
	PASSED,
	SKIPPED,	/* the board lacks the feature that it checks */
	GIVEN_UP,	/* the check applies, but could not be run */
	FAILED,
};

/* A mapped XRGB8888 framebuffer, and the LVDS format in which it will reach the panel. */
struct canvas {
	uint32_t *pixels;
	int stride;			/* in pixels */
	int width, height;
	int links;
	const char *mapping;		/* the node's data-mapping */
};

typedef void painter(const struct canvas *canvas);

struct framebuffer {
	uint32_t id, handle;
	uint32_t width, height, pitch;
};

/* The DRM device, connector and CRTC that drive a panel. */
struct display {
	int fd;
	uint32_t connector, dpms_property;
	uint32_t crtc, crtc_index;
	struct drm_mode_modeinfo *modes;	/* the preferred one first */
	int mode_count;
	struct drm_mode_modeinfo mode;		/* the mode that was set last */
	struct framebuffer fbs[2];

	/* The state before the test, which display_restore() brings back. */
	struct drm_mode_crtc old_crtc;
	uint32_t old_connectors[MAX_CONNECTORS];
	uint64_t old_dpms;
	uint32_t spare_fb;			/* our copy of old_crtc's framebuffer object */
};

/* A sysfs file, and the value that it had before the test. */
struct saved_file {
	const char *dir, *name, *value;
};

/* The process that restores the board after the test. See guard.c. */
struct guard {
	pid_t pid;
	int pipe;
	struct saved_file files[8];
	int file_count;
};

/* A panel under test. */
struct panel {
	const char *name;
	const char *dir, *node;		/* the sysfs directories of its device and node */
	const char *backlight;		/* its backlight's sysfs directory, or NULL */
	const char *connector, *card;	/* their directories in /sys/class/drm */
	const char *trace_instance;	/* a tracefs directory, or NULL without tracing */
	const char *status;		/* the driver's status, from save_status() */
	bool status_shows_failure;
	bool preferred_only;		/* set no mode but the preferred one */
	const char *trace;		/* the driver's events, from trace_read() */
	struct display display;
	struct guard guard;
};

/* checks.c. A check passes unless it calls fail(), skip() or give_up(). */
bool show(struct panel *panel, const struct drm_mode_modeinfo *mode, painter *paint);
bool show_3d(struct panel *panel, painter *paint);
bool set(const char *dir, const char *name, const char *value);
void reset_for_test(struct panel *panel);
void check_modes(struct panel *panel);
void check_blanking(struct panel *panel);
void check_brightness(struct panel *panel);
void check_settings(struct panel *panel);
void check_3d(struct panel *panel);
void check_trace(struct panel *panel);

/* display.c. The display_*() functions that return an int return 0 or a negative errno. */
bool display_open(struct panel *panel);
bool display_was_on(const struct display *display);
int display_draw(struct panel *panel, int index, painter *paint);
int display_set(struct panel *panel, const struct drm_mode_modeinfo *mode, painter *paint);
int display_off(struct display *display);
int display_blank(struct display *display, bool blank);
int display_flip(struct display *display, int index, uint32_t *vblank_count);
int display_measure_rate(struct display *display, double *hz);
int display_restore(struct display *display);
double mode_rate(const struct drm_mode_modeinfo *mode);
int mode_links(const struct drm_mode_modeinfo *mode);

/* files.c */
__printf(1, 2) char *text(const char *format, ...);
char *read_file(const char *dir, const char *name, size_t *len);
const char *get(const char *dir, const char *name);
bool file_is(const char *dir, const char *name, const char *value);
bool file_exists(const char *dir, const char *name);
int put(const char *dir, const char *name, const char *value);
char **list(const char *pattern);
const char *last_part(const char *path);
bool same_file(const char *one, const char *other);
const char *mounted(const char *type, const char *dir);

/* find.c */
int find_panels(struct panel **panels, const char *name);
bool find_connector(struct panel *panel, const char *name);

/* guard.c */
extern atomic_bool interrupted;
void catch_signals(void);
void pause_ms(int ms);
bool guard_start(struct panel *panel);
void check_restored(struct panel *panel);

/* log.c */
void log_start(void);
void log_print(FILE *out);
void check_log(struct panel *panel);

/* node.c */
bool node_cell(const char *node, const char *property, uint32_t *value);
const char *node_follow(const char *node, const char *property);
void node_print(FILE *out, const char *node);

/* patterns.c */
void pattern_pairs(struct panel *panel);
void pattern_links(struct panel *panel);
void pattern_mapping(struct panel *panel);
void pattern_eyes(struct panel *panel);

/* pictures.c */
int mapping_pairs(const char *mapping);
painter paint_pairs, paint_links, paint_ramp, paint_left, paint_right;

/* rates.c */
bool rate_is_legal(const char *compatible, double claimed_hz, double measured_hz);

/* report.c */
void save_status(struct panel *panel, bool failure);
void report_print(FILE *out, const struct panel *panels, int count, const char *file_name);

/* results.c */
#define skip(...)	conclude(SKIPPED, __VA_ARGS__)
#define give_up(...)	conclude(GIVEN_UP, __VA_ARGS__)
#define fail(...)	conclude(FAILED, __VA_ARGS__)
void results_plan(int count);
__printf(1, 2) void note(const char *format, ...);
__printf(2, 3) bool conclude(enum outcome new, const char *format, ...);
bool passing(void);
void forget_outcome(void);
void result(const char *panel, const char *name);
void results_print(FILE *out);
void results_exit(void);
void skip_all(const char *reason);

/* trace.c */
void trace_find(struct panel *panel);
bool trace_start(const struct panel *panel);
bool trace_read(struct panel *panel);
int trace_remove(const struct panel *panel);

#endif
