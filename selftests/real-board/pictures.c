// SPDX-License-Identifier: GPL-2.0
/*
 * Paints the test pictures, each of which makes one kind of LVDS fault visible. patterns.c says
 * how to read them.
 *
 * Pixel column x travels on LVDS link x % links. No function here reads the framebuffer, which may
 * be uncached.
 */

#include "selftest.h"

#define BLACK	0x000000
#define WHITE	0xffffff
#define RED	0xff0000
#define GREEN	0x00ff00
#define YELLOW	0xffff00
#define GREY	0x010101	/* one step of the grey scale */

/* The eye tells close levels apart best in dark grey, a little above the panel's black. */
#define BACKGROUND	(0x40 * GREY)

/* The size of a character in cells. It is drawn with a margin of one cell on each side. */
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

/* Fills every @step-th pixel column of the box. */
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

/*
 * Divides the box into a grid, and returns one cell of it. The cell's width is a multiple of the
 * number of links, so every cell begins on the same link as the box.
 */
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

/* Returns the number of data pairs in each LVDS link. */
int mapping_pairs(const char *mapping)
{
	return strstr(mapping, "-30") ? 5 : 4;
}

/*
 * Returns the data pair that carries @bit (0 to 7) of @colour (0 is red, 1 green and 2 blue).
 *
 * Pairs 0 to 2 carry six bits of each colour in a row, seven bits to a pair. These are the highest
 * six bits in JEIDA, and the lowest six in VESA. Each further pair carries two more bits of all
 * three colours (V570H1 5.5). With 10 bits, the framebuffer's bits are the top eight.
 */
static int pair_of(const char *mapping, int colour, int bit)
{
	bool jeida = strstr(mapping, "jeida");
	int extra_low_bits = mapping_pairs(mapping) == 5 ? 2 : 0;
	/* The bit's position, counted from the lowest of the six on pairs 0 to 2. */
	int place = jeida ? bit - 2 : bit + extra_low_bits;

	/* JEIDA has the framebuffer's two lowest bits on pair 3. */
	if (place < 0)
		return 3;
	if (place < 6)
		return (6 * colour + place) / 7;

	/* VESA has bits 6 and 7 on pair 3, and bits 8 and 9 on pair 4. */
	return place / 2;
}

/*
 * Draws the digit of one pair, using only the pixel columns of one link. The digit differs from
 * its background only in the bits that this pair carries, so it vanishes if the pair is dead.
 */
static void draw_pair(const struct canvas *canvas, struct box tile, int link, int pair)
{
	uint32_t bits = 0, background = 0;

	for (int colour = 0; colour < 3; colour++) {
		int shift = 8 * (2 - colour);
		uint32_t colour_mask = 0xff << shift;

		for (int bit = 0; bit < 8; bit++)
			if (pair_of(canvas->mapping, colour, bit) == pair)
				bits |= 1 << (shift + bit);

		/*
		 * Colours that the pair does not carry stay black, or they would hide a faint
		 * blue.
		 */
		if (bits & colour_mask)
			background |= BACKGROUND & ~bits & colour_mask;
	}

	tile.x += link;
	fill(canvas, tile, canvas->links, background);
	draw_glyph(canvas, tile, digits[pair], canvas->links, background | bits);
}

/* Paints one row for each link, with one digit for each data pair. */
void paint_pairs(const struct canvas *canvas)
{
	int pairs = mapping_pairs(canvas->mapping), links = canvas->links;

	fill(canvas, whole(canvas), 1, BLACK);
	for (int link = 0; link < links; link++)
		for (int pair = 0; pair < pairs; pair++)
			draw_pair(canvas, part(canvas, whole(canvas), pair, pairs, link, links),
				  link, pair);
}

/*
 * Paints slanted lines, which look jagged if links are swapped, above bars that have one colour
 * for each link. Each of red, green and blue is 0 or full, so a wrong mapping changes nothing.
 */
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

/* Paints a grey ramp. A wrong data mapping breaks it into several ramps or into stripes. */
void paint_ramp(const struct canvas *canvas)
{
	uint32_t line[canvas->width];

	for (int x = 0; x < canvas->width; x++)
		line[x] = x * 256 / canvas->width * GREY;

	for (int y = 0; y < canvas->height; y++)
		memcpy(canvas->pixels + y * canvas->stride, line, sizeof(line));
}

/*
 * Paints one eye's letter under a thin bar of the same colour. Each eye has its own half of the
 * screen, so that crosstalk from the other eye does not overlap its letter.
 */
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
