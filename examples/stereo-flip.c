// SPDX-License-Identifier: GPL-2.0
/*
 * The smallest program that shows 3D on a panel of the panel-innolux-tv driver. It shows red
 * to the left eye and cyan to the right, for a given number of frames:
 *
 *   echo 3d >/sys/bus/platform/drivers/panel-innolux-tv/DEVICE/stereo_mode
 *   stereo-flip /dev/dri/card0 1000
 *
 * In 3D, the panel shows its frames to the left and the right eye in turn. The driver gives a
 * frame to the left eye if its vblank count, the number that DRM gives each frame, is even. So
 * a program must flip to the matching picture for every frame. The event that ends a page flip
 * carries the count of the frame that has just begun, and the next flip will appear in the
 * frame after that.
 *
 * The eye is chosen from the count each time, and not by simply alternating. A flip that comes
 * too late then spoils only its own frame, and does not swap the eyes from there on.
 */

/* A framebuffer's offset for mmap() needs 64 bits, even on a 32-bit CPU. */
#define _FILE_OFFSET_BITS 64
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "card.h"

#define RED	0xff0000
#define CYAN	0x00ffff

static int card;
static struct output output;

/* Create a framebuffer that is filled with one colour, and return its ID. */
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

/* Show a framebuffer, wait until it is on the screen, and return that frame's vblank count. */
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

	output = find_output(card, NULL);
	if (!output.connector)
		errx(1, "this card has no LVDS panel");

	mode = next_mode(&output, NULL);
	if (!mode)
		errx(1, "the panel has no 1080p mode");

	black = new_framebuffer(card).id;
	left = new_solid_framebuffer(RED);
	right = new_solid_framebuffer(CYAN);
	set_mode(card, &output, mode, black);

	/* The first flip only finds out the current count. */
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
