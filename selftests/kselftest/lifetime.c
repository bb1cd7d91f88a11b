// SPDX-License-Identifier: GPL-2.0
/*
 * Tests unbinding and rebinding the devices, reloading the module, and driving two panels at once.
 * The panel must always power down in good order. The scenario looks for leaks afterwards.
 */

#include <signal.h>
#include <sys/syscall.h>

#include "lib/harness.h"

/* The number of permutations of the five roles. $ORDERS says how many of them to try. */
#define ALL_ORDERS	120

enum { LIT, IN_3D, MID_SWITCH, STATES };

static const char *const roles[] = { "panel", "tcon", "i2c", "backlight", "host" };

/* Calls @action for each role, in permutation number @order. */
static void in_order(int order, void (*action)(const char *role))
{
	const char *left[COUNT(roles)];

	memcpy(left, roles, sizeof(roles));
	for (int n = COUNT(roles); n > 0; n--) {
		action(left[order % n]);
		left[order % n] = left[n - 1];
		order /= n;
	}
}

/*
 * Turns the panel on in @state, and closes the card. For MID_SWITCH, it returns the process that
 * is writing stereo_mode, and otherwise 0.
 */
static pid_t enter_state(int state)
{
	pid_t writer = 0;

	set_attr("stereo_mode", state == IN_3D ? "3d" : "2d");
	if (model->demo_on)
		set_attr("local_dimming", "demo");
	show(offered(0));
	close_card();
	if (state == MID_SWITCH) {
		writer = start_write("stereo_mode", "3d");
		wait_ms(100);
	}

	return writer;
}

INSTANCE_FIXTURE(order);
ON(order, v546hk3_ps5);

TEST_F(order, of_unbind_and_rebind_does_not_matter)
{
	for (int i = 0; i < atoi(getenv("ORDERS")); i++) {
		pid_t writer = enter_state(i % STATES);

		ASSERT_TRUE(writer || lit());
		in_order(i, unbind);
		ASSERT_TRUE(all_low()) TH_LOG("order %d", i);
		if (writer)
			EXPECT_EQ(0, finish(writer));

		/* 7 is coprime to 120, so this also goes through every permutation. */
		in_order(i * 7 % ALL_ORDERS, rebind);
		for (int r = 0; r < COUNT(roles); r++) {
			ASSERT_TRUE(bound(roles[r]))
				TH_LOG("order %d: %s", i, roles[r]);
		}
	}
}

INSTANCE_FIXTURE(device, const char *role);
VARIANT(device, v546_panel, "v546hk3_ps5", "panel");
VARIANT(device, v546_ldb, "v546hk3_ps5", "ldb");
VARIANT(device, v546_backlight, "v546hk3_ps5", "backlight");
VARIANT(device, v546_host, "v546hk3_ps5", "host");
VARIANT(device, v500_panel, "v500dk1_ls1", "panel");
VARIANT(device, v500_host, "v500dk1_ls1", "host");
VARIANT(device, v546_dsi84_panel, "v546_dsi84", "panel");
VARIANT(device, v546_dsi84_dsi84, "v546_dsi84", "dsi84");
VARIANT(device, v546_dsi84_i2c, "v546_dsi84", "i2c");
VARIANT(device, v546_own_panel, "v546_own", "panel");

TEST_F(device, unbind_powers_off_and_rebind_restores_its_users)
{
	for (int state = 0; state < STATES; state++) {
		pid_t writer = enter_state(state);

		unbind(variant->role);
		wait_ms(400);
		EXPECT_TRUE(all_low());
		if (writer)
			EXPECT_EQ(0, finish(writer));

		rebind(variant->role);
		/*
		 * Unbinding the I2C bus removes the bridge's device and its device links, so
		 * nothing probes the host again by itself.
		 */
		if (!strcmp(variant->role, "i2c"))
			rebind("host");
		ASSERT_TRUE(bound("host") && bound("tcon"));
	}
}

/* The second unbind comes while the first is waiting for T6, inside the host's last commit. */
INSTANCE_FIXTURE(overlap, const char *first, *second);
VARIANT(overlap, panel_twice, "v546hk3_ps5", "panel", "panel");
VARIANT(overlap, panel_and_backlight, "v546hk3_ps5", "panel", "backlight");
VARIANT(overlap, host_and_panel, "v546hk3_ps5", "host", "panel");
VARIANT(overlap, ldb_and_panel, "v546hk3_ps5", "ldb", "panel");
VARIANT(overlap, own_panel_twice, "v546_own", "panel", "panel");
VARIANT(overlap, builtin_panel_twice, "v500dk1_ls1", "panel", "panel");

TEST_F(overlap, of_two_unbinds_powers_off_in_order)
{
	pid_t first, second;

	enter_state(LIT);
	first = start_unbind(variant->first);
	wait_ms(50);
	second = start_unbind(variant->second);
	EXPECT_EQ(0, finish(first));
	finish(second);

	EXPECT_FALSE(bound("panel") || bound("host"));
	EXPECT_TRUE(all_low());
	EXPECT_LE(sig("lvds").fell, sig("vcc").fell);

	rebind("backlight");
	rebind("panel");
	rebind("ldb");
	rebind("host");
	ASSERT_TRUE(bound("host"));
}

INSTANCE_FIXTURE(interrupted);
ON(interrupted, v546hk3_ps5);
ON(interrupted, v546_own);
ON(interrupted, v500dk1_ls1);

/* A signal makes a host's drm_atomic_helper_shutdown() give up its wait for the commit. */
TEST_F(interrupted, rmmod_waits_for_a_commit_in_t4)
{
	pid_t rmmod;

	/* Closing the card waits for the commit if its framebuffer is shown, so take that down. */
	enter_state(LIT);
	blank();
	start_unblank();
	close_card();
	ASSERT_EQ(0, level("vcc"));

	rmmod = fork();
	if (!rmmod) {
		signal(SIGINT, SIG_DFL);
		_exit(syscall(SYS_delete_module, "panel_innolux_tv", 0));
	}
	wait_ms(50);
	kill(rmmod, SIGINT);
	EXPECT_EQ(-SIGINT, finish(rmmod));

	wait_ms(3000);
	EXPECT_FALSE(exists("/sys/module/panel_innolux_tv"));
	EXPECT_TRUE(all_low());
	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
}

INSTANCE_FIXTURE(module, const char *role);
ON(module, v570h1_l02, "panel");
ON(module, v546hk3_ps5, "tcon");
ON(module, v650hp1_ps6, "panel");
ON(module, v500dk1_ls1, "panel");
ON(module, v580dk1_ps1, "panel");

TEST_F(module, reloads_by_modalias_and_keeps_t4)
{
	show(offered(0));
	close_card();
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_TRUE(all_low());
	EXPECT_FALSE(exists("/sys/kernel/debug/panel-innolux-tv"));

	shell(fmt("/sbin/modprobe '%s'", get(fmt("%s/modalias", device(variant->role)))));
	wait_for_probes();
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
}

static bool has_alias(const char *compatible, const char *suffix)
{
	return !system(fmt("/sbin/modprobe -R of:NnTtC%s%s | grep -qx panel_innolux_tv",
			   compatible, suffix));
}

TEST(each_compatible_has_an_alias)
{
	for (int i = 0; i < model_count; i++) {
		EXPECT_TRUE(has_alias(models[i].compatible, ""));
		EXPECT_EQ(models[i].has_tcon, has_alias(models[i].compatible, "-tcon"));
	}
}

/* This needs hosts that no test has opened yet, so that get_modes() has not run. */
TEST(an_unused_host_is_unbound_with_the_panel)
{
	/* The first host is wired to its panel directly, and the second through a bridge. */
	static const char *const instances[] = { "v580dk1_ps1", "v570h1_l02" };

	for (int i = 0; i < COUNT(instances); i++) {
		use_instance(instances[i]);
		ASSERT_TRUE(bound("host"));
		unbind("panel");
		EXPECT_FALSE(bound("host"));
		rebind("panel");
		EXPECT_TRUE(bound("host"));
	}
}

/* This host is unused too, and its port is in a child node that has no device of its own. */
TEST(a_host_with_a_channel_node_follows_a_reload)
{
	use_instance("v546_channel");
	shell("/sbin/modprobe -r panel-innolux-tv");
	EXPECT_FALSE(bound("host"));
	shell("/sbin/modprobe panel-innolux-tv");
	wait_for_probes();
	show(offered(0));
	EXPECT_TRUE(lit());
	end_test();
}

TEST(two_panels_at_once)
{
	pid_t modeset, writer;
	long edges;

	use_instance("v546hk3_ps5");
	modeset = start_show(offered(0));
	use_instance("v500dk1_ls1");
	show(offered(0));
	EXPECT_EQ(0, finish(modeset));
	edges = all_edges();

	use_instance("v546hk3_ps5");
	writer = start_write("stereo_mode", "3d");
	wait_ms(100);
	use_instance("v500dk1_ls1");
	EXPECT_TRUE(lit());
	EXPECT_EQ(edges, all_edges());
	EXPECT_STREQ("2d", attr("stereo_mode"));
	end_test();

	use_instance("v546hk3_ps5");
	EXPECT_EQ(0, finish(writer));
	EXPECT_TRUE(lit() && level("mode_3d"));
	end_test();
}

TEST_HARNESS_MAIN
