// SPDX-License-Identifier: GPL-2.0
/*
 * Models the signals at each panel's connector, and shows them in debugfs as
 * virtual-board/INSTANCE/SIGNAL/state.
 *
 * A panel instance's node has these lists of signal names:
 *
 * signals:      the signals that are wired; a GPIO's number is its place in this list
 * inverted:     those that pass through an inverter
 * pulled-up:    those that are high until something drives them
 * high, low:    those that a bootloader drives
 * NAME-series:  those that must all be high for NAME to be high, like the switches of a rail
 *
 * It may also have these properties:
 *
 * NAME-follows:    the name of an earlier instance, and its signal that is the same wire as NAME
 * boot-duty:       the duty in percent at which a bootloader has left the PWM
 * vcc-rise-us:     the time that VCC takes to rise
 * interrupts:      the outputs of comparators, each of which signals an under-voltage
 * interrupt-names: the signal that each comparator watches
 * outputs-read-0:  a GPIO reads as 0 while it is an output, like an AM62's pad in PIN_OUTPUT
 * alias:           a second name for the instance's directory in debugfs
 * panel-model:     the name of the panel's model, which only the guest's tests read
 */

#include <linux/debugfs.h>
#include <linux/irq.h>
#include <linux/of.h>
#include <linux/of_irq.h>
#include <linux/reboot.h>
#include <linux/slab.h>

#include "board.h"

#define VB_BOOT_PERIOD_NS	6250000
#define VB_BUILTIN_BL_START_MS	400

const char *const vb_signal_names[VB_NUM_SIGNALS] = {
	"vcc", "lvds", "sellvds", "odsel", "mode_3d", "lr", "ld_en", "scn_en", "dcren", "tst_age",
	"light", "vbl", "blon", "sel", "err", "i2c", "pwm_duty", "pwm_hz", "demo", "dsi_en",
	"vin", "fan", "dimmer", "switch0", "switch1", "switch2", "switch3", "switch4", "switch5",
	"switch6", "switch7", "switch8", "switch9", "switch10", "switch11",
};

static LIST_HEAD(vb_instances);

/* Returns the instance that a phandle points at, or NULL. */
struct vb_instance *vb_find_instance(struct device_node *from, const char *property)
{
	struct device_node *np __free(device_node) = of_parse_phandle(from, property, 0);
	struct vb_instance *instance;

	list_for_each_entry(instance, &vb_instances, node)
		if (instance->np == np)
			return instance;

	return NULL;
}

/* Returns the instance that a device's "instance" phandle points at. */
struct vb_instance *vb_instance_of(struct device *dev)
{
	struct vb_instance *instance = vb_find_instance(dev->of_node, "instance");

	if (!instance)
		panic("%pOF has no instance", dev->of_node);

	return instance;
}
EXPORT_SYMBOL_GPL(vb_instance_of);

/* Returns the signal that a list of names has at @index, or a negative errno past its end. */
int vb_signal_at(struct device_node *np, const char *property, int index)
{
	const char *name;
	int ret;

	ret = of_property_read_string_index(np, property, index, &name);
	if (ret)
		return ret;

	return match_string(vb_signal_names, VB_NUM_SIGNALS, name);
}

/* Returns whether a test wants this change of level to fail, and counts the failure if so. */
bool vb_should_fail(struct vb_instance *instance, enum vb_id id, u32 level)
{
	struct vb_signal *signal = &instance->signals[id];
	atomic_t *left = level ? &signal->fail_rise : &signal->fail_fall;

	return level != vb_get(instance, id) && atomic_dec_if_positive(left) >= 0;
}

/* Stores a level and writes it to the VCD file. Returns whether the level has changed. */
static bool vb_record(struct vb_instance *instance, enum vb_id id, u32 level)
{
	struct vb_signal *signal = &instance->signals[id];
	u64 ns;

	guard(raw_spinlock_irqsave)(&instance->lock);

	if (level == signal->level)
		return false;

	ns = vb_now_ns();
	if (!signal->level)
		signal->rose_us = div_u64(ns, NSEC_PER_USEC);
	if (!level)
		signal->fell_us = div_u64(ns, NSEC_PER_USEC);
	if (id == VB_LR)
		instance->lr_moved_ns = ns;
	WRITE_ONCE(signal->level, level);
	signal->edges++;
	vb_vcd_change(instance, id, div_u64(ns, NSEC_PER_USEC));

	return true;
}

/* ERR is an open collector, which the backlight pulls low only once it has started. */
static void vb_update_err(struct vb_instance *instance)
{
	bool high = READ_ONCE(instance->fault) || !READ_ONCE(instance->builtin_bl_runs);

	if (vb_record(instance, VB_ERR, high) && instance->err_irq)
		generic_handle_irq_safe(instance->err_irq);
}

static enum hrtimer_restart vb_builtin_bl_started(struct hrtimer *timer)
{
	struct vb_instance *instance = container_of(timer, struct vb_instance, builtin_bl_timer);
	bool enabled = vb_get(instance, VB_VBL) && vb_get(instance, VB_BLON);

	WRITE_ONCE(instance->builtin_bl_runs, enabled);
	vb_update_err(instance);

	return HRTIMER_NORESTART;
}

/* Any edge of BLON or VBL stops the backlight. It starts again later if both are high. */
static void vb_restart_builtin_bl(struct vb_instance *instance)
{
	WRITE_ONCE(instance->builtin_bl_runs, false);
	vb_update_err(instance);
	hrtimer_start(&instance->builtin_bl_timer, ms_to_ktime(VB_BUILTIN_BL_START_MS),
		      HRTIMER_MODE_REL);
}

static enum hrtimer_restart vb_vcc_is_good(struct hrtimer *timer)
{
	vb_record(container_of(timer, struct vb_instance, vcc_timer), VB_VCC, 1);

	return HRTIMER_NORESTART;
}

/* Updates each signal whose series includes the one that has @moved. */
static void vb_update_series(struct vb_instance *instance, enum vb_id moved)
{
	enum vb_id id;
	u64 low = 0;

	for (id = 0; id < VB_NUM_SIGNALS; id++)
		if (!vb_get(instance, id))
			low |= BIT_ULL(id);

	for (id = 0; id < VB_NUM_SIGNALS; id++)
		if (instance->signals[id].series & BIT_ULL(moved))
			vb_set(instance, id, !(instance->signals[id].series & low));
}

/* Drives a signal to a level, and updates the signals that depend on it. */
void vb_set(struct vb_instance *instance, enum vb_id id, u32 level)
{
	struct vb_signal *signal = &instance->signals[id];

	if (id == VB_VCC && level && instance->vcc_rise_us) {
		hrtimer_start(&instance->vcc_timer, instance->vcc_rise_us * NSEC_PER_USEC,
			      HRTIMER_MODE_REL);
		return;
	}

	if (!vb_record(instance, id, level))
		return;

	if (id == VB_VCC && !level)
		vb_record(instance, VB_DEMO, 0);
	else if (id == VB_DSI_EN && !level)
		vb_record(instance, VB_LVDS, 0);
	else if (id == VB_VBL || id == VB_BLON)
		vb_restart_builtin_bl(instance);

	/* A comparator cannot tell a fault from a rail that is being switched off, or is rising. */
	vb_raise_comparator_irq(signal);
	vb_camera_follow_signals(instance);
	vb_update_series(instance, id);
	/* The followers form a chain, so each passes the level on to the next. */
	if (signal->follower)
		vb_set(signal->follower->instance, vb_id_of(signal->follower), level);
}
EXPORT_SYMBOL_GPL(vb_set);

static int vb_state_show(struct seq_file *s, void *unused)
{
	struct vb_signal *signal = s->private;

	guard(raw_spinlock_irqsave)(&signal->instance->lock);

	seq_printf(s, "%u %u %llu %llu\n", signal->level, signal->edges, signal->rose_us,
		   signal->fell_us);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vb_state);

static int vb_text_show(struct seq_file *s, void *unused)
{
	seq_puts(s, s->private);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vb_text);

static int vb_registers_show(struct seq_file *s, void *unused)
{
	struct vb_instance *instance = s->private;

	return seq_write(s, instance->dsi84, sizeof(instance->dsi84));
}
DEFINE_SHOW_ATTRIBUTE(vb_registers);

static int vb_eye_log_show(struct seq_file *s, void *unused)
{
	struct vb_eyes *eyes = s->private;

	seq_write(s, eyes->log, min_t(size_t, eyes->frames * sizeof(u32), sizeof(eyes->log)));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vb_eye_log);

static int vb_fault_set(void *data, u64 value)
{
	struct vb_instance *instance = data;

	WRITE_ONCE(instance->fault, value);
	vb_update_err(instance);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_fault_fops, NULL, vb_fault_set, "%llu\n");

static void vb_instance_add_debugfs(struct vb_instance *instance, struct dentry *root)
{
	struct dentry *dir = debugfs_create_dir(instance->name, root);
	const char *alias;
	enum vb_id id;

	instance->dir = dir;
	if (!of_property_read_string(instance->np, "alias", &alias))
		debugfs_create_symlink(alias, root, instance->name);

	for (id = 0; id < VB_NUM_SIGNALS; id++) {
		struct vb_signal *signal = &instance->signals[id];

		if (!signal->wired)
			continue;

		signal->dir = debugfs_create_dir(vb_signal_names[id], dir);
		debugfs_create_file("state", 0444, signal->dir, signal, &vb_state_fops);
		debugfs_create_atomic_t("fail_rise", 0644, signal->dir, &signal->fail_rise);
		debugfs_create_atomic_t("fail_fall", 0644, signal->dir, &signal->fail_fall);
		if (id == VB_VCC || id == VB_VBL || id == VB_VIN || id >= VB_SWITCH_FIRST)
			vb_rail_add_debugfs(signal);
	}

	debugfs_create_file_unsafe("err_fault", 0200, dir, instance, &vb_fault_fops);
	debugfs_create_file("i2c_log", 0444, dir, instance->i2c_log, &vb_text_fops);
	debugfs_create_file("dsi84", 0444, dir, instance, &vb_registers_fops);
	debugfs_create_bool("gpio_unreachable", 0644, dir, &instance->gpio_unreachable);
	debugfs_create_bool("gpio_cached", 0644, dir, &instance->gpio_cached);
	debugfs_create_u32("gpio_delay_us", 0644, dir, &instance->gpio_delay_us);
	debugfs_create_u32("i2c_resume_ms", 0644, dir, &instance->i2c_resume_ms);
	debugfs_create_u32("i2c_stall_ms", 0644, dir, &instance->i2c_stall_ms);
	debugfs_create_u32("lr_stall_ms", 0644, dir, &instance->lr_stall_ms);
	debugfs_create_u32("bus_formats", 0444, dir, &instance->bus_formats);
	debugfs_create_u32("bus_format", 0444, dir, &instance->bus_format);
	debugfs_create_u32("bus_flags", 0444, dir, &instance->bus_flags);
	debugfs_create_u32("bpc", 0444, dir, &instance->bpc);
	debugfs_create_u32("vblanks", 0444, dir, &instance->vblanks);
	debugfs_create_u32("frames_skipped", 0644, dir, &instance->frames_skipped);
	debugfs_create_u32("eye_frames", 0644, dir, &instance->eyes.frames);
	debugfs_create_u32("eye_wrong", 0644, dir, &instance->eyes.wrong);
	debugfs_create_file("eye_log", 0444, dir, &instance->eyes, &vb_eye_log_fops);
	debugfs_create_u32("lr_delay_max_ns", 0644, dir, &instance->eyes.delay_max_ns);
	debugfs_create_u32("lr_delay_sum_ns", 0644, dir, &instance->eyes.delay_sum_ns);
	debugfs_create_u32("blank_ns", 0444, dir, &instance->eyes.blank_ns);
}

/* Sets the state in which a bootloader has left a PWM channel. @duty is in percent. */
static void vb_instance_boot_pwm(struct vb_instance *instance, unsigned int channel,
				 enum vb_id id, u32 duty)
{
	struct vb_signal *signal = &instance->signals[id];

	instance->pwms[channel] = (struct pwm_state){
		.period = VB_BOOT_PERIOD_NS,
		.duty_cycle = VB_BOOT_PERIOD_NS / 100 * duty,
		.polarity = signal->inverted ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = duty || signal->inverted,
	};

	/* This is how the PWM core reads a constant high back from a waveform driver. */
	if (id == VB_PWM_DUTY && duty == 100 && !signal->inverted) {
		instance->pwms[channel].duty_cycle = 0;
		instance->pwms[channel].polarity = PWM_POLARITY_INVERSED;
	}
}

static u64 vb_instance_series(struct vb_instance *instance, enum vb_id signal)
{
	char property[32];
	u64 series = 0;
	int i, id;

	scnprintf(property, sizeof(property), "%s-series", vb_signal_names[signal]);
	for (i = 0; (id = vb_signal_at(instance->np, property, i)) >= 0; i++)
		series |= BIT_ULL(id);

	return series;
}

/* Adds a signal to the followers of the one that its property NAME-follows names, if any. */
static void vb_instance_follow(struct vb_instance *instance, enum vb_id id)
{
	struct vb_signal *signal = &instance->signals[id];
	struct vb_instance *other;
	struct vb_signal *leader;
	char property[32];
	const char *name;

	scnprintf(property, sizeof(property), "%s-follows", vb_signal_names[id]);
	if (of_property_read_string(instance->np, property, &name))
		return;

	list_for_each_entry(other, &vb_instances, node) {
		if (strcmp(other->name, name))
			continue;

		leader = &other->signals[vb_signal_at(instance->np, property, 1)];
		signal->follower = leader->follower;
		leader->follower = signal;
	}
}

static void vb_instance_parse(struct vb_instance *instance)
{
	struct vb_signal *signals = instance->signals;
	u32 duty = 0;
	int i, id;

	for (i = 0; (id = vb_signal_at(instance->np, "signals", i)) >= 0; i++)
		signals[id].wired = true;
	for (i = 0; (id = vb_signal_at(instance->np, "inverted", i)) >= 0; i++)
		signals[id].inverted = true;
	for (i = 0; (id = vb_signal_at(instance->np, "pulled-up", i)) >= 0; i++)
		signals[id].level = 1;
	for (i = 0; (id = vb_signal_at(instance->np, "low", i)) >= 0; i++)
		signals[id].output = true;
	for (i = 0; (id = vb_signal_at(instance->np, "high", i)) >= 0; i++) {
		signals[id].output = true;
		signals[id].level = 1;
	}
	for (id = 0; id < VB_NUM_SIGNALS; id++) {
		signals[id].instance = instance;
		signals[id].series = vb_instance_series(instance, id);
		vb_instance_follow(instance, id);
	}
	for (i = 0; (id = vb_signal_at(instance->np, "interrupt-names", i)) >= 0; i++)
		signals[id].under_voltage_irq = irq_of_parse_and_map(instance->np, i);

	instance->gpio_outputs_read_0 = of_property_read_bool(instance->np, "outputs-read-0");
	of_property_read_u32(instance->np, "vcc-rise-us", &instance->vcc_rise_us);
	of_property_read_u32(instance->np, "boot-duty", &duty);
	vb_instance_boot_pwm(instance, 0, VB_PWM_DUTY, duty);
	if (!signals[VB_DIMMER].wired)
		vb_instance_boot_pwm(instance, 1, VB_LIGHT, signals[VB_LIGHT].level ? duty : 0);
	else if (signals[VB_DIMMER].level)
		vb_instance_boot_pwm(instance, 1, VB_DIMMER, duty);
	signals[VB_PWM_DUTY].level = duty * VB_REAL_UNIT;
	signals[VB_PWM_HZ].level = NSEC_PER_SEC / VB_BOOT_PERIOD_NS * VB_REAL_UNIT;
	instance->builtin_bl_runs = signals[VB_VBL].level && signals[VB_BLON].level;
	signals[VB_ERR].level = !instance->builtin_bl_runs;
}

/* Ends each VCD file with the time, so that the checker sees a delay that never ended. */
static int vb_instances_power_off(struct sys_off_data *data)
{
	struct vb_instance *instance;

	list_for_each_entry(instance, &vb_instances, node) {
		guard(raw_spinlock_irqsave)(&instance->lock);
		vb_vcd_time(instance, div_u64(vb_now_ns(), NSEC_PER_USEC));
	}

	return NOTIFY_DONE;
}

int vb_instances_init(struct dentry *root)
{
	struct device_node *np;
	struct vb_instance *instance;

	for_each_compatible_node(np, NULL, "virtual-board,panel-instance") {
		instance = kcalloc(1, sizeof(*instance), GFP_KERNEL);
		if (!instance)
			return -ENOMEM;

		instance->np = of_node_get(np);
		instance->name = kstrndup(np->name, strcspn(np->name, "-"), GFP_KERNEL);
		if (!instance->name)
			return -ENOMEM;

		raw_spin_lock_init(&instance->lock);
		hrtimer_setup(&instance->vcc_timer, vb_vcc_is_good, CLOCK_MONOTONIC,
			      HRTIMER_MODE_REL);
		hrtimer_setup(&instance->builtin_bl_timer, vb_builtin_bl_started, CLOCK_MONOTONIC,
			      HRTIMER_MODE_REL);
		list_add_tail(&instance->node, &vb_instances);
		vb_instance_parse(instance);
		vb_instance_add_debugfs(instance, root);
		vb_vcd_open(instance);
		if (vb_camera_init(instance))
			return -ENOMEM;
	}

	return PTR_ERR_OR_ZERO(register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE,
							SYS_OFF_PRIO_DEFAULT,
							vb_instances_power_off, NULL));
}
