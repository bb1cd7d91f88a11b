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

/* The longest input, in bytes. */
#define TEXT_MAX	4096

struct request {
	const struct itv_model *model;
	u32 millihz, khz;
	bool qfhd, stereo, bridge;
};

/* A mode that the user gave, and what its form adds to the figures. */
struct mode {
	struct videomode vm;
	bool is_node, de_low, polarity_assumed;
	u32 stated_millihz;	/* a rate that was given beside the clock, or 0 */
};

#define NUM_FIELDS	8

/* A regular expression's groups; one that took no part is empty. N is a whole number. */
#define MAX_GROUPS	16
#define N		"([0-9]+)"

/* Words that begin with a digit, for split_figures(). This takes two groups. */
#define FIGURE_LIST	"(([0-9][^ ,;\"']*[ ,;\"']+)+)"

struct match {
	char group[MAX_GROUPS][TEXT_MAX];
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

/* text.c */
void to_ascii(char *text, size_t len);
char *flatten(const char *text);
char *flatten_settings(const char *text);
bool find(const char *text, const char *pattern, struct match *match);

/* forms.c */
_Noreturn void bad_mode(const char *format, ...);
u32 whole(const char *word, u32 most, const char *what);
unsigned long megahertz(const char *word);
void split_figures(char *list, const char *what, char **figures, unsigned int count);
u32 *field(struct videomode *vm, unsigned int index);
const char *position_name(unsigned int index);
void set_position(struct videomode *vm, unsigned int index, const char *word);
void add_flag(struct videomode *vm, u32 flag);
struct mode parse_mode(char *text);

/* drm.c, edid.c and dts.c: false if the text is not in that form. @flat is from flatten(). */
bool read_modetest(const char *flat, struct mode *mode);
bool read_kernel_log(const char *flat, struct mode *mode);
bool read_status(const char *flat, struct mode *mode);
bool read_edid_decode(const char *flat, struct mode *mode);
bool read_node(const char *text, struct mode *mode);

/* fbset.c and raspberry.c: the same, but @flat is from flatten_settings(). */
bool read_fbset(const char *flat, struct mode *mode);
bool read_mode_section(const char *flat, struct mode *mode);
bool read_pi_timings(const char *flat, struct mode *mode);
bool read_pi_overlay(const char *flat, struct mode *mode);
void refuse_pi_names(const char *flat);

/* modeline.c */
bool add_x_flag(struct videomode *vm, const char *word);
bool has_modeline(const char *flat);
struct videomode parse_modeline(char *text);

/* bridge.c */
#define BRIDGE_LINKS	2

void fit_to_bridge(struct videomode *vm);
const char *bridge_refusal(const struct itv_model *model, const struct videomode *vm);

/* search.c */
/* In mHz. */
struct rates {
	u32 min, typ, max;
};

struct rates rates_of(const struct itv_timing *timing, bool stereo);
bool find_mode(const struct request *r, const struct itv_timing *timing, u32 ppm,
	       struct videomode *vm);
bool find_clock(struct request r, const struct itv_timing *timing, u32 ppm,
		struct videomode *vm);

/* node.c */
enum status make_node(const struct request *r);

/* check.c */
void describe_stereo(const struct itv_model *model, const struct videomode *vm);
enum status check_mode(const struct itv_model *model, const struct mode *mode,
		       const struct request *r);

#endif
