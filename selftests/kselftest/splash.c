// SPDX-License-Identifier: GPL-2.0
/*
 * A helper that leaves a picture on screen and exits, as a splash screen can since Linux 6.8. It
 * closes its framebuffer with CLOSEFB, so that only the plane holds it.
 *
 *	splash INSTANCE
 */

#include <err.h>

#include "lib/rig.h"

/* The guest's libdrm lacks DRM_IOCTL_MODE_CLOSEFB. Its argument is an ID and a padding word. */
#define IOCTL_CLOSEFB	DRM_IOWR(0xd0, uint32_t[2])

int main(int argc, char **argv)
{
	uint32_t closing[2] = { };

	if (argc != 2)
		errx(2, "usage: splash INSTANCE");

	use_instance(argv[1]);
	show(offered(0));

	closing[0] = drmModeGetCrtc(card(), drmModeGetResources(card())->crtcs[0])->buffer_id;
	if (drmIoctl(card(), IOCTL_CLOSEFB, closing))
		err(1, "cannot close the framebuffer");

	return 0;
}
