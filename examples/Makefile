# SPDX-License-Identifier: GPL-2.0
# Builds the two example programs that show 3D on the panel. They need libdrm.
#
#   make [CROSS_COMPILE=aarch64-linux-gnu-] [SYSROOT=/path/to/rootfs]
#   make install [DESTDIR=/path/to/rootfs]
#   make clean
#
# docs/examples.md describes all of the variables.

PROGRAMS := stereo-flip stereo-play
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
CFLAGS ?= -O2 -Wall

ifeq ($(origin CC),default)
CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif
# An SDK that sets PKG_CONFIG_SYSROOT_DIR expects the plain pkg-config, without a target prefix.
PKG_CONFIG ?= $(if $(PKG_CONFIG_SYSROOT_DIR),,$(CROSS_COMPILE))pkg-config

# Find the flags for libdrm: under SYSROOT if that is set, and otherwise from pkg-config.
# "make clean" skips this, so that it works without a compiler.
ifneq ($(MAKECMDGOALS),clean)
target := $(shell $(CC) -dumpmachine)
ifeq ($(target),)
$(error $(CC) does not run: install it, or set CC or CROSS_COMPILE)
endif

ifeq ($(SYSROOT),)
drm_flags := $(shell $(PKG_CONFIG) --cflags libdrm 2>/dev/null)
drm_libs := $(shell $(PKG_CONFIG) --libs libdrm 2>/dev/null)

# Debian's arm64 cross compiler comes without libdrm. If that compiler is in use and pkg-config
# found nothing, build against the root file system of the project's QEMU virtual board.
ifeq ($(CROSS_COMPILE) $(drm_libs),aarch64-linux-gnu- )
$(info $(PKG_CONFIG) finds no libdrm, so building against Debian 12's.)
override SYSROOT := $(shell ../scripts/guest base)
endif
endif

ifneq ($(SYSROOT),)
ifeq ($(wildcard $(SYSROOT)/usr/include/xf86drm.h),)
$(error SYSROOT has no libdrm headers: $(SYSROOT)/usr/include/xf86drm.h is missing)
endif
include sysroot.mk
drm_flags := $(SYSROOT_FLAGS)
drm_libs := $(SYSROOT_LIBDRM)
endif

ifeq ($(drm_libs),)
$(error $(PKG_CONFIG) finds no libdrm for $(target): install it with its headers, or set SYSROOT)
endif
endif

compile = $(CC) $(drm_flags) $(CPPFLAGS) $(CFLAGS) -pthread $(LDFLAGS)

.PHONY: all install clean FORCE

all: $(PROGRAMS)

stereo-play: $(wildcard play/*.[ch])

# signage belongs to the example in ci/, so it is built only on request.
$(sort $(PROGRAMS) signage): %: %.c card.h .build.cmd
	$(compile) -o $@ $(filter %.c,$^) $(drm_libs) $(LDLIBS)

# .build.cmd records the compiler and its flags, and is rewritten only if they change. The programs
# depend on it, so a build for one target never reuses those that were built for another.
.build.cmd: export command = $(compile) $(drm_libs) $(LDLIBS)
.build.cmd: FORCE
	@printf '%s\n' "$$command" | cmp -s - $@ || printf '%s\n' "$$command" >$@

install: $(PROGRAMS)
	install -d '$(DESTDIR)$(BINDIR)'
	install -m 755 $(PROGRAMS) '$(DESTDIR)$(BINDIR)'

clean:
	rm -f $(PROGRAMS) signage .build.cmd
