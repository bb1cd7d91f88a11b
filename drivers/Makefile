# SPDX-License-Identifier: GPL-2.0
# The objects of the panel-innolux-tv module, the DRM driver for Chimei Innolux LVDS TV panels.
#
#   .            the interfaces to Linux: probe, DRM, I2C, sysfs, debugfs and the device tree
#   hw/          access to the clock, GPIOs, regulators, PWM and backlight
#   models/      the datasheets as data, and the validation of video modes
#   sequencer/   the code that decides when each of the panel's signals changes

panel-innolux-tv-y := \
	backlight-device.o \
	debugfs.o \
	dt.o \
	dt-warnings.o \
	host.o \
	host-pm.o \
	modes.o \
	panel.o \
	sysfs.o \
	trace.o \
	hw/backlight.o \
	hw/clock.o \
	hw/gpio.o \
	hw/kernel-hw.o \
	hw/lr.o \
	hw/notify.o \
	hw/pwm.o \
	hw/regulator.o \
	hw/regulator-events.o \
	models/duty.o \
	models/models.o \
	models/timing.o \
	sequencer/backlight-builtin.o \
	sequencer/backlight-epwm.o \
	sequencer/backlight-external.o \
	sequencer/backlight-fault.o \
	sequencer/backlight-gate.o \
	sequencer/boot-state.o \
	sequencer/controls.o \
	sequencer/log.o \
	sequencer/mode.o \
	sequencer/pins.o \
	sequencer/power-sequence.o \
	sequencer/recovery.o \
	sequencer/settings.o \
	sequencer/state-machine.o \
	sequencer/supply.o \
	sequencer/suspend-shutdown.o \
	sequencer/tcon.o \
	sequencer/vcc.o
panel-innolux-tv-$(CONFIG_DRM_PANEL_INNOLUX_TV_TCON) += i2c.o

# <trace/define_trace.h> includes our trace.h again, and needs this directory in its search path.
CFLAGS_trace.o := -I$(src)

obj-$(CONFIG_DRM_PANEL_INNOLUX_TV) += panel-innolux-tv.o
