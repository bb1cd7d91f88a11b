# SPDX-License-Identifier: GPL-2.0
# Builds the test programs that run on the virtual board. selftests/runner/build.py calls it, and
# sets CROSS_COMPILE and these variables:
#
#     GUEST          the guest's root file system, unpacked from Debian's packages
#     KERNEL_SOURCE  a kernel tree, for kselftest_harness.h

EXAMPLES := ../../examples

# The programs run on the guest's C library, so they are built against it.
SYSROOT := $(GUEST)
CC := $(CROSS_COMPILE)gcc
include $(EXAMPLES)/sysroot.mk
CC += $(SYSROOT_FLAGS)
CFLAGS := -s -Wall -Werror -D_GNU_SOURCE -pthread -I$(KERNEL_SOURCE)/tools/testing/selftests
LDLIBS := $(SYSROOT_LIBDRM)

TESTS := $(basename $(wildcard *.c))
LIB := $(patsubst %.c,%.o,$(wildcard lib/*.c))

$(TESTS): %: %.o $(LIB)
	$(CC) $(CFLAGS) -o $@ $^ $(LDLIBS)

$(LIB) $(TESTS:=.o): $(wildcard lib/*.h) Makefile

.PHONY: examples
stereo-flip stereo-play: examples ;
examples:
	$(MAKE) -C $(EXAMPLES) install SYSROOT=$(GUEST) CC=$(CROSS_COMPILE)gcc \
		CFLAGS='-O2 -s -Wall -Werror' DESTDIR= BINDIR=$(CURDIR)
