// SPDX-License-Identifier: GPL-2.0
/* The pictures. Column x of a line travels on link x % links. None reads the framebuffer. */

#include "selftest.h"

#define BLACK	0x000000
#define WHITE	0xffffff
#define RED	0xff0000
#define GREEN	0x00ff00
#define YELLOW	0xffff00
#define GREY	0x010101	/* one level of it */

/* Dark, where the eye tells close levels apart best, but clear of the panel's black. */
#define BACKGROUND	(0x40 * GREY)

/* A glyph has a margin of one cell. */
#define GLYPH_COLUMNS	3
#define GLYPH_ROWS	5

struct box {
	int x, y, width, height;
};

static const char * const digits[][GLYPH_ROWS] = {
	{ "###", "# #", "# #", "# #", "###" },
	{ " # ", "## ", " # ", " # ", "###" },
	{ "###", "  #", "###", "#  ", "###" },
	{ "###", "  #", "###", "  #", "###" },
	{ "# #", "# #", "###", "  #", "  #" },
};

static const char * const letter_l[] = { "#  ", "#  ", "#  ", "#  ", "###" };
static const char * const letter_r[] = { "## ", "# #", "## ", "# #", "# #" };

/* Every @step-th column of the box. */
static void fill(const struct canvas *canvas, struct box box, int step, uint32_t colour)
{
	for (int y = box.y; y < box.y + box.height; y++) {
		uint32_t *line = canvas->pixels + y * canvas->stride;

		for (int x = box.x; x < box.x + box.width; x += step)
			line[x] = colour;
	}
}

static struct box whole(const struct canvas *canvas)
{
	return (struct box){ 0, 0, canvas->width, canvas->height };
}

/* One part of a grid over the box. It begins on the first link, if the box does. */
static struct box part(const struct canvas *canvas, struct box box, int column, int columns,
		       int row, int rows)
{
	int width = box.width / columns / canvas->links * canvas->links, height = box.height / rows;

	return (struct box){ box.x + column * width, box.y + row * height, width, height };
}

static void draw_glyph(const struct canvas *canvas, struct box box, const char * const *glyph,
		       int step, uint32_t colour)
{
	for (int row = 0; row < GLYPH_ROWS; row++)
		for (int column = 0; column < GLYPH_COLUMNS; column++)
			if (glyph[row][column] == '#')
				fill(canvas, part(canvas, box, 1 + column, GLYPH_COLUMNS + 2,
						  1 + row, GLYPH_ROWS + 2), step, colour);
}

/* The data pairs that a link uses. */
int mapping_pairs(const char *mapping)
{
	return strstr(mapping, "-30") ? 5 : 4;
}

/*
 * The pair that carries a bit, from 0 to 7, of red (0), green (1) or blue (2).
 * Six bits of each colour follow one another on pairs 0 to 2, seven to a pair:
 * the highest six in JEIDA, and the lowest in VESA. Each further pair has the
 * next two bits of all three (V570H1 5.5). In 10 bits, ours are the top eight.
 */
static int pair_of(const char *mapping, int colour, int bit)
{
	bool jeida = strstr(mapping, "jeida");
	int place = jeida ? bit - 2 : bit + 2 * (mapping_pairs(mapping) - 4);

	if (place < 0)
		return 3;

	return place < 6 ? (6 * colour + place) / 7 : place / 2;
}

/* A tile lights only its own link. Its digit differs from the ground only in its pair's bits. */
static void draw_pair(const struct canvas *canvas, struct box tile, int link, int pair)
{
	uint32_t bits = 0, background = 0;

	for (int colour = 0; colour < 3; colour++) {
		int shift = 8 * (2 - colour);

		for (int bit = 0; bit < 8; bit++)
			if (pair_of(canvas->mapping, colour, bit) == pair)
				bits |= 1 << (shift + bit);

		/* The other colours stay black, or they would drown a faint blue. */
		if (bits & 0xff << shift)
			background |= BACKGROUND & ~bits & 0xff << shift;
	}

	tile.x += link;
	fill(canvas, tile, canvas->links, background);
	draw_glyph(canvas, tile, digits[pair], canvas->links, background | bits);
}

void paint_pairs(const struct canvas *canvas)
{
	int pairs = mapping_pairs(canvas->mapping), links = canvas->links;

	fill(canvas, whole(canvas), 1, BLACK);
	for (int link = 0; link < links; link++)
		for (int pair = 0; pair < pairs; pair++)
			draw_pair(canvas, part(canvas, whole(canvas), pair, pairs, link, links),
				  link, pair);
}

/* Each colour is at 0 or at full, which a wrong mapping cannot mix up. */
void paint_links(const struct canvas *canvas)
{
	static const uint32_t colours[] = { RED, GREEN, YELLOW, WHITE };
	const int spacing = 64, lines_per_step = 4, half = canvas->height / 2;

	fill(canvas, whole(canvas), 1, BLACK);

	for (int y = 0; y < half; y += lines_per_step) {
		int x = y / lines_per_step % spacing;

		fill(canvas, (struct box){ x, y, canvas->width - x, lines_per_step }, spacing,
		     WHITE);
	}

	for (int link = 0; link < canvas->links; link++)
		fill(canvas, (struct box){ link, half, canvas->width - link, half }, spacing,
		     colours[link]);
}

void paint_ramp(const struct canvas *canvas)
{
	uint32_t line[canvas->width];

	for (int x = 0; x < canvas->width; x++)
		line[x] = x * 256 / canvas->width * GREY;

	for (int y = 0; y < canvas->height; y++)
		memcpy(canvas->pixels + y * canvas->stride, line, sizeof(line));
}

/* Apart, so that a ghost of the other eye's letter does not confuse, and under a thin bar. */
static void paint_eye(const struct canvas *canvas, int side, const char * const *letter,
		      uint32_t colour)
{
	fill(canvas, whole(canvas), 1, BLACK);
	fill(canvas, part(canvas, whole(canvas), 0, 1, 0, 100), 1, colour);
	draw_glyph(canvas, part(canvas, whole(canvas), side, 2, 0, 1), letter, 1, colour);
}

void paint_left(const struct canvas *canvas)
{
	paint_eye(canvas, 0, letter_l, RED);
}

void paint_right(const struct canvas *canvas)
{
	paint_eye(canvas, 1, letter_r, GREEN);
}
