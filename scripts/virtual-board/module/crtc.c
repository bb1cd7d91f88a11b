// SPDX-License-Identifier: GPL-2.0
/*
 * The plane and the CRTC of an output. A timer makes vblanks at the mode's rate, and each vblank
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

static struct vb_output *vb_output_of(struct drm_crtc *crtc)
{
	return container_of(crtc, struct vb_output, crtc);
}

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
	struct file *memory = fb->obj[0]->filp;
	struct page *page;
	u32 pixel;

	/* An imported dma-buf has no such file. */
	if (!memory)
		return 0;

	page = shmem_read_mapping_page(memory->f_mapping, 0);
	if (IS_ERR(page))
		return 0;

	memcpy_from_page((char *)&pixel, page, 0, sizeof(pixel));
	put_page(page);

	return pixel & GENMASK(23, 0);
}

static void vb_plane_update(struct drm_plane *plane, struct vb_plane_commit *state)
{
	struct vb_output *output = container_of(plane, struct vb_output, plane);
	struct drm_framebuffer *fb = plane->state->fb;

	WRITE_ONCE(output->next_pixel, fb ? vb_first_pixel(fb) : 0);
	vb_camera_follow_plane(output->instance, plane->state);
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

static int vb_plane_init(struct drm_device *drm, struct drm_plane *plane)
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
	struct vb_output *output = container_of(timer, struct vb_output, timer);
	ktime_t late = ktime_sub(ktime_get(), hrtimer_get_expires(timer));

	if (!READ_ONCE(output->ticking))
		return HRTIMER_NORESTART;

	vb_judge_frame(output->instance, READ_ONCE(output->shown_pixel), output->frame_began_ns);
	WRITE_ONCE(output->shown_pixel, READ_ONCE(output->next_pixel));
	output->frame_began_ns = vb_now_ns() - late;
	output->instance->vblanks++;

	hrtimer_forward_now(timer, output->frame_ns);
	drm_crtc_handle_vblank(&output->crtc);

	return HRTIMER_RESTART;
}

/* Like a hardware counter, this runs while the interrupt is off. */
static u32 vb_frames(struct vb_output *output)
{
	return div64_u64(ktime_sub(ktime_get(), output->started_at), output->frame_ns);
}

/* A test sets frames_skipped to advance the counter by a day without waiting. */
static u32 vb_crtc_counter(struct drm_crtc *crtc)
{
	struct vb_output *output = vb_output_of(crtc);

	return vb_frames(output) + READ_ONCE(output->instance->frames_skipped);
}

static int vb_crtc_enable_vblank(struct drm_crtc *crtc)
{
	struct vb_output *output = vb_output_of(crtc);

	WRITE_ONCE(output->ticking, true);
	hrtimer_start(&output->timer,
		      output->started_at + (vb_frames(output) + 1ULL) * output->frame_ns,
		      HRTIMER_MODE_ABS);

	return 0;
}

/* The timer's own handler may be the caller, so it cannot be cancelled here. */
static void vb_crtc_disable_vblank(struct drm_crtc *crtc)
{
	struct vb_output *output = vb_output_of(crtc);

	WRITE_ONCE(output->ticking, false);
	WRITE_ONCE(output->shown_pixel, 0);
}

static void vb_crtc_enable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	const struct drm_display_mode *mode = &crtc->state->adjusted_mode;
	struct vb_output *output = vb_output_of(crtc);

	output->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	output->instance->eyes.blank_ns =
		div_u64(output->frame_ns * (mode->vtotal - mode->vdisplay), mode->vtotal);
	output->started_at = ktime_get();
	if (drm_dev_has_vblank(crtc->dev))
		drm_crtc_vblank_on(crtc);
}

static void vb_crtc_disable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	if (drm_dev_has_vblank(crtc->dev))
		drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&vb_output_of(crtc)->timer);
}

static void vb_crtc_flush(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	struct drm_pending_vblank_event *event = crtc->state->event;
	struct vb_output *output = vb_output_of(crtc);

	/* This quirk imitates imx-drm, whose vblank count gains one at each commit. */
	if (vb_host_has(to_vb_host(crtc->dev), "counts-commits"))
		WRITE_ONCE(output->instance->frames_skipped, output->instance->frames_skipped + 1);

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

static const struct drm_crtc_funcs vb_crtc_funcs = {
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
int vb_crtc_init(struct vb_host *host, struct vb_output *output)
{
	struct drm_device *drm = &host->drm;
	int ret;

	hrtimer_setup(&output->timer, vb_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	output->frame_ns = NSEC_PER_SEC;

	ret = vb_plane_init(drm, &output->plane);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &output->crtc, &output->plane, NULL, &vb_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(&output->crtc, &vb_crtc_helpers);

	return 0;
}
