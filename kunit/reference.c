// SPDX-License-Identifier: GPL-2.0
/*
 * A reference implementation of mode validation, against which the tests compare the
 * driver's. It works differently on purpose, so that the two are unlikely to share a bug:
 * its caller chooses the timing table, it finds every broken limit and not only the first,
 * and it multiplies where the driver divides.
 */

#include <linux/bits.h>
#include <linux/limits.h>

#include "reference.h"

static struct datasheet_range scaled(struct datasheet_range range, u32 factor)
{
	return (struct datasheet_range){
		range.min * factor, range.typ * factor, range.max * factor
	};
}

/* Keeps only the part of @range that is within @tolerance of @centre. */
static void narrow(struct datasheet_range *range, u32 centre, u32 tolerance)
{
	range->min = max(range->min, centre - tolerance);
	range->typ = centre;
	range->max = min(range->max, centre + tolerance);
}

/* The panel goes from 2D to 3D without a modeset, so a 3D mode must keep the 2D limits too. */
struct bounds itv_reference_bounds(const struct datasheet_timing *table, enum mode_check check)
{
	const struct datasheet_stereo *stereo = &table->stereo;
	u32 links = links_of(table);
	struct bounds bounds = {
		.clock = scaled(table->clock, 1000 * links),
		.rate = table->rate,
		.htotal = scaled(table->htotal, links),
		.vtotal = table->vtotal,
	};

	if (check != CHECK_3D || !stereo->vtotal)
		return bounds;

	narrow(&bounds.vtotal, stereo->vtotal, stereo->tolerance_lines);
	if (stereo->tolerance_lines) {
		narrow(&bounds.rate, bounds.rate.typ, stereo->tolerance_hz * 1000);
	} else {
		narrow(&bounds.rate, bounds.rate.typ, HALF_PERCENT(bounds.rate.typ));
		narrow(&bounds.clock, bounds.clock.typ, HALF_PERCENT(bounds.clock.typ));
	}

	return bounds;
}

bool itv_reference_has_size(const struct datasheet_timing *table, const struct videomode *vm)
{
	return vm->hactive == table->hdisplay * links_of(table) && vm->vactive == table->vdisplay;
}

static bool outside(u64 value, struct datasheet_range range)
{
	return value < range.min || value > range.max;
}

static bool rate_outside(const struct videomode *vm, struct datasheet_range range)
{
	u64 clock = vm->pixelclock, htotal = mode_htotal(vm), vtotal = mode_vtotal(vm);

	/* Such figures are far beyond any table, and could overflow the products below. */
	if (clock > U32_MAX || htotal > U16_MAX || vtotal > U16_MAX)
		return true;

	return clock * 1000 < htotal * vtotal * range.min ||
	       clock * 1000 > htotal * vtotal * range.max;
}

/* A line must divide evenly among the links. In an offered mode, so must each part of it. */
static bool divides_among_links(const struct videomode *vm, enum mode_check check, u32 links)
{
	/* The number of links is a power of two. */
	u32 remainder_mask = links - 1;

	if (check != CHECK_OFFER)
		return !(mode_htotal(vm) & remainder_mask);

	return !(vm->hfront_porch & remainder_mask) && !(vm->hsync_len & remainder_mask) &&
	       !(vm->hback_porch & remainder_mask);
}

static bool has_positive_syncs(const struct videomode *vm)
{
	return (vm->flags & SYNCS_HIGH) == SYNCS_HIGH &&
	       !(vm->flags & (DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW));
}

/* Returns a bit for each enum itv_limit that the mode breaks. It must have the table's size. */
unsigned long itv_reference_broken_limits(const struct datasheet_timing *table,
					  enum mode_check check, const struct videomode *vm)
{
	const struct datasheet *datasheet = itv_test_datasheet_of(table);
	const struct bounds in_2d = itv_reference_bounds(table, CHECK_2D);
	const struct bounds in_3d = itv_reference_bounds(table, CHECK_3D);
	const u32 links = datasheet->links;
	const bool stereo = check == CHECK_3D;
	const bool broken[] = {
		[ITV_LIMIT_CLOCK] = outside(vm->pixelclock, in_2d.clock),
		[ITV_LIMIT_HTOTAL] = outside(mode_htotal(vm), in_2d.htotal),
		[ITV_LIMIT_VTOTAL] = outside(mode_vtotal(vm), in_2d.vtotal),
		[ITV_LIMIT_RATE] = rate_outside(vm, in_2d.rate),
		[ITV_LIMIT_HFRONT] = vm->hfront_porch / links < table->hmin.front,
		[ITV_LIMIT_HSYNC] = vm->hsync_len / links < table->hmin.sync,
		[ITV_LIMIT_HBACK] = vm->hback_porch / links < table->hmin.back,
		[ITV_LIMIT_VFRONT] = vm->vfront_porch < table->vmin.front,
		[ITV_LIMIT_VSYNC] = vm->vsync_len < table->vmin.sync,
		[ITV_LIMIT_VBACK] = vm->vback_porch < table->vmin.back ||
				    (table->vback_max && vm->vback_porch > table->vback_max),
		[ITV_LIMIT_LINKS] = !divides_among_links(vm, check, links),
		[ITV_LIMIT_POLARITY] = datasheet->positive_syncs && !has_positive_syncs(vm),
		[ITV_LIMIT_NO_3D] = stereo && !table->stereo.vtotal,
		[ITV_LIMIT_3D_VTOTAL] = stereo && outside(mode_vtotal(vm), in_3d.vtotal),
		[ITV_LIMIT_3D_RATE] = stereo && rate_outside(vm, in_3d.rate),
		[ITV_LIMIT_3D_CLOCK] = stereo && outside(vm->pixelclock, in_3d.clock),
	};
	unsigned long limits = 0;
	unsigned int limit;

	for (limit = 0; limit < ARRAY_SIZE(broken); limit++)
		if (broken[limit])
			limits |= BIT(limit);

	return limits;
}
