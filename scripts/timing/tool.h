/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of scripts/panel-timing share. */
#ifndef TOOL_H
#define TOOL_H

#include "timing.h"

enum status { LEGAL, ILLEGAL, BAD_INPUT };

/* How far a mode's rate may be from the one asked for, in parts per million. */
#define NEAR_PPM	5000
#define GOOD_PPM	100	/* no worse than a crystal */
#define EXACT_PPM	5	/* as near as whole kHz allow */

/* The fastest clock that the kernel's 32 bits of Hz can hold. */
#define KHZ_MAX		(U32_MAX / 1000)

struct request {
	const struct itv_model *model;
	u32 millihz, khz;
	bool qfhd, stereo;
};

static inline u32 htotal(const struct videomode *vm)
{
	return vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u32 vtotal(const struct videomode *vm)
{
	return vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

static inline double hertz(const struct videomode *vm)
{
	return (double)vm->pixelclock / htotal(vm) / vtotal(vm);
}

#define die(...) do {				\
	fputs("panel-timing: ", stderr);	\
	fprintf(stderr, __VA_ARGS__);		\
	fputc('\n', stderr);			\
	exit(BAD_INPUT);			\
} while (0)

/* number.c */
bool parse_whole(const char *text, u32 most, u32 *value);
bool parse_thousandths(const char *text, u32 most, u32 *value);

/* modeline.c */
struct videomode parse_modeline(char *text);

/* search.c */
struct itv_range rates_of(const struct itv_timing *timing, bool stereo);
bool find_mode(const struct request *r, const struct itv_timing *timing, u32 ppm,
	       struct videomode *vm);
bool find_clock(struct request r, const struct itv_timing *timing, u32 ppm,
		struct videomode *vm);

/* node.c */
enum status make_node(const struct request *r);

/* check.c */
void describe_stereo(const struct itv_model *model, const struct videomode *vm);
enum status check_mode(const struct itv_model *model, const struct videomode *vm, bool stereo);

#endif
