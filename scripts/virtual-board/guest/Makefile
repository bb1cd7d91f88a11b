# SPDX-License-Identifier: GPL-2.0
# Builds "save" against the guest's C library. The caller gives SYSROOT and CROSS_COMPILE.

CC := $(CROSS_COMPILE)gcc
include ../../../examples/sysroot.mk

save: save.c
	$(CC) $(SYSROOT_FLAGS) -s -Wall -Werror -o $@ $<
