// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the signals that the virtual board has recorded for the current panel instance, and
 * injects faults. Both go through the debugfs files of scripts/virtual-board/module/instance.c.
 */

#include <err.h>

#include "rig.h"

#define BOARD	"/sys/kernel/debug/virtual-board"
#define TREE	"/sys/firmware/devicetree/base"

/* The signals that go to the panel. "light" is the output of an external backlight. */
static const char *const outputs[] = {
	"vcc", "lvds", "sellvds", "odsel", "mode_3d", "lr", "ld_en", "scn_en", "dcren", "tst_age",
	"light", "vbl", "blon", "sel", "i2c", "pwm_duty",
};

const char *instance;
const struct model *model;

void use_instance(const char *name)
{
	instance = name;
	model = find_model(get(fmt(TREE "/%s-instance/panel-model", name)));
}

/* Reads the Arm architected counter, as the virtual board does. It runs on during suspend. */
long now(void)
{
	unsigned long hz;
	uint64_t ticks;

#ifdef __aarch64__
	asm volatile("isb; mrs %0, cntvct_el0; mrs %1, cntfrq_el0" : "=r"(ticks), "=r"(hz));
#else
	asm volatile("isb; mrrc p15, 1, %Q0, %R0, c14; mrc p15, 0, %1, c14, c0, 0"
		     : "=r"(ticks), "=r"(hz));
#endif

	return ticks / hz * 1000000 + ticks % hz * 1000000 / hz;
}

void wait_ms(int ms)
{
	usleep(MS(ms));
}

/* After a blank, waits until VCC is off. With a T3 of 0 it is off when the blank returns. */
void wait_for_t3(void)
{
	if (model->delays.t3)
		wait_ms(model->delays.t3 + 10);
}

/*
 * After a blank, waits until VCC and a built-in backlight are both off. The backlight needs
 * BLON_LOW_MS, of which T6 has already passed when the blank returns.
 */
void wait_for_power_down(void)
{
	int left_ms = BLON_LOW_MS - model->delays.t6;

	wait_for_t3();
	wait_ms((left_ms > 0 ? left_ms : 0) + 100);
}

/* Waits until a signal is high or low. Returns false if that takes more than ten seconds. */
bool wait_for_level(const char *name, bool high)
{
	long deadline = now() + MS(10000);

	while (!!level(name) != high) {
		if (now() > deadline) {
			printf("# %s does not go %s\n", name, high ? "high" : "low");
			return false;
		}
		wait_ms(5);
	}

	return true;
}

const char *board_file(const char *name)
{
	return fmt(BOARD "/%s/%s", instance, name);
}

/* Returns whether the instance has this signal. */
bool wired(const char *name)
{
	return exists(board_file(name));
}

struct signal sig(const char *name)
{
	struct signal s;

	if (sscanf(get(fmt(BOARD "/%s/%s/state", instance, name)), "%ld %ld %ld %ld",
		   &s.level, &s.edges, &s.rose, &s.fell) != 4)
		errx(1, "cannot read %s", name);

	return s;
}

/* Returns the name of the signal that is high while the backlight is on. */
const char *backlight(void)
{
	return wired("blon") ? "blon" : "light";
}

/* Returns the number of edges on all outputs since boot. */
long all_edges(void)
{
	long edges = 0;

	for (int i = 0; i < COUNT(outputs); i++)
		if (wired(outputs[i]))
			edges += sig(outputs[i]).edges;

	return edges;
}

bool all_low(void)
{
	for (int i = 0; i < COUNT(outputs); i++) {
		if (wired(outputs[i]) && level(outputs[i])) {
			printf("# %s is high\n", outputs[i]);
			return false;
		}
	}

	return true;
}

/* Reads a knob, which is one of the instance's numeric debugfs files: a counter or a control. */
long knob(const char *name)
{
	return atol(get(board_file(name)));
}

void set_knob(const char *name, long value)
{
	if (put(board_file(name), fmt("%ld", value)))
		errx(1, "cannot set %s", name);
}

static void fail_edge(const char *name, const char *edge, int times)
{
	set_knob(fmt("%s/fail_%s", name, edge), times);
}

/* Makes the next @times attempts to raise a signal fail. 0 ends the fault. */
void fail_rise(const char *name, int times)
{
	fail_edge(name, "rise", times);
}

void fail_fall(const char *name, int times)
{
	fail_edge(name, "fall", times);
}

/* Returns whether these were the last writes to the T-con. Spaces separate the writes. */
bool i2c_ends_with(const char *writes)
{
	const char *log = get(board_file("i2c_log")), *tail = fmt("%s ", writes);

	if (strlen(log) >= strlen(tail) && !strcmp(log + strlen(log) - strlen(tail), tail))
		return true;

	printf("# the I2C log is: %s\n", log);

	return false;
}

/* Waits until no deferred probe is running or queued. */
void wait_for_probes(void)
{
	if (put(BOARD "/finish_probes", "1"))
		errx(1, "cannot wait for the probes");
}

/* Suspends to RAM for @ms milliseconds. Returns 0 or a positive errno. */
int sleep_system(int ms)
{
	return put(BOARD "/sleep_ms", fmt("%d", ms)) ?: put("/sys/power/state", "mem");
}
