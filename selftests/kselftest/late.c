// SPDX-License-Identifier: GPL-2.0
/*
 * Tests deferred probing. In each instance, the scenario keeps one provider (a regulator, the GPIO
 * chip, the backlight, the PWM or the I2C bus) from binding until the test releases it.
 */

#include "lib/harness.h"

static const char *why_deferred(void)
{
	char *line = strstr(get("/sys/kernel/debug/devices_deferred"), fmt("%s-panel\t", instance));

	return line ? strtok(line, "\n") : "";
}

/*
 * These show a bootloader's picture, and their GPIOs fall if they are freed. They come first,
 * because the regulator core turns unclaimed rails off 30 s after boot.
 */
INSTANCE_FIXTURE(boot_picture, const char *role);
ON(boot_picture, v546_lit_a, "backlight");
ON(boot_picture, v546_lit_b, "gpio2");
ON(boot_picture, v500_lit_c, "pwm");

TEST_F(boot_picture, survives_a_deferred_probe)
{
	ASSERT_FALSE(bound("panel"));
	withhold(variant->role, false);
	rebind(variant->role);
	ASSERT_TRUE(bound("panel"));

	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_EQ(0, all_edges());
}

INSTANCE_FIXTURE(provider, const char *role, *property);
ON(provider, v546_a, "vcc", "power-supply");
ON(provider, v546_b, "gpio", "sellvds-gpios");
ON(provider, v546_c, "backlight", "backlight:");
ON(provider, v500_d, "vbl", "vbl-supply");
ON(provider, v500_e, "pwm", "pwms");

TEST_F(provider, is_named_and_then_the_panel_binds)
{
	const char *why = why_deferred();

	/* fw_devlink names the device; without it, the driver names the property. */
	EXPECT_TRUE(contains(why, fmt("%s-%s", instance, variant->role)) ||
		    contains(why, variant->property))
		TH_LOG("devices_deferred says: %s", why);
	ASSERT_FALSE(bound("panel"));
	EXPECT_EQ(0, all_edges());

	withhold(variant->role, false);
	rebind(variant->role);
	EXPECT_TRUE(bound("panel") && bound("tcon"));
	show(offered(0));
	EXPECT_TRUE(lit());
}

INSTANCE_FIXTURE(i2c_bus);
ON(i2c_bus, v546_f);

TEST_F(i2c_bus, does_not_delay_the_picture)
{
	show(offered(0));
	EXPECT_TRUE(lit());
	EXPECT_STREQ("off on", attr("local_dimming_available"));

	withhold("i2c", false);
	rebind("i2c");
	EXPECT_EQ(0, set_attr("local_dimming", "demo"));
	EXPECT_EQ(1, level("demo"));
}

TEST_HARNESS_MAIN
