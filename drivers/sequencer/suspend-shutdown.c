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
static void itv_quiesce(struct itv_sequencer *seq, enum itv_state state)
{
	/* A host will start a picture of its own. With nomodeset, remember this one. */
	if (seq->state == ITV_STATE_SPLASH &&
	    !(seq->config->nomodeset && state == ITV_STATE_ASLEEP))
		itv_mode_reset(&seq->mode, ITV_MODE_NONE);

	itv_set_state(seq, state);
	itv_run_due_steps(seq);
	itv_retry_turn_off(seq);
	itv_wait_until(seq, seq->gate.t6_ends_at, false);

	while (seq->next_step_at != ITV_NEVER) {
		itv_wait_until(seq, seq->next_step_at, false);
		itv_run_due_steps(seq);
	}

	itv_retry_turn_off(seq);
	itv_run_due_steps(seq);
}

void itv_seq_suspend(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_ASLEEP);
	itv_gate_set_suspended(&seq->gate, true);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_suspend);

/* A host that kept its mode through the sleep will not ask for it again. */
static void itv_wake(struct itv_sequencer *seq)
{
	if (seq->config->nomodeset && seq->mode.state == ITV_MODE_UNKNOWN) {
		itv_gate_keep_off(&seq->gate, seq->config->delays.t5_ms);
		itv_set_state(seq,
			      seq->vcc.state == ITV_VCC_ON ? ITV_STATE_SPLASH : ITV_STATE_NO_POWER);
		itv_wait_until_settled(seq, false);
		return;
	}

	if (seq->request == ITV_REQUEST_NONE)
		itv_set_state(seq, ITV_STATE_OFF);
	else if (itv_host_wants_power(seq) && seq->vcc.state == ITV_VCC_ON)
		itv_set_state(seq, ITV_STATE_BLANKED);
	else
		itv_set_state(seq, ITV_STATE_NO_POWER);

	if (itv_host_wants_power(seq))
		itv_wait_for_power_on_allowed(seq);

	if (itv_host_wants_power(seq) && !itv_pins_follow_settings(seq))
		itv_power_up(seq, ITV_STATE_BLANKED);

	if (seq->request == ITV_REQUEST_PICTURE)
		itv_start_picture(seq);

	itv_run_due_steps(seq);
}

void itv_seq_resume(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_gate_set_suspended(&seq->gate, false);
	itv_wake(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_resume);

/* After hibernation. A bootloader and another kernel have had the panel since we last did. */
void itv_seq_restore(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_readopt_after_restore(seq);
	itv_wake(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_restore);

void itv_seq_shutdown(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_SHUT_DOWN);

	/* The bootloader will power and light the panel at once, and knows of no wait. */
	if (seq->found_powered && seq->vcc.state == ITV_VCC_OFF)
		itv_wait_until(seq, max(itv_vcc_ready_at(&seq->vcc),
					seq->controls.black_ends_at), false);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_shutdown);

/* At an unbind. Nothing will be left to turn the panel off, so VCC goes whatever stays on. */
void itv_seq_remove(struct itv_sequencer *seq)
{
	itv_seq_unprepare(seq);

	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_SHUT_DOWN);
	itv_vcc_cut(&seq->vcc);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_remove);
