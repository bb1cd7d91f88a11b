// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the panels, their backlights and their connectors. All of it is done
 * in sysfs, because even closing a DRM device can wake a blank console.
 */

#include <err.h>

#include "selftest.h"

/* One that failed to bind counts too: its report is the most wanted. */
static bool is_panel(const char *dir)
{
	return same_file(text("%s/driver", dir), DRIVER) ||
	       !strncmp(get(dir, "of_node/compatible"), "innolux,v", strlen("innolux,v"));
}

/* A built-in backlight belongs to the panel's own node. */
static const char *find_backlight(const char *node)
{
	const char *owner = node_follow(node, "backlight") ?: node;

	for (char **dir = list("/sys/class/backlight/*"); *dir; dir++)
		if (same_file(text("%s/device/of_node", *dir), owner))
			return *dir;

	return NULL;
}

/* All of them, or the one with this name. Returns their number. */
int find_panels(struct panel **panels, const char *name)
{
	int count = 0;

	*panels = NULL;
	for (char **dir = list("/sys/bus/platform/devices/*"); *dir; dir++) {
		char *node = realpath(text("%s/of_node", *dir), NULL);

		if (!node || !is_panel(*dir) || (name && strcmp(name, last_part(*dir))))
			continue;

		*panels = realloc(*panels, (count + 1) * sizeof(**panels));
		if (!*panels)
			errx(1, "out of memory");

		(*panels)[count++] = (struct panel){
			.name = last_part(*dir),
			.dir = *dir,
			.node = node,
			.backlight = find_backlight(node),
		};
	}

	return count;
}

static const char *card_of(const char *connector)
{
	const char *name = last_part(connector);

	return text("/sys/class/drm/%.*s", (int)strcspn(name, "-"), name);
}

/* The driver links a host to the panel when it is first asked for its modes. */
static bool is_host_of(const char *card, const char *panel_dirs)
{
	for (char **host = list(text("%s/consumer:*/consumer", panel_dirs)); *host; host++)
		if (same_file(*host, text("%s/device", card)))
			return true;

	return false;
}

/* How surely this connector is the panel's: 0 if it cannot be. */
static int likelihood(const struct panel *panel, const char *connector)
{
	const char *card = card_of(connector);
	bool lvds = strstr(connector, "-LVDS-");

	/* Behind a transmitter, some hosts name the connector after their own output. */
	if (!lvds && !strstr(connector, "-DSI-") && !strstr(connector, "-DPI-") &&
	    !strstr(connector, "-Unknown-"))
		return 0;

	if (file_is(connector, "status", "unknown"))
		put(connector, "status", "detect");
	if (file_is(connector, "status", "disconnected"))
		return 0;

	if (is_host_of(card, panel->dir))
		return lvds ? 3 : 2;

	/* A host with modes of its own never asks, and so may have no link. */
	return lvds && !is_host_of(card, DRIVER "/*");
}

/* @name, such as card0-LVDS-1, is the user's choice, or NULL. */
bool find_connector(struct panel *panel, const char *name)
{
	const char *candidates = NULL;
	int best = 0;

	for (char **dir = list("/sys/class/drm/card*-*"); *dir; dir++) {
		int score = name ? !strcmp(name, last_part(*dir)) : likelihood(panel, *dir);

		if (score > best) {
			best = score;
			panel->connector = *dir;
			candidates = NULL;
		} else if (score && score == best) {
			candidates = text("%s, %s", candidates ?: last_part(panel->connector),
				      last_part(*dir));
		}
	}

	if (!best)
		return fail("no DRM connector leads to it: see that the display host has probed");
	if (candidates)
		return give_up("choose its connector with --connector: %s", candidates);

	panel->card = card_of(panel->connector);

	return true;
}
