// SPDX-License-Identifier: GPL-2.0
/* Scales each half of a frame to fit the screen, by repeating or dropping pixels. */

#include "play.h"

#include <string.h>

/* Its shape against the screen's: 1 if they are the same, and more if it is wider. */
static double relative_aspect(struct size size)
{
	return (double)size.width * SCREEN_HEIGHT / size.height / SCREEN_WIDTH;
}

/* The largest picture of this shape that the screen holds. */
static struct size fit_to_screen(struct size shape)
{
	double aspect = relative_aspect(shape);

	if (aspect > 1)
		return (struct size){ SCREEN_WIDTH, SCREEN_HEIGHT / aspect + 0.5 };

	return (struct size){ SCREEN_WIDTH * aspect + 0.5, SCREEN_HEIGHT };
}

/*
 * Most films squeeze each eye to half size, so the picture has the frame's shape.
 * In the others it has the eye's. The right one fills more of the screen.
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

		if (row != scaled_row) {
			for (int x = 0; x < size.width; x++)
				scaled[x] = in[source_x[x]];
			scaled_row = row;
		}
		memcpy(out + y * fb->stride, scaled, size.width * sizeof(*scaled));
	}
}

void draw_pair(const struct pair *pair, const uint32_t *frame, const struct format *format)
{
	draw_eye(&pair->eyes[LEFT], frame, format);
	draw_eye(&pair->eyes[RIGHT], frame + format->right_eye_offset, format);
}
