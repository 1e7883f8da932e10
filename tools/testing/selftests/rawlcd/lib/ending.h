/* SPDX-License-Identifier: GPL-2.0-only */
/* For tests that end the kernel. lib/ending.sh judges the traces on the host. */
#ifndef LIB_ENDING_H
#define LIB_ENDING_H

/* Light a panel of each kind, and have their traces printed as the kernel ends. */
void ending_prepare(void);

#endif
