/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ROOM_H
#define LIB_ROOM_H

/*
 * Linux 6.1 has 512 GPIO numbers, too few for eight recorders. Where they ran
 * out at boot, bind this board and unbind all that the case has not asked for.
 */
void make_room_for(const char *board);

#endif
