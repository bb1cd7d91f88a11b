// SPDX-License-Identifier: GPL-2.0
/* Each action's name, and when it can come. */

#include "simulation.h"

const char *itv_test_action_name(enum action action)
{
	static const char *const names[NUM_ACTIONS] = {
		[SHOW]			= "show",
		[SHOW_OTHER_MODE]	= "show the model's last mode",
		[SHOW_BAD_MODE]		= "show a bad mode",
		[SHOW_UNKNOWN_MODE]	= "show a mode that cannot be read",
		[BLANK]			= "blank",
		[SET_3D]		= "write 3d",
		[SET_2D]		= "write 2d",
		[DIMMING_OFF]		= "write dimming off",
		[DIMMING_ON]		= "write dimming on",
		[DIMMING_DEMO]		= "write dimming demo",
		[TOGGLE_OPTION]		= "toggle the option pin",
		[BRIGHTNESS_0]		= "write brightness 0",
		[BRIGHTNESS_LOW]		= "write a low brightness",
		[BRIGHTNESS_FULL]		= "write full brightness",
		[KILL_WRITER]		= "kill the writer",
		[SUSPEND]		= "suspend",
		[RESUME]		= "resume",
		[RESTORE]		= "restore from hibernation",
		[RESTORE_WITH_PICTURE]		= "restore under a bootloader's picture",
		[SHUT_DOWN]		= "shut down",
		[UNBIND]		= "unbind",
		[REBIND]		= "bind again",
		[TOGGLE_TCON]		= "bind or unbind the T-con",
		[FORCE_VCC_OFF]		= "force VCC off",
		[FORCE_VBL_OFF]		= "force VBL off",
		[TOGGLE_FAN]		= "toggle the fan",
		[TOGGLE_ERR]		= "toggle the converter's fault",
		[WAIT_FOR_TIMER]	= "wait for the timer",
		[WAIT_LONG]		= "wait 3 s",
	};

	return names[action];
}

/* DRM makes one call at a time. A commit may be in flight at a sleep or a shutdown. */
static bool host_can(const struct simulation *sim, enum action action)
{
	if (sim->run.host_busy || sim->config.nomodeset)
		return false;

	if (host_is_on(sim))
		return action == BLANK;

	/* Each model tries one kind of mode without 3D. */
	if (action == SHOW_OTHER_MODE || action == SHOW_UNKNOWN_MODE)
		return sim->has_3d[OTHER_MODE] == (action == SHOW_UNKNOWN_MODE);

	return action != BLANK;
}

/* Users are frozen for a sleep, but not for a shutdown. */
static bool user_can(const struct simulation *sim, enum action action)
{
	if (sim->state.system == SLEEPING || (sim->run.system_busy && sim->state.system == AWAKE))
		return false;

	switch (action) {
	case SET_3D:
	case SET_2D:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_3D);
	case DIMMING_OFF:
	case DIMMING_ON:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_LD_EN);
	case DIMMING_DEMO:
		return sim->datasheet->demo_len;
	case TOGGLE_OPTION:
		return sim->option != ITV_NUM_PINS;
	case BRIGHTNESS_LOW:
		return sim->config.has_pwm;
	default:
		return sim->config.has_builtin_bl;
	}
}

static bool system_can(const struct simulation *sim, enum action action)
{
	if (sim->run.system_busy)
		return false;

	switch (action) {
	case RESUME:
		return sim->state.system == SLEEPING;
	case RESTORE:
		return sim->state.system == SLEEPING && !sim->run.is_inner;
	case RESTORE_WITH_PICTURE:
		return sim->state.system == SLEEPING && !sim->run.is_inner && !is_high(sim, LVDS) &&
		       !host_is_on(sim) && !sim->state.rail_forced[ITV_RAIL_VCC];
	case UNBIND:
		return sim->state.system == AWAKE && !sim->run.is_inner && !is_high(sim, LVDS) &&
		       !host_is_on(sim);
	case TOGGLE_TCON:
		return sim->state.system == AWAKE && sim->config.has_tcon;
	default:
		return sim->state.system == AWAKE;
	}
}

bool itv_test_can_happen(const struct simulation *sim, enum action action)
{
	if (!(sim->actions & BIT(action)))
		return false;

	if (sim->state.system == UNBOUND || action == REBIND)
		return sim->state.system == UNBOUND && action == REBIND && !sim->run.is_inner &&
		       !sim->state.stuck_while_down;

	switch (action) {
	case SHOW ... BLANK:
		return host_can(sim, action);
	case SET_3D ... BRIGHTNESS_FULL:
		return user_can(sim, action);
	case SUSPEND ... TOGGLE_TCON:
		return system_can(sim, action);
	case FORCE_VCC_OFF:
		return sim->state.rail_enabled[ITV_RAIL_VCC] && sim->state.rail_up[ITV_RAIL_VCC];
	case FORCE_VBL_OFF:
		return sim->state.rail_up[ITV_RAIL_VBL];
	case TOGGLE_FAN:
		/* Like any sound neighbour, it keeps T4 and does not start under a stuck pin. */
		return sim->board->vcc == VCC_SHARED &&
		       (is_high(sim, VCC) || sim->state.fan_runs ||
			(sim->now >= sim->state.checker.ends_at[T4] && !(sim->state.checker.high & ITV_VCC_PINS)));
	case TOGGLE_ERR:
		return itv_pin_is_wired(&sim->hw, ITV_PIN_ERR) && is_high(sim, VBL);
	case WAIT_FOR_TIMER:
		return !sim->run.is_inner && sim->state.timer_at != ITV_NEVER;
	case WAIT_LONG:
		return !sim->run.is_inner;
	default:
		return false;
	}
}
