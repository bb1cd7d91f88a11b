// SPDX-License-Identifier: GPL-2.0
/* What the tests expect, from the datasheets and apart from the driver's tables. */

#include <err.h>

#include "rig.h"

/* 6.1.1 to 6.1.4: typical totals and clock of one link, times four links. */
#define DK1_MODES {							\
	{ 1920, 1080, 120, 550 * 4, 1125, 74250 * 4, .stereo = true },	\
	{ 1920, 1080, 100, 550 * 4, 1350, 74250 * 4 },			\
	{ 3840, 2160, 30, 1100 * 4, 2250, 74250 * 4 },			\
	{ 3840, 2160, 24, 1375 * 4, 2250, 74250 * 4 },			\
}

static const struct model models[] = {
	{
		"innolux,v570h1-l02", 2, 8, 1251.36, 703.89,
		{
			{ 1920, 1080, 60, 1100 * 2, 1125, 148500 },
			{ 1920, 1080, 50, 1100 * 2, 1125, 123750 },
		},
		.duty_min = 20, .duty_max = 100,
	}, {
		"innolux,v546hk3-ps5", 2, 8, 1209.6, 680.4,
		{
			{ 1920, 1080, 60, 1100 * 2, 1125, 74250 * 2, .stereo = true },
			{ 1920, 1080, 50, 1100 * 2, 1350, 74250 * 2, .stereo = true },
		},
		"70:26.38.65.16.00.00.00.00.01", "70:26.38.65.16.00.00.00.00.00",
	}, {
		"innolux,v650hp1-ps6", 4, 10, 1428.48, 803.52,
		{
			{ 1920, 1080, 120, 550 * 4, 1125, 74250 * 4, .stereo = true },
			{ 1920, 1080, 100, 550 * 4, 1350, 74250 * 4 },
		},
		"61:01.01", "61:01.00",
	}, {
		"innolux,v500dk1-ls1", 4, 10, 1095.84, 616.41, DK1_MODES,
		.duty_min = 5, .duty_max = 97,
	}, {
		"innolux,v580dk1-ps1", 4, 10, 1270.08, 721.44, DK1_MODES,
	},
};

/* By the first four letters, with which each slot's name begins. */
const struct model *find_model(const char *name)
{
	for (int i = 0; i < COUNT(models); i++)
		if (!strncmp(models[i].compatible + strlen("innolux,"), name, 4))
			return &models[i];

	errx(1, "%s names no model", name);
}

int mode_count(void)
{
	return model->modes[2].hz ? 4 : 2;
}
