// SPDX-License-Identifier: GPL-2.0
/*
 * Monitors ERR, the fault output of the LED converter that drives the built-in backlight of the
 * V500DK1 panel. A fault is logged and reported in sysfs, but the driver does not turn the
 * backlight off because of a fault. backlight-builtin.c starts and stops the monitor, and
 * itv_run_due_steps() in state-machine.c calls itv_fault_update() to take the samples.
 *
 * ERR is an open collector. The converter pulls ERR low in normal operation and releases ERR on a
 * fault (section 5.3 of the datasheet), so the board's pull-up makes a fault read high. We assume
 * that the converter also releases ERR while the converter is off or still starting. So ERR is
 * sampled only after the backlight has been on for a while, and the last result is kept until the
 * converter's supply goes off.
 */

#include "backlight-fault.h"

/* This is how often ERR is sampled if its GPIO has no interrupt. */
#define ITV_ERR_POLL_MS	500

/*
 * ERR may bounce, and may pick up glitches from the converter. So a fault begins only if ERR is
 * high in two samples that are ITV_ERR_CONFIRM_MS apart, and ends only when ERR has stayed low for
 * ITV_ERR_CLEAR_MS. Both times are our choice.
 */
#define ITV_ERR_CONFIRM_MS	20
#define ITV_ERR_CLEAR_MS	200

/**
 * itv_fault_init() - initialise the monitor, which starts stopped and with no fault
 * @fault: The state to initialise.
 * @hw: The panel's hardware.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_fault_init(struct itv_fault *fault, struct itv_hw *hw)
{
	*fault = (struct itv_fault){ .hw = hw, .valid_at = ITV_NEVER, .changes_at = ITV_NEVER };
}

/* Record whether there is a fault. Log a new fault, and notify userspace of any change. */
static void itv_fault_report(struct itv_fault *fault, bool active)
{
	if (active == fault->active)
		return;

	fault->active = active;
	if (active)
		itv_log(fault->hw, KERN_ERR, "backlight fault: the converter signals ERR\n");
	fault->hw->ops->notify(fault->hw, "backlight_fault");
}

/**
 * itv_fault_start_monitoring() - start sampling ERR, because the backlight is now on
 * @fault: The monitor.
 * @delay_ms: How long to ignore ERR while the converter starts.
 *
 * This does nothing if ERR is not wired to a GPIO.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_fault_start_monitoring(struct itv_fault *fault, u32 delay_ms)
{
	if (itv_pin_is_wired(fault->hw, ITV_PIN_ERR))
		fault->valid_at = itv_ms_from_now(fault->hw, delay_ms);
}

/**
 * itv_fault_stop_monitoring() - stop sampling ERR, and keep the last result
 * @fault: The monitor.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_fault_stop_monitoring(struct itv_fault *fault)
{
	fault->valid_at = ITV_NEVER;
	fault->changes_at = ITV_NEVER;
}

/**
 * itv_fault_clear() - clear the fault, because the converter's supply is going off
 * @fault: The monitor.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_fault_clear(struct itv_fault *fault)
{
	itv_fault_report(fault, false);
}

static void itv_fault_debounce(struct itv_fault *fault, bool high)
{
	struct itv_hw *hw = fault->hw;

	if (itv_deadline_passed(hw, fault->changes_at)) {
		fault->changes_at = ITV_NEVER;
		itv_fault_report(fault, high);
	} else if (high && fault->active) {
		fault->changes_at = ITV_NEVER;
	} else if (high != fault->active && fault->changes_at == ITV_NEVER) {
		u32 delay_ms = high ? ITV_ERR_CONFIRM_MS : ITV_ERR_CLEAR_MS;

		fault->changes_at = itv_ms_from_now(hw, delay_ms);
	}
}

/**
 * itv_fault_update() - sample ERR if it is being monitored, and report a change
 * @fault: The monitor.
 * @next: The time for which the caller will set the driver's timer. This is lowered to the time of
 *	the next sample, if that sample comes sooner.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_fault_update(struct itv_fault *fault, ktime_t *next)
{
	struct itv_hw *hw = fault->hw;
	struct itv_pin_reading reading;

	/* The converter is still starting, or the monitor is stopped (valid_at is ITV_NEVER). */
	if (!itv_step_is_due(hw, fault->valid_at, next))
		return;

	/* Keep the last result if the reading cannot be trusted, as after a failed read. */
	reading = hw->ops->read_pin(hw, ITV_PIN_ERR);
	if (reading.is_reliable)
		itv_fault_debounce(fault, reading.high);
	else if (fault->changes_at != ITV_NEVER)
		fault->changes_at = itv_ms_from_now(hw, ITV_ERR_POLL_MS);
	*next = min(*next, fault->changes_at);

	/* If ERR has an interrupt, each edge causes a call of this function. Otherwise poll. */
	if (!hw->err_interrupts)
		*next = min(*next, itv_ms_from_now(hw, ITV_ERR_POLL_MS));
}
