# SPDX-License-Identifier: GPL-2.0
# Include this file to build a program against the C library and libdrm of another root file
# system, such as a board's. Set SYSROOT and CC first. It sets SYSROOT_FLAGS for compiling and
# linking, and SYSROOT_LIBDRM for linking with libdrm.

SYSROOT_FLAGS := --sysroot=$(SYSROOT) -I$(SYSROOT)/usr/include/libdrm

# Debian's cross compiler searches its own headers and libraries first, whatever --sysroot says.
# So name those of SYSROOT explicitly.
multiarch := $(shell $(CC) -print-multiarch)
ifneq ($(multiarch),)
SYSROOT_FLAGS += -B$(SYSROOT)/usr/lib/$(multiarch) \
	-L$(SYSROOT)/usr/lib/$(multiarch) -L$(SYSROOT)/lib/$(multiarch) \
	-nostdinc -isystem $(shell $(CC) -print-file-name=include) \
	-isystem $(SYSROOT)/usr/include/$(multiarch) -isystem $(SYSROOT)/usr/include
endif

# Plain -ldrm would use libdrm.so, which may be a symbolic link to an absolute path, and would then
# point outside SYSROOT.
SYSROOT_LIBDRM := -l:libdrm.so.2
