/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's component for VCC, the 12 V supply of the panel's timing controller (T-con). It
 * keeps the deadlines of T2 (VCC on to video on), T3 (video off to VCC off) and T4 (VCC off to VCC
 * on), and the rule that no pin of the T-con is high without VCC. vcc.c describes the functions.
 */
#ifndef ITV_VCC_H
#define ITV_VCC_H

#include "../config.h"
#include "controls.h"
#include "supply.h"

/**
 * enum itv_vcc_state - what the driver has done with VCC
 * @ITV_VCC_OFF: We have turned it off. A rail that has other consumers may still be up.
 * @ITV_VCC_ON: We have turned it on, or have kept it on since the bootloader did.
 * @ITV_VCC_STOPPING: It is on, and will be turned off when T3 ends.
 * @ITV_VCC_STUCK: It should be off, but it or one of the T-con's pins failed to turn off.
 */
enum itv_vcc_state {
	ITV_VCC_OFF,
	ITV_VCC_ON,
	ITV_VCC_STOPPING,
	ITV_VCC_STUCK,
};

/**
 * struct itv_vcc - the state of VCC
 * @hw: The panel's hardware.
 * @config: The panel's configuration, with the delays.
 * @pins: The GPIOs, which include the switch.
 * @controls: The T-con's control pins, which must go low before VCC does.
 * @supply: The regulator.
 * @state: What the driver has done with VCC.
 * @t2_ends_at: When the video may start.
 * @t3_ends_at: When VCC will be turned off, in %ITV_VCC_STOPPING.
 * @switch_t4_ends_at: When the switch may be turned on again. @supply keeps the regulator's T4.
 *
 * A board feeds VCC through a regulator (power-supply), through a switch on a GPIO (enable-gpios),
 * or through both in series. VCC is up when all that the board has are on.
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
void itv_vcc_may_have_fallen(struct itv_vcc *vcc);
bool itv_vcc_adopt(struct itv_vcc *vcc);
ktime_t itv_vcc_ready_at(const struct itv_vcc *vcc);
int itv_vcc_on(struct itv_vcc *vcc);
void itv_vcc_off_after_t3(struct itv_vcc *vcc);
void itv_vcc_update(struct itv_vcc *vcc, ktime_t *next);
void itv_vcc_off(struct itv_vcc *vcc);
void itv_vcc_cut(struct itv_vcc *vcc);

#endif
