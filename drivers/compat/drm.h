/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Substitutes for the DRM helpers and media bus formats that older kernels lack.
 *
 * The driver is written for the newest kernel. compat.h includes this header, and the compiler is
 * told to include compat.h in every source file of the driver. compat.h also explains the
 * ITV_HAVE_<NAME> macros, which say that the kernel has a helper of its own.
 */
#ifndef ITV_COMPAT_DRM_H
#define ITV_COMPAT_DRM_H

#include <linux/device.h>
#include <linux/media-bus-format.h>

#include <drm/drm_atomic.h>
#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#ifndef MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG
#define MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG	0x1026
#define MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA	0x1027
#endif

/*
 * Older kernels call struct drm_atomic_commit "drm_atomic_state". A macro that renames the
 * structure also renames the function drm_atomic_commit(), so give that function the other name
 * too.
 */
#ifndef ITV_HAVE_DRM_ATOMIC_COMMIT_ALLOC
static inline int drm_atomic_state(struct drm_atomic_state *state)
{
	return drm_atomic_commit(state);
}

#define drm_atomic_commit	drm_atomic_state
#define drm_atomic_commit_alloc	drm_atomic_state_alloc
#define drm_atomic_commit_put	drm_atomic_state_put
#endif

#ifndef ITV_HAVE_DRM_OF_GET_PANEL_ORIENTATION
#define drm_of_get_panel_orientation	of_drm_get_panel_orientation
#endif

/* Older kernels do not count references to a bridge. */
#ifndef ITV_HAVE_DRM_BRIDGE_PUT
static inline struct drm_bridge *drm_bridge_get(struct drm_bridge *bridge)
{
	return bridge;
}

static inline void drm_bridge_put(struct drm_bridge *bridge)
{
}
#endif

#ifndef ITV_HAVE_OF_DRM_FIND_AND_GET_BRIDGE
static inline struct drm_bridge *of_drm_find_and_get_bridge(struct device_node *np)
{
	return drm_bridge_get(of_drm_find_bridge(np));
}
#endif

/*
 * The real helper reports whether the kernel was booted with nomodeset, in which case panel.c
 * does not register the panel with DRM. In a kernel without the helper, the display drivers of
 * SoCs run in spite of nomodeset, and they need the panel. So report that nomodeset is not set.
 */
#ifndef ITV_HAVE_DRM_FIRMWARE_DRIVERS_ONLY
static inline bool drm_firmware_drivers_only(void)
{
	return false;
}
#endif

/*
 * Older kernels do not count references to a panel. Unlike the real helper, this one therefore
 * frees the panel at unbind. The drivers that use the panel must have been unbound by then, which
 * is the purpose of the device links that host-guard-links.c adds.
 *
 * The real helper is a macro, so #ifndef can test for it, and no ITV_HAVE_<NAME> is needed.
 */
#ifndef devm_drm_panel_alloc
static inline void *itv_compat_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct drm_panel_funcs *funcs, int type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	itv_compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

#ifndef ITV_HAVE_DEVM_DRM_PANEL_ADD
static inline void itv_compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	drm_panel_add(panel);

	return devm_add_action_or_reset(dev, itv_compat_panel_remove, panel);
}
#endif

#endif
