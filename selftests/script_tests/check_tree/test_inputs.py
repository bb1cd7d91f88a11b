# SPDX-License-Identifier: GPL-2.0
"""A base tree followed by overlays, each compiled or as source."""

import codecs
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from panel_tv import workstation
from panel_tv.devicetree import source, treefile
from panel_tv.devicetree.inputs import read_tree
from panel_tv.workstation import TOP, Failure, provide
from selftests.build_tests.bindings import overlays as examples

from .command import SCRIPT, run, run_here
from .trees import BOARD, dtc

PLUGIN = "/dts-v1/;\n/plugin/;\n"
# The first line of a test's own text is line 4.
START = PLUGIN + "#include <dt-bindings/gpio/gpio.h>\n"
PIN = START + "&panel {\n\tsellvds-gpios = <&gpio 5 GPIO_ACTIVE_LOW>;\n};\n"
ADAPTER_BOARD = TOP / "docs/adapter-board.dtso"


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def compiled(name, text):
    workstation.run("dtc", "-q", "-@", "-O", "dtb", "-o", name, stdin=text)
    return name


@pytest.fixture(autouse=True)
def base_in_the_current_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    compiled("base.dtb", BOARD)


@pytest.fixture(scope="module")
def kernel():
    return provide("kernel", "source", "6.12")


def assert_has_the_pin(root):
    gpio = root.children["gpio"].number("phandle")
    assert root.children["panel"].cells("sellvds-gpios") == [gpio, 5, 1]


def refusal(*files):
    with pytest.raises(Failure) as failure:
        read_tree(files)
    return str(failure.value)


@pytest.mark.parametrize("name", ["tv.dtso", "my dir/my tv.dtso", "-tv.dtso", "@tv.dtso",
                                  'a "b\\c".dtso', "\N{CYRILLIC SMALL LETTER YA}.txt"])
def test_any_name_works_and_is_reported(name):
    assert_has_the_pin(read_tree(["base.dtb", write(name, PIN)]))
    write(name, PIN.replace("LOW", "LO"))
    assert f"{name}:5: GPIO_ACTIVE_LO is not defined" in refusal("base.dtb", name)


@pytest.mark.parametrize("data", [
    PIN.replace("\n", "\r\n").encode(), codecs.BOM_UTF8 + PIN.encode(),
    PIN.rstrip().encode(), PIN.encode() + "// 10 \N{MICRO SIGN}s, don't\n".encode("latin-1")])
def test_source_as_other_editors_save_it(data):
    assert_has_the_pin(read_tree(["base.dtb", write("tv.dtso", data)]))


def test_a_compiled_overlay_on_a_base_from_source():
    overlay = compiled("tv.dtbo", PLUGIN + "&panel { sellvds-gpios = <&gpio 5 1>; };")
    assert_has_the_pin(read_tree([write("base.dts", BOARD), overlay]))


def test_a_padded_base():
    workstation.run("dtc", "-q", "-@", "-O", "dtb", "-p", "9999", "-o", "padded.dtb", stdin=BOARD)
    assert_has_the_pin(read_tree(["padded.dtb", write("tv.dtso", PIN)]))


def test_source_from_a_pipe():
    result = run(SCRIPT, Path("base.dtb").absolute(), "/dev/stdin",
                 input=START + "&panel { x = <GPIO_ACTIVE_LOW>; };")
    assert (result.returncode, result.stderr) == (1, "")
    assert "error: /panel/x" in result.stdout


def test_options_between_files_and_a_name_with_a_dash():
    write("-tv.dtso", START + "&vcc { regulator-always-on; };")
    assert run_here("base.dtb", "--strict", "./-tv.dtso").returncode == 1
    assert run_here("--strict", "--", "base.dtb", "-tv.dtso").returncode == 1
    assert run_here("--", "base.dtb", "-tv.dtso").returncode == 0


def test_overlays_apply_in_order():
    first = write("first.dtso", PLUGIN + "&{/} { added: extra { x = <1>; }; };")
    second = write("second.dtso", PLUGIN + "&added { x = <2>; };")
    assert read_tree(["base.dtb", first, second]).children["extra"].cells("x") == [2]
    assert refusal("base.dtb", second, first) == (
        "second.dtso:3: the label added comes from first.dtso; give that overlay before this one")


@pytest.mark.parametrize("directive", ["#include", "/include/"])
def test_files_beside_the_source_come_first(directive):
    write("part.dtsi", "&panel { x = <1>; };")
    write("board/part.dtsi", "&panel { x = <2>; };")
    overlay = write("board/tv.dtso", f'{PLUGIN}{directive} "part.dtsi"\n')
    assert read_tree(["base.dtb", overlay]).children["panel"].cells("x") == [2]


@pytest.mark.parametrize("below", ["", "include/", "scripts/dtc/include-prefixes/"])
def test_the_users_headers_come_before_ours(below):
    write(f"my linux/{below}dt-bindings/gpio/gpio.h", "#define GPIO_ACTIVE_LOW 77\n")
    root = read_tree(["base.dtb", write("tv.dtso", PIN)], ["my linux"])
    assert root.children["panel"].cells("sellvds-gpios")[2] == 77


@pytest.mark.parametrize("text, start", [
    ("#include <dt-bindings/leds/common.h>",
     "tv.dtso:4: cannot find dt-bindings/leds/common.h; give your kernel's source or headers "
     "with -I DIR"),
    ("&panel {\n\tx =\t<(1 | IRQ_TYPE_NONE)>;\n};",
     "tv.dtso:5: IRQ_TYPE_NONE is not defined; check its spelling and its #include, or give your "
     "kernel's source or headers with -I DIR"),
    ("&panel { x = <GPIO_ACTIVE_LOW AM62X_IOPAD(1, 2)>; };", "tv.dtso:4: AM62X_IOPAD is not"),
    ("#error choose a model", "tv.dtso:4: #error choose a model"),
    ("&panel {\nx = <1>\ny = <2>;\n};", "tv.dtso:6: syntax error at or just before 'y = <2>;'"),
    ("&panel {\nx;\nx;\n};", "tv.dtso:5: /fragment@0/__overlay__:x: Duplicate property name"),
    ('#include "broken.dtsi"', "broken.dtsi:2: syntax error"),
    ('/include/ "absent.dtsi"', 'tv.dtso: dtc failed: FATAL ERROR: Couldn\'t open "absent.dtsi"'),
    ("\n&pannel { x; };", "tv.dtso:5: base.dtb has no label pannel (nearest: panel"),
    ("&panel { x = <&zzz &qqq>; };", "tv.dtso:4: base.dtb has no label zzz, qqq"),
    ("&{/i2c/brige} { x; };", "tv.dtso:4: base.dtb has no node /i2c/brige (nearest: /i2c/bridge"),
    ("&{/} { new { }; };\n&{/new} { x; };\n&{/old} { x; };",
     "tv.dtso:6: base.dtb has no node /old"),
    ("/ {\nextra { };\n};\n&panel { x; };", "tv.dtso:5: extra would not be applied"),
    ("/ { fragment@0 { target = <&panel>; _overlay_ { }; }; };",
     "tv.dtso:4: fragment@0 has no __overlay__ node"),
    ("/ { fragment@0 { __overlay__ { }; }; };", "tv.dtso: fragment@0 has no target"),
    ("/ { fragment@0 { target = <999>; __overlay__ { }; }; };",
     "tv.dtso: fdtoverlay cannot apply it to base.dtb: FDT_ERR_"),
    ("/ { };", "tv.dtso: this overlay changes nothing")])
def test_a_mistake_in_an_overlay_is_named(text, start):
    write("broken.dtsi", "&panel {\nx = ;\n};\n")
    message = refusal("base.dtb", write("tv.dtso", f"{START}{text}\n"))
    assert message[:len(start)] == start
    assert "\n" not in message


def test_a_missing_directive_is_named():
    assert "add /plugin/;" in refusal("base.dtb", write("a.dtso", "/dts-v1/;\n&panel { x; };"))
    assert "does not begin with /dts-v1/" in refusal("base.dtb", write("a.dtsi", "&panel { x; };"))


def test_a_label_that_a_compiled_overlay_needs():
    overlay = compiled("tv.dtbo", PLUGIN + "&pannel { x; };")
    assert refusal("base.dtb", overlay).startswith("tv.dtbo: base.dtb has no label pannel (")


def test_a_base_without_labels_takes_only_paths():
    base = write("plain.dtb", dtc(BOARD))
    assert "build it with dtc -@" in refusal(base, write("tv.dtso", PIN))
    by_path = write("path.dtso", PLUGIN + "&{/panel} { x; };")
    assert "x" in read_tree([base, by_path]).children["panel"]


def test_files_in_the_wrong_order_or_number():
    overlay = write("tv.dtso", PIN)
    assert "give the board's tree first: BOARD.dtb tv.dtso" in refusal(overlay)
    assert "give the board's tree, base.dtb, before it" in refusal(overlay, "base.dtb")
    assert "base.dtb and b.dts are both whole trees" in refusal("base.dtb", write("b.dts", BOARD))


def test_a_raspberry_pi_overlay_keeps_its_defaults_and_says_so(capsys):
    root = read_tree(["base.dtb", write("pi.dts", START + """/ {
        compatible = "brcm,bcm2711";
        fragment@0 {
            target = <&panel>;
            pins: __overlay__ { sellvds-gpios = <&gpio 5 GPIO_ACTIVE_LOW>; };
        };
        fragment@1 { target-path = "/"; __overlay__ { extra { }; }; };
        fragment@2 { target = <&panel>; turned: __dormant__ { rotation = <180>; }; };
        __overrides__ { pin = <&pins>, "sellvds-gpios:4"; turn = <0>, "+2"; };
    };""")])
    assert_has_the_pin(root)
    phandle = read_tree(["base.dtb"]).children["panel"].number("phandle")
    assert root.phandles[phandle] is root.children["panel"]
    assert "extra" in root and "rotation" not in root.children["panel"]
    assert capsys.readouterr().err.splitlines() == [
        "pi.dts: note: its parameters keep their defaults: pin, turn",
        "pi.dts: note: its dormant fragments are not applied: fragment@2"]


def test_a_second_label_on_a_node_keeps_its_references_or_says_that_it_breaks_them(capsys):
    root = read_tree(["base.dtb", write("tv.dtso", PLUGIN + "&{/} { rail: vcc { }; };")])
    # The outcome depends on the version of fdtoverlay.
    is_broken = root.children["panel"].target("power-supply") is None
    assert is_broken == ("tv.dtso: note: its label on /vcc" in capsys.readouterr().err)


def test_a_second_label_on_a_node_without_references_is_harmless(capsys):
    root = read_tree(["base.dtb", write("tv.dtso", PLUGIN + "&{/} { tv: panel { x; }; };")])
    assert "x" in root.children["panel"]
    assert capsys.readouterr().err == ""


def test_a_deletion_and_a_warning_are_not_passed_over(capsys):
    text = START + "#warning unfinished\n&panel { /delete-property/ backlight; };"
    assert "backlight" in read_tree(["base.dtb", write("tv.dtso", text)]).children["panel"]
    warning, deletion = capsys.readouterr().err.splitlines()
    assert warning.startswith("tv.dtso:4:") and "unfinished" in warning
    assert deletion.startswith("tv.dtso:5: note: an overlay can delete only")


def test_a_copy_of_the_reference_circuit_finds_the_overlay_that_it_includes(capsys):
    copy = treefile.load(shutil.copy(ADAPTER_BOARD, "mine.dtso"), [])
    assert "mine.dtso: note: it includes the unchanged example" in capsys.readouterr().err
    assert copy.blob == treefile.load(str(ADAPTER_BOARD), []).blob
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("header", sorted(source.OUR_HEADERS.rglob("*.h")),
                         ids=lambda header: header.name)
def test_our_headers_have_the_kernels_values(header, kernel):
    constants = re.findall(r"^#define (\w+) (\w+)$", header.read_text(), re.MULTILINE)
    assert len(constants) == header.read_text().count("#") > 0
    assertions = [f'_Static_assert({name} == {value}, "{name}");' for name, value in constants]
    theirs = kernel / "include" / header.relative_to(source.OUR_HEADERS)
    done = subprocess.run(["gcc", "-fsyntax-only", "-include", theirs, "-x", "c", "-"],
                          input="\n".join(assertions), text=True, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")


def shipped_overlays():
    """Yield each overlay with one of its base trees, and the kernel that has that tree."""
    stable = dict(examples.boards("6.12"))
    stable[ADAPTER_BOARD] = re.search(r"Base: (\S+)", ADAPTER_BOARD.read_text())[1]
    for overlay, base in (dict(examples.boards("newest")) | stable).items():
        if overlay in stable:
            yield pytest.param(overlay, base, "6.12", id=overlay.stem)
        else:
            yield pytest.param(overlay, base, "newest", id=overlay.stem, marks=pytest.mark.deep)


@pytest.mark.parametrize("overlay, base, series", shipped_overlays())
def test_each_shipped_overlay_passes_from_its_source(overlay, base, series):
    linux = provide("kernel", "source", series)
    directories = [linux / "arch/arm64/boot/dts", linux / "arch/arm/boot/dts",
                   Path(examples.__file__).parent]
    base_source = next(directory / base for directory in directories if (directory / base).exists())
    write("board.dtb", treefile.load(str(base_source), [str(linux)]).blob)

    # Only the base tree was compiled with the kernel's headers.
    result = run_here("--strict", "board.dtb", overlay)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    assert treefile.load(str(overlay), []).blob == treefile.load(str(overlay), [str(linux)]).blob
