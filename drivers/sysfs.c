// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs files of the panel's platform device, through which userspace switches between 2D
 * and 3D, sets local dimming and other picture options, and reads the panel's state. The ABI
 * document sysfs-driver-panel-innolux-tv describes each file. The driver core creates the files
 * from itv_groups, which panel.c names in its platform driver.
 *
 * Most settings are the level of one of the panel's control pins, which enum itv_pin in
 * models/models.h describes. This file only converts between text and values, and passes the
 * values to the sequencer, the state machine that decides when each of the panel's signals
 * changes (see sequencer/settings.c). The sequencer does all locking. Only stereo_swap_eyes
 * bypasses the sequencer: its value goes to hw/lr.c and needs no lock.
 *
 * Reading a setting gives the stored value, not the pin's present level, so it works with the panel
 * off. The pins for 3D and local dimming must not change while the backlight is on, so a write to
 * their files can sleep until the backlight has been turned off and on again.
 */

#include <linux/device.h>
#include <linux/sched/signal.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "panel.h"

/* kstrtobool() is not used, because it accepts any text that starts like "yes" or "1". */
static const char *const itv_flag_words[] = { "0", "1" };
static const char *const itv_stereo_words[] = { "2d", "3d" };

static const char *const itv_dimming_words[] = {
	[ITV_DIMMING_OFF]	= "off",
	[ITV_DIMMING_ON]	= "on",
	[ITV_DIMMING_DEMO]	= "demo",
};

static const char *const itv_panel_state_words[] = {
	[ITV_PANEL_OFF]		= "off",
	[ITV_PANEL_ON]		= "on",
	[ITV_PANEL_BAD_MODE]	= "bad-mode",
	[ITV_PANEL_FAILED]	= "failed",
};

static struct itv_sequencer *itv_dev_to_seq(struct device *dev)
{
	struct itv_panel *tv = dev_get_drvdata(dev);

	return &tv->seq;
}

/*
 * Returns the result of a write, given the sequencer's. -EINTR means that nothing has changed, and
 * that the task is being killed or frozen. After a freeze, the write starts again by itself.
 */
static ssize_t itv_store_result(int ret, size_t count)
{
	if (ret == -EINTR)
		return restart_syscall();

	return ret ? ret : count;
}

static ssize_t panel_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv_panel *tv = dev_get_drvdata(dev);
	enum itv_panel_state state = itv_seq_get_panel_state(&tv->seq);

	if (state == ITV_PANEL_ON &&
	    (READ_ONCE(tv->builtin_bl_is_blanked) || itv_backlight_is_blanked_by_user(&tv->khw)))
		state = ITV_PANEL_OFF;

	return sysfs_emit(buf, "%s\n", itv_panel_state_words[state]);
}
static DEVICE_ATTR_RO(panel_state);

static ssize_t fault_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", itv_seq_get_fault_count(itv_dev_to_seq(dev)));
}
static DEVICE_ATTR_RO(fault_count);

static ssize_t last_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum itv_rail rail;
	const char *cause = itv_seq_get_last_fault(itv_dev_to_seq(dev), &rail);

	if (!cause)
		return sysfs_emit(buf, "none\n");

	return sysfs_emit(buf, "%s %s\n", rail == ITV_RAIL_VCC ? "vcc" : "vbl", cause);
}
static DEVICE_ATTR_RO(last_fault);

static ssize_t stereo_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool is_3d = itv_seq_get_setting(itv_dev_to_seq(dev), ITV_PIN_3D);

	return sysfs_emit(buf, "%s\n", itv_stereo_words[is_3d]);
}

static ssize_t stereo_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int is_3d = sysfs_match_string(itv_stereo_words, buf);

	if (is_3d < 0)
		return is_3d;

	return itv_store_result(itv_seq_set_stereo(itv_dev_to_seq(dev), is_3d), count);
}
static DEVICE_ATTR_RW(stereo_mode);

/*
 * In 3D, frames alternate between the eyes. The value chooses whether even (0) or odd (1) frames
 * are for the left eye. tv->khw holds the panel's kernel resources, such as its GPIOs.
 */
static ssize_t stereo_swap_eyes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv_panel *tv = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", itv_lr_is_swapped(&tv->khw));
}

static ssize_t stereo_swap_eyes_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	int swapped = sysfs_match_string(itv_flag_words, buf);
	struct itv_panel *tv = dev_get_drvdata(dev);

	if (swapped < 0)
		return swapped;

	itv_lr_set_swapped(&tv->khw, swapped);

	return count;
}
static DEVICE_ATTR_RW(stereo_swap_eyes);

static ssize_t local_dimming_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum itv_dimming dimming = itv_seq_get_dimming(itv_dev_to_seq(dev));

	return sysfs_emit(buf, "%s\n", itv_dimming_words[dimming]);
}

static ssize_t local_dimming_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int dimming = sysfs_match_string(itv_dimming_words, buf);

	if (dimming < 0)
		return dimming;

	return itv_store_result(itv_seq_set_dimming(itv_dev_to_seq(dev), dimming), count);
}
static DEVICE_ATTR_RW(local_dimming);

static ssize_t local_dimming_available_show(struct device *dev, struct device_attribute *attr,
					    char *buf)
{
	struct itv_sequencer *seq = itv_dev_to_seq(dev);
	bool has_off = itv_seq_has_dimming(seq, ITV_DIMMING_OFF);
	bool has_demo = itv_seq_has_dimming(seq, ITV_DIMMING_DEMO);

	/*
	 * "on" is always available, because the local dimming pin, LD_EN, enables dimming when
	 * unconnected. "off" needs a GPIO for that pin. "demo" needs a model with that command, and
	 * the I2C client of the panel's timing controller to be bound now.
	 */
	return sysfs_emit(buf, "%son%s\n", has_off ? "off " : "", has_demo ? " demo" : "");
}
static DEVICE_ATTR_RO(local_dimming_available);

/* Set a pin that is allowed to change while the backlight is on. */
static ssize_t itv_option_store(struct device *dev, enum itv_pin pin, const char *buf, size_t count)
{
	int high = sysfs_match_string(itv_flag_words, buf);
	int ret;

	if (high < 0)
		return high;

	ret = itv_seq_set_option(itv_dev_to_seq(dev), pin, high);
	if (ret)
		return ret;

	return count;
}

static ssize_t scanning_backlight_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", itv_seq_get_setting(itv_dev_to_seq(dev), ITV_PIN_SCN_EN));
}

static ssize_t scanning_backlight_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	return itv_option_store(dev, ITV_PIN_SCN_EN, buf, count);
}
static DEVICE_ATTR_RW(scanning_backlight);

static ssize_t dynamic_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", itv_seq_get_setting(itv_dev_to_seq(dev), ITV_PIN_DCREN));
}

static ssize_t dynamic_contrast_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	return itv_option_store(dev, ITV_PIN_DCREN, buf, count);
}
static DEVICE_ATTR_RW(dynamic_contrast);

static ssize_t backlight_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", itv_seq_get_backlight_fault(itv_dev_to_seq(dev)));
}
static DEVICE_ATTR_RO(backlight_fault);

static struct attribute *itv_attrs[] = {
	&dev_attr_panel_state.attr,
	&dev_attr_fault_count.attr,
	&dev_attr_last_fault.attr,
	&dev_attr_stereo_mode.attr,
	&dev_attr_stereo_swap_eyes.attr,
	&dev_attr_local_dimming.attr,
	&dev_attr_local_dimming_available.attr,
	&dev_attr_scanning_backlight.attr,
	&dev_attr_dynamic_contrast.attr,
	&dev_attr_backlight_fault.attr,
	NULL
};

/*
 * panel_state, fault_count and last_fault always exist. Each other file exists only if the board
 * wires the signals that the file controls or reports.
 */
static bool itv_has_file(const struct itv_panel *tv, const struct attribute *attr)
{
	/*
	 * The demo of local dimming is an I2C command, which only some models have. has_tcon means
	 * that the device tree has the timing controller's I2C node. Unlike in
	 * local_dimming_available_show(), the client need not be bound, because it may bind later.
	 */
	bool has_demo = tv->config.has_tcon && tv->config.model->tcon.demo_prefix_len;
	const struct itv_hw *hw = &tv->khw.hw;

	if (attr == &dev_attr_stereo_mode.attr)
		return itv_pin_is_wired(hw, ITV_PIN_3D);
	if (attr == &dev_attr_stereo_swap_eyes.attr)
		return itv_pin_is_wired(hw, ITV_PIN_3D) && itv_pin_is_wired(hw, ITV_PIN_LR);
	if (attr == &dev_attr_local_dimming.attr || attr == &dev_attr_local_dimming_available.attr)
		return itv_pin_is_wired(hw, ITV_PIN_LD_EN) || has_demo;
	if (attr == &dev_attr_scanning_backlight.attr)
		return itv_pin_is_wired(hw, ITV_PIN_SCN_EN);
	if (attr == &dev_attr_dynamic_contrast.attr)
		return itv_pin_is_wired(hw, ITV_PIN_DCREN);
	if (attr == &dev_attr_backlight_fault.attr)
		return itv_pin_is_wired(hw, ITV_PIN_ERR);

	return true;
}

static umode_t itv_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return itv_has_file(dev_get_drvdata(kobj_to_dev(kobj)), attr) ? attr->mode : 0;
}

static const struct attribute_group itv_group = {
	.attrs = itv_attrs,
	.is_visible = itv_attr_is_visible,
};

const struct attribute_group *itv_groups[] = { &itv_group, NULL };
