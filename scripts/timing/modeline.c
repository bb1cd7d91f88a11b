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
#define BOM		"\xef\xbb\xbf"

/* Ends with a NULL. */
static char *words[MAX_WORDS + 1], **next = words;

/* A quoted name is one word. Comments and remarks in brackets are dropped. */
static void split(char *text)
{
	char **word = words, *end;

	if (!strncmp(text, BOM, strlen(BOM)))
		text += strlen(BOM);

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
				die("modeline: a %c is never closed", *text);
		}
		if (*text == '(') {
			end++;
			continue;
		}

		if (word == words + MAX_WORDS)
			die("modeline: too long; give one mode at a time");
		*word++ = text;
		end += strcspn(end, " \t\r\n");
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
		die("modeline: it ends before the %s", what);

	return *next++;
}

static void expect(const char *word)
{
	if (!skip(word))
		die("modeline: expected '%s', found '%s'", word, *next ?: "the end");
}

static bool is_number(const char *word)
{
	return word && !word[strspn(word, "0123456789.,")];
}

/* A name may be a number too: then there is one more than a mode's nine. */
static bool at_name(void)
{
	int numbers = 0;

	while (is_number(next[numbers]))
		numbers++;

	return *next && (!numbers || (numbers == 10 && !strpbrk(*next, ".,")));
}

static unsigned long take_clock(void)
{
	char *word = take("clock");
	size_t len = strlen(word);
	u32 khz;

	if (len > 3 && !strcasecmp(word + len - 3, "MHz"))
		word[len - 3] = '\0';
	if (!parse_thousandths(word, KHZ_MAX, &khz))
		die("modeline: '%s' is no clock in MHz", word);
	skip("MHz");

	return khz * 1000UL;
}

/* X counts from the start of the line; @lengths gets active, front, sync and back. */
static void take_axis(const char *axis, const char *first_label, u32 *const lengths[4])
{
	static const char *const names[] = { "size", "sync start", "sync end", "total" };
	static const char *const labels[] = { NULL, "start", "end", "total" };
	u32 i, value, last = 0;
	char what[32];

	for (i = 0; i < ARRAY_SIZE(names); i++, last = value) {
		snprintf(what, sizeof(what), "%s %s", axis, names[i]);
		if (first_label)
			expect(labels[i] ?: first_label);
		if (!parse_whole(take(what), UINT16_MAX, &value))
			die("modeline: '%s' is no %s", next[-1], what);
		if (value < last)
			die("modeline: the %s, %u, is less than the %s, %u",
			    what, value, names[i - 1], last);
		if (!value)
			die("modeline: the %s is 0", what);
		*lengths[i] = value - last;
	}

	while (first_label && (skip("skew") || skip("clock")))
		take("value of skew or clock");
}

static u32 take_flags(void)
{
	static const struct {
		const char *word;
		u32 flag, opposite;
	} known[] = {
		{ "+hsync", DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_HSYNC_LOW },
		{ "-hsync", DISPLAY_FLAGS_HSYNC_LOW, DISPLAY_FLAGS_HSYNC_HIGH },
		{ "+vsync", DISPLAY_FLAGS_VSYNC_HIGH, DISPLAY_FLAGS_VSYNC_LOW },
		{ "-vsync", DISPLAY_FLAGS_VSYNC_LOW, DISPLAY_FLAGS_VSYNC_HIGH },
		{ "interlace", DISPLAY_FLAGS_INTERLACED },
		{ "doublescan", DISPLAY_FLAGS_DOUBLESCAN },
		{ "*current" },
		{ "+preferred" },
	};
	u32 i = 0, flags = 0;

	while (i < ARRAY_SIZE(known)) {
		if (!skip(known[i].word)) {
			i++;
			continue;
		}
		if (flags & known[i].opposite)
			die("modeline: %s is both positive and negative", known[i].word + 1);
		flags |= known[i].flag;
		i = 0;
	}

	return flags;
}

struct videomode parse_modeline(char *text)
{
	struct videomode vm = { };
	u32 *const h[] = { &vm.hactive, &vm.hfront_porch, &vm.hsync_len, &vm.hback_porch };
	u32 *const v[] = { &vm.vactive, &vm.vfront_porch, &vm.vsync_len, &vm.vback_porch };

	split(text);
	skip("xrandr");
	if (!skip("Modeline"))
		skip("--newmode");
	if (at_name())
		next++;

	vm.pixelclock = take_clock();
	vm.flags = take_flags();
	if (skip("h:")) {
		take_axis("horizontal", "width", h);
		expect("v:");
		take_axis("vertical", "height", v);
	} else if (vm.flags) {
		expect("h:");
	} else {
		take_axis("horizontal", NULL, h);
		take_axis("vertical", NULL, v);
		vm.flags = take_flags();
	}

	if (*next)
		die("modeline: '%s' is no flag known here; give one mode at a time", *next);

	return vm;
}
