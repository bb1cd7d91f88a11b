// SPDX-License-Identifier: GPL-2.0
/*
 * The display host's plane and CRTC. A timer makes vblanks at the mode's rate, and each vblank
 * checks that L/R matched the eye for which the last frame was drawn.
 */

#include <linux/highmem.h>
#include <linux/shmem_fs.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "host.h"

enum vb_eye { VB_EYE_NONE, VB_EYE_LEFT, VB_EYE_RIGHT };

/*
 * A frame's first pixel marks its eye: red without green for the left, and the
 * reverse for the right. A lossy codec may have moved both a little. Blue is
 * free, so that a test can number its frames.
 */
static enum vb_eye vb_eye_of(u32 pixel)
{
	u8 red = pixel >> 16, green = pixel >> 8;

	if (red >= 0xe0 && green < 0x20)
		return VB_EYE_LEFT;

	if (green >= 0xe0 && red < 0x20)
		return VB_EYE_RIGHT;

	return VB_EYE_NONE;
}

static u32 vb_first_pixel(struct drm_framebuffer *fb)
{
	struct page *page = shmem_read_mapping_page(fb->obj[0]->filp->f_mapping, 0);
	u32 pixel;

	if (IS_ERR(page))
		return 0;

	memcpy_from_page((char *)&pixel, page, 0, sizeof(pixel));
	put_page(page);

	return pixel & GENMASK(23, 0);
}

static void vb_plane_update(struct drm_plane *plane, struct vb_plane_commit *state)
{
	struct drm_framebuffer *fb = plane->state->fb;

	WRITE_ONCE(to_vb_host(plane->dev)->next_pixel, fb ? vb_first_pixel(fb) : 0);
}

static const struct drm_plane_helper_funcs vb_plane_helpers = {
	.atomic_update = vb_plane_update,
};

static const struct drm_plane_funcs vb_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

int vb_plane_init(struct drm_device *drm, struct drm_plane *plane)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	int ret;

	ret = drm_universal_plane_init(drm, plane, 0, &vb_plane_funcs, &format, 1, NULL,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (!ret)
		drm_plane_helper_add(plane, &vb_plane_helpers);

	return ret;
}

/*
 * Counts a frame that has just ended, given its first pixel and the start of its vertical blank.
 * L/R is high for the left eye (5.1), and must have reached its level within that blank.
 */
void vb_judge_frame(struct vb_instance *instance, u32 pixel, u64 began_ns)
{
	struct vb_eyes *eyes = &instance->eyes;
	u32 delay_ns;
	bool wrong;

	if (!vb_eye_of(pixel))
		return;

	/* The level and the time of its edge must belong together. */
	guard(raw_spinlock_irqsave)(&instance->lock);

	delay_ns = max_t(s64, instance->lr_moved_ns - began_ns, 0);
	wrong = vb_get(instance, VB_LR) != (vb_eye_of(pixel) == VB_EYE_LEFT);
	if (eyes->frames < ARRAY_SIZE(eyes->log))
		eyes->log[eyes->frames] = pixel | wrong << 24;
	eyes->frames++;
	if (wrong || delay_ns > eyes->blank_ns)
		eyes->wrong++;
	eyes->delay_max_ns = max(eyes->delay_max_ns, delay_ns);
	eyes->delay_sum_ns += delay_ns;
}
EXPORT_SYMBOL_GPL(vb_judge_frame);

static enum hrtimer_restart vb_vblank(struct hrtimer *timer)
{
	struct vb_host *host = container_of(timer, struct vb_host, timer);
	ktime_t late = ktime_sub(ktime_get(), hrtimer_get_expires(timer));

	if (!READ_ONCE(host->ticking))
		return HRTIMER_NORESTART;

	vb_judge_frame(host->instance, READ_ONCE(host->shown_pixel), host->frame_began_ns);
	WRITE_ONCE(host->shown_pixel, READ_ONCE(host->next_pixel));
	host->frame_began_ns = vb_now_ns() - late;
	host->instance->vblanks++;

	hrtimer_forward_now(timer, host->frame_ns);
	drm_crtc_handle_vblank(&host->crtc);

	return HRTIMER_RESTART;
}

/* Like a hardware counter, this runs while the interrupt is off. */
static u32 vb_frames(struct vb_host *host)
{
	return div64_u64(ktime_sub(ktime_get(), host->started_at), host->frame_ns);
}

/* A test sets frames_skipped to advance the counter by a day without waiting. */
static u32 vb_crtc_counter(struct drm_crtc *crtc)
{
	struct vb_host *host = to_vb_host(crtc->dev);

	return vb_frames(host) + READ_ONCE(host->instance->frames_skipped);
}

static int vb_crtc_enable_vblank(struct drm_crtc *crtc)
{
	struct vb_host *host = to_vb_host(crtc->dev);

	WRITE_ONCE(host->ticking, true);
	hrtimer_start(&host->timer,
		      host->started_at + (vb_frames(host) + 1ULL) * host->frame_ns,
		      HRTIMER_MODE_ABS);

	return 0;
}

/* The timer's own handler may be the caller, so it cannot be cancelled here. */
static void vb_crtc_disable_vblank(struct drm_crtc *crtc)
{
	struct vb_host *host = to_vb_host(crtc->dev);

	WRITE_ONCE(host->ticking, false);
	WRITE_ONCE(host->shown_pixel, 0);
}

static void vb_crtc_enable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	const struct drm_display_mode *mode = &crtc->state->adjusted_mode;
	struct vb_host *host = to_vb_host(crtc->dev);

	host->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	host->instance->eyes.blank_ns = div_u64(host->frame_ns * (mode->vtotal - mode->vdisplay),
						mode->vtotal);
	host->started_at = ktime_get();
	if (drm_dev_has_vblank(crtc->dev))
		drm_crtc_vblank_on(crtc);
}

static void vb_crtc_disable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	if (drm_dev_has_vblank(crtc->dev))
		drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&to_vb_host(crtc->dev)->timer);
}

static void vb_crtc_flush(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	struct drm_pending_vblank_event *event = crtc->state->event;
	struct vb_host *host = to_vb_host(crtc->dev);

	/* This quirk imitates imx-drm, whose vblank count gains one at each commit. */
	if (vb_host_has(host, "counts-commits"))
		WRITE_ONCE(host->instance->frames_skipped, host->instance->frames_skipped + 1);

	if (!event || crtc->state->no_vblank)
		return;

	guard(spinlock_irq)(&crtc->dev->event_lock);
	crtc->state->event = NULL;
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, event);
	else
		drm_crtc_arm_vblank_event(crtc, event);
}

static const struct drm_crtc_helper_funcs vb_crtc_helpers = {
	.atomic_enable = vb_crtc_enable,
	.atomic_disable = vb_crtc_disable,
	.atomic_flush = vb_crtc_flush,
};

const struct drm_crtc_funcs vb_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.get_vblank_counter = vb_crtc_counter,
	.enable_vblank = vb_crtc_enable_vblank,
	.disable_vblank = vb_crtc_disable_vblank,
};

/* The CRTC may run with no plane, so a picture outlasts the program that set it. */
int vb_crtc_init(struct vb_host *host)
{
	struct drm_device *drm = &host->drm;
	int ret;

	hrtimer_setup(&host->timer, vb_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	host->frame_ns = NSEC_PER_SEC;

	ret = vb_plane_init(drm, &host->plane);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &host->crtc, &host->plane, NULL, &vb_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(&host->crtc, &vb_crtc_helpers);
	drm->max_vblank_count = U32_MAX;

	if (vb_host_has(host, "no-vblank"))
		return 0;

	return drm_vblank_init(drm, 1);
}
