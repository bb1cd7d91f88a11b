/* SPDX-License-Identifier: GPL-2.0 */
/* The flag in the last cell of a reference to a PWM. */

#define PWM_POLARITY_INVERTED 0x01
