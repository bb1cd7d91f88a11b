/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interfaces between the parts of stereo-play, a player for 3D films. stereo-play.c has
 * the main loop, and the files of this directory have one job each:
 *
 *   input.c     reads the film's frames from standard input, in a thread of its own
 *   draw.c      scales the two halves of a frame into a framebuffer for each eye
 *   screen.c    shows framebuffers on the DRM card, and waits for vblanks
 *   panel.c     switches the panel between 2D and 3D, through sysfs
 *   signals.c   returns the panel to 2D before a signal ends the program
 *
 * A function that cannot continue prints a message and exits.
 */
#ifndef PLAY_H
#define PLAY_H

/* Include this header before any other, so that the C library sees these two definitions. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define _FILE_OFFSET_BITS 64

#include <stdbool.h>

#include "../card.h"

#define NS_PER_S	1000000000LL

/* Each value equals the vblank count, modulo 2, of the frames that the eye sees. */
enum eye { LEFT, RIGHT };

/* One frame of the film, drawn as a full-screen framebuffer for each eye. */
struct pair {
	struct framebuffer eyes[2];
};

struct size {
	int width, height;
};

/* The layout of an input frame, which holds both eyes' pictures side by side or top and bottom. */
struct format {
	struct size frame, eye;		/* the whole frame, and one eye's half of it */
	size_t right_eye_offset;	/* the index of the right eye's first pixel in the frame */
};

/* draw.c */
void draw_pair(const struct pair *pair, const uint32_t *frame, const struct format *format);

/* input.c */
void input_start(int fd, const struct format *format);
const struct pair *input_next(void);
void input_release(void);
bool input_is_over(void);
void input_check_end(void);

/* panel.c */
const char *panel_open(const char *name);
bool panel_enter_3d(void);
bool panel_restore(void);
bool panel_restore_quietly(void);

/* signals.c */
void signals_catch(void);
bool signals_want_stop(void);
void signals_raise_again(void);

/* screen.c */
struct vblank {
	uint32_t count;		/* the vblank count of the frame that has begun */
	int64_t ns;		/* when it began, on CLOCK_MONOTONIC */
};

int screen_open(const char *path, const char *panel);
drmModeModeInfo *screen_next_mode(drmModeModeInfo *mode);
void screen_set_mode(drmModeModeInfo *mode, uint32_t fb);
void screen_show(uint32_t fb);
struct vblank screen_wait(const struct vblank *after);

#endif
