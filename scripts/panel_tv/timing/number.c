// SPDX-License-Identifier: GPL-2.0
/* Numbers, read strictly: no sign, no exponent, and nothing after the digits. */

#include <ctype.h>

#include "tool.h"

/* Returns where the digits end; NULL if there are none, or they come to over @most. */
static const char *digits(const char *text, u32 most, u64 *value)
{
	if (!isdigit((u8)*text))
		return NULL;

	for (*value = 0; isdigit((u8)*text); text++) {
		*value = *value * 10 + *text - '0';
		if (*value > most)
			return NULL;
	}

	return text;
}

bool parse_whole(const char *text, u32 most, u32 *value)
{
	u64 n = 0;

	text = digits(text, most, &n);
	*value = n;

	return text && !*text;
}

/* A comma serves as the point. Decimals after the third are dropped. */
bool parse_thousandths(const char *text, u32 most, u32 *value)
{
	u32 weight = 100;
	u64 n;

	text = digits(text, most, &n);
	if (!text)
		return false;

	n *= 1000;
	if (*text == '.' || *text == ',')
		for (text++; isdigit((u8)*text); text++, weight /= 10)
			n += (*text - '0') * weight;
	*value = n;

	return !*text && n <= most;
}
