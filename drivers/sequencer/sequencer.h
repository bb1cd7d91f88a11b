/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer: everything that decides when a line moves. It knows the outside
 * only through hw-ops.h, so KUnit runs all of it. docs/architecture.md draws its states.
 *
 * Locking: itv_hw.lock guards all that changes. The functions here take it
 * themselves, and drop it for each long wait, so they may overlap. The parts expect
 * it held, and never drop it. sysfs reads a setting with READ_ONCE() alone, and the
 * L/R worker takes no lock. The lock nests inside i2c.c's and our own backlight
 * device's, and outside that of the board's backlight.
 */
#ifndef ITV_SEQUENCER_H
#define ITV_SEQUENCER_H

#include "backlight-builtin.h"
#include "backlight-external.h"
#include "controls.h"
#include "mode.h"
#include "tcon.h"
#include "vcc.h"

enum itv_state {
	ITV_OFF,		/* no host is using the panel */
	ITV_SPLASH,		/* the bootloader's picture is being kept */
	ITV_POWERED,		/* VCC and the pins are up, for video that is about to start */
	ITV_RUNNING,		/* the video runs, and the light may be on */
	ITV_BLANKED,		/* the light is out, for video that is about to stop */
	ITV_NO_POWER,		/* a host wants VCC, but it would not start or was forced off */
	ITV_ASLEEP,		/* dark until the system resumes, whatever the host does */
	ITV_SHUT_DOWN,		/* dark for good */
	ITV_NUM_STATES
};

/* What the host last asked for. A sleep leaves this alone, so that resume can restore it. */
enum itv_request {
	ITV_WANTS_NOTHING,
	ITV_WAS_REFUSED,	/* its prepare failed, so DRM will skip the unprepare */
	ITV_WANTS_POWER,
	ITV_WANTS_PICTURE,
};

/* The values of the panel_state file. */
enum itv_panel_state {
	ITV_PANEL_OFF,
	ITV_PANEL_ON,
	ITV_PANEL_BAD_MODE,
	ITV_PANEL_FAILED,
};

enum itv_dimming {
	ITV_DIMMING_OFF,
	ITV_DIMMING_ON,
	ITV_DIMMING_DEMO,
};

struct itv_sequencer {
	struct itv_hw *hw;
	const struct itv_config *config;

	enum itv_state state;
	enum itv_request request;
	enum itv_panel_state panel_state;
	bool found_powered;		/* at probe, so the bootloader will power it again */
	ktime_t next_step_at;		/* ITV_NEVER once every line has settled */
	ktime_t retry_at;		/* for a line that will not go off */
	u32 retry_ms;

	struct itv_pins pins;
	struct itv_controls controls;
	struct itv_power power;
	struct itv_mode mode;
	struct itv_tcon tcon;
	struct itv_gate gate;
	struct itv_err err;
	union {
		struct itv_converter converter;	/* with config->has_converter */
		struct itv_board board;
	};
};

/* boot-state.c */
void itv_sequencer_init(struct itv_sequencer *seq, struct itv_hw *hw,
			const struct itv_config *config);
void itv_take_over(struct itv_sequencer *seq);

/* state-machine.c */
const char *itv_state_name(enum itv_state state);
void itv_sequencer_update(struct itv_sequencer *seq);

/* power-sequence.c */
int itv_prepare(struct itv_sequencer *seq, const struct videomode *vm);
void itv_enable(struct itv_sequencer *seq);
void itv_disable(struct itv_sequencer *seq);
void itv_unprepare(struct itv_sequencer *seq);

/* suspend-shutdown.c */
void itv_suspend(struct itv_sequencer *seq);
void itv_resume(struct itv_sequencer *seq);
void itv_restore(struct itv_sequencer *seq);
void itv_shut_down(struct itv_sequencer *seq);
void itv_let_go(struct itv_sequencer *seq);

/* settings.c */
int itv_set_stereo(struct itv_sequencer *seq, bool on);
int itv_set_dimming(struct itv_sequencer *seq, enum itv_dimming dimming);
int itv_set_option(struct itv_sequencer *seq, enum itv_pin pin, bool high);
int itv_set_level(struct itv_sequencer *seq, u32 level);
void itv_set_link(struct itv_sequencer *seq, enum itv_link link);
u32 itv_get_level(struct itv_sequencer *seq);
u32 itv_get_actual_level(struct itv_sequencer *seq);
bool itv_get_backlight_fault(struct itv_sequencer *seq);

/* The rest need no lock, so that a read never waits. */
static inline bool itv_get_setting(const struct itv_sequencer *seq, enum itv_pin pin)
{
	return itv_control_get(&seq->controls, pin);
}

static inline enum itv_dimming itv_get_dimming(const struct itv_sequencer *seq)
{
	if (READ_ONCE(seq->tcon.demo))
		return ITV_DIMMING_DEMO;

	return itv_get_setting(seq, ITV_PIN_LD_EN) ? ITV_DIMMING_ON : ITV_DIMMING_OFF;
}

static inline bool itv_has_dimming(const struct itv_sequencer *seq, enum itv_dimming dimming)
{
	if (dimming == ITV_DIMMING_DEMO)
		return itv_tcon_has_demo(&seq->tcon);

	return dimming == ITV_DIMMING_ON || itv_is_wired(seq->hw, ITV_PIN_LD_EN);
}

static inline enum itv_panel_state itv_get_panel_state(const struct itv_sequencer *seq)
{
	return READ_ONCE(seq->panel_state);
}

#endif
