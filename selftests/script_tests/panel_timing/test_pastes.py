# SPDX-License-Identifier: GPL-2.0
"""--check: modes among the other lines that people paste with them."""

import subprocess
import time

import pytest

from .test_forms import EDID, FBSET, FBSET_X, KERNEL_LOG, LEGAL, NODE, PI, STATUS, X_LOG, check
from .tool import SCRIPT, run

FIGURES = "1920 2008 2052 2200 1080 1096 1101 1125"
GOOD = f"148.50 {FIGURES} +hsync +vsync"
TOO_FAST = f"173.00 {FIGURES} +hsync +vsync"

XORG_CONF = f"""\
Section "Device"
    Identifier "card"   # the modeline below is for the sign
    Option     "Monitor-LVDS-1" "sign"
EndSection
Section "Monitor"
    Identifier  "sign"
    HorizSync   60.0 - 70.0
#   Modeline    "old" {TOO_FAST}
    Modeline    "sign #1" {GOOD}
    Option      "PreferredMode" "sign #1"
EndSection
Section "Screen"
    SubSection "Display"
        Modes   "1920x1080" "1280x720"
        Virtual 1920 1080
    EndSubSection
EndSection
"""
SCRIPT_TEXT = """\
#!/bin/sh
# Don't run this (yet) without a display.
read -t 5 answer; ls /sys/class/drm/*/status
sleep 0.50
{}
xrandr --addmode LVDS-1 tv
xrandr --output LVDS-1 --mode tv --pos 0x0
xterm -geometry 80x24 &
"""
XRANDR = """\
Screen 0: minimum 320 x 200, current 1920 x 1080, maximum 4096 x 4096
LVDS-1 connected primary 1920x1080+0+0 (normal left inverted right x axis y axis) 1210mm x 680mm
"""
XRANDR_PROPERTIES = """\
\tTimestamp:  21408
\tTransform:  1.000000 0.000000 0.000000
\t            0.000000 1.000000 0.000000
\tEDID:
\t\t00ffffffffffff000dae000000000000
\tCscMatrix: 65536 0 0 0 0 65536 0 0 0 0 65536 0
\tscaling mode: None
\t\tsupported: None, Full, Center, Full aspect
"""
XRANDR_MODE = """\
  1920x1080 (0x48) 148.500MHz +HSync +VSync *current +preferred
        h: width  1920 start 2008 end 2052 total 2200 skew    0 clock  67.50KHz
        v: height 1080 start 1096 end 1101 total 1125           clock  60.00Hz
"""
MODETEST = f"""\
Connectors:
id\tencoder\tstatus\t\tname\t\tsize (mm)\tmodes\tencoders
35\t34\tconnected\tLVDS-1         \t1210x680\t\t1\t34
  modes:
\tindex name refresh (Hz) hdisp hss hse htot vdisp vss vse vtot
  #0 1920x1080 60.00 {FIGURES} 148500 flags: phsync, pvsync; type: preferred, driver
  props:
\t2 DPMS:
\t\tflags: enum
\t\tenums: On=0 Standby=1 Suspend=2 Off=3

CRTCs:
id\tfb\tpos\tsize
33\t38\t(0,0)\t(1920x1080)
  #0 1920x1080 60.00 {FIGURES} 148500 flags: phsync, pvsync; type: preferred, driver
40\t0\t(0,0)\t(0x0)
  #0  -nan 0 0 0 0 0 0 0 0 0 flags: ; type:

Planes:
id\tcrtc\tfb\tCRTC x,y\tx,y\tgamma size\tpossible crtcs
31\t133\t38\t0,0\t\t0,0\t0       \t0x00000001
"""
TREE = f"""\
/dts-v1/;
#include <dt-bindings/gpio/gpio.h>
/ {{
\tbacklight {{ brightness-levels = <0 100 200 300 400 500 600 700 800 900>; }};
\tpanel {{
\t\t#address-cells = <1>;
{NODE}\t}};
}};
"""


def decoded_edid(model, *options):
    edid = subprocess.run([SCRIPT, model, "--edid"], capture_output=True, check=True).stdout
    return subprocess.run(["edid-decode", *options], input=edid, capture_output=True).stdout


@pytest.mark.parametrize("text", [
    XORG_CONF,
    "".join(f"> {line}\n" for line in XORG_CONF.splitlines()),
    f'Section "Monitor"\n Identifier "tv"\n{FBSET_X} Option "DPMS"\nEndSection\n',
    *(SCRIPT_TEXT.format(command) for command in (
        f"xrandr --newmode tv {GOOD}",
        f"root@sign:~# xrandr --newmode tv {GOOD}",
        f"[ $# = 0 ] && xrandr -d :0 --newmode 'my tv' {GOOD} 2>/dev/null || true",
        f'xrandr --newmode "$name" {GOOD}; echo done',
        f"xrandr --newmode tv {GOOD} --addmode LVDS-1 tv",
        f"xrandr --newmode tv \\\n\t148.50 \\\n\t{FIGURES} \\\n\t+hsync +vsync",
        f'MODE="148.50 {FIGURES}"\nxrandr --newmode tv ${{MODE}} +hsync +vsync',
        f"""MODE='"tv" {GOOD}'\nxrandr --newmode $MODE""",
        f'echo "Modeline \\"tv\\" {GOOD}" >>monitor.conf')),
    f"Here is my modeline, which I can't get to work (on a Pi:\nModeline \"tv\"\n{GOOD}\nThanks!",
    XRANDR + XRANDR_PROPERTIES + XRANDR_MODE + "HDMI-1 disconnected (normal)\n",
    MODETEST,
    MODETEST.replace("#0 1920x1080", "#0 sign"),
    f"{X_LOG}[    21.409] (II) modeset(0): Printing DDC gathered Modelines:\n{X_LOG}" * 50,
    f'{KERNEL_LOG}\tmode: "": 0 0 0 0 0 0 0 0 0 0 0x0 0x0\n',
    f"00 ff ff ff ff ff ff 00 10 20 30 40 50 60 70 80\n{EDID}"
    "      Monitor ranges (GTF): 47-63 Hz V, 60-70 kHz H, max dotclock 160 MHz\n",
    TREE,
    f"# # model: V546HK3-PS5\n# # {STATUS}",
    SCRIPT_TEXT.format("fbset -g 1920 1080 1920 1080 32 -t 6734 148 88 24 16 44 5"),
    f"[pi4]\narm_boost=1\nhdmi_group=2\nhdmi_mode=87\n{PI}dtoverlay=vc4-fkms-v3d\n",
], ids=lambda _: "")
def test_one_mode_among_other_lines(text):
    result = check(text)
    assert (result.returncode, result.stdout, result.stderr) == (0, LEGAL, "")


@pytest.mark.parametrize("text", [
    f'Modeline "tv" {GOOD}\n  Interlace\nEndSection',
    f'Modeline "tv" {GOOD} "Interlace"',
    f'Modeline "tv" {GOOD} (67.5 kHz) Interlace',
    f"xrandr --newmode tv {GOOD} \\\n  interlace",
    f"scan=interlace\nxrandr --newmode tv {GOOD} $scan",
    f"#0 1920x1080 60.00 {FIGURES} 148500 flags: phsync,\npvsync, interlace; type: driver",
    FBSET.replace("rgba", "a line that fbset would refuse\n laced true\n rgba"),
], ids=lambda _: "")
def test_a_flag_that_stands_apart_still_counts(text):
    assert "refused: scan is interlaced" in check(text).stdout


def test_each_of_several_modes_is_named_by_its_line():
    result = check(f'Section "Monitor"\n\tModeline "a" \\\n {GOOD}\n\n\tModeline "b" {TOO_FAST}\n')
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        f"line 3: {GOOD}",
        f"  {LEGAL.strip()}",
        f'line 5: Modeline "b" {TOO_FAST}',
        "  V546HK3-PS5: refused: pixel clock 173000000 Hz is outside 120000000 to 154000000",
        "V546HK3-PS5: 1 legal, 1 refused, 0 not checked"]


def test_without_a_model_one_model_must_accept_every_mode():
    four_links = f"297 {FIGURES} +hsync +vsync"
    assert run("--check", four_links).returncode == 0
    assert run("--check", f"{GOOD}\n{four_links}").returncode == 1
    assert run("--check", f"{GOOD}\n{GOOD.replace('148.50', '149')}").returncode == 0


@pytest.mark.parametrize("options", [[], ["--check"], ["-L", "-p", "-n"], ["-X"]], ids=str)
def test_all_that_edid_decode_prints(options):
    result = check(decoded_edid("v500dk1", *options), "v500dk1")
    assert result.returncode == 0
    assert result.stdout.endswith("V500DK1-LS1: 4 legal, 0 refused, 0 not checked\n")


@pytest.mark.parametrize("other, cause", [
    ("    VIC   4:  1280x720    60.000000 Hz  16:9     45.000 kHz     74.250000 MHz",
     "edid-decode -L"),
    (EDID.replace("MHz", "MH"), "the line above Hfront"),
    (XRANDR + "   1920x1080     60.00*+  50.00", "xrandr --verbose"),
    (XRANDR_MODE.replace("148.500MHz", "148.500"), "expected"),
    ('Modeline "short" 148.5 1920 2008 2052 2200 1080', "ends before the vertical sync start"),
    (f'Modeline "typo" {GOOD.replace("2052", "2O52")}', "'2O52' is no horizontal sync end"),
    (f'Modeline "flag" {GOOD} +hsnyc', "'+hsnyc' is no flag"),
    ("148.5 1920 88 44 148 1080 4 5 36", "is less than"),
    ("xrandr --newmode $(cvt 1920 1080 | sed -n 's/Modeline//p')", "when the script runs"),
    (f'M="{GOOD}"\nM=$1\nxrandr --newmode tv $M', "when the script runs"),
    (FBSET.replace("timings", "#"), "timings line is missing"),
    (FBSET_X.replace("DotClock", "#"), "DotClock line is missing"),
    ("hdmi_group=1\nhdmi_mode=16", "only numbers a mode"),
    ("hdmi_cvt=1920 1080 60", "no porches or clock"),
    ("  #1 1280x720 60.00 1280 1390 1430", "cut short"),
    ("mode: 1280x720, 74250000 Hz, h 110/40", "cut short"),
    ("  1280x720@60Hz 16:9 HorFreq: 45000 Hz Clock: 74.250 MHz", "too old"),
    ("mode: none", "while the panel shows a picture"),
], ids=lambda _: "")
def test_a_mode_that_cannot_be_checked_is_never_passed_over(other, cause):
    for text in f'Modeline "tv" {GOOD}\n{other}\n', f'{other}\nModeline "tv" {GOOD}\n':
        result = check(text)
        assert result.returncode == 2
        assert LEGAL in result.stdout
        assert cause in result.stdout
        assert "modes could not be checked" in result.stderr
    assert check(f"{TOO_FAST}\n{other}\n").returncode == 1


def test_the_limit_on_the_number_of_modes():
    assert check(f"{GOOD}\n" * 1000).returncode == 0
    result = check(f"{GOOD}\n" * 1001)
    assert result.returncode == 2
    assert "the limit is 1000 modes" in result.stderr


@pytest.mark.parametrize("piece", ["1", "1920 ", "a", '"', "\n", "/* hactive = ", "1x", "a=$a "])
def test_the_time_does_not_grow_with_the_square_of_the_length(piece):
    started = time.process_time()
    assert check(piece * (100_000 // len(piece))).returncode == 2
    assert time.process_time() - started < 2
