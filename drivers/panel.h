/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of one panel, and the functions that the files of this directory share.
 *
 * These files connect the sequencer, which decides when each of the panel's signals changes,
 * to DRM, I2C, sysfs, debugfs and the backlight class. "The host" is the display controller
 * and LVDS transmitter that send video to the panel, with their drivers.
 */
#ifndef ITV_PANEL_H
#define ITV_PANEL_H

#include <drm/drm_panel.h>

#include "hw/kernel-hw.h"
#include "sequencer/sequencer.h"

#define ITV_DRIVER_NAME	"panel-innolux-tv"

/**
 * struct itv_panel - one panel; the driver data of its platform device
 * @base: the panel as DRM sees it
 * @config: what the device tree says; constant after probe
 * @khw: the panel's GPIOs, regulators, PWM, backlight and I2C client
 * @seq: the sequencer's state
 * @attach_lock: keeps get_modes() and prepare() from attaching the connector at the same time.
 *	It is taken before &itv_hw.lock.
 * @connector: the host's connector for this panel, or NULL while it is not known. It is
 *	written under &itv_hw.lock, and may be dereferenced only under that lock.
 * @connector_owner: the device that holds the devres action which clears @connector
 * @unbound: the driver has been unbound; see itv_is_unbound()
 */
struct itv_panel {
	struct drm_panel base;
	struct itv_config config;
	struct itv_kernel_hw khw;
	struct itv_sequencer seq;
	struct mutex attach_lock;	/* serialises itv_connector_attach() */
	struct drm_connector *connector;
	struct device *connector_owner;
	bool unbound;
};

static inline struct itv_panel *to_itv_panel(struct drm_panel *panel)
{
	return container_of(panel, struct itv_panel, base);
}

/**
 * itv_is_unbound() - check whether the driver has been unbound from a panel
 * @panel: the panel
 *
 * A host may keep its reference to the &struct drm_panel after the unbind has released the
 * supplies and GPIOs, so each callback that would use them checks this first.
 *
 * The check does not hold off an unbind while a callback runs. That is left to the device link
 * which itv_connector_attach() adds, and which unbinds the host before the panel.
 *
 * Context: Any context. Takes no lock.
 * Return: true if the panel's resources must no longer be used.
 */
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
