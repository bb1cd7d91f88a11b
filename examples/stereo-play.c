// SPDX-License-Identifier: GPL-2.0
/*
 * Plays a 3D film on a panel of the panel-innolux-tv driver. It reads raw frames from a pipe,
 * so it needs a decoder such as ffmpeg in front of it; see docs/examples.md. This file has the
 * command line, the choice of the video mode, and the main loop. play/play.h describes the
 * other parts.
 *
 * In 3D, the panel shows its frames to the left and the right eye in turn. The driver gives a
 * frame to the left eye if its vblank count, the number that DRM gives each frame, is even. So
 * the player flips to the matching picture at every vblank.
 *
 * Each frame of the film is drawn as a "pair" of framebuffers, one for each eye. The player
 * moves on to the next pair only before a frame for the left eye, so that both eyes see the
 * same moment of the film.
 */

#include "play/play.h"

#include <getopt.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/*
 * If the film is behind by less than this, the player catches up. After a longer stall, it
 * continues at normal speed from where it is.
 */
#define CATCH_UP_NS	(NS_PER_S / 10)

static const char usage[] =
	"usage: DECODER | stereo-play [--card /dev/dri/cardN] [--panel DEVICE] LAYOUT WxH RATE\n"
	"  LAYOUT  sbs (left eye on the left) or tab (left eye on top)\n"
	"  WxH     the size of a frame that holds both eyes, in ffmpeg's format bgr0\n"
	"  RATE    frames a second, such as 24 or 24000/1001; at most half the panel's rate\n"
	"The picture is scaled to fit, whether its eyes are squeezed to half size or not.\n"
	"While the decoder is late, the last pair of eyes is repeated.\n"
	"The options choose among several cards or panels.\n";

struct arguments {
	const char *card, *panel;
	struct format format;
	double rate;
};

struct stats {
	long frames;	/* frames of the film that were shown */
	long late;	/* those of them that were not ready when they were due */
	long missed;	/* frames of the panel for which no flip was made */
};

static struct format parse_format(const char *layout, const char *text)
{
	bool side_by_side = !strcmp(layout, "sbs");
	struct format format;
	int width, height;
	char extra;

	if (!side_by_side && strcmp(layout, "tab"))
		errx(2, "'%s' is no layout: give sbs or tab", layout);
	if (sscanf(text, "%4dx%4d%c", &width, &height, &extra) != 2 || width < 1 || height < 1)
		errx(2, "'%s' is no size: give one such as 1920x1080", text);
	if ((side_by_side ? width : height) % 2)
		errx(2, "%s does not split into two equal halves", text);

	format.frame = (struct size){ width, height };
	if (side_by_side) {
		format.eye = (struct size){ width / 2, height };
		format.right_eye_offset = width / 2;
	} else {
		format.eye = (struct size){ width, height / 2 };
		format.right_eye_offset = width * height / 2;
	}

	return format;
}

static double parse_rate(const char *text)
{
	char *end;
	double rate = strtod(text, &end);

	if (*end == '/')
		rate /= strtod(end + 1, &end);
	/* The comparison is negated so that it also rejects NaN, which "0/0" gives. */
	if (*end || !(rate >= 1 && rate <= 1000))
		errx(2, "'%s' is no rate: give 1 or more frames a second, such as 24", text);

	return rate;
}

static struct arguments parse_arguments(int argc, char **argv)
{
	static const struct option options[] = {
		{ "card", required_argument, NULL, 'c' },
		{ "panel", required_argument, NULL, 'p' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	struct arguments arguments = { };
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			arguments.card = optarg;
			break;
		case 'p':
			arguments.panel = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		default:
			fputs(usage, stderr);
			exit(2);
		}
	}

	if (argc - optind != 3) {
		fputs(usage, stderr);
		exit(2);
	}

	arguments.format = parse_format(argv[optind], argv[optind + 1]);
	arguments.rate = parse_rate(argv[optind + 2]);

	return arguments;
}

/* Exit if no mode is fast enough. Each frame of the film needs two frames of the panel. */
static void check_rate(double rate)
{
	drmModeModeInfo *mode = NULL;
	unsigned int max_hz = 0;

	while ((mode = screen_next_mode(mode)))
		if (mode->vrefresh > max_hz)
			max_hz = mode->vrefresh;

	if (!max_hz)
		errx(1, "the panel has no 1080p mode");
	if (2 * rate > max_hz)
		errx(1, "the panel shows %u frames a second in 3D: lower ffmpeg's -r and RATE",
		     max_hz / 2);
}

/*
 * Returns whether each frame of the film can be shown the same number of times in this mode.
 * The tolerance of 0.2% lets a rate of 29.97 count as 30.
 */
static bool is_smooth(const drmModeModeInfo *mode, double rate)
{
	double pairs_per_frame = mode->vrefresh / (2 * rate);
	int rounded = pairs_per_frame + 0.5;
	double error = pairs_per_frame / rounded - 1;

	return error > -0.002 && error < 0.002;
}

/*
 * Set one mode after another, until the driver accepts the switch to 3D. Only the smooth
 * modes are tried, or only the others. Returns the mode that is now set, or NULL if
 * none allows 3D.
 */
static drmModeModeInfo *try_modes(double rate, uint32_t black, bool smooth)
{
	drmModeModeInfo *mode = NULL;

	while ((mode = screen_next_mode(mode))) {
		if (2 * rate > mode->vrefresh || is_smooth(mode, rate) != smooth)
			continue;

		screen_set_mode(mode, black);
		/* If the display driver has no vblank support, exit before switching to 3D. */
		screen_wait(NULL);
		if (panel_enter_3d())
			break;
	}

	return mode;
}

/* Set a mode and switch to 3D. Returns the length of one of the panel's frames, in nanoseconds. */
static int64_t start_3d(double rate, uint32_t black)
{
	drmModeModeInfo *mode = try_modes(rate, black, true);

	if (!mode)
		mode = try_modes(rate, black, false);

	if (!mode)
		errx(1, "no mode of %g Hz or more allows 3D: the kernel's log says why", 2 * rate);

	return 1000000LL * mode->htotal * mode->vtotal / mode->clock;
}

static int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* Returns when the next frame of the film is due, if this one was due at @due and shown at @now. */
static int64_t next_due(int64_t due, int64_t now, double rate, int64_t frame_ns)
{
	/*
	 * At the start, or after a stall, begin the schedule afresh. Put it a quarter of a
	 * frame before the vblank, so that jitter in the timestamps cannot move a frame of the
	 * film from one vblank to another.
	 */
	if (now - due > CATCH_UP_NS)
		due = now - frame_ns / 4;

	return due + (int64_t)(NS_PER_S / rate);
}

/* Show the film until it ends or a signal arrives. The loop runs once for each vblank. */
static struct stats play(double rate, int64_t frame_ns)
{
	struct vblank vblank = screen_wait(NULL);
	const struct pair *pair = NULL;
	struct stats stats = { };
	bool input_was_late = false;
	int64_t due = 0;

	while (!signals_want_stop()) {
		/* A flip that is made now appears in the next frame. */
		enum eye eye = (vblank.count + 1) % 2;
		/* Skip a flip so late in the frame that it could reach the wrong eye. */
		bool in_time = now_ns() - vblank.ns < frame_ns * 3 / 4;
		bool replaced = false;
		struct vblank previous;
		uint32_t missed;

		if (in_time && eye == LEFT && vblank.ns >= due) {
			const struct pair *next;

			if (input_is_over())
				break;

			next = input_next();
			if (next) {
				if (pair)
					replaced = true;
				pair = next;
				due = next_due(due, vblank.ns, rate, frame_ns);
				stats.frames++;
				if (input_was_late)
					stats.late++;
			}
			input_was_late = !next;
		}

		if (in_time && pair)
			screen_show(pair->eyes[eye].id);

		previous = vblank;
		vblank = screen_wait(&previous);

		/*
		 * Each frame that has passed was missed, except one that was flipped in time. None
		 * has passed if the wait ended because the display went off.
		 */
		missed = vblank.count - previous.count;
		if (in_time && missed)
			missed--;
		stats.missed += missed;

		/* The previous pair has now left the screen, so it may be drawn over. */
		if (replaced)
			input_release();
	}

	return stats;
}

int main(int argc, char **argv)
{
	struct arguments arguments = parse_arguments(argc, argv);
	struct sched_param priority = { .sched_priority = 1 };
	bool real_time, restored;
	struct stats stats;
	const char *panel;
	int64_t frame_ns;
	uint32_t black;
	int card;

	if (isatty(STDIN_FILENO))
		errx(2, "the input is a terminal: pipe raw frames in, from ffmpeg for example");

	panel = panel_open(arguments.panel);
	card = screen_open(arguments.card, panel);
	check_rate(arguments.rate);
	input_start(card, &arguments.format);
	black = new_framebuffer(card).id;

	/*
	 * Nothing has changed the display yet. From here on, a signal must not end the program
	 * before the panel is back in 2D.
	 */
	signals_catch();
	/* Only this thread is raised. The one that reads and draws keeps its priority. */
	real_time = !pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority);
	frame_ns = start_3d(arguments.rate, black);
	stats = play(arguments.rate, frame_ns);
	screen_show(black);
	restored = panel_restore();

	fprintf(stderr, "%ld frames, %ld of them late; %ld flips missed\n", stats.frames,
		stats.late, stats.missed);
	if (stats.missed && !real_time)
		warnx("real-time priority was refused: run as root, or raise ulimit -r");

	signals_raise_again();
	input_check_end();

	return restored ? 0 : 1;
}
