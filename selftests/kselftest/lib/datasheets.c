// SPDX-License-Identifier: GPL-2.0
/* What the tests expect. The runner writes models.h from scripts/panel_tv/datasheets.py. */

#include <err.h>

#include "models.h"
#include "rig.h"

const struct model models[] = { MODELS };
const int model_count = COUNT(models);

/* By the first four letters, with which each instance's name begins. */
const struct model *find_model(const char *name)
{
	for (int i = 0; i < COUNT(models); i++)
		if (!strncmp(models[i].compatible + strlen("innolux,"), name, 4))
			return &models[i];

	errx(1, "%s names no model", name);
}

int mode_count(void)
{
	int count = 0;

	while (count < COUNT(model->modes) && model->modes[count].hz)
		count++;

	return count;
}
