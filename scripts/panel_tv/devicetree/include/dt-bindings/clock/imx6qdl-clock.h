/* SPDX-License-Identifier: GPL-2.0 */
/* Only those clocks of the i.MX6 that our overlay for it names. */

#define IMX6QDL_CLK_LDB_DI0_SEL 33
#define IMX6QDL_CLK_LDB_DI1_SEL 34
#define IMX6QDL_CLK_PLL5_VIDEO_DIV 195
