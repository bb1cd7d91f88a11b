// SPDX-License-Identifier: GPL-2.0
/* The board's side of the connector: what it saw, and the faults that it can make. */

#include <err.h>

#include "rig.h"

#define BOARD	"/sys/kernel/debug/virtual-board"
#define TREE	"/sys/firmware/devicetree/base"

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

/* After a blank, waits until a built-in backlight is off too. T6 was part of its time. */
void wait_for_power_down(void)
{
	int left_ms = BLON_LOW_MS - model->delays.t6;

	wait_for_t3();
	wait_ms((left_ms > 0 ? left_ms : 0) + 100);
}

const char *board_file(const char *name)
{
	return fmt(BOARD "/%s/%s", instance, name);
}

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

/* The signal that is high while there is light. */
const char *backlight(void)
{
	return wired("blon") ? "blon" : "light";
}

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

void fail_rise(const char *name, int times)
{
	fail_edge(name, "rise", times);
}

void fail_fall(const char *name, int times)
{
	fail_edge(name, "fall", times);
}

/* Were these, with a space between each two, the T-con's last writes? */
bool i2c_ends_with(const char *writes)
{
	const char *log = get(board_file("i2c_log")), *tail = fmt("%s ", writes);

	if (strlen(log) >= strlen(tail) && !strcmp(log + strlen(log) - strlen(tail), tail))
		return true;

	printf("# the I2C log is: %s\n", log);

	return false;
}

/* Wait until no deferred probe is running or queued. */
void wait_for_probes(void)
{
	if (put(BOARD "/finish_probes", "1"))
		errx(1, "cannot wait for the probes");
}

/* Suspend to RAM. Returns 0 or an errno. */
int sleep_system(int ms)
{
	return put(BOARD "/sleep_ms", fmt("%d", ms)) ?: put("/sys/power/state", "mem");
}
