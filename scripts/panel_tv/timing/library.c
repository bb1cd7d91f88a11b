// SPDX-License-Identifier: GPL-2.0
/*
 * The functions by which driver.py reads the driver's tables and calls its validator.
 *
 * They copy into the structures below, which driver.py declares too. The driver's own structures
 * can therefore change without a change to the Python code.
 */

#include "timing.h"

struct lib_model {
	const struct itv_model *handle;
	const char *name;
	u32 width_mm, height_mm;
	u32 links, num_tables;
	bool positive_syncs;
};

struct lib_range {
	u32 min, typ, max;
};

struct lib_blanking {
	u32 front, sync, back;
};

struct lib_table {
	struct lib_range rate_millihz, clock_khz, htotal, vtotal;
	struct lib_blanking hmin, vmin;
	u32 vback_max;
	u32 stereo_vtotal, stereo_vtotal_slack, stereo_rate_slack_millihz, stereo_clock_slack_hz;
	bool is_qfhd;
	struct videomode offered, offered_over_hdmi;
};

#define LIB_ERROR_LEN	256

/* Each error is the driver's own text, and is empty if the mode passes that check. */
struct lib_verdicts {
	char mode_error[LIB_ERROR_LEN];
	char offer_error[LIB_ERROR_LEN];
	char stereo_error[LIB_ERROR_LEN];
	bool stereo_is_exact;
	bool back_porch_may_be_too_long;
	u32 vback_max;
};

/* Call this with an index of 0, 1 and so on, until it returns false. */
bool lib_get_model(unsigned int index, struct lib_model *out)
{
	const struct itv_model *model = itv_panel_of_match[index].data;

	if (!model)
		return false;

	*out = (struct lib_model){
		.handle = model,
		.name = model->name,
		.width_mm = model->width_mm,
		.height_mm = model->height_mm,
		.links = model->links,
		.num_tables = model->num_timings,
		.positive_syncs = model->positive_syncs,
	};

	return true;
}

static struct lib_range lib_copy_range(struct itv_range range)
{
	return (struct lib_range){ range.min, range.typ, range.max };
}

void lib_get_table(const struct itv_model *model, unsigned int index, struct lib_table *out)
{
	const struct itv_timing *timing = &model->timings[index];

	*out = (struct lib_table){
		.rate_millihz = lib_copy_range(timing->rate_millihz),
		.clock_khz = lib_copy_range(timing->clock_khz),
		.htotal = lib_copy_range(timing->htotal),
		.vtotal = lib_copy_range(timing->vtotal),
		.hmin = { timing->hmin.front, timing->hmin.sync, timing->hmin.back },
		.vmin = { timing->vmin.front, timing->vmin.sync, timing->vmin.back },
		.vback_max = timing->vback_max,
		.stereo_vtotal = timing->stereo.vtotal,
		.stereo_vtotal_slack = timing->stereo.vtotal_slack,
		.stereo_rate_slack_millihz = timing->stereo.rate_slack_millihz,
		.stereo_clock_slack_hz = timing->stereo.clock_slack_hz,
		.is_qfhd = itv_timing_is_qfhd(timing),
	};
	itv_timing_to_mode(model, timing, &out->offered);
	itv_timing_to_hdmi_mode(model, timing, &out->offered_over_hdmi);
}

/* The caller must have zeroed @out. */
void lib_validate(const struct itv_model *model, const struct videomode *vm,
		  struct lib_verdicts *out)
{
	struct itv_verdict mode = itv_check_mode(model, vm);
	struct itv_verdict offer = itv_check_offer(model, vm);
	struct itv_verdict stereo = itv_check_stereo(model, vm);

	if (mode.limit)
		itv_describe_verdict(model, vm, &mode, out->mode_error, LIB_ERROR_LEN);
	if (offer.limit)
		itv_describe_verdict(model, vm, &offer, out->offer_error, LIB_ERROR_LEN);
	if (stereo.limit)
		itv_describe_verdict(model, vm, &stereo, out->stereo_error, LIB_ERROR_LEN);
	else
		out->stereo_is_exact = itv_stereo_is_exact(stereo.timing, vm);

	if (itv_back_porch_may_be_too_long(mode.timing, vm)) {
		out->back_porch_may_be_too_long = true;
		out->vback_max = mode.timing->vback_max;
	}
}
