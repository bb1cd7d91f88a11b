// SPDX-License-Identifier: GPL-2.0
/*
 * The fake supplies, VCC and VBL: the hardware operations that concern them, their faults, and the
 * fan that may share VCC. Together these stand in for the regulator core and the driver's hw/.
 */

#include <linux/errno.h>

#include "simulation.h"

static void switch_rail(struct simulation *sim, enum itv_rail rail, bool up)
{
	if (sim->state.rail_up[rail] == up)
		return;

	sim->state.rail_up[rail] = up;
	sim->fell_at[rail] = sim->now;
	itv_test_update_derived_signals(sim);
}

/* The rail's last user has disabled it, which also clears any fault. */
static void release_rail(struct simulation *sim, enum itv_rail rail)
{
	struct sim_state *state = &sim->state;

	switch_rail(sim, rail, false);

	/* The driver sees a dead rail go off only now, and counts its off time from here. */
	if (state->rail_is_dead[rail]) {
		sim->fell_at[rail] = sim->now;
		start_rule(sim, rail == ITV_RAIL_VCC ? T4 : VBL_MIN_OFF);
	}

	state->rail_is_dead[rail] = false;
	state->rail_seems_up[rail] = false;
	state->rail_is_tripped[rail] = false;
}

static bool has_other_user(const struct simulation *sim, enum itv_rail rail)
{
	return rail == ITV_RAIL_VCC && (sim->state.fan_runs || sim->board->vcc == VCC_ALWAYS_ON);
}

/* Like the regulator core, this switches a rail only for its first and its last user. */
int itv_test_set_rail(struct itv_hw *hw, enum itv_rail rail, bool on)
{
	struct simulation *sim = to_simulation(hw);
	struct sim_state *state = &sim->state;
	bool switches = !has_other_user(sim, rail) && state->rail_up[rail] != on;
	bool is_vcc = rail == ITV_RAIL_VCC;

	expect(sim, is_vcc ? sim->config.has_supply : sim->config.has_builtin_bl,
	       "the driver switched a supply that the board lacks");
	expect(sim, state->rail_enabled[rail] != on,
	       "the driver enabled or disabled a supply twice in a row");

	state->rail_faults[rail] = 0;
	if (on)
		state->rail_is_tripped[rail] = false;

	if (itv_test_write_fails(sim, is_vcc ? VCC : VBL, switches, on))
		return -EIO;

	/* A supply that was stuck on while enable-gpios was off starts its own T4 only now. */
	if (is_vcc && !on && is_waived(sim, T3_MAX))
		allow_wait_ms(sim, sim->delays.t4 + sim->delays.t2);

	state->rail_enabled[rail] = on;
	if (has_other_user(sim, rail))
		return 0;

	if (on)
		switch_rail(sim, rail, true);
	else
		release_rail(sim, rail);

	return switches && is_vcc && !on && sim->board->parent_supply_stays_on ? -EIO : 0;
}

int itv_test_check_rail(struct itv_hw *hw, enum itv_rail rail)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->state.rail_up[rail])
		return 0;

	sim->state.rail_seems_up[rail] = false;
	itv_test_note_vcc_failure(sim);

	return -EIO;
}

bool itv_test_rail_is_on(struct itv_hw *hw, enum itv_rail rail)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->board->providers_cache_state)
		return sim->state.rail_enabled[rail];

	return sim->state.rail_up[rail];
}

ktime_t itv_test_rail_fell_at(struct itv_hw *hw, enum itv_rail rail)
{
	struct simulation *sim = to_simulation(hw);

	if (sim->state.rail_up[rail] || sim->state.rail_seems_up[rail])
		return ITV_NEVER;

	return sim->fell_at[rail];
}

unsigned long itv_test_take_rail_faults(struct itv_hw *hw, enum itv_rail rail)
{
	struct sim_state *state = &to_simulation(hw)->state;
	unsigned long faults = state->rail_faults[rail];

	state->rail_faults[rail] = 0;

	return faults;
}

bool itv_test_rail_is_tripped(struct itv_hw *hw, enum itv_rail rail)
{
	return to_simulation(hw)->state.rail_is_tripped[rail];
}

void itv_test_set_fan(struct simulation *sim, bool runs)
{
	sim->state.fan_runs = runs;
	if (sim->state.rail_enabled[ITV_RAIL_VCC])
		return;

	if (runs)
		switch_rail(sim, ITV_RAIL_VCC, true);
	else
		release_rail(sim, ITV_RAIL_VCC);
}

/* VCC is lost or cannot be trusted, so the panel may be dark until it is powered up again. */
void itv_test_note_vcc_failure(struct simulation *sim)
{
	sim->state.vcc_has_failed = true;
	sim->state.supply_has_failed = true;
	allow_dark_panel(sim, UNTIL_A_MODESET);
}

/* Makes a rail fail in the way that the board configuration says, and tells the driver. */
void itv_test_fail_rail(struct simulation *sim, enum itv_rail rail)
{
	static const enum itv_supply_fault reported[] = {
		[FORCED_OFF]	= ITV_SUPPLY_FORCED_OFF,
		[TRIPS]		= ITV_SUPPLY_OVER_CURRENT,
		[SAGS]		= ITV_SUPPLY_UNDER_VOLTAGE,
	};
	enum fault_kind kind = sim->board->fault;
	struct sim_state *state = &sim->state;
	u64 waived = state->checker.waived;

	if (kind != SAGS) {
		/* The driver did not make this edge, so it is not blamed for it. */
		state->checker.waived = U64_MAX;
		switch_rail(sim, rail, false);
		state->checker.waived = waived;

		state->rail_is_dead[rail] = true;
		state->rail_seems_up[rail] = kind == TRIPS;
	}

	state->rail_faults[rail] |= BIT(reported[kind]);
	state->rail_is_tripped[rail] = true;
	state->event_pending = true;
	state->supply_has_failed = true;

	if (rail == ITV_RAIL_VBL) {
		if (state->may_run_out_of_tries) {
			state->vbl_may_stay_off = true;
			allow_dark_panel(sim, UNTIL_A_MODESET);
		}

		/* After a sag, the backlight first has to go through its whole power-down. */
		if (kind == SAGS)
			allow_wait_ms(sim, sim->rules.ms[BLON_TO_OFF] + sim->rules.ms[PWM_SETTLES]);
		else
			itv_test_set_signal(sim, VBL_FAULT, true);
		return;
	}

	itv_test_note_vcc_failure(sim);
	itv_test_set_signal(sim, VCC_FAULT, true);

	/* A prepare that takes over the bootloader's video can end its lack of VCC only one way. */
	if (state->found_on && is_high(sim, LVDS) && sim->run.host_busy)
		waive(sim, RULE(VCC_NEEDS_VIDEO_OFF) | RULE(FORMAT_NEEDS_VIDEO_OFF));
	else if (host_is_on(sim) && state->system == AWAKE)
		itv_test_set_signal(sim, UNPOWERED_VIDEO, true);
}
