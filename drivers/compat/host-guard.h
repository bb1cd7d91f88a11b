/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The host guard lets this module be unloaded and loaded again under a running
 * host. It works around other drivers, so it is not among the patches for upstream.
 * The driver calls it under "#ifdef ITV_HOST_GUARD".
 */
#ifndef ITV_COMPAT_HOST_GUARD_H
#define ITV_COMPAT_HOST_GUARD_H

#include <linux/types.h>

struct device;
struct drm_minor;

/* host-guard-links.c: from the panel's probe until its unbind */
int itv_host_guard_add(struct device *panel);
void itv_host_guard_add_device_links(struct device *host, struct device *panel);

/* host-guard-teardown.c: @dev is about to unbind. @host and @transmitter may be NULL. */
void itv_host_guard_teardown(struct device *dev, const struct device *host,
			     struct device *transmitter);

/* host-guard-teardown.c: turns every display of the card off */
void itv_host_guard_disable_crtcs(struct drm_minor *minor);

#endif
