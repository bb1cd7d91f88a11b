# SPDX-License-Identifier: GPL-2.0
"""check-sequence, which judges a capture of a panel's signals against its sequence rules.

The checker shares no table with the driver, so that it can be used to test the driver.

A capture passes through the packages below as a stream of changes. No stage keeps more than a
bounded number of changes or samples, so memory does not grow with the length of the capture.

    readers    decode the file, recognise its format, and read a VCD file, a trace or a CSV header
    samples    reads CSV rows and analogue channels with NumPy, and finds their edges
    filters    decode lines that toggle, order edges that overlap, and join a chopped backlight
    rules      define the rules and apply them
    output     prints the report and the timeline, and draws the timing diagram

cli.py is the entry point, and waveform.py connects the first three stages.

The virtual board's VCD files and the driver's traces have exact edges, which go straight from the
readers to the rules. The virtual board's tests start the checker hundreds of times, so the stages
that those files skip, and NumPy with them, are imported only when a capture needs them.
"""
