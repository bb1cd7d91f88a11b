// SPDX-License-Identifier: GPL-2.0
/*
 * The setup and teardown of INSTANCE_FIXTURE(). Tests share one boot, so the teardown restores the
 * default settings, turns the panel off and waits until T4 has passed.
 */

#include "rig.h"

void begin_test(const char *name)
{
	use_instance(name);
	log_mark();
}

void end_test(void)
{
	static const struct { const char *file, *value; } defaults[] = {
		{ "stereo_mode", "2d" }, { "stereo_swap_eyes", "0" }, { "local_dimming", "on" },
		{ "scanning_backlight", "0" }, { "dynamic_contrast", "0" }, { "aging", "0" },
		{ "bl_power", "0" },
	};

	set_knob("err_fault", 0);
	set_knob("gpio_delay_us", 0);
	if (wired("i2c"))
		fail_rise("i2c", 0);
	if (!bound("host"))
		return;

	turn_off();
	for (int i = 0; i < COUNT(defaults); i++)
		if (exists(attr_path(defaults[i].file)))
			set_attr(defaults[i].file, defaults[i].value);
	if (exists(attr_path("brightness")))
		set_attr("brightness", attr("max_brightness"));
	close_card();
	wait_ms(model->delays.t3 + model->delays.t4 + 100);
}
