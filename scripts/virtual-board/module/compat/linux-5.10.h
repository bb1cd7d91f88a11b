/* SPDX-License-Identifier: GPL-2.0 */
/* Supplies the helpers that the virtual board needs and Linux 5.10 lacks. */
#ifndef VB_COMPAT_LINUX_5_10_H
#define VB_COMPAT_LINUX_5_10_H

#include <linux/highmem.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/pwm.h>
#include <linux/reboot.h>
#include <linux/syscore_ops.h>

#include <drm/drm_bridge.h>
#include <drm/drm_of.h>
#include <drm/drm_vblank.h>

/* The CRTC's and the plane's callbacks get only their own old state. */
#define vb_crtc_commit		drm_crtc_state
#define vb_plane_commit		drm_plane_state

/* The vblank ioctls fail unless the host says that it has an interrupt. */
static inline int vb_vblank_init(struct drm_device *drm, unsigned int crtcs)
{
	drm->irq_enabled = true;

	return drm_vblank_init(drm, crtcs);
}

#define drm_vblank_init		vb_vblank_init

/* These implement guard() for the two kinds of spinlock that the module uses. */
struct vb_held {
	raw_spinlock_t *lock;
	unsigned long flags;
};

static inline struct vb_held vb_hold(raw_spinlock_t *lock)
{
	struct vb_held held = { lock };

	raw_spin_lock_irqsave(lock, held.flags);

	return held;
}

static inline void vb_release(struct vb_held *held)
{
	raw_spin_unlock_irqrestore(held->lock, held->flags);
}

#define itv_guard_raw_spinlock_irqsave(lock) \
	struct vb_held __UNIQUE_ID(guard) itv_at_exit(vb_release) __maybe_unused = vb_hold(lock)
#define itv_guard_spinlock_irq(lock)	itv_guard_raw_spinlock_irqsave(spinlock_check(lock))

static inline void generic_handle_irq_safe(unsigned int irq)
{
	unsigned long flags;

	local_irq_save(flags);
	generic_handle_irq(irq);
	local_irq_restore(flags);
}

/* A syscore operation stands in for the handler: it too runs just before the power goes. */
struct sys_off_data;
static int (*vb_power_off)(struct sys_off_data *data) __maybe_unused;

static inline void vb_core_shutdown(void)
{
	vb_power_off(NULL);
}

#define SYS_OFF_MODE_POWER_OFF_PREPARE	0
#define SYS_OFF_PRIO_DEFAULT		0

static inline void *register_sys_off_handler(int mode, int priority,
					     int (*callback)(struct sys_off_data *), void *data)
{
	static struct syscore_ops ops = { .shutdown = vb_core_shutdown };

	vb_power_off = callback;
	register_syscore_ops(&ops);

	return NULL;
}

static inline void vb_del_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static inline int devm_i2c_add_adapter(struct device *dev, struct i2c_adapter *adapter)
{
	int ret = i2c_add_adapter(adapter);

	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vb_del_adapter, adapter);
}

static inline void vb_remove_pwmchip(void *chip)
{
	pwmchip_remove(chip);
}

static inline int devm_pwmchip_add(struct device *dev, struct pwm_chip *chip)
{
	int ret;

	chip->base = -1;
	chip->of_xlate = of_pwm_xlate_with_flags;
	chip->of_pwm_n_cells = 3;

	ret = pwmchip_add(chip);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vb_remove_pwmchip, chip);
}

static inline struct drm_bridge *devm_drm_of_get_bridge(struct device *dev, struct device_node *np,
							u32 port, u32 endpoint)
{
	struct drm_bridge *bridge;
	struct drm_panel *panel;
	int ret = drm_of_find_panel_or_bridge(np, port, endpoint, &panel, &bridge);

	if (ret)
		return ERR_PTR(ret);

	return panel ? devm_drm_panel_bridge_add(dev, panel) : bridge;
}

#define drm_connector_set_orientation_from_panel(...)	0

#endif
