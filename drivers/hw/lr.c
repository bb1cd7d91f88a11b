// SPDX-License-Identifier: GPL-2.0
/* L/R: in 3D, it tells the panel which eye each frame is for (5.1). */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "kernel-hw.h"

static void itv_lr_warn(struct itv_kernel_hw *khw, const char *why)
{
	dev_warn(khw->hw.dev, "lr-gpios: %s, so L/R will not follow the frames\n", why);
}

/* imx-drm adds one to the count at each commit, so a flip in every frame holds L/R still. */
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
 * The eye comes from the vblank count and not from the last level, so a late
 * run spoils only its own frames. This must not take the panel's lock, because
 * itv_lr_stop() waits for it with that held.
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
	drm_vblank_work_schedule(&khw->lr.work, count + 1, false);
	itv_lr_check_count(khw, count, time);
}

/*
 * A hardware counter runs on while its interrupt is off, and the count catches up
 * only when that is next enabled. DRM would take a count that is over 2^23 frames
 * old for one in the future, so enable it before reading.
 */
static bool itv_lr_schedule(struct itv_lr *lr, struct drm_crtc *crtc)
{
	int ret;

	if (!drm_dev_has_vblank(crtc->dev) || drm_crtc_vblank_get(crtc))
		return false;

	lr->running_on = crtc;
	drm_vblank_work_init(&lr->work, crtc, itv_lr_work);
	ret = drm_vblank_work_schedule(&lr->work, drm_crtc_vblank_count(crtc), true);
	drm_crtc_vblank_put(crtc);

	return ret > 0;
}

/* The next itv_lr_start() follows the frames of @crtc, which may be NULL. */
void itv_lr_set_crtc(struct itv_kernel_hw *khw, struct drm_crtc *crtc)
{
	lockdep_assert_held(&khw->hw.lock);

	khw->lr.crtc = crtc;
}

void itv_lr_set_swapped(struct itv_kernel_hw *khw, bool swapped)
{
	WRITE_ONCE(khw->lr.swapped, swapped);
}

bool itv_lr_is_swapped(const struct itv_kernel_hw *khw)
{
	return READ_ONCE(khw->lr.swapped);
}

void itv_lr_start(struct itv_hw *hw)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	if (khw->lr.crtc && !itv_lr_schedule(&khw->lr, khw->lr.crtc))
		itv_lr_warn(khw, "the host gives no vblank");
}

void itv_lr_stop(struct itv_hw *hw)
{
	struct itv_lr *lr = &to_itv_kernel_hw(hw)->lr;

	if (lr->running_on) {
		drm_vblank_work_cancel_sync(&lr->work);
		lr->running_on = NULL;
	}
}
