// SPDX-License-Identifier: GPL-2.0
/*
 * Names each action, and says when it can happen. The search tries only those that can,
 * so this file holds our assumptions about DRM, sysfs, power management and the board.
 */

#include "simulation.h"

const char *itv_test_action_name(enum action action)
{
	static const char *const names[NUM_ACTIONS] = {
		[SHOW]			= "the host shows the preferred mode",
		[SHOW_OTHER_MODE]	= "the host shows the model's last mode",
		[SHOW_BAD_MODE]		= "the host shows an invalid mode",
		[SHOW_UNKNOWN_MODE]	= "the host shows a mode that the driver cannot read",
		[BLANK]			= "the host turns the display off",
		[SET_3D]		= "a user writes 3d to stereo_mode",
		[SET_2D]		= "a user writes 2d to stereo_mode",
		[DIMMING_OFF]		= "a user writes off to local_dimming",
		[DIMMING_ON]		= "a user writes on to local_dimming",
		[DIMMING_DEMO]		= "a user writes demo to local_dimming",
		[TOGGLE_OPTION]		= "a user toggles SCN_EN, DCREN or TST_AGE",
		[BRIGHTNESS_0]		= "a user sets the brightness to 0",
		[BRIGHTNESS_LOW]	= "a user sets a low brightness",
		[BRIGHTNESS_FULL]	= "a user sets full brightness",
		[KILL_WRITER]		= "the process that writes to sysfs is killed",
		[SUSPEND]		= "the system suspends",
		[RESUME]		= "the system resumes",
		[RESTORE]		= "the system returns from hibernation",
		[RESTORE_WITH_PICTURE]	= "the system returns from hibernation to a boot picture",
		[SHUT_DOWN]		= "the system shuts down",
		[UNBIND]		= "the driver is unbound",
		[REBIND]		= "the driver is bound again",
		[TOGGLE_TCON]		= "the T-con's I2C client is bound or unbound",
		[VCC_FAILS]		= "VCC fails",
		[VBL_FAILS]		= "VBL fails",
		[TOGGLE_FAN]		= "the fan that shares VCC starts or stops",
		[TOGGLE_ERR]		= "a fault of the converter begins or ends",
		[WAIT_FOR_TIMER]	= "time passes until the driver's timer fires",
		[WAIT_LONG]		= "three seconds pass",
	};

	return names[action];
}

/* DRM makes one call at a time, but a commit may still be running in a sleep or a shutdown. */
static bool host_can(const struct simulation *sim, enum action action)
{
	if (sim->run.host_busy || sim->config.nomodeset)
		return false;

	if (host_is_on(sim))
		return action == BLANK;

	/*
	 * To keep the search small, each model tries one mode without 3D. That is its last
	 * mode, or the unknown one if the last has 3D.
	 */
	if (action == SHOW_OTHER_MODE)
		return !sim->has_3d[OTHER_MODE];
	if (action == SHOW_UNKNOWN_MODE)
		return sim->has_3d[OTHER_MODE];

	return action != BLANK;
}

static bool user_can(const struct simulation *sim, enum action action)
{
	/* Userspace is frozen until a resume has ended, but it still runs during a shutdown. */
	if (sim->state.system == SLEEPING)
		return false;
	if (sim->state.system == AWAKE && sim->run.system_busy)
		return false;

	switch (action) {
	case SET_3D:
	case SET_2D:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_3D);
	case DIMMING_OFF:
	case DIMMING_ON:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_LD_EN);
	case DIMMING_DEMO:
		return sim->datasheet->demo_len != 0;
	case TOGGLE_OPTION:
		return sim->option != ITV_NUM_PINS;
	case BRIGHTNESS_LOW:
		return sim->config.has_pwm;
	default:	/* BRIGHTNESS_0 and BRIGHTNESS_FULL */
		return sim->config.has_builtin_bl;
	}
}

/* A restore cannot arrive inside a wait, because no call is running then. */
static bool system_can(const struct simulation *sim, enum action action)
{
	bool video_is_off = !is_high(sim, LVDS) && !host_is_on(sim);
	const struct sim_state *state = &sim->state;

	if (sim->run.system_busy)
		return false;

	switch (action) {
	case RESUME:
		return state->system == SLEEPING;
	case RESTORE:
		return state->system == SLEEPING && !sim->run.is_inner;
	case RESTORE_WITH_PICTURE:
		/* If the providers cache, only a pin that was known to be low gives it away. */
		if (sim->board->providers_cache_state &&
		    (state->seq.pins.high & (ITV_TCON_PINS | BIT(ITV_PIN_BLON))))
			return false;

		return state->system == SLEEPING && !sim->run.is_inner && video_is_off &&
		       !state->rail_is_dead[ITV_RAIL_VCC];
	case SUSPEND:
		/* The driver's ->prepare() waits for a recovery that is running. */
		return state->system == AWAKE && !sim->run.is_recovering;
	case TOGGLE_TCON:
		return state->system == AWAKE && sim->config.has_tcon;
	default:	/* SHUT_DOWN and UNBIND */
		return state->system == AWAKE;
	}
}

/* The fan is a well-behaved user of VCC: it turns VCC on only after T4, with no input high. */
static bool fan_can_toggle(const struct simulation *sim)
{
	if (sim->board->vcc != VCC_SHARED)
		return false;
	if (is_high(sim, VCC) || sim->state.fan_runs)
		return true;

	return sim->now >= rule_end(sim, T4) &&
	       !(sim->state.checker.high & (ITV_TCON_PINS | BIT(LVDS)));
}

/* A low voltage is a fault only once the rail has had time to rise, and until it is restarted. */
static bool rail_can_fail(const struct simulation *sim, enum itv_rail rail)
{
	const struct sim_state *state = &sim->state;

	if (!state->rail_enabled[rail] || !state->rail_up[rail])
		return false;
	if (sim->board->fault != SAGS)
		return true;

	if (rail == ITV_RAIL_VBL)
		return is_high(sim, ITV_PIN_BLON) && !state->rail_is_tripped[rail];

	return state->prepared && !state->vcc_has_failed;
}

bool itv_test_can_happen(const struct simulation *sim, enum action action)
{
	const struct sim_state *state = &sim->state;

	if (!(sim->actions & BIT(action)))
		return false;

	/* Only a rebind can follow an unbind, and it is tried only if no line was left on. */
	if (state->system == UNBOUND)
		return action == REBIND && !state->stuck_while_down && !is_high(sim, LVDS);
	if (action == REBIND)
		return false;

	switch (action) {
	case SHOW ... BLANK:
		return host_can(sim, action);
	case SET_3D ... BRIGHTNESS_FULL:
		return user_can(sim, action);
	case SUSPEND ... TOGGLE_TCON:
		return system_can(sim, action);
	case VCC_FAILS:
		return rail_can_fail(sim, ITV_RAIL_VCC);
	case VBL_FAILS:
		return rail_can_fail(sim, ITV_RAIL_VBL);
	case TOGGLE_FAN:
		return fan_can_toggle(sim);
	case TOGGLE_ERR:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_ERR) && is_high(sim, VBL);
	case WAIT_FOR_TIMER:
		return !sim->run.is_inner && state->timer_at != ITV_NEVER;
	case WAIT_LONG:
		return !sim->run.is_inner;
	default:
		/* KILL_WRITER comes only inside a wait: see itv_test_run_inner_action(). */
		return false;
	}
}
