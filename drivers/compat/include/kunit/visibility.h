/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A substitute for <kunit/visibility.h>, which the compiler finds only if the kernel lacks
 * that header. The driver uses it to export functions to its KUnit module.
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
