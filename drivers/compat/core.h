/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Substitutes for the device tree, KUnit, string, time and power management helpers that older
 * kernels lack.
 *
 * The driver is written for the newest kernel. compat.h includes this header, and the compiler is
 * told to include compat.h in every source file of the driver. compat.h also explains the
 * ITV_HAVE_<NAME> macros, which say that the kernel has a helper of its own.
 */
#ifndef ITV_COMPAT_CORE_H
#define ITV_COMPAT_CORE_H

#include <linux/cleanup.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/pm.h>

#ifndef ITV_HAVE_FREE_DEVICE_NODE
DEFINE_FREE(device_node, struct device_node *, of_node_put(_T))
#endif

/* Older versions of KUnit cannot mark a test case as slow, so the attributes are dropped. */
#ifndef ITV_HAVE_KUNIT_CASE_PARAM_ATTR
#define KUNIT_CASE_PARAM_ATTR(name, gen_params, ...)	KUNIT_CASE_PARAM(name, gen_params)
#endif

#ifndef ITV_HAVE_OF_PROPERTY_PRESENT
#define of_property_present(np, name)	(!!of_find_property(np, name, NULL))
#endif

#ifndef ITV_HAVE_STR_ON_OFF
#define str_on_off(on)	((on) ? "on" : "off")
#endif

#ifndef KTIME_MIN
#define KTIME_MIN	(-KTIME_MAX - 1)
#endif

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(ops)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (ops) : NULL)
#endif

/*
 * The driver uses SYSTEM_SLEEP_PM_OPS() instead of DEFINE_SIMPLE_DEV_PM_OPS(). From 5.10.257
 * on, the 5.10 series has a DEFINE_SIMPLE_DEV_PM_OPS() that includes "static", unlike the
 * newest kernel's, so one use of that macro could not suit both.
 */
#ifndef SYSTEM_SLEEP_PM_OPS
/*
 * Without CONFIG_PM_SLEEP, SET_SYSTEM_SLEEP_PM_OPS() expands to nothing, and the compiler
 * would warn that the two callbacks are unused. So the second definition refers to them.
 */
#ifdef CONFIG_PM_SLEEP
#define SYSTEM_SLEEP_PM_OPS		SET_SYSTEM_SLEEP_PM_OPS
#else
#define SYSTEM_SLEEP_PM_OPS(down, up)	.suspend = (down), .resume = (up)
#endif
#endif

#endif
