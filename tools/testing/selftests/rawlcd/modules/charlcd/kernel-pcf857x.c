// SPDX-License-Identifier: GPL-2.0-only

#include "gpio/gpio-pcf857x.c"
