// SPDX-License-Identifier: GPL-2.0
/*
 * Follows the regulator core's events for the panel's supply rails: VCC, the panel's 12 V supply,
 * and VBL, the 24 V supply of the backlight that is built into some models. regulator.c switches
 * the rails. The sequencer, the state machine that decides when each of the panel's signals
 * changes, asks this file for two things through struct itv_hw_ops (sequencer/hw-ops.h):
 *
 * - When a rail really went off, or "fell". Each rail must stay off for a minimum time, which the
 *   datasheets call T4 for VCC. The time of our own regulator_disable() is not enough, because
 *   another consumer may keep a shared rail on, and turn it off later.
 * - Whether a rail has had a fault. Many e-fuses and PMICs report a trip with one event such as
 *   OVER_CURRENT, and change neither their use count nor what regulator_is_enabled() says. The core
 *   does not pass such an event on from a regulator to those that it feeds, so this file listens to
 *   the whole chain of regulators.
 *
 * The core may call a notifier with the regulator locked, and from within our own calls. So the
 * notifier only records the event, and queues a work that runs the sequencer.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "../trace.h"
#include "kernel-hw.h"

/*
 * Returns a bit for each &enum itv_supply_fault in an event. The *_WARN events are no faults. Nor
 * is OVER_TEMP by itself, which da9121 sends as a warning while its output stays on.
 */
static unsigned long itv_faults_in_event(unsigned long event)
{
	bool went_off = event & REGULATOR_EVENT_DISABLE;
	unsigned long faults = 0;

	if (event & REGULATOR_EVENT_OVER_CURRENT)
		faults |= BIT(ITV_SUPPLY_OVER_CURRENT);
	if (event & REGULATOR_EVENT_FAIL)
		faults |= BIT(ITV_SUPPLY_FAILURE);
	if (event & REGULATOR_EVENT_REGULATION_OUT)
		faults |= BIT(ITV_SUPPLY_OUT_OF_REGULATION);
	if (event & REGULATOR_EVENT_UNDER_VOLTAGE)
		faults |= BIT(ITV_SUPPLY_UNDER_VOLTAGE);
	if (went_off && (event & REGULATOR_EVENT_OVER_TEMP))
		faults |= BIT(ITV_SUPPLY_OVER_TEMPERATURE);
	if (went_off && (event & REGULATOR_EVENT_FORCE_DISABLE))
		faults |= BIT(ITV_SUPPLY_FORCED_OFF);

	return faults;
}

/* Record which regulator has to be switched off to clear @faults. The caller holds the lock. */
static void itv_regulator_mark_tripped(struct itv_regulator *source, unsigned long faults)
{
	struct itv_kernel_rail *rail = source->rail;

	/*
	 * An under-voltage does not latch, so cycling any switch that feeds the panel clears it. If
	 * there is an enable-gpios, no regulator has to go off.
	 */
	if (faults == BIT(ITV_SUPPLY_UNDER_VOLTAGE)) {
		if (rail->id != ITV_RAIL_VCC || !itv_pin_is_wired(&rail->khw->hw, ITV_PIN_ENABLE))
			rail->switching->tripped = true;
		return;
	}

	/* A regulator that has no switch is restarted by the one that feeds it. */
	if (source < rail->switching)
		source = rail->switching;
	source->tripped = true;
}

static int itv_regulator_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct itv_regulator *source = container_of(nb, struct itv_regulator, notifier);
	struct itv_kernel_rail *rail = source->rail;
	unsigned long faults = itv_faults_in_event(event);
	bool went_off = event & REGULATOR_EVENT_DISABLE;
	bool came_on = event & REGULATOR_EVENT_ENABLE;
	bool is_edge = source == rail->switching && (went_off || came_on);
	struct itv_hw *hw = &rail->khw->hw;
	enum itv_rail_use use;

	spin_lock(&rail->lock);

	use = rail->use;
	if (is_edge)
		rail->fell_at = went_off ? itv_clock_now(hw) : ITV_NEVER;

	if (!faults && went_off && use == ITV_RAIL_ENABLED) {
		/* The core never disables what we have enabled, so this one turned itself off. */
		faults = BIT(ITV_SUPPLY_FORCED_OFF);
	} else if (went_off && (event & REGULATOR_EVENT_FORCE_DISABLE)) {
		source->forced_off = true;
	} else if (!faults && (went_off || came_on)) {
		source->forced_off = false;
		source->tripped = false;
	}

	if (faults && use != ITV_RAIL_RELEASED) {
		rail->faults |= faults;
		itv_regulator_mark_tripped(source, faults);
		itv_hw_queue_update(rail->khw);
	}

	spin_unlock(&rail->lock);

	if (!is_edge)
		return NOTIFY_OK;

	trace_itv_edge(hw->dev, rail->id == ITV_RAIL_VCC ? "vcc" : "vbl", !went_off);

	/*
	 * Another consumer has turned the rail off in the instant between itv_rail_begin_enable()
	 * and our regulator_enable(). That call cannot be withdrawn, but it is waiting for the
	 * regulator's lock, which our caller holds. So keep the minimum off time here.
	 */
	if (went_off && !faults && use == ITV_RAIL_ENABLING)
		msleep(rail->min_off_ms);

	return NOTIFY_OK;
}

/**
 * itv_rail_begin_enable() - get ready for a regulator_enable()
 * @rail: a rail that has a regulator
 *
 * The sequencer has waited for the rail's minimum off time, or has seen that the rail is up. But
 * another consumer may be turning a shared rail off at this very moment. This function then waits
 * for the minimum off time again.
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 */
void itv_rail_begin_enable(struct itv_kernel_rail *rail)
{
	unsigned int i;
	s64 left_us;

	/* This takes the regulator's lock, and so waits for a disable that is in progress. */
	regulator_is_enabled(rail->switching->regulator);

	spin_lock(&rail->lock);

	while (rail->fell_at != ITV_NEVER && rail->fell_at != KTIME_MIN) {
		left_us = ktime_us_delta(ktime_add_ms(rail->fell_at, rail->min_off_ms),
					 itv_clock_now(&rail->khw->hw));
		if (left_us <= 0)
			break;

		spin_unlock(&rail->lock);
		fsleep(left_us);
		spin_lock(&rail->lock);
	}

	rail->use = ITV_RAIL_ENABLING;
	rail->faults = 0;
	for (i = 0; i < rail->chain_len; i++)
		rail->chain[i].tripped = false;

	spin_unlock(&rail->lock);
}

/**
 * itv_rail_set_use() - record whether this driver has a rail enabled
 * @rail: the rail
 * @use: %ITV_RAIL_ENABLED or %ITV_RAIL_RELEASED, which also drops the faults that are pending
 *
 * Context: Process context. Does not sleep.
 */
void itv_rail_set_use(struct itv_kernel_rail *rail, enum itv_rail_use use)
{
	spin_lock(&rail->lock);
	rail->use = use;
	if (use == ITV_RAIL_RELEASED)
		rail->faults = 0;
	spin_unlock(&rail->lock);
}

/**
 * itv_rail_record_level() - record a level that the rail was found to have
 * @rail: the rail
 * @up: the level
 *
 * The core sends no event for a rail that is on already, or that stays off in spite of an enable.
 *
 * Context: Process context. Does not sleep.
 */
void itv_rail_record_level(struct itv_kernel_rail *rail, bool up)
{
	spin_lock(&rail->lock);
	if (up)
		rail->fell_at = ITV_NEVER;
	else if (rail->fell_at == ITV_NEVER)
		rail->fell_at = itv_clock_now(&rail->khw->hw);
	spin_unlock(&rail->lock);
}

/**
 * itv_rail_is_forced_off() - check whether regulator_force_disable() is holding a rail off
 * @rail: the rail
 *
 * Context: Process context. Does not sleep.
 * Return: true if any regulator in the rail's chain is forced off.
 */
bool itv_rail_is_forced_off(struct itv_kernel_rail *rail)
{
	bool forced_off = false;
	unsigned int i;

	spin_lock(&rail->lock);
	for (i = 0; i < rail->chain_len; i++)
		forced_off |= rail->chain[i].forced_off;
	spin_unlock(&rail->lock);

	return forced_off;
}

/**
 * itv_rail_fell_at() - find out when a rail last went off
 * @hw: the panel's hardware
 * @id: the rail
 *
 * Context: Process context. Does not sleep.
 * Return: The time on the sequencer's clock, or %ITV_NEVER while the rail is known to be on.
 *	%KTIME_MIN if, since probe, the rail has neither changed nor been enabled by this driver.
 */
ktime_t itv_rail_fell_at(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];
	ktime_t fell_at;

	spin_lock(&rail->lock);
	fell_at = rail->fell_at;
	spin_unlock(&rail->lock);

	return fell_at;
}

/**
 * itv_rail_take_faults() - get the faults that have been reported, and forget them
 * @hw: the panel's hardware
 * @id: the rail
 *
 * Context: Process context. Does not sleep.
 * Return: A bit for each &enum itv_supply_fault.
 */
unsigned long itv_rail_take_faults(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];
	unsigned long faults;

	spin_lock(&rail->lock);
	faults = rail->faults;
	rail->faults = 0;
	spin_unlock(&rail->lock);

	return faults;
}

/**
 * itv_rail_is_tripped() - check whether a regulator still has to be switched off after its fault
 * @hw: the panel's hardware
 * @id: the rail
 *
 * Context: Process context. Does not sleep.
 * Return: true if that holds for any regulator in the rail's chain.
 */
bool itv_rail_is_tripped(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];
	bool tripped = false;
	unsigned int i;

	spin_lock(&rail->lock);
	for (i = 0; i < rail->chain_len; i++)
		tripped |= rail->chain[i].tripped;
	spin_unlock(&rail->lock);

	return tripped;
}

static void itv_regulator_unregister_notifier(void *data)
{
	struct itv_regulator *source = data;

	regulator_unregister_notifier(source->regulator, &source->notifier);
}

/*
 * devm_regulator_register_notifier() would tie the notifier to the device for which the regulator
 * was looked up. For a regulator further up the chain, that need not be the panel.
 */
static int itv_regulator_register_notifier(struct itv_regulator *source)
{
	struct device *dev = source->rail->khw->hw.dev;
	int ret;

	source->notifier.notifier_call = itv_regulator_notify;
	ret = regulator_register_notifier(source->regulator, &source->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, itv_regulator_unregister_notifier, source);
}

/**
 * itv_regulators_register_notifiers() - listen to the regulators' events until the unbind
 * @khw: the panel's hardware, after a successful itv_regulators_get()
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, or a negative error code.
 */
int itv_regulators_register_notifiers(struct itv_kernel_hw *khw)
{
	enum itv_rail id;
	unsigned int i;
	int ret;

	for (id = 0; id < ITV_NUM_RAILS; id++) {
		for (i = 0; i < khw->rails[id].chain_len; i++) {
			ret = itv_regulator_register_notifier(&khw->rails[id].chain[i]);
			if (ret)
				return ret;
		}
	}

	return 0;
}
