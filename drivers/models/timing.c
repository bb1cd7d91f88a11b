// SPDX-License-Identifier: GPL-2.0
/* Mode validation: pure functions, safe for any value in any field. */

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

/* In mHz, rounded down. The mode's size must not be zero. */
static u64 itv_rate(const struct videomode *vm)
{
	u64 clock = min_t(u64, vm->pixelclock, U32_MAX);

	return div64_u64(div64_u64(clock * 1000, itv_htotal(vm)), itv_vtotal(vm));
}

static u64 itv_rate_error(const struct itv_timing *timing, const struct videomode *vm)
{
	return abs((s64)itv_rate(vm) - timing->rate_millihz.typ);
}

/* Like all the checks below, this keeps an earlier finding. */
static void itv_require(struct itv_verdict *v, enum itv_limit limit, bool met)
{
	if (!v->limit && !met)
		v->limit = limit;
}

static void itv_check_range(struct itv_verdict *v, enum itv_limit limit,
			    u64 value, u64 min, u64 max)
{
	if (v->limit || (value >= min && value <= max))
		return;

	v->limit = limit;
	v->value = value;
	v->min = min;
	v->max = max;
}

static void itv_check_scaled(struct itv_verdict *v, enum itv_limit limit, u64 value,
			     const struct itv_range *range, u64 scale)
{
	itv_check_range(v, limit, value, range->min * scale, range->max * scale);
}

static void itv_check_rate(struct itv_verdict *v, enum itv_limit limit,
			   const struct videomode *vm, u32 min, u32 max)
{
	u64 rate;

	/* From here the clock and totals are in range, and cannot overflow. */
	if (v->limit)
		return;

	/* Round away from the range, so that no excess hides in the remainder. */
	rate = itv_rate(vm);
	if (rate >= max && rate * itv_htotal(vm) * itv_vtotal(vm) < vm->pixelclock * 1000ULL)
		rate++;

	itv_check_range(v, limit, rate, min, max);
}

static void itv_check_divides_by_links(struct itv_verdict *v, u64 pixels, u32 links)
{
	if (v->limit || !((u32)pixels % links))
		return;

	v->limit = ITV_LIMIT_LINKS;
	v->value = pixels;
}

static struct itv_verdict itv_find_timing(const struct itv_model *model,
					  const struct videomode *vm)
{
	struct itv_verdict v = { };
	bool per_link = false;
	unsigned int i;

	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *t = &model->timings[i];

		if (vm->vactive != t->vactive)
			continue;

		if (vm->hactive == t->hactive)
			per_link = true;
		else if (vm->hactive == t->hactive * model->links &&
			 (!v.timing || itv_rate_error(t, vm) < itv_rate_error(v.timing, vm)))
			v.timing = t;
	}

	itv_require(&v, ITV_LIMIT_SCAN, !(vm->flags & ITV_SCAN_FLAGS));
	itv_require(&v, ITV_LIMIT_PER_LINK, !per_link);
	itv_require(&v, ITV_LIMIT_SIZE, v.timing);

	return v;
}

/* May the host send this mode? */
struct itv_verdict itv_check_mode(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict v = itv_find_timing(model, vm);
	const struct itv_timing *t = v.timing;
	u32 links = model->links;

	if (v.limit)
		return v;

	itv_check_scaled(&v, ITV_LIMIT_CLOCK, vm->pixelclock, &t->clock_khz, 1000 * links);
	itv_check_scaled(&v, ITV_LIMIT_HTOTAL, itv_htotal(vm), &t->htotal, links);
	itv_check_scaled(&v, ITV_LIMIT_VTOTAL, itv_vtotal(vm), &t->vtotal, 1);
	itv_check_rate(&v, ITV_LIMIT_RATE, vm, t->rate_millihz.min, t->rate_millihz.max);
	itv_check_range(&v, ITV_LIMIT_HFRONT, vm->hfront_porch, t->hmin.front * links, U64_MAX);
	itv_check_range(&v, ITV_LIMIT_HSYNC, vm->hsync_len, t->hmin.sync * links, U64_MAX);
	itv_check_range(&v, ITV_LIMIT_HBACK, vm->hback_porch, t->hmin.back * links, U64_MAX);
	itv_check_range(&v, ITV_LIMIT_VFRONT, vm->vfront_porch, t->vmin.front, U64_MAX);
	itv_check_range(&v, ITV_LIMIT_VSYNC, vm->vsync_len, t->vmin.sync, U64_MAX);
	itv_check_range(&v, ITV_LIMIT_VBACK, vm->vback_porch, t->vmin.back,
			t->vback_max ?: U64_MAX);
	itv_check_divides_by_links(&v, itv_htotal(vm), links);
	itv_require(&v, ITV_LIMIT_POLARITY,
		    !model->positive_syncs || (vm->flags & ITV_SYNC_FLAGS) == ITV_SYNCS_HIGH);

	return v;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_mode);

/* May we offer it? Then no host should have to round a field to split it. */
struct itv_verdict itv_check_offer(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict v = itv_check_mode(model, vm);

	itv_check_divides_by_links(&v, vm->hfront_porch, model->links);
	itv_check_divides_by_links(&v, vm->hsync_len, model->links);

	return v;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_offer);

/* May the host send it in 3D? */
struct itv_verdict itv_check_stereo(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict v = itv_check_mode(model, vm);
	const struct itv_stereo_timing *s;
	u64 clock, slack;
	u32 rate;

	if (v.limit)
		return v;

	s = &v.timing->stereo;
	rate = v.timing->rate_millihz.typ;
	clock = v.timing->clock_khz.typ * 1000ULL * model->links;
	slack = (u64)s->clock_slack_hz * model->links;

	itv_require(&v, ITV_LIMIT_NO_3D, s->vtotal);
	itv_check_range(&v, ITV_LIMIT_3D_VTOTAL, itv_vtotal(vm),
			s->vtotal - s->vtotal_slack, s->vtotal + s->vtotal_slack);
	itv_check_rate(&v, ITV_LIMIT_3D_RATE, vm,
		       rate - s->rate_slack_millihz, rate + s->rate_slack_millihz);
	if (slack)
		itv_check_range(&v, ITV_LIMIT_3D_CLOCK, vm->pixelclock,
				clock - slack, clock + slack);

	return v;
}
EXPORT_SYMBOL_IF_KUNIT(itv_check_stereo);

/* Is a legal 3D mode the fixed timing (within 0.5%), or only a tolerated one? */
bool itv_stereo_is_exact(const struct itv_timing *timing, const struct videomode *vm)
{
	return itv_vtotal(vm) == timing->stereo.vtotal &&
	       itv_rate_error(timing, vm) <= timing->rate_millihz.typ / 200;
}
EXPORT_SYMBOL_IF_KUNIT(itv_stereo_is_exact);

/* The mode offered for a table: its typical rate, in totals that also suit 3D. */
void itv_timing_to_mode(const struct itv_model *model, const struct itv_timing *timing,
			struct videomode *vm)
{
	u32 vtotal = timing->stereo.vtotal ?: timing->vtotal.typ;
	u32 htotal = timing->htotal.typ * model->links;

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
EXPORT_SYMBOL_IF_KUNIT(itv_timing_to_mode);

static const char *itv_unit(enum itv_limit limit)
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

static void itv_describe_range(const struct itv_verdict *v, char *buf, size_t size)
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
	const char *name = names[v->limit], *unit = itv_unit(v->limit);
	u32 value = v->value, min = v->min, max = v->max;

	if (v->limit == ITV_LIMIT_RATE || v->limit == ITV_LIMIT_3D_RATE)
		snprintf(buf, size, "%s %u.%03u Hz is outside %u.%03u to %u.%03u", name,
			 value / 1000, value % 1000, min / 1000, min % 1000,
			 max / 1000, max % 1000);
	else if (v->max == U64_MAX)
		snprintf(buf, size, "%s %llu %s is under the minimum of %llu",
			 name, v->value, unit, v->min);
	else
		snprintf(buf, size, "%s %llu %s is outside %llu to %llu",
			 name, v->value, unit, v->min, v->max);
}

static void itv_describe_size(const struct itv_model *model, const struct videomode *vm,
			      char *buf, size_t size)
{
	unsigned int i;
	size_t len;

	len = scnprintf(buf, size, "size %ux%u is not", vm->hactive, vm->vactive);
	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *t = &model->timings[i];

		if (!i || t->vactive != t[-1].vactive)
			len += scnprintf(buf + len, size - len, "%s %ux%u", i ? " or" : "",
					 t->hactive * model->links, t->vactive);
	}
}

/* Name the limit, the value and the range, in under ITV_VERDICT_LEN bytes. */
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
