# SPDX-License-Identifier: GPL-2.0
"""The faults that make mutants plants, each with the scenario that must catch it."""

from typing import NamedTuple


class Mutation(NamedTuple):
    name: str
    scenario: str
    file: str
    old: str
    new: str


MUTATIONS = [Mutation(*row) for row in (
    # A wait shortened
    ("t2-short", "demo-v546", "dt.c", "power_to_video = 10,", "power_to_video = 9,"),
    ("t5-short", "demo-v546", "dt.c", "video_to_light = 500,", "video_to_light = 499,"),
    ("t6-short", "demo-v546", "dt.c", "dark_to_video_off = 200,", "dark_to_video_off = 199,"),
    ("t4-short", "modes", "dt.c", "power_off = 1000,", "power_off = 999,"),
    ("black-short", "demo-v546", "itv.h", "ITV_BLACK_MS\t651", "ITV_BLACK_MS\t649"),
    ("vbl-to-pwm-short", "demo-v570", "converter.c", "TO_PWM_MS\t100", "TO_PWM_MS\t99"),
    ("pwm-to-blon-short", "backlight", "converter.c", "TO_BLON_MS\t300", "TO_BLON_MS\t290"),
    ("blon-low-short", "demo-v570", "converter.c", "BLON_LOW_MS\t\t300", "BLON_LOW_MS\t\t290"),
    ("i2c-gap-short", "dimming", "tcon.c", "GAP_MS\t50", "GAP_MS\t49"),
    ("select-black-short", "dimming", "tcon.c", "end_black(tv, ITV_BLACK_MS)",
     "end_black(tv, 600)"),
    ("inverter-lead-long", "demo-v570", "models.c", "lead_ms = 440", "lead_ms = 510"),

    # Two steps swapped
    ("vcc-before-pins", "demo-v546", "power.c", "\tenum itv_pin pin;\n\n",
     "\tenum itv_pin pin;\n\n\titv_supply_set(tv, &tv->vcc, false);\n"),
    ("vbl-before-pwm-off", "demo-v570", "converter.c", "{\n\titv_converter_apply(tv, 0);\n",
     "{\n\titv_supply_set(tv, &tv->converter.vbl, false);\n\titv_converter_apply(tv, 0);\n"),
    ("pin-before-dark", "demo-v546", "light.c", "\tret = itv_light_begin_black(tv);\n",
     "\titv_pin_set(tv, pin, high);\n\tret = itv_light_begin_black(tv);\n"),

    # A table off by one
    ("clock-max", "kunit", "models.c", "{ 57000, 60000, 62500 },\n\t\t.clock_khz = { 60000, 74250, "
     "77000 }", "{ 57000, 60000, 62500 },\n\t\t.clock_khz = { 60000, 74250, 77001 }"),
    ("htotal-min", "kunit", "models.c", "DK1_TIMINGS(992, 12)", "DK1_TIMINGS(991, 12)"),
    ("duty-min", "kunit", "models.c", "duty_min = 20", "duty_min = 19"),
    ("range-open", "kunit", "timing.c", "value <= max))", "value < max))"),

    # A lock or a link dropped
    ("no-lock-in-sysfs", "demo-v546", "sysfs.c",
     "\tguard(mutex)(&tv->lock);\n\n\treturn itv_dimming_set", "\treturn itv_dimming_set"),
    ("no-lock-in-timer", "demo-v570", "light.c",
     "\tguard(mutex)(&tv->lock);\n\titv_light_update(tv);", "\titv_light_update(tv);"),
    ("no-host-link", "suspend", "host.c", "\titv_host_link(connector->dev->dev, tv->dev);\n"
     "\titv_host_link(connector->dev->dev, transmitter);\n", ""),
    ("no-early-link", "lifetime-devlink-on", "host.c", "event != BUS_NOTIFY_BOUND_DRIVER",
     "event != BUS_NOTIFY_ADD_DEVICE"),

    # An I2C byte changed
    ("preamble", "dimming", "models.c", "0x26, 0x38, 0x65", "0x26, 0x02, 0x65"),
    ("demo-inverted", "dimming", "tcon.c", "demo_prefix_len] = on;", "demo_prefix_len] = !on;"),
    ("address", "dimming", "models.c", ".address = 0x61", ".address = 0x62"),

    # A guard or a step left out
    ("mode-not-judged", "modes", "sequence.c", "tv->mode.verdict.limit || tv->pins_failed",
     "tv->pins_failed"),
    ("requested-mode", "formats", "host.c", "state->adjusted_mode", "state->mode"),
    ("sellvds-inverted", "formats", "dt.c", "1X7X4_JEIDA, 8, false", "1X7X4_JEIDA, 8, true"),
    ("gate-open-to-fbdev", "video", "external.c", "(BL_CORE_SUSPENDED | BL_CORE_FBBLANK)",
     "BL_CORE_FBBLANK"),
    ("no-edge-spacing", "stereo", "stereo.c", "if (edge)", "if (edge && 0)"),
    ("dimmed-in-3d", "backlight", "converter.c", "? ITV_MAX_LEVEL : level", "? level : level"),
    ("eyes-by-toggling", "eyes", "eyes.c", "!(count & 1) != READ_ONCE(tv->eyes.swap)",
     "!itv_pin_is_high(tv, ITV_PIN_LR)"),
    ("demo-not-restored", "dimming", "sequence.c", "\titv_tcon_restore_demo(tv);\n", ""),
    ("demo-repeated", "dimming", "tcon.c", "tv->tcon.demo == demo)",
     "(!on && tv->tcon.demo == demo))"),
    ("demo-outlasts-power", "dimming", "sequence.c", "= ITV_DEMO_UNKNOWN", "= ITV_DEMO_ON"),
    ("sleep-not-counted", "suspend", "panel.c", "\t/* A host that kept",
     "\ttv->vcc.changed_at = ktime_get_boottime();\n\t/* A host that kept"),
    ("lit-before-select", "suspend", "tcon.c", "fhd_select.len > 0", "fhd_select.len < 0"),
    ("gate-open-in-sleep", "video", "panel.c", "\titv_light_secure(tv);\n\n\treturn", "\treturn"),
    ("doubt-ignored", "faults", "pins.c", "unsure, level < 0", "unsure, false"),
    ("splash-dropped", "takeover", "pins.c", "GPIOD_IN : GPIOD_ASIS", "GPIOD_IN : GPIOD_OUT_LOW"),
    ("converter-left-on", "shutdown", "panel.c", "\t.shutdown = itv_shutdown,",
     "\t.shutdown = 0 ? itv_shutdown : NULL,"),
    ("parent-taken-for-vcc", "faults", "supply.c", "supply->on ? ret : 0", "ret"),
    ("vcc-cut-under-a-pin", "faults", "power.c", "!itv_pins_need_vcc(tv)", "true"),
    ("vcc-kept-at-unbind", "faults", "panel.c", "\titv_supply_set(tv, &tv->vcc, false);\n", ""),
    ("pull-up-adopted", "takeover", "sequence.c", "if (itv_light_adopt(tv, powered))",
     "if (itv_light_adopt(tv, powered) || (powered && tv->pins.high))"),
    ("no-retry", "faults", "itv.h", "ITV_ATTEMPTS\t3", "ITV_ATTEMPTS\t1"),
)]
