// SPDX-License-Identifier: GPL-2.0
/*
 * The part of stereo-play, a player for 3D films, that talks to DRM. It finds the card that
 * has the LVDS panel, sets its mode, shows framebuffers, and waits for vblanks, the intervals
 * between two frames.
 */

#include "play.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

/* The panel's driver gives up before it has made this many recoveries in a row. */
#define MAX_RECOVERIES	5

static int card = -1;
static struct output output;
static uint32_t plane;

/* Use the card at @path if it may have the panel's connector. It is an error if two cards may. */
static void try_card(const char *path, const char *panel)
{
	int fd = open(path, O_RDWR);
	struct output found;

	if (fd < 0)
		err(1, "%s", path);

	found = find_output(fd, panel);
	if (!found.connector) {
		close(fd);
		return;
	}

	/* An earlier card was only a guess if the panel has got its link since then. */
	if (card >= 0 && connector_number(panel))
		close(card);
	else if (card >= 0)
		errx(1, "several cards have an LVDS panel: name one of /dev/dri with --card");
	card = fd;
	output = found;
}

/*
 * Open the card at @path, or if that is NULL, the card that drives the panel. @panel is the
 * panel's directory in sysfs. Returns the card's file descriptor.
 */
int screen_open(const char *path, const char *panel)
{
	glob_t cards;

	if (path) {
		try_card(path, panel);
	} else if (!glob("/dev/dri/card*", 0, NULL, &cards)) {
		for (size_t i = 0; i < cards.gl_pathc; i++)
			try_card(cards.gl_pathv[i], panel);
		globfree(&cards);
	}

	if (card < 0 && connector_number(panel))
		errx(1, "%s has no LVDS panel that is %s", path ? path : "/dev/dri", panel);
	if (card < 0)
		errx(1, "%s has no LVDS panel", path ? path : "/dev/dri");
	if (!drmIsMaster(card))
		errx(1, "another program holds the display: stop it, or change to a text console");
	if (drmSetClientCap(card, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1))
		err(1, "cannot use the card's planes");

	return card;
}

/* Returns the panel's next 1080p mode after @mode, or NULL. Pass NULL to get the first. */
drmModeModeInfo *screen_next_mode(drmModeModeInfo *mode)
{
	return next_mode(&output, mode);
}

/* Returns the ID of the plane that shows @fb. After a modeset, that is the primary plane. */
static uint32_t plane_showing(uint32_t fb)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(card);

	for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *candidate = drmModeGetPlane(card, planes->planes[i]);

		if (candidate && candidate->fb_id == fb)
			return candidate->plane_id;
	}

	errx(1, "cannot find the primary plane");
}

void screen_set_mode(drmModeModeInfo *mode, uint32_t fb)
{
	set_mode(card, &output, mode, fb);
	plane = plane_showing(fb);
}

/*
 * Show a framebuffer from the next vblank on.
 *
 * This uses drmModeSetPlane() because the kernel carries that out in the calling thread, which
 * has real-time priority. It would leave drmModePageFlip() to a worker thread, which competes
 * with the decoder for the CPU.
 */
void screen_show(uint32_t fb)
{
	/* The source rectangle is in 16.16 fixed point. */
	if (drmModeSetPlane(card, plane, output.crtc, fb, 0, 0, 0, SCREEN_WIDTH, SCREEN_HEIGHT,
			    0, 0, SCREEN_WIDTH << 16, SCREEN_HEIGHT << 16))
		err(1, "cannot change the framebuffer");
}

static int wait_for_vblank(const struct vblank *after, drmVBlank *vblank)
{
	if (after) {
		vblank->request.type = DRM_VBLANK_ABSOLUTE;
		vblank->request.sequence = after->count + 1;
	} else {
		vblank->request.type = DRM_VBLANK_RELATIVE;
		vblank->request.sequence = 1;
	}
	vblank->request.type |= output.crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT;

	return drmWaitVBlank(card, vblank);
}

/*
 * Wait until there has been a vblank later than @after, and return the latest one. If @after
 * is NULL, wait for the next vblank.
 *
 * The panel's driver turns the display off while it recovers from a fault of the panel's supply,
 * and DRM then refuses the wait with EINVAL. The driver keeps the CRTC locked meanwhile, so reading
 * the CRTC's state waits for the end of the recovery.
 */
struct vblank screen_wait(const struct vblank *after)
{
	int recoveries = 0;
	drmVBlank vblank = { };

	while (wait_for_vblank(after, &vblank)) {
		if (errno != EINVAL)
			err(1, "the host gives no vblank, which 3D needs");
		if (recoveries++ == MAX_RECOVERIES)
			errx(1, "the display has been turned off: the kernel's log says why");

		drmModeFreeCrtc(drmModeGetCrtc(card, output.crtc));
	}

	return (struct vblank){
		.count = vblank.reply.sequence,
		.ns = vblank.reply.tval_sec * NS_PER_S + vblank.reply.tval_usec * 1000LL,
	};
}
