/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The "host guard" is a set of workarounds that lets this module be unloaded and loaded again
 * while the display is in use.
 *
 * The display host, or "host", is the display controller and LVDS transmitter that send video
 * to the panel. Their drivers may keep pointers to the panel and to each other without holding
 * a reference, and some use freed memory when they are unbound. host-guard-links.c adds device
 * links, so that these drivers unbind in a safe order and are probed again afterwards.
 * host-guard-teardown.c works around what goes wrong while they unbind.
 *
 * The guard runs on every kernel version. It acts on other drivers' devices, so it is left out
 * of the patches for upstream. For that reason, each call from panel.c and host.c stands
 * under "#ifdef ITV_HOST_GUARD".
 */
#ifndef ITV_COMPAT_HOST_GUARD_H
#define ITV_COMPAT_HOST_GUARD_H

#include <linux/types.h>

struct device;
struct drm_device;

/* host-guard-links.c */
int itv_host_guard_add(struct device *panel);
void itv_host_guard_add_device_links(struct device *host, struct device *panel);
void itv_host_guard_wait_for_users(struct device *panel);

/* host-guard-teardown.c */
void itv_host_guard_teardown(struct device *dev, const struct device *host,
			     struct device *transmitter);
struct drm_device *itv_host_guard_find_drm(struct device *dev);

#endif
