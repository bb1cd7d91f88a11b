# SPDX-License-Identifier: GPL-2.0
"""Tests of scripts/check-sequence."""

import pytest

# This makes a failed assert in the helpers show its values, as one in a test does.
pytest.register_assert_rewrite(f"{__name__}.checker")
