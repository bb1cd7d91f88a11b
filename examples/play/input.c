// SPDX-License-Identifier: GPL-2.0
/*
 * The input of stereo-play, a player for 3D films. A thread reads raw frames from standard
 * input, and draws each into a "pair": a framebuffer for the left eye and one for the right.
 * The main thread only takes finished pairs, so neither a slow decoder nor the drawing can
 * delay its flips.
 *
 * The pairs form a ring. The reading thread waits for a free one, draws it, and counts it in
 * "drawn". The main thread takes it with input_next(), and frees it with input_release() when
 * it has left the screen.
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
#define PIPE_BYTES	1048576		/* by default, the largest pipe that any user may have */

static struct format format;
static void *frame;
static size_t frame_bytes;

static int card;
static struct pair pairs[PAIRS];
static sem_t free_pairs;
static atomic_ulong drawn;	/* how many frames the reading thread has drawn */
static unsigned long taken;	/* how many of those the main thread has taken */

/* Once "ended" is set, the two variables after it say how the input ended. */
static atomic_bool ended;
static size_t bytes_read;	/* of the frame that was being read */
static int read_error;		/* an errno value, or 0 at the end of the input */

/* Read the next frame into "frame". Returns false if the input ends or fails before it is whole. */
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

/* The reading thread. input_start() has already read the first frame. */
static void *draw_frames(void *unused)
{
	do {
		struct pair *pair = &pairs[drawn % PAIRS];

		while (sem_wait(&free_pairs))
			continue;	/* A signal interrupted the wait. */

		/* Map each pair when it is first used. */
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

/*
 * Wait for the first frame, create the framebuffers on the DRM card @fd, and start the reading
 * thread.
 */
void input_start(int fd, const struct format *input_format)
{
	pthread_t thread;

	card = fd;
	format = *input_format;
	frame_bytes = sizeof(uint32_t) * format.frame.width * format.frame.height;
	frame = malloc(frame_bytes);
	if (!frame)
		err(1, "cannot hold a frame");

	/*
	 * A larger pipe wakes the decoder less often. It is harmless if this fails, as on a
	 * file.
	 */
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

/* Returns the next pair, or NULL if it is not ready yet. This never waits. */
const struct pair *input_next(void)
{
	const struct pair *pair;

	if (taken == drawn)
		return NULL;

	pair = &pairs[taken % PAIRS];
	taken++;

	return pair;
}

/* Give back the oldest pair that was taken, which must have left the screen. */
void input_release(void)
{
	sem_post(&free_pairs);
}

/* Returns whether the input has ended and its last frame has been taken. */
bool input_is_over(void)
{
	return ended && taken == drawn;
}

/* Exit with an error if reading failed, or if the input ended in the middle of a frame. */
void input_check_end(void)
{
	if (read_error)
		errx(1, "cannot read the input: %s", strerror(read_error));
	if (bytes_read)
		errx(1, "the input ends in frame %lu, after %zu of %zu bytes: is it %dx%d bgr0?",
		     drawn + 1, bytes_read, frame_bytes, format.frame.width, format.frame.height);
}
