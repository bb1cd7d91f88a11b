// SPDX-License-Identifier: GPL-2.0
/*
 * The data of each supported panel model. This file has no code. Probe finds a model through the
 * tables of compatible strings at the end, and no other file of the driver tests for a particular
 * model. models.h describes each member, pin and delay.
 *
 * Every figure comes from the model's datasheet, in the section that the comment names, unless it
 * has one of these two marks, at the end of its line or in a comment above its line:
 *
 *   ASSUMED      Our copy of the datasheet does not give the figure, so this is our estimate.
 *   OUR CHOICE   The datasheet leaves the figure open, and we picked a value within its limits.
 *
 * VCC is the panel's supply, and T2 to T6 are the delays of its power sequence. VBL, BLON and E_PWM
 * are the supply, the on/off pin and the dimming input of the backlight that is built into some
 * models. black_ms is how long the backlight stays off after a switch between 2D and 3D. "tcon" is
 * the I2C interface of the panel's timing controller. Each struct itv_timing holds one of the
 * datasheet's timing tables, and the syncs and back porches of the mode that we offer for it.
 *
 * A range is written as { minimum, typical, maximum }. Clocks and horizontal figures are for one
 * LVDS link. A model's size is from section 1.2 or 1.4, its supply voltage from 3.1, and its links,
 * colour depth and pins from section 5.
 */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/module.h>

#include "models.h"

/* Every model that can show 3D has these pins. */
#define ITV_STEREO_MODEL_PINS	(BIT(ITV_PIN_SELLVDS) | BIT(ITV_PIN_3D) | \
				 BIT(ITV_PIN_LR) | BIT(ITV_PIN_LD_EN))

/* A pin's device tree property is its name here, followed by "-gpios". */
const char *const itv_pin_names[ITV_NUM_PINS] = {
	[ITV_PIN_SELLVDS]	= "sellvds",
	[ITV_PIN_ODSEL]		= "odsel",
	[ITV_PIN_3D]		= "mode-3d",
	[ITV_PIN_LR]		= "lr",
	[ITV_PIN_LD_EN]		= "ld-en",
	[ITV_PIN_SCN_EN]	= "scn-en",
	[ITV_PIN_DCREN]		= "dcren",
	[ITV_PIN_TST_AGE]	= "tst-age",
	[ITV_PIN_BLON]		= "blon",
	[ITV_PIN_SEL]		= "sel",
	[ITV_PIN_ERR]		= "err",
	[ITV_PIN_ENABLE]	= "enable",
};

static const struct itv_timing v570h1_timings[] = {
	{	/* 6.1, at 60 Hz */
		.hactive = 960, .vactive = 1080,
		.rate_millihz = { 57000, 60000, 63000 },
		.clock_khz = { 60000, 74000, 80000 },
		.htotal = { 1050, 1100, 1150 },
		.vtotal = { 1115, 1125, 1135 },
		.hsync = 22, .hback = 74, .vsync = 5, .vback = 36,	/* OUR CHOICE */
	}, {	/* 6.1, at 50 Hz. ODSEL is from 5.1, note 3. */
		.hactive = 960, .vactive = 1080,
		.rate_millihz = { 47000, 50000, 53000 },
		.clock_khz = { 60000, 74000, 80000 },
		.htotal = { 1050, 1100, 1150 },
		.vtotal = { 1115, 1125, 1135 },
		.odsel = true,
		.hsync = 22, .hback = 74, .vsync = 5, .vback = 36,	/* OUR CHOICE */
	},
};

/*
 * The inverter, which powers the backlight's lamps, is described in 3.2.2 and 3.2.3. The datasheet
 * limits its "BLON Delay Time" and its "BLON Off Time" to 500 ms each. We apply the first limit to
 * lead_ms (from VBL on to BLON high), and the second to idle_max_ms (BLON low while VBL stays on).
 */
static const struct itv_builtin_bl_model v570h1_inverter = {
	.vbl_mv = { 22800, 24000, 25200 },
	.pwm_hz = { 150, 160, 170 },
	.duty_min = 20,
	.duty_max = 100,
	.delays = {
		.vbl_to_pwm_ms = 100, .pwm_to_blon_ms = 300, .blon_low_ms = 300,
		/* OUR CHOICE: the maximum of each is 500 ms, and a timer may be late. */
		.lead_ms = 440, .idle_max_ms = 440,
		/* ASSUMED */
		.duty_hold_ms = 300, .vbl_min_off_ms = 300,
	},
};

static const struct itv_model v570h1_l02 = {
	.name = "V570H1-L02",
	.width_mm = 1251, .height_mm = 704,
	.links = 2, .bpc = 8,
	.vcc_mv = { 11400, 12000, 12600 },
	.delays = {
		/* ASSUMED */
		.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
	},
	.pins = BIT(ITV_PIN_SELLVDS) | BIT(ITV_PIN_ODSEL) | BIT(ITV_PIN_DCREN) |
		BIT(ITV_PIN_BLON) | BIT(ITV_PIN_SEL),
	.timings = v570h1_timings,
	.num_timings = ARRAY_SIZE(v570h1_timings),
	.builtin_bl = &v570h1_inverter,
};

/* The modes that we offer have equal vertical front and back porches, as 6.1 suggests. */
static const struct itv_timing v546hk3_timings[] = {
	{	/* 6.1.2 */
		.hactive = 960, .vactive = 1080,
		.rate_millihz = { 57000, 60000, 62500 },
		.clock_khz = { 60000, 74250, 77000 },
		.htotal = { 1050, 1100, 1150 },
		.vtotal = { 1115, 1125, 1380 },
		.vback_max = 150,
		.stereo = { .vtotal = 1125, .vtotal_slack = 30, .rate_slack_millihz = 3000 },
		.hsync = 22, .hback = 74, .vsync = 5, .vback = 20,	/* OUR CHOICE */
	}, {	/* 6.1.1 */
		.hactive = 960, .vactive = 1080,
		.rate_millihz = { 47000, 50000, 53000 },
		.clock_khz = { 60000, 74250, 77000 },
		.htotal = { 1050, 1100, 1150 },
		.vtotal = { 1115, 1125, 1380 },
		.vback_max = 150,
		.stereo = { .vtotal = 1350, .vtotal_slack = 30, .rate_slack_millihz = 3000 },
		.hsync = 22, .hback = 74, .vsync = 6, .vback = 132,	/* OUR CHOICE */
	},
};

static const struct itv_model v546hk3_ps5 = {
	.name = "V546HK3-PS5",
	.width_mm = 1210, .height_mm = 680,
	.links = 2, .bpc = 8,
	.vcc_mv = { 10800, 12000, 13200 },
	.delays = {
		/* ASSUMED */
		.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
		/* 6.2.2, note 6, asks for more than 650 ms. */
		.black_ms = 651,
	},
	.pins = ITV_STEREO_MODEL_PINS | BIT(ITV_PIN_SCN_EN),
	.timings = v546hk3_timings,
	.num_timings = ARRAY_SIZE(v546hk3_timings),
	/* Appendix A gives the address as 0xE0, which includes the read/write bit. */
	.tcon = {
		.address = 0x70,
		.demo_prefix = { 0x26, 0x38, 0x65, 0x16, 0x00, 0x00, 0x00, 0x00 },
		.demo_prefix_len = 8,
	},
};

static const struct itv_timing v650hp1_timings[] = {
	{	/* 6.1.2 */
		.hactive = 480, .vactive = 1080,
		.rate_millihz = { 114000, 120000, 126000 },
		.clock_khz = { 60000, 74250, 80000 },
		.htotal = { 520, 550, 670 },
		.vtotal = { 1090, 1125, 1395 },
		.stereo = { .vtotal = 1125, .vtotal_slack = 30, .rate_slack_millihz = 3000 },
		.hsync = 11, .hback = 37, .vsync = 5, .vback = 24,	/* OUR CHOICE */
	}, {	/* 6.1.1 */
		.hactive = 480, .vactive = 1080,
		.rate_millihz = { 94000, 100000, 106000 },
		.clock_khz = { 60000, 74250, 80000 },
		.htotal = { 520, 550, 670 },
		.vtotal = { 1090, 1350, 1395 },
		.hsync = 11, .hback = 37, .vsync = 6, .vback = 132,	/* OUR CHOICE */
		.hdmi_htotal = 594, .hdmi_vtotal = 1250,		/* OUR CHOICE */
	},
};

static const struct itv_model v650hp1_ps6 = {
	.name = "V650HP1-PS6",
	.width_mm = 1428, .height_mm = 804,
	.links = 4, .bpc = 10,
	.vcc_mv = { 10800, 12000, 13200 },
	.delays = {
		/* ASSUMED */
		.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
		/* 6.3, note 6, asks for more than 650 ms. */
		.black_ms = 651,
	},
	.pins = ITV_STEREO_MODEL_PINS | BIT(ITV_PIN_TST_AGE),
	.timings = v650hp1_timings,
	.num_timings = ARRAY_SIZE(v650hp1_timings),
	/* Appendix A gives the address as 0xC2, which includes the read/write bit. */
	.tcon = {
		.address = 0x61,
		.demo_prefix = { 0x01 },
		.demo_prefix_len = 1,
	},
};

/*
 * V500DK1 and V580DK1 have the same timing tables, except for the minimum line length and the
 * minimum horizontal front porch at 30 Hz. Their datasheets fix the frame rate and the clock in 3D,
 * and give no tolerance. We allow 0.5% for both, so that 119.88 Hz is valid in 3D.
 */
#define DK1_TIMINGS(htotal_min_30hz, hfront_min_30hz) {				\
	{	/* 6.1.2 */							\
		.hactive = 480, .vactive = 1080,				\
		.rate_millihz = { 117000, 120000, 123000 },			\
		.clock_khz = { 60000, 74250, 79000 },				\
		.htotal = { 530, 550, 670 },					\
		.vtotal = { 1104, 1125, 1395 },					\
		.hmin = { .front = 5, .sync = 2, .back = 5 },			\
		.vmin = { .front = 10, .sync = 4, .back = 10 },			\
		/* Both tolerances are ASSUMED. */				\
		.stereo = { .vtotal = 1125, .rate_slack_millihz = 600,		\
			    .clock_slack_hz = 371250 },				\
		/* OUR CHOICE */						\
		.hsync = 11, .hback = 37, .vsync = 5, .vback = 24,		\
	}, {	/* 6.1.1 */							\
		.hactive = 480, .vactive = 1080,				\
		.rate_millihz = { 97000, 100000, 103000 },			\
		.clock_khz = { 60000, 74250, 79000 },				\
		.htotal = { 530, 550, 670 },					\
		.vtotal = { 1104, 1350, 1395 },					\
		.hmin = { .front = 5, .sync = 2, .back = 5 },			\
		.vmin = { .front = 10, .sync = 4, .back = 10 },			\
		/* OUR CHOICE */						\
		.hsync = 11, .hback = 37, .vsync = 6, .vback = 132,		\
		.hdmi_htotal = 594, .hdmi_vtotal = 1250,			\
	}, {	/* 6.1.4 */							\
		.hactive = 960, .vactive = 2160,				\
		.rate_millihz = { 29000, 30000, 31000 },			\
		.clock_khz = { 60000, 74250, 79000 },				\
		.htotal = { htotal_min_30hz, 1100, 1340 },			\
		.vtotal = { 2208, 2250, 2450 },					\
		.hmin = { .front = hfront_min_30hz, .sync = 4, .back = 10 },	\
		.vmin = { .front = 20, .sync = 8, .back = 20 },			\
		/* OUR CHOICE */						\
		.hsync = 22, .hback = 62, .vsync = 10, .vback = 48,		\
	}, {	/* 6.1.3 */							\
		.hactive = 960, .vactive = 2160,				\
		.rate_millihz = { 23000, 24000, 25000 },			\
		.clock_khz = { 60000, 74250, 79000 },				\
		.htotal = { 990, 1375, 1440 },					\
		.vtotal = { 2208, 2250, 2450 },					\
		.hmin = { .front = 10, .sync = 4, .back = 10 },			\
		.vmin = { .front = 20, .sync = 8, .back = 20 },			\
		/* OUR CHOICE */						\
		.hsync = 22, .hback = 62, .vsync = 10, .vback = 48,		\
	},									\
}

static const struct itv_timing v500dk1_timings[] = DK1_TIMINGS(990, 10);
static const struct itv_timing v580dk1_timings[] = DK1_TIMINGS(992, 12);

/*
 * The converter, which powers the backlight's LEDs, is described in 3.2.2 and 3.2.3. Section 3.2.2
 * gives a dimming frequency of 170 to 190 Hz. We use the range that 3.2.3 gives for the E_PWM input
 * itself.
 */
static const struct itv_builtin_bl_model v500dk1_converter = {
	.vbl_mv = { 22800, 24000, 25200 },
	.pwm_hz = { 150, 160, 170 },
	.duty_min = 5,
	.duty_max = 97,
	.delays = {
		.vbl_to_pwm_ms = 100, .pwm_to_blon_ms = 300, .blon_low_ms = 300,
		/*
		 * OUR CHOICE: the "BLON Delay Time" has no maximum here. So the lead is as long as
		 * the default T5, which gives a slow VBL the most time to rise.
		 */
		.lead_ms = 500,
		/* ASSUMED. duty_hold_ms stands for the "turn on period" of 3.2.3, note 1. */
		.duty_hold_ms = 300, .vbl_min_off_ms = 300, .err_ms = 500,
	},
};

static const struct itv_model v500dk1_ls1 = {
	.name = "V500DK1-LS1",
	.width_mm = 1096, .height_mm = 616,
	.links = 4, .bpc = 10,
	.vcc_mv = { 10800, 12000, 13200 },
	.delays = {
		/* ASSUMED */
		.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
		/* ASSUMED to be the same as V546HK3's. */
		.black_ms = 651,
	},
	.pins = ITV_STEREO_MODEL_PINS | BIT(ITV_PIN_BLON) | BIT(ITV_PIN_ERR),
	.positive_syncs = true,
	.timings = v500dk1_timings,
	.num_timings = ARRAY_SIZE(v500dk1_timings),
	.builtin_bl = &v500dk1_converter,
	/* ASSUMED from 5.1, which says that I2C is "for mode selection". */
	.tcon = { .input_select = true },
};

static const struct itv_model v580dk1_ps1 = {
	.name = "V580DK1-PS1",
	.width_mm = 1270, .height_mm = 721,
	.links = 4, .bpc = 10,
	.vcc_mv = { 10800, 12000, 13200 },
	.delays = {
		/* ASSUMED */
		.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
		/* ASSUMED to be the same as V546HK3's. */
		.black_ms = 651,
	},
	.pins = ITV_STEREO_MODEL_PINS,
	.positive_syncs = true,
	.timings = v580dk1_timings,
	.num_timings = ARRAY_SIZE(v580dk1_timings),
	/* ASSUMED from 5.1, which says that I2C is "for mode selection". */
	.tcon = { .input_select = true },
};

/* These are the compatible strings of the panel nodes. */
const struct of_device_id itv_panel_of_match[] = {
	{ .compatible = "innolux,v500dk1-ls1", .data = &v500dk1_ls1 },
	{ .compatible = "innolux,v546hk3-ps5", .data = &v546hk3_ps5 },
	{ .compatible = "innolux,v570h1-l02", .data = &v570h1_l02 },
	{ .compatible = "innolux,v580dk1-ps1", .data = &v580dk1_ps1 },
	{ .compatible = "innolux,v650hp1-ps6", .data = &v650hp1_ps6 },
	{ }
};
MODULE_DEVICE_TABLE(of, itv_panel_of_match);
EXPORT_SYMBOL_IF_KUNIT(itv_panel_of_match);

/* These are the compatible strings of the I2C nodes of the panels' timing controllers. */
const struct of_device_id itv_tcon_of_match[] = {
	{ .compatible = "innolux,v500dk1-ls1-tcon", .data = &v500dk1_ls1 },
	{ .compatible = "innolux,v546hk3-ps5-tcon", .data = &v546hk3_ps5 },
	{ .compatible = "innolux,v580dk1-ps1-tcon", .data = &v580dk1_ps1 },
	{ .compatible = "innolux,v650hp1-ps6-tcon", .data = &v650hp1_ps6 },
	{ }
};
MODULE_DEVICE_TABLE(of, itv_tcon_of_match);
