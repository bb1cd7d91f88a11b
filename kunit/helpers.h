/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share: finding a model, and making modes for it. */
#ifndef ITV_HELPERS_H
#define ITV_HELPERS_H

#include <kunit/test.h>
#include <linux/string.h>

#include "models/timing.h"
#include "sheets.h"

#define SYNCS_HIGH	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH)

/* A progressive mode with positive syncs. Each axis is active, front, sync, back. */
#define MODE(hz, ha, hf, hs, hb, va, vf, vs, vb) {				\
	.pixelclock = hz,							\
	.hactive = ha, .hfront_porch = hf, .hsync_len = hs, .hback_porch = hb,	\
	.vactive = va, .vfront_porch = vf, .vsync_len = vs, .vback_porch = vb,	\
	.flags = SYNCS_HIGH,							\
}

/* For any parameter table whose rows have a name. */
#define NAMED_PARAM(prefix, array)						\
	static void prefix##_desc(typeof((array) + 0) row, char *desc)		\
	{									\
		strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);		\
	}									\
	KUNIT_ARRAY_PARAM(prefix, array, prefix##_desc)

/* The three questions that the driver answers about a mode. */
enum mode_check { CHECK_2D, CHECK_OFFER, CHECK_3D, NUM_MODE_CHECKS };

static inline u64 mode_htotal(const struct videomode *vm)
{
	return (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u64 mode_vtotal(const struct videomode *vm)
{
	return (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

static inline u64 distance(u64 a, u64 b)
{
	return a > b ? a - b : b - a;
}

const struct itv_model *itv_test_model(struct kunit *test, const struct datasheet *datasheet);
const struct itv_timing *itv_test_timing(struct kunit *test, const struct datasheet_timing *table);
struct videomode itv_test_mode(const struct datasheet_timing *table, u32 hz, u32 htotal, u32 vtotal);
struct videomode itv_test_typical_mode(const struct datasheet_timing *table);
const char *itv_test_mode_text(struct kunit *test, const struct videomode *vm);
struct itv_verdict itv_test_check_mode(const struct itv_model *model, enum mode_check mode_check,
				const struct videomode *vm);

#endif
