// SPDX-License-Identifier: GPL-2.0
/*
 * The expected values, in the datasheets' own units. Correct them only from a
 * datasheet, never from models.c: the two are each other's check.
 */

#include <linux/bits.h>

#include "models/models.h"
#include "sheets.h"

/* The compiler folds these; no floating point is left at run time. */
#define MILLI(x)		((u32)((x) * 1000 + 0.5))
#define RANGE(min, typ, max)	{ MILLI(min), MILLI(typ), MILLI(max) }
#define MM(x)			MILLI(x)
#define VOLTS(min, typ, max)	RANGE(min, typ, max)
#define HERTZ(min, typ, max)	RANGE(min, typ, max)
#define MHZ(min, typ, max)	RANGE(min, typ, max)

#define PIN(name)		BIT(ITV_PIN_##name)

/* 3.2.2 and 3.2.3 */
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
};

/* The input's frequency is that of 3.2.3; 3.2.2 gives the converter's own. */
static const struct datasheet_backlight v500dk1_converter = {
	.vbl = VOLTS(22.8, 24.0, 25.2),
	.pwm = HERTZ(150, 160, 170),
	.min_duty_percent = 5,
	.max_duty_percent = 97,
	.pwm_delay_ms = 100,
	.blon_delay_ms = 300,
	.blon_off_ms = 300,
};

/* Sections 1, 3.1, 5.1 and 5.3, and Appendix A */
const struct datasheet itv_datasheets[NUM_SHEETS] = {
	[V570H1] = {
		.name = "V570H1-L02", .compatible = "innolux,v570h1-l02",
		.width = MM(1251.36), .height = MM(703.89), .links = 2, .bits = 8,
		.vcc = VOLTS(11.4, 12, 12.6),
		.pins = PIN(ODSEL) | PIN(DCREN) | PIN(SELLVDS) | PIN(SEL) | PIN(BLON),
		.builtin_bl = &v570h1_inverter,
	},
	[V546HK3] = {
		.name = "V546HK3-PS5", .compatible = "innolux,v546hk3-ps5",
		.width = MM(1209.6), .height = MM(680.4), .links = 2, .bits = 8,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(SCN_EN),
		.address_8bit = 0xe0,
		.demo = { 0x26, 0x38, 0x65, 0x16, 0x00, 0x00, 0x00, 0x00, 0x01 }, .demo_len = 9,
	},
	[V650HP1] = {
		.name = "V650HP1-PS6", .compatible = "innolux,v650hp1-ps6",
		.width = MM(1428.48), .height = MM(803.52), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(TST_AGE) | PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN),
		.address_8bit = 0xc2,
		.demo = { 0x01, 0x01 }, .demo_len = 2,
	},
	[V500DK1] = {
		.name = "V500DK1-LS1", .compatible = "innolux,v500dk1-ls1",
		.width = MM(1095.84), .height = MM(616.41), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN) | PIN(ERR) | PIN(BLON),
		.positive_syncs = true,
		.builtin_bl = &v500dk1_converter,
		.mode_selection = true,
	},
	[V580DK1] = {
		.name = "V580DK1-PS1", .compatible = "innolux,v580dk1-ps1",
		.width = MM(1270.08), .height = MM(721.44), .links = 4, .bits = 10,
		.vcc = VOLTS(10.8, 12, 13.2),
		.pins = PIN(SELLVDS) | PIN(3D) | PIN(LR) | PIN(LD_EN),
		.positive_syncs = true,
		.mode_selection = true,
	},
};

/* Section 6.1; each model's preferred mode first. Porches are front, sync, back. */
const struct datasheet_timing itv_tables[NUM_TABLES] = {
	{
		"V570H1 1080p60", V570H1, 960, 1080,
		.clock = MHZ(60, 74, 80), .rate = HERTZ(57, 60, 63),
		.vtotal = { 1115, 1125, 1135 }, .htotal = { 1050, 1100, 1150 },
	}, {
		"V570H1 1080p50", V570H1, 960, 1080,
		.clock = MHZ(60, 74, 80), .rate = HERTZ(47, 50, 53),
		.vtotal = { 1115, 1125, 1135 }, .htotal = { 1050, 1100, 1150 },
		.odsel = true,
	}, {
		"V546HK3 1080p60", V546HK3, 960, 1080,
		.clock = MHZ(60, 74.25, 77), .rate = HERTZ(57, 60, 62.5),
		.vtotal = { 1115, 1125, 1380 }, .htotal = { 1050, 1100, 1150 },
		.vback_max = 150,
		.stereo = { .vtotal = 1125, .lines = 30, .hz = 3 },
	}, {
		"V546HK3 1080p50", V546HK3, 960, 1080,
		.clock = MHZ(60, 74.25, 77), .rate = HERTZ(47, 50, 53),
		.vtotal = { 1115, 1125, 1380 }, .htotal = { 1050, 1100, 1150 },
		.vback_max = 150,
		.stereo = { .vtotal = 1350, .lines = 30, .hz = 3 },
	}, {
		"V650HP1 1080p120", V650HP1, 480, 1080,
		.clock = MHZ(60, 74.25, 80), .rate = HERTZ(114, 120, 126),
		.vtotal = { 1090, 1125, 1395 }, .htotal = { 520, 550, 670 },
		.stereo = { .vtotal = 1125, .lines = 30, .hz = 3 },
	}, {
		"V650HP1 1080p100", V650HP1, 480, 1080,
		.clock = MHZ(60, 74.25, 80), .rate = HERTZ(94, 100, 106),
		.vtotal = { 1090, 1350, 1395 }, .htotal = { 520, 550, 670 },
	}, {
		"V500DK1 1080p120", V500DK1, 480, 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(117, 120, 123),
		.vtotal = { 1104, 1125, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.stereo = { .vtotal = 1125 },
	}, {
		/* Here and at 24 Hz a stray figure stands in the total's symbol column. */
		"V500DK1 1080p100", V500DK1, 480, 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(97, 100, 103),
		.vtotal = { 1104, 1350, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
	}, {
		"V500DK1 2160p30", V500DK1, 960, 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(29, 30, 31),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1100, 1340 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
	}, {
		"V500DK1 2160p24", V500DK1, 960, 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(23, 24, 25),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1375, 1440 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
	}, {
		"V580DK1 1080p120", V580DK1, 480, 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(117, 120, 123),
		.vtotal = { 1104, 1125, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
		.stereo = { .vtotal = 1125 },
	}, {
		"V580DK1 1080p100", V580DK1, 480, 1080,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(97, 100, 103),
		.vtotal = { 1104, 1350, 1395 }, .htotal = { 530, 550, 670 },
		.vmin = { 10, 4, 10 }, .hmin = { 5, 2, 5 },
	}, {
		"V580DK1 2160p30", V580DK1, 960, 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(29, 30, 31),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 992, 1100, 1340 },
		.vmin = { 20, 8, 20 }, .hmin = { 12, 4, 10 },
	}, {
		"V580DK1 2160p24", V580DK1, 960, 2160,
		.clock = MHZ(60, 74.25, 79), .rate = HERTZ(23, 24, 25),
		.vtotal = { 2208, 2250, 2450 }, .htotal = { 990, 1375, 1440 },
		.vmin = { 20, 8, 20 }, .hmin = { 10, 4, 10 },
	},
};
