// SPDX-License-Identifier: GPL-2.0
/*
 * Builds a simulation from a board configuration. This stands in for the device tree and
 * the bootloader, and then probes the sequencer and checks what it does with what it finds.
 */

#include <linux/math64.h>

#include "models/duty.h"
#include "simulation.h"

#define BOOT_BRIGHTNESS		150
#define INVALID_DUTY_PERCENT	98	/* for V500DK1-LS1 */

/* A device tree may override the delays. These make all very short, except T3, which is longer. */
static const struct datasheet_delays short_delays = {
	.t2 = 1, .t3 = 30, .t4 = 20, .t5 = 0, .t6 = 0,
};

/* Each write is preceded by its length. See receive_input_select() in fake_hw.c. */
static const u8 fhd_select[] = { 1, 1, 1, 0 };
static const u8 qfhd_select[] = { 1, 2, 1, 0 };

/* Writes a name for the configuration to @desc, which holds KUNIT_PARAM_DESC_SIZE bytes. */
void itv_test_describe_board(const struct board_config *board, char *desc)
{
	static const char *const vcc_names[] = {
		[VCC_SWITCHED]		= "VCC switched",
		[VCC_ALWAYS_ON]		= "VCC always on",
		[VCC_SHARED]		= "VCC shared",
		[VCC_GPIO_AND_SUPPLY]	= "VCC by a GPIO and a supply",
		[VCC_GPIO_ONLY]		= "VCC by a GPIO",
	};

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s", board->model, vcc_names[board->vcc]);
	if (board->short_delays)
		strlcat(desc, ", short delays", KUNIT_PARAM_DESC_SIZE);
	if (board->fault == TRIPS)
		strlcat(desc, ", supplies trip", KUNIT_PARAM_DESC_SIZE);
	if (board->fault == SAGS)
		strlcat(desc, ", supplies sag", KUNIT_PARAM_DESC_SIZE);
	if (board->note) {
		strlcat(desc, ", ", KUNIT_PARAM_DESC_SIZE);
		strlcat(desc, board->note, KUNIT_PARAM_DESC_SIZE);
	}
}

static void set_mode(struct simulation *sim, enum host_mode mode,
		     const struct datasheet_timing *table)
{
	sim->modes[mode] = itv_test_typical_mode(table);
	sim->has_3d[mode] = table->stereo.vtotal != 0;
	sim->has_odsel[mode] = table->odsel;
}

static void choose_modes(struct simulation *sim)
{
	const struct datasheet *datasheet = sim->datasheet;

	set_mode(sim, GOOD_MODE, &datasheet->timings[0]);
	set_mode(sim, OTHER_MODE, &datasheet->timings[datasheet->num_timings - 1]);

	sim->modes[BAD_MODE] = sim->modes[GOOD_MODE];
	sim->modes[BAD_MODE].pixelclock /= 2;
}

/* Fills in what the driver would read from the device tree. */
static void init_config(struct simulation *sim, const struct itv_model *model)
{
	const struct board_config *board = sim->board;
	struct itv_config *config = &sim->config;

	sim->format.sellvds = true;
	*config = (struct itv_config){
		.dev = &sim->dev,
		.model = model,
		.format = &sim->format,
		.delays = model->delays,
		.has_supply = board->vcc != VCC_GPIO_ONLY,
		.has_tcon = board->selects_input || sim->datasheet->demo_len,
		.has_builtin_bl = board->backlight != EXTERNAL_BL,
		.has_pwm = board->backlight == BUILTIN_BL,
		.has_backlight = true,
		.keep_boot_picture = board->keep_boot_picture,
		.nomodeset = board->nomodeset,
	};

	if (board->short_delays) {
		config->delays.t2_ms = short_delays.t2;
		config->delays.t3_ms = short_delays.t3;
		config->delays.t4_ms = short_delays.t4;
		config->delays.t5_ms = short_delays.t5;
		config->delays.t6_ms = short_delays.t6;
	}

	if (board->selects_input) {
		config->fhd_select = (struct itv_i2c_writes){ fhd_select, sizeof(fhd_select) };
		config->qfhd_select = (struct itv_i2c_writes){ qfhd_select, sizeof(qfhd_select) };
	}
}

/* Connects the fake hardware. Every pin that the configuration can use has a GPIO. */
static void init_hw(struct simulation *sim)
{
	const struct datasheet *datasheet = sim->datasheet;
	u32 options = datasheet->pins & (PIN(SCN_EN) | PIN(DCREN) | PIN(TST_AGE));
	const struct board_config *board = sim->board;
	struct itv_hw *hw = &sim->hw;

	sim->dev.init_name = board->model;
	sim->option = options ? __ffs(options) : ITV_NUM_PINS;

	hw->dev = &sim->dev;
	hw->ops = &itv_test_hw_ops;
	mutex_init(&hw->lock);

	hw->wired = datasheet->pins;
	if (!sim->config.has_builtin_bl)
		hw->wired &= ~(PIN(BLON) | PIN(SEL) | PIN(ERR));
	if (board->vcc == VCC_GPIO_AND_SUPPLY || board->vcc == VCC_GPIO_ONLY)
		hw->wired |= PIN(ENABLE);

	if (sim->config.has_pwm)
		hw->pwm_period_ns = div_u64(1000ULL * NSEC_PER_SEC, datasheet->builtin_bl->pwm.typ);
	hw->pwm_stops_in_sleep = board->pwm_stops_in_sleep;
	hw->supply_keeps_t4 = board->supply_keeps_t4;
	hw->err_interrupts = !board->polls_err;
}

/* Returns a bit for each signal that is high in a boot state. */
static u32 signals_at_boot(const struct simulation *sim, enum boot_state boot)
{
	const struct board_config *board = sim->board;
	u32 pins = 0, others = 0;

	if (board->vcc == VCC_ALWAYS_ON)
		others |= BIT(VCC);

	if (boot == BOOT_PIN_AND_BL_ON || boot == BOOT_PIN_FEEDS_PANEL)
		pins |= PIN(LD_EN);
	if (boot == BOOT_ALL_PULLED_UP)
		pins |= ITV_TCON_PINS;
	if (boot == BOOT_PIN_AND_BL_ON || boot == BOOT_ALL_PULLED_UP)
		others |= BIT(BACKLIGHT);

	if (boot >= BOOT_VCC_ON) {
		pins |= PIN(ENABLE);
		others |= BIT(VCC);
	}
	if (boot >= BOOT_VBL_ON && sim->config.has_builtin_bl)
		others |= BIT(VBL);
	if (boot >= BOOT_VBL_ON && sim->config.has_pwm) {
		others |= BIT(PWM);
		if (!board->boot_sel_is_wrong)
			pins |= PIN(SEL);
	}
	if (boot >= BOOT_PICTURE) {
		others |= BIT(LVDS) | BIT(BACKLIGHT);
		pins |= PIN(SELLVDS) | PIN(LD_EN) | PIN(BLON);
		if (board->boot_is_3d)
			pins |= PIN(3D) | PIN(LR);
	}

	return (pins & sim->hw.wired) | others;
}

static u32 duty_at_boot(const struct simulation *sim)
{
	u32 brightness = sim->board->boot_is_3d ? FULL_BRIGHTNESS : BOOT_BRIGHTNESS;
	u32 period_ns = sim->hw.pwm_period_ns;

	if (!is_high(sim, PWM))
		return 0;
	if (sim->board->boot_duty_is_invalid)
		return period_ns / 100 * INVALID_DUTY_PERCENT;

	return itv_brightness_to_duty(sim->config.model->builtin_bl, period_ns, brightness);
}

/* Sets the lines as a reset or a bootloader leaves them. These edges are not checked. */
void itv_test_boot(struct simulation *sim, enum boot_state boot)
{
	const struct board_config *board = sim->board;
	struct sim_state *state = &sim->state;

	state->checker.high &= BIT(SYSTEM_DOWN);
	state->checker.high |= signals_at_boot(sim, boot);

	if (boot >= BOOT_VCC_ON)
		state->driven_pins = sim->hw.wired & ~PIN(ERR);
	else if (boot == BOOT_PIN_FEEDS_PANEL)
		state->driven_pins = PIN(ENABLE);
	else
		state->driven_pins = 0;

	state->duty_ns = duty_at_boot(sim);
	state->pwm_enabled = is_high(sim, PWM);
	state->rail_up[ITV_RAIL_VCC] = is_high(sim, VCC) || board->vcc == VCC_GPIO_ONLY;
	state->rail_up[ITV_RAIL_VBL] = is_high(sim, VBL);
	state->found_on = is_high(sim, VCC);
	if (!is_high(sim, VCC))
		state->tcon_shows_demo = false;

	/* The driver must assume that each rail has only just reached its level. */
	if (is_high(sim, VCC))
		start_rule(sim, T2);
	else if (!board->supply_keeps_t4)
		start_rule(sim, T4);
	if (!is_high(sim, VBL))
		start_rule(sim, VBL_MIN_OFF);
}

/*
 * The driver takes the panel over from other software, which may just have changed 2D/3D. That is
 * of no concern if VCC is off, and has to stay off for longer than the black interval.
 */
void itv_test_assume_edge_of_3d(struct simulation *sim)
{
	if (!itv_pin_is_wired(&sim->hw, ITV_PIN_3D))
		return;

	if (is_high(sim, VCC) || sim->delays.t4 <= sim->datasheet->black_ms) {
		start_rule(sim, BLACK_INTERVAL);
		start_rule(sim, STEREO_SPACING);
	}
}

/* Binds the driver to a panel that is in the state @boot, and checks how it adopts it. */
void itv_test_probe(struct simulation *sim, enum boot_state boot)
{
	struct sim_state *state = &sim->state;
	u32 high_before = state->checker.high;

	itv_seq_init(&state->seq, &sim->hw, &sim->config);
	state->probe_found_vcc = is_high(sim, VCC);
	state->splash = boot == BOOT_PICTURE_KEPT;
	if (!state->splash)
		itv_test_assume_edge_of_3d(sim);
	itv_seq_adopt_boot_state(&state->seq);

	if (state->splash) {
		expect(sim, is_high(sim, BACKLIGHT), "probe turned off a picture that must stay");
		expect(sim, state->checker.high == high_before,
		       "probe changed a line during the bootloader's picture");
	} else {
		expect(sim, !is_high(sim, BACKLIGHT), "probe left the backlight on");
	}
	if (!is_high(sim, VCC) && !hardware_failed(sim))
		expect(sim, !(state->checker.high & ITV_TCON_PINS),
		       "probe left a pin high while VCC is off");
	if (boot >= BOOT_PICTURE)
		expect(sim, itv_seq_get_setting(&state->seq, ITV_PIN_3D) == sim->board->boot_is_3d,
		       "probe did not adopt the bootloader's setting of 2D/3D");

	if (boot == BOOT_PICTURE) {
		/* The host resets the video without telling the driver, so VCC stays on. */
		waive(sim, RULE(T3_MAX));
		itv_test_set_signal(sim, LVDS, false);
	} else if (state->splash) {
		/* The video never stops, so a first mode with another format changes it live. */
		state->mode = UNKNOWN_MODE;
		start_rule(sim, I2C_GAP);
		waive(sim, RULE(FORMAT_NEEDS_VIDEO_OFF));
	}

	if (sim->config.has_tcon) {
		state->i2c_state = ITV_I2C_ACTIVE;
		itv_seq_set_i2c_state(&state->seq, ITV_I2C_ACTIVE);
	}
}

/* Returns a simulation that has booted, but in which the driver has not probed yet. */
struct simulation *itv_test_create_simulation(struct kunit *test, const struct board_config *board)
{
	struct simulation *sim = kunit_kzalloc(test, sizeof(*sim), GFP_KERNEL);
	bool owns_vcc = board->vcc != VCC_ALWAYS_ON && board->vcc != VCC_SHARED;
	u32 signals;

	KUNIT_ASSERT_NOT_NULL(test, sim);
	sim->board = board;
	sim->actions = GENMASK(NUM_ACTIONS - 1, SHOW);
	sim->datasheet = itv_test_datasheet(test, board->model);
	sim->delays = board->short_delays ? short_delays : sim->datasheet->delays;
	choose_modes(sim);
	init_config(sim, itv_test_model(test, sim->datasheet));
	if (sim->config.has_builtin_bl)
		KUNIT_ASSERT_NOT_NULL_MSG(test, sim->config.model->builtin_bl,
					  "the driver lacks the backlight of %s", board->model);
	init_hw(sim);

	signals = sim->hw.wired | GENMASK(NUM_SIGNALS - 1, ITV_NUM_PINS);
	if (!sim->config.has_pwm)
		signals &= ~BIT(PWM);
	itv_test_init_rules(&sim->rules, sim->datasheet, &sim->delays, signals, owns_vcc);

	sim->now = EPOCH;
	sim->state.timer_at = ITV_NEVER;
	sim->state.i2c_done_at = ITV_NEVER;
	sim->run.failing_signal = -1;
	itv_test_boot(sim, board->boot);

	return sim;
}
