# SPDX-License-Identifier: GPL-2.0
"""X, U and z mean "no data", which only the ends of a file and an unused channel may have."""

import pytest

from .checker import CheckerTest
from .test_files import TIMED, UNTIMED
from .test_long import NOISY, chunk_size, saving_no_samples
from .waves import EARLY, sampled

HEADING = "Time [ms],vcc,lvds,light\n"
ROWS = "10,0,0,0\n100,1,0,0\n120,1,1,0\n400,1,1,1\n"


@pytest.fixture(params=[1, 1 << 20], ids=["small chunks", "one chunk"])
def any_chunk_size(request):
    with chunk_size(request.param):
        yield


@pytest.mark.usefixtures("any_chunk_size")
class TestCsv(CheckerTest):
    @pytest.mark.parametrize("before, after", [
        ("", "500,X,X,X\n"), ("0,X,X,X\n", ""), ("0,x,x,x\n5,0,x,0\n", "500,1,1,x\n600,x,x,x\n")])
    def test_the_ends_change_no_result(self, before, after):
        expected = self.assert_broken(HEADING + ROWS, "t5")
        assert self.assert_broken(HEADING + before + ROWS + after, "t5") == expected

    def test_the_first_data_is_no_edge(self):
        rules = self.assert_broken(HEADING + "0,X,1,X\n5,1,1,1\n9,1,1,0\n300,1,0,0\n", "")
        assert (rules["t5"]["verdict"], rules["t6"]["worst"]) == ("not seen", 291)

    def test_the_capture_lasts_until_its_data_ends(self):
        for end, broken in ((50, ""), (70, "t3-max")):
            self.assert_broken(HEADING + f"0,1,1,0\n10,1,0,0\n{end},X,X,X\n900,X,X,X\n", broken)

    def test_an_unused_channel(self):
        table = TIMED.replace("\n", ",X\n").replace("light,X", "light,spare")
        assert self.assert_broken(table, "t5") == self.assert_broken(TIMED, "t5")

    @pytest.mark.parametrize("rows, message", [
        (ROWS.replace("120,1,1", "120,1,X"), "line 4: lvds goes to X, which means no data, in the"),
        (ROWS + "500,1,1,X\n600,1,0,X\n", "line 6: light has no data while lvds changes"),
        ("0,0,0,X\n100,1,0,X\n120,1,0,0\n", "light has no data while vcc changes"),
        ("0,0,0,X\n100,0,0,X\n", "light has no data; leave it out with --channel light="),
        (ROWS + "500,X,oops,X\n", "line 6: lvds is 'oops', not a number")])
    def test_what_could_hide_an_edge_is_refused(self, rows, message):
        self.assert_refused(HEADING + rows, message)


class TestSampledCsv(CheckerTest):
    def test_rows_without_data_count_for_the_time(self):
        table = UNTIMED.replace("0,0,0\n", "X,X,X\n", 50) + "X,X,X\n" * 3
        with chunk_size(256), saving_no_samples():
            assert self.assert_broken(table, "t5") == self.assert_broken(UNTIMED, "t5")

    def test_analogue_channels(self):
        table = NOISY.replace("light\n", "light\n-0.101,X,0.01,X\n") + "2.101,12.1,X,X\n"
        with chunk_size(4096), saving_no_samples():
            assert self.assert_broken(table, "t5") == self.assert_broken(NOISY, "t5")


@pytest.mark.parametrize("value", ["x", "U", "z", "Z", "bU "])
class TestVcd(CheckerTest):
    def everywhere(self, value):
        return f'{value}! {value}" {value}#\n'

    def test_the_ends_change_no_result(self, value):
        text = sampled(EARLY).replace("#0\n", f"#0\n{self.everywhere(value)}#7000\n")
        text += self.everywhere(value) + "#9000000\n"
        assert self.assert_broken(text, "t5") == self.assert_broken(sampled(EARLY), "t5")

    def test_the_first_data_is_no_edge(self, value):
        text = sampled("vcc lvds light @9 -light @300 -lvds @310")
        rules = self.assert_broken(text.replace("#0\n", f"#0\n{self.everywhere(value)}#5\n"), "")
        assert (rules["t5"]["verdict"], rules["t6"]["worst"]) == ("not seen", 291)

    def test_a_late_channel_counts_as_off(self, value):
        report = self.report(sampled(EARLY).replace("0#", value + "#", 1)
                             .replace("#112000", "#112000 X#"))
        assert report["broken"] == ["t5"]
        assert report["notes"] == ["light has no data at the start, and counts as off until it has"]

    def test_the_capture_lasts_until_its_data_ends(self, value):
        for end, broken in ((50, ""), (70, "t3-max")):
            self.assert_broken(sampled(f"vcc lvds @10 -lvds @{end}") + f"{value}! #900000", broken)

    def test_an_unused_channel(self, value):
        text = sampled(EARLY + " spare").replace("#520000\n", f"#520000\n{value}$ #520001 1$\n")
        assert "t5" in self.assert_broken(text, "t5")

    def test_what_could_hide_an_edge_is_refused(self, value):
        text = sampled(EARLY)
        self.assert_refused(text.replace("#1108000\n0!", f"#1108000\n{value}!"),
                            f"vcc goes to {value.strip('b ')}, which means no data, in the middle")
        self.assert_refused(text.replace("#900000\n0#", f"#900000\n{value}#"),
                            "light has no data while lvds changes")
