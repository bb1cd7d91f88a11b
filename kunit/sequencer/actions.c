// SPDX-License-Identifier: GPL-2.0
/* What the host, users, the system and the board do to the sequencer, and expect in return. */

#include <linux/errno.h>

#include "world.h"

#define LONG_MS	3000

static ktime_t rule_end(const struct world *w, enum rule_id id)
{
	return w->is.judge.ends_at[id];
}

/* A prepare that fails gets no video here, and no unprepare from DRM. */
static void show(struct world *w, enum host_mode mode)
{
	struct itv_sequencer *seq = &w->is.seq;
	ktime_t floor = w->now;

	w->is.mode = mode;
	w->is.excuse = NO_EXCUSE;
	if (mode == BAD_MODE || w->has_odsel[mode] || !is_high(w, VCC))
		w->is.splash = false;

	w->is.prepared = !itv_seq_prepare(seq, mode == UNKNOWN_MODE ? NULL : &w->modes[mode]);
	expect(w, w->is.prepared || w->is.excuse, "prepare failed on a sound board");
	expect(w, !w->is.prepared || is_high(w, VCC) || w->is.system == SLEEPING ||
	       w->play.step.inner || w->is.rail_forced[ITV_RAIL_VCC], "prepare hid its failure");
	floor = max3(max(floor, rule_end(w, T6)), rule_end(w, T3), rule_end(w, T4));
	itv_test_expect_by(w, ktime_add_ms(floor, w->delays.t2), "prepare returned late");

	/* A bootloader's video may run on, but only a picture that was kept has had its T5. */
	if (is_high(w, LVDS) && !w->is.splash) {
		start_rule(w, T5);
		start_rule(w, I2C_GAP);
		w->is.tcon_was_told = false;
	}

	w->is.splash = false;
	w->is.found_on = false;
	w->is.enabled = true;
	if (w->is.prepared) {
		if (!is_high(w, VCC) && w->is.excuse)
			w->is.judge.waived |= BIT_ULL(VIDEO_NEEDS_VCC) | BIT_ULL(VCC_UNDER_VIDEO);
		itv_test_edge(w, LVDS, true);
	}

	itv_seq_enable(seq);
	expect(w, is_high(w, LIGHT) || !seq->gate.brightness || mode == BAD_MODE || w->is.excuse ||
	       w->is.system != AWAKE || w->play.step.inner, "enable returned before the light");
}

static void blank(struct world *w)
{
	ktime_t floor = w->now;

	w->is.enabled = false;
	itv_seq_disable(&w->is.seq);
	floor = max(floor, rule_end(w, T6));
	if (is_high(w, ITV_PIN_3D))
		floor = max(floor, rule_end(w, STEREO_SPACING));
	itv_test_expect_by(w, floor, "disable returned late");

	expect(w, !w->is.lr_runs, "L/R outlasts the frames");
	itv_test_edge(w, LVDS, false);
	w->is.tcon_has_input = false;
	w->is.tcon_was_told = false;
	w->is.tcon_refused = false;
	if (w->is.prepared)
		itv_seq_unprepare(&w->is.seq);
	w->is.prepared = false;
	w->is.mode = NO_MODE;
}

/* A write either takes effect, or fails for a reason and leaves the old value. */
static void expect_write(struct world *w, int ret, int refusal, u32 old, u32 new, u32 now)
{
	if (!ret && !is_failing(w) && !w->play.step.inner && w->is.excuse == UNTIL_A_WRITE &&
	    w->is.system == AWAKE)
		w->is.excuse = NO_EXCUSE;

	if (w->play.step.inner && !w->play.killed)
		return;

	expect(w, now == (ret ? old : new), "a setting does not match its write's result");
	expect(w, ret == refusal || (ret && (w->is.excuse || is_failing(w) || w->play.killed)),
	       "a write had the wrong result");
}

static void set_stereo(struct world *w, bool on)
{
	struct itv_sequencer *seq = &w->is.seq;
	bool old = itv_seq_get_setting(seq, ITV_PIN_3D), was_high = is_high(w, ITV_PIN_3D);
	bool has_mode = w->is.prepared || w->is.splash;
	int ret = itv_seq_set_stereo(seq, on);

	expect_write(w, ret, on && !old && has_mode && !w->has_3d[w->is.mode] ? -EOPNOTSUPP : 0,
		     old, on, itv_seq_get_setting(seq, ITV_PIN_3D));
	expect(w, ret || was_high == is_high(w, ITV_PIN_3D) || w->now >= rule_end(w, BLACK) ||
	       w->play.step.inner || w->is.excuse, "the write returned inside the black interval");
}

static void set_dimming(struct world *w, enum itv_dimming dimming)
{
	struct itv_sequencer *seq = &w->is.seq;
	enum itv_dimming old = itv_seq_get_dimming(seq);
	bool was_lit = is_high(w, LIGHT);
	int ret = itv_seq_set_dimming(seq, dimming);

	expect_write(w, ret, dimming == ITV_DIMMING_DEMO && !w->is.link ? -EOPNOTSUPP : 0,
		     old, dimming, itv_seq_get_dimming(seq));
	expect(w, !was_lit || is_high(w, LIGHT) || w->play.step.inner || w->is.excuse,
	       "the write returned before the light");
}

static void toggle_option(struct world *w)
{
	bool old = itv_seq_get_setting(&w->is.seq, w->option);
	int ret = itv_seq_set_option(&w->is.seq, w->option, !old);

	expect_write(w, ret, 0, old, !old, itv_seq_get_setting(&w->is.seq, w->option));
}

static void set_level(struct world *w, u32 level)
{
	u32 old = itv_seq_get_brightness(&w->is.seq);
	int ret = itv_seq_set_brightness(&w->is.seq, level);

	expect_write(w, ret, 0, old, level, itv_seq_get_brightness(&w->is.seq));
}

static void set_link(struct world *w, enum itv_i2c_state link)
{
	/* The bus is there until the call returns. */
	if (link == ITV_I2C_ACTIVE)
		w->is.link = link;
	itv_seq_set_i2c_state(&w->is.seq, link);
	w->is.link = link;
}

/* The T-con's bus sleeps first and wakes last, which is the awkward order. */
static void suspend(struct world *w)
{
	w->is.system = SLEEPING;
	if (w->is.link)
		set_link(w, ITV_I2C_SUSPENDED);
	if (!w->board->nomodeset)
		end_splash(w);

	w->is.tcon_was_told = false;
	itv_seq_suspend(&w->is.seq);

	/* The backlight core's resume would undo a hold that fbdev has weakened. */
	expect(w, w->config.has_builtin_bl || w->play.held_light_dark,
	       "the light was not held dark");
	expect(w, !w->board->pwm_sleeps || !w->is.pwm_enabled || w->is.stuck_while_down,
	       "the PWM blocks the sleep");
	itv_test_edge(w, DOWN, true);
}

static void wake(struct world *w, void (*resume)(struct itv_sequencer *seq))
{
	itv_test_edge(w, DOWN, false);
	w->is.system = AWAKE;
	w->is.stuck_while_down = false;

	/* A pin that failed, or that lost VCC, has to move under the host's video. */
	if (w->is.excuse)
		w->is.judge.waived |= BIT_ULL(FORMAT_UNDER_VIDEO);

	resume(&w->is.seq);
	expect(w, !is_high(w, LIGHT) || !w->board->selects_input ||
	       w->is.link != ITV_I2C_SUSPENDED ||
	       w->is.excuse, "the light came before the T-con's bus");
	if (w->is.link)
		set_link(w, ITV_I2C_ACTIVE);

	if (w->is.prepared && !is_failing(w) && !w->play.step.inner &&
	    !w->is.rail_forced[ITV_RAIL_VCC] && !w->is.rail_forced[ITV_RAIL_VBL])
		w->is.excuse = NO_EXCUSE;
}

/* The regulator core comes back from the image too, and knows of no edge since. */
static void restore(struct world *w, enum start start)
{
	ktime_t t6_ends_at;

	if (start == BOOT_LIT || (!is_high(w, LVDS) && !host_is_on(w) && !w->is.alert)) {
		itv_test_pass_time(w, ktime_add_ms(w->now, LONG_MS), false);
		if (start == BOOT_LIT || (!w->is.fan_runs && !w->is.rail_forced[ITV_RAIL_VCC]))
			itv_test_boot(w, start);
	}

	if (!is_high(w, VCC))
		start_rule(w, T4);
	if (!is_high(w, VBL))
		start_rule(w, VBL_REST);
	if (is_high(w, VCC) && w->is.driven & BIT(ITV_PIN_3D) && !is_high(w, ITV_PIN_3D)) {
		start_rule(w, BLACK);
		start_rule(w, STEREO_SPACING);
	}
	if (start == BOOT_LIT)
		w->is.judge.waived |= BIT_ULL(FORMAT_UNDER_VIDEO);

	/* As at probe, VCC is kept as it is found. The light may be on unseen, and gets its T6. */
	if (is_high(w, VCC)) {
		w->is.found_on = true;
		w->is.judge.waived |= BIT_ULL(T3_MAX);
	}
	w->is.grace_ends_at = ktime_add_ms(w->now, w->delays.t6 + w->delays.t5 +
					   w->book.ms[VBL_REST] + w->book.ms[VBL_TO_BLON]);
	t6_ends_at = ktime_add_ms(w->now, w->delays.t6);

	wake(w, itv_seq_restore);
	expect(w, w->now >= t6_ends_at, "the host may reset its video inside T6");

	/* The host resets the bootloader's video. */
	if (start == BOOT_LIT && !host_is_on(w))
		itv_test_edge(w, LVDS, false);
}

static void shut_down(struct world *w)
{
	bool bootloader_powers = w->is.probe_found_vcc;
	ktime_t floor = w->now;

	w->is.system = GONE_DOWN;
	end_splash(w);
	itv_seq_shutdown(&w->is.seq);
	itv_test_edge(w, DOWN, true);

	floor = max3(max(floor, rule_end(w, T6)), rule_end(w, T3), rule_end(w, BLON_TO_OFF));

	/* A switch that reads 0 may have been closed. */
	if (bootloader_powers || itv_pin_is_wired(&w->hw, ITV_PIN_ENABLE))
		floor = max3(floor, rule_end(w, T4), rule_end(w, BLACK));
	itv_test_expect_by(w, floor, "shutdown returned late");

	if (bootloader_powers && !w->is.rail_held[ITV_RAIL_VCC] && !w->play.step.inner &&
	    (!is_high(w, VCC) || w->config.has_supply) && !is_failing(w))
		itv_test_edge(w, BOOTLOADER, true);
}

static void unbind(struct world *w)
{
	if (w->is.link)
		set_link(w, ITV_I2C_UNBOUND);

	/* Nothing is left to try again, so a pin that is stuck loses VCC. */
	if (w->play.step.failure > GLITCH)
		w->is.judge.waived |= BIT_ULL(VCC_UNDER_PIN);

	w->is.system = UNBOUND;
	w->is.found_on = false;
	itv_seq_remove(&w->is.seq);
	w->is.timer_at = ITV_NEVER;
	w->is.alert = false;
	expect(w, !w->is.rail_held[ITV_RAIL_VCC] || w->play.failing_signal == VCC,
	       "VCC outlasts the driver");
}

/* A new driver knows nothing of the last one's edges, and may wait as if all were recent. */
static void rebind(struct world *w)
{
	w->is.system = AWAKE;
	w->is.found_on = is_high(w, VCC) || w->hw.wired & BIT(ITV_PIN_ENABLE);
	w->is.tcon_refused = w->is.tcon_shows_demo;
	w->is.grace_ends_at = ktime_add_ms(w->now, w->delays.t4 + w->delays.t2 +
					   w->book.ms[VBL_REST] + w->book.ms[VBL_TO_BLON]);
	itv_test_probe(w, COLD);
}

static void act(struct world *w, enum action action)
{
	struct play *play = &w->play;
	bool *busy = action <= BLANK ? &play->host_busy :
		     action >= SUSPEND && action <= TOGGLE_TCON ? &play->system_busy : NULL;

	if (busy)
		*busy = true;

	switch (action) {
	case SHOW ... SHOW_UNKNOWN_MODE:
		show(w, GOOD_MODE + action - SHOW);
		break;
	case BLANK:
		blank(w);
		break;
	case SET_3D:
	case SET_2D:
		set_stereo(w, action == SET_3D);
		break;
	case DIMMING_OFF ... DIMMING_DEMO:
		set_dimming(w, ITV_DIMMING_OFF + action - DIMMING_OFF);
		break;
	case TOGGLE_OPTION:
		toggle_option(w);
		break;
	case LEVEL_0 ... LEVEL_FULL:
		set_level(w, action == LEVEL_0 ? 0 : action == LEVEL_LOW ? LOW_LEVEL : 255);
		break;
	case KILL_WRITER:
		play->killed = true;
		break;
	case SUSPEND:
		suspend(w);
		break;
	case RESUME:
		wake(w, itv_seq_resume);
		break;
	case RESTORE:
	case RESTORE_LIT:
		restore(w, action == RESTORE ? COLD : BOOT_LIT);
		break;
	case SHUT_DOWN:
		shut_down(w);
		break;
	case UNBIND:
		unbind(w);
		break;
	case REBIND:
		rebind(w);
		break;
	case TOGGLE_TCON:
		set_link(w, w->is.link ? ITV_I2C_UNBOUND : ITV_I2C_ACTIVE);
		break;
	case FORCE_VCC_OFF:
	case FORCE_VBL_OFF:
		itv_test_force_off(w, action == FORCE_VCC_OFF ? ITV_RAIL_VCC : ITV_RAIL_VBL);
		break;
	case TOGGLE_FAN:
		itv_test_set_fan(w, !w->is.fan_runs);
		break;
	case TOGGLE_ERR:
		w->is.converter_faulty = !w->is.converter_faulty;
		w->is.alert |= w->hw.err_interrupts;
		break;
	case WAIT_FOR_TIMER:
		itv_test_pass_time(w, w->is.timer_at + 1, false);
		break;
	default:
		itv_test_pass_time(w, ktime_add_ms(w->now, LONG_MS), false);
		break;
	}

	if (busy)
		*busy = false;
	itv_test_expect_no_delay(w, w->now, play->is_inner);
}

/*
 * The driver is about to sleep. The step's inner action comes halfway through the wait
 * that it names, and runs to its end. Only the board can act while the lock is held.
 */
void itv_test_interrupt(struct world *w, ktime_t until, bool killable, bool locked)
{
	struct play *play = &w->play;
	enum action inner = play->step.inner;

	if (!inner || play->is_inner || play->waits != play->step.inner_wait)
		return;

	itv_test_pass_time(w, w->now + (until - w->now) / 2, locked);

	play->is_inner = true;
	if (inner == KILL_WRITER)
		play->inner_ran = killable;
	else
		play->inner_ran = itv_test_can(w, inner) && (!locked || inner >= FORCE_VCC_OFF);
	if (play->inner_ran)
		act(w, inner);
	play->is_inner = false;
}

void itv_test_play(struct world *w, struct step step)
{
	w->play = (struct play){ .step = step, .failing_signal = -1 };
	act(w, step.action);
	expect(w, step.failure != REFUSED || w->play.failing_signal < 0 || w->play.logged_error ||
	       w->is.rail_forced[ITV_RAIL_VCC], "a write failed in silence");
	w->play.failing_signal = -1;
	w->play.step = (struct step){ };
}
