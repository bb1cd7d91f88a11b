# SPDX-License-Identifier: GPL-2.0
"""The faults that make mutants plants, each with the scenario that must catch it."""

from typing import NamedTuple


class Mutation(NamedTuple):
    name: str
    scenario: str
    file: str
    old: str
    new: str


_GATE, _BOARD = "sequencer/backlight-gate.c", "sequencer/backlight-external.c"
_CONVERTER = "sequencer/backlight-builtin.c"
_EPWM, _ERR = "sequencer/backlight-epwm.c", "sequencer/backlight-fault.c"
_LINKS = "compat/host-guard-links.c"

_V546_DELAYS = (".t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,\n"
                "\t\t.black_ms = 651,\t/* more than 650: 6.2.2")
_V570_DELAYS = (".vbl_to_pwm_ms = 100, .pwm_to_blon_ms = 300, .blon_low_ms = 300,\n"
                "\t\t/* Each has a maximum of 500 ms: leave room for a late timer. */\n"
                "\t\t.lead_ms = 440, .idle_max_ms = 440,\n"
                "\t\t.duty_hold_ms = 300, .vbl_min_off_ms = 300,")


def _delay(name: str, table: str, old: str, new: str) -> tuple[str, str, str, str]:
    return name, "models/models.c", table, table.replace(old, new)


# The tables and the sequencing: KUnit alone must catch these.
_FOR_KUNIT = (
    # A wait shortened, or stretched
    _delay("t2-short", _V546_DELAYS, "t2_ms = 10", "t2_ms = 9"),
    _delay("t4-short", _V546_DELAYS, "t4_ms = 1000", "t4_ms = 999"),
    _delay("t5-short", _V546_DELAYS, "t5_ms = 500", "t5_ms = 499"),
    _delay("t5-long", _V546_DELAYS, "t5_ms = 500", "t5_ms = 505"),
    _delay("t6-short", _V546_DELAYS, "t6_ms = 200", "t6_ms = 199"),
    _delay("black-short", _V546_DELAYS, "black_ms = 651", "black_ms = 650"),
    _delay("vbl-to-pwm-short", _V570_DELAYS, "to_pwm_ms = 100", "to_pwm_ms = 99"),
    _delay("pwm-to-blon-short", _V570_DELAYS, "to_blon_ms = 300", "to_blon_ms = 299"),
    _delay("blon-low-short", _V570_DELAYS, "blon_low_ms = 300", "blon_low_ms = 299"),
    _delay("duty-hold-short", _V570_DELAYS, "hold_ms = 300", "hold_ms = 299"),
    _delay("vbl-rest-short", _V570_DELAYS, "min_off_ms = 300", "min_off_ms = 299"),
    _delay("inverter-lead-long", _V570_DELAYS, "lead_ms = 440", "lead_ms = 510"),
    _delay("inverter-idles", _V570_DELAYS, "idle_max_ms = 440", "idle_max_ms = 0"),
    ("err-too-soon", "models/models.c", "err_ms = 500", "err_ms = 0"),
    ("settle-short", "sequencer/controls.c", "DARK_MS\t40", "DARK_MS\t39"),
    ("i2c-gap-short", "sequencer/tcon.c", "GAP_MS\t50", "GAP_MS\t49"),
    ("select-black-short", "sequencer/tcon.c", "config->delays.black_ms", "600"),

    # Two steps swapped
    ("vcc-before-pins", "sequencer/vcc.c", "\titv_controls_power_down(vcc->controls);\n",
     "\titv_vcc_cut(vcc);\n\titv_controls_power_down(vcc->controls);\n"),
    ("vbl-before-pwm-off", _CONVERTER, "failed = itv_epwm_set(&c->epwm, 0);",
     "failed = itv_supply_set(&c->vbl, false) | itv_epwm_set(&c->epwm, 0);"),
    ("pin-before-dark", "sequencer/controls.c", "ret = itv_gate_turn_off(controls->gate);",
     "ret = itv_control_write(controls, pin, high) ?: itv_gate_turn_off(controls->gate);"),

    # A table off by one, or an I2C byte changed
    ("clock-max", "models/models.c", "62500 },\n\t\t.clock_khz = { 60000, 74250, 77000 }",
     "62500 },\n\t\t.clock_khz = { 60000, 74250, 77001 }"),
    ("htotal-min", "models/models.c", "DK1_TIMINGS(992, 12)", "DK1_TIMINGS(991, 12)"),
    ("duty-min", "models/models.c", "duty_min = 20", "duty_min = 19"),
    ("range-open", "models/timing.c", "value <= max))", "value < max))"),
    ("preamble", "models/models.c", "0x26, 0x38, 0x65", "0x26, 0x02, 0x65"),
    ("address", "models/models.c", ".address = 0x61", ".address = 0x62"),
    ("demo-inverted", "sequencer/tcon.c", "demo_prefix_len] = on;", "demo_prefix_len] = !on;"),

    # A guard or a step left out
    ("drop-has-no-black", "sequencer/controls.c", "itv_control_write(controls, pin, false);",
     "itv_pin_set(controls->pins, pin, false);"),
    ("drop-leaves-no-dark", "sequencer/controls.c", "itv_control_write(controls, pin, false);",
     "{ ktime_t dark = controls->gate->keep_off_until; itv_control_write(controls, pin, false);"
     " controls->gate->keep_off_until = dark; }"),
    ("drop-too-soon", "sequencer/power-sequence.c", "if (itv_pin_is_high(&seq->pins, ITV_PIN_3D))",
     "if (false)"),
    ("no-edge-spacing", "sequencer/controls.c", "if (pin != ITV_PIN_3D ||", "if (true ||"),
    ("lit-in-sleep", "sequencer/power-sequence.c", "itv_set_state_if_awake(seq, ret ?",
     "itv_set_state(seq, ret ?"),
    ("lit-after-shutdown", "sequencer/internal.h", " && seq->state != ITV_STATE_SHUT_DOWN", ""),
    ("dark-after-resume", "sequencer/suspend-shutdown.c", "seq->request == ITV_REQUEST_PICTURE",
     "false"),
    ("write-asks-nothing", "sequencer/settings.c", "\titv_gate_clear_error(&seq->gate);\n", ""),
    ("forced-off-unseen", "sequencer/state-machine.c",
     "itv_supply_was_forced_off(&seq->vcc.supply)", "false"),
    ("vbl-loss-unseen", _CONVERTER, "itv_supply_was_forced_off(&c->vbl)", "false"),
    ("restore-trusts-image", "sequencer/boot-state.c", "\titv_vcc_may_have_fallen(&seq->vcc);\n",
     ""),
    ("reboot-has-no-t4", "sequencer/suspend-shutdown.c", "seq->found_powered &&", "false &&"),
    ("nomodeset-ignored", "sequencer/boot-state.c", "if (seq->config->nomodeset)", "if (false)"),
    ("mode-not-judged", "sequencer/state-machine.c", "seq->mode.state == ITV_MODE_INVALID ||", ""),
    ("bad-mode-taken", "sequencer/mode.c", "state = ITV_MODE_INVALID;", "state = ITV_MODE_VALID;"),
    ("3d-in-unknown-mode", "sequencer/mode.c", "return false;",
     "return mode->state == ITV_MODE_UNKNOWN;"),
    ("state-not-told", "sequencer/state-machine.c",
     "\t\tseq->hw->ops->notify(seq->hw, \"panel_state\");\n", ""),
    ("dimmed-in-3d", _CONVERTER, "\t\tbrightness = ITV_MAX_BRIGHTNESS;", "\t\tbrightness += 0;"),
    ("demo-not-restored", "sequencer/power-sequence.c", "seq->mode.state != ITV_MODE_INVALID",
     "false"),
    ("demo-repeated", "sequencer/tcon.c", "tcon->demo_sent != demo)",
     "(on || tcon->demo_sent != demo))"),
    ("demo-outlasts-power", "sequencer/tcon.c", "= ITV_DEMO_UNKNOWN", "= ITV_DEMO_ON"),
    ("demo-left-showing", "sequencer/tcon.c", "sent = ITV_DEMO_STUCK", "sent = ITV_DEMO_UNKNOWN"),
    ("sleep-not-counted", "sequencer/suspend-shutdown.c",
     "\titv_gate_set_suspended(&seq->gate, false);\n",
     "\titv_gate_set_suspended(&seq->gate, false);\n\titv_vcc_may_have_fallen(&seq->vcc);\n"),
    ("lit-before-select", "sequencer/tcon.h", "ITV_I2C_SUSPENDED && tcon->config->fhd_select.len",
     "ITV_I2C_SUSPENDED && false"),
    ("gate-open-in-sleep", _BOARD, "suspended)\n{\n\tif (!bl->lit)", "suspended)\n{\n\tif (false)"),
    ("doubt-ignored", "sequencer/pins.c", "reading.high, !reading.is_reliable",
     "reading.high, false"),
    ("converter-left-on", "sequencer/suspend-shutdown.c", "while (seq->next_step_at != ITV_NEVER)",
     "while (false)"),
    ("parent-taken-for-vcc", "sequencer/supply.c", "itv_supply_is_up(supply) ? ret : 0", "ret"),
    ("vcc-cut-under-a-pin", "sequencer/vcc.c", "if (vcc->pins->high & ITV_VCC_PINS)", "if (false)"),
    ("vcc-kept-at-unbind", "sequencer/suspend-shutdown.c", "\titv_vcc_cut(&seq->vcc);\n", ""),
    ("no-retry", "sequencer/hw-ops.h", "ITV_ATTEMPTS\t3", "ITV_ATTEMPTS\t1"),
    ("no-backoff", "sequencer/state-machine.c", "clamp(2 * seq->retry_ms", "clamp(seq->retry_ms"),
    ("err-not-polled", _ERR, "!hw->err_interrupts", "false"),
    ("start-not-undone", _GATE, "\t\tgate->failed = true;\n", ""),

    # A real board's habit forgotten
    ("pull-up-adopted", "sequencer/pins.c", "pins->boot_readable && pins->boot_driven & BIT(pin)",
     "pins->hw->wired & BIT(pin)"),
    ("no-t6-at-probe", "sequencer/boot-state.c",
     "why);\n\t\titv_wait_until(seq, seq->gate.t6_ends_at, false);",
     "why);"),
    ("fan-unseen", "sequencer/supply.c", "max(ktime_add_ms(fell_at, supply->min_off_ms), ",
     "max(0LL, "),
    ("t3-not-waited-out", "sequencer/vcc.c", "\t\treturn vcc->t3_ends_at;", "\t\treturn 0;"),
    ("switch-has-no-t4", "sequencer/vcc.c", "max(ready_at, vcc->switch_t4_ends_at)", "ready_at"),
    ("pwm-left-to-rest", _EPWM, "(hw, duty_ns, true)", "(hw, duty_ns, duty_ns)"),
    ("pwm-blocks-sleep", _EPWM, "epwm->hw->pwm_stops_in_sleep", "false"),
)

# What depends on the kernel, each with the scenario that must catch it.
_FOR_THE_BOARD = (
    # A lock or a link dropped
    ("no-lock-in-timer", "demo-v570h1", "hw/kernel-hw.c", "timer);\n\n\titv_seq_update(",
     "timer);\n\textern int itv_run_due_steps(struct itv_sequencer *seq);\n\n"
     "\titv_run_due_steps("),
    ("no-host-link", "suspend", _LINKS, "itv_is_bound(supplier))",
     'itv_is_bound(supplier) && !strstr(dev_name(consumer), "host"))'),
    ("no-early-link", "lifetime-devlink-on", _LINKS, "if (dev != host_guard->panel && ",
     "if (true || "),
    ("channel-not-climbed", "lifetime-devlink-on", _LINKS, "while (np && !of_property_present",
     "while (0 && !of_property_present"),
    ("dsi-host-goes-first", "harmless", _LINKS, "if (!dsi_host)", "if (true)"),
    ("any-tidss-guarded", "harmless", "compat/host-guard-teardown.c", "dev == host && ", ""),

    # A guard or a step left out
    ("requested-mode", "formats", "connector.c", "state->adjusted_mode", "state->mode"),
    ("connector-not-found", "neighbours", "connector.c", "if (!READ_ONCE(tv->connector))",
     "if (false)"),
    ("sellvds-inverted", "formats", "dt.c", '"jeida-24", 8, false', '"jeida-24", 8, true'),
    ("gate-open-to-fbdev", "video", "hw/backlight.c", "0 : BL_CORE_SUSPENDED | ", "0 : "),
    ("brightness-reads-0", "backlight", "hw/backlight.c", "itv_backlight_obeys_state(bd))",
     "(itv_backlight_obeys_state(bd) && false))"),
    ("eyes-by-toggling", "eyes", "hw/lr.c",
     "!(count & 1);\n\tif (itv_lr_is_swapped(khw))\n\t\tleft = !left",
     "!gpiod_get_value_cansleep(khw->gpio[ITV_PIN_LR])"),
    ("splash-dropped", "takeover", "hw/gpio.c", "GPIOD_IN : GPIOD_ASIS",
     "GPIOD_IN : GPIOD_OUT_LOW"),
    ("no-shutdown", "shutdown", "panel.c", "\t.shutdown = itv_platform_shutdown,",
     "\t.shutdown = 0 ? itv_platform_shutdown : NULL,"),
    ("no-alert", "faults", "hw/regulator.c", "\t\tif (forced)\n", "\t\tif (false)\n"),

    # A real board's habit forgotten
    ("read-back-trusted", "takeover", "hw/gpio.c", "(raw == 0 && reading.is_input)", "raw == 0"),
    ("fall-unseen", "fan", "hw/regulator.c", "if (event & REGULATOR_EVENT_DISABLE)",
     "if (event & REGULATOR_EVENT_DISABLE && mutex_is_locked(&rail->khw->hw.lock))"),
    ("any-off-delay-trusted", "power", "hw/regulator.c",
     "us >= config->delays.t4_ms * USEC_PER_MSEC", "us"),
    ("pwm-provider-misread", "pwm", "hw/pwm.c", "provider->pm->suspend;", "provider->pm->resume;"),
    ("clock-edge-dropped", "converted", "connector.c", "info->bus_flags |= ", "info->bus_flags = "),
    ("imx-connector-freed", "socs-imx6q-cold", "compat/host-guard-teardown.c", "!drm->registered",
     "drm->registered"),
    ("miscount-unseen", "socs-imx6q-cold", "hw/lr.c", "lr->last_count > 1",
     "lr->last_count > 2"),
)

MUTATIONS = [*(Mutation(name, "kunit", *change) for name, *change in _FOR_KUNIT),
             *(Mutation(*row) for row in _FOR_THE_BOARD)]
