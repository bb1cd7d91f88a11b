/* SPDX-License-Identifier: GPL-2.0 */
/* The whole panel, for the files that join the sequencer to DRM, I2C and userspace. */
#ifndef ITV_PANEL_H
#define ITV_PANEL_H

#include <drm/drm_panel.h>

#include "hw/kernel-hw.h"
#include "sequencer/sequencer.h"

#define ITV_DRIVER_NAME	"panel-innolux-tv"

struct itv_panel {
	struct drm_panel base;
	struct itv_config config;
	struct itv_kernel_hw khw;
	struct itv_sequencer seq;
	struct mutex attach_lock;	/* a probe and a commit may both find the connector */
	struct drm_connector *connector;
	struct device *connector_owner;	/* its release ends the connector's life */
	bool unbound;			/* a host may hold the drm_panel for longer */
};

static inline struct itv_panel *to_itv_panel(struct drm_panel *panel)
{
	return container_of(panel, struct itv_panel, base);
}

/* Its supplies and pins are then freed. A host that is using them has a link, and goes first. */
static inline bool itv_is_unbound(struct drm_panel *panel)
{
	return READ_ONCE(to_itv_panel(panel)->unbound);
}

/* connector.c */
int itv_connector_get_modes(struct drm_panel *panel, struct drm_connector *connector);
bool itv_connector_read_mode(struct itv_panel *tv, struct videomode *vm);
void itv_connector_detach(struct itv_panel *tv);

/* i2c.c */
#if IS_ENABLED(CONFIG_DRM_PANEL_INNOLUX_TV_TCON)
int itv_i2c_add_panel(struct itv_panel *tv);
int itv_i2c_register(void);
void itv_i2c_unregister(void);
#else
static inline int itv_i2c_add_panel(struct itv_panel *tv) { return 0; }
static inline int itv_i2c_register(void) { return 0; }
static inline void itv_i2c_unregister(void) { }
#endif

/* backlight-device.c */
int itv_bl_device_register(struct itv_panel *tv);

/* sysfs.c */
extern const struct attribute_group *itv_groups[];

/* debugfs.c */
int itv_debugfs_init(struct itv_panel *tv, struct dentry *root);

#endif
