// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the last picture that a viewer could see on each panel, for "scripts/board try
 * --screenshot". A picture is visible while a framebuffer is on the plane, and the panel has VCC,
 * video and, if the instance has one, its backlight.
 *
 * The instance's directory in debugfs has a file "picture". A write to it forgets any earlier
 * picture, and starts the camera. A read gives the width and the height as 32-bit words, followed
 * by the pixels in XRGB8888. It gives nothing if no picture has been visible since the write.
 */

#include <linux/debugfs.h>
#include <linux/file.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_plane.h>

#include "board.h"

struct vb_picture {
	u32 width, height;
	u32 pixels[];
};

/**
 * struct vb_camera - what a viewer sees on one panel
 * @instance: the panel instance
 * @lock: protects the fields from @memory to @picture
 * @memory: the memory of the framebuffer that is on the plane, or NULL if there is none
 * @offset: where the first pixel that the plane shows lies in @memory
 * @pitch: the distance between two lines in @memory
 * @width: the width of the area that the plane shows
 * @height: its height
 * @picture: the last visible picture, or NULL
 * @is_running: the camera has been started
 * @was_lit: the panel was lit after the last change of a signal
 * @went_dark: takes the picture when the panel goes dark, which may happen in an interrupt
 */
struct vb_camera {
	struct vb_instance *instance;
	struct mutex lock;	/* protects @memory to @picture */
	struct file *memory;
	loff_t offset;
	u32 pitch, width, height;
	struct vb_picture *picture;
	bool is_running;
	atomic_t was_lit;
	struct work_struct went_dark;
};

static bool vb_is_lit(struct vb_instance *instance)
{
	static const enum vb_id needed[] = { VB_VCC, VB_LVDS, VB_LIGHT, VB_VBL, VB_BLON };
	int i;

	for (i = 0; i < ARRAY_SIZE(needed); i++)
		if (instance->signals[needed[i]].wired && !vb_get(instance, needed[i]))
			return false;

	return true;
}

/* Copies the plane's pixels, because the program may go on to draw over them in the dark. */
static void vb_take_picture(struct vb_camera *camera)
{
	struct vb_picture *picture;
	loff_t position;
	u32 y;

	lockdep_assert_held(&camera->lock);

	if (!READ_ONCE(camera->is_running) || !camera->memory)
		return;

	kvfree(camera->picture);
	picture = kvzalloc(struct_size(picture, pixels, camera->width * camera->height),
			   GFP_KERNEL);
	camera->picture = picture;
	if (!picture)
		return;

	picture->width = camera->width;
	picture->height = camera->height;
	for (y = 0; y < picture->height; y++) {
		position = camera->offset + (loff_t)y * camera->pitch;
		kernel_read(camera->memory, picture->pixels + y * picture->width,
			    picture->width * sizeof(u32), &position);
	}
}

static void vb_camera_went_dark(struct work_struct *work)
{
	struct vb_camera *camera = container_of(work, struct vb_camera, went_dark);

	guard(mutex)(&camera->lock);
	vb_take_picture(camera);
}

/* Called in any context, after each change of one of the instance's signals. */
void vb_camera_follow_signals(struct vb_instance *instance)
{
	struct vb_camera *camera = instance->camera;
	bool is_lit = vb_is_lit(instance);

	if (atomic_xchg(&camera->was_lit, is_lit) && !is_lit && READ_ONCE(camera->is_running))
		schedule_work(&camera->went_dark);
}

/* Called after each update of the plane that feeds the instance. */
void vb_camera_follow_plane(struct vb_instance *instance, const struct drm_plane_state *state)
{
	struct vb_camera *camera = instance->camera;
	struct drm_framebuffer *fb = state->fb;

	/* A picture that is still due must be taken of the old framebuffer. */
	flush_work(&camera->went_dark);

	guard(mutex)(&camera->lock);

	/* DRM takes a program's framebuffer off the plane when the program ends. */
	if (!fb && vb_is_lit(instance))
		vb_take_picture(camera);

	if (camera->memory)
		fput(camera->memory);
	camera->memory = NULL;
	if (!fb)
		return;

	/* An imported dma-buf cannot be read, and an older picture would be the wrong one. */
	if (!fb->obj[0]->filp) {
		kvfree(camera->picture);
		camera->picture = NULL;
		return;
	}

	/* The source rectangle is in 16.16 fixed point. */
	camera->memory = get_file(fb->obj[0]->filp);
	camera->pitch = fb->pitches[0];
	camera->offset = fb->offsets[0] + (loff_t)(state->src_y >> 16) * camera->pitch +
			 (state->src_x >> 16) * sizeof(u32);
	camera->width = state->src_w >> 16;
	camera->height = state->src_h >> 16;
}

static ssize_t vb_picture_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct vb_camera *camera = file->private_data;
	struct vb_picture *picture;

	flush_work(&camera->went_dark);

	guard(mutex)(&camera->lock);

	if (*position == 0 && vb_is_lit(camera->instance))
		vb_take_picture(camera);

	picture = camera->picture;
	if (!picture)
		return 0;

	return simple_read_from_buffer(to, count, position, picture,
				       struct_size(picture, pixels,
						   picture->width * picture->height));
}

static ssize_t vb_picture_write(struct file *file, const char __user *from, size_t count,
				loff_t *position)
{
	struct vb_camera *camera = file->private_data;

	flush_work(&camera->went_dark);

	guard(mutex)(&camera->lock);

	kvfree(camera->picture);
	camera->picture = NULL;
	WRITE_ONCE(camera->is_running, true);

	return count;
}

static const struct file_operations vb_picture_fops = {
	.open = simple_open,
	.read = vb_picture_read,
	.write = vb_picture_write,
};

int vb_camera_init(struct vb_instance *instance)
{
	struct vb_camera *camera = kcalloc(1, sizeof(*camera), GFP_KERNEL);

	if (!camera)
		return -ENOMEM;

	camera->instance = instance;
	mutex_init(&camera->lock);
	atomic_set(&camera->was_lit, vb_is_lit(instance));
	INIT_WORK(&camera->went_dark, vb_camera_went_dark);
	instance->camera = camera;
	debugfs_create_file("picture", 0600, instance->dir, camera, &vb_picture_fops);

	return 0;
}
