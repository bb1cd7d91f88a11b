# SPDX-License-Identifier: GPL-2.0
"""dt-schema accepts each correct node of cases.py, and rejects each wrong one for its reason."""

import pytest

from . import cases
from .kernels import SERIES, on_series

CASES = [*cases.all_cases(), *cases.cases_for_all_schemas()]


def each_of(chosen):
    return pytest.mark.parametrize("series, case", [
        on_series(series, case, name=case.name) for series in SERIES for case in chosen])


@each_of([case for case in CASES if not case.finding])
def test_accepts(kernel, case):
    assert kernel.case_findings[case.name] == []


@each_of([case for case in CASES if case.finding])
def test_rejects(kernel, case):
    parts = [case.finding] if isinstance(case.finding, str) else case.finding
    findings = kernel.case_findings[case.name]
    matching = [text for text in findings if all(part in text for part in parts)]
    assert matching, f"no finding has {parts}: {findings}"
