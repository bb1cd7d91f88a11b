################################################################################
#
# panel-innolux-tv
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

# The package downloads nothing. It builds the checkout that contains this external tree.
PANEL_INNOLUX_TV_SITE = $(abspath $(BR2_EXTERNAL_PANEL_INNOLUX_TV_PATH)/../..)
PANEL_INNOLUX_TV_SITE_METHOD = local
PANEL_INNOLUX_TV_VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' \
	$(PANEL_INNOLUX_TV_SITE)/dkms.conf)
PANEL_INNOLUX_TV_LICENSE = GPL-2.0
PANEL_INNOLUX_TV_LICENSE_FILES = LICENSE

# Only source files are copied, because the checkout may contain object files that were built
# for another kernel.
PANEL_INNOLUX_TV_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	$(foreach path,/LICENSE /dkms.conf /Kbuild /drivers/ /drivers/**/ \
		/drivers/**Makefile /drivers/**.[ch] \
		/examples/ /examples/play/ /examples/Makefile /examples/**.[ch] \
		/selftests/ /selftests/real-board/ /selftests/real-board/Makefile \
		/selftests/real-board/*.[ch],--include '$(path)') \
	--exclude '*'

PANEL_INNOLUX_TV_KERNEL_OPTIONS = $(shell sed -n 's/=y$$//p' \
	$(PANEL_INNOLUX_TV_SITE)/packaging/panel-innolux-tv.cfg)

define PANEL_INNOLUX_TV_LINUX_CONFIG_FIXUPS
	$(foreach option,$(PANEL_INNOLUX_TV_KERNEL_OPTIONS),\
		$(call KCONFIG_ENABLE_OPT,$(option))$(sep))
endef

define PANEL_INNOLUX_TV_INSTALL_SOFTDEPS
	$(INSTALL) -D -m 644 -t $(TARGET_DIR)/lib/modprobe.d \
		$(PANEL_INNOLUX_TV_SITE)/packaging/zz-panel-innolux-tv.conf
endef
PANEL_INNOLUX_TV_POST_INSTALL_TARGET_HOOKS += PANEL_INNOLUX_TV_INSTALL_SOFTDEPS

# Both Makefiles add to CFLAGS or have a default for it, so the flags go in the environment. The
# kselftest framework sets CC itself, unless it is given on the command line.
ifeq ($(BR2_PACKAGE_PANEL_INNOLUX_TV_SELFTEST),y)
define PANEL_INNOLUX_TV_BUILD_SELFTEST
	$(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D)/selftests/real-board \
		CC="$(TARGET_CC)" KERNEL_SOURCE=$(LINUX_DIR)
endef
define PANEL_INNOLUX_TV_INSTALL_SELFTEST
	$(INSTALL) -D -m 755 -t $(TARGET_DIR)/usr/bin $(@D)/selftests/real-board/panel-selftest
endef
PANEL_INNOLUX_TV_POST_INSTALL_TARGET_HOOKS += PANEL_INNOLUX_TV_INSTALL_SELFTEST
endif

ifeq ($(BR2_PACKAGE_PANEL_INNOLUX_TV_STEREO_PLAY),y)
PANEL_INNOLUX_TV_DEPENDENCIES += host-pkgconf libdrm
define PANEL_INNOLUX_TV_BUILD_STEREO_PLAY
	$(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D)/examples PROGRAMS=stereo-play
endef
define PANEL_INNOLUX_TV_INSTALL_STEREO_PLAY
	$(INSTALL) -D -m 755 -t $(TARGET_DIR)/usr/bin $(@D)/examples/stereo-play
endef
PANEL_INNOLUX_TV_POST_INSTALL_TARGET_HOOKS += PANEL_INNOLUX_TV_INSTALL_STEREO_PLAY
endif

define PANEL_INNOLUX_TV_BUILD_CMDS
	$(PANEL_INNOLUX_TV_BUILD_SELFTEST)
	$(PANEL_INNOLUX_TV_BUILD_STEREO_PLAY)
endef

ifeq ($(BR2_PACKAGE_HAS_UDEV),y)
define PANEL_INNOLUX_TV_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 644 -t $(TARGET_DIR)/lib/udev/rules.d \
		$(PANEL_INNOLUX_TV_SITE)/packaging/60-panel-innolux-tv.rules
endef
else
define PANEL_INNOLUX_TV_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 755 -t $(TARGET_DIR)/etc/init.d \
		$(PANEL_INNOLUX_TV_PKGDIR)/S05panel-innolux-tv
endef
endif

$(eval $(kernel-module))
$(eval $(generic-package))
