// SPDX-License-Identifier: GPL-2.0
/*
 * Tests local dimming and the I2C writes to the T-con (the panel's timing controller): the LD_EN
 * pin, the split-screen dimming demo (Appendix A of the datasheets), and the choice between FHD
 * and QFHD input on the DK1 models. The virtual board logs the I2C writes, and its signal "demo"
 * is high while its T-con shows the demo.
 */

#include "lib/harness.h"

/* Returns the number of I2C transfers so far. Each is one pulse of the signal "i2c". */
static long transfers(void)
{
	return wired("i2c") ? sig("i2c").edges / 2 : 0;
}

INSTANCE_FIXTURE(ld_en);
ON_LOCAL_DIMMING_MODELS(ld_en);

TEST_F(ld_en, changes_with_the_backlight_off)
{
	long before = transfers();

	EXPECT_STREQ("on", attr("local_dimming"));
	show(offered(0));
	EXPECT_EQ(1, level("ld_en"));

	ASSERT_EQ(0, set_attr("local_dimming", "off"));
	EXPECT_STREQ("off", attr("local_dimming"));
	EXPECT_EQ(0, level("ld_en"));
	EXPECT_LE(sig(backlight()).fell, sig("ld_en").fell);
	EXPECT_LT(sig("ld_en").fell, sig(backlight()).rose);
	EXPECT_TRUE(lit());

	blank();
	unblank();
	EXPECT_EQ(0, level("ld_en"));

	ASSERT_EQ(0, set_attr("local_dimming", "on"));
	EXPECT_EQ(1, level("ld_en"));
	EXPECT_LT(sig("ld_en").rose, sig(backlight()).rose);
	EXPECT_EQ(before, transfers());
}

TEST_F(ld_en, available)
{
	EXPECT_STREQ(model->demo_on ? "off on demo" : "off on", attr("local_dimming_available"));
	EXPECT_EQ(model->demo_on ? 0 : EOPNOTSUPP, set_attr("local_dimming", "demo"));
	EXPECT_STREQ(model->demo_on ? "demo" : "on", attr("local_dimming"));
}

INSTANCE_FIXTURE(demo);
ON_DIMMING_DEMO_MODELS(demo);

TEST_F(demo, sends_the_datasheet_bytes)
{
	long backlight_edges, before;

	show(offered(0));
	before = transfers();
	backlight_edges = sig(backlight()).edges;

	ASSERT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(1, level("demo"));
	ASSERT_EQ(0, set_attr("local_dimming", "demo"));
	ASSERT_EQ(0, set_attr("local_dimming", "on"));
	EXPECT_EQ(0, level("demo"));

	EXPECT_TRUE(i2c_ends_with(fmt("%s %s", model->demo_on, model->demo_off)));
	EXPECT_EQ(before + 2, transfers());
	EXPECT_EQ(backlight_edges, sig(backlight()).edges);
}

TEST_F(demo, to_and_from_off)
{
	show(offered(0));
	set_attr("local_dimming", "off");
	ASSERT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_TRUE(level("demo") && level("ld_en") && lit());
	ASSERT_EQ(0, set_attr("local_dimming", "off"));
	EXPECT_TRUE(!level("demo") && !level("ld_en") && lit());

	fail_rise("ld_en", KEEP_FAILING);
	EXPECT_EQ(EIO, set_attr("local_dimming", "demo"));
	fail_rise("ld_en", 0);
	EXPECT_STREQ("off", attr("local_dimming"));
	EXPECT_EQ(0, level("demo"));
}

TEST_F(demo, is_restored_after_each_power_cycle)
{
	long before = transfers();

	ASSERT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(before, transfers());

	show(offered(0));
	for (int i = 1; i <= 2; i++) {
		EXPECT_EQ(1, level("demo"));
		EXPECT_EQ(before + i, transfers());
		blank();
		wait_for_t3();
		EXPECT_EQ(0, level("demo"));
		unblank();
	}
}

TEST_F(demo, a_failed_write_is_retried)
{
	show(offered(0));
	fail_rise("i2c", 2);
	EXPECT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(1, level("demo"));
	EXPECT_EQ(0, log_count(""));
}

TEST_F(demo, a_lasting_failure_is_an_error)
{
	long backlight_edges, before;

	show(offered(0));
	before = transfers();
	backlight_edges = sig(backlight()).edges;
	fail_rise("i2c", KEEP_FAILING);

	EXPECT_EQ(ENXIO, set_attr("local_dimming", "demo"));
	EXPECT_EQ(before + 3, transfers());
	EXPECT_STREQ("on", attr("local_dimming"));
	EXPECT_EQ(1, log_count("the T-con refused"));
	EXPECT_EQ(backlight_edges, sig(backlight()).edges);
}

TEST_F(demo, a_failed_restore_keeps_the_picture)
{
	struct watch file = watch("local_dimming");

	set_attr("local_dimming", "demo");
	fail_rise("i2c", KEEP_FAILING);
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_STREQ("on", attr("local_dimming"));
	EXPECT_TRUE(was_notified(&file));
}

/* A needless second write could fail, and sysfs would then say "on" while the demo shows. */
TEST_F(demo, set_during_power_up_is_sent_once)
{
	long before = transfers();
	pid_t modeset = start_show(offered(0)), writer;

	while (!level("lvds"))
		wait_ms(10);
	wait_ms(model->delays.t5 / 5);
	writer = start_write("local_dimming", "demo");
	wait_ms(model->delays.t5 / 5);
	EXPECT_TRUE(level("demo") && !lit());

	fail_rise("i2c", KEEP_FAILING);
	EXPECT_EQ(0, finish(writer));
	EXPECT_EQ(0, finish(modeset));
	EXPECT_STREQ("demo", attr("local_dimming"));
	EXPECT_EQ(before + 1, transfers());
}

TEST_F(demo, is_unavailable_while_the_tcon_is_unbound)
{
	struct watch available = watch("local_dimming_available"), file = watch("local_dimming");

	show(offered(0));
	set_attr("local_dimming", "demo");
	unbind("tcon");
	EXPECT_STREQ("off on", attr("local_dimming_available"));
	EXPECT_STREQ("on", attr("local_dimming"));
	EXPECT_EQ(EOPNOTSUPP, set_attr("local_dimming", "demo"));
	EXPECT_TRUE(was_notified(&available) && was_notified(&file));
	EXPECT_TRUE(!level("demo") && lit());

	rebind("tcon");
	EXPECT_TRUE(was_notified(&available));
	EXPECT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(1, level("demo"));
}

/* LD_EN is not wired to a GPIO here, so the driver cannot turn local dimming off. */
INSTANCE_FIXTURE(strapped);
ON(strapped, v650_no_ld_en);

TEST_F(strapped, has_no_off)
{
	show(offered(0));
	EXPECT_STREQ("on demo", attr("local_dimming_available"));
	EXPECT_EQ(EOPNOTSUPP, set_attr("local_dimming", "off"));
	EXPECT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(1, level("demo"));
}

/*
 * These bytes are made up, because the datasheets publish no such commands. They match SELECT in
 * selftests/runner/trees.py.
 */
#define FHD_WRITES	"50:10.00 50:20.01.02"
#define QFHD_WRITES	"50:10.01 50:21 50:30.aa.bb"

/* On these models, offered(2) is 2160p30. */
INSTANCE_FIXTURE(input_select);
ON(input_select, v500_select);
ON(input_select, v580_select);

TEST_F(input_select, prefers_2160p30)
{
	EXPECT_EQ(connector()->modes, offered(2));
	EXPECT_TRUE(offered(2)->type & DRM_MODE_TYPE_PREFERRED);
}

TEST_F(input_select, is_selected_at_each_power_up)
{
	for (int i = 0; i < model->mode_count; i++) {
		bool qfhd = model->modes[i].height == 2160;
		long before = transfers();

		show(offered(i));
		EXPECT_TRUE(i2c_ends_with(qfhd ? QFHD_WRITES : FHD_WRITES));
		EXPECT_EQ(before + (qfhd ? 3 : 2), transfers());
		EXPECT_LT(sig("i2c").fell + BLACK_US, sig(backlight()).rose);
		EXPECT_TRUE(lit());
	}

	EXPECT_EQ(0, log_count(""));
}

TEST_F(input_select, that_is_refused_reads_failed_until_it_is_taken)
{
	fail_rise("i2c", KEEP_FAILING);
	show(offered(2));
	EXPECT_STREQ("failed", attr("panel_state"));
	EXPECT_LE(1, log_count("the T-con refused 10 01"));

	wait_ms(10000);
	EXPECT_STREQ("failed", attr("panel_state"));
	fail_rise("i2c", 0);
	wait_ms(20000);
	EXPECT_TRUE(i2c_ends_with(QFHD_WRITES));
	EXPECT_TRUE(picture_returns());
}

TEST_F(input_select, a_late_tcon_is_set_with_the_backlight_off)
{
	unbind("tcon");
	show(offered(2));
	EXPECT_TRUE(lit());
	EXPECT_STREQ("failed", attr("panel_state"));
	EXPECT_EQ(1, log_count("its I2C device is not bound"));

	rebind("tcon");
	EXPECT_FALSE(lit());
	EXPECT_TRUE(picture_returns());
	EXPECT_TRUE(i2c_ends_with(QFHD_WRITES));
}

TEST_F(input_select, that_is_slow_does_not_hold_up_a_brightness_write)
{
	pid_t modeset;
	long asked;

	set_knob("i2c_stall_ms", 2000);
	modeset = start_show(offered(2));
	ASSERT_TRUE(wait_for_level("i2c", true));

	asked = now();
	EXPECT_EQ(0, set_attr("brightness", "100"));
	EXPECT_GT(MS(10), now() - asked);

	EXPECT_EQ(0, finish(modeset));
	set_knob("i2c_stall_ms", 0);
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(no_tcon);
ON(no_tcon, v580_no_tcon);

TEST_F(no_tcon, select_writes_are_warned_of)
{
	log_rewind();
	EXPECT_EQ(1, log_count("innolux,fhd-select: unused"));
	show(offered(2));
	EXPECT_EQ(1, log_count("may need an I2C command"));
	EXPECT_TRUE(lit());
}

TEST_HARNESS_MAIN
