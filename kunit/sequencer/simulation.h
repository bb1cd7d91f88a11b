/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulation is the driver's real sequencer together with everything around it:
 *
 *   setup.c          builds one for a board configuration, and probes the driver
 *   clock.c          lets time pass, and runs the driver's timer and work items
 *   fake_hw.c        implements the hardware operations, and can make a write fail
 *   fake_rails.c     implements those for the supplies, and their faults
 *   host.c           does what the display host does, for a program or for the recovery
 *   actions.c        does what users, the system and the board do
 *   preconditions.c  says when each of those actions can happen
 *   rules.c          checks that no edge comes too soon or out of order
 *   progress.c       checks that the driver is not late, and ends in the right state
 *
 * search.c runs every short sequence of actions on a simulation.
 *
 * One thread runs all of it, and nothing really sleeps: a wait moves the simulated clock
 * forward. All that changes is in one structure without allocations, so that the search
 * can return to an earlier moment by copying it.
 */
#ifndef ITV_SIMULATION_H
#define ITV_SIMULATION_H

#include <linux/device.h>

#include "../helpers.h"
#include "rules.h"
#include "sequencer/sequencer.h"

/*
 * The simulated clock starts at EPOCH, and stays within EPOCH_LENGTH of it. No other value
 * in a simulation is in that range, which is how search.c recognises the times among them.
 */
#define EPOCH		((ktime_t)0x1234 << 48)
#define EPOCH_LENGTH	((ktime_t)1 << 40)

#define FULL_BRIGHTNESS	255

/* How the board switches VCC. */
enum vcc_kind {
	VCC_SWITCHED,		/* by a regulator that only the panel uses */
	VCC_ALWAYS_ON,
	VCC_SHARED,		/* by a regulator that a fan uses too */
	VCC_GPIO_AND_SUPPLY,	/* by enable-gpios, which is fed by a regulator */
	VCC_GPIO_ONLY,		/* by enable-gpios, with no regulator */
};

/* What happens to a supply when it fails. */
enum fault_kind {
	FORCED_OFF,		/* as by regulator_force_disable() */
	TRIPS,			/* it latches off, and sends only an over-current event */
	SAGS,			/* its output stays up, and it sends an under-voltage event */
};

enum backlight_kind {
	EXTERNAL_BL,		/* a backlight with its own driver */
	BUILTIN_BL,		/* the panel's own, dimmed by a PWM */
	BUILTIN_BL_NO_PWM,
};

/* The state in which a reset or a bootloader leaves the panel. */
enum boot_state {
	BOOT_COLD,		/* everything is off */
	BOOT_PIN_AND_BL_ON,	/* VCC is off, but LD_EN is pulled up and the backlight is on */
	BOOT_PIN_FEEDS_PANEL,	/* VCC is off, LD_EN is pulled up, and enable-gpios is driven */
	BOOT_ALL_PULLED_UP,	/* the T-con's pins are pulled up, and the backlight is on */

	/* From here on a bootloader drives the pins. Each state adds to the one before it. */
	BOOT_VCC_ON,
	BOOT_VBL_ON,		/* VBL and the PWM are on */
	BOOT_PICTURE,		/* a picture is shown, and the host will reset its video */
	BOOT_PICTURE_KEPT,	/* the video goes on, and the driver must keep the picture */
};

/* A board configuration: a model, how it is wired, and how its providers behave. */
struct board_config {
	const char *model;		/* its full name in sheets.c */
	enum vcc_kind vcc;
	enum backlight_kind backlight;
	const char *note;		/* what else is special, for the test's output */

	/* The device tree and the kernel's command line */
	bool short_delays;		/* T2 to T6 are overridden; see setup.c */
	bool keep_boot_picture;
	bool selects_input;		/* it has innolux,fhd-select and innolux,qfhd-select */
	bool nomodeset;

	/* What the bootloader leaves */
	enum boot_state boot;
	bool boot_is_3d, boot_duty_is_invalid, boot_sel_is_wrong;

	/* Quirks that real GPIO, regulator and PWM drivers have */
	enum fault_kind fault;
	u8 pwm_steps;			/* the PWM rounds a duty down to one of this many steps */
	bool pwm_lacks_full_duty;	/* it is low for at least one step of each period */
	bool providers_cache_state;	/* supplies and backlight know only what they were told */
	bool polls_err;			/* the ERR pin has no interrupt */
	bool outputs_read_0;		/* an output reads back as 0 at either level */
	bool rises_report_errors;	/* setting a pin high works, but returns an error */
	bool supply_keeps_t4;		/* VCC's regulator enforces T4 itself */
	bool parent_supply_stays_on;	/* turning VCC off works, but returns an error */
	bool pwm_stops_in_sleep, pwm_rejects_duty_0, pwm_cannot_be_read;
};

/* Something that happens to the driver. preconditions.c has a description of each. */
enum action {
	NO_ACTION,
	/* By the display host */
	SHOW, SHOW_OTHER_MODE, SHOW_BAD_MODE, SHOW_UNKNOWN_MODE, BLANK,
	/* By a user, through sysfs */
	SET_3D, SET_2D, DIMMING_OFF, DIMMING_ON, DIMMING_DEMO, TOGGLE_OPTION,
	BRIGHTNESS_0, BRIGHTNESS_LOW, BRIGHTNESS_FULL, KILL_WRITER,
	/* By the system */
	SUSPEND, RESUME, RESTORE, RESTORE_WITH_PICTURE, SHUT_DOWN, UNBIND, REBIND, TOGGLE_TCON,
	/* By the board */
	VCC_FAILS, VBL_FAILS, TOGGLE_FAN, TOGGLE_ERR,
	/* Time passes */
	WAIT_FOR_TIMER, WAIT_LONG,
	NUM_ACTIONS
};

/* How a write to the hardware fails. */
enum failure {
	NO_FAILURE,
	FAILS_ONCE,	/* one attempt fails, and the next works */
	KEEPS_FAILING,	/* the line cannot be changed for the rest of the step */
	LOSES_BUS,	/* a pin changes, but every access to it fails for the rest of the step */
};

/**
 * struct step - one step of a sequence
 * @action: an &enum action
 * @inner: a second action, which arrives while @action sleeps, or NO_ACTION
 * @inner_wait: the sleep in which @inner arrives, counted from 1
 * @failure: an &enum failure
 * @failing_write: the write that fails, counted from 0 among those that change a line
 */
struct step {
	u8 action;
	u8 inner, inner_wait;
	u8 failure, failing_write;
};

/* The video mode that the host has set. */
enum host_mode {
	NO_MODE,
	GOOD_MODE,	/* that of the model's first timing table */
	OTHER_MODE,	/* that of its last table */
	BAD_MODE,	/* an invalid one */
	UNKNOWN_MODE,	/* one that the driver cannot read from the host */
	NUM_HOST_MODES
};

enum system_state { AWAKE, SLEEPING, HALTED, UNBINDING, UNBOUND };

/* After hardware has failed, the panel may stay dark until one of these asks for it again. */
enum failed_until { NOT_FAILED, UNTIL_A_WRITE, UNTIL_A_MODESET };

/*
 * All that decides how a simulation goes on. The search compares these structures as bytes,
 * to recognise a state that it has reached before.
 */
struct sim_state {
	struct itv_sequencer seq;
	struct rule_checker checker;	/* this also holds the level of each signal */

	/* The fake hardware */
	ktime_t timer_at;		/* when the driver's timer fires, or ITV_NEVER */
	ktime_t err_valid_at;		/* until then ERR is high even without a fault */
	ktime_t i2c_done_at;		/* when the I2C write in progress ends, or ITV_NEVER */
	const u8 *i2c_bytes;		/* its bytes, or NULL if the T-con will refuse it */
	int i2c_len;
	u32 driven_pins;		/* the pins that are outputs */
	u32 unknown_pins;		/* the driver could not read the level of these */
	u32 cached_pins;		/* a GPIO expander holds a failed write to these */
	u32 duty_ns;
	bool pwm_enabled;
	bool rail_up[ITV_NUM_RAILS];
	bool rail_enabled[ITV_NUM_RAILS];	/* the driver has enabled the regulator */
	bool rail_is_dead[ITV_NUM_RAILS];	/* it stays off until its last user lets go */
	bool rail_seems_up[ITV_NUM_RAILS];	/* it is dead, but no event has said "off" */
	bool rail_is_tripped[ITV_NUM_RAILS];	/* the answer of ->rail_is_tripped() */
	u16 rail_faults[ITV_NUM_RAILS];		/* the answer of ->take_rail_faults() */
	bool backlight_seems_on;	/* the external backlight was last told to be on */
	bool recovery_pending;		/* the driver has asked for a recovery */
	bool event_pending;		/* an interrupt or notifier has queued the driver's work */
	bool fan_runs, lr_runs, converter_faulty;
	bool tcon_shows_demo, tcon_has_input;
	bool tcon_is_up_to_date;	/* it has had its command since the video started */
	bool tcon_may_be_stale;		/* the driver could not send it a command */

	/* The host and the system */
	u8 mode;			/* enum host_mode */
	u8 system;			/* enum system_state */
	u8 i2c_state;			/* enum itv_i2c_state */
	bool prepared, enabled;
	bool probe_found_vcc;		/* so the bootloader will turn it on after a reboot */
	bool found_on;			/* VCC may have been found on, and no host has come since */
	bool splash;			/* the bootloader's picture is still shown */

	/* What the driver is expected or allowed to do */
	u8 failed_until;		/* enum failed_until */
	u8 notified_state;		/* panel_state when userspace was last notified */
	bool vcc_has_failed;		/* and the panel has not been powered up since */
	bool supply_has_failed;		/* either rail, and panel_state has not been "on" since */
	bool vbl_may_stay_off;		/* the driver may have given up on VBL */
	bool may_run_out_of_tries;	/* a rail has failed often since the last modeset */
	bool backlight_was_due;		/* at the last check for lateness */
	bool stuck_while_down;		/* a line stuck during a sleep, shutdown or unbind */
	ktime_t builtin_ready_at;	/* the earliest that a built-in backlight can come on */
	ktime_t may_wait_until;		/* for an edge that the driver cannot rule out */
};

/* What happens during the step that is being run. */
struct step_run {
	struct step step;
	u8 waits;			/* how often the driver has slept */
	u8 writes;			/* writes that change a line, up to the one that fails */
	u64 pin_writes;			/* a bit for each of those that went to a pin */
	int failing_signal;		/* the signal of the write that has failed, or -1 */
	u32 clock_reads;
	u32 wakeups;			/* how often the driver has woken its sleepers */
	bool logged_error;
	bool backlight_set_off;		/* the last write to the external backlight was "off" */
	bool host_busy, system_busy;	/* an action of theirs has begun and not ended */
	bool is_recovering;		/* itv_seq_recover() is running */
	u8 mode_to_recover;		/* the &enum host_mode whose video it has stopped */
	ktime_t video_stopped_at;	/* when it did so */
	bool killed;			/* the task that writes to sysfs has a fatal signal */
	bool is_inner;			/* the inner action is running now */
	bool inner_ran;
};

struct simulation {
	/* The search saves and restores these three. */
	struct sim_state state;
	ktime_t now;
	ktime_t fell_at[ITV_NUM_RAILS];

	struct step_run run;
	const char *problem;		/* the first check that failed, or NULL */
	ktime_t problem_at;

	/* These are fixed for a board configuration. */
	const struct board_config *board;
	const struct datasheet *datasheet;
	struct datasheet_delays delays;
	struct rule_set rules;
	struct itv_config config;
	struct itv_lvds_format format;
	struct videomode modes[NUM_HOST_MODES];
	bool has_3d[NUM_HOST_MODES], has_odsel[NUM_HOST_MODES];
	unsigned long actions;		/* a bit for each action that may be tried */
	enum itv_pin option;		/* SCN_EN, DCREN, TST_AGE, or ITV_NUM_PINS for none */
	struct itv_hw hw;
	struct device dev;

	/* Only cases_test.c keeps the driver's messages and notifications. */
	bool keeps_log;
	char log[1024];
};

static inline bool is_high(const struct simulation *sim, unsigned int signal)
{
	return sim->state.checker.high & BIT(signal);
}

/* Records a failed check, unless @problem is NULL. Only the first is reported. */
static inline void fail(struct simulation *sim, const char *problem)
{
	if (problem && !sim->problem) {
		sim->problem = problem;
		sim->problem_at = sim->now;
	}
}

static inline void expect(struct simulation *sim, bool condition, const char *problem)
{
	if (!condition)
		fail(sim, problem);
}

static inline void start_rule(struct simulation *sim, enum rule_id id)
{
	itv_test_start_rule(&sim->state.checker, &sim->rules, id, sim->now);
}

static inline ktime_t rule_end(const struct simulation *sim, enum rule_id id)
{
	return sim->state.checker.ends_at[id];
}

/* Stops enforcing some rules for the rest of the sequence. @rules is a set of RULE() bits. */
static inline void waive(struct simulation *sim, u64 rules)
{
	sim->state.checker.waived |= rules;
}

static inline bool is_waived(const struct simulation *sim, enum rule_id id)
{
	return sim->state.checker.waived & RULE(id);
}

static inline bool host_is_on(const struct simulation *sim)
{
	return sim->state.mode != NO_MODE && !sim->state.splash;
}

/* Returns whether a failure of the hardware still allows the panel to be dark. */
static inline bool hardware_failed(const struct simulation *sim)
{
	return sim->state.failed_until != NOT_FAILED;
}

/* Returns whether a write has failed in this step in a way that a retry cannot mend. */
static inline bool write_keeps_failing(const struct simulation *sim)
{
	return sim->run.failing_signal >= 0 && sim->run.step.failure != FAILS_ONCE;
}

static inline void allow_dark_panel(struct simulation *sim, enum failed_until until)
{
	sim->state.failed_until = max_t(u8, sim->state.failed_until, until);
}

/* The driver has tried every failed step again, apart from a VBL that it has given up on. */
static inline void expect_picture_again(struct simulation *sim)
{
	sim->state.failed_until = sim->state.vbl_may_stay_off ? UNTIL_A_MODESET : NOT_FAILED;
}

static inline void allow_wait_ms(struct simulation *sim, u32 ms)
{
	sim->state.may_wait_until = max(sim->state.may_wait_until, ktime_add_ms(sim->now, ms));
}

static inline struct simulation *to_simulation(struct itv_hw *hw)
{
	return container_of(hw, struct simulation, hw);
}

/* Returns whether two actions overlap in this step, so that either may undo the other's result. */
static inline bool actions_overlap(const struct simulation *sim)
{
	return sim->run.step.inner != NO_ACTION;
}

/* clock.c */
ktime_t itv_test_now(struct itv_hw *hw);
int itv_test_sleep_until(struct itv_hw *hw, ktime_t until, bool killable);
void itv_test_pass_time(struct simulation *sim, ktime_t until);

/* fake_hw.c */
extern const struct itv_hw_ops itv_test_hw_ops;
void itv_test_set_signal(struct simulation *sim, unsigned int signal, bool high);
void itv_test_set_signal_unchecked(struct simulation *sim, unsigned int signal, bool high);
void itv_test_update_derived_signals(struct simulation *sim);
bool itv_test_write_fails(struct simulation *sim, unsigned int signal, bool changes, bool high);
bool itv_test_duty_is_valid(const struct simulation *sim, u32 duty_ns);
bool itv_test_duty_is_too_bright(const struct simulation *sim);
void itv_test_end_i2c_write(struct simulation *sim);

/* fake_rails.c */
int itv_test_set_rail(struct itv_hw *hw, enum itv_rail rail, bool on);
int itv_test_check_rail(struct itv_hw *hw, enum itv_rail rail);
bool itv_test_rail_is_on(struct itv_hw *hw, enum itv_rail rail);
ktime_t itv_test_rail_fell_at(struct itv_hw *hw, enum itv_rail rail);
unsigned long itv_test_take_rail_faults(struct itv_hw *hw, enum itv_rail rail);
bool itv_test_rail_is_tripped(struct itv_hw *hw, enum itv_rail rail);
void itv_test_set_fan(struct simulation *sim, bool runs);
void itv_test_note_vcc_failure(struct simulation *sim);
void itv_test_fail_rail(struct simulation *sim, enum itv_rail rail);

/* host.c */
void itv_test_show(struct simulation *sim, enum host_mode mode);
void itv_test_blank(struct simulation *sim);
void itv_test_recover(struct simulation *sim);

/* setup.c */
void itv_test_describe_board(const struct board_config *board, char *desc);
struct simulation *itv_test_create_simulation(struct kunit *test, const struct board_config *board);
void itv_test_boot(struct simulation *sim, enum boot_state boot);
void itv_test_assume_edge_of_3d(struct simulation *sim);
void itv_test_probe(struct simulation *sim, enum boot_state boot);

/* preconditions.c */
const char *itv_test_action_name(enum action action);
bool itv_test_can_happen(const struct simulation *sim, enum action action);

/* actions.c */
void itv_test_run_inner_action(struct simulation *sim, bool killable);
void itv_test_run_step(struct simulation *sim, struct step step);

/* progress.c */
void itv_test_allow_pwm_restart(struct simulation *sim, ktime_t stops_at);
void itv_test_expect_no_delay(struct simulation *sim, ktime_t until, bool driver_is_busy);
void itv_test_expect_returned_by(struct simulation *sim, ktime_t earliest, const char *problem);
void itv_test_expect_settled(struct simulation *sim);

/* search.c */
void itv_test_report(struct kunit *test, const struct simulation *sim, const struct step *steps,
		     unsigned int count);
u32 itv_test_search(struct kunit *test, struct simulation *sim, unsigned int depth);

#endif
