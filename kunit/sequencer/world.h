/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The real sequencer, and everything around it: a board (board.c), the host, users
 * and system that act on it (actions.c), and what is expected of it (rules.c and
 * progress.c). One thread plays all of them, on a clock that jumps.
 */
#ifndef ITV_WORLD_H
#define ITV_WORLD_H

#include <linux/device.h>

#include "../helpers.h"
#include "rules.h"
#include "sequencer/sequencer.h"

/* No other value in a world is near the clock's, so search.c can tell which ones are times. */
#define EPOCH		((ktime_t)0x1234 << 48)
#define EPOCH_LENGTH	((ktime_t)1 << 40)

#define PWM_PERIOD_NS	6250000
#define LOW_LEVEL	100
#define BOOT_LEVEL	150

enum vcc_kind {
	SWITCHED,
	ALWAYS_ON,
	SHARED,			/* with a fan */
	GPIO_SWITCH,		/* enable-gpios, behind a supply */
	GPIO_SWITCH_ALONE,
};

enum light_kind { BOARDS_OWN, BUILT_IN, BUILT_IN_NO_PWM };

/* What probe finds. */
enum start {
	COLD,
	STRAY,			/* VCC is off, but a pin is pulled up and the backlight is on */
	FED,			/* as that, but dark, and the switch reads 0 whatever it does */
	SELF_LIT,		/* cold, with pins pulled up and a backlight that lit itself */
	BOOT_POWERED,		/* VCC alone is on */
	BOOT_WARM,		/* VBL and the PWM too */
	BOOT_LIT,		/* a picture, which the host will reset */
	BOOT_KEPT,		/* a picture that must stay */
};

struct board {
	const char *name;
	enum sheet_id sheet;
	enum vcc_kind vcc;
	enum light_kind light;
	bool short_delays;
	enum start start;
	bool keep_boot_picture, nomodeset;
	bool selects_input;	/* it has innolux,fhd-select */

	/* The habits of real providers */
	bool polls_err;
	bool outputs_read_0;
	bool rises_report_errors;	/* though they land */
	bool supply_keeps_t4;
	bool parent_sticks;	/* VCC's own supply stays on, which the core calls an error */
	bool pwm_sleeps, pwm_refuses_0, pwm_cannot_be_read;
	bool boot_is_3d, boot_duty_is_illegal, boot_sel_is_wrong;
};

enum action {
	NOTHING,
	/* The host */
	SHOW, SHOW_OTHER_MODE, SHOW_BAD_MODE, SHOW_UNKNOWN_MODE, BLANK,
	/* Users */
	SET_3D, SET_2D, DIMMING_OFF, DIMMING_ON, DIMMING_DEMO, TOGGLE_OPTION,
	LEVEL_0, LEVEL_LOW, LEVEL_FULL, KILL_WRITER,
	/* The system */
	SUSPEND, RESUME, RESTORE, RESTORE_LIT, SHUT_DOWN, UNBIND, REBIND, TOGGLE_TCON,
	/* The board */
	FORCE_VCC_OFF, FORCE_VBL_OFF, TOGGLE_FAN, TOGGLE_ERR,
	/* Time */
	WAIT_FOR_TIMER, WAIT_LONG,
	NUM_ACTIONS
};

enum failure {
	NO_FAILURE,
	GLITCH,			/* one attempt fails */
	REFUSED,		/* the line cannot change until the step ends */
	LOST,			/* a pin's write lands, but its bus is gone until the step ends */
};

/* An action, perhaps with another inside one of its waits, and perhaps with a write that fails. */
struct step {
	u8 action;
	u8 inner, inner_wait;
	u8 failure, failing_write;
};

enum host_mode { NO_MODE, GOOD_MODE, OTHER_MODE, BAD_MODE, UNKNOWN_MODE };
enum system { AWAKE, SLEEPING, GONE_DOWN, UNBOUND };

/* How long a failure excuses a dark panel. */
enum excuse { NO_EXCUSE, UNTIL_A_WRITE, UNTIL_A_MODESET };

/* Two worlds that agree in this have the same future. */
struct present {
	struct itv_sequencer seq;
	struct judge judge;

	/* The board */
	ktime_t timer_at, converter_starts_at;
	u32 driven, doubted;		/* pins; the driver cannot know a doubted one's level */
	u32 cached;			/* pins whose refused level is still in the expander */
	u32 duty_ns;
	bool rail_up[ITV_NUM_RAILS], rail_held[ITV_NUM_RAILS], rail_forced[ITV_NUM_RAILS];
	bool pwm_enabled;
	bool alert, fan_runs, lr_runs, converter_faulty;
	bool tcon_shows_demo, tcon_has_input, tcon_was_told, tcon_refused;

	/* Those who act */
	u8 mode, system, link;
	bool prepared, enabled;
	bool probe_found_vcc;
	bool found_on, splash;		/* no host has used the panel since */

	/* What is expected */
	u8 excuse, notified_state;
	bool was_due, stuck_while_down;
	ktime_t warm_at, grace_ends_at;
};

/* What a copy needs besides, to go on. */
struct snapshot {
	struct present is;
	ktime_t now, fell_at[ITV_NUM_RAILS];
};

/* The step that is being played. */
struct play {
	struct step step;
	u8 waits, writes;
	u32 clock_reads;
	bool logged_error, held_light_dark;
	u64 pin_writes;			/* a bit for each write that went to a pin */
	int failing_signal;		/* or -1 */
	bool host_busy, system_busy, killed;
	bool is_inner, inner_ran;
};

struct world {
	union {
		struct snapshot snapshot;
		struct {
			struct present is;
			ktime_t now, fell_at[ITV_NUM_RAILS];
		};
	};
	struct play play;
	const char *problem;		/* the first */
	ktime_t problem_at;

	/* Fixed for a board */
	const struct board *board;
	const struct sheet *sheet;
	struct delays delays;
	struct rulebook book;
	struct itv_config config;
	struct itv_lvds_format format;
	struct videomode modes[UNKNOWN_MODE];
	bool has_3d[UNKNOWN_MODE + 1], has_odsel[UNKNOWN_MODE + 1];
	unsigned long actions;		/* a bit for each that may be tried */
	enum itv_pin option;		/* or ITV_NUM_PINS */
	struct itv_hw hw;
	struct device dev;

	/* For a single case */
	bool keeps_log;
	char log[1024];
};

static inline bool is_high(const struct world *w, unsigned int signal)
{
	return w->is.judge.high & BIT(signal);
}

static inline void fail(struct world *w, const char *problem)
{
	if (problem && !w->problem) {
		w->problem = problem;
		w->problem_at = w->now;
	}
}

static inline void expect(struct world *w, bool met, const char *problem)
{
	if (!met)
		fail(w, problem);
}

static inline void start_rule(struct world *w, enum rule_id id)
{
	itv_test_start_rule(&w->is.judge, &w->book, id, w->now);
}

static inline bool host_is_on(const struct world *w)
{
	return w->is.mode != NO_MODE && !w->is.splash;
}

static inline void end_splash(struct world *w)
{
	if (w->is.splash && !w->play.host_busy)
		w->is.mode = NO_MODE;
	w->is.splash = false;
}

static inline bool is_failing(const struct world *w)
{
	return w->play.failing_signal >= 0 && w->play.step.failure != GLITCH;
}

/* board.c */
extern const struct itv_hw_ops itv_test_hw_ops;
void itv_test_edge(struct world *w, unsigned int signal, bool high);
void itv_test_pass_time(struct world *w, ktime_t until, bool locked);
void itv_test_set_fan(struct world *w, bool runs);
void itv_test_force_off(struct world *w, enum itv_rail rail);

/* setup.c */
struct world *itv_test_world(struct kunit *test, const struct board *board);
void itv_test_boot(struct world *w, enum start start);
void itv_test_probe(struct world *w, enum start start);

/* possible.c */
const char *itv_test_action_name(enum action action);
bool itv_test_can(const struct world *w, enum action action);

/* actions.c */
void itv_test_interrupt(struct world *w, ktime_t until, bool killable, bool locked);
void itv_test_play(struct world *w, struct step step);

/* progress.c */
void itv_test_expect_no_delay(struct world *w, ktime_t until, bool locked);
void itv_test_expect_by(struct world *w, ktime_t floor, const char *problem);
void itv_test_expect_settled(struct world *w);

/* search.c */
void itv_test_report(struct kunit *test, const struct world *w, const struct step *steps,
		     unsigned int count);
u32 itv_test_search(struct kunit *test, struct world *w, unsigned int depth);

#endif
