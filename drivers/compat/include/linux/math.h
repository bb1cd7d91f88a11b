/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A substitute for <linux/math.h>, which the compiler finds only if the kernel lacks that
 * header. Such a kernel has the same macros in <linux/kernel.h>.
 */
#ifndef ITV_COMPAT_MATH_H
#define ITV_COMPAT_MATH_H

#include <linux/kernel.h>

#endif
