# SPDX-License-Identifier: GPL-2.0
# Builds the module for any supported kernel, either outside the kernel's tree or copied into it.
#
# drivers/Makefile lists the driver's own objects, and is all that the patches for upstream need.
# This file adds drivers/compat/, which supplies the helpers that older kernels lack, and the
# workarounds for faults in other drivers: the host guard and the provider quirks.

# Outside the kernel's tree no Kconfig file sets our options, so set them here. The I2C driver for
# the panel's timing controller (TCON) is built by default if the kernel has I2C.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_INNOLUX_TV := m
CONFIG_DRM_PANEL_INNOLUX_TV_TCON ?= $(if $(CONFIG_I2C),y)
ccflags-$(CONFIG_DRM_PANEL_INNOLUX_TV_TCON) += -DCONFIG_DRM_PANEL_INNOLUX_TV_TCON=1
endif

# Older kernels give $(src) relative to the source tree.
itv-src := $(if $(wildcard $(src)/drivers/compat/compat.h),$(src),$(srctree)/$(src))

include $(itv-src)/drivers/Makefile
panel-innolux-tv-y += compat/host-guard-links.o compat/host-guard-teardown.o
panel-innolux-tv-y += compat/provider-quirks.o

# The version is written only in dkms.conf. A copy in a kernel's tree may lack that file, and the
# module then has no version.
itv-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"$$/\1/p' $(itv-src)/dkms.conf 2>/dev/null)
panel-innolux-tv-y += $(if $(itv-version),compat/version.o)
CFLAGS_drivers/compat/version.o += -DITV_VERSION='"$(itv-version)"'

panel-innolux-tv-y := $(addprefix drivers/,$(panel-innolux-tv-y))

# drivers/compat/Makefile searches the kernel's headers, so they must be there. Debian splits them
# into two packages, and $(srctree) is the one that has include/linux.
ifeq ($(wildcard $(srctree)/include/drm/drm_panel.h),)
$(error $(srctree) has no include/drm/drm_panel.h: install all of the kernel's headers)
endif

itv-compat-dir := $(itv-src)/drivers/compat
include $(itv-compat-dir)/Makefile
itv-compat += -include $(itv-compat-dir)/compat.h -DITV_HOST_GUARD -DITV_PROVIDER_QUIRKS

# Set the flags for each object, because ccflags-y would also apply to the generated *.mod.c.
$(foreach o,$(panel-innolux-tv-y),$(eval CFLAGS_$(o) += $(itv-compat)))

# The KUnit suites and <trace/define_trace.h> include the driver's headers from this directory.
subdir-ccflags-y += -I$(itv-src)/drivers

ifneq ($(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST),)
obj-$(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST) += kunit/
export ITV_COMPAT_FLAGS := $(itv-compat)
endif
