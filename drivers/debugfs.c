// SPDX-License-Identifier: GPL-2.0
/*
 * The debugfs files, in panel-innolux-tv/<device>/, which panel.c creates at probe. They help
 * with bringing up a board, and are not a stable interface.
 *
 *   status   The configuration, the state of the sequencer (the state machine in sequencer/
 *            that decides when each signal changes), the video mode, and the level of each
 *            output pin that the board wires to a GPIO. T2 to T6 are the delays of the power
 *            sequence; see struct itv_delays in models/models.h. "light" is the backlight.
 *            "t-con" says whether the I2C driver of the panel's timing controller is bound.
 *   aging    The setting of the TST_AGE pin, which only the model V650HP1 has. That model's
 *            datasheet calls the pin's function "aging mode", and does not describe it. The
 *            file exists only if the board wires the pin to a GPIO.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "panel.h"

/*
 * Print the current video mode, and whether it is within the datasheet's limits. The mode is
 * "none" while the panel is not prepared, and "unknown" if the driver cannot read the mode, as
 * when the bootloader has set it.
 */
static void itv_status_show_mode(struct seq_file *s, const struct itv_panel *tv)
{
	const struct itv_mode *mode = &tv->seq.mode;
	const struct videomode *vm = &mode->vm;
	struct itv_verdict verdict;
	char why[ITV_VERDICT_LEN];

	if (mode->state == ITV_MODE_NONE || mode->state == ITV_MODE_UNKNOWN) {
		seq_printf(s, "mode: %s\n", mode->state == ITV_MODE_NONE ? "none" : "unknown");
		return;
	}

	verdict = itv_check_mode(tv->config.model, vm);
	itv_describe_verdict(tv->config.model, vm, &verdict, why, sizeof(why));
	seq_printf(s, "mode: %ux%u, %lu Hz, h %u/%u/%u, v %u/%u/%u (front/sync/back)\nverdict: %s\n",
		   vm->hactive, vm->vactive, vm->pixelclock,
		   vm->hfront_porch, vm->hsync_len, vm->hback_porch,
		   vm->vfront_porch, vm->vsync_len, vm->vback_porch, why);
}

/*
 * A pin's level can be unknown: for example after a failed write, or in 3D for the left/right
 * eye pin, which hw/lr.c then changes with every frame.
 */
static char itv_pin_level_char(const struct itv_pins *pins, enum itv_pin pin)
{
	if (pins->unknown & BIT(pin))
		return '?';

	return itv_pin_is_high(pins, pin) ? '1' : '0';
}

static int itv_status_show(struct seq_file *s, void *unused)
{
	struct itv_panel *tv = dev_get_drvdata(s->private);
	const struct itv_config *config = &tv->config;
	const struct itv_delays *delays = &config->delays;
	const struct itv_sequencer *seq = &tv->seq;
	const char *backlight = "not controlled";
	enum itv_pin pin;

	guard(mutex)(&tv->khw.hw.lock);

	seq_printf(s, "model: %s\n", config->model->name);
	if (config->label)
		seq_printf(s, "label: %s\n", config->label);
	seq_printf(s, "data-mapping: %s\ndelays: T2 %u, T5 %u, T6 %u, T4 %u, T3 %u ms\n",
		   config->format->mapping, delays->t2_ms, delays->t5_ms, delays->t6_ms,
		   delays->t4_ms, delays->t3_ms);

	/* The "gate" is the part of the sequencer that turns the backlight on and off. */
	if (config->has_backlight)
		backlight = str_on_off(itv_gate_is_lit(&seq->gate));
	seq_printf(s, "state: %s\nlight: %s%s\nt-con: %s\n", itv_seq_state_name(seq->state),
		   backlight,
		   seq->panel_state == ITV_PANEL_FAILED ? " (a step failed: see the log)" : "",
		   seq->tcon.i2c_state == ITV_I2C_UNBOUND ? "none" : "bound");
	itv_status_show_mode(s, tv);

	/*
	 * ERR, the built-in backlight's fault signal, is left out because it is an input. The
	 * sysfs file backlight_fault reports ERR instead.
	 */
	seq_puts(s, "pins:");
	for (pin = 0; pin < ITV_NUM_PINS; pin++)
		if (pin != ITV_PIN_ERR && itv_pin_is_wired(seq->hw, pin))
			seq_printf(s, " %s=%c", itv_pin_names[pin],
				   itv_pin_level_char(&seq->pins, pin));
	seq_putc(s, '\n');

	return 0;
}

static int itv_aging_get(void *seq, u64 *value)
{
	*value = itv_seq_get_setting(seq, ITV_PIN_TST_AGE);

	return 0;
}

static int itv_aging_set(void *seq, u64 value)
{
	if (value > 1)
		return -EINVAL;

	return itv_seq_set_option(seq, ITV_PIN_TST_AGE, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(itv_aging_fops, itv_aging_get, itv_aging_set, "%llu\n");

static void itv_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

/**
 * itv_debugfs_init() - create a panel's debugfs directory, which is removed at unbind
 * @tv: the panel
 * @root: the driver's directory in debugfs
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -ENOMEM if the removal cannot be registered. Errors from debugfs are ignored.
 */
int itv_debugfs_init(struct itv_panel *tv, struct dentry *root)
{
	struct dentry *dir = debugfs_create_dir(dev_name(tv->config.dev), root);

	debugfs_create_devm_seqfile(tv->config.dev, "status", dir, itv_status_show);
	if (itv_pin_is_wired(&tv->khw.hw, ITV_PIN_TST_AGE))
		debugfs_create_file_unsafe("aging", 0644, dir, &tv->seq, &itv_aging_fops);

	return devm_add_action_or_reset(tv->config.dev, itv_debugfs_remove, dir);
}
