/* SPDX-License-Identifier: GPL-2.0 */
/* Judging a mode against a model's tables. */
#ifndef ITV_TIMING_H
#define ITV_TIMING_H

#include <linux/types.h>
#include <video/videomode.h>

#include "models.h"

/* In the order in which they are checked. */
enum itv_limit {
	ITV_LIMIT_NONE,
	ITV_LIMIT_SCAN,
	ITV_LIMIT_PER_LINK,
	ITV_LIMIT_SIZE,
	ITV_LIMIT_CLOCK,
	ITV_LIMIT_HTOTAL,
	ITV_LIMIT_VTOTAL,
	ITV_LIMIT_RATE,
	ITV_LIMIT_HFRONT,
	ITV_LIMIT_HSYNC,
	ITV_LIMIT_HBACK,
	ITV_LIMIT_VFRONT,
	ITV_LIMIT_VSYNC,
	ITV_LIMIT_VBACK,
	ITV_LIMIT_LINKS,
	ITV_LIMIT_POLARITY,
	ITV_LIMIT_NO_3D,
	ITV_LIMIT_3D_VTOTAL,
	ITV_LIMIT_3D_RATE,
	ITV_LIMIT_3D_CLOCK,
};

/**
 * struct itv_verdict - the first limit that a mode breaks
 * @limit: which one, or %ITV_LIMIT_NONE
 * @timing: the table of the mode's size and nearest rate; NULL if there is none
 * @value: what the mode has, in Hz (clock), mHz (rate), pixels or lines
 * @min: the least that it may have
 * @max: the most, or U64_MAX
 *
 * The figures are for the whole line, like a mode's.
 */
struct itv_verdict {
	enum itv_limit limit;
	const struct itv_timing *timing;
	u64 value, min, max;
};

#define ITV_VERDICT_LEN	128

static inline bool itv_timing_is_qfhd(const struct itv_timing *timing)
{
	return timing->vactive > 1080;
}

/* The two porches of V546HK3 6.1 fill all of the blanking, so one must include the sync. */
static inline bool itv_back_porch_may_be_too_long(const struct itv_timing *timing,
						  const struct videomode *vm)
{
	return timing && timing->vback_max && vm->vsync_len + vm->vback_porch > timing->vback_max;
}

#define ITV_BACK_PORCH_WARNING \
	"vertical sync plus back porch is %u lines; the limit of %u probably covers both\n"

void itv_timing_to_mode(const struct itv_model *model, const struct itv_timing *timing,
			struct videomode *vm);
struct itv_verdict itv_check_mode(const struct itv_model *model, const struct videomode *vm);
struct itv_verdict itv_check_offer(const struct itv_model *model, const struct videomode *vm);
struct itv_verdict itv_check_stereo(const struct itv_model *model, const struct videomode *vm);
bool itv_stereo_is_exact(const struct itv_timing *timing, const struct videomode *vm);
void itv_describe_verdict(const struct itv_model *model, const struct videomode *vm,
			  const struct itv_verdict *verdict, char *buf, size_t size);

#endif
