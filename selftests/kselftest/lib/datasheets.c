// SPDX-License-Identifier: GPL-2.0
/*
 * The figures that the tests expect of each model. They come from models.h, which
 * selftests/runner/models_header.py generates from scripts/panel_tv/datasheets.py.
 */

#include <err.h>

#include "models.h"
#include "rig.h"

const struct model models[] = { MODELS };
const int model_count = COUNT(models);

const struct model *find_model(const char *name)
{
	for (int i = 0; i < COUNT(models); i++)
		if (!strcmp(models[i].name, name))
			return &models[i];

	errx(1, "%s names no model", name);
}

/* Returns the index of a mode other than the preferred one, or 0 if the model has only that. */
int other_mode(void)
{
	return model->mode_count > 1 ? 1 : 0;
}
