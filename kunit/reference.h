/* SPDX-License-Identifier: GPL-2.0 */
/* A reference implementation of mode validation, which takes its limits only from sheets.c. */
#ifndef ITV_REFERENCE_H
#define ITV_REFERENCE_H

#include "helpers.h"

/* A timing table's limits for the whole line. The units are Hz, mHz, pixels and lines. */
struct bounds {
	struct datasheet_range clock, rate, htotal, vtotal;
};

struct bounds itv_reference_bounds(const struct datasheet_timing *table, enum mode_check check);
bool itv_reference_has_size(const struct datasheet_timing *table, const struct videomode *vm);
unsigned long itv_reference_broken_limits(const struct datasheet_timing *table,
					  enum mode_check check, const struct videomode *vm);

#endif
