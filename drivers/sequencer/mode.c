// SPDX-License-Identifier: GPL-2.0
/*
 * Records the video mode that the display host (the display controller that sends the video to the
 * panel) has committed.
 *
 * A DRM panel cannot reject a mode, so power-sequence.c has the mode checked when the panel is
 * prepared. The check against the datasheet's limits is in models/timing.c. This file stores the
 * result, and logs the reason if the mode is invalid. The rest of the sequencer (the code that
 * decides when each signal changes, see sequencer.h) keeps the backlight off while the mode is
 * invalid, and switches to stereoscopic 3D only in a mode that also meets the datasheet's stricter
 * limits for 3D.
 *
 * A mode is "unknown" if we cannot read it, because the bootloader set it or we cannot reach the
 * host's CRTC state. An unknown mode does not keep the backlight off, but rules out a switch to 3D.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "mode.h"

/**
 * itv_mode_init() - initialise the record, with no mode
 * @mode: The record to initialise.
 * @hw: The panel's hardware.
 * @config: The panel's configuration.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_mode_init(struct itv_mode *mode, struct itv_hw *hw, const struct itv_config *config)
{
	*mode = (struct itv_mode){ .hw = hw, .config = config };
}

/**
 * itv_mode_reset() - discard the recorded mode
 * @mode: The record.
 * @state: %ITV_MODE_NONE if there is no mode now, or %ITV_MODE_UNKNOWN if there is a mode that we
 *	cannot read.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_mode_reset(struct itv_mode *mode, enum itv_mode_state state)
{
	mode->state = state;
	mode->timing = NULL;
	memset(&mode->vm, 0, sizeof(mode->vm));
}

/**
 * itv_mode_commit() - record and validate the mode that the host is about to send
 * @mode: The record.
 * @vm: The mode, or NULL if it could not be read.
 *
 * If the mode is invalid or unknown, this logs the reason. The log calls an invalid mode "refused",
 * but the host sends that mode all the same.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_mode_commit(struct itv_mode *mode, const struct videomode *vm)
{
	const struct itv_config *config = mode->config;
	struct itv_verdict verdict;
	char reason[ITV_VERDICT_LEN];

	itv_mode_reset(mode, ITV_MODE_UNKNOWN);
	if (!vm) {
		itv_log(mode->hw, KERN_WARNING,
			"mode not checked: this host does not show it to the panel\n");
		return;
	}

	mode->vm = *vm;
	verdict = itv_check_mode(config->model, vm);
	if (verdict.limit != ITV_LIMIT_NONE) {
		mode->state = ITV_MODE_INVALID;
		itv_describe_verdict(config->model, vm, &verdict, reason, sizeof(reason));
		itv_log(mode->hw, KERN_ERR, "mode refused%s: %s\n",
			config->has_backlight ? ", backlight kept off" : "", reason);
		return;
	}

	mode->state = ITV_MODE_VALID;
	mode->timing = verdict.timing;
	if (itv_back_porch_may_be_too_long(mode->timing, vm))
		itv_log(mode->hw, KERN_WARNING, "mode: " ITV_BACK_PORCH_WARNING,
			vm->vsync_len + vm->vback_porch, mode->timing->vback_max);
}

/* List the model's 3D modes for the log, such as "1920x1080 at 120 Hz with 1125 lines". */
static void itv_list_3d_modes(const struct itv_model *model, char *buf, size_t size)
{
	unsigned int i;
	size_t len = 0;

	buf[0] = '\0';
	for (i = 0; i < model->num_timings; i++) {
		const struct itv_timing *timing = &model->timings[i];

		/* Each entry is for one resolution and frame rate. A total of 0 means no 3D. */
		if (!timing->stereo.vtotal)
			continue;

		len += scnprintf(buf + len, size - len, "%s%ux%u at %u Hz with %u lines",
				 len ? " or " : "", timing->hactive * model->links, timing->vactive,
				 timing->rate_millihz.typ / 1000, timing->stereo.vtotal);
	}
}

/**
 * itv_mode_allows_3d() - tell whether the recorded mode allows 3D, and log the reason if not
 * @mode: The record. Its state must not be %ITV_MODE_NONE.
 * @outcome: The start of the message that is logged if 3D is not allowed. It says what the caller
 *	will do then, such as "falling back to 2D".
 *
 * Each of a model's timing tables that allows 3D fixes one frame rate and vertical total for 3D.
 * A mode near those figures is allowed too. The tolerance comes from:
 *
 * - the datasheet for V546HK3 and V650HP1, with no promise of the picture's quality;
 * - our assumption for V500DK1 and V580DK1.
 *
 * This logs a warning if an allowed mode has another vertical total, or a rate over 0.5% away.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the mode is known and is within the limits for 3D.
 */
bool itv_mode_allows_3d(const struct itv_mode *mode, const char *outcome)
{
	const struct itv_model *model = mode->config->model;
	char reason[ITV_VERDICT_LEN] = "the mode is unknown";
	char modes[ITV_VERDICT_LEN];
	struct itv_verdict verdict;

	if (mode->state != ITV_MODE_UNKNOWN) {
		verdict = itv_check_stereo(model, &mode->vm);
		if (verdict.limit == ITV_LIMIT_NONE) {
			if (!itv_stereo_is_exact(verdict.timing, &mode->vm))
				itv_log(mode->hw, KERN_WARNING,
					"3D is off its fixed rate or vertical total: picture quality may suffer\n");
			return true;
		}

		itv_describe_verdict(model, &mode->vm, &verdict, reason, sizeof(reason));
	}

	itv_list_3d_modes(model, modes, sizeof(modes));
	itv_log(mode->hw, KERN_NOTICE, "%s: %s; 3D needs %s\n", outcome, reason, modes);

	return false;
}
