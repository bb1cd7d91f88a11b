// SPDX-License-Identifier: GPL-2.0
/*
 * Leaves a picture up as a splash screen does since Linux 6.8, in a framebuffer
 * that only its plane holds:
 *
 *	splash INSTANCE
 */

#include <err.h>

#include "lib/rig.h"

/* The guest's libdrm is older than this call. Its argument is an ID and a padding. */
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
