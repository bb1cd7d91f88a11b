/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The record of the faults of the panel's two supplies, and of the attempts to recover from them.
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). recovery.c describes the recovery.
 */
#ifndef ITV_RECOVERY_H
#define ITV_RECOVERY_H

#include "hw-ops.h"

/* The driver stops restarting a rail at this many faults in a row. The number is our choice. */
#define ITV_MAX_FAULTS_IN_A_ROW	5

/**
 * struct itv_recovery - the state of the recovery from supply faults
 * @fault_count: The number of faults since probe, for the sysfs file of that name.
 * @last_rail: The rail of the latest fault.
 * @last_fault: The cause of the latest fault, or %ITV_SUPPLY_OK if there has been none.
 * @faults_in_a_row: For each rail, the number of faults since the count last started again.
 * @forget_at: When @faults_in_a_row starts again: a minute after the picture came back. This is
 *	%ITV_NEVER from a fault until the picture is back.
 * @picture_is_lost: A fault has taken the picture away, and the picture has neither come back nor
 *	been turned off by a program. The sysfs file panel_state reads "failed" meanwhile.
 * @owns_host: itv_seq_recover() is running, so the display host's calls to the panel come from the
 *	recovery, and not from a program.
 * @aborted: That call of itv_seq_recover() must end without restarting the video.
 */
struct itv_recovery {
	u32 fault_count;
	enum itv_rail last_rail;
	enum itv_supply_fault last_fault;
	u8 faults_in_a_row[ITV_NUM_RAILS];
	ktime_t forget_at;
	bool picture_is_lost;
	bool owns_host;
	bool aborted;
};

/**
 * itv_recovery_gave_up() - tell whether the driver has stopped restarting a rail
 * @recovery: The state of the recovery.
 * @rail: The rail.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the rail stays off until a program asks for the picture again.
 */
static inline bool itv_recovery_gave_up(const struct itv_recovery *recovery, enum itv_rail rail)
{
	return recovery->faults_in_a_row[rail] >= ITV_MAX_FAULTS_IN_A_ROW;
}

#endif
