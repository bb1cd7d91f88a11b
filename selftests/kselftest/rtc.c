// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a short suspend on a SoC whose timer stops in it (arm,no-tick-in-suspend). The kernel then
 * times the sleep with an RTC that counts whole seconds, and may take it for longer than it was.
 */

#include <time.h>

#include "lib/harness.h"

#define SLEEP_MS	300
#define TRIES		12

/* Returns for how long the kernel believes that it has been suspended since boot. */
static long believed_sleep_us(void)
{
	struct timespec boot, monotonic;

	clock_gettime(CLOCK_BOOTTIME, &boot);
	clock_gettime(CLOCK_MONOTONIC, &monotonic);

	return (boot.tv_sec - monotonic.tv_sec) * 1000000 +
	       (boot.tv_nsec - monotonic.tv_nsec) / 1000;
}

INSTANCE_FIXTURE(panel);
ON(panel, v546);

TEST_F(panel, keeps_t4)
{
	int overestimates = 0;

	show(offered(0));
	for (int i = 0; i < TRIES; i++) {
		long before = believed_sleep_us();

		/* Start each sleep at another phase of the RTC's second. */
		wait_ms(1000 / TRIES * i);
		ASSERT_EQ(0, sleep_system(SLEEP_MS));
		EXPECT_TRUE(lit());
		EXPECT_LE(T4_US, sig("vcc").rose - sig("vcc").fell);
		if (believed_sleep_us() - before > MS(SLEEP_MS + 100))
			overestimates++;
	}

	EXPECT_LT(0, overestimates);
}

TEST_HARNESS_MAIN
