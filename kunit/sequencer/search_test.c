// SPDX-License-Identifier: GPL-2.0
/* Every order of actions, on every kind of board. */

#include <linux/moduleparam.h>

#include "simulation.h"

static unsigned int depth = 4;
module_param(depth, uint, 0444);
MODULE_PARM_DESC(depth, "The number of actions in each sequence that is tried");

/* The board's own backlight, the inverter and the converter, on each kind of VCC. */
static const struct board_config usual_configs[] = {
	{ "V546HK3, VCC switched", V546HK3, VCC_SWITCHED, EXTERNAL_BL },
	{ "V546HK3, VCC switched, short delays", V546HK3, VCC_SWITCHED, EXTERNAL_BL, true },
	{ "V546HK3, VCC always on", V546HK3, VCC_ALWAYS_ON, EXTERNAL_BL },
	{ "V546HK3, VCC always on, short delays", V546HK3, VCC_ALWAYS_ON, EXTERNAL_BL, true },
	{ "V546HK3, VCC shared", V546HK3, VCC_SHARED, EXTERNAL_BL },
	{ "V546HK3, VCC shared, short delays", V546HK3, VCC_SHARED, EXTERNAL_BL, true },
	{ "V570H1, VCC switched", V570H1, VCC_SWITCHED, BUILTIN_BL },
	{ "V570H1, VCC switched, short delays", V570H1, VCC_SWITCHED, BUILTIN_BL, true },
	{ "V570H1, VCC always on", V570H1, VCC_ALWAYS_ON, BUILTIN_BL },
	{ "V570H1, VCC always on, short delays", V570H1, VCC_ALWAYS_ON, BUILTIN_BL, true },
	{ "V570H1, VCC shared", V570H1, VCC_SHARED, BUILTIN_BL },
	{ "V570H1, VCC shared, short delays", V570H1, VCC_SHARED, BUILTIN_BL, true },
	{ "V500DK1, VCC switched", V500DK1, VCC_SWITCHED, BUILTIN_BL },
	{ "V500DK1, VCC switched, short delays", V500DK1, VCC_SWITCHED, BUILTIN_BL, true },
	{ "V500DK1, VCC always on", V500DK1, VCC_ALWAYS_ON, BUILTIN_BL },
	{ "V500DK1, VCC always on, short delays", V500DK1, VCC_ALWAYS_ON, BUILTIN_BL, true },
	{ "V500DK1, VCC shared", V500DK1, VCC_SHARED, BUILTIN_BL },
	{ "V500DK1, VCC shared, short delays", V500DK1, VCC_SHARED, BUILTIN_BL, true },
};

NAMED_PARAM(board, usual_configs);

#define KEPT(picture)	.boot = picture, .keep_boot_picture = true

static const struct board_config rare_configs[] = {
	{ "V650HP1, a GPIO switch and a supply", V650HP1, VCC_GPIO_AND_SUPPLY, EXTERNAL_BL },
	{ "V580DK1, a GPIO switch, input select", V580DK1, VCC_GPIO_ONLY, EXTERNAL_BL,
	  .selects_input = true },
	{ "V500DK1, input select, ERR polled", V500DK1, VCC_SWITCHED, BUILTIN_BL,
	  .selects_input = true, .polls_err = true },
	{ "V570H1, no PWM", V570H1, VCC_SWITCHED, BUILTIN_BL_NO_PWM, .parent_supply_stays_on = true },
	{ "V570H1, the board's backlight", V570H1, VCC_SWITCHED, EXTERNAL_BL, .short_delays = true },
	{ "V570H1, a PWM that sleeps", V570H1, VCC_SWITCHED, BUILTIN_BL, .pwm_stops_in_sleep = true },
	{ "V570H1, a PWM with no duty of 0", V570H1, VCC_SWITCHED, BUILTIN_BL, .pwm_rejects_duty_0 = true },
	{ "V580DK1, the regulator keeps T4", V580DK1, VCC_GPIO_AND_SUPPLY, EXTERNAL_BL,
	  .supply_keeps_t4 = true, .rises_report_errors = true },
	{ "V580DK1, a stray pin and light", V580DK1, VCC_SWITCHED, EXTERNAL_BL, .boot = BOOT_PIN_AND_BL_ON },
	{ "V580DK1, fed by a pin", V580DK1, VCC_GPIO_ONLY, EXTERNAL_BL, .boot = BOOT_PIN_FEEDS_PANEL },
	{ "V570H1, found warm", V570H1, VCC_SWITCHED, BUILTIN_BL, .short_delays = true,
	  .boot = BOOT_VBL_ON },
	{ "V580DK1, lit by itself", V580DK1, VCC_ALWAYS_ON, EXTERNAL_BL, KEPT(BOOT_ALL_PULLED_UP) },
	{ "V580DK1, found powered", V580DK1, VCC_SWITCHED, EXTERNAL_BL, .boot = BOOT_VCC_ON },
	{ "V546HK3, found lit in 3D", V546HK3, VCC_GPIO_AND_SUPPLY, EXTERNAL_BL, .boot = BOOT_PICTURE,
	  .boot_is_3d = true },
	{ "V570H1, found lit, a PWM that cannot be read", V570H1, VCC_SWITCHED, BUILTIN_BL,
	  .short_delays = true, .boot = BOOT_PICTURE, .pwm_cannot_be_read = true },
	{ "V570H1, found lit, SEL wrong", V570H1, VCC_SWITCHED, BUILTIN_BL, .short_delays = true,
	  KEPT(BOOT_PICTURE), .boot_sel_is_wrong = true },
	{ "V570H1, found lit, outputs read 0", V570H1, VCC_SWITCHED, BUILTIN_BL, KEPT(BOOT_PICTURE),
	  .outputs_read_0 = true },
	{ "V570H1, picture kept", V570H1, VCC_SWITCHED, BUILTIN_BL, KEPT(BOOT_PICTURE_KEPT) },
	{ "V500DK1, picture kept, an illegal duty", V500DK1, VCC_SWITCHED, BUILTIN_BL, KEPT(BOOT_PICTURE_KEPT),
	  .boot_duty_is_invalid = true },
	{ "V580DK1, picture kept, outputs read 0", V580DK1, VCC_SWITCHED, EXTERNAL_BL, KEPT(BOOT_PICTURE_KEPT),
	  .outputs_read_0 = true },
	{ "V650HP1, 3D picture kept", V650HP1, VCC_SWITCHED, EXTERNAL_BL, KEPT(BOOT_PICTURE_KEPT),
	  .boot_is_3d = true },
	{ "V500DK1, nomodeset", V500DK1, VCC_SWITCHED, BUILTIN_BL, .boot = BOOT_PICTURE_KEPT,
	  .nomodeset = true },
};

NAMED_PARAM(rare_config, rare_configs);

/* The rarer ones are tried to one action less, because each multiplies the time. */
#define USUAL_ACTIONS									\
	(BIT(SHOW) | BIT(SHOW_BAD_MODE) | BIT(BLANK) | BIT(SET_3D) | BIT(SET_2D) |	\
	 BIT(DIMMING_OFF) | BIT(BRIGHTNESS_0) | BIT(BRIGHTNESS_LOW) | BIT(SUSPEND) | BIT(RESUME) |	\
	 BIT(SHUT_DOWN) | BIT(FORCE_VCC_OFF) | BIT(TOGGLE_FAN) | BIT(WAIT_FOR_TIMER))

static void search(struct kunit *test, bool lit, unsigned long actions, unsigned int length)
{
	struct simulation *sim = itv_test_create_simulation(test, test->param_value);
	const struct step show = { SHOW };

	itv_test_probe(sim, sim->board->boot);
	if (lit)
		itv_test_run_step(sim, show);

	sim->actions &= actions;
	if (sim->problem)
		itv_test_report(test, sim, &show, lit);
	else
		KUNIT_EXPECT_GT(test, itv_test_search(test, sim, length), 0);
}

static void itv_test_usual_actions_from_a_picture(struct kunit *test)
{
	search(test, true, USUAL_ACTIONS, depth);
}

static void itv_test_all_actions_from_a_picture(struct kunit *test)
{
	search(test, true, ~0UL, depth - 1);
}

static void itv_test_all_actions_from_probe(struct kunit *test)
{
	search(test, false, ~0UL, depth - 1);
}

static void itv_test_rare_configs(struct kunit *test)
{
	search(test, false, ~0UL, depth - 1);
}

static struct kunit_case itv_search_cases[] = {
	KUNIT_CASE_PARAM(itv_test_usual_actions_from_a_picture, board_gen_params),
	KUNIT_CASE_PARAM(itv_test_all_actions_from_a_picture, board_gen_params),
	KUNIT_CASE_PARAM(itv_test_all_actions_from_probe, board_gen_params),
	KUNIT_CASE_PARAM(itv_test_rare_configs, rare_config_gen_params),
	{ }
};

static struct kunit_suite itv_search_suite = {
	.name = "innolux_tv_sequencer_search",
	.test_cases = itv_search_cases,
};

kunit_test_suite(itv_search_suite);
