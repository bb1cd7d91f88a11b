/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that all suites share: finding a model, running a case for each, and making modes. */
#ifndef ITV_HELPERS_H
#define ITV_HELPERS_H

#include <kunit/test.h>
#include <linux/string.h>

#include "models/timing.h"
#include "sheets.h"

/*
 * Defines prefix_gen_params() for an array of test parameters that have a name field.
 * Adding 0 to the array gives the type of a pointer to one of its rows.
 */
#define NAMED_PARAM(prefix, array)						\
	static void prefix##_desc(typeof((array) + 0) row, char *desc)		\
	{									\
		strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);		\
	}									\
	KUNIT_ARRAY_PARAM(prefix, array, prefix##_desc)

/* The prototype of a function that generates test parameters. */
#ifdef ITV_OLD_KUNIT_PARAMS
#define PARAM_GENERATOR(name)	const void *(name)(const void *prev, char *desc)
#else
#define PARAM_GENERATOR(name) \
	const void *(name)(struct kunit *test, const void *prev, char *desc)
#endif

/* These generate every model in sheets.c, those with a built-in backlight, and every table. */
PARAM_GENERATOR(itv_test_each_datasheet);
PARAM_GENERATOR(itv_test_each_builtin_bl);
PARAM_GENERATOR(itv_test_each_timing);

/* The driver's three functions that validate a mode. */
enum mode_check {
	CHECK_2D,		/* itv_check_mode(): may the panel show this mode? */
	CHECK_OFFER,		/* itv_check_offer(): may the driver offer it to the host? */
	CHECK_3D,		/* itv_check_stereo(): may the panel show it in 3D? */
	NUM_MODE_CHECKS
};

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

const struct datasheet *itv_test_datasheet(struct kunit *test, const char *name);
const struct datasheet *itv_test_datasheet_of(const struct datasheet_timing *table);
const struct itv_model *itv_test_model(struct kunit *test, const struct datasheet *datasheet);
const struct itv_timing *itv_test_timing(struct kunit *test, const struct datasheet_timing *table);

struct videomode itv_test_mode(const struct datasheet_timing *table, u32 hz, u32 htotal,
			       u32 vtotal);
struct videomode itv_test_typical_mode(const struct datasheet_timing *table);
const char *itv_test_mode_text(struct kunit *test, const struct videomode *vm);
const char *itv_test_check_name(enum mode_check check);
struct itv_verdict itv_test_check_mode(const struct itv_model *model, enum mode_check check,
				       const struct videomode *vm);

/* Returns the number of LVDS links of the model that has this table. */
static inline u32 links_of(const struct datasheet_timing *table)
{
	return itv_test_datasheet_of(table)->links;
}

#endif
