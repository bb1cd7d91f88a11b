# SPDX-License-Identifier: GPL-2.0
"""Read the text of a capture: a VCD file, a trace of the driver, or the header of a CSV file."""
