/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the sequencer's own files share. All of it expects the lock held. A function
 * with "unlocked" in its name drops it meanwhile, so anything may have changed by
 * the time it returns.
 */
#ifndef ITV_SEQUENCER_INTERNAL_H
#define ITV_SEQUENCER_INTERNAL_H

#include "sequencer.h"

static inline bool itv_is_awake(const struct itv_sequencer *seq)
{
	return seq->state != ITV_ASLEEP && seq->state != ITV_SHUT_DOWN;
}

static inline bool itv_has_video(const struct itv_sequencer *seq)
{
	return seq->state == ITV_SPLASH || seq->state == ITV_RUNNING;
}

static inline bool itv_host_wants_power(const struct itv_sequencer *seq)
{
	return seq->request == ITV_WANTS_POWER || seq->request == ITV_WANTS_PICTURE;
}

/* In the other states a setting is only stored. */
static inline bool itv_pins_follow_settings(const struct itv_sequencer *seq)
{
	return itv_has_video(seq) || seq->state == ITV_POWERED;
}

/* state-machine.c */
void itv_set_state(struct itv_sequencer *seq, enum itv_state state);
void itv_enter(struct itv_sequencer *seq, enum itv_state state);
int itv_update(struct itv_sequencer *seq);
void itv_unstick(struct itv_sequencer *seq);
int itv_wait_unlocked(struct itv_sequencer *seq, ktime_t until, bool killable);
void itv_settle_unlocked(struct itv_sequencer *seq, bool killable);

/* power-sequence.c */
void itv_rest_unlocked(struct itv_sequencer *seq);
int itv_power_up(struct itv_sequencer *seq, enum itv_state state);
void itv_start_picture_unlocked(struct itv_sequencer *seq);
void itv_end_picture_unlocked(struct itv_sequencer *seq);

/* boot-state.c */
void itv_take_back(struct itv_sequencer *seq);

#endif
