# SPDX-License-Identifier: GPL-2.0
"""The parts of test_lint.py that read the project's files, where no standard tool does the job."""
