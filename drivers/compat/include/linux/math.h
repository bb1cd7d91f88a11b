/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A substitute for <linux/math.h>, for kernels that lack it. The header appeared in Linux 5.11,
 * and older kernels have the same macros in <linux/kernel.h>. compat/Makefile puts this file
 * last in the include path, so a kernel that has the real header never uses this one.
 */
#ifndef ITV_COMPAT_MATH_H
#define ITV_COMPAT_MATH_H

#include <linux/kernel.h>

#endif
