// SPDX-License-Identifier: GPL-2.0
/* Each action's name, and when it can come. */

#include "world.h"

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
		[LEVEL_0]		= "write brightness 0",
		[LEVEL_LOW]		= "write a low brightness",
		[LEVEL_FULL]		= "write full brightness",
		[KILL_WRITER]		= "kill the writer",
		[SUSPEND]		= "suspend",
		[RESUME]		= "resume",
		[RESTORE]		= "restore from hibernation",
		[RESTORE_LIT]		= "restore under a bootloader's picture",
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
static bool host_can(const struct world *w, enum action action)
{
	if (w->play.host_busy || w->config.nomodeset)
		return false;

	if (host_is_on(w))
		return action == BLANK;

	/* Each model tries one kind of mode without 3D. */
	if (action == SHOW_OTHER_MODE || action == SHOW_UNKNOWN_MODE)
		return w->has_3d[OTHER_MODE] == (action == SHOW_UNKNOWN_MODE);

	return action != BLANK;
}

/* Users are frozen for a sleep, but not for a shutdown. */
static bool user_can(const struct world *w, enum action action)
{
	if (w->is.system == SLEEPING || (w->play.system_busy && w->is.system == AWAKE))
		return false;

	switch (action) {
	case SET_3D:
	case SET_2D:
		return itv_pin_is_wired(&w->hw, ITV_PIN_3D);
	case DIMMING_OFF:
	case DIMMING_ON:
		return itv_pin_is_wired(&w->hw, ITV_PIN_LD_EN);
	case DIMMING_DEMO:
		return w->sheet->demo_len;
	case TOGGLE_OPTION:
		return w->option != ITV_NUM_PINS;
	case LEVEL_LOW:
		return w->config.has_pwm;
	default:
		return w->config.has_builtin_bl;
	}
}

static bool system_can(const struct world *w, enum action action)
{
	if (w->play.system_busy)
		return false;

	switch (action) {
	case RESUME:
		return w->is.system == SLEEPING;
	case RESTORE:
		return w->is.system == SLEEPING && !w->play.is_inner;
	case RESTORE_LIT:
		return w->is.system == SLEEPING && !w->play.is_inner && !is_high(w, LVDS) &&
		       !host_is_on(w) && !w->is.rail_forced[ITV_RAIL_VCC];
	case UNBIND:
		return w->is.system == AWAKE && !w->play.is_inner && !is_high(w, LVDS) &&
		       !host_is_on(w);
	case TOGGLE_TCON:
		return w->is.system == AWAKE && w->config.has_tcon;
	default:
		return w->is.system == AWAKE;
	}
}

bool itv_test_can(const struct world *w, enum action action)
{
	if (!(w->actions & BIT(action)))
		return false;

	if (w->is.system == UNBOUND || action == REBIND)
		return w->is.system == UNBOUND && action == REBIND && !w->play.is_inner &&
		       !w->is.stuck_while_down;

	switch (action) {
	case SHOW ... BLANK:
		return host_can(w, action);
	case SET_3D ... LEVEL_FULL:
		return user_can(w, action);
	case SUSPEND ... TOGGLE_TCON:
		return system_can(w, action);
	case FORCE_VCC_OFF:
		return w->is.rail_held[ITV_RAIL_VCC] && w->is.rail_up[ITV_RAIL_VCC];
	case FORCE_VBL_OFF:
		return w->is.rail_up[ITV_RAIL_VBL];
	case TOGGLE_FAN:
		/* Like any sound neighbour, it keeps T4 and does not start under a stuck pin. */
		return w->board->vcc == SHARED &&
		       (is_high(w, VCC) || w->is.fan_runs ||
			(w->now >= w->is.judge.ends_at[T4] && !(w->is.judge.high & ITV_VCC_PINS)));
	case TOGGLE_ERR:
		return itv_pin_is_wired(&w->hw, ITV_PIN_ERR) && is_high(w, VBL);
	case WAIT_FOR_TIMER:
		return !w->play.is_inner && w->is.timer_at != ITV_NEVER;
	case WAIT_LONG:
		return !w->play.is_inner;
	default:
		return false;
	}
}
