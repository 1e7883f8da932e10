// SPDX-License-Identifier: GPL-2.0-only

#include "hd44780.c"
