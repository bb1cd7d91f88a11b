# SPDX-License-Identifier: GPL-2.0
"""Read samples with NumPy, and find their edges. No other part of the checker uses NumPy.

Samples are handled in blocks of a bounded size, so memory does not grow with the capture.

    csv_table      reads a CSV file as blocks, with the help of csv_rows, csv_columns,
                   csv_no_data, number_cache, packing and spacing
    blocks         defines a block, and makes blocks from a VCD file that has analogue channels
    digitiser      turns blocks into edges, with the help of the modules below
    survey         keeps a bounded selection of a channel's samples
    levels         measures the channel's low level, high level and noise from that selection
    thresholds     chooses the channel's threshold and hysteresis
    comparator     finds where the samples cross the threshold
"""

import gc
import os

from panel_tv.workstation import Failure

# When NumPy loads OpenBLAS, that starts a thread for each core, which would only waste CPU time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# NumPy's import makes many objects and no garbage, so keep the collector from going over them.
gc.disable()
try:
    import numpy
except ImportError:
    raise Failure("NumPy is needed to read this capture; on Debian, install the package "
                  "python3-numpy") from None
finally:
    gc.freeze()
    gc.enable()

# Once glibc has freed one large allocation, it keeps twice that much free memory for reuse (see
# M_MMAP_THRESHOLD in mallopt(3)). Otherwise it would return each block's memory to the kernel, and
# take page faults to get it back for the next block.
numpy.empty(16 << 20, dtype=numpy.uint8)
