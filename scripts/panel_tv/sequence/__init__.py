# SPDX-License-Identifier: GPL-2.0
"""The sequence checker. It shares no table with the driver, so that it can judge the driver.

Changes flow through it one at a time, and nothing keeps more than a bounded number of them:

    text -> vcd, table or trace -> analogue -> raw -> order -> chopping -> judge -> report
                                                                             `-> timeline, svg

table reads its header with preamble, headings and layout, and its samples with rows and columns.
analogue goes over blocks of samples twice: for a survey, which gives levels and thresholds, and
with a comparator. judge works with rules, monitors and derived. The exact edges of the virtual
board and of a trace go straight to judge.
Every test of the board starts the checker, so the stages that it skips are imported only on use.
"""
