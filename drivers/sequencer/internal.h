/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the sequencer's own files share. All of it expects the lock held. A function
 * that waits drops it meanwhile, so anything may have changed by the time it returns.
 */
#ifndef ITV_SEQUENCER_INTERNAL_H
#define ITV_SEQUENCER_INTERNAL_H

#include "sequencer.h"

static inline bool itv_is_awake(const struct itv_sequencer *seq)
{
	return seq->state != ITV_STATE_ASLEEP && seq->state != ITV_STATE_SHUT_DOWN;
}

static inline bool itv_has_video(const struct itv_sequencer *seq)
{
	return seq->state == ITV_STATE_SPLASH || seq->state == ITV_STATE_RUNNING;
}

static inline bool itv_host_wants_power(const struct itv_sequencer *seq)
{
	return seq->request == ITV_REQUEST_POWER || seq->request == ITV_REQUEST_PICTURE;
}

/* In the other states a setting is only stored. */
static inline bool itv_pins_follow_settings(const struct itv_sequencer *seq)
{
	return itv_has_video(seq) || seq->state == ITV_STATE_POWERED;
}

/* state-machine.c */
void itv_set_state(struct itv_sequencer *seq, enum itv_state state);
void itv_set_state_if_awake(struct itv_sequencer *seq, enum itv_state state);
int itv_run_due_steps(struct itv_sequencer *seq);
void itv_retry_turn_off(struct itv_sequencer *seq);
int itv_wait_until(struct itv_sequencer *seq, ktime_t until, bool killable);
void itv_wait_until_settled(struct itv_sequencer *seq, bool killable);

/* power-sequence.c */
void itv_wait_for_power_on_allowed(struct itv_sequencer *seq);
int itv_power_up(struct itv_sequencer *seq, enum itv_state state);
void itv_start_picture(struct itv_sequencer *seq);
void itv_end_picture(struct itv_sequencer *seq);

/* boot-state.c */
void itv_readopt_after_restore(struct itv_sequencer *seq);

#endif
