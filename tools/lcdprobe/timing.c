// SPDX-License-Identifier: GPL-2.0-only
/* Clocks and waits */

#include <errno.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "lcdprobe.h"

/* How often a long wait looks for a signal that only the other process got */
#define POLL_MS	10

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

/* A signal does not shorten this: the chips need the whole time. */
void sleep_ns(uint64_t ns)
{
	struct timespec left = { ns / NSEC_PER_SEC, ns % NSEC_PER_SEC };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

/* Wait for the user: so many seconds or, if that is negative, until Enter. */
void hold(double seconds)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	uint64_t start = now_ns();
	char key;

	while (!stop_requested()) {
		if (seconds >= 0 && now_ns() - start >= seconds * NSEC_PER_SEC)
			return;
		if (poll(&input, seconds < 0, POLL_MS) > 0 &&
		    (read(STDIN_FILENO, &key, 1) != 1 || key == '\n'))
			return;
	}
}
