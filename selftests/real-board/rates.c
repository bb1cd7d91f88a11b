// SPDX-License-Identifier: GPL-2.0
/* Compares a measured frame rate with the ranges in the model's datasheet. */

#include "rates.h"
#include "selftest.h"

static bool is_in_range(const struct rate_range *range, double hz, double error_hz)
{
	return hz >= range->min_hz - error_hz && hz <= range->max_hz + error_hz;
}

/* Returns whether @measured_hz lies in the same one of the model's ranges as @claimed_hz. */
bool rate_is_legal(const char *compatible, double claimed_hz, double measured_hz)
{
	/* A mode may lie on a limit, and the measurement is no finer than this. */
	double error_hz = claimed_hz / 1000;

	for (int i = 0; i < COUNT(rate_ranges); i++) {
		const struct rate_range *range = &rate_ranges[i];

		if (!strcmp(range->compatible, compatible) &&
		    is_in_range(range, claimed_hz, error_hz) &&
		    is_in_range(range, measured_hz, error_hz))
			return true;
	}

	return false;
}
