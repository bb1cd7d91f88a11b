// SPDX-License-Identifier: GPL-2.0
/*
 * The checks of --patterns. Each shows a picture from pictures.c, says what it should look like,
 * and asks a person whether it does. A wiring fault can also spoil the pictures after the one that
 * tests for it, so they are ordered such that the first wrong picture names the fault.
 */

#include <ctype.h>
#include <poll.h>
#include <time.h>

#include "selftest.h"

/* If standard input has ended, each picture stays for this many seconds. */
#define UNATTENDED_S	10
#define ANSWER_POLL_MS	200
#define PARITY_CHECK_FLIPS	20

/* What the person should see, and what to change if they see something else. */
struct advice {
	const char *see, *change;
};

static time_t seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec;
}

/*
 * Returns 'y', 'n', EOF, or 0 while there is no answer yet. It reads one byte a call, so that it
 * never consumes the answer to the next question.
 */
static int read_answer(int timeout_ms)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	static int first;
	unsigned char byte;
	int answer;

	if (poll(&input, 1, timeout_ms) <= 0)
		return 0;
	if (read(STDIN_FILENO, &byte, 1) <= 0)
		return EOF;

	first = first ?: tolower(byte);
	if (byte != '\n')
		return 0;

	answer = first;
	first = 0;
	if (answer == 'y' || answer == 'n')
		return answer;

	note("Type y or n, and Enter.");

	return 0;
}

/* Flips to the next eye's picture. The driver gives even vblank counts to the left eye. */
static bool next_frame(struct display *display, uint32_t *vblank_count)
{
	int ret = display_flip(display, (*vblank_count + 1) % 2, vblank_count);

	if (ret)
		return fail("cannot flip between the eyes: %s", strerror(-ret));

	return true;
}

/*
 * Checks that the vblank count changes its parity from flip to flip. If it never did, only one
 * letter would be shown, which could be mistaken for swapped eyes.
 */
static bool eyes_alternate(struct display *display)
{
	uint32_t vblank_count = 0, last;

	for (int i = 0; i < PARITY_CHECK_FLIPS; i++) {
		last = vblank_count;
		if (!next_frame(display, &vblank_count))
			return false;
		if (i && (vblank_count - last) % 2)
			return true;
	}

	return fail("the host counts each flip twice, so L/R stands still: see docs/hosts.md");
}

/* Asks the question and records the answer. With @stereo, it alternates the eyes while it waits. */
static void ask(struct panel *panel, const char *see, const char *change, bool stereo)
{
	time_t end = seconds() + UNATTENDED_S;
	uint32_t vblank_count = 0;
	int answer = 0;

	note("See: %s", see);
	note("If not: %s", change);
	note("Is it as described? [y/n]");

	while (!interrupted && (!answer || (answer == EOF && seconds() < end))) {
		if (stereo && !next_frame(&panel->display, &vblank_count))
			return;

		if (!answer)
			answer = read_answer(stereo ? 0 : ANSWER_POLL_MS);
		else if (!stereo)
			pause_ms(ANSWER_POLL_MS);
	}

	if (answer == 'n')
		fail("not as described: %s", change);
	else if (answer != 'y')
		give_up("nobody answered");
}

static bool show_preferred(struct panel *panel, painter *paint)
{
	return show(panel, &panel->display.modes[0], paint);
}

void pattern_pairs(struct panel *panel)
{
	static const struct advice advice = {
		"%d rows, each with the digits 0 to %d, brighter than their ground. Some are faint.%s",
		"a missing digit is a dead pair, on the link of its row, counted from the top: mend that pair. A dark digit has its + and - crossed. Such a pair can drown faint digits too: of several, take the one that is boldest in the other rows. If every row lacks that one, suspect the mapping. With no picture at all, check each link's clock and pair 2, which carries DE.",
	};
	const char *mapping = get(panel->node, "data-mapping");
	int links = mode_links(&panel->display.modes[0]), last = mapping_pairs(mapping) - 1;
	const char *caveat = "";

	/* In jeida-30, the last pair has only the two bits below a framebuffer's eight. */
	if (!strcmp(mapping, "jeida-30"))
		caveat = text(" Pair %d carries too little to be seen.", last--);

	if (show_preferred(panel, paint_pairs))
		ask(panel, text(advice.see, links, last, caveat), advice.change, false);
}

void pattern_links(struct panel *panel)
{
	static const struct advice two = {
		"from close by, smooth slanted lines. Below them, bars whose columns are, from the left, red, green.",
		"jagged lines, and green before red, mean swapped links: exchange the two links in the cable. Behind rcar_lvds, an SN65DSI84 or an RK3568, you can instead exchange dual-lvds-odd-pixels and dual-lvds-even-pixels in the panel's ports.",
	};
	static const struct advice four = {
		"from close by, smooth slanted lines. Below them, bars whose columns are, from the left, red, green, yellow, white.",
		"jagged lines mean swapped links. The colours are the host's links 1 to 4, and their order is the order in which they reach the panel: recable them.",
	};

	if (!show_preferred(panel, paint_links))
		return;

	if (mode_links(&panel->display.mode) == 2)
		ask(panel, two.see, two.change, false);
	else
		ask(panel, four.see, four.change, false);
}

void pattern_mapping(struct panel *panel)
{
	static const struct advice advice = {
		"one smooth grey ramp, from black on the left to white.",
		"4 or 16 ramps mean that the host sends VESA and the panel expects JEIDA; some 60 narrow stripes mean the reverse. Make the host, SELLVDS (high for VESA) and data-mapping (%s) agree.",
	};

	if (show_preferred(panel, paint_ramp))
		ask(panel, advice.see, text(advice.change, get(panel->node, "data-mapping")),
		    false);
}

void pattern_eyes(struct panel *panel)
{
	static const struct advice advice = {
		"through the glasses, a red L with the left eye and a green R with the right.",
		"an R for the left eye means swapped eyes: write %d to stereo_swap_eyes, also after each boot. Both letters in each eye mean that L/R or the glasses do not switch.",
	};
	double hz;
	int ret;

	if (file_exists(panel->dir, "stereo_mode") &&
	    !file_exists(panel->dir, "stereo_swap_eyes")) {
		skip("the node has no lr-gpios");
		return;
	}

	if (!show_3d(panel, paint_left))
		return;

	ret = display_measure_rate(&panel->display, &hz) ?: display_draw(panel, 1, paint_right);
	if (ret) {
		fail("cannot alternate the eyes: %s",
		     ret == -EOPNOTSUPP ? "the host has no vblank" : strerror(-ret));
		return;
	}

	if (eyes_alternate(&panel->display))
		ask(panel, advice.see,
		    text(advice.change, !file_is(panel->dir, "stereo_swap_eyes", "1")), true);
}
