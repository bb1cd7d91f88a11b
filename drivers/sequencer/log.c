// SPDX-License-Identifier: GPL-2.0
/* The sequencing logs through the seam, because KUnit makes it fail by the thousand. */

#include <linux/kernel.h>

#include "hw-ops.h"

void itv_log(struct itv_hw *hw, const char *brightness, const char *format, ...)
{
	va_list args;
	struct va_format message = { .fmt = format, .va = &args };

	va_start(args, format);
	hw->ops->log(hw, brightness, &message);
	va_end(args);
}
