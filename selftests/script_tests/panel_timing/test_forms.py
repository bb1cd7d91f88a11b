# SPDX-License-Identifier: GPL-2.0
"""--check: a mode as programs other than X's own print it."""

import unittest

from .limits import TABLES
from .tool import make, run

POLARITY = {"+": "P", "-": "N"}

# Each function below writes a mode in one form. It takes the clock in kHz, the four horizontal and
# the four vertical lengths, and the polarities of the two syncs, such as "+-".


def positions(*axes):
    return " ".join(str(sum(axis[:i + 1])) for axis in axes for i in range(4))


def modeline(khz, h, v, syncs):
    return f"{khz / 1000} {positions(h, v)} {syncs[0]}hsync {syncs[1]}vsync"


def x_log(khz, h, v, syncs):
    return (f'[    21.408] (II) modeset(0): Modeline "1920x1080"x60.0  {modeline(khz, h, v, syncs)}'
            " (67.5 kHz eP)\n")


def modetest(khz, h, v, syncs):
    flags = ", ".join(f"{POLARITY[sync].lower()}{axis}sync" for sync, axis in zip(syncs, "hv"))
    return f"  #3 1920x1080 59.94 {positions(h, v)} {khz} flags: {flags}; type: driver\n"


def kernel_log(khz, h, v, syncs):
    flags = (1 if syncs[0] == "+" else 2) | (4 if syncs[1] == "+" else 8)
    return ('[   12.345678] [drm:drm_mode_debug_printmodeline] Modeline "1920x1080": '
            f"60 {khz} {positions(h, v)} 0x40 {flags:#x}\n")


def edid_decode(khz, h, v, syncs):
    return "".join([
        f"    DTD 2:  {h[0]}x{v[0]}   59.940060 Hz  16:9     67.433 kHz    {khz / 1000:.6f} MHz"
        " (1210 mm x 680 mm)\n",
        *(f"{'':17}{a}front {f:4} {a}sync {s:3} {a}back {b:4} {a}pol {POLARITY[sync]}\n"
          for a, (_, f, s, b), sync in zip("HV", (h, v), syncs))])


def node(khz, h, v, syncs):
    cells = {"clock-frequency": khz * 1000}
    for a, axis, sync in zip("hv", (h, v), syncs):
        cells.update(zip((f"{a}active", f"{a}front-porch", f"{a}sync-len", f"{a}back-porch"), axis))
        cells[f"{a}sync-active"] = int(sync == "+")
    return "panel-timing {\n" + "".join(f"\t{k} = <{n}>;\n" for k, n in cells.items()) + "};\n"


def status(khz, h, v, _):
    return (f"mode: {h[0]}x{v[0]}, {khz * 1000} Hz, h {h[1]}/{h[2]}/{h[3]}, "
            f"v {v[1]}/{v[2]}/{v[3]} (front/sync/back)\n")


def fbset(khz, h, v, syncs):
    return "".join([
        f'\nmode "{h[0]}x{v[0]}-60"\n    # D: {khz / 1000:.3f} MHz, H: 67.500 kHz, V: 60.000 Hz\n',
        f"    geometry {h[0]} {v[0]} {h[0]} {2 * v[0]} 32\n",
        f"    timings {10**9 // khz} {h[3]} {h[1]} {v[3]} {v[1]} {h[2]} {v[2]}\n",
        *(f"    {a}sync high\n" for a, sync in zip("hv", syncs) if sync == "+"),
        "    rgba 8/16,8/8,8/0,0/0\nendmode\n"])


def fbset_x(khz, h, v, syncs):
    return (f'\nMode "{h[0]}x{v[0]}"\n    # D: {khz / 1000:.3f} MHz, H: 67.500 kHz, V: 60.000 Hz\n'
            f"    DotClock {khz / 1000:.3f}\n    HTimings {positions(h)}\n"
            f'    VTimings {positions(v)}\n    Flags    "{syncs[0]}HSync" "{syncs[1]}VSync"\n'
            "EndMode\n")


def pi_timings(khz, h, v, syncs):
    axes = (f"{axis[0]} {int(sync == '+')} {axis[1]} {axis[2]} {axis[3]}"
            for axis, sync in zip((h, v), syncs))
    return f"hdmi_timings={' '.join(axes)} 0 0 0 60 0 {khz * 1000} 3\n"


def pi_overlay(khz, h, v, syncs):
    return f"dtoverlay=vc4-kms-dpi-generic,clock-frequency={khz * 1000}\n" + "".join(
        f"dtparam={a}active={active},{a}fp={f},{a}sync={s},{a}bp={b}"
        + (f",{a}sync-invert\n" if sync == "-" else "\n")
        for a, (active, f, s, b), sync in zip("hv", (h, v), syncs))


FORMS = (x_log, modetest, kernel_log, edid_decode, node, status, fbset, fbset_x, pi_timings,
         pi_overlay)
H, V = (1920, 88, 44, 148), (1080, 16, 5, 24)
MODE = 148500, H, V, "++"
LEGAL = "V546HK3-PS5: legal at 60.000 Hz; 2D and 3D\n"
TEXTS = [form(*MODE) for form in FORMS]
X_LOG, MODETEST, KERNEL_LOG, EDID, NODE, STATUS, FBSET, FBSET_X, PI, PI_OVERLAY = TEXTS


def check(text, model="v546hk3"):
    return run(model, "--check", "-", stdin=text)


class Forms(unittest.TestCase):
    def legal(self, text):
        with self.subTest(text=text):
            result = check(text)
            self.assertEqual((result.returncode, result.stdout), (0, LEGAL), result.stderr)

    def test_each_figure_means_what_it_does_in_a_modeline(self):
        # The first clock is one that fbset's whole picoseconds can give.
        modes = [(320000, H, V, "++"), (297000, H, V, "-+"), (297000, H, V, "+-")]
        for i in range(4):
            modes += [(297000, (*H[:i], 4, *H[i + 1:]), V, "++"),
                      (297000, H, (*V[:i], 3, *V[i + 1:]), "++")]
        for mode in modes:
            wanted = check(modeline(*mode), "v500dk1")
            self.assertEqual(wanted.returncode, 1)
            for form in FORMS:
                if form != status or mode[3] == "++":
                    with self.subTest(form=form.__name__, mode=mode):
                        self.assertEqual(check(form(*mode), "v500dk1").stdout, wanted.stdout)

    def test_as_editors_and_web_pages_leave_them(self):
        for text in TEXTS:
            for variant in (text, text.upper(), text.lower(), text.strip(), "\ufeff" + text,
                            text.replace("\n", "\r\n"), text.replace("\n", "\r"),
                            text.replace(" ", "\t"), text.replace(" ", "\u00a0"),
                            text.replace('"1920x1080"', "\u201c1920x1080\u201d"),
                            f"$ the command that printed it\n\n{text}\n"):
                self.legal(variant)
            self.assertEqual(run("v546hk3", "--check", text).stdout, LEGAL)
            self.assertEqual(run("v546hk3", "--check", *text.split()).stdout, LEGAL)
            for encoding in "utf-16-le", "utf-16-be":
                self.legal(("\ufeff" + text).encode(encoding))

    def test_other_versions_and_surroundings(self):
        figures = positions(H, V)
        for text in (
                "  modes:\n\tindex name refresh (Hz) hdisp hss hse htot vdisp vss vse vtot\n"
                + MODETEST + "  props:\n",
                f"  1920x1080 60 {figures} 148500 flags: ; type: preferred",
                f"1920x1080 60.00 {figures} 148500",
                f'Modeline 37:"1920x1080" 60 148500 {figures} 0x48 0x5',
                f'\tmode: "1920x1080": 60 148500 {figures} 0x48 0x100005',
                f'{EDID.splitlines()[0]}\n  Modeline "1920x1080_60.00" {modeline(*MODE)}',
                f"  Standard Timings:\n    1280x1024 60.020 Hz\n{EDID}",
                EDID.replace("88", "80").replace(" 148 Hpol P", " 140 Hpol P Hborder 8"),
                f"model: V546HK3-PS5\n{STATUS}verdict: within every limit\n",
                NODE.replace("<88>", "<80 0x58 96>").replace("<148500000>", "<148500999>"),
                NODE.replace("\thsync-len", "// hactive = <1>;\n/* }; */ pixelclk-active = <0>;"
                             "hsync-len"),
                'panel {\n\tlabel = "TV";\n\ttiming: ' + NODE + "\tport { };\n};\n",
                "\n".join(NODE.splitlines()[1:-1]),
                f"1920x1080 148.5 {figures}"):
            self.legal(text)

    def test_other_spellings_of_fbset(self):
        for text in (
                FBSET + "\nFrame buffer device information:\n    Name        : mxs\n",
                FBSET.replace("    timings", "#   timings 13468 1 2 3 4 5 6\n    timings"),
                FBSET.replace("hsync high", "hsync low\n laced false\n csync low\n accel true"),
                "fbset -g 1920 1080 1920 1080 32 -t 6734 148 88 24 16 44 5 -hsync high",
                f'Section "Monitor"\n{FBSET_X}EndSection\n'.replace('"+HSync" "+VSync"', "+HSync")):
            self.legal(text)

    def test_other_spellings_of_config_txt(self):
        for text in (
                PI.replace("hdmi", "dpi"), PI.replace("=", ":1="), PI.replace("=", " = "),
                PI.replace(" ", ","), PI.replace(" ", "; "), PI.replace(" 60 ", " 59.94 "),
                PI.replace("=", '="').replace("\n", '"'), PI.replace("\n", " # 1080p 60"),
                "vcgencmd " + PI.replace("=", " ").replace("\n", ' && tvservice -e "DMT 87"'),
                f"hdmi_timings:0=\nhdmi_cvt:0=\n{PI}",
                f'[all]\n# Modeline "tv" {modeline(*MODE)}\n#{PI.replace("88", "8")}'
                f"hdmi_group=2\nhdmi_mode=87\n{PI}dtparam=audio=on\n",
                PI_OVERLAY.replace("\ndtparam=", ","), PI_OVERLAY.replace("\ndtparam=", ", "),
                PI_OVERLAY + "#dtparam=de-invert\ndtparam=rgb888,pixclk-invert\n"):
            self.legal(text)

    def test_what_config_txt_adds_to_the_figures(self):
        self.assertEqual(check(PI.replace(" 60 ", " 50 ")).stdout,
                         LEGAL + "  the line says 50 Hz, but its clock and totals decide\n")
        self.assertIn("refused: de-active must be 1",
                      check(PI_OVERLAY + "dtparam=de-invert\n").stdout)

    def test_what_the_tool_prints_it_reads(self):
        for table in TABLES:
            timing = table.timing
            khz = round(timing.htotal.typ * timing.vtotal.typ * timing.hz.typ / 1000) * table.links
            made = make(table, timing.hz.typ, khz)
            with self.subTest(table=table):
                self.assertRegex(check(made.stdout, table.model).stdout, r"^\S+ legal at .*\n$")

    def test_interlaced_and_doubled(self):
        field = "Vfront 2 Vsync 5 Vback 15 Vpol P"
        for text in (MODETEST.replace("pvsync", "pvsync, interlace"),
                     MODETEST.replace("pvsync", "pvsync, dblclk"),
                     KERNEL_LOG.replace("0x5", "0x15"), KERNEL_LOG.replace("0x5", "0x25"),
                     NODE.replace("};", "interlaced; };"), NODE.replace("};", "doubleclk; };"),
                     FBSET.replace("rgba", "laced true\n rgba"),
                     FBSET.replace("rgba", "double true\n rgba"),
                     FBSET_X.replace('"+HSync"', '"Interlace" "+HSync"'),
                     PI.replace(" 60 0 ", " 60 1 "),
                     "\n".join([*EDID.replace("1080 ", "1080i ").splitlines()[:2],
                                f"{field} Vfront +0.5 Odd Field",
                                f"{field} Vback  +0.5 Even Field"])):
            with self.subTest(text=text):
                self.assertIn("refused: scan is interlaced or doubled", check(text).stdout)

    def test_a_node_is_judged_as_the_driver_judges_one(self):
        for text, why in ((node(148500, (1920, 89, 44, 147), V, "++"), "89 pixels does not divide"),
                          (NODE.replace("};", "de-active = <0>; };"), "de-active must be 1")):
            result = check(text)
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stdout, f"refused: .*{why}")
        bare = "".join(line for line in node(297000, H, V, "--").splitlines(True)
                       if "sync-active" not in line)
        self.assertIn("legal at 120.000 Hz", check(bare, "v500dk1").stdout)

    def test_the_status_has_no_polarity(self):
        self.assertRegex(check(status(297000, H, V, "++"), "v500dk1").stdout,
                         "legal at 120.000 Hz.*\n  if both syncs are positive")

    def test_several_modes_each_get_a_verdict(self):
        illegal = 173000, H, V, "++"
        for first in (*FORMS, modeline):
            for second in (*FORMS, modeline):
                for modes in (MODE, illegal), (illegal, MODE):
                    text = f"{first(*modes[0])}\n{second(*modes[1])}"
                    with self.subTest(text=text):
                        result = check(text)
                        self.assertEqual(result.returncode, 1, result.stderr)
                        self.assertIn(": 1 legal, 1 refused, 0 not checked\n", result.stdout)

    def test_anything_else_gets_its_cause_and_the_list_of_forms(self):
        figures = positions(H, V)
        for text, cause in [
            ("1920x1080@60", "no mode in a form known here"),
            ("HDMI-1 connected 1920x1080+0+0\n   1920x1080     60.00*+  50.00", "--verbose"),
            (f"1920x1080 60 {figures}", "the line has no clock"),
            (f"  1920x1080 60 {figures} flags: phsync, pvsync; type: driver", "has no clock"),
            (f"#0 1920x1080 60.00 {figures}", "has no clock"),
            (MODETEST.replace("148500", "148500000"), "'148500000' is no clock in kHz"),
            (MODETEST.replace("pvsync", "csync"), "'csync' is no flag"),
            (KERNEL_LOG.replace("0x5", "0x45"), "0x40, in the flags 0x45, is no flag"),
            (KERNEL_LOG.replace("0x5", "0x7"), "hsync is both positive and negative"),
            (EDID.splitlines()[0], "edid-decode -L"),
            ("mode: none\n", "while the panel shows a picture"),
            (NODE.replace("\tvsync-len = <5>;\n", ""), "the node has no vsync-len"),
            (NODE.replace("hsync-active", "hsync-activ"), "'hsync-activ' is no property"),
            (NODE.replace("vsync-len", "hsync-len"), "hsync-len is given twice"),
            (NODE.replace("<88>", "<(44 * 2)>"), "hfront-porch: '(44' is no plain number"),
            (NODE.replace("<88>", "<4294967384>"), "no plain number of 32 bits"),
            (NODE.replace("<88>", "<80 88>"), "hfront-porch: give one number"),
            (NODE.replace("<88>;", "<88>"), "is not of the form NAME = <NUMBER>;"),
            (FBSET.replace("6734 148 88 24 16 44 5", "0 0 0 0 0 0 0"), "under any DRM driver"),
            (FBSET_X.replace("DotClock 148.500", "DotClock Unknown"), "under any DRM driver"),
            (FBSET.replace(" 44 5", " 44"), "timings must have 7 figures, not 6"),
            (FBSET.replace("6734", "148.5"), "'148.5' is no pixel's length in picoseconds"),
            (FBSET.replace("geometry", "#"), "geometry line is missing"),
            (FBSET.replace("timings", "#"), "timings line is missing"),
            (FBSET.replace("hsync high", "hsync hihg"), "'hihg' is no value of hsync"),
            (FBSET.replace("hsync", "csync"), "'csync' is no flag"),
            (FBSET_X.replace("VTimings", "#"), "the VTimings line is missing"),
            (FBSET_X.replace("+VSync", "Composite"), "'Composite' is no flag"),
            (PI.replace(" 0 0 0", " 0 0"), "hdmi_timings must have 17 figures, not 16"),
            (PI.replace("1920 1", "1920 2"), "'2' is no h_sync_polarity"),
            (PI.replace("0 60", "4 60"), "pixel_rep is 4"),
            (PI.replace("148500000", "148.5"), "'148.5' is no clock in Hz"),
            ("#" + PI, "no mode in a form known here"),
            (PI_OVERLAY.replace(",vsync=5", ""), "parameters have no vsync"),
            (PI_OVERLAY.replace("hfp=88", "hfp=8B"), "'8B' is no value of hfp"),
            ("hdmi_mode=87\nhdmi_cvt=1920 1080 60", '"cvt 1920 1080 60"'),
            ("hdmi_cvt:1 1920 1080 60 3 0 0 1", '"cvt -r 1920 1080 60"'),
            ("hdmi_cvt=1920 1080 60 1 1 1 0", '"cvt 1920 1080 60"'),
            ("dpi_group=1\ndpi_mode=16", "dpi_mode only numbers a mode"),
        ]:
            with self.subTest(text=text):
                result = check(text)
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertIn(cause, result.stderr)
                self.assertIn("one of these forms:\n  cvt", result.stderr)
