/* SPDX-License-Identifier: GPL-2.0 */
/* The program is short-lived, so a string that a function returns is never freed. */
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

/* An older kselftest.h lacks it. */
#ifndef __printf
#define __printf(...)
#endif

#define MAX_CONNECTORS	32

/* Of a check. A later one outweighs an earlier one. */
enum outcome {
	PASSED,
	SKIPPED,	/* the board has nothing for it to check */
	GIVEN_UP,	/* it should have run, and could not */
	FAILED,
};

/* XRGB8888, and how it will travel to the panel. */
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

struct display {
	int fd;
	uint32_t connector, dpms_property;
	uint32_t crtc, crtc_index;
	struct drm_mode_modeinfo *modes;	/* the preferred one first */
	int mode_count;
	struct drm_mode_modeinfo mode;		/* the last that was set */
	struct framebuffer fbs[2];

	/* As they were found. */
	struct drm_mode_crtc old_crtc;
	uint32_t old_connectors[MAX_CONNECTORS];
	uint64_t old_dpms;
	uint32_t spare_fb;			/* ours, with the pixels of old_crtc's */
};

struct saved_file {
	const char *dir, *name, *value;
};

struct guard {
	pid_t pid;
	int pipe;
	struct saved_file files[8];
	int file_count;
};

struct panel {
	const char *name;
	const char *dir, *node;		/* in sysfs, as are the next three */
	const char *backlight;		/* NULL if it has none */
	const char *connector, *card;
	const char *trace_instance;		/* in tracefs; NULL if the events cannot be had */
	const char *status;		/* debugfs's, at the first failure or the first picture */
	bool status_shows_failure;
	bool preferred_only;		/* set no other mode */
	const char *trace;
	struct display display;
	struct guard guard;
};

/* checks.c; each check leaves its outcome with fail(), skip() or give_up(), or passes */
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

/* display.c; an int is 0 or a negative errno */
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
