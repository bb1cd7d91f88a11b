// SPDX-License-Identifier: GPL-2.0
/* A world for a board: its device tree, what its bootloader leaves behind, and the probe. */

#include "models/duty.h"
#include "simulation.h"

#define PIN(name)	BIT(ITV_PIN_##name)

/* The defaults that the manual gives, and a tree that shortens them all it can but has a T3. */
static const struct delays usual_delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 };
static const struct delays short_delays = { .t2 = 1, .t3 = 30, .t4 = 20, .t5 = 0, .t6 = 0 };

static const u8 fhd_select[] = { 1, 1, 1, 0 }, qfhd_select[] = { 1, 2, 1, 0 };

/* The other mode is the model's last, and the bad one is half as fast as its first. */
static void choose_modes(struct simulation *sim)
{
	const struct datasheet_timing *table;

	for (table = itv_tables; table < itv_tables + NUM_TABLES; table++) {
		enum host_mode mode = sim->modes[GOOD_MODE].pixelclock ? OTHER_MODE : GOOD_MODE;

		if (datasheet_of(table) == sim->datasheet) {
			sim->modes[mode] = itv_test_typical_mode(table);
			sim->has_3d[mode] = table->stereo.vtotal;
			sim->has_odsel[mode] = table->odsel;
		}
	}

	sim->modes[BAD_MODE] = sim->modes[GOOD_MODE];
	sim->modes[BAD_MODE].pixelclock /= 2;
}

static void describe(struct simulation *sim, const struct itv_model *model)
{
	const struct board_config *board = sim->board;
	struct itv_config *config = &sim->config;

	sim->format.sellvds = true;
	*config = (struct itv_config){
		.dev = &sim->dev, .model = model, .format = &sim->format, .delays = model->delays,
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

static void wire(struct simulation *sim)
{
	u32 options = sim->datasheet->pins & (PIN(SCN_EN) | PIN(DCREN) | PIN(TST_AGE));
	struct itv_hw *hw = &sim->hw;

	sim->dev.init_name = sim->board->name;
	sim->option = options ? __ffs(options) : ITV_NUM_PINS;

	hw->dev = &sim->dev;
	hw->ops = &itv_test_hw_ops;
	mutex_init(&hw->lock);
	hw->wired = sim->datasheet->pins;
	if (!sim->config.has_builtin_bl)
		hw->wired &= ~(PIN(BLON) | PIN(SEL) | PIN(ERR));
	if (sim->board->vcc >= VCC_GPIO_AND_SUPPLY)
		hw->wired |= PIN(ENABLE);
	hw->pwm_period_ns = sim->config.has_pwm ? PWM_PERIOD_NS : 0;
	hw->pwm_stops_in_sleep = sim->board->pwm_stops_in_sleep;
	hw->supply_keeps_t4 = sim->board->supply_keeps_t4;
	hw->err_interrupts = !sim->board->polls_err;
}

/* Put the lines as a reset or a bootloader leaves them. No edge is judged. */
void itv_test_boot(struct simulation *sim, enum boot_state boot)
{
	const struct board_config *board = sim->board;
	enum vcc_kind vcc = board->vcc;
	u32 pins = 0, high = 0;

	if (boot >= BOOT_VCC_ON)
		pins |= PIN(ENABLE);
	if (boot >= BOOT_VCC_ON || vcc == VCC_ALWAYS_ON)
		high |= BIT(VCC);
	if (boot >= BOOT_VBL_ON && sim->config.has_builtin_bl)
		high |= BIT(VBL);
	if (boot >= BOOT_VBL_ON && sim->config.has_pwm) {
		high |= BIT(PWM);
		pins |= board->boot_sel_is_wrong ? 0 : PIN(SEL);
	}
	if (boot >= BOOT_PICTURE) {
		high |= BIT(LVDS) | BIT(BACKLIGHT);
		pins |= PIN(SELLVDS) | PIN(LD_EN) | PIN(BLON);
		pins |= board->boot_is_3d ? PIN(3D) | PIN(LR) : 0;
	}
	if (boot == BOOT_PIN_AND_BL_ON || boot == BOOT_PIN_FEEDS_PANEL || boot == BOOT_ALL_PULLED_UP) {
		pins |= boot == BOOT_ALL_PULLED_UP ? ITV_VCC_PINS : PIN(LD_EN);
		high |= boot == BOOT_PIN_FEEDS_PANEL ? 0 : BIT(BACKLIGHT);
	}

	sim->state.checker.high = (pins & sim->hw.wired) | high | (sim->state.checker.high & BIT(SYSTEM_DOWN));
	if (boot >= BOOT_VCC_ON)
		sim->state.driven_pins = sim->hw.wired & ~PIN(ERR);
	else
		sim->state.driven_pins = boot == BOOT_PIN_FEEDS_PANEL ? PIN(ENABLE) : 0;

	sim->state.duty_ns = 0;
	if (is_high(sim, PWM))
		sim->state.duty_ns = itv_brightness_to_duty(sim->config.model->builtin_bl, PWM_PERIOD_NS,
						       board->boot_is_3d ? 255 : BOOT_BRIGHTNESS);
	if (is_high(sim, PWM) && board->boot_duty_is_invalid)
		sim->state.duty_ns = PWM_PERIOD_NS / 100 * 98;
	sim->state.pwm_enabled = is_high(sim, PWM);
	sim->state.rail_up[ITV_RAIL_VCC] = is_high(sim, VCC) || vcc == VCC_GPIO_ONLY;
	sim->state.rail_up[ITV_RAIL_VBL] = is_high(sim, VBL);
	sim->state.found_on = is_high(sim, VCC);
	sim->state.tcon_shows_demo &= is_high(sim, VCC);

	/* Whatever is off may have been on a moment ago, and the other way round. */
	if (is_high(sim, VCC))
		start_rule(sim, T2);
	if (!is_high(sim, VCC) && !board->supply_keeps_t4)
		start_rule(sim, T4);
	if (!is_high(sim, VBL))
		start_rule(sim, VBL_MIN_OFF);
}

void itv_test_probe(struct simulation *sim, enum boot_state boot)
{
	u32 found = sim->state.checker.high;

	itv_seq_init(&sim->state.seq, &sim->hw, &sim->config);
	sim->state.probe_found_vcc = is_high(sim, VCC);
	sim->state.splash = boot >= BOOT_PICTURE_KEPT;
	itv_seq_adopt_boot_state(&sim->state.seq);
	expect(sim, is_high(sim, BACKLIGHT) == sim->state.splash, "probe left the light on, or put it out");
	expect(sim, !sim->state.splash || sim->state.checker.high == found, "probe moved a line under a picture");
	expect(sim, is_high(sim, VCC) || !(sim->state.checker.high & ITV_VCC_PINS) || sim->state.failed_until,
	       "probe left a pin high without VCC");
	expect(sim, boot < BOOT_PICTURE ||
	       itv_seq_get_setting(&sim->state.seq, ITV_PIN_3D) == sim->board->boot_is_3d,
	       "probe did not take over the bootloader's setting");

	if (boot == BOOT_PICTURE) {
		sim->state.checker.waived |= BIT_ULL(T3_MAX);
		itv_test_edge(sim, LVDS, false);
	} else if (sim->state.splash) {
		sim->state.mode = UNKNOWN_MODE;
		start_rule(sim, I2C_GAP);
		sim->state.checker.waived |= BIT_ULL(FORMAT_NEEDS_VIDEO_OFF);
	}

	if (sim->config.has_tcon) {
		sim->state.i2c_state = ITV_I2C_ACTIVE;
		itv_seq_set_i2c_state(&sim->state.seq, ITV_I2C_ACTIVE);
	}
}

/* Nothing has probed it yet. */
struct simulation *itv_test_create_simulation(struct kunit *test, const struct board_config *board)
{
	struct simulation *sim = kunit_kzalloc(test, sizeof(*sim), GFP_KERNEL);
	u32 signals = GENMASK(NUM_SIGNALS - 1, ITV_NUM_PINS);

	KUNIT_ASSERT_NOT_NULL(test, sim);
	sim->board = board;
	sim->actions = GENMASK(NUM_ACTIONS - 1, SHOW);
	sim->datasheet = &itv_datasheets[board->datasheet];
	sim->delays = board->short_delays ? short_delays : usual_delays;
	choose_modes(sim);
	describe(sim, itv_test_model(test, sim->datasheet));
	wire(sim);

	if (!sim->config.has_pwm)
		signals &= ~BIT(PWM);
	itv_test_init_rules(&sim->rules, sim->datasheet, &sim->delays, signals | sim->hw.wired,
			  board->vcc != VCC_ALWAYS_ON && board->vcc != VCC_SHARED);

	sim->now = EPOCH;
	sim->state.timer_at = ITV_NEVER;
	sim->run.failing_signal = -1;
	itv_test_boot(sim, board->boot);

	return sim;
}
