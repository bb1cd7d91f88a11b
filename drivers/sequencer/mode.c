// SPDX-License-Identifier: GPL-2.0

#include <linux/kernel.h>
#include <linux/string.h>

#include "mode.h"

void itv_mode_init(struct itv_mode *mode, struct itv_hw *hw, const struct itv_config *config)
{
	*mode = (struct itv_mode){ .hw = hw, .config = config };
}

/* @state is ITV_MODE_NONE or ITV_MODE_UNKNOWN. */
void itv_mode_reset(struct itv_mode *mode, enum itv_mode_state state)
{
	mode->state = state;
	mode->timing = NULL;
	memset(&mode->vm, 0, sizeof(mode->vm));
}

/* Judge the mode that is about to start. @vm is NULL if it could not be read. */
void itv_mode_commit(struct itv_mode *mode, const struct videomode *vm)
{
	const struct itv_config *config = mode->config;
	struct itv_verdict verdict;
	char why[ITV_VERDICT_LEN];

	itv_mode_reset(mode, ITV_MODE_UNKNOWN);
	if (!vm) {
		itv_log(mode->hw, KERN_WARNING,
			"mode not checked: this host does not show it to the panel\n");
		return;
	}

	mode->vm = *vm;
	verdict = itv_check_mode(config->model, vm);
	if (verdict.limit) {
		mode->state = ITV_MODE_INVALID;
		itv_describe_verdict(config->model, vm, &verdict, why, sizeof(why));
		itv_log(mode->hw, KERN_ERR, "mode refused%s: %s\n",
			config->has_backlight ? ", backlight kept off" : "", why);
		return;
	}

	mode->state = ITV_MODE_VALID;
	mode->timing = verdict.timing;
	if (itv_back_porch_may_be_too_long(mode->timing, vm))
		itv_log(mode->hw, KERN_WARNING, "mode: " ITV_BACK_PORCH_WARNING,
			vm->vsync_len + vm->vback_porch, mode->timing->vback_max);
}

static void itv_list_3d_modes(const struct itv_model *model, char *buf, size_t size)
{
	unsigned int i;
	size_t len = 0;

	buf[0] = '\0';
	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *t = &model->timings[i];

		if (t->stereo.vtotal)
			len += scnprintf(buf + len, size - len, "%s%ux%u at %u Hz with %u lines",
					 len ? " or " : "", t->hactive * model->links, t->vactive,
					 t->rate_millihz.typ / 1000, t->stereo.vtotal);
	}
}

/* Does the mode have 3D? If not, log why, after the @outcome. */
bool itv_mode_allows_3d(const struct itv_mode *mode, const char *outcome)
{
	const struct itv_model *model = mode->config->model;
	char why[ITV_VERDICT_LEN] = "the mode is unknown";
	char modes[ITV_VERDICT_LEN];
	struct itv_verdict verdict;

	if (mode->state != ITV_MODE_UNKNOWN) {
		verdict = itv_check_stereo(model, &mode->vm);
		if (!verdict.limit) {
			if (!itv_stereo_is_exact(verdict.timing, &mode->vm))
				itv_log(mode->hw, KERN_WARNING,
					"3D is off its fixed rate or vertical total: picture quality may suffer\n");
			return true;
		}

		itv_describe_verdict(model, &mode->vm, &verdict, why, sizeof(why));
	}

	itv_list_3d_modes(model, modes, sizeof(modes));
	itv_log(mode->hw, KERN_NOTICE, "%s: %s; 3D needs %s\n", outcome, why, modes);

	return false;
}
