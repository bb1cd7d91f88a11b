// SPDX-License-Identifier: GPL-2.0
/*
 * A small signage program for a panel of the panel-innolux-tv driver. It shows a new slide each
 * second until it is killed, and logs the panel's state, as an unattended product should:
 *
 *   signage /dev/dri/card0 DEVICE
 *
 * It does nothing special about a fault of the panel's supply. The driver restarts the panel, and
 * a change of slide waits meanwhile. examples/ci/ tests that without hardware.
 */

/* A framebuffer's offset for mmap() needs 64 bits, even on a 32-bit CPU. */
#define _FILE_OFFSET_BITS 64
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>

#include "card.h"

#define BACKGROUND	0x003366
#define BAR		0xffcc00
#define SLIDES		4

static char panel[PATH_MAX / 2];

static int open_attribute(const char *name)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", panel, name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

/* Read one line from a file in sysfs, without its newline. */
static void read_attribute(int fd, char *value, size_t size)
{
	ssize_t len = pread(fd, value, size, 0);

	if (len < 1)
		err(1, "cannot read the panel's state");
	value[len - 1] = '\0';
}

/* This has a thread of its own, because a change of slide blocks during a recovery. */
static void *log_state(void *unused)
{
	struct pollfd state = { .fd = open_attribute("panel_state"), .events = POLLPRI };
	int last_fault = open_attribute("last_fault");
	char value[32], fault[64];

	for (;;) {
		read_attribute(state.fd, value, sizeof(value));
		read_attribute(last_fault, fault, sizeof(fault));
		printf("panel: %s; last fault: %s\n", value, fault);
		poll(&state, 1, -1);
	}

	return NULL;
}

/* A slide is a bar across the middle of the screen, which grows from one slide to the next. */
static uint32_t new_slide(int card, int number)
{
	struct framebuffer fb = new_framebuffer(card);
	int bar_width = SCREEN_WIDTH * (number + 1) / (SLIDES + 1);

	map_framebuffer(card, &fb);
	for (int y = 0; y < SCREEN_HEIGHT; y++) {
		int has_bar = y >= SCREEN_HEIGHT / 3 && y < SCREEN_HEIGHT * 2 / 3;

		for (int x = 0; x < SCREEN_WIDTH; x++)
			fb.pixels[y * fb.stride + x] = has_bar && x < bar_width ? BAR : BACKGROUND;
	}

	return fb.id;
}

int main(int argc, char **argv)
{
	uint32_t slides[SLIDES];
	drmModeModeInfo *mode;
	struct output output;
	pthread_t logger;
	int card;

	if (argc != 3)
		errx(2, "usage: signage /dev/dri/cardN DEVICE");

	setlinebuf(stdout);
	snprintf(panel, sizeof(panel), DRIVER "/%s", argv[2]);
	if (access(panel, F_OK))
		err(1, "%s", panel);

	card = open(argv[1], O_RDWR);
	if (card < 0)
		err(1, "%s", argv[1]);

	output = find_output(card, panel);
	if (!output.connector)
		errx(1, "this card does not drive %s", argv[2]);

	mode = next_mode(&output, NULL);
	if (!mode)
		errx(1, "the panel has no 1080p mode");

	for (int i = 0; i < SLIDES; i++)
		slides[i] = new_slide(card, i);

	if (pthread_create(&logger, NULL, log_state, NULL))
		errx(1, "cannot start a thread");

	/* After the first time, the mode stays the same, so only the framebuffer changes. */
	for (int i = 0; ; i = (i + 1) % SLIDES) {
		set_mode(card, &output, mode, slides[i]);
		printf("slide %d\n", i + 1);
		sleep(1);
	}
}
