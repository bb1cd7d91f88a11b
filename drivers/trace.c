// SPDX-License-Identifier: GPL-2.0
/* Creates the tracepoints that trace.h declares. Exactly one file of the module must do so. */

#define CREATE_TRACE_POINTS
#include "trace.h"
