/* SPDX-License-Identifier: GPL-2.0 */
/* The two kinds of clock that a Renesas SoC's clock controller provides. */

#define CPG_CORE 0
#define CPG_MOD 1
