# SPDX-License-Identifier: GPL-2.0
# Builds drivers/ against any supported kernel: out of tree, or copied into one.

ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_INNOLUX_TV := m
CONFIG_DRM_PANEL_INNOLUX_TV_TCON ?= $(if $(CONFIG_I2C),y)
ccflags-$(CONFIG_DRM_PANEL_INNOLUX_TV_TCON) += -DCONFIG_DRM_PANEL_INNOLUX_TV_TCON=1
endif

# Older kernels give $(src) relative to the source tree.
itv-src := $(if $(wildcard $(src)/drivers/compat/compat.h),$(src),$(srctree)/$(src))

include $(itv-src)/drivers/Makefile
panel-innolux-tv-y += compat/host-guard-links.o compat/host-guard-teardown.o

# The version stands in dkms.conf alone. A copy in a kernel's tree may lack that file.
itv-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"$$/\1/p' $(itv-src)/dkms.conf 2>/dev/null)
panel-innolux-tv-y += $(if $(itv-version),compat/version.o)
CFLAGS_drivers/compat/version.o += -DITV_VERSION='"$(itv-version)"'

panel-innolux-tv-y := $(addprefix drivers/,$(panel-innolux-tv-y))

# Debian splits its headers in two; $(srctree) is the half with include/linux.
ifeq ($(wildcard $(srctree)/include/drm/drm_panel.h),)
$(error $(srctree) has no include/drm/drm_panel.h: install all of the kernel's headers)
endif

itv-compat-dir := $(itv-src)/drivers/compat
include $(itv-compat-dir)/Makefile
itv-compat += -include $(itv-compat-dir)/compat.h -DITV_HOST_GUARD

# Not in ccflags-y, which also reaches the generated *.mod.c.
$(foreach o,$(panel-innolux-tv-y),$(eval CFLAGS_$(o) += $(itv-compat)))

# For the KUnit suites, and for trace/define_trace.h, which includes our tracepoints.
subdir-ccflags-y += -I$(itv-src)/drivers

ifneq ($(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST),)
obj-$(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST) += kunit/
export ITV_COMPAT_FLAGS := $(itv-compat)
endif
