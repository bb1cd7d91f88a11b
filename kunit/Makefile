# SPDX-License-Identifier: GPL-2.0

# The sources include the driver's headers by their path, as "models/models.h". In the
# kernel's tree this directory is innolux-tv/tests/, and this line finds them.
ccflags-y += -I$(src)/..

panel-innolux-tv-kunit-y := \
	duty_test.o \
	helpers.o \
	limits_test.o \
	messages_test.o \
	models_test.o \
	modes_test.o \
	random_modes_test.o \
	reference.o \
	sheets.o \
	sequencer/actions.o \
	sequencer/cases_test.o \
	sequencer/clock.o \
	sequencer/fake_hw.o \
	sequencer/fake_rails.o \
	sequencer/host.o \
	sequencer/preconditions.o \
	sequencer/progress.o \
	sequencer/rules.o \
	sequencer/search.o \
	sequencer/search_test.o \
	sequencer/setup.o

# Only the coverage of the driver matters, and counting these lines would slow the search.
$(foreach o,$(panel-innolux-tv-kunit-y),$(eval GCOV_PROFILE_$(o) := n))

obj-$(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST) += panel-innolux-tv-kunit.o

# Out of tree only: the top Kbuild gives these flags, and the path to the headers.
$(foreach o,$(panel-innolux-tv-kunit-y),$(eval CFLAGS_$(o) += $(ITV_COMPAT_FLAGS)))
