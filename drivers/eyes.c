// SPDX-License-Identifier: GPL-2.0
/* L/R: in 3D, tell the panel which eye each frame is for (5.1). */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "itv.h"

/*
 * The eye comes from the count, never from the last level, so a late run spoils
 * only its own frames. This must not take itv.lock, which its canceller holds.
 */
static void itv_eyes_work(struct kthread_work *work)
{
	struct itv *tv = container_of(to_drm_vblank_work(work), struct itv, eyes.work);
	u64 count = drm_crtc_vblank_count(tv->eyes.crtc);
	bool left = !(count & 1) != READ_ONCE(tv->eyes.swap);

	gpiod_set_value_cansleep(tv->pins.gpio[ITV_PIN_LR], left);
	assign_bit(ITV_PIN_LR, &tv->pins.high, left);
	drm_vblank_work_schedule(&tv->eyes.work, count + 1, false);
}

/* Does nothing unless the panel is running in 3D. */
void itv_eyes_start(struct itv *tv)
{
	struct drm_crtc *crtc = tv->mode.crtc;
	struct itv_eyes *eyes = &tv->eyes;

	if (eyes->crtc || !crtc || tv->state != ITV_RUNNING ||
	    !itv_pin_is_wired(tv, ITV_PIN_LR) || !itv_pin_is_high(tv, ITV_PIN_3D) ||
	    test_bit(ITV_PIN_3D, &tv->pins.unsure))
		return;

	if (drm_dev_has_vblank(crtc->dev)) {
		eyes->crtc = crtc;
		drm_vblank_work_init(&eyes->work, crtc, itv_eyes_work);
		if (drm_vblank_work_schedule(&eyes->work, drm_crtc_vblank_count(crtc), true) > 0)
			return;

		eyes->crtc = NULL;
	}

	dev_warn(tv->dev, "lr-gpios: the host gives no vblank, so L/R will not follow the frames\n");
}

void itv_eyes_stop(struct itv *tv)
{
	if (tv->eyes.crtc) {
		drm_vblank_work_cancel_sync(&tv->eyes.work);
		tv->eyes.crtc = NULL;
		itv_pin_set(tv, ITV_PIN_LR, false);
	}
}
