// SPDX-License-Identifier: GPL-2.0
/* The files that the ABI document sysfs-driver-panel-innolux-tv describes. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "itv.h"

static const char *const itv_flag_words[] = { "0", "1" };
static const char *const itv_stereo_words[] = { "2d", "3d" };
static const char *const itv_dimming_words[] = {
	[ITV_DIMMING_OFF]	= "off",
	[ITV_DIMMING_ON]	= "on",
	[ITV_DIMMING_DEMO]	= "demo",
};

static ssize_t stereo_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv *tv = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", itv_stereo_words[READ_ONCE(tv->stereo)]);
}

static ssize_t stereo_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int value = sysfs_match_string(itv_stereo_words, buf);
	struct itv *tv = dev_get_drvdata(dev);

	if (value < 0)
		return value;

	guard(mutex)(&tv->lock);

	return itv_stereo_set(tv, value) ?: count;
}
static DEVICE_ATTR_RW(stereo_mode);

static ssize_t stereo_swap_eyes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv *tv = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(tv->eyes.swap));
}

static ssize_t stereo_swap_eyes_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	int value = sysfs_match_string(itv_flag_words, buf);
	struct itv *tv = dev_get_drvdata(dev);

	if (value < 0)
		return value;

	WRITE_ONCE(tv->eyes.swap, value);

	return count;
}
static DEVICE_ATTR_RW(stereo_swap_eyes);

static ssize_t local_dimming_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv *tv = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", itv_dimming_words[READ_ONCE(tv->dimming)]);
}

static ssize_t local_dimming_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int value = sysfs_match_string(itv_dimming_words, buf);
	struct itv *tv = dev_get_drvdata(dev);

	if (value < 0)
		return value;

	guard(mutex)(&tv->lock);

	return itv_dimming_set(tv, value) ?: count;
}
static DEVICE_ATTR_RW(local_dimming);

static ssize_t local_dimming_available_show(struct device *dev, struct device_attribute *attr,
					    char *buf)
{
	struct itv *tv = dev_get_drvdata(dev);
	unsigned int i;
	int len = 0;

	for (i = 0; i < ARRAY_SIZE(itv_dimming_words); i++)
		if (itv_dimming_is_available(tv, i))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     itv_dimming_words[i]);

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(local_dimming_available);

static ssize_t itv_option_show(struct device *dev, enum itv_pin pin, char *buf)
{
	return sysfs_emit(buf, "%d\n", itv_option_get(dev_get_drvdata(dev), pin));
}

static int itv_option_store(struct device *dev, enum itv_pin pin, const char *buf)
{
	int value = sysfs_match_string(itv_flag_words, buf);
	struct itv *tv = dev_get_drvdata(dev);

	if (value < 0)
		return value;

	guard(mutex)(&tv->lock);

	return itv_option_set(tv, pin, value);
}

static ssize_t scanning_backlight_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	return itv_option_show(dev, ITV_PIN_SCN_EN, buf);
}

static ssize_t scanning_backlight_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	return itv_option_store(dev, ITV_PIN_SCN_EN, buf) ?: count;
}
static DEVICE_ATTR_RW(scanning_backlight);

static ssize_t dynamic_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return itv_option_show(dev, ITV_PIN_DCREN, buf);
}

static ssize_t dynamic_contrast_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	return itv_option_store(dev, ITV_PIN_DCREN, buf) ?: count;
}
static DEVICE_ATTR_RW(dynamic_contrast);

static ssize_t backlight_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct itv *tv = dev_get_drvdata(dev);

	guard(mutex)(&tv->lock);
	itv_fault_check(tv);

	return sysfs_emit(buf, "%d\n", tv->fault.active);
}
static DEVICE_ATTR_RO(backlight_fault);

static struct attribute *itv_attrs[] = {
	&dev_attr_stereo_mode.attr,
	&dev_attr_stereo_swap_eyes.attr,
	&dev_attr_local_dimming.attr,
	&dev_attr_local_dimming_available.attr,
	&dev_attr_scanning_backlight.attr,
	&dev_attr_dynamic_contrast.attr,
	&dev_attr_backlight_fault.attr,
	NULL
};

static umode_t itv_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct itv *tv = dev_get_drvdata(kobj_to_dev(kobj));
	bool wired;

	if (attr == &dev_attr_stereo_mode.attr)
		wired = itv_pin_is_wired(tv, ITV_PIN_3D);
	else if (attr == &dev_attr_stereo_swap_eyes.attr)
		wired = itv_pin_is_wired(tv, ITV_PIN_3D) && itv_pin_is_wired(tv, ITV_PIN_LR);
	else if (attr == &dev_attr_scanning_backlight.attr)
		wired = itv_pin_is_wired(tv, ITV_PIN_SCN_EN);
	else if (attr == &dev_attr_dynamic_contrast.attr)
		wired = itv_pin_is_wired(tv, ITV_PIN_DCREN);
	else if (attr == &dev_attr_backlight_fault.attr)
		wired = itv_pin_is_wired(tv, ITV_PIN_ERR);
	else	/* the two local_dimming files */
		wired = itv_pin_is_wired(tv, ITV_PIN_LD_EN) ||
			(tv->config.has_tcon && tv->model->tcon.demo_prefix_len);

	return wired ? attr->mode : 0;
}

static const struct attribute_group itv_group = {
	.attrs = itv_attrs,
	.is_visible = itv_attr_is_visible,
};

const struct attribute_group *itv_groups[] = { &itv_group, NULL };
