// SPDX-License-Identifier: GPL-2.0
/* --rate and --clock: the node on standard output, or what to try on standard error. */

#include "tool.h"

static void print_node(const struct itv_model *model, const struct videomode *vm)
{
	printf("/*\n * %s, %ux%u at %.3f Hz, totals %u x %u\n * ", model->name,
	       vm->hactive, vm->vactive, hertz(vm), htotal(vm), vtotal(vm));
	describe_stereo(model, vm);
	printf(" */\npanel-timing {\n");
	printf("\tclock-frequency = <%lu>;\n", vm->pixelclock);
	printf("\thactive = <%u>;\n", vm->hactive);
	printf("\thfront-porch = <%u>;\n", vm->hfront_porch);
	printf("\thsync-len = <%u>;\n", vm->hsync_len);
	printf("\thback-porch = <%u>;\n", vm->hback_porch);
	printf("\tvactive = <%u>;\n", vm->vactive);
	printf("\tvfront-porch = <%u>;\n", vm->vfront_porch);
	printf("\tvsync-len = <%u>;\n", vm->vsync_len);
	printf("\tvback-porch = <%u>;\n", vm->vback_porch);
	printf("\thsync-active = <%d>;\n", !!(vm->flags & DISPLAY_FLAGS_HSYNC_HIGH));
	printf("\tvsync-active = <%d>;\n", !!(vm->flags & DISPLAY_FLAGS_VSYNC_HIGH));
	printf("};\n");
}

static bool has_kind(const struct request *r, const struct itv_timing *t)
{
	return itv_timing_is_qfhd(t) == r->qfhd && (!r->stereo || t->stereo.vtotal);
}

static const struct itv_timing *table_for(const struct request *r)
{
	const struct itv_timing *t = r->model->timings;

	for (; t < r->model->timings + r->model->num_timings; t++) {
		struct rates rates = rates_of(t, r->stereo);

		if (has_kind(r, t) && r->millihz >= rates.min && r->millihz <= rates.max)
			return t;
	}

	return NULL;
}

static void suggest_rates(const struct request *r)
{
	const struct itv_timing *t = r->model->timings;

	fprintf(stderr, "panel-timing: %s has no %s%s timing at %g Hz. It takes:\n", r->model->name,
		r->qfhd ? "2160p" : "1080p", r->stereo ? " 3D" : "", r->millihz / 1e3);

	for (; t < r->model->timings + r->model->num_timings; t++) {
		struct rates flat = rates_of(t, false), deep = rates_of(t, true);

		fprintf(stderr, "  %up at %g to %g Hz", t->vactive, flat.min / 1e3, flat.max / 1e3);
		if (t->stereo.vtotal)
			fprintf(stderr, ", in 3D at %g to %g Hz", deep.min / 1e3, deep.max / 1e3);
		fprintf(stderr, "%s\n", itv_timing_is_qfhd(t) ? ", with --2160p" : "");
	}
}

static void suggest_clock(const char *title, struct request r, u32 khz,
			  const struct itv_timing *t, u32 ppm)
{
	struct videomode vm;

	r.khz = khz;
	if (find_clock(r, t, ppm, &vm))
		fprintf(stderr, "  %-30s --clock %lu gives %.3f Hz\n", title,
			vm.pixelclock / 1000, hertz(&vm));
}

static void suggest_clocks(const struct request *r, const struct itv_timing *t)
{
	u32 links = r->model->links;
	struct videomode vm;

	fprintf(stderr, "panel-timing: %s has no legal%s timing within %g%% of %g Hz at %u kHz.\n",
		r->model->name, r->stereo ? " 3D" : "", NEAR_PPM / 1e4, r->millihz / 1e3, r->khz);
	suggest_clock("nearest clock that works:", *r, r->khz, t, NEAR_PPM);
	suggest_clock("nearest for the exact rate:", *r, r->khz, t, EXACT_PPM);
	suggest_clock("slowest that works:", *r, 0, t, NEAR_PPM);
	suggest_clock("fastest that works:", *r, KHZ_MAX, t, NEAR_PPM);

	/* Half the rate either way is wider than any table. */
	if (find_mode(r, t, 500000, &vm))
		fprintf(stderr, "  %-30s --rate %.3f\n", "nearest rate at your clock:", hertz(&vm));
	if (r->khz >= t->clock_khz.min && r->khz <= t->clock_khz.max)
		fprintf(stderr, "If that is the clock of one of the %u links, give --clock %u.\n",
			links, r->khz * links);
}

enum status make_node(const struct request *r)
{
	const struct itv_timing *t = table_for(r);
	struct videomode vm;

	if (!t) {
		suggest_rates(r);
		return ILLEGAL;
	}

	if (!find_mode(r, t, NEAR_PPM, &vm)) {
		suggest_clocks(r, t);
		return ILLEGAL;
	}

	print_node(r->model, &vm);

	return LEGAL;
}
