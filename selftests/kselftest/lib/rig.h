/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The library of the test programs that run on the virtual board.
 *
 * One boot holds many panel instances, each a panel with its own display host, supplies and
 * backlight. use_instance() chooses one, and every other call acts on that. A test drives the
 * driver as a user would, through DRM and sysfs. It then reads from the virtual board's debugfs
 * files what happened on the panel's signals. After the boot, the runner also gives each
 * instance's recorded waveform to check-sequence, so a test need not assert every timing rule.
 *
 * A function ends the program if something fails that is not under test. Times are in microseconds
 * on the clock of the waveforms, unless a name says "ms".
 */
#ifndef RIG_H
#define RIG_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define MS(ms)		((long)(ms) * 1000)
#define FULL_DUTY	100000000	/* duty cycles are in millionths of a percent */
#define PERCENT(p)	((p) * 1000000L)
#define COUNT(array)	((int)(sizeof(array) / sizeof(*(array))))

/* datasheets.c */
struct offered_mode {
	int width, height, hz, htotal, vtotal, khz;
	bool stereo;
};

/*
 * The model's default delays in ms, as in Delays of datasheets.py:
 *
 *	t2     from VCC on to video on
 *	t3     from video off to VCC off
 *	t4     the minimum off time of VCC
 *	t5     from video on to backlight on
 *	t6     from backlight off to video off
 *	black  the time for which the backlight stays off after a 2D/3D switch
 */
struct delays {
	int t2, t3, t4, t5, t6, black;
};

struct model {
	const char *name, *compatible;
	int links, bpc;
	double width_mm, height_mm;
	const struct offered_mode *modes;	/* the preferred one first */
	int mode_count;
	struct delays delays;
	const char *demo_on, *demo_off;		/* as in the virtual board's I2C log */
	int duty_min, duty_max;			/* E_PWM's range in percent, apart from 100 */
	bool has_tcon, input_select;
};

/* The delays of the current instance's model. */
#define T2_US		MS(model->delays.t2)
#define T4_US		MS(model->delays.t4)
#define T5_US		MS(model->delays.t5)
#define T6_US		MS(model->delays.t6)
#define BLACK_US	MS(model->delays.black)

/* A built-in backlight's PWM and VBL stay on for this long after BLON falls (3.2.3). */
#define BLON_LOW_MS	300
/* We assume that ERR is valid from this long after BLON rises. The driver reads it then. */
#define ERR_MS		500
/* By this long after BLON rises, the driver has finished that read. */
#define AFTER_ERR_MS	(ERR_MS + 100)

/* The regulator core turns unclaimed rails off 30 s after boot. This wait outlasts that. */
#define REGULATOR_CLEANUP_MS	35000

/* A count for fail_rise() and fail_fall() that outlasts the driver's retries. */
#define KEEP_FAILING	100

extern const struct model models[];
extern const int model_count;
const struct model *find_model(const char *name);
int other_mode(void);

/* files.c. A returned string is valid until its thread has made 32 more. */
const char *fmt(const char *format, ...);
const char *get(const char *path);
int put(const char *path, const char *value);
bool exists(const char *path);
void shell(const char *command);
void log_mark(void);
void log_rewind(void);
int log_count(const char *text);

static inline bool contains(const char *text, const char *part)
{
	return strstr(text, part);
}

/* A signal's level, its number of edges since boot, and the times of its last rise and fall. */
struct signal {
	long level, edges, rose, fell;
};

extern const char *instance;
extern const struct model *model;
void use_instance(const char *name);
long now(void);
void wait_ms(int ms);
void wait_for_t3(void);
void wait_for_power_down(void);
bool wait_for_level(const char *name, bool high);
bool wired(const char *name);
struct signal sig(const char *name);
const char *backlight(void);
long all_edges(void);
bool all_low(void);
void fail_rise(const char *name, int times);
void fail_fall(const char *name, int times);
const char *board_file(const char *name);
long knob(const char *name);
void set_knob(const char *name, long value);
bool i2c_ends_with(const char *writes);
void wait_for_probes(void);
int sleep_system(int ms);

static inline long level(const char *name)
{
	return sig(name).level;
}

/* Returns whether the backlight is on. */
static inline bool lit(void)
{
	return level(backlight());
}

/* device.c. A role names one of the instance's devices: "panel", "host", "tcon" and so on. */
struct watch {
	const char *name;
	int file, socket;
};

const char *device(const char *role);
bool bound(const char *role);
void unbind(const char *role);
pid_t start_unbind(const char *role);
void unbind_panel_users(void);
void unbind_ldb_if_unguarded(void);
void rebind(const char *role);
void withhold(const char *role, bool withheld);
const char *attr_path(const char *name);
const char *attr(const char *name);
int set_attr(const char *name, const char *value);
pid_t start_write(const char *name, const char *value);
int finish(pid_t pid);
struct watch watch(const char *name);
bool was_notified(struct watch *watch);
int count_uevents(struct watch *watch);
int supply_users(const char *rail);

/* recovery.c. These are the values of the kernel's REGULATOR_EVENT_* constants. */
#define EVENT_UNDER_VOLTAGE	0x01
#define EVENT_OVER_CURRENT	0x02
#define EVENT_REGULATION_OUT	0x04
#define EVENT_FAIL		0x08
#define EVENT_OVER_TEMP		0x10
#define EVENT_FORCE_DISABLE	0x20
#define EVENT_DISABLE		0x80
#define EVENT_ALL_WARNINGS	0x1e000

/* After a loss of VCC, the driver has this long to turn off what feeds the panel. */
#define SAFE_MS			100
/* The driver gives up at this many faults in a row, and forgets them after this much picture. */
#define MAX_FAULTS		5
#define FORGET_FAULTS_MS	60000

long trip(const char *rail, int event);
long fault_count(void);
bool becomes_safe(long tripped_at);
bool picture_returns(void);
bool recovers_from(const char *rail, int event);

/* activity.c */
bool driver_runs_within(int ms);

/* display.c */
drmModeConnector *connector(void);
drmModeModeInfo *offered(int index);
drmModeModeInfo *offered_at_rate(int index);
drmModeModeInfo timing(int khz, int width, int hfront, int hsync, int hback,
		       int height, int vfront, int vsync, int vback);
drmModeModeInfo invalid_mode(void);
const char *card_path(void);
int card(void);
void close_card(void);
void show(drmModeModeInfo *mode);
void show_unprobed(drmModeModeInfo *mode);
void flip_frames(int frames);
pid_t start_flipping(int ms);
void blank(void);
void unblank(void);
void start_unblank(void);
void turn_off(void);
pid_t start_show(drmModeModeInfo *mode);
const char *panel_orientation(void);

#endif
