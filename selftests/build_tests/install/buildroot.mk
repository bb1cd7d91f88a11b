# SPDX-License-Identifier: GPL-2.0
# A stand-in for the parts of Buildroot that the package's own commands use. It copies the sources,
# and runs the commands that build and install, with the variables that Buildroot would set. It
# builds no kernel module. test_recipes.py sets O, LINUX_DIR, TARGET_CC and the options.

INSTALL := install
TARGET_DIR := $(O)/target
TARGET_CONFIGURE_OPTS = CC="$(TARGET_CC)" CPPFLAGS="-D_FILE_OFFSET_BITS=64" CFLAGS="-O0" \
	LDFLAGS="" PKG_CONFIG="pkg-config"
PANEL_INNOLUX_TV_PKGDIR = $(BR2_EXTERNAL_PANEL_INNOLUX_TV_PATH)/package/panel-innolux-tv

define sep


endef

include $(BR2_EXTERNAL_PANEL_INNOLUX_TV_PATH)/external.mk

$(O)/build/.stamp:
	rsync -a $(PANEL_INNOLUX_TV_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(PANEL_INNOLUX_TV_SITE)/ $(@D)
	$(PANEL_INNOLUX_TV_BUILD_CMDS)
	$(PANEL_INNOLUX_TV_INSTALL_TARGET_CMDS)
	$(PANEL_INNOLUX_TV_INSTALL_INIT_SYSV)
	$(foreach hook,$(PANEL_INNOLUX_TV_POST_INSTALL_TARGET_HOOKS),$($(hook))$(sep))
