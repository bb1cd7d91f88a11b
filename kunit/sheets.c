// SPDX-License-Identifier: GPL-2.0
/*
 * The expected values of every model, transcribed from the datasheets in their own units.
 * sheets.h explains each field. Correct a value only from the datasheet, and never from
 * the driver's models.c: a typing error shows only because the two were written apart.
 *
 * This is the only file of the tests that a new model needs. Give it its own array of timing
 * tables, a built-in backlight if it has one, and an entry in itv_datasheets[].
 */

#include <linux/bits.h>
#include <linux/kernel.h>

#include "models/models.h"
#include "sheets.h"

/* Each gives thousandths of its unit. The compiler leaves no floating point for run time. */
#define MILLI(x)		((u32)((x) * 1000 + 0.5))
#define RANGE(min, typ, max)	{ MILLI(min), MILLI(typ), MILLI(max) }
#define MM(x)			MILLI(x)
#define VOLTS(min, typ, max)	RANGE(min, typ, max)
#define HERTZ(min, typ, max)	RANGE(min, typ, max)
#define MHZ(min, typ, max)	RANGE(min, typ, max)

#define PIN(name)		BIT(ITV_PIN_##name)

/* The timing tables are from section 6.1. Porches are in the order front, sync, back. */
static const struct datasheet_timing v570h1_timings[] = {
	{
		.name = "1080p60", .hdisplay = 960, .vdisplay = 1080,
		.clock = MHZ(60, 74, 80), .rate = HERTZ(57, 60, 63),
		.vtotal = { 1115, 1125, 1135 }, .htotal = { 1050, 1100, 1150 },
		.offered = MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	}, {
		.name = "1080p50", .hdisplay = 960, .vdisplay = 1080,
		.clock = MHZ(60, 74, 80), .rate = HERTZ(47, 50, 53),
		.vtotal = { 1115, 1125, 1135 }, .htotal = { 1050, 1100, 1150 },
		.odsel = true,
		.offered = MODE(123750000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	},
};

static const struct datasheet_timing v546hk3_timings[] = {
	{
		.name = "1080p60", .hdisplay = 960, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 77), .rate = HERTZ(57, 60, 62.5),
		.vtotal = { 1115, 1125, 1380 }, .htotal = { 1050, 1100, 1150 },
		.vback_max = 150,
		.stereo = { .vtotal = 1125, .tolerance_lines = 30, .tolerance_hz = 3 },
		.offered = MODE(148500000, 1920, 88, 44, 148, 1080, 20, 5, 20),
	}, {
		.name = "1080p50", .hdisplay = 960, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 77), .rate = HERTZ(47, 50, 53),
		.vtotal = { 1115, 1125, 1380 }, .htotal = { 1050, 1100, 1150 },
		.vback_max = 150,
		.stereo = { .vtotal = 1350, .tolerance_lines = 30, .tolerance_hz = 3 },
		.offered = MODE(148500000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	},
};

static const struct datasheet_timing v650hp1_timings[] = {
	{
		.name = "1080p120", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 80), .rate = HERTZ(114, 120, 126),
		.vtotal = { 1090, 1125, 1395 }, .htotal = { 520, 550, 670 },
		.stereo = { .vtotal = 1125, .tolerance_lines = 30, .tolerance_hz = 3 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	}, {
		.name = "1080p100", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 80), .rate = HERTZ(94, 100, 106),
		.vtotal = { 1090, 1350, 1395 }, .htotal = { 520, 550, 670 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	},
};

/* At 100 Hz and at 24 Hz, the datasheet has a stray figure in the symbol column of a total. */
static const struct datasheet_timing v500dk1_timings[] = {
	{
		.name = "1080p120", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(117, 120, 123),
		.vtotal = { 1104, 1125, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.stereo = { .vtotal = 1125 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	}, {
		.name = "1080p100", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(97, 100, 103),
		.vtotal = { 1104, 1350, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	}, {
		.name = "2160p30", .hdisplay = 960, .vdisplay = 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(29, 30, 31),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1100, 1340 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
		.offered = MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
	}, {
		.name = "2160p24", .hdisplay = 960, .vdisplay = 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(23, 24, 25),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1375, 1440 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
		.offered = MODE(297000000, 3840, 1324, 88, 248, 2160, 32, 10, 48),
	},
};

static const struct datasheet_timing v580dk1_timings[] = {
	{
		.name = "1080p120", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(117, 120, 123),
		.vtotal = { 1104, 1125, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.stereo = { .vtotal = 1125 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	}, {
		.name = "1080p100", .hdisplay = 480, .vdisplay = 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(97, 100, 103),
		.vtotal = { 1104, 1350, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.offered = MODE(297000000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	}, {
		.name = "2160p30", .hdisplay = 960, .vdisplay = 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(29, 30, 31),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 992, 1100, 1340 },
		.vmin = { 20, 8, 20 }, .hmin = { 12, 4, 10 },
		.offered = MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
	}, {
		.name = "2160p24", .hdisplay = 960, .vdisplay = 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(23, 24, 25),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1375, 1440 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
		.offered = MODE(297000000, 3840, 1324, 88, 248, 2160, 32, 10, 48),
	},
};

/* The built-in backlights are from sections 3.2.2 and 3.2.3. */
static const struct datasheet_backlight v570h1_inverter = {
	.vbl = VOLTS(22.8, 24, 25.2),
	.pwm = HERTZ(150, 160, 170),
	.min_duty_percent = 20,
	.max_duty_percent = 100,
	.pwm_delay_ms = 100,
	.blon_delay_ms = 300,
	.blon_off_ms = 300,
	.pwm_delay_max_ms = 300,
	.blon_delay_max_ms = 500,
	.blon_off_max_ms = 500,
	/* The datasheet does not give the rest. */
	.duty_hold_ms = 300,
	.vbl_min_off_ms = 300,
	.lead_ms = 440,
};

static const struct datasheet_backlight v500dk1_converter = {
	.vbl = VOLTS(22.8, 24.0, 25.2),
	/* This is the input's frequency, from 3.2.3. The one in 3.2.2 is the converter's own. */
	.pwm = HERTZ(150, 160, 170),
	.min_duty_percent = 5,
	.max_duty_percent = 97,
	.pwm_delay_ms = 100,
	.blon_delay_ms = 300,
	.blon_off_ms = 300,
	/* The datasheet does not give the rest. */
	.duty_hold_ms = 300,
	.vbl_min_off_ms = 300,
	.false_err_ms = 450,
	.lead_ms = 500,
};

/*
 * These figures are from sections 1, 3.1, 5.1 and 5.3, and Appendix A. Our copies of the
 * datasheets lack the diagram in section 6.2, so T2 to T6 are the values that we assume.
 */
const struct datasheet itv_datasheets[] = {
	{
		.name = "V570H1-L02", .compatible = "innolux,v570h1-l02",
		.width = MM(1251.36), .height = MM(703.89), .links = 2, .bits = 8,
		.vcc = VOLTS(11.4, 12, 12.6),
		.pins = PIN(ODSEL) | PIN(DCREN) | PIN(SELLVDS) | PIN(SEL) | PIN(BLON),
		.delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 },
		.builtin_bl = &v570h1_inverter,
		.timings = v570h1_timings, .num_timings = ARRAY_SIZE(v570h1_timings),
	}, {
		.name = "V546HK3-PS5", .compatible = "innolux,v546hk3-ps5",
		.width = MM(1209.6), .height = MM(680.4), .links = 2, .bits = 8,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(SCN_EN),
		.delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 },
		.black_ms = 650,	/* 6.2.2 note 6 */
		.address_8bit = 0xe0,
		.demo = { 0x26, 0x38, 0x65, 0x16, 0x00, 0x00, 0x00, 0x00, 0x01 }, .demo_len = 9,
		.timings = v546hk3_timings, .num_timings = ARRAY_SIZE(v546hk3_timings),
	}, {
		.name = "V650HP1-PS6", .compatible = "innolux,v650hp1-ps6",
		.width = MM(1428.48), .height = MM(803.52), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(TST_AGE) | PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN),
		.delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 },
		.black_ms = 650,	/* 6.3 note 6 */
		.address_8bit = 0xc2,
		.demo = { 0x01, 0x01 }, .demo_len = 2,
		.timings = v650hp1_timings, .num_timings = ARRAY_SIZE(v650hp1_timings),
	}, {
		.name = "V500DK1-LS1", .compatible = "innolux,v500dk1-ls1",
		.width = MM(1095.84), .height = MM(616.41), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(ERR) | PIN(BLON),
		.positive_syncs = true,
		.delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 },
		.black_ms = 650,	/* assumed to be as on V546HK3 */
		.builtin_bl = &v500dk1_converter,
		.mode_selection = true,
		.timings = v500dk1_timings, .num_timings = ARRAY_SIZE(v500dk1_timings),
	}, {
		.name = "V580DK1-PS1", .compatible = "innolux,v580dk1-ps1",
		.width = MM(1270.08), .height = MM(721.44), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN),
		.positive_syncs = true,
		.delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 },
		.black_ms = 650,	/* assumed to be as on V546HK3 */
		.mode_selection = true,
		.timings = v580dk1_timings, .num_timings = ARRAY_SIZE(v580dk1_timings),
	},
	{ }
};
