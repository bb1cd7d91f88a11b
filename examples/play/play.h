/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of stereo-play. Each ends the program with a message if it cannot go on. */
#ifndef PLAY_H
#define PLAY_H

/* This header comes first, so that these reach the C library. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define _FILE_OFFSET_BITS 64

#include <stdbool.h>

#include "../card.h"

#define NS_PER_S	1000000000LL

/* Also the parity of the vblank count of that eye's frames. */
enum eye { LEFT, RIGHT };

/* One frame of the film, as a full screen for each eye. */
struct pair {
	struct framebuffer eyes[2];
};

struct size {
	int width, height;
};

/* The layout of a frame of the input, which holds both eyes. */
struct format {
	struct size frame, eye;
	size_t right_eye_offset;	/* its first pixel's place in the frame */
};

/* draw.c: scales a frame's halves to the screen */
void draw_pair(const struct pair *pair, const uint32_t *frame, const struct format *format);

/* input.c: turns standard input into pairs */
void input_start(int fd, const struct format *format);
const struct pair *input_next(void);
void input_release(void);
bool input_is_over(void);
void input_check_end(void);

/* panel.c: the driver's stereo_mode file */
void panel_open(const char *name);
bool panel_has_own_timing(void);
bool panel_enter_3d(void);
bool panel_restore(void);
bool panel_restore_quietly(void);

/* signals.c: no signal but SIGKILL leaves the panel in 3D */
void signals_catch(void);
bool signals_want_stop(void);
void signals_raise_again(void);

/* screen.c: the DRM card */
struct vblank {
	uint32_t count;
	int64_t ns;		/* on CLOCK_MONOTONIC */
};

int screen_open(const char *path);
drmModeModeInfo *screen_next_mode(drmModeModeInfo *mode);
void screen_set_mode(drmModeModeInfo *mode, uint32_t fb);
void screen_show(uint32_t fb);
struct vblank screen_wait(const struct vblank *after);

#endif
