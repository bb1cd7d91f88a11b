// SPDX-License-Identifier: GPL-2.0
/*
 * Frame-sequential 3D: red for the left eye, cyan for the right.
 *
 *	echo 3d >/sys/bus/platform/drivers/panel-innolux-tv/DEVICE/stereo_mode
 *	stereo-flip /dev/dri/card0 1000
 *
 * The driver shows a frame to the left eye if its vblank count is even. A flip
 * event gives the count of the frame that has begun, so the next is one more.
 */

/* A framebuffer's offset for mmap() needs 64 bits on a 32-bit CPU too. */
#define _FILE_OFFSET_BITS 64
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "card.h"

#define RED	0xff0000
#define CYAN	0x00ffff

static int card;
static struct output output;

static uint32_t new_solid_framebuffer(uint32_t colour)
{
	struct framebuffer fb = new_framebuffer(card);

	map_framebuffer(card, &fb);
	for (size_t i = 0; i < fb.stride * SCREEN_HEIGHT; i++)
		fb.pixels[i] = colour;

	return fb.id;
}

static void handle_flip_event(int fd, unsigned int sequence, unsigned int sec, unsigned int usec,
			      void *data)
{
	unsigned int *count = data;

	*count = sequence;
}

/* Returns the vblank count of the first frame that shows the buffer. */
static unsigned int flip(uint32_t fb)
{
	drmEventContext events = { .version = 2, .page_flip_handler = handle_flip_event };
	unsigned int count;

	if (drmModePageFlip(card, output.crtc, fb, DRM_MODE_PAGE_FLIP_EVENT, &count) ||
	    drmHandleEvent(card, &events))
		err(1, "cannot change the framebuffer");

	return count;
}

int main(int argc, char **argv)
{
	uint32_t black, left, right;
	long frames, late = 0;
	drmModeModeInfo *mode;
	unsigned int count;
	char *end;

	if (argc != 3)
		errx(2, "usage: stereo-flip /dev/dri/cardN FRAMES");

	frames = strtol(argv[2], &end, 10);
	if (*end || frames < 1)
		errx(2, "'%s' is no number of frames", argv[2]);

	card = open(argv[1], O_RDWR);
	if (card < 0)
		err(1, "%s", argv[1]);

	output = find_output(card);
	if (!output.connector)
		errx(1, "this card has no LVDS panel");

	mode = next_mode(&output, NULL);
	if (!mode)
		errx(1, "the panel has no 1080p mode");

	black = new_framebuffer(card).id;
	left = new_solid_framebuffer(RED);
	right = new_solid_framebuffer(CYAN);
	set_mode(card, &output, mode, black);

	count = flip(black);
	for (long i = 0; i < frames; i++) {
		unsigned int next_count = count + 1;

		count = flip(next_count % 2 == 0 ? left : right);
		if (count != next_count)
			late++;
	}
	flip(black);

	printf("%ld frames, %ld of them late\n", frames, late);

	return 0;
}
