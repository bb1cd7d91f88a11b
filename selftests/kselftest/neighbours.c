// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the driver together with its neighbours in the display pipeline: the kernel's own bridge
 * drivers (fsl-ldb, lvds-codec and ti-sn65dsi83), whose registers the virtual board emulates, and
 * display hosts that create the connector themselves.
 */

#include <fcntl.h>

#include "lib/harness.h"

/* These are fields of the i.MX8MP's LDB_CTRL register. */
#define LDB_BOTH_CHANNELS_SPLIT	0x015
#define LDB_24_BITS		0x0a0
#define LDB_JEIDA		0x140
#define LDB_CTRL_FORMAT_MASK	0x1f5

/* These are registers of the SN65DSI84, each followed by its fields. */
#define DSI84_FORMAT		0x18
#define DSI84_SINGLE_LINK	0x10
#define DSI84_24_BITS		0x0c
#define DSI84_JEIDA		0x03
#define DSI84_LANE		0x1a
#define DSI84_EVEN_ODD_SWAP	0x40
#define DSI84_HBACK		0x34

INSTANCE_FIXTURE(host);
ON(host, v546_ldb_vesa);
ON(host, v570_codec);
ON(host, v546_codec);
ON(host, v546_dsi84_vesa);
ON(host, v570_dsi84_swapped);
ON(host, v546_ldb_chain);
ON(host, v650_chain);
ON(host, v500_own);

TEST_F(host, shows_each_mode_but_not_an_invalid_one)
{
	drmModeModeInfo invalid = invalid_mode();

	EXPECT_EQ(model->mode_count, connector()->count_modes);
	for (int i = 0; i < model->mode_count; i++) {
		show(offered(i));
		EXPECT_TRUE(lit() && level("lvds"));
	}

	show(&invalid);
	EXPECT_FALSE(lit());

	show(offered(0));
	if (wired("lr")) {
		EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
		EXPECT_LT(10, sig("lr").edges);
	}

	blank();
	wait_for_power_down();
	EXPECT_TRUE(all_low());
}

INSTANCE_FIXTURE(ldb, int mapping);
ON(ldb, v546_ldb_vesa, 0);
ON(ldb, v570_ldb_jeida, LDB_JEIDA);

TEST_F(ldb, is_programmed_to_match)
{
	show(offered(0));
	shell(fmt("sed -n 's/^05c: //p' /sys/kernel/debug/regmap/*%s-syscon*/registers >/tmp/ldb",
		  instance));
	EXPECT_EQ(LDB_BOTH_CHANNELS_SPLIT | LDB_24_BITS | variant->mapping,
		  strtol(get("/tmp/ldb"), NULL, 16) & LDB_CTRL_FORMAT_MASK);
	EXPECT_EQ(!variant->mapping, level("sellvds"));
}

INSTANCE_FIXTURE(ldb_order);
ON(ldb_order, v546_ldb_swapped);

TEST_F(ldb_order, even_first_is_refused_by_the_ldb_alone)
{
	EXPECT_TRUE(bound("panel"));
	EXPECT_FALSE(bound("ldb"));
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(dsi84, int mapping, swap);
ON(dsi84, v546_dsi84_vesa, 0, 0);
ON(dsi84, v570_dsi84_swapped, DSI84_JEIDA, DSI84_EVEN_ODD_SWAP);

TEST_F(dsi84, is_programmed_to_match)
{
	unsigned char registers[256];

	show(offered(0));
	ASSERT_EQ(256, read(open(board_file("dsi84"), O_RDONLY), registers, sizeof(registers)));
	EXPECT_EQ(DSI84_24_BITS | variant->mapping,
		  registers[DSI84_FORMAT] & (DSI84_SINGLE_LINK | DSI84_24_BITS | DSI84_JEIDA));
	EXPECT_EQ(variant->swap, registers[DSI84_LANE] & DSI84_EVEN_ODD_SWAP);
	EXPECT_EQ(!variant->mapping, level("sellvds"));
	/* Some kernels write the back porch of the whole line, and some that of one link. */
	EXPECT_TRUE(registers[DSI84_HBACK] == offered(0)->htotal - offered(0)->hsync_end ||
		    registers[DSI84_HBACK] == (offered(0)->htotal - offered(0)->hsync_end) / 2);
}

/* The program sets a mode without probing the connector, so get_modes() never runs. */
INSTANCE_FIXTURE(unprobed);
ON(unprobed, v546_unprobed);
ON(unprobed, v650_unprobed_chain);

TEST_F(unprobed, connector_has_its_mode_checked)
{
	drmModeModeInfo invalid = invalid_mode();
	drmModeModeInfo right = timing(model->modes[0].khz, 1920, 88, 44, 148, 1080, 20, 5, 20);

	show_unprobed(&invalid);
	EXPECT_FALSE(lit());
	EXPECT_STREQ("bad-mode", attr("panel_state"));
	EXPECT_EQ(1, log_count("mode refused"));

	show_unprobed(&right);
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, set_attr("stereo_mode", "3d"));
	EXPECT_LT(10, sig("lr").edges);
	EXPECT_EQ(0, connector()->count_modes);
	EXPECT_STREQ("enabled", get(fmt("%s/connector/enabled", device("panel"))));
}

/* This host has its own modes and never asks the panel, so the driver cannot see the mode. */
INSTANCE_FIXTURE(own_modes);
ON(own_modes, v546_own_modes);

TEST_F(own_modes, host_gets_2d)
{
	set_attr("stereo_mode", "3d");
	show(&connector()->modes[0]);
	EXPECT_TRUE(lit());
	EXPECT_EQ(1, log_count("mode not checked"));
	EXPECT_STREQ("2d", attr("stereo_mode"));
	EXPECT_EQ(EOPNOTSUPP, set_attr("stereo_mode", "3d"));
	EXPECT_TRUE(contains(attr("status"), "mode: unknown"));
}

TEST_HARNESS_MAIN
