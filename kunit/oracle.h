/* SPDX-License-Identifier: GPL-2.0 */
/* A second judge of modes, which knows only the datasheets. */
#ifndef ITV_ORACLE_H
#define ITV_ORACLE_H

#include "helpers.h"

/* A table's limits for the whole line: Hz, mHz, pixels and lines. */
struct bounds {
	struct sheet_range clock, rate, htotal, vtotal;
};

struct bounds itv_oracle_bounds(const struct sheet_table *table, enum question question);
bool itv_oracle_has_size(const struct sheet_table *table, const struct videomode *vm);
unsigned long itv_oracle_broken(const struct sheet_table *table, enum question question,
				const struct videomode *vm);

#endif
