# SPDX-License-Identifier: GPL-2.0

KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)

.PHONY: modules modules_install clean kernel-tree help

modules modules_install: kernel-tree
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@

kernel-tree:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel build tree in $(KDIR)."; \
		echo "Install your kernel's headers, or set KDIR (and ARCH and CROSS_COMPILE)."; \
		exit 1; } >&2

clean:
	rm -rf build
	if test -f $(KDIR)/Makefile; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi

help::
	@echo 'make [modules]        build the module: KDIR or KERNEL_SRC, ARCH, CROSS_COMPILE'
	@echo 'make modules_install  install it: INSTALL_MOD_PATH'

# The other targets need a whole checkout. The DKMS package has only the module's sources.
ifneq ($(wildcard scripts/make-deb),)

MODEL ?= v546hk3-ps5
kernel-option = $(if $(KERNEL),--kernel '$(KERNEL)')

.PHONY: demo kunit test test-deep lint soak mutants bench deb deb-tools deb-board patches

demo:
	@scripts/board demo $(kernel-option) '$(MODEL)'

test:
	@scripts/run-tests '$(KERNEL)'

test-deep:
	@scripts/run-tests --deep '$(KERNEL)'

lint:
	@scripts/run-tests --lint

soak:
	@scripts/board soak $(kernel-option) $(if $(SEED),--seed '$(SEED)')

kunit mutants bench:
	@scripts/board $@ $(kernel-option)

deb patches:
	@scripts/make-$@

deb-tools:
	@scripts/make-deb tools

deb-board:
	@scripts/make-deb board $(DEB_ARCH)

help::
	@echo 'make deb              build the DKMS package'
	@echo 'make deb-tools        build the package of the tools for the workstation'
	@echo 'make deb-board        build the package of the selftest and the player: DEB_ARCH'
	@echo 'make patches          write the series for upstream'
	@echo 'make demo             light a virtual panel: MODEL, KERNEL'
	@echo 'make kunit            run the KUnit suites under QEMU: KERNEL'
	@echo 'make test             run the checks that need no large kernel build: KERNEL'
	@echo 'make test-deep        run the rest: sanitizers, other kernels, packages: KERNEL'
	@echo 'make lint             run the style and type checks alone'
	@echo 'make soak             run 100,000 random operations, then look for data races: SEED'
	@echo 'make mutants          plant faults in the driver, and expect the tests to catch them'
	@echo 'make bench            time the driver against panel-lvds'
	@echo 'KERNEL is the kernel to build and boot: 5.10, 6.1, 6.12 or newest.'
	@echo 'Without it, the demo boots a kernel as Debian packages it, and the rest use 6.12.'

endif
