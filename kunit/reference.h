/* SPDX-License-Identifier: GPL-2.0 */
/* A second judge of modes, which knows only the datasheets. */
#ifndef ITV_REFERENCE_H
#define ITV_REFERENCE_H

#include "helpers.h"

/* A table's limits for the whole line: Hz, mHz, pixels and lines. */
struct bounds {
	struct datasheet_range clock, rate, htotal, vtotal;
};

struct bounds itv_reference_bounds(const struct datasheet_timing *table, enum mode_check mode_check);
bool itv_reference_has_size(const struct datasheet_timing *table, const struct videomode *vm);
unsigned long itv_reference_broken_limits(const struct datasheet_timing *table, enum mode_check mode_check,
				const struct videomode *vm);

#endif
