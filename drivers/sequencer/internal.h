/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers that are shared by the files which implement the entry points of the sequencer, the code
 * that decides when each of the panel's signals changes. Nothing outside this directory includes
 * this header. sequencer.h describes the states and the locking.
 *
 * The display host, or "host", is the display controller that sends the video and calls the panel's
 * drm_panel callbacks: prepare, enable, disable and unprepare. A "setting" is the level that one of
 * the panel's control pins should have while the panel is powered (controls.h).
 *
 * Every function here expects the sequencer's mutex, &itv_hw.lock, to be held. The functions that
 * are only declared here are documented where they are defined. Those that wait drop the lock while
 * they sleep, so the caller must expect the state to have changed.
 */
#ifndef ITV_SEQUENCER_INTERNAL_H
#define ITV_SEQUENCER_INTERNAL_H

#include "sequencer.h"

/* Returns true unless the system is suspended or shutting down, or the driver is unbinding. */
static inline bool itv_is_awake(const struct itv_sequencer *seq)
{
	return seq->state != ITV_STATE_ASLEEP && seq->state != ITV_STATE_SHUT_DOWN;
}

/*
 * Returns true while the bootloader's picture is kept, and from enable to disable, unless VCC has
 * failed or itv_is_awake() is false. In the other states the video may still be running, but the
 * sequencer does not rely on it.
 */
static inline bool itv_has_video(const struct itv_sequencer *seq)
{
	return seq->state == ITV_STATE_SPLASH || seq->state == ITV_STATE_RUNNING;
}

/* Returns true between a successful prepare and the unprepare, even during a system suspend. */
static inline bool itv_host_wants_power(const struct itv_sequencer *seq)
{
	return seq->request == ITV_REQUEST_POWER || seq->request == ITV_REQUEST_PICTURE;
}

/* Returns true from the return of a prepare, even one that failed, until the host has stopped. */
static inline bool itv_host_may_send_video(const struct itv_sequencer *seq)
{
	return itv_host_wants_power(seq) || seq->request == ITV_REQUEST_PREPARE_FAILED;
}

/*
 * Returns true if the panel is in use: it is powered, and has video or is about to get video. A new
 * setting is then written to its pin at once. In the other states the setting is only stored, and
 * reaches the pin at the next power-up or enable.
 */
static inline bool itv_pins_follow_settings(const struct itv_sequencer *seq)
{
	return itv_has_video(seq) || seq->state == ITV_STATE_POWERED;
}

/* state-machine.c */
void itv_set_state(struct itv_sequencer *seq, enum itv_state state);
void itv_set_state_if_awake(struct itv_sequencer *seq, enum itv_state state);
int itv_run_due_steps(struct itv_sequencer *seq);
void itv_retry_failed_steps(struct itv_sequencer *seq);
int itv_sleep(struct itv_sequencer *seq, ktime_t until, bool killable);
int itv_wait_until(struct itv_sequencer *seq, ktime_t until, bool killable);
void itv_wait_until_settled(struct itv_sequencer *seq, bool killable);

/* power-sequence.c */
int itv_power_up(struct itv_sequencer *seq, bool may_abort);
void itv_start_picture(struct itv_sequencer *seq);
void itv_end_picture(struct itv_sequencer *seq);
void itv_power_down(struct itv_sequencer *seq);

/* recovery.c */
void itv_recovery_check_vcc(struct itv_sequencer *seq);
void itv_recovery_retry_backlight(struct itv_sequencer *seq);
bool itv_recovery_check_vbl(struct itv_sequencer *seq);
void itv_recovery_stop_video(struct itv_sequencer *seq);
void itv_recovery_reset(struct itv_sequencer *seq);
void itv_recovery_follow_picture(struct itv_sequencer *seq, enum itv_panel_state panel_state);

/* boot-state.c */
void itv_readopt_after_restore(struct itv_sequencer *seq);

#endif
