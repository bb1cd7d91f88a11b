// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the display off for a system sleep or a reboot if the display host's driver will not. The
 * display host, or "host", is the display controller and the LVDS transmitter that send video to
 * the panel.
 *
 * Most hosts' drivers turn their display off in their suspend and shutdown callbacks, and this file
 * leaves those alone. Some have no such callbacks: vc4 and logicvc in Linux 6.12 cannot suspend,
 * for example. Their video would run on while the panel's supply goes down with the rest of the
 * board.
 *
 * The commit needs the host, its bridges and their buses, and any of those may go down before the
 * panel does. So it is made before any device is suspended or shut down: in the panel's ->prepare()
 * callback, and in a reboot notifier.
 */

#include <linux/device.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/reboot.h>

#include "panel.h"

/* A host that can suspend but not hibernate is treated like one that can do neither. */
static bool itv_lacks_sleep_callbacks(struct device *host)
{
	const struct device_driver *driver = READ_ONCE(host->driver);

	return driver && !(driver->pm && driver->pm->suspend && driver->pm->freeze);
}

/* Where the callback is stored depends on the bus. The hosts that we know are platform devices. */
static bool itv_lacks_shutdown_callback(struct device *host)
{
	struct device_driver *driver = READ_ONCE(host->driver);

	return driver && dev_is_platform(host) && !to_platform_driver(driver)->shutdown;
}

/**
 * itv_host_pm_prepare() - get ready for a system sleep, and turn the display off if the host won't
 * @tv: the panel
 *
 * Context: From the panel's &dev_pm_ops.prepare callback. May sleep.
 */
void itv_host_pm_prepare(struct itv_panel *tv)
{
	itv_host_suspend_recovery(tv);

	if (itv_host_test_device(tv, itv_lacks_sleep_callbacks))
		tv->stopped_host_for_sleep = itv_host_stop_video(tv);
}

/**
 * itv_host_pm_complete() - undo itv_host_pm_prepare()
 * @tv: the panel
 *
 * Context: From the panel's &dev_pm_ops.complete callback. May sleep.
 */
void itv_host_pm_complete(struct itv_panel *tv)
{
	if (tv->stopped_host_for_sleep)
		itv_host_start_video(tv);
	tv->stopped_host_for_sleep = false;

	itv_host_resume_recovery(tv);
}

static int itv_host_pm_reboot(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct itv_panel *tv = container_of(nb, struct itv_panel, reboot_notifier);

	/* A recovery would hold up the host's own shutdown, which needs the same CRTC. */
	itv_seq_abort_recovery(&tv->seq);

	if (itv_host_test_device(tv, itv_lacks_shutdown_callback))
		itv_host_stop_video(tv);

	return NOTIFY_DONE;
}

/**
 * itv_host_pm_init() - watch for a reboot or a power-off until the unbind
 * @tv: the panel
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, or a negative error code.
 */
int itv_host_pm_init(struct itv_panel *tv)
{
	tv->reboot_notifier.notifier_call = itv_host_pm_reboot;

	return devm_register_reboot_notifier(tv->config.dev, &tv->reboot_notifier);
}
