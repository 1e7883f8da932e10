/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_FORMAT_H
#define LIB_FORMAT_H

#include <stdarg.h>
#include <stdio.h>

#include "util.h"

/* Print the calling function's variable arguments into an array. */
#define FORMAT(array, format) \
	do { \
		va_list args; \
		va_start(args, format); \
		if (vsnprintf(array, sizeof(array), format, args) >= (int)sizeof(array)) \
			fatal("too long: %.60s...", array); \
		va_end(args); \
	} while (0)

#endif
