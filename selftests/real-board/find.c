// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the panels, their backlights and their DRM connectors. It uses only sysfs, because even
 * opening and closing a DRM device can unblank the console.
 */

#include <err.h>

#include "selftest.h"

/* A panel that failed to bind counts too, because its user needs the report most. */
static bool is_panel(const char *dir)
{
	return same_file(text("%s/driver", dir), DRIVER) ||
	       !strncmp(get(dir, "of_node/compatible"), "innolux,v", strlen("innolux,v"));
}

/*
 * Returns the sysfs directory of the panel's backlight, or NULL. The device of a built-in
 * backlight has the panel's own node.
 */
static const char *find_backlight(const char *node)
{
	const char *owner = node_follow(node, "backlight") ?: node;

	for (char **dir = list("/sys/class/backlight/*"); *dir; dir++)
		if (same_file(text("%s/device/of_node", *dir), owner))
			return *dir;

	return NULL;
}

/* Finds every panel, or only the device called @name if that is not NULL. Returns how many. */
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

/* Returns /sys/class/drm/card0 for /sys/class/drm/card0-LVDS-1. */
static const char *card_of(const char *connector)
{
	const char *name = last_part(connector);

	return text("/sys/class/drm/%.*s", (int)strcspn(name, "-"), name);
}

/*
 * Returns whether @card has a device link to a panel that matches the glob @panel_dirs. The driver
 * adds that device link when the host first asks it for modes.
 */
static bool is_host_of(const char *card, const char *panel_dirs)
{
	for (char **host = list(text("%s/consumer:*/consumer", panel_dirs)); *host; host++)
		if (same_file(*host, text("%s/device", card)))
			return true;

	return false;
}

static bool is_linked(const struct panel *panel, const char *connector)
{
	return same_file(text("%s/connector", panel->dir), connector);
}

/* How likely a connector is to be the panel's. */
enum likelihood {
	IMPOSSIBLE,
	UNCLAIMED_LVDS,		/* an LVDS connector, on a card that is no panel's host */
	ON_ITS_HOST,		/* another kind of connector, on this panel's host */
	LVDS_ON_ITS_HOST,
	CERTAIN,		/* the panel's link "connector" leads to it */
};

static enum likelihood likelihood(const struct panel *panel, const char *connector)
{
	const char *card = card_of(connector);
	bool lvds = strstr(connector, "-LVDS-");

	if (is_linked(panel, connector))
		return CERTAIN;

	/* With an external LVDS bridge, some hosts name the connector after their own output. */
	if (!lvds && !strstr(connector, "-DSI-") && !strstr(connector, "-DPI-") &&
	    !strstr(connector, "-Unknown-"))
		return IMPOSSIBLE;

	if (file_is(connector, "status", "unknown"))
		put(connector, "status", "detect");
	if (file_is(connector, "status", "disconnected"))
		return IMPOSSIBLE;

	/* The link may have come only with that probe. */
	if (is_linked(panel, connector))
		return CERTAIN;
	if (is_host_of(card, panel->dir))
		return lvds ? LVDS_ON_ITS_HOST : ON_ITS_HOST;

	/*
	 * A host that has its own modes never asks for the panel's, so it may have no device link.
	 */
	if (lvds && !is_host_of(card, DRIVER "/*"))
		return UNCLAIMED_LVDS;

	return IMPOSSIBLE;
}

/*
 * Sets the panel's connector and card. @name, such as card0-LVDS-1, is the user's choice. If it is
 * NULL, the most likely connector is taken, and a tie ends the check.
 */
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
