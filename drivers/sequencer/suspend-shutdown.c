// SPDX-License-Identifier: GPL-2.0
/*
 * Sleep, hibernation, shutdown and unbind. Turning the panel off is the host's job,
 * and it has normally gone first. But it may have no such callback, and its video
 * may still run or be about to start. So only the light goes.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/* Put the light out, and wait for T6, for T3 and for the converter's way down. */
static void itv_quiesce_unlocked(struct itv_sequencer *seq, enum itv_state state)
{
	/* A host will start a picture of its own. With nomodeset, remember this one. */
	if (seq->state == ITV_SPLASH && !(seq->config->firmware_only && state == ITV_ASLEEP))
		itv_mode_forget(&seq->mode, ITV_MODE_NONE);

	itv_set_state(seq, state);
	itv_update(seq);
	itv_unstick(seq);
	itv_wait_unlocked(seq, seq->gate.t6_ends_at, false);

	while (seq->next_step_at != ITV_NEVER) {
		itv_wait_unlocked(seq, seq->next_step_at, false);
		itv_update(seq);
	}

	itv_unstick(seq);
	itv_update(seq);
}

void itv_suspend(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce_unlocked(seq, ITV_ASLEEP);
	itv_gate_sleep(&seq->gate, true);
}
EXPORT_SYMBOL_IF_KUNIT(itv_suspend);

/* A host that kept its mode through the sleep will not ask for it again. */
static void itv_wake_unlocked(struct itv_sequencer *seq)
{
	if (seq->config->firmware_only && seq->mode.state == ITV_MODE_UNKNOWN) {
		itv_gate_keep_dark(&seq->gate, seq->config->delays.t5_ms);
		itv_set_state(seq, seq->power.state == ITV_VCC_ON ? ITV_SPLASH : ITV_NO_POWER);
		itv_settle_unlocked(seq, false);
		return;
	}

	if (seq->request == ITV_WANTS_NOTHING)
		itv_set_state(seq, ITV_OFF);
	else if (itv_host_wants_power(seq) && seq->power.state == ITV_VCC_ON)
		itv_set_state(seq, ITV_BLANKED);
	else
		itv_set_state(seq, ITV_NO_POWER);

	if (itv_host_wants_power(seq))
		itv_rest_unlocked(seq);

	if (itv_host_wants_power(seq) && !itv_pins_follow_settings(seq))
		itv_power_up(seq, ITV_BLANKED);

	if (seq->request == ITV_WANTS_PICTURE)
		itv_start_picture_unlocked(seq);

	itv_update(seq);
}

void itv_resume(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_gate_sleep(&seq->gate, false);
	itv_wake_unlocked(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_resume);

/* After hibernation. A bootloader and another kernel have had the panel since we last did. */
void itv_restore(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_take_back(seq);
	itv_wake_unlocked(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_restore);

void itv_shut_down(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce_unlocked(seq, ITV_SHUT_DOWN);

	/* The bootloader will power and light the panel at once, and knows of no wait. */
	if (seq->found_powered && seq->power.state == ITV_VCC_OFF)
		itv_wait_unlocked(seq, max(itv_power_ready_at(&seq->power),
					   seq->controls.black_ends_at), false);
}
EXPORT_SYMBOL_IF_KUNIT(itv_shut_down);

/* At an unbind. Nothing will be left to turn the panel off, so VCC goes whatever stays on. */
void itv_let_go(struct itv_sequencer *seq)
{
	itv_unprepare(seq);

	guard(mutex)(&seq->hw->lock);

	itv_quiesce_unlocked(seq, ITV_SHUT_DOWN);
	itv_power_cut(&seq->power);
}
EXPORT_SYMBOL_IF_KUNIT(itv_let_go);
