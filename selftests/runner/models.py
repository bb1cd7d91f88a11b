# SPDX-License-Identifier: GPL-2.0
"""The models that hand-written scenarios name. A new model needs no entry here."""

from panel_tv.datasheets import find

V570H1 = find("V570H1-L02")
V546HK3 = find("V546HK3-PS5")
V650HP1 = find("V650HP1-PS6")
V500DK1 = find("V500DK1-LS1")
V580DK1 = find("V580DK1-PS1")
