// SPDX-License-Identifier: GPL-2.0
/*
 * Measures how long the driver takes to power up, power down, recover from a fault, switch to 3D
 * and probe on the virtual board. It prints "INSTANCE FIGURE VALUE" lines for
 * selftests/runner/bench.py. Times are in microseconds.
 */

#include <err.h>
#include <sys/resource.h>

#include "lib/rig.h"

#define ROUNDS		10
/* Each round waits this much longer, so that it starts at another phase of the kernel's tick. */
#define PHASE_STEP_US	1370

static void report(const char *figure, long value)
{
	printf("%s %s %ld\n", instance, figure, value);
}

/* Times a modeset that comes 200 ms after the probe, when VCC has long been off. */
static void measure_first_picture(void)
{
	long start;

	unbind("panel");
	wait_ms(5000);
	rebind("panel");
	rebind("host");
	connector();
	wait_ms(200);
	start = now();
	show(offered(0));
	report("first", sig(backlight()).rose - start);
}

/* Times blanking, unblanking and resuming. */
static void measure_power(void)
{
	show(offered(0));
	for (int i = 0; i < ROUNDS; i++) {
		long start;

		usleep(MS(100) + PHASE_STEP_US * i);
		start = now();
		blank();
		report("off", now() - start);

		usleep(MS(5000) + PHASE_STEP_US * i);
		start = now();
		unblank();
		report("wake", sig("vcc").rose - start);
		report("on", sig(backlight()).rose - sig("vcc").rose);
	}

	/* Unblank at once, so that the waveform also shows the shortest off time. */
	blank();
	unblank();

	if (sleep_system(5000))
		errx(1, "cannot suspend");
	report("resume", sig("vcc").rose - sig("vcc").fell - MS(5000));
}

/* Times the answer to a loss of VCC, and the return of the picture. */
static void measure_recovery(void)
{
	show(offered(0));
	for (int i = 0; i < ROUNDS; i++) {
		usleep(MS(FORGET_FAULTS_MS) + PHASE_STEP_US * i);
		if (!recovers_from("vcc", EVENT_OVER_CURRENT))
			errx(1, "cannot recover");
		report("stop", sig("lvds").fell - sig("vcc").fell);
		report("recover", sig(backlight()).rose - sig("vcc").fell);
	}
}

static void measure_stereo(void)
{
	for (int i = 0; i < ROUNDS; i++) {
		long start = now();

		if (set_attr("stereo_mode", i % 2 ? "2d" : "3d") || !lit())
			errx(1, "cannot switch");
		report("switch", now() - start);
		usleep(MS(100) + PHASE_STEP_US * i);
	}

	/* Wait for the driver's last look at ERR, which comes when the converter has started. */
	wait_ms(AFTER_ERR_MS);
	report("wakeups", driver_runs_within(60000));

	set_attr("stereo_mode", "3d");
	close_card();
	flip_frames(1000);
	report("lr-mean", knob("lr_delay_sum_ns") / knob("eye_frames") / 1000);
	report("lr-max", knob("lr_delay_max_ns") / 1000);
	report("vblank", knob("blank_ns") / 1000);
}

/* Times the probe, and counts how often it sleeps. */
static void measure_probe(void)
{
	const char *name = fmt("%s-panel", instance);
	struct rusage before, after;
	long start;

	unbind("panel");
	wait_ms(100);
	getrusage(RUSAGE_SELF, &before);
	start = now();
	if (put("/sys/bus/platform/drivers/panel-innolux-tv/bind", name))
		errx(1, "cannot bind");
	report("probe", now() - start);
	getrusage(RUSAGE_SELF, &after);
	report("sleeps", after.ru_nvcsw - before.ru_nvcsw);
}

int main(void)
{
	use_instance("v500");
	measure_first_picture();
	measure_power();
	measure_stereo();
	turn_off();

	use_instance("v500_stock");
	measure_power();
	turn_off();

	use_instance("v500_fused");
	measure_recovery();
	turn_off();

	use_instance("v500_idle");
	measure_probe();

	return 0;
}
