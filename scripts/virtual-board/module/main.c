// SPDX-License-Identifier: GPL-2.0
/* Loads the virtual board's module. The module is the guest's hardware, so it never unloads. */

#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "board.h"

static struct platform_driver *const vb_drivers[] = {
	&vb_gpio_driver, &vb_regulator_driver, &vb_pwm_driver, &vb_pwm_wakeful_driver,
	&vb_pwm_ehrpwm_driver, &vb_clock_driver, &vb_backlight_driver, &vb_i2c_driver,
	&vb_dsi_driver, &vb_host_driver, &vb_host_without_pm_driver,
};

static const struct of_device_id vb_match[] __maybe_unused = {
	{ .compatible = "virtual-board,panel-instance" },
	{ }
};
MODULE_DEVICE_TABLE(of, vb_match);

/* A write to finish_probes waits for deferred probes, which userspace otherwise cannot do. */
static int vb_finish_probes(void *data, u64 value)
{
	/* Wait twice, because an asynchronous probe that ends in the first wait may queue more. */
	wait_for_device_probe();
	wait_for_device_probe();

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_finish_probes_fops, NULL, vb_finish_probes, "%llu\n");

/* now_us gives the time on the clock of the waveforms. */
static int vb_now_us(void *data, u64 *us)
{
	*us = div_u64(vb_now_ns(), NSEC_PER_USEC);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_now_us_fops, vb_now_us, NULL, "%llu\n");

static int __init vb_init(void)
{
	struct dentry *root = debugfs_create_dir("virtual-board", NULL);

	debugfs_create_file_unsafe("finish_probes", 0200, root, NULL, &vb_finish_probes_fops);
	debugfs_create_file_unsafe("now_us", 0444, root, NULL, &vb_now_us_fops);

	/* Timers and suspend operations point into the module, so an error must not unload it. */
	vb_sleep_init(root);
	if (!WARN_ON(vb_instances_init(root)))
		WARN_ON(platform_register_drivers(vb_drivers, ARRAY_SIZE(vb_drivers)));
	WARN_ON(vb_bystanders_init());

	return 0;
}
module_init(vb_init);

MODULE_AUTHOR("The panel-innolux-tv project");
MODULE_DESCRIPTION("A virtual board for testing panel drivers under QEMU");
MODULE_LICENSE("GPL");
