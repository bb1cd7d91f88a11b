// SPDX-License-Identifier: GPL-2.0
/*
 * DRM panel driver for Chimei Innolux LVDS TV panels ("itv" in the driver's names)
 *
 * This file is the platform driver: probe, the drm_panel callbacks, system sleep and shutdown.
 * It decides no timing itself. The callbacks that turn the panel on or off call the sequencer
 * (sequencer/sequencer.h), the state machine that decides when each of the panel's signals
 * changes. The sequencer reaches the GPIOs, regulators, PWM and backlight through hw/, which
 * keeps them in tv->khw (struct itv_kernel_hw).
 *
 * The video comes from the display host, or "host": the display controller and LVDS
 * transmitter, with their drivers. This driver switches the panel's 12 V supply (VCC) and its
 * backlight. So the host and this driver must take turns to follow the datasheets' power
 * sequence. The driver calls its delays T2 to T6. Our copies of the datasheets name only T2 and
 * T4, and give no values; see struct itv_delays in models/models.h.
 *
 *   prepare     wait out VCC's minimum off time (T4), turn VCC on, wait T2
 *               ... the host starts the video ...
 *   enable      wait T5, turn the backlight on
 *   disable     turn the backlight off, wait T6
 *               ... the host stops the video ...
 *   unprepare   return without waiting; VCC is turned off once T3 has passed
 *
 * A host may keep its reference to the drm_panel after this driver's unbind, and call it later.
 * So each callback runs between itv_panel_enter() and itv_panel_exit(), and the unbind waits for
 * those that have entered; see itv_remove().
 *
 * The module also contains an I2C driver (i2c.c) for the panel's timing controller, or T-con:
 * the circuit on the panel that receives the video.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_connector.h>

#include "dt.h"
#include "panel.h"
#include "trace.h"

static struct dentry *itv_debugfs_root;

/* Like drm_dev_enter(): returns false after the unbind, and otherwise holds the unbind off. */
static bool itv_panel_enter(struct itv_panel *tv)
{
	down_read(&tv->callback_lock);
	if (!tv->unbound)
		return true;

	up_read(&tv->callback_lock);

	return false;
}

static void itv_panel_exit(struct itv_panel *tv)
{
	up_read(&tv->callback_lock);
}

static int itv_panel_prepare(struct drm_panel *panel)
{
	struct itv_panel *tv = to_itv_panel(panel);
	struct videomode vm;
	bool has_mode;
	int ret;

	if (!itv_panel_enter(tv))
		return -ENODEV;

	/*
	 * The panel gets power even if the mode cannot be read, or is invalid. The host starts
	 * the video regardless, and LVDS signals can damage an unpowered panel.
	 */
	has_mode = itv_host_read_mode(tv, &vm);
	ret = itv_seq_prepare(&tv->seq, has_mode ? &vm : NULL);
	trace_itv_video(panel->dev, "may-start");
	itv_panel_exit(tv);

	return ret;
}

/*
 * The sequencer turns the backlight on. drm_panel.backlight is left NULL, because
 * drm_panel_enable() would turn such a backlight on even in a video mode that the panel cannot
 * show.
 */
static int itv_panel_enable(struct drm_panel *panel)
{
	struct itv_panel *tv = to_itv_panel(panel);

	if (!itv_panel_enter(tv))
		return -ENODEV;

	trace_itv_video(panel->dev, "started");
	itv_seq_enable(&tv->seq);
	itv_panel_exit(tv);

	return 0;
}

static int itv_panel_disable(struct drm_panel *panel)
{
	struct itv_panel *tv = to_itv_panel(panel);

	if (!itv_panel_enter(tv))
		return -ENODEV;

	itv_seq_disable(&tv->seq);
	trace_itv_video(panel->dev, "may-stop");
	itv_panel_exit(tv);

	return 0;
}

static int itv_panel_unprepare(struct drm_panel *panel)
{
	struct itv_panel *tv = to_itv_panel(panel);

	if (!itv_panel_enter(tv))
		return -ENODEV;

	trace_itv_video(panel->dev, "stopped");
	itv_seq_unprepare(&tv->seq);
	itv_panel_exit(tv);

	return 0;
}

static int itv_panel_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct itv_panel *tv = to_itv_panel(panel);
	int count;

	if (!itv_panel_enter(tv))
		return 0;

	itv_host_attach(tv, connector);
	count = itv_modes_add(&tv->config, connector);
	itv_panel_exit(tv);

	return count;
}

#ifndef ITV_OLD_PANEL_FUNCS /* Kernels before Linux 6.0 lack the get_orientation callback. */
static enum drm_panel_orientation itv_panel_get_orientation(struct drm_panel *panel)
{
	return to_itv_panel(panel)->config.orientation;
}
#endif

static const struct drm_panel_funcs itv_panel_funcs = {
	.prepare = itv_panel_prepare,
	.enable = itv_panel_enable,
	.disable = itv_panel_disable,
	.unprepare = itv_panel_unprepare,
	.get_modes = itv_panel_get_modes,
#ifndef ITV_OLD_PANEL_FUNCS
	.get_orientation = itv_panel_get_orientation,
#endif
};

/*
 * The last step of an unbind. This devres action runs after itv_remove(), when the interfaces to
 * DRM, I2C and userspace are gone, and before the supplies and GPIOs are released.
 */
static void itv_power_off(void *data)
{
	struct itv_panel *tv = data;

	itv_seq_remove(&tv->seq);
}

/*
 * Parse the device tree node, and get the supplies, GPIOs, PWM and backlight that the node
 * names. This changes none of the panel's signals. Each step runs even if an earlier one has
 * failed, so that one probe logs as many of the node's mistakes as possible. Any other error
 * counts as worse than -EPROBE_DEFER, because probing again would not cure it.
 */
static int itv_get_resources(struct itv_panel *tv, struct device *dev,
			     const struct itv_model *model)
{
	int dt_ret, hw_ret, ret;

	dt_ret = itv_dt_parse(&tv->config, dev, model);
	hw_ret = itv_hw_init(&tv->khw, &tv->config);
	ret = itv_worse_error(dt_ret, hw_ret);

	/* A deferred probe runs again, and would repeat the warnings each time. */
	if (ret != -EPROBE_DEFER) {
		itv_dt_warn(&tv->config);
		itv_gpios_warn(&tv->khw);
	}

	return ret;
}

/*
 * Add the built-in backlight's class device and debugfs. Then make the panel known to the T-con's
 * I2C driver, and then to DRM. The driver core adds the sysfs files (dev_groups) after probe.
 */
static int itv_add_interfaces(struct itv_panel *tv)
{
	struct device *dev = tv->config.dev;
	int ret;

	if (tv->config.has_builtin_bl) {
		ret = itv_bl_device_register(tv);
		if (ret)
			return ret;
	}

	ret = itv_debugfs_init(tv, itv_debugfs_root);
	if (ret)
		return ret;

	ret = itv_i2c_add_panel(tv);
	if (ret)
		return ret;

	/*
	 * With nomodeset, the bootloader's picture must stay. Some hosts ignore nomodeset, and
	 * would reset the video once they found the panel, so do not register the panel with
	 * DRM. The probe must still succeed, because the regulator core would otherwise find
	 * the supplies unused and turn them off.
	 */
	if (tv->config.nomodeset) {
		dev_info(dev, "nomodeset: leaving the panel as it is, and offering it to no host\n");
		return 0;
	}

	return devm_drm_panel_add(dev, &tv->base);
}

static int itv_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct itv_model *model = device_get_match_data(dev);
	struct itv_panel *tv;
	int ret;

	if (!model)
		return -ENODEV;

	tv = devm_drm_panel_alloc(dev, struct itv_panel, base, &itv_panel_funcs,
				  DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(tv))
		return PTR_ERR(tv);

	platform_set_drvdata(pdev, tv);
	init_rwsem(&tv->callback_lock);
	itv_host_init(&tv->host);

	ret = itv_get_resources(tv, dev, model);
	if (ret)
		return ret;

#ifdef ITV_HOST_GUARD
	/* Work around hosts that do not survive their panel's unbind; see compat/host-guard.h. */
	ret = itv_host_guard_add(dev);
	if (ret)
		return ret;

#endif
	itv_seq_init(&tv->seq, &tv->khw.hw, &tv->config);
	/* Let the timer, regulator events and backlight fault interrupt run the sequencer. */
	ret = itv_hw_start(&tv->khw, &tv->seq, itv_host_request_recovery);
	if (ret)
		return ret;

	/*
	 * Take the panel over in whatever state the bootloader left it. This is the first step
	 * that may change a signal, so everything that can defer the probe must come earlier.
	 */
	itv_seq_adopt_boot_state(&tv->seq);

	/*
	 * An external backlight (one with its own driver) may start with bl_power off. Set
	 * bl_power to "on" once, and then leave it to the user. This does not turn the backlight
	 * on early: the sequencer holds the backlight off through another field, props.state.
	 */
	itv_backlight_reset_bl_power(&tv->khw);

	ret = devm_add_action_or_reset(dev, itv_power_off, tv);
	if (ret)
		return ret;

	ret = itv_host_pm_init(tv);
	if (ret)
		return ret;

	return itv_add_interfaces(tv);
}

/*
 * Make the host stop, so that the panel can be powered down and freed. A device link has usually
 * unbound the host by now. But there may be no link yet, and the driver core does not wait for a
 * host that another task has only begun to unbind.
 *
 * This cannot be a devres action. The host's panel bridge may be a devres of our device too, and
 * would be freed first.
 */
static void itv_remove(struct platform_device *pdev)
{
	struct itv_panel *tv = platform_get_drvdata(pdev);

	itv_seq_begin_removal(&tv->seq);
	itv_host_stop_video(tv);
	itv_seq_wait_for_host(&tv->seq);
#ifdef ITV_HOST_GUARD
	itv_host_guard_wait_for_users(&pdev->dev);
#endif

	/* Wait for the callbacks that are running, and turn the later ones away. */
	down_write(&tv->callback_lock);
	tv->unbound = true;
	up_write(&tv->callback_lock);

	itv_host_detach(tv);
}

#ifdef ITV_OLD_PLATFORM_REMOVE
/* Before Linux 6.11, this callback returns an int. */
static int itv_remove_and_return_0(struct platform_device *pdev)
{
	itv_remove(pdev);

	return 0;
}

#endif
static void itv_platform_shutdown(struct platform_device *pdev)
{
	struct itv_panel *tv = platform_get_drvdata(pdev);

	itv_seq_shutdown(&tv->seq);
	itv_host_cancel_recovery(tv);
}

static int itv_pm_prepare(struct device *dev)
{
	itv_host_pm_prepare(dev_get_drvdata(dev));

	return 0;
}

static void itv_pm_complete(struct device *dev)
{
	itv_host_pm_complete(dev_get_drvdata(dev));
}

static int itv_pm_suspend(struct device *dev)
{
	struct itv_panel *tv = dev_get_drvdata(dev);

	itv_seq_suspend(&tv->seq);

	return 0;
}

static int itv_pm_resume(struct device *dev)
{
	struct itv_panel *tv = dev_get_drvdata(dev);

	itv_seq_resume(&tv->seq);

	return 0;
}

static int itv_pm_restore(struct device *dev)
{
	struct itv_panel *tv = dev_get_drvdata(dev);

	itv_pwm_mark_stale(&tv->khw);
	itv_seq_restore(&tv->seq);

	return 0;
}

/*
 * Restore differs from resume, because a bootloader and another kernel have controlled the
 * panel since the hibernation image was made.
 */
static const struct dev_pm_ops itv_pm_ops = {
	.prepare = itv_pm_prepare,
	.complete = itv_pm_complete,
	.suspend = itv_pm_suspend,
	.resume = itv_pm_resume,
	.freeze = itv_pm_suspend,
	.thaw = itv_pm_resume,
	.poweroff = itv_pm_suspend,
	.restore = itv_pm_restore,
};

static struct platform_driver itv_driver = {
	.driver = {
		.name = ITV_DRIVER_NAME,
		.of_match_table = itv_panel_of_match,
		.dev_groups = itv_groups,
		.pm = pm_sleep_ptr(&itv_pm_ops),
	},
	.probe = itv_probe,
#ifdef ITV_OLD_PLATFORM_REMOVE
	.remove = itv_remove_and_return_0,
#else
	.remove = itv_remove,
#endif
	.shutdown = itv_platform_shutdown,
};

static int __init itv_init(void)
{
	int ret;

	ret = itv_host_create_workqueue();
	if (ret)
		return ret;

	itv_debugfs_root = debugfs_create_dir(ITV_DRIVER_NAME, NULL);

	ret = platform_driver_register(&itv_driver);
	if (ret)
		goto remove_debugfs;

	ret = itv_i2c_register();
	if (ret)
		goto unregister_panel;

	itv_dt_warn_bound_to_panel_lvds();

	return 0;

unregister_panel:
	platform_driver_unregister(&itv_driver);
remove_debugfs:
	debugfs_remove(itv_debugfs_root);
	itv_host_destroy_workqueue();
	return ret;
}
module_init(itv_init);

static void __exit itv_exit(void)
{
	itv_i2c_unregister();
	platform_driver_unregister(&itv_driver);
	debugfs_remove(itv_debugfs_root);
	itv_host_destroy_workqueue();
}
module_exit(itv_exit);

MODULE_AUTHOR("The panel-innolux-tv project");
MODULE_DESCRIPTION("Chimei Innolux LVDS TV panels");
MODULE_LICENSE("GPL");
