// SPDX-License-Identifier: GPL-2.0
/*
 * The drawing of stereo-play, a player for 3D films. A frame of the input holds a picture for
 * each eye. This file scales each of the two to fit the screen, and centres it in that eye's
 * framebuffer. It scales by repeating or dropping pixels, which is coarse but fast.
 */

#include "play.h"

#include <string.h>

/* Returns the aspect ratio of @size divided by the screen's: more than 1 for a wider shape. */
static double relative_aspect(struct size size)
{
	return (double)size.width * SCREEN_HEIGHT / size.height / SCREEN_WIDTH;
}

/* Returns the largest size with the aspect ratio of @shape that fits on the screen. */
static struct size fit_to_screen(struct size shape)
{
	double aspect = relative_aspect(shape);

	if (aspect > 1)
		return (struct size){ SCREEN_WIDTH, SCREEN_HEIGHT / aspect + 0.5 };

	return (struct size){ SCREEN_WIDTH * aspect + 0.5, SCREEN_HEIGHT };
}

/*
 * Returns the size at which to show each eye's picture. Most films squeeze each eye into half
 * of a normal frame, so the picture should have the aspect ratio of the whole frame. Others
 * store each eye at full size, and the picture should keep its own. Raw frames do not say
 * which kind they are, so choose the one that fills more of the screen.
 */
static struct size picture_size(const struct format *format)
{
	struct size if_squeezed = fit_to_screen(format->frame);
	struct size if_full_size = fit_to_screen(format->eye);

	if (if_squeezed.width * if_squeezed.height >= if_full_size.width * if_full_size.height)
		return if_squeezed;

	return if_full_size;
}

static void draw_eye(const struct framebuffer *fb, const uint32_t *eye, const struct format *format)
{
	struct size size = picture_size(format);
	int top = (SCREEN_HEIGHT - size.height) / 2;
	int left = (SCREEN_WIDTH - size.width) / 2;
	uint32_t *out = fb->pixels + top * fb->stride + left;
	uint32_t source_x[SCREEN_WIDTH], scaled[SCREEN_WIDTH];
	int scaled_row = -1;

	for (int x = 0; x < size.width; x++)
		source_x[x] = x * format->eye.width / size.width;

	for (int y = 0; y < size.height; y++) {
		int row = y * format->eye.height / size.height;
		const uint32_t *in = eye + row * format->frame.width;

		/*
		 * Scale each row in ordinary memory, from where it can be copied again if it
		 * is repeated. Reading it back from the framebuffer would be very slow.
		 */
		if (row != scaled_row) {
			for (int x = 0; x < size.width; x++)
				scaled[x] = in[source_x[x]];
			scaled_row = row;
		}
		memcpy(out + y * fb->stride, scaled, size.width * sizeof(*scaled));
	}
}

/* Draw both eyes of an input frame into @pair, whose framebuffers must be mapped. */
void draw_pair(const struct pair *pair, const uint32_t *frame, const struct format *format)
{
	draw_eye(&pair->eyes[LEFT], frame, format);
	draw_eye(&pair->eyes[RIGHT], frame + format->right_eye_offset, format);
}
