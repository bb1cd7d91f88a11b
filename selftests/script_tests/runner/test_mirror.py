# SPDX-License-Identifier: GPL-2.0
"""Which mirror the set-up takes, with a stand-in for apt-get that fetches nothing."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from panel_tv.workstation import TOP

APT_GET = """#!/bin/sh
case $* in
*'Label: Debian') echo "$LISTED" ;;
*'Label: Debian-Security') echo "$LISTED_SECURITY" ;;
*update) [ -z "$DOWN" ] || { printf 'Err:1 x\\nE: no Release file\\nE: more\\n' >&2; exit 100; } ;;
*download*) printf 'Err:1 x\\nE: 404 Not Found\\n' >&2; exit 100 ;;
esac
"""
LIBRARIES = '. "$TOP/scripts/lib/common.sh"; . "$TOP/scripts/lib/debian.sh"; '
SCRIPT = LIBRARIES + """
use_apt arm64 bookworm bookworm-security; cut -d ' ' -f 3 "${APT_CONFIG%/*}/sources.list"
"""


def use_apt(script=SCRIPT, **variables):
    with tempfile.TemporaryDirectory() as directory:
        for name, text in (("apt-get", APT_GET), ("sudo", '#!/bin/sh\nexec "$@"\n')):
            Path(directory, name).write_text(text)
            Path(directory, name).chmod(0o755)
        return subprocess.run(["bash", "-c", script], text=True, capture_output=True, env={
            "TOP": str(TOP), "PATH": f"{directory}:{os.environ['PATH']}",
            "PANEL_CACHE": directory, **variables})


class Mirror(unittest.TestCase):
    def takes(self, uris, **variables):
        done = use_apt(**variables)
        self.assertEqual((done.stdout.split(), done.returncode), (uris, 0), done.stderr)

    def refuses(self, words, **variables):
        done = use_apt(**variables)
        self.assertEqual((done.stdout, done.returncode), ("", 2))
        self.assertIn(words, done.stderr.splitlines()[-1])
        self.assertNotIn("Err:", done.stderr)

    def test_apts_own(self):
        self.takes(["file:/a/", "file:/b/"], LISTED="file:/a/", LISTED_SECURITY="file:/b/")

    def test_apt_lists_no_security_source(self):
        self.takes(["file:/a/", "file:/a-security"], LISTED="file:/a/")

    def test_the_variable_overrules_apt(self):
        self.takes(["file:/c", "file:/c-security"], DEBIAN_MIRROR="file:/c", LISTED="file:/a/",
                   LISTED_SECURITY="file:/b/")

    def test_both_variables(self):
        self.takes(["file:/c", "file:/d"], DEBIAN_MIRROR="file:/c",
                   DEBIAN_SECURITY_MIRROR="file:/d")

    def test_no_debian_source(self):
        self.refuses("set DEBIAN_MIRROR")

    def test_no_url(self):
        self.refuses("DEBIAN_MIRROR is 'debian', not a URL", DEBIAN_MIRROR="debian")

    def test_a_mirror_that_is_down(self):
        self.refuses("(no Release file): DEBIAN_MIRROR chooses another", DEBIAN_MIRROR="file:/c",
                     DOWN="1")

    def test_a_mirror_that_lacks_a_file_that_it_lists(self):
        self.refuses("cannot download a b (404 Not Found): DEBIAN_MIRROR chooses another",
                     script=LIBRARIES + 'cd "$CACHE"; unpack a b')

    def test_debians_packaged_5_10_comes_from_debian_11(self):
        self.refuses("kernel: cannot fetch the lists of bullseye (", DEBIAN_MIRROR="file:/c",
                     DOWN="1", script='"$TOP/scripts/kernel" debian 5.10')

    def test_updating_apts_own_lists_is_announced(self):
        self.assertIn("Updating apt's lists", use_apt().stderr)
