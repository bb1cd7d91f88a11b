/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface of the sequencer, the part of this panel driver that decides when each of the
 * panel's signals changes. Start here: the sections below explain the design of the whole
 * directory.
 *
 * The files in the parent directory call the itv_seq_*() entry points: panel.c for probe, the
 * drm_panel callbacks and power management; sysfs.c, debugfs.c and backlight-device.c for the
 * user's settings; i2c.c when the panel's I2C client comes or goes; and host.c to recover from a
 * fault of the panel's supply. The work items in hw/ call itv_seq_update() and
 * itv_seq_i2c_write_done(). Each entry point is documented where it is defined.
 *
 * The prefix "itv" on the driver's names stands for Innolux TV. V570H1, V546HK3, V650HP1, V500DK1
 * and V580DK1 are the panel models, and a reference such as "V650HP1 6.3" is to a section of that
 * model's datasheet.
 */
#ifndef ITV_SEQUENCER_H
#define ITV_SEQUENCER_H

#include "backlight-builtin.h"
#include "backlight-external.h"
#include "controls.h"
#include "mode.h"
#include "recovery.h"
#include "tcon.h"
#include "vcc.h"

/**
 * DOC: Overview
 *
 * The sequencer decides when each of the panel's signals changes: the 12 V logic supply (VCC), the
 * control pins of the panel's timing controller (T-con), the I2C writes to the T-con, and the
 * backlight. The sequencer reaches the hardware and the clock only through &struct itv_hw_ops
 * (hw-ops.h), so KUnit can run the whole sequencer against fake hardware.
 *
 * Except in a recovery (recovery.c), the sequencer does not control the LVDS video. The display
 * host (the display controller and the LVDS transmitter, with their drivers; "the host" for short)
 * starts the video between our prepare and enable callbacks, and stops it between disable and
 * unprepare. The delays T2 to T6 are those of section 6.2 of the datasheets, and &struct itv_delays
 * (models/models.h) says what we assume about them::
 *
 *   VCC on -T2-> video on -T5-> backlight on
 *   backlight off -T6-> video off -T3-> VCC off -T4-> VCC on again
 *
 * There is one more delay, the black interval. After each edge of the 2D/3D pin, which switches
 * stereoscopic 3D on and off, the T-con shows black for more than 650 ms. V546HK3 6.2.2 and V650HP1
 * 6.3 say so, and we assume the same for V500DK1 and V580DK1. The sequencer keeps the backlight off
 * during that time, and does not change the pin again.
 */

/**
 * DOC: States
 *
 * The host's callbacks move the sequencer through &enum itv_state::
 *
 *   OFF -prepare-> POWERED -enable-> RUNNING -disable-> BLANKED -unprepare-> OFF
 *
 * Probe starts in OFF, or in SPLASH if it keeps the bootloader's picture. A prepare leads from
 * SPLASH straight to RUNNING if the picture can continue in the new mode. A VCC that fails while it
 * is needed leads to NO_POWER, from where recovery.c has the host stop its video and start again.
 *
 * A system suspend leads from any state to ASLEEP, and a shutdown or an unbind leads to SHUT_DOWN.
 * The host can still call us in those two states. We then switch VCC as asked but keep the
 * backlight off, and record the call in &enum itv_request so that a resume can act on the request.
 */

/**
 * DOC: Waits
 *
 * A step is one change of a signal, such as turning VCC off. A step that a delay must follow sets a
 * deadline, which is the earliest time for the next step. An entry point changes the state or a
 * setting (a value such as the brightness, or the level that a control pin should have) and then
 * calls itv_run_due_steps(), which takes each step whose deadline has passed and sets a timer for
 * the next one. The timer calls the same function. An entry point that must not return before a
 * step sleeps until that step's deadline. Because the deadlines are kept in the sequencer and not
 * in the sleeping task, no delay is shortened when that task is killed or when a second caller
 * arrives.
 */

/**
 * DOC: Locking
 *
 * One mutex, &itv_hw.lock, protects all of the sequencer's state. The entry points, whose names
 * start with itv_seq_, take the lock themselves if they need it. They drop the lock while they
 * sleep until a deadline, so another entry point may run in the middle of one, and the state may
 * have changed after any wait. An I2C write to the T-con runs without the lock too, so that a slow
 * bus cannot delay the response to a fault.
 *
 * The components are the structures that &struct itv_sequencer embeds, each with its own file, such
 * as &struct itv_vcc. Their functions expect the lock to be held, and never drop it. Their
 * initialisation functions run before anything else can reach the sequencer.
 *
 * Two more things run without the lock. First, the entry points that are inline functions in this
 * file only read, with READ_ONCE(), so that reading a setting from sysfs never waits. Second, in 3D
 * a worker in hw/lr.c drives the L/R pin, which tells the panel which eye each frame is for. The
 * worker owns that pin until the sequencer stops the worker.
 *
 * The lock order is: first &itv_host.commit_lock, then DRM's modeset locks, then the other locks of
 * panel.c, host.c, i2c.c and our own backlight device, then &itv_hw.lock, and then the locks of an
 * external backlight device.
 */

/**
 * enum itv_state - the state of the sequencer
 * @ITV_STATE_OFF: No host is using the panel. VCC is off, is about to go off after T3, or is as
 *	the bootloader left it.
 * @ITV_STATE_SPLASH: The bootloader's picture is showing, and no host has prepared the panel yet.
 * @ITV_STATE_POWERED: VCC is on and the control pins are driven. The video is about to start.
 * @ITV_STATE_RUNNING: The video is running, and the backlight may be on.
 * @ITV_STATE_BLANKED: VCC is on and the backlight is off. The panel has been disabled, or has
 *	resumed and is not enabled yet.
 * @ITV_STATE_NO_POWER: VCC is needed, but it has failed to turn on or has been lost.
 * @ITV_STATE_ASLEEP: The system is suspended. The backlight stays off until the system resumes.
 * @ITV_STATE_SHUT_DOWN: The system is shutting down or the driver is unbinding. The backlight stays
 *	off for good.
 * @ITV_NUM_STATES: The number of states.
 */
enum itv_state {
	ITV_STATE_OFF,
	ITV_STATE_SPLASH,
	ITV_STATE_POWERED,
	ITV_STATE_RUNNING,
	ITV_STATE_BLANKED,
	ITV_STATE_NO_POWER,
	ITV_STATE_ASLEEP,
	ITV_STATE_SHUT_DOWN,
	ITV_NUM_STATES
};

/**
 * enum itv_request - what the display host last asked for
 * @ITV_REQUEST_NONE: The panel is not prepared.
 * @ITV_REQUEST_PREPARING: A prepare is in progress, so the video has not started yet.
 * @ITV_REQUEST_PREPARE_FAILED: The last prepare failed. The DRM core of newer kernels does not call
 *	our unprepare in that case, so the disable has to end the request.
 * @ITV_REQUEST_POWER: The panel is prepared but not enabled.
 * @ITV_REQUEST_PICTURE: The panel is prepared and enabled.
 *
 * A system suspend changes the state but not the request, so that the resume can bring the panel
 * back to what the host asked for.
 */
enum itv_request {
	ITV_REQUEST_NONE,
	ITV_REQUEST_PREPARING,
	ITV_REQUEST_PREPARE_FAILED,
	ITV_REQUEST_POWER,
	ITV_REQUEST_PICTURE,
};

/**
 * enum itv_panel_state - the values of the sysfs file panel_state
 * @ITV_PANEL_OFF: There is no picture. VCC has not failed, and nothing has failed to turn off.
 * @ITV_PANEL_ON: The video is running, and the backlight is on unless its brightness is 0 or it is
 *	off briefly, as in a black interval.
 * @ITV_PANEL_BAD_MODE: The backlight is kept off because the video mode is invalid.
 * @ITV_PANEL_FAILED: A supply, a pin, the backlight or the choice of the T-con's input has failed.
 */
enum itv_panel_state {
	ITV_PANEL_OFF,
	ITV_PANEL_ON,
	ITV_PANEL_BAD_MODE,
	ITV_PANEL_FAILED,
};

/**
 * enum itv_dimming - the values of the sysfs file local_dimming
 * @ITV_DIMMING_OFF: The local dimming pin, LD_EN, is low.
 * @ITV_DIMMING_ON: LD_EN is high.
 * @ITV_DIMMING_DEMO: LD_EN is high, and the T-con is told over I2C to show its split-screen demo.
 */
enum itv_dimming {
	ITV_DIMMING_OFF,
	ITV_DIMMING_ON,
	ITV_DIMMING_DEMO,
};

/**
 * struct itv_sequencer - the state of one panel's sequencer
 * @hw: The hardware operations, and the lock.
 * @config: What the device tree says about the panel.
 * @state: Where the panel is in its power sequence. Change this only with itv_set_state().
 * @request: What the host last asked for. A resume restores the panel from this, because @state is
 *	%ITV_STATE_ASLEEP by then.
 * @panel_state: The value of the sysfs file panel_state. It is stored so that sysfs can read it
 *	without the lock, and so that userspace is notified only of a change.
 * @found_powered: VCC was on at probe, so we expect the bootloader to turn VCC on right after a
 *	reboot. A shutdown that finds VCC off then waits for T4 to end.
 * @video_may_run: The panel may be receiving video. This is set from the return of a prepare until
 *	the video is known to have stopped, and also if VCC was found on.
 * @video_lacks_vcc: VCC has failed while @video_may_run was set. VCC may come on again only T4
 *	after that video has stopped.
 * @next_step_at: The deadline of the next step, or %ITV_NEVER if no step is pending. Retries and
 *	the polling of @fault do not count as steps.
 * @retry_at: When to try the steps that have failed again; see itv_retry_failed_steps().
 * @retry_ms: The current interval between those retries, or 0 if no retry is scheduled.
 * @recovery: The record of the faults of the supplies.
 * @pins: What is known about the level of each GPIO.
 * @controls: The level that each of the T-con's control pins should have, and when the pin may
 *	change.
 * @vcc: The panel's logic supply.
 * @mode: The video mode that the host has committed.
 * @tcon: The I2C writes to the T-con.
 * @gate: The backlight gate: the one component that decides whether the backlight may be on.
 * @fault: The monitor of a built-in backlight's fault output.
 * @builtin_bl: The backlight that is built into the panel, if &itv_config.has_builtin_bl is set.
 * @external_bl: Otherwise, the backlight that has a driver of its own, if the board has one.
 */
struct itv_sequencer {
	struct itv_hw *hw;
	const struct itv_config *config;

	enum itv_state state;
	enum itv_request request;
	enum itv_panel_state panel_state;
	bool found_powered;
	bool video_may_run;
	bool video_lacks_vcc;
	ktime_t next_step_at;
	ktime_t retry_at;
	u32 retry_ms;

	struct itv_recovery recovery;
	struct itv_pins pins;
	struct itv_controls controls;
	struct itv_vcc vcc;
	struct itv_mode mode;
	struct itv_tcon tcon;
	struct itv_gate gate;
	struct itv_fault fault;
	union {
		struct itv_builtin_bl builtin_bl;
		struct itv_external_bl external_bl;
	};
};

/* boot-state.c */
void itv_seq_init(struct itv_sequencer *seq, struct itv_hw *hw, const struct itv_config *config);
void itv_seq_adopt_boot_state(struct itv_sequencer *seq);

/* state-machine.c */
const char *itv_seq_state_name(enum itv_state state);
void itv_seq_update(struct itv_sequencer *seq);
void itv_seq_i2c_write_done(struct itv_sequencer *seq, int result);

/* power-sequence.c */
int itv_seq_prepare(struct itv_sequencer *seq, const struct videomode *vm);
void itv_seq_enable(struct itv_sequencer *seq);
void itv_seq_disable(struct itv_sequencer *seq);
void itv_seq_unprepare(struct itv_sequencer *seq);
bool itv_seq_host_is_active(struct itv_sequencer *seq);

/* recovery.c */
void itv_seq_recover(struct itv_sequencer *seq,
		     int (*set_video)(struct itv_sequencer *seq, bool on));
void itv_seq_abort_recovery(struct itv_sequencer *seq);
const char *itv_seq_get_last_fault(struct itv_sequencer *seq, enum itv_rail *rail);

/* suspend-shutdown.c */
void itv_seq_suspend(struct itv_sequencer *seq);
void itv_seq_resume(struct itv_sequencer *seq);
void itv_seq_restore(struct itv_sequencer *seq);
void itv_seq_shutdown(struct itv_sequencer *seq);
void itv_seq_begin_removal(struct itv_sequencer *seq);
void itv_seq_wait_for_host(struct itv_sequencer *seq);
void itv_seq_remove(struct itv_sequencer *seq);

/* settings.c */
int itv_seq_set_stereo(struct itv_sequencer *seq, bool on);
int itv_seq_set_dimming(struct itv_sequencer *seq, enum itv_dimming dimming);
int itv_seq_set_option(struct itv_sequencer *seq, enum itv_pin pin, bool high);
int itv_seq_set_brightness(struct itv_sequencer *seq, u32 brightness);
void itv_seq_set_i2c_state(struct itv_sequencer *seq, enum itv_i2c_state i2c_state);
u32 itv_seq_get_brightness(struct itv_sequencer *seq);
bool itv_seq_get_backlight_fault(struct itv_sequencer *seq);

/**
 * itv_seq_get_setting() - read the setting of a control pin
 * @seq: The sequencer.
 * @pin: One of the T-con's pins.
 *
 * Context: Any context. Does not take the lock.
 * Return: The level that the pin should have while the panel is powered.
 */
static inline bool itv_seq_get_setting(const struct itv_sequencer *seq, enum itv_pin pin)
{
	return itv_control_get(&seq->controls, pin);
}

/**
 * itv_seq_get_dimming() - read the local dimming setting
 * @seq: The sequencer.
 *
 * Context: Any context. Does not take the lock.
 * Return: The setting.
 */
static inline enum itv_dimming itv_seq_get_dimming(const struct itv_sequencer *seq)
{
	if (READ_ONCE(seq->tcon.demo))
		return ITV_DIMMING_DEMO;

	return itv_seq_get_setting(seq, ITV_PIN_LD_EN) ? ITV_DIMMING_ON : ITV_DIMMING_OFF;
}

/**
 * itv_seq_has_dimming() - tell whether a local dimming setting is available
 * @seq: The sequencer.
 * @dimming: The setting.
 *
 * "On" is always available, because a board with no GPIO for LD_EN is taken to leave the pin
 * unconnected, and an unconnected LD_EN enables local dimming. "Off" needs that GPIO, and the demo
 * needs the T-con's I2C client.
 *
 * Context: Any context. Does not take the lock.
 * Return: False if itv_seq_set_dimming() would refuse the setting now with -EOPNOTSUPP.
 */
static inline bool itv_seq_has_dimming(const struct itv_sequencer *seq, enum itv_dimming dimming)
{
	if (dimming == ITV_DIMMING_DEMO)
		return itv_tcon_has_demo(&seq->tcon);

	return dimming == ITV_DIMMING_ON || itv_pin_is_wired(seq->hw, ITV_PIN_LD_EN);
}

/**
 * itv_seq_get_panel_state() - read the state that is reported to userspace
 * @seq: The sequencer.
 *
 * Context: Any context. Does not take the lock.
 * Return: The value of the sysfs file panel_state.
 */
static inline enum itv_panel_state itv_seq_get_panel_state(const struct itv_sequencer *seq)
{
	return READ_ONCE(seq->panel_state);
}

/**
 * itv_seq_get_fault_count() - read the number of faults that the supplies have had
 * @seq: The sequencer.
 *
 * Context: Any context. Does not take the lock.
 * Return: The value of the sysfs file fault_count.
 */
static inline u32 itv_seq_get_fault_count(const struct itv_sequencer *seq)
{
	return READ_ONCE(seq->recovery.fault_count);
}

#endif
