// SPDX-License-Identifier: GPL-2.0
/*
 * Reading a mode in either of X's forms:
 *
 *   [Modeline] [NAME] MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL [FLAG...]
 *
 *   NAME (ID) CLOCKMHz [FLAG...]
 *     h: width N start N end N total N skew N clock N
 *     v: height N start N end N total N clock N
 */

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "tool.h"

#define MAX_WORDS	64

/* Ends with a NULL. */
static char *words[MAX_WORDS + 1], **next = words;

/* A quoted name is one word. Comments and remarks in brackets are dropped. */
static void split(char *text)
{
	char **word = words, *end;

	for (; *text; text = end) {
		if (isspace((u8)*text)) {
			end = text + 1;
			continue;
		}
		if (*text == '#') {
			end = text + strcspn(text, "\r\n");
			continue;
		}

		end = text;
		if (*text == '"' || *text == '(') {
			end = strchr(text + 1, *text == '"' ? '"' : ')');
			if (!end)
				bad_mode("a %c is never closed", *text);
		}
		if (*text == '(') {
			end++;
			continue;
		}

		if (word == words + MAX_WORDS)
			die("mode: too long; give one mode at a time");
		*word++ = text;
		end += strcspn(end, " \t\r\n\f\v");
		if (*end)
			*end++ = '\0';
	}
}

static bool skip(const char *word)
{
	if (!*next || strcasecmp(*next, word))
		return false;

	next++;

	return true;
}

static char *take(const char *what)
{
	if (!*next)
		bad_mode("it ends before the %s", what);

	return *next++;
}

static void expect(const char *word)
{
	if (!skip(word))
		bad_mode("expected '%s', found '%s'", word, *next ?: "the end");
}

static bool is_number(const char *word)
{
	return word && !word[strspn(word, "0123456789.,")];
}

static int count_numbers(char **word)
{
	int numbers = 0;

	while (is_number(word[numbers]))
		numbers++;

	return numbers;
}

/* A name may be a number too: then there is one more than a mode's nine. */
static bool at_name(void)
{
	int numbers = count_numbers(next);

	return *next && (!numbers || (numbers == 10 && !strpbrk(*next, ".,")));
}

/* Pass over what a log or a prompt puts in front. False if nothing here is like X's forms. */
static bool find_start(void)
{
	char **word;

	for (word = words; *word; word++) {
		if (!strcasecmp(*word, "Modeline") || !strcasecmp(*word, "--newmode")) {
			next = word + 1;
			return true;
		}
		if (count_numbers(word) >= 4 || !strcasecmp(*word, "h:") ||
		    !strcasecmp(*word + 1, "hsync"))
			return true;
	}

	return false;
}

static unsigned long take_clock(void)
{
	char *word = take("clock");
	size_t len = strlen(word);

	if (len > 3 && !strcasecmp(word + len - 3, "MHz"))
		word[len - 3] = '\0';
	skip("MHz");

	return megahertz(word);
}

/* @first is the axis's first field. Only xrandr's form has labels. */
static void take_axis(struct videomode *vm, unsigned int first, const char *first_label)
{
	static const char *const labels[] = { NULL, "start", "end", "total" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(labels); i++) {
		if (first_label)
			expect(labels[i] ?: first_label);
		set_position(vm, first + i, take(position_name(first + i)));
	}

	while (first_label && (skip("skew") || skip("clock")))
		take("value of skew or clock");
}

/* False if the word is none of X's flags. */
bool add_x_flag(struct videomode *vm, const char *word)
{
	static const struct {
		const char *word;
		u32 flag;
	} known[] = {
		{ "+hsync", DISPLAY_FLAGS_HSYNC_HIGH },
		{ "-hsync", DISPLAY_FLAGS_HSYNC_LOW },
		{ "+vsync", DISPLAY_FLAGS_VSYNC_HIGH },
		{ "-vsync", DISPLAY_FLAGS_VSYNC_LOW },
		{ "interlace", DISPLAY_FLAGS_INTERLACED },
		{ "doublescan", DISPLAY_FLAGS_DOUBLESCAN },
		{ "*current" },
		{ "+preferred" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(known); i++) {
		if (!strcasecmp(word, known[i].word)) {
			add_flag(vm, known[i].flag);
			return true;
		}
	}

	return false;
}

static void take_flags(struct videomode *vm)
{
	while (*next && add_x_flag(vm, *next))
		next++;
}

/* Not the kernel's "Modeline", whose name ends in a colon. */
bool has_modeline(const char *flat)
{
	return find(flat, " Modeline (\"[^\"]*\"(x[0-9.]+)?|[^ \"]+) [0-9.,]+( [0-9]+){8} ", NULL);
}

struct videomode parse_modeline(char *text)
{
	struct videomode vm = { };

	split(text);
	if (!find_start())
		bad_mode("this is no mode in a form known here");
	if (at_name())
		next++;

	vm.pixelclock = take_clock();
	take_flags(&vm);
	if (skip("h:")) {
		take_axis(&vm, 0, "width");
		expect("v:");
		take_axis(&vm, 4, "height");
	} else if (vm.flags) {
		expect("h:");
	} else {
		take_axis(&vm, 0, NULL);
		take_axis(&vm, 4, NULL);
		take_flags(&vm);
	}

	if (*next)
		bad_mode("'%s' is no flag known here; give one mode at a time", *next);

	return vm;
}
