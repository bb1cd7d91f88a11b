/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's tracepoints. They record each signal that the driver changes, so that a trace
 * shows the panel's power sequence with its timing, and can be checked against the datasheet.
 * Every event starts with the name of the panel's device.
 *
 * The files in hw/ emit itv_edge, itv_pwm and itv_i2c as they act on the hardware, and panel.c
 * emits itv_video. itv_state comes from the sequencer (sequencer/), the state machine that
 * decides when each signal changes. A "built-in" backlight is one that is part of the panel,
 * and whose supply and PWM this driver controls.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM panel_innolux_tv

#if !defined(ITV_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define ITV_TRACE_H

#include <linux/device.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#define ITV_TRACE_DEVICE_LEN	64
#define ITV_TRACE_WORD_LEN	16

/*
 * A signal has changed to the given logical level. The signal is a pin (named as in
 * itv_pin_names, in models/models.c), the panel's supply ("vcc"), the built-in backlight's
 * supply ("vbl"), or the backlight itself ("light"). The built-in backlight's on/off pin, BLON,
 * is traced as "light". A supply is traced when its regulator reports a change, even if another
 * consumer is the cause.
 */
TRACE_EVENT(itv_edge,
	    TP_PROTO(const struct device *dev, const char *signal, bool high),
	    TP_ARGS(dev, signal, high),
	    TP_STRUCT__entry(__array(char, device, ITV_TRACE_DEVICE_LEN)
			     __array(char, signal, ITV_TRACE_WORD_LEN)
			     __field(bool, high)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), ITV_TRACE_DEVICE_LEN);
			   strscpy(__entry->signal, signal, ITV_TRACE_WORD_LEN);
			   __entry->high = high;),
	    TP_printk("%s %s=%d", __entry->device, __entry->signal, __entry->high));

/* The PWM that dims the built-in backlight has a new duty cycle. */
TRACE_EVENT(itv_pwm,
	    TP_PROTO(const struct device *dev, u32 duty_ns, u32 period_ns),
	    TP_ARGS(dev, duty_ns, period_ns),
	    TP_STRUCT__entry(__array(char, device, ITV_TRACE_DEVICE_LEN)
			     __field(u32, duty_ns)
			     __field(u32, period_ns)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), ITV_TRACE_DEVICE_LEN);
			   __entry->duty_ns = duty_ns;
			   __entry->period_ns = period_ns;),
	    TP_printk("%s duty_ns=%u period_ns=%u", __entry->device, __entry->duty_ns,
		      __entry->period_ns));

/* An I2C write to the panel's timing controller has ended, with a result of 0 or an error. */
TRACE_EVENT(itv_i2c,
	    TP_PROTO(const struct device *dev, u16 address, const u8 *bytes, int len, int result),
	    TP_ARGS(dev, address, bytes, len, result),
	    TP_STRUCT__entry(__array(char, device, ITV_TRACE_DEVICE_LEN)
			     __field(u16, address)
			     __field(int, len)
			     __field(int, result)
			     __dynamic_array(u8, bytes, len)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), ITV_TRACE_DEVICE_LEN);
			   __entry->address = address;
			   __entry->len = len;
			   __entry->result = result;
			   memcpy(__get_dynamic_array(bytes), bytes, len);),
	    TP_printk("%s address=0x%02x bytes=%s result=%d", __entry->device, __entry->address,
		      __print_hex(__get_dynamic_array(bytes), __entry->len), __entry->result));

/*
 * The display controller's driver starts and stops the video, so this driver cannot see the
 * exact moment. This event records the drm_panel callbacks on either side instead: "may-start"
 * when prepare returns, "started" when enable is called, "may-stop" when disable returns, and
 * "stopped" when unprepare is called.
 */
TRACE_EVENT(itv_video,
	    TP_PROTO(const struct device *dev, const char *what),
	    TP_ARGS(dev, what),
	    TP_STRUCT__entry(__array(char, device, ITV_TRACE_DEVICE_LEN)
			     __array(char, what, ITV_TRACE_WORD_LEN)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), ITV_TRACE_DEVICE_LEN);
			   strscpy(__entry->what, what, ITV_TRACE_WORD_LEN);),
	    TP_printk("%s %s", __entry->device, __entry->what));

/* The sequencer has moved to another state; see enum itv_state in sequencer/sequencer.h. */
TRACE_EVENT(itv_state,
	    TP_PROTO(const struct device *dev, const char *from, const char *to),
	    TP_ARGS(dev, from, to),
	    TP_STRUCT__entry(__array(char, device, ITV_TRACE_DEVICE_LEN)
			     __array(char, from, ITV_TRACE_WORD_LEN)
			     __array(char, to, ITV_TRACE_WORD_LEN)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), ITV_TRACE_DEVICE_LEN);
			   strscpy(__entry->from, from, ITV_TRACE_WORD_LEN);
			   strscpy(__entry->to, to, ITV_TRACE_WORD_LEN);),
	    TP_printk("%s %s -> %s", __entry->device, __entry->from, __entry->to));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
