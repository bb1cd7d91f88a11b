#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# This dracut module adds the panel's driver to the initramfs, where udev loads it.
# The driver cannot probe until the panel's supplies and backlight have drivers, so this also
# adds the usual ones: regulator-fixed, gpio-backlight, pwm-backlight and all PWM controllers.

check() {
	grep -qs '/panel-innolux-tv\.ko' "${srcmods:?}/modules.dep"
}

# In its hostonly mode, dracut adds only the modules that the running system uses. That mode is
# overridden here, because the running system's device tree may not describe the panel yet.
installkernel() {
	hostonly='' instmods panel-innolux-tv fixed gpio_backlight pwm_bl =drivers/pwm
}
