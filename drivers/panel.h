/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of one panel, and the functions that the files of this directory share. The prefix
 * "itv" on the driver's names stands for "Innolux TV". panel.c has an overview of the driver.
 *
 * The files of this directory connect the sequencer to DRM, I2C, sysfs, debugfs and the
 * backlight class. The sequencer (sequencer/sequencer.h) is the state machine that decides when
 * the panel's supply, control pins and backlight change. One mutex, itv_hw.lock, protects its
 * state; from a struct itv_panel, that mutex is khw.hw.lock.
 *
 * The "display host", or "host", is the display controller and LVDS transmitter that send video
 * to the panel, with their drivers.
 */
#ifndef ITV_PANEL_H
#define ITV_PANEL_H

#include <drm/drm_panel.h>

#include "hw/kernel-hw.h"
#include "sequencer/sequencer.h"

#define ITV_DRIVER_NAME	"panel-innolux-tv"

/**
 * struct itv_panel - one panel; the driver data of its platform device
 * @base: the panel as DRM sees it; the host calls this driver through it
 * @config: what the device tree says; constant after probe
 * @khw: the panel's GPIOs, regulators, PWM, backlight and I2C client, through which the
 *	sequencer acts; see hw/kernel-hw.h
 * @seq: the sequencer's state, to which the DRM callbacks and sysfs pass their requests
 * @attach_lock: keeps two callbacks from setting @connector at the same time: get_modes(), which
 *	is given the connector, and prepare(), which searches for it if get_modes() has not run.
 *	This mutex is taken before &itv_hw.lock.
 * @connector: the host's connector for this panel, or NULL while none is known. It is kept so
 *	that prepare() can find the video mode, which DRM does not pass to a panel. The pointer
 *	is written under &itv_hw.lock, and must be dereferenced only under that lock.
 * @connector_owner: the device whose removal or unbind means that @connector is going
 *	away. A devres action on that device clears @connector and this pointer; see
 *	connector.c.
 * @unbound: set at unbind, so that a late call from the host does not touch resources that have
 *	been released; see itv_is_unbound()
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
 * The check does not hold off an unbind while a callback runs. For that, the driver relies on a
 * device link, which makes the host unbind before the panel. connector.c adds the device link
 * when it first learns of the host's connector.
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

/* i2c.c, the optional I2C driver for the panel's timing controller */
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
