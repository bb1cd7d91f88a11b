/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lets the driver build on kernels from Linux 5.10 on, outside the kernel's tree.
 *
 * The driver's sources are written for the newest kernel. The headers that this file includes
 * supply each helper that an older kernel lacks, under the helper's name in the newest kernel.
 * Those headers never redefine a helper that the kernel has. A helper that is a macro can be
 * tested with #ifndef, but the preprocessor cannot see a function. So the Makefile in this
 * directory searches the kernel's headers for the other helpers, and defines ITV_HAVE_<NAME> for
 * each one that it finds.
 *
 * Unlike the other headers, host-guard.h and provider-quirks.h supply no helpers. They declare
 * workarounds for faults in display drivers, in the regulator core and in PWM drivers. Those faults
 * are in new kernels too, so the workarounds are built for every kernel version.
 *
 * The top-level Kbuild file passes this header to the compiler with -include, so no source file
 * names it. The patches for upstream leave this whole directory out.
 */
#ifndef ITV_COMPAT_H
#define ITV_COMPAT_H

/* A build outside the kernel's tree does not use Kconfig, so check the dependencies here. */
#if !IS_ENABLED(CONFIG_DRM) || !IS_ENABLED(CONFIG_DRM_PANEL) || !IS_ENABLED(CONFIG_OF)
#error "panel-innolux-tv needs a kernel with CONFIG_OF, CONFIG_DRM and CONFIG_DRM_PANEL"
#endif
#if !IS_ENABLED(CONFIG_GPIOLIB) || !IS_ENABLED(CONFIG_REGULATOR)
#error "panel-innolux-tv needs CONFIG_GPIOLIB and CONFIG_REGULATOR, whose stubs switch nothing"
#endif
#if !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS)
#error "panel-innolux-tv needs CONFIG_VIDEOMODE_HELPERS, which CONFIG_DRM_PANEL_LVDS selects"
#endif

#include "core.h"
#include "drm.h"
#include "host-guard.h"
#include "provider-quirks.h"
#include "providers.h"

#endif
