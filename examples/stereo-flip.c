// SPDX-License-Identifier: GPL-2.0
/*
 * Frame-sequential 3D: red for the left eye, cyan for the right.
 *
 *	cc -o stereo-flip stereo-flip.c $(pkg-config --cflags --libs libdrm)
 *	echo 3d >/sys/bus/platform/drivers/panel-innolux-tv/DEVICE/stereo_mode
 *	./stereo-flip /dev/dri/card0 1000
 *
 * The driver shows a frame to the left eye if its vblank count is even. A flip
 * event gives the count of the frame that has begun, so the next is one more.
 */

#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define BLACK	0x000000
#define RED	0xff0000
#define CYAN	0x00ffff

static int fd;
static uint32_t crtc;

static drmModeConnector *find_panel(void)
{
	drmModeRes *resources = drmModeGetResources(fd);

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);
		drmModeEncoder *encoder;

		if (!connector || connector->connector_type != DRM_MODE_CONNECTOR_LVDS ||
		    !connector->count_modes)
			continue;

		encoder = drmModeGetEncoder(fd, connector->encoders[0]);
		if (encoder && encoder->possible_crtcs) {
			crtc = resources->crtcs[__builtin_ctz(encoder->possible_crtcs)];
			return connector;
		}
	}

	errx(1, "this card has no LVDS panel");
}

/* No model has 3D in 2160p, which a board may prefer. */
static drmModeModeInfo *find_mode(drmModeConnector *connector)
{
	for (int i = 0; i < connector->count_modes; i++)
		if (connector->modes[i].vdisplay == 1080)
			return &connector->modes[i];

	errx(1, "the panel has no 1080p mode");
}

static uint32_t draw(const drmModeModeInfo *mode, uint32_t colour)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { };
	uint32_t fb, *pixels;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, &fb))
		err(1, "cannot create a framebuffer");

	/* A new buffer is black already. */
	if (colour == BLACK)
		return fb;

	map.handle = dumb.handle;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot map a framebuffer");

	pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "cannot map a framebuffer");

	for (size_t i = 0; i < dumb.size / sizeof(*pixels); i++)
		pixels[i] = colour;
	munmap(pixels, dumb.size);

	return fb;
}

static void flipped(int unused, unsigned int sequence, unsigned int s, unsigned int us, void *data)
{
	*(unsigned int *)data = sequence;
}

/* Returns the vblank count of the first frame that shows the buffer. */
static unsigned int flip(uint32_t fb)
{
	drmEventContext events = { .version = 2, .page_flip_handler = flipped };
	unsigned int sequence;

	if (drmModePageFlip(fd, crtc, fb, DRM_MODE_PAGE_FLIP_EVENT, &sequence) ||
	    drmHandleEvent(fd, &events))
		err(1, "cannot change the framebuffer");

	return sequence;
}

int main(int argc, char **argv)
{
	uint32_t black, left, right;
	drmModeConnector *connector;
	long frames, late = 0;
	drmModeModeInfo *mode;
	unsigned int count;
	char *end;

	if (argc != 3)
		errx(2, "usage: stereo-flip /dev/dri/cardN FRAMES");

	frames = strtol(argv[2], &end, 10);
	if (*end || frames < 1)
		errx(2, "'%s' is no number of frames", argv[2]);

	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[1]);

	connector = find_panel();
	mode = find_mode(connector);
	black = draw(mode, BLACK);
	left = draw(mode, RED);
	right = draw(mode, CYAN);
	if (drmModeSetCrtc(fd, crtc, black, 0, 0, &connector->connector_id, 1, mode))
		err(1, "cannot set the mode");

	count = flip(black);
	for (long i = 0; i < frames; i++) {
		unsigned int next = count + 1;

		count = flip(next % 2 ? right : left);
		late += count != next;
	}
	flip(black);

	printf("%ld frames, %ld of them late\n", frames, late);

	return 0;
}
