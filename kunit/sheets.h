/* SPDX-License-Identifier: GPL-2.0 */
/* What the datasheets say, transcribed apart from the driver's tables. */
#ifndef ITV_SHEETS_H
#define ITV_SHEETS_H

#include <linux/types.h>

enum sheet_id { V570H1, V546HK3, V650HP1, V500DK1, V580DK1, NUM_SHEETS };

#define NUM_TABLES	14

#define HALF_PERCENT(x)	((x) / 200)

struct datasheet_range {
	u32 min, typ, max;
};

struct datasheet_porches {
	u32 front, sync, back;
};

/* Fields of volts, hertz and millimetres hold thousandths of that unit. */
struct datasheet_backlight {
	struct datasheet_range vbl, pwm;
	u32 min_duty_percent, max_duty_percent;
	u32 pwm_delay_ms, blon_delay_ms, blon_off_ms;
	/* 0 where the datasheet gives no maximum. */
	u32 pwm_delay_max_ms, blon_delay_max_ms, blon_off_max_ms;
};

struct datasheet {
	const char *name, *compatible;
	u32 width, height, links, bits, pins;
	struct datasheet_range vcc;
	bool positive_syncs;
	const struct datasheet_backlight *builtin_bl;
	bool mode_selection;
	u8 address_8bit, demo[16], demo_len;
};

/* A table of section 6.1, for one link. The clock is in kHz and the rate in mHz. */
struct datasheet_timing {
	const char *name;
	enum sheet_id id;
	u32 hdisplay, vdisplay;
	struct datasheet_range clock, rate, htotal, vtotal;
	struct datasheet_porches hmin, vmin;
	u32 vback_max;
	bool odsel;
	/* No tolerance in lines means none printed: then rate and clock get 0.5%. */
	struct {
		u32 vtotal, lines, hz;
	} stereo;
};

extern const struct datasheet itv_datasheets[NUM_SHEETS];
extern const struct datasheet_timing itv_tables[NUM_TABLES];

static inline const struct datasheet *datasheet_of(const struct datasheet_timing *table)
{
	return &itv_datasheets[table->id];
}

#endif
