// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the frames, and keeps a queue of them drawn and ready. This has a thread
 * of its own, so that neither the decoder nor the drawing can delay a flip.
 */

#include "play.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PAIRS		3		/* one on the screen, one ready, one being drawn */
#define PIPE_BYTES	1048576		/* the most that any user may ask for, by default */

static struct format format;
static void *frame;
static size_t frame_bytes;

static int card;
static struct pair pairs[PAIRS];
static sem_t free_pairs;
static atomic_ulong drawn;
static unsigned long taken;

/* Once the input has ended, the other two say how. */
static atomic_bool ended;
static size_t bytes_read;
static int read_error;

/* Returns false unless the frame is whole. */
static bool read_frame(void)
{
	bytes_read = 0;
	while (bytes_read < frame_bytes) {
		ssize_t len = read(STDIN_FILENO, frame + bytes_read, frame_bytes - bytes_read);

		if (len <= 0) {
			read_error = len < 0 ? errno : 0;
			return false;
		}
		bytes_read += len;
	}

	return true;
}

static void *draw_frames(void *unused)
{
	do {
		struct pair *pair = &pairs[drawn % PAIRS];

		while (sem_wait(&free_pairs))
			continue;	/* a signal woke it */

		if (drawn < PAIRS) {
			map_framebuffer(card, &pair->eyes[LEFT]);
			map_framebuffer(card, &pair->eyes[RIGHT]);
		}
		draw_pair(pair, frame, &format);
		drawn++;
	} while (read_frame());
	ended = true;

	return NULL;
}

/* Returns once the first frame has come. */
void input_start(int fd, const struct format *input_format)
{
	pthread_t thread;

	card = fd;
	format = *input_format;
	frame_bytes = sizeof(uint32_t) * format.frame.width * format.frame.height;
	frame = malloc(frame_bytes);
	if (!frame)
		err(1, "cannot hold a frame");

	/* A larger pipe wakes the decoder less often. A file refuses this, and needs none. */
	fcntl(STDIN_FILENO, F_SETPIPE_SZ, PIPE_BYTES);

	if (!read_frame()) {
		input_check_end();
		errx(1, "the input is empty: did the decoder fail?");
	}

	for (int i = 0; i < PAIRS; i++) {
		pairs[i].eyes[LEFT] = new_framebuffer(card);
		pairs[i].eyes[RIGHT] = new_framebuffer(card);
	}

	sem_init(&free_pairs, 0, PAIRS);
	errno = pthread_create(&thread, NULL, draw_frames, NULL);
	if (errno)
		err(1, "cannot start a thread");
}

/* Never waits: NULL if the next pair is not ready. */
const struct pair *input_next(void)
{
	const struct pair *pair;

	if (taken == drawn)
		return NULL;

	pair = &pairs[taken % PAIRS];
	taken++;

	return pair;
}

/* The oldest pair has left the screen, and may be drawn over. */
void input_release(void)
{
	sem_post(&free_pairs);
}

bool input_is_over(void)
{
	return ended && taken == drawn;
}

/* Fails unless the input ended between two frames. */
void input_check_end(void)
{
	if (read_error)
		errx(1, "cannot read the input: %s", strerror(read_error));
	if (bytes_read)
		errx(1, "the input ends in frame %lu, after %zu of %zu bytes: is it %dx%d bgr0?",
		     drawn + 1, bytes_read, frame_bytes, format.frame.width, format.frame.height);
}
