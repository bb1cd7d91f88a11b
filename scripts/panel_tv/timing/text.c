// SPDX-License-Identifier: GPL-2.0
/* Pasted text: undoing what editors and web pages do to it, and finding things in it. */

#include <ctype.h>
#include <regex.h>
#include <string.h>

#include "tool.h"

/* What stands for a character outside ASCII; 0 for one that cannot be seen. */
static char plain_char(u32 code)
{
	switch (code) {
	case 0x200b: case 0xfeff:
		return 0;
	case 0xa0: case 0x2007: case 0x2009: case 0x202f:
		return ' ';
	case 0x201c: case 0x201d:
		return '"';
	case 0x2010: case 0x2011: case 0x2013: case 0x2212:
		return '-';
	case 0xd7:
		return 'x';
	default:
		return code < 0x80 ? code : '?';
	}
}

/* A byte that starts no UTF-8 sequence is taken as Latin-1. */
static u32 next_utf8(const u8 **at, const u8 *end)
{
	u32 code = *(*at)++;
	int i, more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);

	for (i = 0; i < more; i++)
		if (*at + i == end || ((*at)[i] & 0xc0) != 0x80)
			return code;
	if (more)
		code &= 0x3f >> more;
	while (more--)
		code = code << 6 | (*(*at)++ & 0x3f);

	return code;
}

/* Turn @len bytes of UTF-8, or of UTF-16 with its mark, into a string of ASCII, in place. */
void to_ascii(char *text, size_t len)
{
	const u8 *at = (u8 *)text, *end = at + len;
	bool little = len > 1 && !memcmp(text, "\xff\xfe", 2);
	bool big = len > 1 && !memcmp(text, "\xfe\xff", 2);

	while (at + (little || big) < end) {
		u32 code;

		if (little || big) {
			code = at[little] << 8 | at[big];
			at += 2;
		} else {
			code = next_utf8(&at, end);
		}
		if (!code)
			die("mode: the input has NUL bytes; if it is UTF-16, save it as UTF-8");
		if (plain_char(code))
			*text++ = plain_char(code);
	}
	*text = '\0';
}

/* A copy with one space for each run of blanks and line ends, and one at each end. */
char *flatten(const char *text)
{
	char *flat = calloc(strlen(text) + 3, 1), *to = flat;

	if (!flat)
		die("out of memory");

	for (*to = ' '; *text; text++)
		if (!isspace((u8)*text) || *to != ' ')
			*++to = isspace((u8)*text) ? ' ' : *text;
	if (*to != ' ')
		*++to = ' ';

	return flat;
}

/* The same, without comments, which run from "#" to the end of the line. */
char *flatten_settings(const char *text)
{
	char *copy = strdup(text), *at, *flat;

	if (!copy)
		die("out of memory");

	for (at = strchr(copy, '#'); at; at = strchr(at, '#'))
		memset(at, ' ', strcspn(at, "\r\n"));
	flat = flatten(copy);
	free(copy);

	return flat;
}

/* Look for an extended regular expression, in any case. It must not be there twice. */
bool find(const char *text, const char *pattern, struct match *match)
{
	regmatch_t spans[MAX_GROUPS];
	bool found;
	regex_t re;
	int i;

	if (regcomp(&re, pattern, REG_EXTENDED | REG_ICASE))
		die("cannot compile the pattern %s", pattern);

	found = !regexec(&re, text, MAX_GROUPS, spans, 0);
	/* Two matches may share the space between them. */
	if (found && !regexec(&re, text + spans[0].rm_eo - 1, 0, NULL, REG_NOTBOL))
		die("mode: there are several; give one mode at a time");
	regfree(&re);

	for (i = 0; found && match && i < MAX_GROUPS; i++)
		snprintf(match->group[i], sizeof(match->group[i]), "%.*s",
			 (int)(spans[i].rm_eo - spans[i].rm_so),
			 spans[i].rm_so < 0 ? "" : text + spans[i].rm_so);

	return found;
}
