/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Validation of a video mode against the timing tables in section 6.1 of a panel model's datasheet.
 * dt.c uses it to check the device tree's panel-timing node, and sequencer/mode.c to check each
 * mode that the display controller sets. timing.c describes the functions.
 *
 * A "table" (struct itv_timing in models.h) holds a model's limits for one resolution and frame
 * rate. The panels share each line among two or four LVDS links. A table gives its clocks and
 * horizontal figures for one link, whereas a mode gives them for the whole line.
 */
#ifndef ITV_TIMING_H
#define ITV_TIMING_H

#include <linux/types.h>
#include <video/videomode.h>

#include "models.h"

/**
 * enum itv_limit - the limits that a mode can violate, in the order in which they are checked
 * @ITV_LIMIT_NONE: The mode is within every limit.
 * @ITV_LIMIT_SCAN: The mode is interlaced, double-scanned or double-clocked.
 * @ITV_LIMIT_PER_LINK: The mode's width is one LVDS link's share, as the datasheets print it. A
 *	mode must give the width of the whole line.
 * @ITV_LIMIT_SIZE: The model has no table for this resolution.
 * @ITV_LIMIT_CLOCK: The pixel clock.
 * @ITV_LIMIT_HTOTAL: The total length of a line.
 * @ITV_LIMIT_VTOTAL: The total number of lines in a frame.
 * @ITV_LIMIT_RATE: The frame rate.
 * @ITV_LIMIT_HFRONT: The horizontal front porch.
 * @ITV_LIMIT_HSYNC: The length of the horizontal sync.
 * @ITV_LIMIT_HBACK: The horizontal back porch.
 * @ITV_LIMIT_VFRONT: The vertical front porch.
 * @ITV_LIMIT_VSYNC: The length of the vertical sync.
 * @ITV_LIMIT_VBACK: The vertical back porch.
 * @ITV_LIMIT_LINKS: The length of a line is not a multiple of the number of LVDS links.
 *	itv_check_offer() also tests the horizontal front porch and sync.
 * @ITV_LIMIT_POLARITY: The model needs positive syncs, and the mode does not have them.
 * @ITV_LIMIT_NO_3D: The mode's table does not allow 3D.
 * @ITV_LIMIT_3D_VTOTAL: The total number of lines in 3D.
 * @ITV_LIMIT_3D_RATE: The frame rate in 3D.
 * @ITV_LIMIT_3D_CLOCK: The pixel clock in 3D.
 */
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
 * struct itv_verdict - the result of validating a mode
 * @limit: The first limit that the mode violates, or %ITV_LIMIT_NONE if the mode is valid.
 * @timing: The table that has the mode's resolution and the nearest frame rate, or NULL if no table
 *	has that resolution.
 * @value: The mode's figure that violates the limit. It is in Hz for a clock, in millihertz for a
 *	frame rate, and otherwise in pixels or lines.
 * @min: The lowest value that is allowed.
 * @max: The highest value that is allowed, or %U64_MAX if there is no maximum.
 *
 * @value, @min and @max are set only for a limit that is a range, and @value also for
 * %ITV_LIMIT_LINKS. Like a mode's figures, they are for the whole line and not for one LVDS link.
 */
struct itv_verdict {
	enum itv_limit limit;
	const struct itv_timing *timing;
	u64 value, min, max;
};

/* A buffer of this size holds any text from itv_describe_verdict(). */
#define ITV_VERDICT_LEN	128

/**
 * itv_timing_is_qfhd() - tell whether a table is for 3840x2160, which the datasheets call QFHD
 * @timing: The table.
 *
 * Context: Any context.
 * Return: True for 2160p, and false for 1080p.
 */
static inline bool itv_timing_is_qfhd(const struct itv_timing *timing)
{
	return timing->vactive > 1080;
}

/**
 * itv_back_porch_may_be_too_long() - tell whether a valid mode deserves a warning for its porch
 * @timing: The mode's table, or NULL.
 * @vm: The mode.
 *
 * Section 6.1 of the V546HK3 model's datasheet limits the vertical back porch. The limit probably
 * includes the sync, because the two porches suggested there add up to the whole blanking. That is
 * not certain, so:
 *
 * - If the back porch alone exceeds the limit, the mode is invalid.
 * - If only the back porch plus the sync exceeds the limit, the driver just warns.
 *
 * Context: Any context.
 * Return: True if the sync and the back porch together exceed the limit.
 */
static inline bool itv_back_porch_may_be_too_long(const struct itv_timing *timing,
						  const struct videomode *vm)
{
	if (!timing || !timing->vback_max)
		return false;

	return vm->vsync_len + vm->vback_porch > timing->vback_max;
}

/*
 * The format of the warning for itv_back_porch_may_be_too_long(). Its arguments are the sum of the
 * sync and the back porch, and the limit.
 */
#define ITV_BACK_PORCH_WARNING \
	"vertical sync plus back porch is %u lines; the limit of %u probably covers both\n"

void itv_timing_to_mode(const struct itv_model *model, const struct itv_timing *timing,
			struct videomode *vm);
void itv_timing_to_hdmi_mode(const struct itv_model *model, const struct itv_timing *timing,
			     struct videomode *vm);
struct itv_verdict itv_check_mode(const struct itv_model *model, const struct videomode *vm);
/* A stricter check, for a device tree mode that the driver will offer to the display host. */
struct itv_verdict itv_check_offer(const struct itv_model *model, const struct videomode *vm);
struct itv_verdict itv_check_stereo(const struct itv_model *model, const struct videomode *vm);
/* Compares the mode's vertical total and frame rate with those that the table fixes for 3D. */
bool itv_stereo_is_exact(const struct itv_timing *timing, const struct videomode *vm);
void itv_describe_verdict(const struct itv_model *model, const struct videomode *vm,
			  const struct itv_verdict *verdict, char *buf, size_t size);

#endif
