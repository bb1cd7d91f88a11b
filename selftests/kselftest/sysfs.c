// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the panel's files in sysfs and debugfs: which of them exist for each wiring, which values
 * they accept and refuse, the notifications of panel_state, and the link to the connector.
 */

#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>

#include "lib/harness.h"

/* Each file exists only if its pin is wired. A read-only file has no values here. */
static const struct file {
	const char *name, *pin, *initial, *other;
} files[] = {
	{ "stereo_mode", "mode_3d", "2d", "3d" },
	{ "stereo_swap_eyes", "lr", "0", "1" },
	{ "local_dimming", "ld_en", "on", "off" },
	{ "local_dimming_available", "ld_en" },
	{ "scanning_backlight", "scn_en", "0", "1" },
	{ "dynamic_contrast", "dcren", "0", "1" },
	{ "backlight_fault", "err" },
	{ "aging", "tst_age", "0", "1" },
};

/* Returns the first file from @f on that the instance has and that is writable, or NULL. */
static const struct file *next_setting(const struct file *f)
{
	for (; f < files + COUNT(files); f++)
		if (f->other && wired(f->pin))
			return f;

	return NULL;
}

INSTANCE_FIXTURE(panel);
ON_EVERY_MODEL(panel);
ON(panel, v570_bare);
ON(panel, v546_bare);
ON(panel, v500_bare);

TEST_F(panel, has_a_file_for_each_wired_pin)
{
	for (const struct file *f = files; f < files + COUNT(files); f++) {
		struct stat status = { };
		int permissions = f->other ? 0644 : 0444;

		stat(attr_path(f->name), &status);
		EXPECT_EQ(wired(f->pin) ? permissions : 0, status.st_mode & 0777)
			TH_LOG("%s", f->name);
	}

	show(offered(0));
	EXPECT_EQ(1, level("vcc"));
}

TEST_F(panel, state_can_be_watched)
{
	drmModeModeInfo invalid = invalid_mode();
	struct watch state = watch("panel_state");

	EXPECT_STREQ("off", attr("panel_state"));
	EXPECT_EQ(-1, open(attr_path("panel_state"), O_WRONLY));

	show(&invalid);
	EXPECT_TRUE(was_notified(&state));
	EXPECT_STREQ("bad-mode", attr("panel_state"));

	turn_off();
	EXPECT_TRUE(was_notified(&state));
	EXPECT_STREQ("off", attr("panel_state"));

	show(offered(0));
	EXPECT_TRUE(was_notified(&state));
	EXPECT_STREQ("on", attr("panel_state"));

	/* panel_state stays "on" during a black interval, so there is no notification. */
	if (wired("mode_3d"))
		EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_FALSE(was_notified(&state));
}

INSTANCE_FIXTURE(settings);
ON_EVERY_MODEL(settings);

TEST_F(settings, accept_each_value_whether_on_or_off)
{
	for (int on = 0; on < 2; on++) {
		if (on)
			show(offered(0));

		for (const struct file *f = next_setting(files); f; f = next_setting(f + 1)) {
			long edges = all_edges();

			EXPECT_STREQ(f->initial, attr(f->name));
			EXPECT_EQ(0, set_attr(f->name, f->initial));
			EXPECT_EQ(edges, all_edges());

			EXPECT_EQ(0, set_attr(f->name, fmt("%s\n", f->other)));
			EXPECT_STREQ(f->other, attr(f->name));
			EXPECT_EQ(0, set_attr(f->name, f->initial));
			EXPECT_STREQ(f->initial, attr(f->name));
			if (!on)
				EXPECT_EQ(edges, all_edges());
		}
	}
}

TEST_F(settings, refuse_other_values)
{
	static const char *const words[] = { "2", "-1", "yes", "3D", "ON", "3d 2d", "demo2", "\n" };
	long edges;

	show(offered(0));
	edges = all_edges();
	for (const struct file *f = next_setting(files); f; f = next_setting(f + 1)) {
		for (int i = 0; i < COUNT(words); i++) {
			/*
			 * "aging" is in debugfs, which accepts any word that begins with a number.
			 */
			if (strcmp(f->name, "aging") || i < 3)
				EXPECT_EQ(EINVAL, set_attr(f->name, words[i]));
		}
		EXPECT_STREQ(f->initial, attr(f->name));
	}

	EXPECT_EQ(edges, all_edges());
}

INSTANCE_FIXTURE(option, const char *file, *pin);
ON(option, v570h1_l02, "dynamic_contrast", "dcren");
ON(option, v546hk3_ps5, "scanning_backlight", "scn_en");
ON(option, v650hp1_ps6, "aging", "tst_age");

TEST_F(option, drives_its_pin)
{
	set_attr(variant->file, "1");
	show(offered(0));
	EXPECT_EQ(1, level(variant->pin));
	EXPECT_LT(sig(variant->pin).rose, sig("lvds").rose);
	set_attr(variant->file, "0");
	EXPECT_EQ(0, level(variant->pin));

	fail_rise(variant->pin, KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr(variant->file, "1"));
	fail_rise(variant->pin, 0);
	EXPECT_STREQ("0", attr(variant->file));

	set_attr(variant->file, "1");
	EXPECT_EQ(1, level(variant->pin));
}

INSTANCE_FIXTURE(link);
ON(link, v570h1_l02);
ON(link, v546_own);
ON(link, v546_early_probe);

/* Returns the target of the panel's link, or "" if it has none. A link that dangles counts too. */
static const char *link_target(void)
{
	char target[PATH_MAX] = "";

	if (readlink(fmt("%s/connector", device("panel")), target, sizeof(target) - 1) < 0)
		return "";

	return fmt("%s", strstr(target, instance));
}

/* This probes the connector. */
static const char *expected_target(void)
{
	const char *card_name = basename(card_path());

	return fmt("%s-host/drm/%s/%s-LVDS-%u", instance, card_name, card_name,
		   connector()->connector_type_id);
}

TEST_F(link, leads_to_the_connector_while_there_is_one)
{
	const char *expected;

	for (int round = 0; round < 2; round++) {
		expected = expected_target();
		EXPECT_STREQ(expected, link_target());
		show(offered(0));
		EXPECT_STREQ("enabled", get(fmt("%s/connector/enabled", device("panel"))));

		close_card();
		unbind("host");
		EXPECT_STREQ("", link_target());
		rebind("host");
	}

	expected_target();
	close_card();
	unbind_ldb_if_unguarded();
	unbind("panel");
	EXPECT_STREQ("", link_target());

	rebind("panel");
	rebind("ldb");
	rebind("host");
	expected = expected_target();
	EXPECT_STREQ(expected, link_target());
}

TEST_HARNESS_MAIN
