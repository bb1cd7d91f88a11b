# SPDX-License-Identifier: GPL-2.0
"""Writes the results of "try" in JUnit's XML format, which CI services read."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from .judge import Result

# XML 1.0 has no way to write these characters, which a log or a file's name may hold.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _text(text: str) -> str:
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def write(path: Path, name: str, results: Sequence[Result], output: str) -> None:
    """Write one suite with a test case for each result. output is kept as its standard output."""
    counts = {"tests": str(len(results)),
              "failures": str(sum(1 for result in results if result.problem))}
    suites = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(suites, "testsuite", counts, name=_text(name), errors="0")
    for result in results:
        case = ElementTree.SubElement(suite, "testcase", classname=_text(name),
                                      name=_text(result.name))
        if result.problem:
            problem = _text(result.problem)
            ElementTree.SubElement(case, "failure", message=problem.splitlines()[0]).text = problem
    ElementTree.SubElement(suite, "system-out").text = _text(output)
    ElementTree.indent(suites)
    ElementTree.ElementTree(suites).write(path, encoding="utf-8", xml_declaration=True)
