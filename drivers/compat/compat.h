/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What an older kernel lacks, under its name in the newest. Nothing that a kernel
 * has is redefined. The top Kbuild file includes this ahead of each source, and the
 * Makefile here defines ITV_HAVE_* for what the kernel's headers have.
 */
#ifndef ITV_COMPAT_H
#define ITV_COMPAT_H

/* Out of tree, no Kconfig file has seen to these. */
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
#include "providers.h"

#endif
