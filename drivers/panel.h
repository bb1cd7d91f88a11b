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

#include <linux/completion.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>

#include <drm/drm_modeset_lock.h>
#include <drm/drm_panel.h>

#include "hw/kernel-hw.h"
#include "sequencer/sequencer.h"

#define ITV_DRIVER_NAME	"panel-innolux-tv"

/**
 * struct itv_host - what a panel knows of its host; only host.c uses the fields
 * @lock: protects @connector, @owner and @has_sysfs_link
 * @connector: the host's connector for this panel, or NULL while none is known
 * @owner: the device whose removal means that @connector is going away. It has our devres action.
 * @has_sysfs_link: the panel's device has its link "connector"
 * @released: complete while no such action exists or is running
 * @commit_lock: held during our own commits to the host, and keeps @connector valid meanwhile. It
 *	also protects @is_suspended and @recovery_is_due.
 * @recovery_work: stops and restarts the video after a fault of the panel's supply
 * @recovery_ctx: the modeset locks that @recovery_work holds
 * @is_suspended: the system is going to sleep or waking up, so the host cannot commit
 * @recovery_is_due: @recovery_work has found @is_suspended set, and must run again
 * @node: the entry in host.c's list of the panels that have a connector
 */
struct itv_host {
	struct mutex lock;		/* protects the next three */
	struct drm_connector *connector;
	struct device *owner;
	bool has_sysfs_link;
	struct completion released;
	struct mutex commit_lock;	/* serialises our commits */
	struct work_struct recovery_work;
	struct drm_modeset_acquire_ctx recovery_ctx;
	bool is_suspended;
	bool recovery_is_due;
	struct list_head node;
};

/**
 * struct itv_panel - one panel; the driver data of its platform device
 * @base: the panel as DRM sees it; the host calls this driver through it
 * @config: what the device tree says; constant after probe
 * @khw: the panel's GPIOs, regulators, PWM, backlight and I2C client, through which the
 *	sequencer acts; see hw/kernel-hw.h
 * @seq: the sequencer's state, to which the DRM callbacks and sysfs pass their requests
 * @host: the host's connector and CRTC
 * @callback_lock: held for reading by each drm_panel callback, and for writing to set @unbound
 * @unbound: set at unbind, so that a late call from the host does not touch resources that have
 *	been released
 * @builtin_bl_is_blanked: the user has turned a built-in backlight off through its bl_power file
 * @stopped_host_for_sleep: host-pm.c has turned the display off, and must turn it on again
 * @reboot_notifier: tells host-pm.c of a reboot or a power-off
 */
struct itv_panel {
	struct drm_panel base;
	struct itv_config config;
	struct itv_kernel_hw khw;
	struct itv_sequencer seq;
	struct itv_host host;
	struct rw_semaphore callback_lock;
	bool unbound;
	bool builtin_bl_is_blanked;
	bool stopped_host_for_sleep;
	struct notifier_block reboot_notifier;
};

static inline struct itv_panel *to_itv_panel(struct drm_panel *panel)
{
	return container_of(panel, struct itv_panel, base);
}

/* host.c */
int itv_host_create_workqueue(void);
void itv_host_destroy_workqueue(void);
void itv_host_init(struct itv_host *host);
void itv_host_attach(struct itv_panel *tv, struct drm_connector *connector);
void itv_host_detach(struct itv_panel *tv);
bool itv_host_read_mode(struct itv_panel *tv, struct videomode *vm);
bool itv_host_test_device(struct itv_panel *tv, bool (*test)(struct device *host));
bool itv_host_stop_video(struct itv_panel *tv);
void itv_host_start_video(struct itv_panel *tv);
void itv_host_request_recovery(struct itv_sequencer *seq);
void itv_host_cancel_recovery(struct itv_panel *tv);
void itv_host_suspend_recovery(struct itv_panel *tv);
void itv_host_resume_recovery(struct itv_panel *tv);

/* host-pm.c */
int itv_host_pm_init(struct itv_panel *tv);
void itv_host_pm_prepare(struct itv_panel *tv);
void itv_host_pm_complete(struct itv_panel *tv);

/* modes.c */
int itv_modes_add(const struct itv_config *config, struct drm_connector *connector);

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
