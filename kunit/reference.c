// SPDX-License-Identifier: GPL-2.0
/*
 * A second judge of modes, built unlike the driver's: it picks no table, finds
 * every broken limit and not the first, and multiplies where the driver divides.
 */

#include <linux/bits.h>
#include <linux/limits.h>

#include "reference.h"

static struct datasheet_range scaled(struct datasheet_range r, u32 by)
{
	return (struct datasheet_range){ r.min * by, r.typ * by, r.max * by };
}

static void narrow(struct datasheet_range *r, u32 centre, u32 slack)
{
	r->min = max(r->min, centre - slack);
	r->typ = centre;
	r->max = min(r->max, centre + slack);
}

/* 3D is entered from 2D with no modeset, so the limits of both apply to it. */
struct bounds itv_reference_bounds(const struct datasheet_timing *table, enum mode_check mode_check)
{
	u32 links = datasheet_of(table)->links;
	struct bounds b = {
		.clock = scaled(table->clock, 1000 * links),
		.rate = table->rate,
		.htotal = scaled(table->htotal, links),
		.vtotal = table->vtotal,
	};

	if (mode_check != CHECK_3D || !table->stereo.vtotal)
		return b;

	narrow(&b.vtotal, table->stereo.vtotal, table->stereo.lines);
	if (table->stereo.lines) {
		narrow(&b.rate, b.rate.typ, table->stereo.hz * 1000);
	} else {
		narrow(&b.rate, b.rate.typ, HALF_PERCENT(b.rate.typ));
		narrow(&b.clock, b.clock.typ, HALF_PERCENT(b.clock.typ));
	}

	return b;
}

bool itv_reference_has_size(const struct datasheet_timing *table, const struct videomode *vm)
{
	return vm->hactive == table->hdisplay * datasheet_of(table)->links &&
	       vm->vactive == table->vdisplay;
}

static bool outside(u64 value, struct datasheet_range r)
{
	return value < r.min || value > r.max;
}

static bool rate_outside(const struct videomode *vm, struct datasheet_range r)
{
	u64 clock = vm->pixelclock, h = mode_htotal(vm), v = mode_vtotal(vm);

	if (clock > U32_MAX || h > U16_MAX || v > U16_MAX)
		return true;

	return clock * 1000 < h * v * r.min || clock * 1000 > h * v * r.max;
}

/* A bit for each &enum itv_limit that a mode of the table's size breaks. */
unsigned long itv_reference_broken_limits(const struct datasheet_timing *table, enum mode_check mode_check,
				const struct videomode *vm)
{
	const struct bounds flat = itv_reference_bounds(table, CHECK_2D);
	const struct bounds deep = itv_reference_bounds(table, CHECK_3D);
	const u32 links = datasheet_of(table)->links, flags = vm->flags;
	const bool stereo = mode_check == CHECK_3D;
	const bool positive = (flags & SYNCS_HIGH) == SYNCS_HIGH &&
			      !(flags & (DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW));
	const u32 shared = mode_check == CHECK_OFFER ?
			   vm->hfront_porch | vm->hsync_len | vm->hback_porch : mode_htotal(vm);
	const bool broken[] = {
		[ITV_LIMIT_CLOCK] = outside(vm->pixelclock, flat.clock),
		[ITV_LIMIT_HTOTAL] = outside(mode_htotal(vm), flat.htotal),
		[ITV_LIMIT_VTOTAL] = outside(mode_vtotal(vm), flat.vtotal),
		[ITV_LIMIT_RATE] = rate_outside(vm, flat.rate),
		[ITV_LIMIT_HFRONT] = vm->hfront_porch / links < table->hmin.front,
		[ITV_LIMIT_HSYNC] = vm->hsync_len / links < table->hmin.sync,
		[ITV_LIMIT_HBACK] = vm->hback_porch / links < table->hmin.back,
		[ITV_LIMIT_VFRONT] = vm->vfront_porch < table->vmin.front,
		[ITV_LIMIT_VSYNC] = vm->vsync_len < table->vmin.sync,
		[ITV_LIMIT_VBACK] = vm->vback_porch < table->vmin.back ||
				    (table->vback_max && vm->vback_porch > table->vback_max),
		[ITV_LIMIT_LINKS] = shared & (links - 1),
		[ITV_LIMIT_POLARITY] = datasheet_of(table)->positive_syncs && !positive,
		[ITV_LIMIT_NO_3D] = stereo && !table->stereo.vtotal,
		[ITV_LIMIT_3D_VTOTAL] = stereo && outside(mode_vtotal(vm), deep.vtotal),
		[ITV_LIMIT_3D_RATE] = stereo && rate_outside(vm, deep.rate),
		[ITV_LIMIT_3D_CLOCK] = stereo && outside(vm->pixelclock, deep.clock),
	};
	unsigned long bits = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(broken); i++)
		bits |= broken[i] ? BIT(i) : 0;

	return bits;
}
