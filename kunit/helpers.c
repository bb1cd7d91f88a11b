// SPDX-License-Identifier: GPL-2.0
/* What the suites share: finding a model, and making modes for it. */

#include <linux/module.h>

#include "helpers.h"

const struct itv_model *itv_test_model(struct kunit *test, const struct datasheet *datasheet)
{
	const struct of_device_id *id = itv_panel_of_match;

	while (id->data && strcmp(id->compatible, datasheet->compatible))
		id++;
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "no match for %s", datasheet->compatible);

	return id->data;
}

/* The driver's entry for a table: both list a model's modes in the order offered. */
const struct itv_timing *itv_test_timing(struct kunit *test, const struct datasheet_timing *table)
{
	const struct itv_model *model = itv_test_model(test, datasheet_of(table));
	const struct datasheet_timing *other;
	unsigned int index = 0;

	for (other = itv_tables; other < table; other++)
		index += other->id == table->id;
	KUNIT_ASSERT_LT(test, index, model->num_timings);

	return &model->timings[index];
}

/* Syncs and back porches are the shortest allowed. @htotal is for the whole line. */
struct videomode itv_test_mode(const struct datasheet_timing *table, u32 hz, u32 htotal, u32 vtotal)
{
	u32 links = datasheet_of(table)->links;
	struct videomode vm = MODE(hz, table->hdisplay * links, 0,
				   table->hmin.sync * links, table->hmin.back * links,
				   table->vdisplay, 0, table->vmin.sync, table->vmin.back);

	vm.hfront_porch = htotal - mode_htotal(&vm);
	vm.vfront_porch = vtotal - mode_vtotal(&vm);

	return vm;
}

/* Legal in 2D, and in 3D if the table has it. */
struct videomode itv_test_typical_mode(const struct datasheet_timing *table)
{
	u32 htotal = table->htotal.typ * datasheet_of(table)->links;
	u32 vtotal = table->stereo.vtotal ?: table->vtotal.typ;

	return itv_test_mode(table, htotal * vtotal * (table->rate.typ / 1000), htotal, vtotal);
}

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

struct itv_verdict itv_test_check_mode(const struct itv_model *model, enum mode_check mode_check,
				const struct videomode *vm)
{
	switch (mode_check) {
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
