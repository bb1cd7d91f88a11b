// SPDX-License-Identifier: GPL-2.0
/*
 * The clock, the sleeps and the timer of the sequencer, the state machine that decides when each of
 * the panel's signals changes. The functions that take a struct itv_hw are hardware operations; see
 * sequencer/hw-ops.h. The mutex itv_hw.lock protects the sequencer's state.
 */

#include <linux/freezer.h>
#include <linux/hrtimer.h>
#include <linux/sched/signal.h>
#include <linux/timekeeping.h>

#include "../sequencer/sequencer.h"
#include "kernel-hw.h"

#define ITV_SLEEP_SLACK_NS	(10 * NSEC_PER_USEC)

/*
 * Many SoCs stop their timer in a suspend, and the kernel then times the sleep with an RTC that
 * counts whole seconds. That can be a second too long, and rtc_suspend() may add up to two more to
 * make up for earlier errors. A driver cannot tell which clock was used.
 */
#define ITV_SUSPEND_ERROR_MS	3000

/* Returns the total time that the kernel believes the system to have been suspended. */
static ktime_t itv_clock_total_sleep(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

/**
 * itv_clock_now() - read the sequencer's clock
 * @hw: the panel's hardware
 *
 * This is the monotonic clock, plus as much of each system suspend as has certainly passed. So a
 * long sleep counts towards the panel's delays, and a short one cannot shorten them.
 *
 * Context: Process context. Takes and releases &itv_clock.lock. Does not sleep.
 * Return: The time.
 */
ktime_t itv_clock_now(struct itv_hw *hw)
{
	struct itv_clock *clock = &to_itv_kernel_hw(hw)->clock;
	ktime_t slept, certain, now;

	spin_lock(&clock->lock);

	slept = itv_clock_total_sleep();
	certain = ktime_sub_ms(ktime_sub(slept, clock->slept), ITV_SUSPEND_ERROR_MS);
	if (certain > 0)
		clock->credited = ktime_add(clock->credited, certain);
	clock->slept = slept;
	now = ktime_add(ktime_get(), clock->credited);

	spin_unlock(&clock->lock);

	return now;
}

/**
 * itv_clock_sleep_until() - drop &itv_hw.lock, and sleep until a deadline or a wake-up
 * @hw: the panel's hardware
 * @until: the deadline, or %ITV_NEVER
 * @killable: whether to refuse to sleep if the task has a fatal signal or must be frozen
 *
 * This sleeps on an hrtimer, because msleep() can be late by an eighth of the delay.
 *
 * A task that writes to sysfs holds locks, and so cannot be frozen where it sleeps. It has to
 * return to userspace, and the freezer asks for that with a signal. A killable sleep is therefore
 * woken by any signal. If that is an ordinary one, the next sleep ignores it.
 *
 * Context: The caller holds &itv_hw.lock, which is held again on return.
 * Return: 0, or -EINTR if the sleep was refused.
 */
int itv_clock_sleep_until(struct itv_hw *hw, ktime_t until, bool killable)
{
	struct itv_clock *clock = &to_itv_kernel_hw(hw)->clock;
	ktime_t left = max_t(ktime_t, ktime_sub(until, itv_clock_now(hw)), 0);
	unsigned int task_state = TASK_UNINTERRUPTIBLE;
	DEFINE_WAIT(wait);

	if (killable) {
		task_state = signal_pending(current) ? TASK_KILLABLE : TASK_INTERRUPTIBLE;
		if (fatal_signal_pending(current) || freezing(current))
			return -EINTR;
	}

	/* Join the queue before dropping the lock, so that no wake-up can be missed. */
	prepare_to_wait(&clock->sleepers, &wait, task_state);
	mutex_unlock(&hw->lock);
	schedule_hrtimeout_range(until == ITV_NEVER ? NULL : &left, ITV_SLEEP_SLACK_NS,
				 HRTIMER_MODE_REL);
	finish_wait(&clock->sleepers, &wait);
	mutex_lock(&hw->lock);

	return 0;
}

/**
 * itv_clock_wake_sleepers() - end every itv_clock_sleep_until() of this panel
 * @hw: the panel's hardware
 *
 * Context: The caller holds &itv_hw.lock. Does not sleep.
 */
void itv_clock_wake_sleepers(struct itv_hw *hw)
{
	wake_up_all(&to_itv_kernel_hw(hw)->clock.sleepers);
}

/**
 * itv_clock_set_timer() - run the sequencer at a given time
 * @hw: the panel's hardware
 * @when: the time, or %ITV_NEVER to cancel the timer
 *
 * Delayed work can be late by an eighth of its delay, so this asks for seven eighths of the time.
 * If the work then runs early, the sequencer finds nothing due and sets the timer again.
 *
 * Context: The caller holds &itv_hw.lock. Does not sleep.
 */
void itv_clock_set_timer(struct itv_hw *hw, ktime_t when)
{
	struct delayed_work *timer = &to_itv_kernel_hw(hw)->clock.timer;
	u32 left_us;

	if (when == ITV_NEVER) {
		cancel_delayed_work(timer);
		return;
	}

	left_us = max_t(s64, ktime_us_delta(when, itv_clock_now(hw)), 0);
	mod_delayed_work(system_highpri_wq, timer, usecs_to_jiffies(left_us - left_us / 8));
}

static void itv_clock_timer_work(struct work_struct *work)
{
	struct delayed_work *timer = to_delayed_work(work);
	struct itv_kernel_hw *khw = container_of(timer, struct itv_kernel_hw, clock.timer);

	itv_seq_update(khw->seq);
}

/**
 * itv_clock_init() - initialise a panel's clock
 * @khw: the panel's hardware
 *
 * Context: Process context, during probe.
 */
void itv_clock_init(struct itv_kernel_hw *khw)
{
	struct itv_clock *clock = &khw->clock;

	spin_lock_init(&clock->lock);
	clock->slept = itv_clock_total_sleep();
	init_waitqueue_head(&clock->sleepers);
	INIT_DELAYED_WORK(&clock->timer, itv_clock_timer_work);
}
