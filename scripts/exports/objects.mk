# SPDX-License-Identifier: GPL-2.0
# Print what the kbuild file of $(dir) builds, as "y|m ITEM PART..." lines.

src := $(srctree)/$(dir)
obj := $(src)

.PHONY: list-objects
list-objects: ; @:

include include/config/auto.conf
include $(firstword $(wildcard $(src)/Kbuild $(src)/Makefile))

parts = $(or $(strip $($(1:.o=-y)) $($(1:.o=-objs)) $(if $(2),$($(1:.o=-m)))),$(1))
$(foreach o,$(obj-y) $(lib-y) $(lib-m),$(info y $(o) $(call parts,$(o))))
$(foreach o,$(filter-out $(obj-y),$(obj-m)),$(info m $(o) $(call parts,$(o),m)))
