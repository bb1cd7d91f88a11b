/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parts of the kernel's headers that models.c and timing.c in drivers/models/ use. With this
 * file in their place, driver.py compiles those two for the workstation.
 */
#ifndef SHIM_H
#define SHIM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define u8	unsigned char
#define u16	unsigned short
#define u32	unsigned int
#define u64	unsigned long long
#define s64	long long

#define U32_MAX	UINT32_MAX
#define U64_MAX	UINT64_MAX

#define BIT(n)			(1UL << (n))
#define ARRAY_SIZE(...)		(sizeof(__VA_ARGS__) / sizeof(*(__VA_ARGS__)))
#define abs(x)			llabs(x)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define div_u64(a, b)		((u64)(a) / (u32)(b))
#define div64_u64(a, b)		((u64)(a) / (u64)(b))

/* The driver compares only unsigned values. */
static inline u64 min(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 max(u64 a, u64 b)
{
	return a > b ? a : b;
}

#define scnprintf(buf, size, ...) ({			\
	size_t room = (size);				\
							\
	min(snprintf(buf, room, __VA_ARGS__), room - 1);	\
})

struct of_device_id {
	char compatible[128];
	const void *data;
};

enum display_flags {
	DISPLAY_FLAGS_HSYNC_LOW		= BIT(0),
	DISPLAY_FLAGS_HSYNC_HIGH	= BIT(1),
	DISPLAY_FLAGS_VSYNC_LOW		= BIT(2),
	DISPLAY_FLAGS_VSYNC_HIGH	= BIT(3),
	DISPLAY_FLAGS_INTERLACED	= BIT(8),
	DISPLAY_FLAGS_DOUBLESCAN	= BIT(9),
	DISPLAY_FLAGS_DOUBLECLK		= BIT(10),
};

/* driver.py declares this structure too. */
struct videomode {
	unsigned long pixelclock;
	u32 hactive, hfront_porch, hback_porch, hsync_len;
	u32 vactive, vfront_porch, vback_porch, vsync_len;
	enum display_flags flags;
};

#endif
