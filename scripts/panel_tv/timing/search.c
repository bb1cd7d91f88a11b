// SPDX-License-Identifier: GPL-2.0
/* Proposing modes from a table. Whether one is legal is for the driver's validator to say. */

#include "tool.h"

/* The SN65DSI84's driver writes the horizontal back porch into one byte. */
#define HBACK_MAX	UINT8_MAX

/* Wider than the driver's struct itv_blanking, which holds only the tables' minimums. */
struct blanking {
	u32 front, sync, back;
};

struct rates rates_of(const struct itv_timing *timing, bool stereo)
{
	const struct itv_range *table = &timing->rate_millihz;
	struct rates rates = { table->min, table->typ, table->max };

	if (stereo) {
		rates.min = max(rates.min, rates.typ - timing->stereo.rate_slack_millihz);
		rates.max = min(rates.max, rates.typ + timing->stereo.rate_slack_millihz);
	}

	return rates;
}

/*
 * Share out @blank as the offered mode does its own, above each field's minimum.
 * No field is empty, which many hosts cannot do; the sync does not grow. The
 * back porch is @back_max at most, and with the sync @lead_max at most.
 */
static struct blanking share(u32 blank, struct blanking offered, struct itv_blanking least,
			     u32 back_max, u32 lead_max)
{
	u32 front = max(least.front, 1), sync = max(least.sync, 1), back = max(least.back, 1);
	u32 floor = front + sync + back;
	u32 spare = max(blank, floor) - floor;
	u32 offered_spare = max(offered.front + offered.sync + offered.back - floor, 1);

	sync = min(sync + (offered.sync - sync) * spare / offered_spare, offered.sync);
	back = min(back + (offered.back - back) * spare / offered_spare, back_max);
	back = min(back, lead_max - sync);

	return (struct blanking){ .front = blank - sync - back, .sync = sync, .back = back };
}

/* Give the offered mode other totals; @clocks is one link's line. */
static void reshape(struct videomode *vm, const struct itv_timing *t, u32 links,
		    u32 clocks, u32 lines)
{
	struct blanking h = { vm->hfront_porch / links, t->hsync, t->hback };
	struct blanking v = { vm->vfront_porch, t->vsync, t->vback };

	h = share(clocks - t->hactive, h, t->hmin, HBACK_MAX / links, clocks);
	vm->hfront_porch = h.front * links;
	vm->hsync_len = h.sync * links;
	vm->hback_porch = h.back * links;

	/* V546HK3 6.1: the two porches fill the blanking, so its back porch has the sync in it. */
	v = share(lines - t->vactive, v, t->vmin, lines, t->vback_max ?: lines);
	vm->vfront_porch = v.front;
	vm->vsync_len = v.sync;
	vm->vback_porch = v.back;
}

static double off_by(double value, double wanted)
{
	return (value > wanted ? value - wanted : wanted - value) / wanted;
}

/* Lower is better: 3D's fixed timing first, then the rate, then the offered totals. */
static double cost(const struct request *r, const struct itv_timing *t,
		   const struct videomode *vm, const struct videomode *offered)
{
	u32 ppm = 1e6 * off_by(hertz(vm), r->millihz / 1e3);
	bool tolerated = r->stereo && !itv_stereo_is_exact(t, vm);

	return tolerated * 1e7 + 10.0 * max(ppm, GOOD_PPM) +
	       off_by(htotal(vm), htotal(offered)) + off_by(vtotal(vm), vtotal(offered));
}

static bool is_legal(const struct request *r, const struct videomode *vm)
{
	return !(r->stereo && itv_check_stereo(r->model, vm).limit) &&
	       !itv_check_offer(r->model, vm).limit &&
	       !(r->bridge && bridge_refusal(r->model, vm));
}

/* The best legal mode at the request's clock and within @ppm of its rate. */
bool find_mode(const struct request *r, const struct itv_timing *t, u32 ppm,
	       struct videomode *best)
{
	const struct itv_stereo_timing *s = &t->stereo;
	u32 links = r->model->links, clocks, lines;
	u32 fewest = r->stereo ? s->vtotal - s->vtotal_slack : t->vtotal.min;
	u32 most = r->stereo ? s->vtotal + s->vtotal_slack : t->vtotal.max;
	double frame = r->khz * 1e6 / r->millihz / links, slack = ppm / 1e6;
	struct videomode offered, vm;
	bool found = false;

	itv_timing_to_mode(r->model, t, &offered);
	offered.pixelclock = r->khz * 1000UL;

	for (clocks = t->htotal.min; clocks <= t->htotal.max; clocks++) {
		double first = frame / clocks / (1 + slack), last = frame / clocks / (1 - slack);

		for (lines = max(first, fewest); lines <= most && lines <= last; lines++) {
			if (lines < first)
				continue;

			vm = offered;
			reshape(&vm, t, links, clocks, lines);
			if (r->bridge)
				fit_to_bridge(&vm);
			if (!is_legal(r, &vm) ||
			    (found && cost(r, t, &vm, &offered) >= cost(r, t, best, &offered)))
				continue;

			*best = vm;
			found = true;
		}
	}

	return found;
}

/*
 * The mode that the request gives, if it is within @ppm of the rate. It need not
 * be the nearest: see cost().
 */
static bool gives_rate(const struct request *r, const struct itv_timing *t, u32 ppm,
		       struct videomode *vm)
{
	/* The first search is narrow, and so saves time. */
	return find_mode(r, t, ppm, vm) && find_mode(r, t, NEAR_PPM, vm) &&
	       (ppm == NEAR_PPM || off_by(hertz(vm), r->millihz / 1e3) <= ppm / 1e6);
}

/* The mode of the nearest clock that gives the rate within @ppm. */
bool find_clock(struct request r, const struct itv_timing *t, u32 ppm, struct videomode *vm)
{
	u32 links = r.model->links, start, step;
	u32 slowest = t->clock_khz.min, fastest = t->clock_khz.max;

	/* Only to save time: leave out clocks that no totals could bring to the rate. */
	slowest = max(slowest, (1e6 - ppm) * r.millihz * t->htotal.min * t->vtotal.min / 1e12);
	fastest = min(fastest, (1e6 + ppm) * r.millihz * t->htotal.max * t->vtotal.max / 1e12 + 1);
	slowest *= links;
	fastest *= links;
	start = min(max(r.khz, slowest), fastest);

	for (step = 0; start >= slowest + step || start + step <= fastest; step++) {
		r.khz = start - step;
		if (start >= slowest + step && gives_rate(&r, t, ppm, vm))
			return true;

		r.khz = start + step;
		if (r.khz <= fastest && gives_rate(&r, t, ppm, vm))
			return true;
	}

	return false;
}
