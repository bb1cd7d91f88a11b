// SPDX-License-Identifier: GPL-2.0
/* A world for a board: its device tree, what its bootloader leaves behind, and the probe. */

#include "models/duty.h"
#include "world.h"

#define PIN(name)	BIT(ITV_PIN_##name)

/* The defaults that the manual gives, and a tree that shortens them all it can but has a T3. */
static const struct delays usual_delays = { .t2 = 10, .t3 = 0, .t4 = 1000, .t5 = 500, .t6 = 200 };
static const struct delays short_delays = { .t2 = 1, .t3 = 30, .t4 = 20, .t5 = 0, .t6 = 0 };

static const u8 fhd_select[] = { 1, 1, 1, 0 }, qfhd_select[] = { 1, 2, 1, 0 };

/* The other mode is the model's last, and the bad one is half as fast as its first. */
static void choose_modes(struct world *w)
{
	const struct sheet_table *table;

	for (table = itv_tables; table < itv_tables + NUM_TABLES; table++) {
		enum host_mode mode = w->modes[GOOD_MODE].pixelclock ? OTHER_MODE : GOOD_MODE;

		if (sheet_of(table) == w->sheet) {
			w->modes[mode] = itv_test_typical(table);
			w->has_3d[mode] = table->stereo.vtotal;
			w->has_odsel[mode] = table->odsel;
		}
	}

	w->modes[BAD_MODE] = w->modes[GOOD_MODE];
	w->modes[BAD_MODE].pixelclock /= 2;
}

static void describe(struct world *w, const struct itv_model *model)
{
	const struct board *board = w->board;
	struct itv_config *config = &w->config;

	w->format.sellvds = true;
	*config = (struct itv_config){
		.dev = &w->dev, .model = model, .format = &w->format, .delays = model->delays,
		.has_supply = board->vcc != GPIO_SWITCH_ALONE,
		.has_tcon = board->selects_input || w->sheet->demo_len,
		.has_builtin_bl = board->light != BOARDS_OWN,
		.has_pwm = board->light == BUILT_IN,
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

static void wire(struct world *w)
{
	u32 options = w->sheet->pins & (PIN(SCN_EN) | PIN(DCREN) | PIN(TST_AGE));
	struct itv_hw *hw = &w->hw;

	w->dev.init_name = w->board->name;
	w->option = options ? __ffs(options) : ITV_NUM_PINS;

	hw->dev = &w->dev;
	hw->ops = &itv_test_hw_ops;
	mutex_init(&hw->lock);
	hw->wired = w->sheet->pins;
	if (!w->config.has_builtin_bl)
		hw->wired &= ~(PIN(BLON) | PIN(SEL) | PIN(ERR));
	if (w->board->vcc >= GPIO_SWITCH)
		hw->wired |= PIN(ENABLE);
	hw->pwm_period_ns = w->config.has_pwm ? PWM_PERIOD_NS : 0;
	hw->pwm_stops_in_sleep = w->board->pwm_sleeps;
	hw->supply_keeps_t4 = w->board->supply_keeps_t4;
	hw->err_interrupts = !w->board->polls_err;
}

/* Put the lines as a reset or a bootloader leaves them. No edge is judged. */
void itv_test_boot(struct world *w, enum start start)
{
	const struct board *board = w->board;
	enum vcc_kind vcc = board->vcc;
	u32 pins = 0, high = 0;

	if (start >= BOOT_POWERED)
		pins |= PIN(ENABLE);
	if (start >= BOOT_POWERED || vcc == ALWAYS_ON)
		high |= BIT(VCC);
	if (start >= BOOT_WARM && w->config.has_builtin_bl)
		high |= BIT(VBL);
	if (start >= BOOT_WARM && w->config.has_pwm) {
		high |= BIT(PWM);
		pins |= board->boot_sel_is_wrong ? 0 : PIN(SEL);
	}
	if (start >= BOOT_LIT) {
		high |= BIT(LVDS) | BIT(LIGHT);
		pins |= PIN(SELLVDS) | PIN(LD_EN) | PIN(BLON);
		pins |= board->boot_is_3d ? PIN(3D) | PIN(LR) : 0;
	}
	if (start == STRAY || start == FED || start == SELF_LIT) {
		pins |= start == SELF_LIT ? ITV_VCC_PINS : PIN(LD_EN);
		high |= start == FED ? 0 : BIT(LIGHT);
	}

	w->is.judge.high = (pins & w->hw.wired) | high | (w->is.judge.high & BIT(DOWN));
	if (start >= BOOT_POWERED)
		w->is.driven = w->hw.wired & ~PIN(ERR);
	else
		w->is.driven = start == FED ? PIN(ENABLE) : 0;

	w->is.duty_ns = 0;
	if (is_high(w, PWM))
		w->is.duty_ns = itv_brightness_to_duty(w->config.model->builtin_bl, PWM_PERIOD_NS,
						       board->boot_is_3d ? 255 : BOOT_LEVEL);
	if (is_high(w, PWM) && board->boot_duty_is_illegal)
		w->is.duty_ns = PWM_PERIOD_NS / 100 * 98;
	w->is.pwm_enabled = is_high(w, PWM);
	w->is.rail_up[ITV_RAIL_VCC] = is_high(w, VCC) || vcc == GPIO_SWITCH_ALONE;
	w->is.rail_up[ITV_RAIL_VBL] = is_high(w, VBL);
	w->is.found_on = is_high(w, VCC);
	w->is.tcon_shows_demo &= is_high(w, VCC);

	/* Whatever is off may have been on a moment ago, and the other way round. */
	if (is_high(w, VCC))
		start_rule(w, T2);
	if (!is_high(w, VCC) && !board->supply_keeps_t4)
		start_rule(w, T4);
	if (!is_high(w, VBL))
		start_rule(w, VBL_REST);
}

void itv_test_probe(struct world *w, enum start start)
{
	u32 found = w->is.judge.high;

	itv_seq_init(&w->is.seq, &w->hw, &w->config);
	w->is.probe_found_vcc = is_high(w, VCC);
	w->is.splash = start >= BOOT_KEPT;
	itv_seq_adopt_boot_state(&w->is.seq);
	expect(w, is_high(w, LIGHT) == w->is.splash, "probe left the light on, or put it out");
	expect(w, !w->is.splash || w->is.judge.high == found, "probe moved a line under a picture");
	expect(w, is_high(w, VCC) || !(w->is.judge.high & ITV_VCC_PINS) || w->is.excuse,
	       "probe left a pin high without VCC");
	expect(w, start < BOOT_LIT ||
	       itv_seq_get_setting(&w->is.seq, ITV_PIN_3D) == w->board->boot_is_3d,
	       "probe did not take over the bootloader's setting");

	if (start == BOOT_LIT) {
		w->is.judge.waived |= BIT_ULL(T3_MAX);
		itv_test_edge(w, LVDS, false);
	} else if (w->is.splash) {
		w->is.mode = UNKNOWN_MODE;
		start_rule(w, I2C_GAP);
		w->is.judge.waived |= BIT_ULL(FORMAT_UNDER_VIDEO);
	}

	if (w->config.has_tcon) {
		w->is.link = ITV_I2C_ACTIVE;
		itv_seq_set_i2c_state(&w->is.seq, ITV_I2C_ACTIVE);
	}
}

/* Nothing has probed it yet. */
struct world *itv_test_world(struct kunit *test, const struct board *board)
{
	struct world *w = kunit_kzalloc(test, sizeof(*w), GFP_KERNEL);
	u32 signals = GENMASK(NUM_SIGNALS - 1, ITV_NUM_PINS);

	KUNIT_ASSERT_NOT_NULL(test, w);
	w->board = board;
	w->actions = GENMASK(NUM_ACTIONS - 1, SHOW);
	w->sheet = &itv_sheets[board->sheet];
	w->delays = board->short_delays ? short_delays : usual_delays;
	choose_modes(w);
	describe(w, itv_test_model(test, w->sheet));
	wire(w);

	if (!w->config.has_pwm)
		signals &= ~BIT(PWM);
	itv_test_rulebook(&w->book, w->sheet, &w->delays, signals | w->hw.wired,
			  board->vcc != ALWAYS_ON && board->vcc != SHARED);

	w->now = EPOCH;
	w->is.timer_at = ITV_NEVER;
	w->play.failing_signal = -1;
	itv_test_boot(w, board->start);

	return w;
}
