# SPDX-License-Identifier: GPL-2.0
"""The bindings as documents: the kernel's own tools accept them and their examples."""

import functools

import jsonschema
import pytest
import yaml

from panel_tv.datasheets import DATASHEETS
from panel_tv.workstation import TOP, run

from ..cache import digest, remembered
from . import cases, dt_schema
from .dt_schema import BINDINGS
from .dtc import Tree
from .kernels import SERIES, on_series

each_series = pytest.mark.parametrize("series", [on_series(series) for series in SERIES])
each_binding = pytest.mark.parametrize("series, binding", [
    on_series(series, binding, name=binding.name) for series in SERIES for binding in BINDINGS])


@each_binding
def test_examples_compile_with_no_warning(kernel, binding):
    compatibles = Tree(kernel.examples(binding)).compatibles()
    assert any(name.startswith("innolux,") for name in compatibles), "there is no example"


@each_binding
def test_examples_validate(kernel, binding):
    assert kernel.example_findings[binding] == []


@each_binding
def test_dt_doc_validate(kernel, binding):
    kernel.schemas.check_document(binding)


@each_series
def test_dt_mk_schema_has_no_complaint_about_ours(kernel):
    assert [line for line in kernel.schemas.process().splitlines() if "innolux,tv-" in line] == []


@each_series
def test_the_kernels_yamllint_rules(kernel):
    rules = kernel.source / "Documentation/devicetree/bindings/.yamllint"
    run("/usr/bin/python3", "-m", "yamllint", "--strict", "-c", rules, *BINDINGS)


@pytest.mark.parametrize("series", [on_series("newest")])
def test_the_kernels_style_for_examples(kernel):
    checker = kernel.source / "scripts/dtc/dt-check-style"
    remembered("dt-check-style", digest(checker, *BINDINGS),
               lambda: run(dt_schema.tool("dt-python"), checker, "--mode=strict", *BINDINGS))


@functools.cache
def panel_binding():
    return yaml.safe_load((TOP / "dt-bindings/innolux,tv-panel.yaml").read_text())


def documented_default(model, name):
    """Return a property's default: the one under an "if" for this model, or the common one."""
    default = panel_binding()["properties"][name]["default"]
    for rule in panel_binding()["allOf"]:
        own = rule.get("then", {}).get("properties", {}).get(name, {})
        node = {"compatible": [model.compatible]}
        if "default" in own and jsonschema.Draft7Validator(rule["if"]).is_valid(node):
            default = own["default"]
    return default


@pytest.mark.parametrize("model", DATASHEETS, ids=lambda model: model.name)
def test_the_documented_delays_are_the_models(model):
    expected = cases.default_delays(model)
    assert {name: documented_default(model, name) for name in expected} == expected
