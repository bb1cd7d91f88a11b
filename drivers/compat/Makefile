# SPDX-License-Identifier: GPL-2.0
# Sets itv-compat, the flags for this kernel, given this directory in itv-compat-dir.
# Each helper is looked for by itself, because stable series gain them one by one.

itv-holds = $(shell grep -qs '$(1)' $(srctree)/include/$(2) && echo y)

# $(call itv-have,NAME,TEXT,HEADER) defines ITV_HAVE_NAME if HEADER holds TEXT.
# Where it does not, the headers here supply the helper.
itv-have = $(if $(call itv-holds,$(2),$(3)),-DITV_HAVE_$(1))

itv-compat := \
	$(call itv-have,DEVM_DRM_PANEL_ADD,devm_drm_panel_add\b,drm/drm_panel.h) \
	$(call itv-have,DRM_BRIDGE_PUT,drm_bridge_put,drm/drm_bridge.h) \
	$(call itv-have,DRM_FIRMWARE_DRIVERS_ONLY,drm_firmware_drivers_only,drm/drm_drv.h) \
	$(call itv-have,DRM_OF_GET_PANEL_ORIENTATION,drm_of_get_panel_orientation,drm/drm_of.h) \
	$(call itv-have,FREE_DEVICE_NODE,DEFINE_FREE.device_node,linux/of.h) \
	$(call itv-have,KUNIT_CASE_PARAM_ATTR,KUNIT_CASE_PARAM_ATTR,kunit/test.h) \
	$(call itv-have,OF_DRM_FIND_AND_GET_BRIDGE,of_drm_find_and_get_bridge,drm/drm_bridge.h) \
	$(call itv-have,OF_PROPERTY_PRESENT,of_property_present,linux/of.h) \
	$(call itv-have,PWMCHIP_PARENT,pwmchip_parent,linux/pwm.h) \
	$(call itv-have,PWM_APPLY_MIGHT_SLEEP,pwm_apply_might_sleep,linux/pwm.h) \
	$(call itv-have,STR_ON_OFF,str_on_off,linux/string_*.h)

# No helper can make up for these. The driver's sources test ITV_OLD_* where it
# matters, and scripts/make-patches takes those tests out.
itv-compat += \
	$(if $(call itv-holds,int fb_blank;,linux/backlight.h),-DITV_OLD_FB_BLANK) \
	$(if $(call itv-holds,\*probe_new,linux/i2c.h),-DITV_OLD_I2C_PROBE) \
	$(if $(call itv-holds,generate_params..const void,kunit/test.h),-DITV_OLD_KUNIT_PARAMS) \
	$(if $(call itv-holds,import_ns. __stringify,linux/module.h),-DITV_OLD_NAMESPACES) \
	$(if $(call itv-holds,\*get_orientation,drm/drm_panel.h),,-DITV_OLD_PANEL_FUNCS)

# No header shows since when the regulator core counts off-on-delay-us from its probe.
itv-compat += $(if $(filter 5,$(VERSION)),-DITV_OLD_REGULATOR_CORE)

# Searched after the kernel's own, so a header here serves only if the kernel has none.
itv-compat += -I$(itv-compat-dir)/include

# guard() declares a variable in mid-function, and scoped_guard() one in a loop.
itv-compat += -Wno-declaration-after-statement
ifneq ($(filter -std=gnu89,$(KBUILD_CFLAGS)),)
itv-compat += -std=gnu11 -Wno-shift-negative-value
endif
