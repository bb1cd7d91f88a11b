// SPDX-License-Identifier: GPL-2.0
/*
 * A helper that writes to stdout the next COUNT framebuffers that another program shows on a panel
 * instance. selftests/runner/lvds.py reads its output.
 *
 *	grab INSTANCE COUNT
 *
 * The output consists of 32-bit words. Each picture starts with its width and height. Each line is
 * then either a 1 followed by its pixels, or a 0 if it repeats the line above.
 */

#include <err.h>
#include <fcntl.h>
#include <sys/mman.h>

#include "lib/rig.h"

static void write_picture(int fd, uint32_t id)
{
	drmModeFB *fb = drmModeGetFB(fd, id);
	struct drm_mode_map_dumb map = { .handle = fb ? fb->handle : 0 };
	const char *line;

	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot get the framebuffer");

	line = mmap(NULL, fb->pitch * fb->height, PROT_READ, MAP_SHARED, fd, map.offset);
	if (line == MAP_FAILED)
		err(1, "cannot map the framebuffer");

	fwrite(&fb->width, sizeof(uint32_t), 1, stdout);
	fwrite(&fb->height, sizeof(uint32_t), 1, stdout);
	for (uint32_t y = 0; y < fb->height; y++, line += fb->pitch) {
		uint32_t differs = !y || memcmp(line, line - fb->pitch, fb->pitch);

		fwrite(&differs, sizeof(uint32_t), 1, stdout);
		fwrite(line, sizeof(uint32_t), differs ? fb->width : 0, stdout);
	}
}

int main(int argc, char **argv)
{
	uint32_t crtc, last = 0;
	int fd;

	if (argc != 3)
		errx(2, "usage: grab INSTANCE COUNT");

	use_instance(argv[1]);
	fd = open(card_path(), O_RDWR);
	if (fd < 0)
		err(1, "cannot open %s's display", instance);

	crtc = drmModeGetResources(fd)->crtcs[0];
	for (int left = atoi(argv[2]), tries = 0; left; tries++, wait_ms(3)) {
		uint32_t id = drmModeGetCrtc(fd, crtc)->buffer_id;

		if (tries == 100)
			errx(1, "no further picture came");
		if (id != last) {
			write_picture(fd, id);
			last = id;
			left--;
		}
	}

	return 0;
}
