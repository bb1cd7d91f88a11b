// SPDX-License-Identifier: GPL-2.0
/*
 * Tells userspace that the driver has changed the value of one of the panel's sysfs files, by
 * waking poll() and by sending a uevent that names the file.
 *
 * Each uevent may make udev start a process, and a failing part can change a file over and over. So
 * the uevents of each file have a rate limit. The latest change is never lost: its uevent is only
 * postponed.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "kernel-hw.h"

static const char *const itv_notified_files[ITV_NUM_NOTIFIED_FILES] = {
	"panel_state", "fault_count", "backlight_fault", "stereo_mode", "local_dimming",
	"local_dimming_available",
};

static void itv_send_uevent(struct itv_kernel_hw *khw, unsigned int index)
{
	char event[40];
	char *envp[2] = { event, NULL };

	snprintf(event, sizeof(event), "ATTRIBUTE=%s", itv_notified_files[index]);
	kobject_uevent_env(&khw->hw.dev->kobj, KOBJ_CHANGE, envp);
}

static void itv_send_postponed_uevents(struct work_struct *work)
{
	struct itv_kernel_hw *khw = container_of(to_delayed_work(work), struct itv_kernel_hw,
						 uevents.work);
	unsigned int index;

	for (index = 0; index < ITV_NUM_NOTIFIED_FILES; index++)
		if (test_and_clear_bit(index, &khw->uevents.postponed))
			itv_send_uevent(khw, index);
}

/**
 * itv_notify() - announce a change of a sysfs file
 * @hw: the panel's hardware
 * @file: the file's name, which must be in itv_notified_files
 *
 * Context: Process context. May sleep.
 */
void itv_notify(struct itv_hw *hw, const char *file)
{
	int index = match_string(itv_notified_files, ITV_NUM_NOTIFIED_FILES, file);
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct itv_uevents *uevents = &khw->uevents;

	if (WARN_ON(index < 0))
		return;

	sysfs_notify(&hw->dev->kobj, NULL, file);

	if (__ratelimit(&uevents->limits[index])) {
		itv_send_uevent(khw, index);
	} else {
		set_bit(index, &uevents->postponed);
		schedule_delayed_work(&uevents->work, DEFAULT_RATELIMIT_INTERVAL);
	}
}

/**
 * itv_notify_init() - initialise the rate limit of a panel's uevents
 * @khw: the panel's hardware
 *
 * Context: Process context, during probe.
 */
void itv_notify_init(struct itv_kernel_hw *khw)
{
	struct itv_uevents *uevents = &khw->uevents;
	unsigned int index;

	for (index = 0; index < ITV_NUM_NOTIFIED_FILES; index++) {
		ratelimit_default_init(&uevents->limits[index]);
		/* No uevent is lost, so the log need not count them. */
		ratelimit_set_flags(&uevents->limits[index], RATELIMIT_MSG_ON_RELEASE);
	}

	INIT_DELAYED_WORK(&uevents->work, itv_send_postponed_uevents);
}
