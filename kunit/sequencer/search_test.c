// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the sequencer with every short sequence of actions, on many board configurations.
 * This file chooses the configurations, the actions and the depth. search.c runs the
 * sequences, and simulation.h says where each kind of check is.
 */

#include <linux/moduleparam.h>

#include "simulation.h"

static unsigned int depth = 4;
module_param(depth, uint, 0444);
MODULE_PARM_DESC(depth, "The number of actions in the longest sequences that are tried");

/*
 * An external backlight, the inverter and the converter, each with the three usual kinds
 * of VCC, and each with the default delays and with short ones. Half have supplies that
 * trip, and the others have supplies that are forced off.
 */
static const struct board_config usual_configs[] = {
	{ "V546HK3-PS5", VCC_SWITCHED, EXTERNAL_BL, .fault = TRIPS },
	{ "V546HK3-PS5", VCC_SWITCHED, EXTERNAL_BL, .short_delays = true },
	{ "V546HK3-PS5", VCC_ALWAYS_ON, EXTERNAL_BL, .fault = TRIPS },
	{ "V546HK3-PS5", VCC_ALWAYS_ON, EXTERNAL_BL, .short_delays = true },
	{ "V546HK3-PS5", VCC_SHARED, EXTERNAL_BL, .fault = TRIPS },
	{ "V546HK3-PS5", VCC_SHARED, EXTERNAL_BL, .short_delays = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, .short_delays = true, .fault = TRIPS },
	{ "V570H1-L02", VCC_ALWAYS_ON, BUILTIN_BL },
	{ "V570H1-L02", VCC_ALWAYS_ON, BUILTIN_BL, .short_delays = true, .fault = TRIPS },
	{ "V570H1-L02", VCC_SHARED, BUILTIN_BL },
	{ "V570H1-L02", VCC_SHARED, BUILTIN_BL, .short_delays = true, .fault = TRIPS },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, .fault = TRIPS },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, .short_delays = true },
	{ "V500DK1-LS1", VCC_ALWAYS_ON, BUILTIN_BL, .fault = TRIPS },
	{ "V500DK1-LS1", VCC_ALWAYS_ON, BUILTIN_BL, .short_delays = true },
	{ "V500DK1-LS1", VCC_SHARED, BUILTIN_BL, .fault = TRIPS },
	{ "V500DK1-LS1", VCC_SHARED, BUILTIN_BL, .short_delays = true },
};

KUNIT_ARRAY_PARAM(usual_config, usual_configs, itv_test_describe_board);

static const struct board_config rare_configs[] = {
	/* Less usual wiring, and providers with quirks */
	{ "V650HP1-PS6", VCC_GPIO_AND_SUPPLY, EXTERNAL_BL },
	{ "V580DK1-PS1", VCC_GPIO_ONLY, EXTERNAL_BL, "input selected over I2C",
	  .selects_input = true },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "input selected over I2C, ERR polled",
	  .selects_input = true, .polls_err = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL_NO_PWM, "no PWM, parent supply stays on",
	  .parent_supply_stays_on = true },
	{ "V570H1-L02", VCC_SWITCHED, EXTERNAL_BL, "external backlight",
	  .short_delays = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "PWM stops in a sleep",
	  .pwm_stops_in_sleep = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "PWM rejects a duty of 0",
	  .pwm_rejects_duty_0 = true },
	{ "V580DK1-PS1", VCC_GPIO_AND_SUPPLY, EXTERNAL_BL, "supply keeps T4, false GPIO errors",
	  .supply_keeps_t4 = true, .rises_report_errors = true },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, .fault = SAGS },
	{ "V546HK3-PS5", VCC_SWITCHED, EXTERNAL_BL, "providers cache their state",
	  .providers_cache_state = true },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "providers cache their state",
	  .providers_cache_state = true },

	/* What a reset or a bootloader may leave */
	{ "V580DK1-PS1", VCC_SWITCHED, EXTERNAL_BL, "found with a pin and the backlight on",
	  .boot = BOOT_PIN_AND_BL_ON },
	{ "V580DK1-PS1", VCC_GPIO_ONLY, EXTERNAL_BL, "found with a pin that feeds the panel",
	  .boot = BOOT_PIN_FEEDS_PANEL },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "found with VBL on",
	  .boot = BOOT_VBL_ON, .short_delays = true },
	{ "V580DK1-PS1", VCC_ALWAYS_ON, EXTERNAL_BL, "found lit without a bootloader",
	  .boot = BOOT_ALL_PULLED_UP, .keep_boot_picture = true },
	{ "V580DK1-PS1", VCC_SWITCHED, EXTERNAL_BL, "found with VCC on",
	  .boot = BOOT_VCC_ON },
	{ "V546HK3-PS5", VCC_GPIO_AND_SUPPLY, EXTERNAL_BL, "found lit in 3D",
	  .boot = BOOT_PICTURE, .boot_is_3d = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "found lit, PWM cannot be read",
	  .boot = BOOT_PICTURE, .short_delays = true, .pwm_cannot_be_read = true },

	/* A picture that the device tree asks to keep, but that cannot be kept safely */
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "found lit, SEL at the wrong level",
	  .boot = BOOT_PICTURE, .keep_boot_picture = true, .short_delays = true,
	  .boot_sel_is_wrong = true },
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "found lit, outputs read 0",
	  .boot = BOOT_PICTURE, .keep_boot_picture = true, .outputs_read_0 = true },

	/* A picture that must be kept */
	{ "V570H1-L02", VCC_SWITCHED, BUILTIN_BL, "picture kept",
	  .boot = BOOT_PICTURE_KEPT, .keep_boot_picture = true },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "picture kept, invalid duty",
	  .boot = BOOT_PICTURE_KEPT, .keep_boot_picture = true, .boot_duty_is_invalid = true },
	{ "V580DK1-PS1", VCC_SWITCHED, EXTERNAL_BL, "picture kept, outputs read 0",
	  .boot = BOOT_PICTURE_KEPT, .keep_boot_picture = true, .outputs_read_0 = true },
	{ "V650HP1-PS6", VCC_SWITCHED, EXTERNAL_BL, "3D picture kept",
	  .boot = BOOT_PICTURE_KEPT, .keep_boot_picture = true, .boot_is_3d = true },
	{ "V500DK1-LS1", VCC_SWITCHED, BUILTIN_BL, "nomodeset",
	  .boot = BOOT_PICTURE_KEPT, .nomodeset = true },
};

KUNIT_ARRAY_PARAM(rare_config, rare_configs, itv_test_describe_board);

/* Each further action multiplies the time, so only these are tried to the full depth. */
#define USUAL_ACTIONS									\
	(BIT(SHOW) | BIT(SHOW_BAD_MODE) | BIT(BLANK) | BIT(SET_3D) | BIT(SET_2D) |	\
	 BIT(DIMMING_OFF) | BIT(BRIGHTNESS_0) | BIT(BRIGHTNESS_LOW) | BIT(SUSPEND) |	\
	 BIT(RESUME) | BIT(SHUT_DOWN) | BIT(VCC_FAILS) | BIT(TOGGLE_FAN) |		\
	 BIT(WAIT_FOR_TIMER))

#define ALL_ACTIONS	(~0UL)

/* The search starts just after probe, or after the host has then shown the preferred mode. */
enum search_start { FROM_PROBE, FROM_A_PICTURE };

static void search(struct kunit *test, const struct board_config *board, enum search_start start,
		   unsigned long actions, unsigned int max_actions)
{
	struct simulation *sim = itv_test_create_simulation(test, board);
	const struct step show = { .action = SHOW };
	unsigned int steps_run = 0;

	itv_test_probe(sim, board->boot);
	if (start == FROM_A_PICTURE) {
		itv_test_run_step(sim, show);
		steps_run = 1;
	}

	if (sim->problem) {
		itv_test_report(test, sim, &show, steps_run);
		return;
	}

	sim->actions &= actions;
	KUNIT_EXPECT_GT(test, itv_test_search(test, sim, max_actions), 0);
}

/* Runs each model in sheets.c with its own delays and backlight, so that none has to be listed. */
static void itv_test_every_model(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct board_config board = {
		.model = datasheet->name,
		.vcc = VCC_SWITCHED,
		.backlight = datasheet->builtin_bl ? BUILTIN_BL : EXTERNAL_BL,
	};

	search(test, &board, FROM_PROBE, ALL_ACTIONS, depth - 1);
}

static void itv_test_usual_actions_from_a_picture(struct kunit *test)
{
	search(test, test->param_value, FROM_A_PICTURE, USUAL_ACTIONS, depth);
}

static void itv_test_all_actions_from_a_picture(struct kunit *test)
{
	search(test, test->param_value, FROM_A_PICTURE, ALL_ACTIONS, depth - 1);
}

static void itv_test_all_actions_from_probe(struct kunit *test)
{
	search(test, test->param_value, FROM_PROBE, ALL_ACTIONS, depth - 1);
}

static void itv_test_rare_configs(struct kunit *test)
{
	search(test, test->param_value, FROM_PROBE, ALL_ACTIONS, depth - 1);
}

#define SLOW	{ .speed = KUNIT_SPEED_SLOW }

static struct kunit_case itv_search_cases[] = {
	KUNIT_CASE_PARAM_ATTR(itv_test_every_model, itv_test_each_datasheet, SLOW),
	KUNIT_CASE_PARAM_ATTR(itv_test_usual_actions_from_a_picture, usual_config_gen_params, SLOW),
	KUNIT_CASE_PARAM_ATTR(itv_test_all_actions_from_a_picture, usual_config_gen_params, SLOW),
	KUNIT_CASE_PARAM_ATTR(itv_test_all_actions_from_probe, usual_config_gen_params, SLOW),
	KUNIT_CASE_PARAM_ATTR(itv_test_rare_configs, rare_config_gen_params, SLOW),
	{ }
};

static struct kunit_suite itv_search_suite = {
	.name = "innolux_tv_sequencer_search",
	.test_cases = itv_search_cases,
};

kunit_test_suite(itv_search_suite);
