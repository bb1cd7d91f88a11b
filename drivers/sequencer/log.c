// SPDX-License-Identifier: GPL-2.0
/*
 * Logging for the sequencer, the part of the driver that decides when each signal changes.
 *
 * The sequencer logs through its table of hardware operations (&struct itv_hw_ops in hw-ops.h)
 * instead of calling dev_err(). The KUnit tests inject thousands of hardware failures, and by
 * replacing that table they can check the messages without flooding the kernel's log.
 */

#include <linux/kernel.h>

#include "hw-ops.h"

/**
 * itv_log_limited() - the function behind itv_log()
 * @hw: The panel's hardware.
 * @limit: The rate limit of this message, or NULL for one that each panel logs only once.
 * @level: The log level, such as %KERN_ERR.
 * @format: A printk() format.
 * @...: The arguments for @format.
 *
 * Context: Does not sleep.
 */
void itv_log_limited(struct itv_hw *hw, struct ratelimit_state *limit, const char *level,
		     const char *format, ...)
{
	va_list args;
	struct va_format message = { .fmt = format, .va = &args };

	va_start(args, format);
	hw->ops->log(hw, limit, level, &message);
	va_end(args);
}
