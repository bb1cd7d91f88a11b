/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A substitute for <kunit/visibility.h>, for kernels that lack it. The header appeared in Linux
 * 6.2. compat/Makefile puts this file last in the include path, so a kernel that has the real
 * header never uses this one.
 *
 * The driver needs only EXPORT_SYMBOL_IF_KUNIT(), to export functions to its KUnit test module.
 */
#ifndef ITV_COMPAT_VISIBILITY_H
#define ITV_COMPAT_VISIBILITY_H

#include <linux/export.h>

#if IS_ENABLED(CONFIG_KUNIT)
#define EXPORT_SYMBOL_IF_KUNIT	EXPORT_SYMBOL_GPL
#else
#define EXPORT_SYMBOL_IF_KUNIT(...)
#endif

#endif
