// SPDX-License-Identifier: GPL-2.0
/* Helpers that all suites share: finding a model, running a case for each, and making modes. */

#include <linux/module.h>

#include "helpers.h"

PARAM_GENERATOR(itv_test_each_datasheet)
{
	const struct datasheet *datasheet = prev;

	datasheet = datasheet ? datasheet + 1 : itv_datasheets;
	if (!datasheet->name)
		return NULL;

	strscpy(desc, datasheet->name, KUNIT_PARAM_DESC_SIZE);

	return datasheet;
}

PARAM_GENERATOR(itv_test_each_builtin_bl)
{
	const struct datasheet *datasheet = prev;

	datasheet = datasheet ? datasheet + 1 : itv_datasheets;
	while (datasheet->name && !datasheet->builtin_bl)
		datasheet++;
	if (!datasheet->name)
		return NULL;

	strscpy(desc, datasheet->name, KUNIT_PARAM_DESC_SIZE);

	return datasheet;
}

PARAM_GENERATOR(itv_test_each_timing)
{
	const struct datasheet_timing *table, *before = NULL;
	const struct datasheet *datasheet;

	for (datasheet = itv_datasheets; datasheet->name; datasheet++) {
		for (table = datasheet->timings; table < timings_end(datasheet); table++) {
			/* A table that two models share would make this generator loop. */
			if (itv_test_datasheet_of(table) != datasheet)
				continue;

			if (before == prev) {
				snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s %s",
					 datasheet->name, table->name);
				return table;
			}
			before = table;
		}
	}

	return NULL;
}

/* Returns the entry in sheets.c for the model with this full name, or ends the test. */
const struct datasheet *itv_test_datasheet(struct kunit *test, const char *name)
{
	const struct datasheet *datasheet;

	for (datasheet = itv_datasheets; datasheet->name; datasheet++)
		if (!strcmp(datasheet->name, name))
			break;
	KUNIT_ASSERT_NOT_NULL_MSG(test, datasheet->name, "sheets.c has no model named %s", name);

	return datasheet;
}

/* Returns the entry in sheets.c that has this timing table. */
const struct datasheet *itv_test_datasheet_of(const struct datasheet_timing *table)
{
	const struct datasheet_timing *other;
	const struct datasheet *datasheet;

	for (datasheet = itv_datasheets; datasheet->name; datasheet++)
		for (other = datasheet->timings; other < timings_end(datasheet); other++)
			if (other == table)
				return datasheet;

	return NULL;
}

/* Returns the driver's description of a model, or ends the test. */
const struct itv_model *itv_test_model(struct kunit *test, const struct datasheet *datasheet)
{
	const struct of_device_id *id = itv_panel_of_match;

	while (id->data && strcmp(id->compatible, datasheet->compatible))
		id++;
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "%s is in sheets.c, but the driver lacks it",
				  datasheet->compatible);

	return id->data;
}

/* Returns the driver's entry for a table. Both list a model's tables in the same order. */
const struct itv_timing *itv_test_timing(struct kunit *test, const struct datasheet_timing *table)
{
	const struct datasheet *datasheet = itv_test_datasheet_of(table);
	const struct itv_model *model = itv_test_model(test, datasheet);

	KUNIT_ASSERT_EQ_MSG(test, model->num_timings, datasheet->num_timings,
			    "the driver and sheets.c give %s different numbers of timing tables",
			    datasheet->name);

	return &model->timings[table - datasheet->timings];
}

/*
 * Returns a mode of the table's size. Its syncs and back porches are the shortest allowed,
 * and its front porches take the rest. @hz and @htotal are for the whole line.
 */
struct videomode itv_test_mode(const struct datasheet_timing *table, u32 hz, u32 htotal,
			       u32 vtotal)
{
	u32 links = links_of(table);
	struct videomode vm = MODE(hz, table->hdisplay * links, 0,
				   table->hmin.sync * links, table->hmin.back * links,
				   table->vdisplay, 0, table->vmin.sync, table->vmin.back);

	vm.hfront_porch = htotal - mode_htotal(&vm);
	vm.vfront_porch = vtotal - mode_vtotal(&vm);

	return vm;
}

/* Returns a mode at the typical frame rate. It is valid in 2D, and in 3D if the table has 3D. */
struct videomode itv_test_typical_mode(const struct datasheet_timing *table)
{
	u32 htotal = table->htotal.typ * links_of(table);
	u32 vtotal = table->stereo.vtotal ?: table->vtotal.typ;

	return itv_test_mode(table, htotal * vtotal * (table->rate.typ / 1000), htotal, vtotal);
}

/* Returns a mode's figures as text. KUnit frees the text when the test ends. */
const char *itv_test_mode_text(struct kunit *test, const struct videomode *vm)
{
	const size_t size = 160;
	char *text = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, text);
	snprintf(text, size, "%lu Hz, %u+%u+%u+%u by %u+%u+%u+%u, flags %#x", vm->pixelclock,
		 vm->hactive, vm->hfront_porch, vm->hsync_len, vm->hback_porch,
		 vm->vactive, vm->vfront_porch, vm->vsync_len, vm->vback_porch, vm->flags);

	return text;
}

const char *itv_test_check_name(enum mode_check check)
{
	static const char *const names[NUM_MODE_CHECKS] = {
		[CHECK_2D]	= "itv_check_mode()",
		[CHECK_OFFER]	= "itv_check_offer()",
		[CHECK_3D]	= "itv_check_stereo()",
	};

	return names[check];
}

struct itv_verdict itv_test_check_mode(const struct itv_model *model, enum mode_check check,
				       const struct videomode *vm)
{
	switch (check) {
	case CHECK_OFFER:
		return itv_check_offer(model, vm);
	case CHECK_3D:
		return itv_check_stereo(model, vm);
	default:
		return itv_check_mode(model, vm);
	}
}

#ifdef ITV_OLD_NAMESPACES
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
#else
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
#endif
MODULE_DESCRIPTION("KUnit tests for the Chimei Innolux TV panel driver");
MODULE_LICENSE("GPL");
