/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Switches VCC, the 12 V supply of the panel's timing controller (T-con), and drives the T-con's
 * control pins low first when VCC goes off, because the datasheets forbid a high pin without VCC.
 *
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). It records when three delays of the datasheets' power sequence end: T2 (VCC on to
 * video on), T3 (video off to VCC off) and T4 (VCC off to VCC on again). Nothing here waits. The
 * callers, mainly power-sequence.c, wait for T2 and T4, and itv_vcc_update() turns VCC off once T3
 * has ended.
 */
#ifndef ITV_VCC_H
#define ITV_VCC_H

#include "../config.h"
#include "controls.h"
#include "supply.h"

/**
 * enum itv_vcc_state - what the driver has done with VCC
 * @ITV_VCC_OFF: We have turned VCC off, or have not turned it on yet. A regulator that has other
 *	consumers may still be on.
 * @ITV_VCC_ON: We have turned VCC on, or have kept VCC on after finding it on.
 * @ITV_VCC_STOPPING: The panel's drm_panel unprepare callback has run. VCC is still on, and will be
 *	turned off when T3 ends.
 * @ITV_VCC_STUCK: VCC should be off, but VCC or one of the T-con's pins failed to turn off.
 *	itv_retry_failed_steps() in state-machine.c tries again later.
 */
enum itv_vcc_state {
	ITV_VCC_OFF,
	ITV_VCC_ON,
	ITV_VCC_STOPPING,
	ITV_VCC_STUCK,
};

/**
 * struct itv_vcc - the state of VCC
 * @hw: The hardware operations and the lock (hw-ops.h), for the clock.
 * @config: The panel's configuration, with the delays.
 * @pins: The record of the GPIOs' levels (pins.h), through which the enable-gpios switch is driven.
 * @controls: The T-con's control pins, which must go low before VCC does.
 * @supply: The power-supply regulator. It stays disabled if the board has only the switch.
 * @state: Whether VCC is off, on, waiting for the end of T3, or has failed to turn off.
 * @t2_ends_at: When the video may start: T2 after VCC came on.
 * @t3_ends_at: When VCC will be turned off, in %ITV_VCC_STOPPING.
 * @switch_t4_ends_at: When the switch may be turned on again: T4 after the switch cut VCC. @supply
 *	keeps a separate T4, because a shared regulator may fall at another time or not at all.
 *
 * A board feeds VCC through a regulator (power-supply), through a switch on a GPIO (enable-gpios),
 * or through both in series. If the board has both, VCC is up only while both are on.
 */
struct itv_vcc {
	struct itv_hw *hw;
	const struct itv_config *config;
	struct itv_pins *pins;
	struct itv_controls *controls;
	struct itv_supply supply;
	enum itv_vcc_state state;
	ktime_t t2_ends_at;
	ktime_t t3_ends_at;
	ktime_t switch_t4_ends_at;
};

void itv_vcc_init(struct itv_vcc *vcc, struct itv_hw *hw, const struct itv_config *config,
		  struct itv_pins *pins, struct itv_controls *controls);
void itv_vcc_restart_t4(struct itv_vcc *vcc, ktime_t from);
bool itv_vcc_adopt(struct itv_vcc *vcc);
ktime_t itv_vcc_ready_at(const struct itv_vcc *vcc);
int itv_vcc_on(struct itv_vcc *vcc);
void itv_vcc_off_after_t3(struct itv_vcc *vcc);
void itv_vcc_update(struct itv_vcc *vcc, ktime_t *next);
void itv_vcc_off(struct itv_vcc *vcc);
void itv_vcc_cut(struct itv_vcc *vcc);
void itv_vcc_release(struct itv_vcc *vcc);

#endif
