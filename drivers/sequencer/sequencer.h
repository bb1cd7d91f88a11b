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
	ITV_STATE_OFF,		/* no host is using the panel */
	ITV_STATE_SPLASH,	/* the bootloader's picture is being kept */
	ITV_STATE_POWERED,	/* VCC and the pins are up, for video that is about to start */
	ITV_STATE_RUNNING,	/* the video runs, and the light may be on */
	ITV_STATE_BLANKED,	/* the light is out, for video that is about to stop */
	ITV_STATE_NO_POWER,	/* a host wants VCC, but it would not start or was forced off */
	ITV_STATE_ASLEEP,	/* dark until the system resumes, whatever the host does */
	ITV_STATE_SHUT_DOWN,	/* dark for good */
	ITV_NUM_STATES
};

/* What the host last asked for. A sleep leaves this alone, so that resume can restore it. */
enum itv_request {
	ITV_REQUEST_NONE,
	ITV_REQUEST_PREPARE_FAILED,	/* its prepare failed, so DRM will skip the unprepare */
	ITV_REQUEST_POWER,
	ITV_REQUEST_PICTURE,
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
	struct itv_vcc vcc;
	struct itv_mode mode;
	struct itv_tcon tcon;
	struct itv_gate gate;
	struct itv_fault fault;
	union {
		struct itv_builtin_bl builtin_bl;	/* with config->has_builtin_bl */
		struct itv_external_bl external_bl;
	};
};

/* boot-state.c */
void itv_seq_init(struct itv_sequencer *seq, struct itv_hw *hw,
		  const struct itv_config *config);
void itv_seq_adopt_boot_state(struct itv_sequencer *seq);

/* state-machine.c */
const char *itv_seq_state_name(enum itv_state state);
void itv_seq_update(struct itv_sequencer *seq);

/* power-sequence.c */
int itv_seq_prepare(struct itv_sequencer *seq, const struct videomode *vm);
void itv_seq_enable(struct itv_sequencer *seq);
void itv_seq_disable(struct itv_sequencer *seq);
void itv_seq_unprepare(struct itv_sequencer *seq);

/* suspend-shutdown.c */
void itv_seq_suspend(struct itv_sequencer *seq);
void itv_seq_resume(struct itv_sequencer *seq);
void itv_seq_restore(struct itv_sequencer *seq);
void itv_seq_shutdown(struct itv_sequencer *seq);
void itv_seq_remove(struct itv_sequencer *seq);

/* settings.c */
int itv_seq_set_stereo(struct itv_sequencer *seq, bool on);
int itv_seq_set_dimming(struct itv_sequencer *seq, enum itv_dimming dimming);
int itv_seq_set_option(struct itv_sequencer *seq, enum itv_pin pin, bool high);
int itv_seq_set_brightness(struct itv_sequencer *seq, u32 brightness);
void itv_seq_set_i2c_state(struct itv_sequencer *seq, enum itv_i2c_state i2c_state);
u32 itv_seq_get_brightness(struct itv_sequencer *seq);
u32 itv_seq_get_actual_brightness(struct itv_sequencer *seq);
bool itv_seq_get_backlight_fault(struct itv_sequencer *seq);

/* The rest need no lock, so that a read never waits. */
static inline bool itv_seq_get_setting(const struct itv_sequencer *seq, enum itv_pin pin)
{
	return itv_control_get(&seq->controls, pin);
}

static inline enum itv_dimming itv_seq_get_dimming(const struct itv_sequencer *seq)
{
	if (READ_ONCE(seq->tcon.demo))
		return ITV_DIMMING_DEMO;

	return itv_seq_get_setting(seq, ITV_PIN_LD_EN) ? ITV_DIMMING_ON : ITV_DIMMING_OFF;
}

static inline bool itv_seq_has_dimming(const struct itv_sequencer *seq, enum itv_dimming dimming)
{
	if (dimming == ITV_DIMMING_DEMO)
		return itv_tcon_has_demo(&seq->tcon);

	return dimming == ITV_DIMMING_ON || itv_pin_is_wired(seq->hw, ITV_PIN_LD_EN);
}

static inline enum itv_panel_state itv_seq_get_panel_state(const struct itv_sequencer *seq)
{
	return READ_ONCE(seq->panel_state);
}

#endif
