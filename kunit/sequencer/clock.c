// SPDX-License-Identifier: GPL-2.0
/*
 * The simulated clock. Time passes only while the driver sleeps, or while an action waits. That is
 * also when the driver's timer and work items run, each to its end, and when the step's inner
 * action arrives.
 */

#include <linux/errno.h>

#include "simulation.h"

/* A driver that exceeds either of these in one step is in an endless loop. */
#define MAX_CLOCK_READS	10000
#define MAX_WAITS	100

/* Moves the clock forward over a time in which nothing happens. */
static void advance_clock(struct simulation *sim, ktime_t until)
{
	if (until <= sim->now)
		return;

	fail(sim, itv_test_check_time(&sim->state.checker, until));
	itv_test_expect_no_delay(sim, until, false);
	if (sim->board->pwm_steps)
		expect(sim, itv_test_duty_is_valid(sim, sim->state.duty_ns),
		       "the PWM has rounded the duty out of the datasheet's range");
	sim->now = until;
}

/* The recovery needs the host's modeset locks, and is postponed during a sleep. */
static bool recovery_can_start(const struct simulation *sim)
{
	return sim->state.recovery_pending && sim->state.system == AWAKE &&
	       !sim->run.host_busy && !sim->run.system_busy;
}

/*
 * Runs the next piece of the driver's work that is due before @until, and returns whether there was
 * one. Work that is due exactly at @until waits, so that a task that sleeps until then runs first.
 */
static bool run_next_work(struct simulation *sim, ktime_t until)
{
	struct sim_state *state = &sim->state;

	if (state->event_pending) {
		state->event_pending = false;
		itv_seq_update(&state->seq);
	} else if (recovery_can_start(sim)) {
		state->recovery_pending = false;
		itv_test_recover(sim);
	} else if (state->i2c_done_at < min(until, state->timer_at)) {
		advance_clock(sim, state->i2c_done_at);
		itv_test_end_i2c_write(sim);
	} else if (state->timer_at < until) {
		advance_clock(sim, state->timer_at);
		itv_seq_update(&state->seq);
		expect(sim, state->timer_at > sim->now,
		       "the driver set its timer for a time that has passed");
	} else {
		return false;
	}

	return !sim->problem;
}

void itv_test_pass_time(struct simulation *sim, ktime_t until)
{
	while (run_next_work(sim, until))
		;

	advance_clock(sim, until);
}

/* Like itv_test_pass_time(), but ends once the count of wake-ups is no longer @wakeups. */
static void sleep_unless_woken(struct simulation *sim, ktime_t until, u32 wakeups)
{
	while (sim->run.wakeups == wakeups && run_next_work(sim, until))
		;

	if (sim->run.wakeups == wakeups)
		advance_clock(sim, until);
}

ktime_t itv_test_now(struct itv_hw *hw)
{
	struct simulation *sim = to_simulation(hw);

	/* Moving the clock ends the driver's loop, so that the failure can be reported. */
	if (++sim->run.clock_reads > MAX_CLOCK_READS) {
		fail(sim, "the driver polls the clock without sleeping");
		sim->now = ktime_add_ms(sim->now, 1000);
	}

	return sim->now;
}

int itv_test_sleep_until(struct itv_hw *hw, ktime_t until, bool killable)
{
	struct simulation *sim = to_simulation(hw);
	struct step_run *run = &sim->run;
	u32 wakeups = run->wakeups;
	ktime_t ends_at;

	if (killable && run->killed)
		return -EINTR;

	/* The end of an I2C write wakes every sleeper. */
	if (sim->state.i2c_done_at != ITV_NEVER)
		until = min(until, sim->state.i2c_done_at + 1);

	/* A long sleep ends the driver's loop, so that the failure can be reported. */
	if (until == ITV_NEVER || ++run->waits > MAX_WAITS) {
		fail(sim, "the driver waits without end");
		until = ktime_add_ms(sim->now, 100000);
	}

	mutex_unlock(&hw->lock);

	/* The step's inner action arrives halfway through the wait that the step names. */
	if (until > sim->now && run->waits == run->step.inner_wait && !run->is_inner) {
		ends_at = sim->now + (until - sim->now) / 2;
		sleep_unless_woken(sim, ends_at, wakeups);
		itv_test_run_inner_action(sim, killable);
	}

	if (!killable || !run->killed)
		sleep_unless_woken(sim, until, wakeups);

	mutex_lock(&hw->lock);

	return 0;
}
