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
		/drivers/**Makefile /drivers/**.[ch],--include '$(path)') \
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
