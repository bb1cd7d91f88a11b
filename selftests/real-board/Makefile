# SPDX-License-Identifier: GPL-2.0
# Builds panel-selftest with the kernel's kselftest rules. If this directory is not under
# tools/testing/selftests/drivers/gpu/ of a kernel tree, set KERNEL_SOURCE to such a tree.

KERNEL_SOURCE ?= ../../../../../..
SELFTESTS := $(wildcard $(KERNEL_SOURCE)/tools/testing/selftests)
ifeq ($(wildcard $(SELFTESTS)/lib.mk),)
$(error Set KERNEL_SOURCE to a kernel's source tree; its headers are not enough)
endif

CFLAGS += -O2 -Wall -D_GNU_SOURCE= -D_FILE_OFFSET_BITS=64 -I$(SELFTESTS) $(KHDR_INCLUDES)
# Some C libraries come without DRM's headers, and "make headers" may not have run.
CFLAGS += -idirafter $(SELFTESTS)/../../../include/uapi -D__user=

# lib.mk sets OUTPUT only if no other make has called this one, as Buildroot's does.
OUTPUT ?= $(CURDIR)

TEST_GEN_PROGS := panel-selftest
LOCAL_HDRS += $(wildcard *.h)

include $(SELFTESTS)/lib.mk

$(OUTPUT)/panel-selftest: $(filter-out panel-selftest.c,$(wildcard *.c))
