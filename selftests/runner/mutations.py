# SPDX-License-Identifier: GPL-2.0
"""The faults that `make mutants` plants in the driver, to show that the tests notice them.

Each fault is one replacement of text in one source file. mutants.py builds the driver with that
replacement and runs the named scenario, which must then fail. When you edit a line of the driver
that is quoted here, update the quotation so that it plants the same fault.
"""

from typing import NamedTuple


class Mutation(NamedTuple):
    """One fault, and the scenario that must catch it."""

    name: str
    scenario: str  # "kunit", or the name of a scenario on the virtual board.
    file: str  # The path is relative to drivers/.
    old: str  # This text must occur exactly once in the file.
    new: str


# Several models have the same delays, so one delay alone does not occur exactly once in models.c.
# These longer quotations single out one model's delays.
_V546HK3_DELAYS = """\
\t\t.t2_ms = 10, .t3_ms = 0, .t4_ms = 1000, .t5_ms = 500, .t6_ms = 200,
\t\t/* 6.2.2, note 6, asks for more than 650 ms. */
\t\t.black_ms = 651,
"""
_V570H1_INVERTER_DELAYS = """\
\t\t.vbl_to_pwm_ms = 100, .pwm_to_blon_ms = 300, .blon_low_ms = 300,
\t\t/* OUR CHOICE: the maximum of each is 500 ms, and a timer may be late. */
\t\t.lead_ms = 440, .idle_max_ms = 440,
\t\t/* ASSUMED */
\t\t.duty_hold_ms = 300, .vbl_min_off_ms = 300,
"""


def _wrong_delay(name: str, delays: str, old: str, new: str) -> Mutation:
    """Return the mutation that replaces old by new within one of the quotations above."""
    return Mutation(name, "kunit", "models/models.c", delays, delays.replace(old, new))


# KUnit alone must catch every fault in drivers/models/ and drivers/sequencer/.
_CAUGHT_BY_KUNIT = [
    # --- A delay is too short or too long.
    _wrong_delay("t2-short", _V546HK3_DELAYS, "t2_ms = 10", "t2_ms = 9"),
    _wrong_delay("t4-short", _V546HK3_DELAYS, "t4_ms = 1000", "t4_ms = 999"),
    _wrong_delay("t5-short", _V546HK3_DELAYS, "t5_ms = 500", "t5_ms = 499"),
    _wrong_delay("t5-long", _V546HK3_DELAYS, "t5_ms = 500", "t5_ms = 505"),
    _wrong_delay("t6-short", _V546HK3_DELAYS, "t6_ms = 200", "t6_ms = 199"),
    _wrong_delay("black-short", _V546HK3_DELAYS, "black_ms = 651", "black_ms = 650"),
    _wrong_delay("vbl-to-pwm-short", _V570H1_INVERTER_DELAYS,
                 "vbl_to_pwm_ms = 100", "vbl_to_pwm_ms = 99"),
    _wrong_delay("pwm-to-blon-short", _V570H1_INVERTER_DELAYS,
                 "pwm_to_blon_ms = 300", "pwm_to_blon_ms = 299"),
    _wrong_delay("blon-low-short", _V570H1_INVERTER_DELAYS,
                 "blon_low_ms = 300", "blon_low_ms = 299"),
    _wrong_delay("duty-hold-short", _V570H1_INVERTER_DELAYS,
                 "duty_hold_ms = 300", "duty_hold_ms = 299"),
    _wrong_delay("vbl-min-off-short", _V570H1_INVERTER_DELAYS,
                 "min_off_ms = 300", "min_off_ms = 299"),
    _wrong_delay("inverter-lead-long", _V570H1_INVERTER_DELAYS, "lead_ms = 440", "lead_ms = 510"),
    _wrong_delay("inverter-idles", _V570H1_INVERTER_DELAYS, "idle_max_ms = 440", "idle_max_ms = 0"),
    # The backlight's fault output is sampled while the converter is still starting.
    Mutation("err-too-soon", "kunit", "models/models.c",
             old="err_ms = 500",
             new="err_ms = 0"),
    # The backlight returns too soon after a pin that disturbs the picture has changed.
    Mutation("settle-short", "kunit", "sequencer/controls.c",
             old="DARK_MS\t40",
             new="DARK_MS\t39"),
    # The gap before an I2C write is too short.
    Mutation("i2c-gap-short", "kunit", "sequencer/tcon.c",
             old="GAP_MS\t50",
             new="GAP_MS\t49"),
    # The backlight returns too soon after the input has been selected.
    Mutation("select-black-short", "kunit", "sequencer/tcon.c",
             old="tcon->config->delays.black_ms",
             new="600"),

    # --- Two steps are swapped.
    # VCC goes off before the control pins are low.
    Mutation("vcc-before-pins", "kunit", "sequencer/vcc.c",
             old="\titv_controls_power_down(vcc->controls);\n\n",
             new="\titv_vcc_cut(vcc);\n"
                 "\titv_controls_power_down(vcc->controls);\n\n"),
    # The built-in backlight's supply goes off before its PWM.
    Mutation("vbl-before-pwm-off", "kunit", "sequencer/backlight-builtin.c",
             old="\tpwm_err = itv_epwm_set(&builtin->epwm, 0);\n",
             new="\titv_supply_disable(&builtin->vbl);\n"
                 "\tpwm_err = itv_epwm_set(&builtin->epwm, 0);\n"),
    # A pin that disturbs the picture changes before the backlight is off.
    Mutation("pin-before-dark", "kunit", "sequencer/controls.c",
             old="ret = itv_gate_turn_off(controls->gate);",
             new="ret = itv_control_write(controls, pin, high) ?: "
                 "itv_gate_turn_off(controls->gate);"),

    # --- A table is off by one, or an I2C byte is wrong.
    Mutation("clock-max", "kunit", "models/models.c",
             old="62500 },\n\t\t.clock_khz = { 60000, 74250, 77000 }",
             new="62500 },\n\t\t.clock_khz = { 60000, 74250, 77001 }"),
    Mutation("htotal-min", "kunit", "models/models.c",
             old="DK1_TIMINGS(992, 12)",
             new="DK1_TIMINGS(991, 12)"),
    Mutation("duty-min", "kunit", "models/models.c",
             old="duty_min = 20",
             new="duty_min = 19"),
    # A value that equals its maximum is rejected.
    Mutation("range-open", "kunit", "models/timing.c",
             old="value <= max))",
             new="value < max))"),
    Mutation("preamble", "kunit", "models/models.c",
             old="0x26, 0x38, 0x65",
             new="0x26, 0x02, 0x65"),
    Mutation("address", "kunit", "models/models.c",
             old=".address = 0x61",
             new=".address = 0x62"),
    Mutation("demo-cut-short", "kunit", "sequencer/tcon.c",
             old="model->demo_prefix_len + 1);",
             new="model->demo_prefix_len);"),

    # --- A check or a step is left out.
    # The fall of 2D/3D at a power-down starts no black interval.
    Mutation("drop-has-no-black", "kunit", "sequencer/controls.c",
             old="itv_control_write(controls, pin, false);",
             new="itv_pin_set(controls->pins, pin, false);"),
    # That fall starts a black interval, but does not keep the backlight off.
    Mutation("drop-leaves-no-dark", "kunit", "sequencer/controls.c",
             old="itv_control_write(controls, pin, false);",
             new="{ ktime_t dark = controls->gate->keep_off_until; itv_control_write(controls, "
                 "pin, false); controls->gate->keep_off_until = dark; }"),
    # The power-down does not wait for the black interval to end.
    Mutation("drop-too-soon", "kunit", "sequencer/power-sequence.c",
             old="if (itv_pin_is_high(&seq->pins, ITV_PIN_3D))",
             new="if (false)"),
    # 2D/3D changes again inside its black interval.
    Mutation("no-edge-spacing", "kunit", "sequencer/controls.c",
             old="if (pin == ITV_PIN_3D &&\n",
             new="if (false &&\n"),
    # A commit during a suspend leaves the suspended state.
    Mutation("lit-in-sleep", "kunit", "sequencer/power-sequence.c",
             old="itv_set_state_if_awake(seq, itv_has_video(seq) ?",
             new="itv_set_state(seq, itv_has_video(seq) ?"),
    # A commit after the shutdown leaves the shut-down state.
    Mutation("lit-after-shutdown", "kunit", "sequencer/internal.h",
             old=" && seq->state != ITV_STATE_SHUT_DOWN",
             new=""),
    # A resume does not turn the backlight back on.
    Mutation("dark-after-resume", "kunit", "sequencer/suspend-shutdown.c",
             old="seq->request == ITV_REQUEST_PICTURE",
             new="false"),
    # Writing a setting does not retry a backlight that has failed.
    Mutation("write-asks-nothing", "kunit", "sequencer/settings.c",
             old="\titv_recovery_retry_backlight(seq);\n",
             new=""),
    # T4 does not start again after hibernation.
    Mutation("restore-trusts-image", "kunit", "sequencer/boot-state.c",
             old="\titv_vcc_restart_t4(&seq->vcc, itv_now(seq->hw));\n",
             new=""),
    # A reboot does not wait for T4.
    Mutation("reboot-has-no-t4", "kunit", "sequencer/suspend-shutdown.c",
             old="seq->found_powered &&",
             new="false &&"),
    # The bootloader's picture is dropped even with nomodeset.
    Mutation("nomodeset-ignored", "kunit", "sequencer/boot-state.c",
             old="if (seq->config->nomodeset)",
             new="if (false)"),
    # The backlight comes on in an invalid mode.
    Mutation("mode-not-judged", "kunit", "sequencer/state-machine.c",
             old="seq->mode.state == ITV_MODE_INVALID ||",
             new=""),
    # An invalid mode is recorded as valid.
    Mutation("bad-mode-taken", "kunit", "sequencer/mode.c",
             old="state = ITV_MODE_INVALID;",
             new="state = ITV_MODE_VALID;"),
    # 3D is allowed in a mode that could not be checked.
    Mutation("3d-in-unknown-mode", "kunit", "sequencer/mode.c",
             old="return false;",
             new="return mode->state == ITV_MODE_UNKNOWN;"),
    # Userspace is not notified when panel_state changes.
    Mutation("state-not-told", "kunit", "sequencer/state-machine.c",
             old='\t\tseq->hw->ops->notify(seq->hw, "panel_state");\n',
             new=""),
    # The built-in backlight is not at full duty in 3D.
    Mutation("dimmed-in-3d", "kunit", "sequencer/backlight-builtin.c",
             old="\t\tbrightness = ITV_MAX_BRIGHTNESS;",
             new="\t\tbrightness += 0;"),
    # The local dimming demo is not sent again when the video restarts.
    Mutation("demo-not-restored", "kunit", "sequencer/tcon.c",
             old="return tcon->request || !tcon->waits_for_retry;",
             new="return tcon->request;"),
    # The demo command is sent although the timing controller has it already.
    Mutation("demo-repeated", "kunit", "sequencer/tcon.c",
             old="\titv_tcon_rewind(tcon);\n\t\treturn;\n",
             new="\titv_tcon_rewind(tcon);\n"
                 "\t\tif (on && tcon->request)\n"
                 "\t\t\ttcon->demo_sent = ITV_DEMO_UNKNOWN;\n"
                 "\t\tif (tcon->request)\n"
                 "\t\t\titv_tcon_end_request(tcon, 0);\n"
                 "\t\treturn;\n"),
    # The driver takes the demo to survive a power cycle.
    Mutation("demo-outlasts-power", "kunit", "sequencer/tcon.c",
             old="= ITV_DEMO_UNKNOWN",
             new="= ITV_DEMO_ON"),
    # A demo that failed to turn off is not retried.
    Mutation("demo-left-showing", "kunit", "sequencer/tcon.c",
             old="sent = ITV_DEMO_STUCK",
             new="sent = ITV_DEMO_UNKNOWN"),
    # Time spent in suspend does not count towards T4.
    Mutation("sleep-not-counted", "kunit", "sequencer/suspend-shutdown.c",
             old="\titv_gate_set_suspended(&seq->gate, false);\n",
             new="\titv_gate_set_suspended(&seq->gate, false);\n"
                 "\titv_vcc_restart_t4(&seq->vcc, itv_now(seq->hw));\n"),
    # After a resume, the backlight does not wait for the input to be selected.
    Mutation("lit-before-select", "kunit", "sequencer/tcon.c",
             old="tcon->i2c_state == ITV_I2C_SUSPENDED;",
             new="false;"),
    # The external backlight is not forced off again around a suspend.
    Mutation("gate-open-in-sleep", "kunit", "sequencer/backlight-external.c",
             old="suspended)\n"
                 "{\n"
                 "\tif (!bl->lit)",
             new="suspended)\n"
                 "{\n"
                 "\tif (false)"),
    # An unreliable reading of a pin is trusted.
    Mutation("doubt-ignored", "kunit", "sequencer/pins.c",
             old="reading.high, !reading.is_reliable",
             new="reading.high, false"),
    # A suspend does not wait for the built-in backlight to power down.
    Mutation("builtin-backlight-left-on", "kunit", "sequencer/suspend-shutdown.c",
             old="while (seq->next_step_at != ITV_NEVER)",
             new="while (false)"),
    # A failure of the regulator's parent supply is taken for a failure of VCC.
    Mutation("parent-taken-for-vcc", "kunit", "sequencer/supply.c",
             old="\tif (!itv_supply_is_up(supply))\n"
                 "\t\treturn 0;\n",
             new=""),
    # VCC goes off although a control pin is stuck high.
    Mutation("vcc-cut-under-a-pin", "kunit", "sequencer/vcc.c",
             old="if (vcc->pins->high & ITV_TCON_PINS)",
             new="if (false)"),
    # A control pin that is stuck high keeps VCC on after an unbind.
    Mutation("vcc-kept-at-unbind", "kunit", "sequencer/suspend-shutdown.c",
             old="\titv_vcc_cut(&seq->vcc);\n",
             new=""),
    # A hardware operation that fails is not tried again.
    Mutation("no-retry", "kunit", "sequencer/hw-ops.h",
             old="ITV_ATTEMPTS\t3",
             new="ITV_ATTEMPTS\t1"),
    # The interval between retries does not grow.
    Mutation("no-backoff", "kunit", "sequencer/state-machine.c",
             old="clamp(2 * seq->retry_ms",
             new="clamp(seq->retry_ms"),
    # A fault output that has no interrupt is not polled.
    Mutation("err-not-polled", "kunit", "sequencer/backlight-fault.c",
             old="!hw->err_interrupts",
             new="false"),
    # A backlight that fails to start is not marked as failed.
    Mutation("start-not-undone", "kunit", "sequencer/backlight-gate.c",
             old="\tgate->failed = true;\n",
             new=""),

    # --- The recovery from a supply fault goes wrong.
    # The control pins stay high after a loss of VCC.
    Mutation("pins-high-without-vcc", "kunit", "sequencer/recovery.c",
             old="\titv_controls_power_down(&seq->controls);\n",
             new=""),
    # A fault of the built-in backlight's supply leaves its inputs high.
    Mutation("vbl-fault-ignored", "kunit", "sequencer/backlight-builtin.c",
             old="builtin->vbl.faults != BIT(ITV_SUPPLY_UNDER_VOLTAGE)",
             new="false"),
    # The host is not asked to stop its video.
    Mutation("video-not-stopped", "kunit", "sequencer/recovery.c",
             old="if (itv_host_may_send_video(seq) && seq->state",
             new="if (false && seq->state"),
    # The video restarts although VCC has not come back.
    Mutation("video-before-vcc", "kunit", "sequencer/recovery.c",
             old="|| itv_power_up(seq, may_abort))",
             new="|| itv_power_up(seq, may_abort) == -ECANCELED)"),
    # T4 counts from the rail's fall, although the video stopped later.
    Mutation("t4-ignores-video", "kunit", "sequencer/power-sequence.c",
             old="\tif (seq->video_lacks_vcc)\n\t\titv_vcc_restart_t4",
             new="\tif (false)\n\t\titv_vcc_restart_t4"),
    # The video runs on for T6 without VCC.
    Mutation("t6-without-vcc", "kunit", "sequencer/power-sequence.c",
             old="\tif (seq->video_lacks_vcc)\n\t\treturn 0;\n",
             new=""),
    # The driver gives up too late.
    Mutation("six-faults", "kunit", "sequencer/recovery.h",
             old="ITV_MAX_FAULTS_IN_A_ROW\t5",
             new="ITV_MAX_FAULTS_IN_A_ROW\t6"),
    # A write to sysfs restarts a VBL that the driver has given up on.
    Mutation("write-restarts-vbl", "kunit", "sequencer/settings.c",
             old="itv_recovery_retry_backlight(seq);",
             new="itv_gate_clear_error(&seq->gate);"),
    # Earlier faults count for ever.
    Mutation("faults-not-forgotten", "kunit", "sequencer/recovery.c",
             old="if (itv_deadline_passed(hw, recovery->forget_at))",
             new="if (false)"),
    # A tripped rail that could not be switched off is taken to be back.
    Mutation("uncycled-rail-trusted", "kunit", "sequencer/supply.c",
             old="if (must_cycle && ",
             new="if (false && must_cycle && "),

    # --- A quirk of real boards is not handled.
    # The level of a pulled-up input is taken for the bootloader's setting.
    Mutation("pull-up-adopted", "kunit", "sequencer/pins.c",
             old="pins->boot_readable && (pins->boot_driven & BIT(pin))",
             new="pins->hw->wired & BIT(pin)"),
    # Probe turns the bootloader's backlight off, but does not wait for T6.
    Mutation("no-t6-at-probe", "kunit", "sequencer/boot-state.c",
             old="\t\titv_wait_until(seq, seq->gate.t6_ends_at, false);\n",
             new=""),
    # The minimum off time ignores when a shared rail really fell.
    Mutation("fan-unseen", "kunit", "sequencer/supply.c",
             old="max(ktime_add_ms(fell_at, supply->min_off_ms), ",
             new="max(0LL, "),
    # A power-up does not wait for the previous T3 to end.
    Mutation("t3-not-waited-out", "kunit", "sequencer/vcc.c",
             old="\t\treturn vcc->t3_ends_at;",
             new="\t\treturn 0;"),
    # T4 is not kept for a VCC that is switched by enable-gpios.
    Mutation("switch-has-no-t4", "kunit", "sequencer/vcc.c",
             old="max(ready_at, vcc->switch_t4_ends_at)",
             new="ready_at"),
    # The PWM is disabled instead of being held low, so its level is undefined.
    Mutation("pwm-disabled-for-off", "kunit", "sequencer/backlight-epwm.c",
             old="hw, duty_ns, true)",
             new="hw, duty_ns, duty_ns)"),
    # VBL goes off before a PWM that finishes its period has stopped.
    Mutation("pwm-lag-ignored", "kunit", "sequencer/backlight-builtin.c",
             old="if (!pwm_err && !itv_step_is_due",
             new="if (false && !itv_step_is_due"),
    # The backlight comes on at the old brightness, although a lower one has been set.
    Mutation("old-duty-flashes", "kunit", "sequencer/backlight-builtin.c",
             old=" || itv_epwm_is_brighter(&builtin->epwm, brightness)",
             new=""),
    # The PWM stays enabled although its driver then cannot suspend.
    Mutation("pwm-blocks-sleep", "kunit", "sequencer/backlight-epwm.c",
             old="epwm->hw->pwm_stops_in_sleep",
             new="false"),
    # The mode for HDMI keeps a blanking that the transmitter cannot count.
    Mutation("hdmi-blanking-too-long", "kunit", "models/timing.c",
             old="if (timing->hdmi_vtotal)",
             new="if (!timing->vactive)"),
]

# These faults are in code that calls the kernel, so they need a boot of the virtual board.
_CAUGHT_ON_THE_VIRTUAL_BOARD = [
    # --- A lock or a device link is left out.
    # The timer runs the sequencer without its lock.
    Mutation("no-lock-in-timer", "demo-v570h1", "hw/clock.c",
             old="timer);\n"
                 "\n"
                 "\titv_seq_update(",
             new="timer);\n"
                 "\textern int itv_run_due_steps(struct itv_sequencer *seq);\n"
                 "\n"
                 "\titv_run_due_steps("),
    # The display host gets no device link to the panel.
    Mutation("no-host-device-link", "suspend", "compat/host-guard-links.c",
             old="itv_is_bound(supplier))",
             new='itv_is_bound(supplier) && !strstr(dev_name(consumer), "host"))'),
    # No device links are made when a driver binds.
    Mutation("no-early-device-link", "lifetime-devlink-on", "compat/host-guard-links.c",
             old="if (dev != host_guard->panel && ",
             new="if (true || "),
    # A transmitter whose ports are on a child node is not found.
    Mutation("channel-not-climbed", "lifetime-devlink-on", "compat/host-guard-links.c",
             old="while (np && !of_property_present",
             new="while (0 && !of_property_present"),
    # A host that serves the transmitter's DSI bus is linked like any other host.
    Mutation("dsi-host-goes-first", "harmless", "compat/host-guard-links.c",
             old="if (!dsi_host)",
             new="if (true)"),
    # The host guard acts on a tidss that does not drive our panel.
    Mutation("any-tidss-guarded", "harmless", "compat/host-guard-teardown.c",
             old="dev == host && ",
             new=""),

    # --- A check or a step is left out.
    # The driver checks the requested mode instead of the one that the host sends.
    Mutation("requested-mode", "formats", "host.c",
             old="state->adjusted_mode",
             new="state->mode"),
    # The connector is not looked for when the host has never asked for modes.
    Mutation("connector-not-found", "neighbours", "host.c",
             old="if (!itv_host_connector(&tv->host))",
             new="if (false)"),
    # The sysfs link outlives its connector.
    Mutation("connector-link-stays", "sysfs", "host.c",
             old="\tsysfs_remove_link(&tv->config.dev->kobj, \"connector\");\n",
             new=""),
    # A host that asks for the modes before it has registered its connector gets no sysfs link.
    Mutation("connector-link-not-retried", "sysfs", "host.c",
             old="\t\titv_host_add_sysfs_link(tv);\n",
             new=""),
    # SELLVDS has the wrong level for jeida-24.
    Mutation("sellvds-inverted", "formats", "dt.c",
             old='"jeida-24", 8, false',
             new='"jeida-24", 8, true'),
    # An unblank of the framebuffer can turn the external backlight on.
    Mutation("gate-open-to-fbdev", "video", "hw/backlight.c",
             old="0 : BL_CORE_SUSPENDED | ",
             new="0 : "),
    # The external backlight's brightness is zeroed even if its driver does not need that.
    Mutation("brightness-reads-0", "backlight", "hw/backlight.c",
             old="itv_backlight_obeys_state(bd))",
             new="(itv_backlight_obeys_state(bd) && false))"),
    # L/R is toggled instead of following the frame count, so a late run swaps the eyes.
    Mutation("eyes-by-toggling", "eyes", "hw/lr.c",
             old="!(count & 1);\n"
                 "\tif (itv_lr_is_swapped(khw))\n"
                 "\t\tleft = !left",
             new="!gpiod_get_value_cansleep(khw->gpio[ITV_PIN_LR])"),
    # Probe drives every pin low, which ends the bootloader's picture.
    Mutation("splash-dropped", "takeover", "hw/gpio.c",
             old="GPIOD_IN : GPIOD_ASIS",
             new="GPIOD_IN : GPIOD_OUT_LOW"),
    # The driver has no shutdown callback.
    Mutation("no-shutdown", "shutdown", "panel.c",
             old="\t.shutdown = itv_platform_shutdown,",
             new="\t.shutdown = 0 ? itv_platform_shutdown : NULL,"),
    # The model's modes are offered beside a panel-timing.
    Mutation("all-modes-offered", "formats", "modes.c",
             old="return itv_add_mode(connector, &config->panel_timing, true);",
             new="count = itv_add_mode(connector, &config->panel_timing, true);"),
    # A transmitter is freed while another task is still unbinding the host.
    Mutation("host-not-awaited", "lifetime-devlink-on", "compat/host-guard-links.c",
             old="if (host_goes_first && ",
             new="if (host_goes_first && false && "),

    # --- The recovery from a supply fault goes wrong.
    # The sequencer is not run when a rail reports a fault.
    Mutation("no-alert", "recovery", "hw/regulator-events.c",
             old="\t\titv_hw_queue_update(rail->khw);\n",
             new=""),
    # The fault of an e-fuse in front of VCC's switch goes unheard.
    Mutation("parent-unheard", "recovery", "hw/regulator-events.c",
             old="if (faults && use != ITV_RAIL_RELEASED)",
             new="if (faults && use != ITV_RAIL_RELEASED && source == rail->chain)"),
    # A recovery keeps the locks that a second panel on the card needs.
    Mutation("second-panel-locked-out", "meanwhile", "host.c",
             old="if (itv_host_drives_another_panel(host))",
             new="if (itv_host_drives_another_panel(host) && false)"),
    # The answer to a loss of VCC waits for a slow external backlight.
    Mutation("no-hurry", "recovery", "hw/backlight.c",
             old="if (!on && hw->must_hurry)",
             new="if (false)"),

    # --- A quirk of real boards is not handled.
    # An output that reads 0 is trusted to be low.
    Mutation("read-back-trusted", "takeover", "hw/gpio.c",
             old="(raw == 0 && reading.is_input)",
             new="raw == 0"),
    # The fall of a rail is missed when another consumer causes it.
    Mutation("fall-unseen", "fan", "hw/regulator-events.c",
             old="\tif (is_edge)",
             new="\tif (is_edge && mutex_is_locked(&hw->lock))"),
    # A regulator is trusted to keep T4 even if its off-on-delay-us is shorter.
    Mutation("any-off-delay-trusted", "power", "hw/regulator.c",
             old="us >= rail->min_off_ms * USEC_PER_MSEC",
             new="us"),
    # A regulator with no switch is asked whether the rail is on.
    Mutation("switch-not-sought", "power", "hw/regulator.c",
             old="if (!of_property_present(np, \"vin-supply\"))",
             new="if (true)"),
    # Probe requests the GPIOs although it is going to defer.
    Mutation("gpios-before-deferral", "late-devlink-off", "hw/gpio.c",
             old="!itv_gpio_controller_is_ready(np, property))",
             new="!itv_gpio_controller_is_ready(np, property) && false)"),
    # The wrong callback is used to tell whether the PWM stops in a suspend.
    Mutation("pwm-provider-misread", "pwm", "hw/pwm.c",
             old="provider->pm->suspend;",
             new="provider->pm->resume;"),
    # The clock edge from panel-timing is not passed on to the host.
    Mutation("clock-edge-dropped", "converted", "modes.c",
             old="info->bus_flags |= ",
             new="info->bus_flags = "),
    # The connector of imx-ldb is not destroyed before its memory is freed.
    Mutation("imx-connector-freed", "socs-imx6q-cold", "compat/host-guard-teardown.c",
             old="!drm->registered",
             new="drm->registered"),
    # The HDMI encoder in front of a video converter stays bound while the converter is unbound.
    Mutation("bridge-outlives-converter", "socs-rzg2h-console", "compat/host-guard-links.c",
             old="slot < ITV_HOST_SLOT && itv_is_bridge(next)",
             new="slot < ITV_BRIDGE_SLOT && itv_is_bridge(next)"),
    # The log does not say that an EDID has taken the place of the panel-timing node.
    Mutation("foreign-modes-unlogged", "socs-rzg2h-console", "host.c",
             old="if (list_empty(&connector->modes))",
             new="if (!list_empty(&connector->modes))"),
    # A vblank count that runs ahead is not reported.
    Mutation("miscount-unseen", "socs-imx6q-cold", "hw/lr.c",
             old="lr->last_count > 1",
             new="lr->last_count > 2"),
]

MUTATIONS = _CAUGHT_BY_KUNIT + _CAUGHT_ON_THE_VIRTUAL_BOARD
