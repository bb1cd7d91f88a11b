# SPDX-License-Identifier: GPL-2.0
# The driver is written for the newest kernel. This file finds out which helpers are missing from
# the kernel that we build for, and sets itv-compat to the compiler flags that select substitutes
# (see compat.h). The top-level Kbuild file includes this one, after setting itv-compat-dir to
# this directory.
#
# This file searches the kernel's headers for each helper that #ifndef cannot test. The version
# number would mislead, because helpers are backported to the stable series one by one.

# $(call itv-holds,PATTERN,HEADER) is "y" if the kernel's HEADER matches PATTERN.
itv-holds = $(shell grep -qs '$(1)' $(srctree)/include/$(2) && echo y)

# $(call itv-have,NAME,PATTERN,HEADER) defines ITV_HAVE_NAME if HEADER matches PATTERN.
# Otherwise a header in this directory supplies the helper.
itv-have = $(if $(call itv-holds,$(2),$(3)),-DITV_HAVE_$(1))

itv-compat := \
	$(call itv-have,DEVM_DRM_PANEL_ADD,devm_drm_panel_add\b,drm/drm_panel.h) \
	$(call itv-have,DEVM_OF_REGULATOR_GET,devm_of_regulator_get_opt,linux/regulator/consumer.h) \
	$(call itv-have,DRM_ATOMIC_COMMIT_ALLOC,drm_atomic_commit_alloc,drm/drm_atomic.h) \
	$(call itv-have,DRM_BRIDGE_PUT,drm_bridge_put,drm/drm_bridge.h) \
	$(call itv-have,DRM_FIRMWARE_DRIVERS_ONLY,drm_firmware_drivers_only,drm/drm_drv.h) \
	$(call itv-have,DRM_OF_GET_PANEL_ORIENTATION,drm_of_get_panel_orientation,drm/drm_of.h) \
	$(call itv-have,FREE_DEVICE_NODE,DEFINE_FREE.device_node,linux/of.h) \
	$(call itv-have,KUNIT_CASE_PARAM_ATTR,KUNIT_CASE_PARAM_ATTR,kunit/test.h) \
	$(call itv-have,OF_DRM_FIND_AND_GET_BRIDGE,of_drm_find_and_get_bridge,drm/drm_bridge.h) \
	$(call itv-have,OF_PROPERTY_PRESENT,of_property_present,linux/of.h) \
	$(call itv-have,PWMCHIP_PARENT,pwmchip_parent,linux/pwm.h) \
	$(call itv-have,PWM_APPLY_MIGHT_SLEEP,pwm_apply_might_sleep,linux/pwm.h) \
	$(call itv-have,PWM_GET_STATE_HW,pwm_get_state_hw,linux/pwm.h) \
	$(call itv-have,STR_ON_OFF,str_on_off,linux/string_*.h)

# These differences cannot be hidden in a helper, so the sources have an "#ifdef ITV_OLD_*" for
# each. scripts/make-patches removes those branches from the patches for upstream.
itv-compat += \
	$(if $(call itv-holds,int fb_blank;,linux/backlight.h),-DITV_OLD_FB_BLANK) \
	$(if $(call itv-holds,int of_get_named_gpio,linux/of_gpio.h),-DITV_OLD_GPIO_LOOKUP) \
	$(if $(call itv-holds,\*probe_new,linux/i2c.h),-DITV_OLD_I2C_PROBE) \
	$(if $(call itv-holds,generate_params..const void,kunit/test.h),-DITV_OLD_KUNIT_PARAMS) \
	$(if $(call itv-holds,import_ns. __stringify,linux/module.h),-DITV_OLD_NAMESPACES) \
	$(if $(call itv-holds,\*get_orientation,drm/drm_panel.h),,-DITV_OLD_PANEL_FUNCS) \
	$(if $(call itv-holds,int .\*remove.,linux/platform_device.h),-DITV_OLD_PLATFORM_REMOVE)

# Not every 5.x kernel counts a regulator's off-on-delay-us from that regulator's probe. No header
# shows which do, so this one condition goes by the version.
itv-compat += $(if $(filter 5,$(VERSION)),-DITV_OLD_REGULATOR_CORE)

# The compiler searches this include/ after the kernel's own, so a header in it is used only if
# the kernel has no header of the same name.
itv-compat += -I$(itv-compat-dir)/include

# guard() declares a variable after a statement, and scoped_guard() declares one in a for loop.
# Older kernels warn of the first, and their C standard, gnu89, does not allow the second.
itv-compat += -Wno-declaration-after-statement
ifneq ($(filter -std=gnu89,$(KBUILD_CFLAGS)),)
itv-compat += -std=gnu11 -Wno-shift-negative-value
endif
