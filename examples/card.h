/* SPDX-License-Identifier: GPL-2.0 */
/* What the examples share: finding the panel on a DRM card, and making framebuffers. */
#ifndef CARD_H
#define CARD_H

#include <err.h>
#include <stdint.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* Every mode that has 3D is of this size. No model has 3D in 2160p, which a board may prefer. */
#define SCREEN_WIDTH	1920
#define SCREEN_HEIGHT	1080

struct output {
	drmModeConnector *connector;
	uint32_t crtc;
	int crtc_index;
};

struct framebuffer {
	uint32_t id, handle;
	uint32_t *pixels;	/* XRGB8888; often uncached, and so very slow to read */
	size_t stride;		/* in pixels */
};

/* The card's LVDS output, with modes if any has them. With none, the connector is NULL. */
static inline struct output find_output(int card)
{
	drmModeRes *resources = drmModeGetResources(card);
	struct output output = { };

	if (!resources)
		return output;

	for (int i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(card, resources->connectors[i]);
		drmModeEncoder *encoder;

		if (!connector || connector->connector_type != DRM_MODE_CONNECTOR_LVDS ||
		    !connector->count_encoders)
			continue;

		encoder = drmModeGetEncoder(card, connector->encoders[0]);
		if (!encoder || !encoder->possible_crtcs)
			continue;

		output.connector = connector;
		output.crtc_index = __builtin_ctz(encoder->possible_crtcs);
		output.crtc = resources->crtcs[output.crtc_index];
		if (connector->count_modes)
			break;
	}

	return output;
}

/* The 1080p mode that follows @mode, or the first one after NULL. The preferred one leads. */
static inline drmModeModeInfo *next_mode(const struct output *output, drmModeModeInfo *mode)
{
	drmModeConnector *connector = output->connector;
	int first = 0;

	if (mode)
		first = mode - connector->modes + 1;

	for (int i = first; i < connector->count_modes; i++)
		if (connector->modes[i].vdisplay == SCREEN_HEIGHT)
			return &connector->modes[i];

	return NULL;
}

static inline void set_mode(int card, const struct output *output, drmModeModeInfo *mode,
			    uint32_t fb)
{
	if (drmModeSetCrtc(card, output->crtc, fb, 0, 0, &output->connector->connector_id, 1, mode))
		err(1, "cannot set the mode");
}

/* It is black at first, and its pixels are not mapped. */
static inline struct framebuffer new_framebuffer(int card)
{
	struct drm_mode_create_dumb dumb = {
		.width = SCREEN_WIDTH, .height = SCREEN_HEIGHT, .bpp = 32,
	};
	uint32_t id;

	if (drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(card, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, &id))
		err(1, "cannot create a framebuffer");

	return (struct framebuffer){ .id = id, .handle = dumb.handle, .stride = dumb.pitch / 4 };
}

static inline void map_framebuffer(int card, struct framebuffer *fb)
{
	struct drm_mode_map_dumb map = { .handle = fb->handle };

	if (drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot map a framebuffer");

	fb->pixels = mmap(NULL, fb->stride * SCREEN_HEIGHT * sizeof(*fb->pixels), PROT_WRITE,
			  MAP_SHARED, card, map.offset);
	if (fb->pixels == MAP_FAILED)
		err(1, "cannot map a framebuffer");
}

#endif
