// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the panel's L/R pin in step with the video.
 *
 * In stereoscopic 3D, the frames alternate between the left and the right eye, and L/R tells the
 * panel which eye the current frame is for: high for the left, low for the right (section 5.1 of
 * the datasheets). DRM does not know which eye a framebuffer is for, so this driver has a
 * convention with userspace: a frame with an even vblank count is for the left eye. The sysfs
 * file stereo_swap_eyes reverses the convention.
 *
 * The pin is set by a vblank work on the CRTC of the display host, the display controller that
 * sends the video. The vblank interrupt cannot set the pin, because a GPIO may sleep.
 *
 * host.c tells this file which CRTC to follow. The sequencer, the state machine that
 * decides when each of the panel's signals changes, starts and stops the work (see
 * sequencer/controls.c). The mutex itv_hw.lock protects the sequencer's state.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "kernel-hw.h"

static void itv_lr_warn(struct itv_kernel_hw *khw, const char *why)
{
	dev_warn(khw->hw.dev, "lr-gpios: %s, so L/R will not follow the frames\n", why);
}

/*
 * Warn once if the vblank count has risen by more than one in the time of a single frame.
 * imx-drm, the i.MX6's display driver, does that: it adds an extra one to the count at each
 * commit. With a page flip in every frame, the count then stays even or stays odd, and L/R stops
 * alternating.
 */
static void itv_lr_check_count(struct itv_kernel_hw *khw, u64 count, ktime_t time)
{
	struct itv_lr *lr = &khw->lr;
	struct drm_crtc *crtc = lr->running_on;
	s64 frame_ns = crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
	s64 elapsed_ns = ktime_sub(time, lr->last_time);
	bool one_frame_passed = abs(elapsed_ns - frame_ns) < frame_ns / 4;

	if (one_frame_passed && count - lr->last_count > 1 && !lr->warned) {
		lr->warned = true;
		itv_lr_warn(khw, "the vblank count runs ahead at page flips");
	}

	lr->last_count = count;
	lr->last_time = time;
}

/*
 * Set L/R for the frame that has just begun, and schedule the next run. The level is derived
 * from the vblank count and not by toggling the pin, so that a late or missed run does not
 * swap the eyes of all later frames.
 *
 * This must not take itv_hw.lock, because itv_lr_stop() holds that mutex while waiting for this
 * work.
 */
static void itv_lr_work(struct kthread_work *work)
{
	struct itv_kernel_hw *khw = container_of(to_drm_vblank_work(work), struct itv_kernel_hw,
						 lr.work);
	ktime_t time;
	u64 count;
	bool left;

	count = drm_crtc_vblank_count_and_time(khw->lr.running_on, &time);
	left = !(count & 1);
	if (itv_lr_is_swapped(khw))
		left = !left;

	gpiod_set_value_cansleep(khw->gpio[ITV_PIN_LR], left);
	itv_gpio_trace(khw, ITV_PIN_LR, left);

	/* If the next vblank has already passed, "false" makes the work run again at once. */
	if (drm_vblank_work_schedule(&khw->lr.work, count + 1, false) < 0)
		itv_lr_warn(khw, "the host's vblank has stopped");
	itv_lr_check_count(khw, count, time);
}

/*
 * Schedule the work for the next vblank, and return whether that succeeded.
 *
 * The vblank interrupt is enabled before the count is read. While the interrupt is disabled,
 * DRM's count stands still, and catches up with the hardware's counter only when the interrupt
 * is enabled again. A count read any earlier could be more than 2^23 frames old. DRM would take
 * such a count to be in the future, and the work would not run.
 */
static bool itv_lr_schedule(struct itv_lr *lr, struct drm_crtc *crtc)
{
	int ret;

	if (!drm_dev_has_vblank(crtc->dev) || drm_crtc_vblank_get(crtc))
		return false;

	lr->running_on = crtc;
	drm_vblank_work_init(&lr->work, crtc, itv_lr_work);
	/* The current count has already been reached, so "true" defers the work by one vblank. */
	ret = drm_vblank_work_schedule(&lr->work, drm_crtc_vblank_count(crtc), true);
	drm_crtc_vblank_put(crtc);

	return ret > 0;
}

/**
 * itv_lr_set_crtc() - set the CRTC whose frames the next itv_lr_start() follows
 * @khw: the panel's hardware
 * @crtc: the CRTC that drives the panel, or NULL if none is known
 *
 * Context: The caller holds &itv_hw.lock. Does not sleep.
 */
void itv_lr_set_crtc(struct itv_kernel_hw *khw, struct drm_crtc *crtc)
{
	lockdep_assert_held(&khw->hw.lock);

	khw->lr.crtc = crtc;
}

/**
 * itv_lr_set_swapped() - choose which frames are for the left eye, from the next frame on
 * @khw: the panel's hardware
 * @swapped: true for those with an odd vblank count, false for those with an even one
 *
 * Context: Any context. Takes no lock.
 */
void itv_lr_set_swapped(struct itv_kernel_hw *khw, bool swapped)
{
	WRITE_ONCE(khw->lr.swapped, swapped);
}

/**
 * itv_lr_is_swapped() - check whether the eyes are swapped
 * @khw: the panel's hardware
 *
 * Context: Any context. Takes no lock.
 * Return: true if the frames with an odd vblank count are for the left eye.
 */
bool itv_lr_is_swapped(const struct itv_kernel_hw *khw)
{
	return READ_ONCE(khw->lr.swapped);
}

/**
 * itv_lr_start() - make L/R follow the frames
 * @hw: the panel's hardware
 *
 * This does nothing if the CRTC is not known. If the work cannot be scheduled, as when the CRTC
 * has no vblank, this logs a warning. In both cases L/R keeps its level.
 *
 * Context: The caller holds &itv_hw.lock. The work must not be running.
 */
void itv_lr_start(struct itv_hw *hw)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	if (khw->lr.crtc && !itv_lr_schedule(&khw->lr, khw->lr.crtc))
		itv_lr_warn(khw, "the host gives no vblank");
}

/**
 * itv_lr_stop() - stop L/R from following the frames
 * @hw: the panel's hardware
 *
 * The pin stays at whichever level it had. It is safe to call this if the work is not running.
 *
 * Context: The caller holds &itv_hw.lock. Sleeps until the work has finished.
 */
void itv_lr_stop(struct itv_hw *hw)
{
	struct itv_lr *lr = &to_itv_kernel_hw(hw)->lr;

	if (lr->running_on) {
		drm_vblank_work_cancel_sync(&lr->work);
		lr->running_on = NULL;
	}
}
