// SPDX-License-Identifier: GPL-2.0
/*
 * Validation of a video mode against the timing tables in section 6.1 of a panel model's datasheet.
 * dt.c uses it to check the device tree's panel-timing node, and sequencer/mode.c to check each
 * mode that the display controller sets, because the backlight must stay off in an invalid mode.
 *
 * A model has one table (struct itv_timing in models.h) for each resolution and frame rate. To
 * validate a mode, this file finds the table with the mode's resolution and the nearest frame rate,
 * and checks each of that table's limits. The result is a verdict (struct itv_verdict in timing.h).
 * Its member "limit" names the first limit that the mode violates, and is 0 (ITV_LIMIT_NONE) for a
 * valid mode. The file also builds the mode that modes.c offers to DRM for each table, and puts
 * a verdict into words.
 *
 * Some tables also allow stereoscopic 3D, with stricter limits. itv_check_stereo() checks those.
 *
 * The panels share each line among two or four LVDS links. The tables give clocks and horizontal
 * figures for one link, as the datasheets do, whereas a mode gives them for the whole line.
 *
 * These are pure functions. A mode comes from userspace, so the checks must be safe for any value
 * in any of its fields.
 */

#include <kunit/visibility.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/module.h>

#include "timing.h"

#define ITV_SCAN_FLAGS	(DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN | \
			 DISPLAY_FLAGS_DOUBLECLK)
#define ITV_SYNC_FLAGS	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_HSYNC_LOW | \
			 DISPLAY_FLAGS_VSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW)
#define ITV_SYNCS_HIGH	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH)

static u64 itv_htotal(const struct videomode *vm)
{
	return (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static u64 itv_vtotal(const struct videomode *vm)
{
	return (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/*
 * Returns the frame rate, rounded down. The mode's width and height must not be zero. The clock is
 * capped, far above any valid clock, so that the multiplication cannot overflow.
 */
static u64 itv_rate_millihz(const struct videomode *vm)
{
	u64 clock = min_t(u64, vm->pixelclock, U32_MAX);

	return div64_u64(div64_u64(clock * 1000, itv_htotal(vm)), itv_vtotal(vm));
}

/* Returns how far the mode's frame rate is from the table's typical rate, in millihertz. */
static u64 itv_rate_error(const struct itv_timing *timing, const struct videomode *vm)
{
	return abs((s64)itv_rate_millihz(vm) - timing->rate_millihz.typ);
}

/*
 * Record @limit as violated unless @met is true. Like each of the checks below, this does nothing
 * if the verdict already names a limit, so that the first violation is the one reported.
 */
static void itv_require(struct itv_verdict *verdict, enum itv_limit limit, bool met)
{
	if (!verdict->limit && !met)
		verdict->limit = limit;
}

static void itv_check_range(struct itv_verdict *verdict, enum itv_limit limit,
			    u64 value, u64 min, u64 max)
{
	if (verdict->limit || (value >= min && value <= max))
		return;

	verdict->limit = limit;
	verdict->value = value;
	verdict->min = min;
	verdict->max = max;
}

/* Check @value against a table's range, which @scale converts to the mode's units. */
static void itv_check_scaled_range(struct itv_verdict *verdict, enum itv_limit limit, u64 value,
				   const struct itv_range *range, u64 scale)
{
	itv_check_range(verdict, limit, value, range->min * scale, range->max * scale);
}

static void itv_check_rate(struct itv_verdict *verdict, enum itv_limit limit,
			   const struct videomode *vm, u32 min, u32 max)
{
	u64 rate;

	/*
	 * Only the earlier checks make sure that the clock and the totals are small enough for the
	 * products below, so stop if one of those checks has failed.
	 */
	if (verdict->limit)
		return;

	/*
	 * itv_rate_millihz() rounds down, so a rate just above the maximum could pass as equal to
	 * it. Round such a rate up instead. To see whether a fraction was lost, multiply the rate
	 * by the totals again: the result is then less than the clock in millihertz.
	 */
	rate = itv_rate_millihz(vm);
	if (rate >= max && rate * itv_htotal(vm) * itv_vtotal(vm) < vm->pixelclock * 1000ULL)
		rate++;

	itv_check_range(verdict, limit, rate, min, max);
}

/*
 * Each LVDS link carries an equal share of a line, so @pixels must be a multiple of @links. The
 * cast avoids a 64-bit division, and is safe because the line's length has been checked already.
 */
static void itv_check_divides_by_links(struct itv_verdict *verdict, u64 pixels, u32 links)
{
	if (verdict->limit || (u32)pixels % links == 0)
		return;

	verdict->limit = ITV_LIMIT_LINKS;
	verdict->value = pixels;
}

/*
 * Start a verdict by finding the table that has the mode's resolution and the nearest frame rate,
 * and by checking that the scan is progressive. Copying the width from the datasheet, which prints
 * one link's share, is an easy mistake. Such a width is reported as ITV_LIMIT_PER_LINK and not as
 * ITV_LIMIT_SIZE, so that the message can explain the mistake.
 */
static struct itv_verdict itv_find_timing(const struct itv_model *model,
					  const struct videomode *vm)
{
	struct itv_verdict verdict = { };
	bool per_link = false;
	unsigned int i;

	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *timing = &model->timings[i];

		if (vm->vactive != timing->vactive)
			continue;

		if (vm->hactive == timing->hactive) {
			per_link = true;
			continue;
		}

		if (vm->hactive != timing->hactive * model->links)
			continue;

		if (!verdict.timing ||
		    itv_rate_error(timing, vm) < itv_rate_error(verdict.timing, vm))
			verdict.timing = timing;
	}

	itv_require(&verdict, ITV_LIMIT_SCAN, !(vm->flags & ITV_SCAN_FLAGS));
	itv_require(&verdict, ITV_LIMIT_PER_LINK, !per_link);
	itv_require(&verdict, ITV_LIMIT_SIZE, verdict.timing);

	return verdict;
}

/**
 * itv_check_mode() - check whether a model accepts a mode in 2D
 * @model: The panel's model.
 * @vm: The mode.
 *
 * Context: Any context.
 * Return: The verdict. Its limit is %ITV_LIMIT_NONE if the mode is valid.
 */
struct itv_verdict itv_check_mode(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict verdict = itv_find_timing(model, vm);
	const struct itv_timing *timing = verdict.timing;
	u32 links = model->links;
	u64 vback_max;

	if (verdict.limit)
		return verdict;

	/* A maximum of 0 means that the datasheet gives none. */
	vback_max = timing->vback_max ? timing->vback_max : U64_MAX;

	itv_check_scaled_range(&verdict, ITV_LIMIT_CLOCK, vm->pixelclock, &timing->clock_khz,
			       1000 * links);
	itv_check_scaled_range(&verdict, ITV_LIMIT_HTOTAL, itv_htotal(vm), &timing->htotal, links);
	itv_check_scaled_range(&verdict, ITV_LIMIT_VTOTAL, itv_vtotal(vm), &timing->vtotal, 1);
	itv_check_rate(&verdict, ITV_LIMIT_RATE, vm, timing->rate_millihz.min,
		       timing->rate_millihz.max);
	itv_check_range(&verdict, ITV_LIMIT_HFRONT, vm->hfront_porch, timing->hmin.front * links,
			U64_MAX);
	itv_check_range(&verdict, ITV_LIMIT_HSYNC, vm->hsync_len, timing->hmin.sync * links,
			U64_MAX);
	itv_check_range(&verdict, ITV_LIMIT_HBACK, vm->hback_porch, timing->hmin.back * links,
			U64_MAX);
	itv_check_range(&verdict, ITV_LIMIT_VFRONT, vm->vfront_porch, timing->vmin.front, U64_MAX);
	itv_check_range(&verdict, ITV_LIMIT_VSYNC, vm->vsync_len, timing->vmin.sync, U64_MAX);
	itv_check_range(&verdict, ITV_LIMIT_VBACK, vm->vback_porch, timing->vmin.back, vback_max);
	itv_check_divides_by_links(&verdict, itv_htotal(vm), links);
	if (model->positive_syncs)
		itv_require(&verdict, ITV_LIMIT_POLARITY,
			    (vm->flags & ITV_SYNC_FLAGS) == ITV_SYNCS_HIGH);

	return verdict;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_mode);

/**
 * itv_check_offer() - check whether the driver may offer the device tree's mode to DRM
 * @model: The panel's model.
 * @vm: The mode.
 *
 * The driver uses this only for the panel-timing node, not for the modes that it builds from the
 * tables.
 *
 * The check is stricter than itv_check_mode(). Each horizontal porch and the sync must divide
 * evenly among the LVDS links, so that the display host (the display controller and LVDS
 * transmitter) does not have to round them. The back porch needs no check of its own: it divides
 * evenly if the total and the other parts do.
 *
 * Context: Any context.
 * Return: The verdict. Its limit is %ITV_LIMIT_NONE if the mode may be offered.
 */
struct itv_verdict itv_check_offer(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict verdict = itv_check_mode(model, vm);

	itv_check_divides_by_links(&verdict, vm->hfront_porch, model->links);
	itv_check_divides_by_links(&verdict, vm->hsync_len, model->links);

	return verdict;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_offer);

/**
 * itv_check_stereo() - check whether a model accepts a mode in 3D
 * @model: The panel's model.
 * @vm: The mode.
 *
 * The mode must be valid in 2D, and also close to the fixed timing that its table has for 3D.
 *
 * Context: Any context.
 * Return: The verdict. Its limit is %ITV_LIMIT_NONE if the mode is valid in 3D.
 */
struct itv_verdict itv_check_stereo(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict verdict = itv_check_mode(model, vm);
	const struct itv_stereo_timing *stereo;
	u64 clock, clock_slack;
	u32 rate;

	if (verdict.limit)
		return verdict;

	stereo = &verdict.timing->stereo;
	rate = verdict.timing->rate_millihz.typ;
	clock = verdict.timing->clock_khz.typ * 1000ULL * model->links;
	clock_slack = (u64)stereo->clock_slack_hz * model->links;

	/* A vertical total of 0 means that the table does not allow 3D. */
	itv_require(&verdict, ITV_LIMIT_NO_3D, stereo->vtotal);
	itv_check_range(&verdict, ITV_LIMIT_3D_VTOTAL, itv_vtotal(vm),
			stereo->vtotal - stereo->vtotal_slack,
			stereo->vtotal + stereo->vtotal_slack);
	itv_check_rate(&verdict, ITV_LIMIT_3D_RATE, vm,
		       rate - stereo->rate_slack_millihz, rate + stereo->rate_slack_millihz);
	/* A slack of 0 means that 3D puts no further limit on the clock. */
	if (clock_slack)
		itv_check_range(&verdict, ITV_LIMIT_3D_CLOCK, vm->pixelclock,
				clock - clock_slack, clock + clock_slack);

	return verdict;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_stereo);

/**
 * itv_stereo_is_exact() - tell whether a valid 3D mode has the datasheet's fixed 3D timing
 * @timing: The mode's table.
 * @vm: A mode that has passed itv_check_stereo().
 *
 * In the V546HK3 and V650HP1 datasheets, the notes to section 6.1 tolerate a range around the
 * fixed timing. They do not promise the picture's quality there. We count a frame rate within 0.5%
 * as exact, so that 59.94 Hz and 119.88 Hz are exact too.
 *
 * Context: Any context.
 * Return: True if the mode has the fixed vertical total and the fixed frame rate.
 */
bool itv_stereo_is_exact(const struct itv_timing *timing, const struct videomode *vm)
{
	return itv_vtotal(vm) == timing->stereo.vtotal &&
	       itv_rate_error(timing, vm) <= timing->rate_millihz.typ / 200;
}
EXPORT_SYMBOL_IF_KUNIT(itv_stereo_is_exact);

static void itv_build_mode(const struct itv_model *model, const struct itv_timing *timing,
			   u32 link_htotal, u32 vtotal, struct videomode *vm)
{
	u32 htotal = link_htotal * model->links;

	vm->pixelclock = div_u64((u64)htotal * vtotal * timing->rate_millihz.typ, 1000);
	vm->hactive = timing->hactive * model->links;
	vm->hsync_len = timing->hsync * model->links;
	vm->hback_porch = timing->hback * model->links;
	vm->hfront_porch = htotal - vm->hactive - vm->hsync_len - vm->hback_porch;
	vm->vactive = timing->vactive;
	vm->vsync_len = timing->vsync;
	vm->vback_porch = timing->vback;
	vm->vfront_porch = vtotal - vm->vactive - vm->vsync_len - vm->vback_porch;
	vm->flags = ITV_SYNCS_HIGH;
}

/**
 * itv_timing_to_mode() - build the mode that the driver offers for a table
 * @model: The panel's model.
 * @timing: One of the model's tables.
 * @vm: Returns the mode.
 *
 * The mode has the table's typical frame rate and totals. If the table allows 3D, the mode has the
 * vertical total for 3D, so that switching to 3D needs no modeset.
 *
 * Context: Any context.
 */
void itv_timing_to_mode(const struct itv_model *model, const struct itv_timing *timing,
			struct videomode *vm)
{
	u32 vtotal = timing->stereo.vtotal ? timing->stereo.vtotal : timing->vtotal.typ;

	itv_build_mode(model, timing, timing->htotal.typ, vtotal, vm);
}
EXPORT_SYMBOL_IF_KUNIT(itv_timing_to_mode);

/**
 * itv_timing_to_hdmi_mode() - build a table's mode for video that comes over HDMI
 * @model: The panel's model.
 * @timing: One of the model's tables.
 * @vm: Returns the mode.
 *
 * A panel with four links usually gets its video from a chip that converts HDMI to LVDS.
 *
 * The typical totals at 100 Hz have 270 lines of vertical blanking. Synopsys's HDMI transmitter,
 * which many SoCs have, keeps that figure in 8 bits, and its driver cuts a larger one off without
 * refusing the mode. Such a table has other totals for HDMI, with the same clock and frame rate.
 * Any other table gives the same mode as with itv_timing_to_mode().
 *
 * Context: Any context.
 */
void itv_timing_to_hdmi_mode(const struct itv_model *model, const struct itv_timing *timing,
			     struct videomode *vm)
{
	if (timing->hdmi_vtotal)
		itv_build_mode(model, timing, timing->hdmi_htotal, timing->hdmi_vtotal, vm);
	else
		itv_timing_to_mode(model, timing, vm);
}
EXPORT_SYMBOL_IF_KUNIT(itv_timing_to_hdmi_mode);

static const char *itv_limit_unit(enum itv_limit limit)
{
	switch (limit) {
	case ITV_LIMIT_CLOCK:
	case ITV_LIMIT_3D_CLOCK:
		return "Hz";
	case ITV_LIMIT_HTOTAL:
	case ITV_LIMIT_HFRONT ... ITV_LIMIT_HBACK:
		return "pixels";
	default:
		return "lines";
	}
}

/*
 * Describe a violated limit that is a range. A frame rate is split into hertz and millihertz with
 * 32-bit copies of the figures, which avoids a 64-bit division.
 */
static void itv_describe_range(const struct itv_verdict *verdict, char *buf, size_t size)
{
	static const char * const names[] = {
		[ITV_LIMIT_CLOCK]	= "pixel clock",
		[ITV_LIMIT_HTOTAL]	= "horizontal total",
		[ITV_LIMIT_VTOTAL]	= "vertical total",
		[ITV_LIMIT_RATE]	= "frame rate",
		[ITV_LIMIT_HFRONT]	= "horizontal front porch",
		[ITV_LIMIT_HSYNC]	= "horizontal sync",
		[ITV_LIMIT_HBACK]	= "horizontal back porch",
		[ITV_LIMIT_VFRONT]	= "vertical front porch",
		[ITV_LIMIT_VSYNC]	= "vertical sync",
		[ITV_LIMIT_VBACK]	= "vertical back porch",
		[ITV_LIMIT_3D_VTOTAL]	= "3D vertical total",
		[ITV_LIMIT_3D_RATE]	= "3D frame rate",
		[ITV_LIMIT_3D_CLOCK]	= "3D pixel clock",
	};
	const char *name = names[verdict->limit], *unit = itv_limit_unit(verdict->limit);
	u32 value = verdict->value, min = verdict->min, max = verdict->max;

	if (verdict->limit == ITV_LIMIT_RATE || verdict->limit == ITV_LIMIT_3D_RATE)
		snprintf(buf, size, "%s %u.%03u Hz is outside %u.%03u to %u.%03u", name,
			 value / 1000, value % 1000, min / 1000, min % 1000,
			 max / 1000, max % 1000);
	else if (verdict->max == U64_MAX)
		snprintf(buf, size, "%s %llu %s is under the minimum of %llu",
			 name, verdict->value, unit, verdict->min);
	else
		snprintf(buf, size, "%s %llu %s is outside %llu to %llu",
			 name, verdict->value, unit, verdict->min, verdict->max);
}

static void itv_describe_size(const struct itv_model *model, const struct videomode *vm,
			      char *buf, size_t size)
{
	unsigned int i;
	size_t len;

	len = scnprintf(buf, size, "size %ux%u is not", vm->hactive, vm->vactive);
	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *timing = &model->timings[i];

		/* Tables of one resolution are adjacent, and each resolution is named once. */
		if (i > 0 && timing->vactive == model->timings[i - 1].vactive)
			continue;

		len += scnprintf(buf + len, size - len, "%s %ux%u", i > 0 ? " or" : "",
				 timing->hactive * model->links, timing->vactive);
	}
}

/**
 * itv_describe_verdict() - put a verdict into words, with the limit, the mode's value and the range
 * @model: The panel's model.
 * @vm: The mode that was checked.
 * @verdict: The result of the check.
 * @buf: Returns the text, which has no newline.
 * @size: The size of @buf. %ITV_VERDICT_LEN is always enough.
 *
 * Context: Any context.
 */
void itv_describe_verdict(const struct itv_model *model, const struct videomode *vm,
			  const struct itv_verdict *verdict, char *buf, size_t size)
{
	switch (verdict->limit) {
	case ITV_LIMIT_NONE:
		snprintf(buf, size, "within every limit");
		break;
	case ITV_LIMIT_SCAN:
		snprintf(buf, size, "scan is interlaced or doubled, and must be progressive");
		break;
	case ITV_LIMIT_PER_LINK:
		snprintf(buf, size,
			 "hactive %u is one link's share: give the whole line (clock and horizontal figures times %u)",
			 vm->hactive, model->links);
		break;
	case ITV_LIMIT_SIZE:
		itv_describe_size(model, vm, buf, size);
		break;
	case ITV_LIMIT_LINKS:
		snprintf(buf, size, "horizontal figure of %llu pixels does not divide by %u links",
			 verdict->value, model->links);
		break;
	case ITV_LIMIT_POLARITY:
		snprintf(buf, size, "sync polarity must be positive for both hsync and vsync");
		break;
	case ITV_LIMIT_NO_3D:
		snprintf(buf, size, "%ux%u at %u Hz has no 3D", vm->hactive, vm->vactive,
			 verdict->timing->rate_millihz.typ / 1000);
		break;
	default:
		itv_describe_range(verdict, buf, size);
		break;
	}
}
EXPORT_SYMBOL_IF_KUNIT(itv_describe_verdict);
