// SPDX-License-Identifier: GPL-2.0-only

#include "hd44780_common.c"
