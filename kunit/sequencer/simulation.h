/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The real sequencer, and everything around it: a board (board.c), the host, users
 * and system that act on it (actions.c), and what is expected of it (rules.c and
 * progress.c). One thread plays all of them, on a clock that jumps.
 */
#ifndef ITV_SIMULATION_H
#define ITV_SIMULATION_H

#include <linux/device.h>

#include "../helpers.h"
#include "rules.h"
#include "sequencer/sequencer.h"

/* No other value in a world is near the clock's, so search.c can tell which ones are times. */
#define EPOCH		((ktime_t)0x1234 << 48)
#define EPOCH_LENGTH	((ktime_t)1 << 40)

#define PWM_PERIOD_NS	6250000
#define LOW_BRIGHTNESS	100
#define BOOT_BRIGHTNESS	150

enum vcc_kind {
	VCC_SWITCHED,
	VCC_ALWAYS_ON,
	VCC_SHARED,			/* with a fan */
	VCC_GPIO_AND_SUPPLY,		/* enable-gpios, behind a supply */
	VCC_GPIO_ONLY,
};

enum backlight_kind { EXTERNAL_BL, BUILTIN_BL, BUILTIN_BL_NO_PWM };

/* What probe finds. */
enum boot_state {
	BOOT_COLD,
	BOOT_PIN_AND_BL_ON,			/* VCC is off, but a pin is pulled up and the backlight is on */
	BOOT_PIN_FEEDS_PANEL,			/* as that, but dark, and the switch reads 0 whatever it does */
	BOOT_ALL_PULLED_UP,		/* cold, with pins pulled up and a backlight that lit itself */
	BOOT_VCC_ON,		/* VCC alone is on */
	BOOT_VBL_ON,		/* VBL and the PWM too */
	BOOT_PICTURE,		/* a picture, which the host will reset */
	BOOT_PICTURE_KEPT,		/* a picture that must stay */
};

struct board_config {
	const char *name;
	enum sheet_id datasheet;
	enum vcc_kind vcc;
	enum backlight_kind backlight;
	bool short_delays;
	enum boot_state boot;
	bool keep_boot_picture, nomodeset;
	bool selects_input;	/* it has innolux,fhd-select */

	/* The habits of real providers */
	bool polls_err;
	bool outputs_read_0;
	bool rises_report_errors;	/* though they land */
	bool supply_keeps_t4;
	bool parent_supply_stays_on;	/* VCC's own supply stays on, which the core calls an error */
	bool pwm_stops_in_sleep, pwm_rejects_duty_0, pwm_cannot_be_read;
	bool boot_is_3d, boot_duty_is_invalid, boot_sel_is_wrong;
};

enum action {
	NO_ACTION,
	/* The host */
	SHOW, SHOW_OTHER_MODE, SHOW_BAD_MODE, SHOW_UNKNOWN_MODE, BLANK,
	/* Users */
	SET_3D, SET_2D, DIMMING_OFF, DIMMING_ON, DIMMING_DEMO, TOGGLE_OPTION,
	BRIGHTNESS_0, BRIGHTNESS_LOW, BRIGHTNESS_FULL, KILL_WRITER,
	/* The system */
	SUSPEND, RESUME, RESTORE, RESTORE_WITH_PICTURE, SHUT_DOWN, UNBIND, REBIND, TOGGLE_TCON,
	/* The board */
	FORCE_VCC_OFF, FORCE_VBL_OFF, TOGGLE_FAN, TOGGLE_ERR,
	/* Time */
	WAIT_FOR_TIMER, WAIT_LONG,
	NUM_ACTIONS
};

enum failure {
	NO_FAILURE,
	FAILS_ONCE,			/* one attempt fails */
	KEEPS_FAILING,		/* the line cannot change until the step ends */
	LOSES_BUS,			/* a pin's write lands, but its bus is gone until the step ends */
};

/* An action, perhaps with another inside one of its waits, and perhaps with a write that fails. */
struct step {
	u8 action;
	u8 inner, inner_wait;
	u8 failure, failing_write;
};

enum host_mode { NO_MODE, GOOD_MODE, OTHER_MODE, BAD_MODE, UNKNOWN_MODE };
enum system { AWAKE, SLEEPING, HALTED, UNBOUND };

/* How long a failure excuses a dark panel. */
enum failed_until { NOT_FAILED, UNTIL_A_WRITE, UNTIL_A_MODESET };

/* Two worlds that agree in this have the same future. */
struct sim_state {
	struct itv_sequencer seq;
	struct rule_checker checker;

	/* The board */
	ktime_t timer_at, err_valid_at;
	u32 driven_pins, unknown_pins;		/* pins; the driver cannot know a doubted one's level */
	u32 cached_pins;			/* pins whose refused level is still in the expander */
	u32 duty_ns;
	bool rail_up[ITV_NUM_RAILS], rail_enabled[ITV_NUM_RAILS], rail_forced[ITV_NUM_RAILS];
	bool pwm_enabled;
	bool event_pending, fan_runs, lr_runs, converter_faulty;
	bool tcon_shows_demo, tcon_has_input, tcon_is_up_to_date, tcon_may_be_stale;

	/* Those who act */
	u8 mode, system, i2c_state;
	bool prepared, enabled;
	bool probe_found_vcc;
	bool found_on, splash;		/* no host has used the panel since */

	/* What is expected */
	u8 failed_until, notified_state;
	bool backlight_was_due, stuck_while_down;
	ktime_t builtin_ready_at, may_wait_until;
};

/* What a copy needs besides, to go on. */
struct snapshot {
	struct sim_state state;
	ktime_t now, fell_at[ITV_NUM_RAILS];
};

/* The step that is being played. */
struct step_run {
	struct step step;
	u8 waits, writes;
	u32 clock_reads;
	bool logged_error, backlight_set_off;
	u64 pin_writes;			/* a bit for each write that went to a pin */
	int failing_signal;		/* or -1 */
	bool host_busy, system_busy, killed;
	bool is_inner, inner_ran;
};

struct simulation {
	union {
		struct snapshot snapshot;
		struct {
			struct sim_state state;
			ktime_t now, fell_at[ITV_NUM_RAILS];
		};
	};
	struct step_run run;
	const char *problem;		/* the first */
	ktime_t problem_at;

	/* Fixed for a board */
	const struct board_config *board;
	const struct datasheet *datasheet;
	struct delays delays;
	struct rule_set rules;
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

static inline bool is_high(const struct simulation *sim, unsigned int signal)
{
	return sim->state.checker.high & BIT(signal);
}

static inline void fail(struct simulation *sim, const char *problem)
{
	if (problem && !sim->problem) {
		sim->problem = problem;
		sim->problem_at = sim->now;
	}
}

static inline void expect(struct simulation *sim, bool met, const char *problem)
{
	if (!met)
		fail(sim, problem);
}

static inline void start_rule(struct simulation *sim, enum rule_id id)
{
	itv_test_start_rule(&sim->state.checker, &sim->rules, id, sim->now);
}

static inline bool host_is_on(const struct simulation *sim)
{
	return sim->state.mode != NO_MODE && !sim->state.splash;
}

static inline void end_splash(struct simulation *sim)
{
	if (sim->state.splash && !sim->run.host_busy)
		sim->state.mode = NO_MODE;
	sim->state.splash = false;
}

static inline bool write_keeps_failing(const struct simulation *sim)
{
	return sim->run.failing_signal >= 0 && sim->run.step.failure != FAILS_ONCE;
}

/* board.c */
extern const struct itv_hw_ops itv_test_hw_ops;
void itv_test_edge(struct simulation *sim, unsigned int signal, bool high);
void itv_test_pass_time(struct simulation *sim, ktime_t until, bool locked);
void itv_test_set_fan(struct simulation *sim, bool runs);
void itv_test_force_off(struct simulation *sim, enum itv_rail rail);

/* setup.c */
struct simulation *itv_test_create_simulation(struct kunit *test, const struct board_config *board);
void itv_test_boot(struct simulation *sim, enum boot_state boot);
void itv_test_probe(struct simulation *sim, enum boot_state boot);

/* possible.c */
const char *itv_test_action_name(enum action action);
bool itv_test_can_happen(const struct simulation *sim, enum action action);

/* actions.c */
void itv_test_run_inner_action(struct simulation *sim, ktime_t until, bool killable, bool locked);
void itv_test_run_step(struct simulation *sim, struct step step);

/* progress.c */
void itv_test_expect_no_delay(struct simulation *sim, ktime_t until, bool locked);
void itv_test_expect_by(struct simulation *sim, ktime_t floor, const char *problem);
void itv_test_expect_settled(struct simulation *sim);

/* search.c */
void itv_test_report(struct kunit *test, const struct simulation *sim, const struct step *steps,
		     unsigned int count);
u32 itv_test_search(struct kunit *test, struct simulation *sim, unsigned int depth);

#endif
