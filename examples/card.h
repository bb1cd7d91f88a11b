/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers that the example programs use to find the panel on a DRM card, set a mode, and
 * create framebuffers. They use libdrm's legacy (non-atomic) calls, which are the shortest to
 * write.
 *
 * On an error that the program cannot recover from, a helper prints a message and exits. What
 * the helpers allocate is not freed, because the programs use it until they exit.
 */
#ifndef CARD_H
#define CARD_H

#include <err.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* This has a directory for each panel that is bound to the driver. */
#define DRIVER		"/sys/bus/platform/drivers/panel-innolux-tv"

/* The panels show 3D only at this size, even those whose preferred mode is 2160p. */
#define SCREEN_WIDTH	1920
#define SCREEN_HEIGHT	1080

/* The panel's connector, and a CRTC that can drive it. */
struct output {
	drmModeConnector *connector;
	uint32_t crtc;		/* the CRTC's object ID */
	int crtc_index;		/* its position among the card's CRTCs */
};

struct framebuffer {
	uint32_t id, handle;	/* the framebuffer's ID, and its buffer's GEM handle */
	uint32_t *pixels;	/* XRGB8888; often uncached, and then very slow to read */
	size_t stride;		/* from one row to the next, in pixels */
};

/*
 * Returns N if the panel's link "connector" leads to LVDS-N, which is a number that no other
 * card uses. Returns 0 if there is no link. @panel is the panel's directory in sysfs.
 */
static inline uint32_t connector_number(const char *panel)
{
	char path[PATH_MAX], target[PATH_MAX] = "";
	uint32_t number = 0;

	snprintf(path, sizeof(path), "%s/connector", panel);
	if (readlink(path, target, sizeof(target) - 1) > 0)
		sscanf(strrchr(target, '/'), "/card%*u-LVDS-%u", &number);

	return number;
}

/*
 * Find the card's LVDS connector for the panel with this directory in sysfs. If @panel is NULL,
 * or does not know its connector, take the first that has modes. If there is none, the result's
 * connector is NULL.
 */
static inline struct output find_output(int card, const char *panel)
{
	drmModeRes *resources = drmModeGetResources(card);
	struct output output = { };
	uint32_t wanted;

	if (!resources)
		return output;

	/* A panel gets its link when its connector is first probed, so probe them all. */
	for (int i = 0; i < resources->count_connectors; i++)
		drmModeFreeConnector(drmModeGetConnector(card, resources->connectors[i]));
	wanted = panel ? connector_number(panel) : 0;

	for (int i = 0; i < resources->count_connectors; i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *connector = drmModeGetConnectorCurrent(card, id);
		drmModeEncoder *encoder;

		if (!connector || connector->connector_type != DRM_MODE_CONNECTOR_LVDS ||
		    !connector->count_encoders)
			continue;
		if (wanted && connector->connector_type_id != wanted)
			continue;

		encoder = drmModeGetEncoder(card, connector->encoders[0]);
		if (!encoder || !encoder->possible_crtcs)
			continue;

		output.connector = connector;
		/* Use the first CRTC that can drive this encoder. */
		output.crtc_index = __builtin_ctz(encoder->possible_crtcs);
		output.crtc = resources->crtcs[output.crtc_index];
		if (connector->count_modes)
			break;
	}

	return output;
}

/*
 * Returns the connector's next 1080p mode after @mode, or NULL if there are no more. Pass NULL
 * to get the first. The kernel lists the preferred mode before the others.
 */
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

/* Light the panel in @mode, and show the framebuffer whose ID is @fb. */
static inline void set_mode(int card, const struct output *output, drmModeModeInfo *mode,
			    uint32_t fb)
{
	if (drmModeSetCrtc(card, output->crtc, fb, 0, 0, &output->connector->connector_id, 1, mode))
		err(1, "cannot set the mode");
}

/* Create a black framebuffer of the screen's size. Call map_framebuffer() to draw in it. */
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

/* Map the framebuffer's memory for writing, and set fb->pixels. */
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
