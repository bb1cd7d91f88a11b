// SPDX-License-Identifier: GPL-2.0
/* Sets modes on the instance's display host, and blanks it, through libdrm. */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <strings.h>

#include "rig.h"

struct display {
	const char *instance;
	int fd;
	uint32_t crtc, fb, dpms;
	drmModeConnector *connector;
};

static struct display displays[8];

static drmModePropertyRes *find_property(struct display *d, const char *name, uint64_t *value)
{
	for (int i = 0; i < d->connector->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(d->fd, d->connector->props[i]);

		*value = d->connector->prop_values[i];
		if (!strcmp(property->name, name))
			return property;
	}

	return NULL;
}

const char *card_path(void)
{
	glob_t cards;

	if (glob(fmt("%s/drm/card*", device("host")), 0, NULL, &cards))
		errx(1, "%s has no DRM device", instance);

	return fmt("/dev/dri/%s", basename(cards.gl_pathv[0]));
}

static void open_display(struct display *d, bool probe)
{
	struct drm_mode_create_dumb dumb = { .width = 4096, .height = 2304, .bpp = 32 };
	drmModeEncoder *encoder;
	drmModeRes *resources;
	uint64_t unused;

	d->instance = instance;
	d->fd = open(card_path(), O_RDWR | O_CLOEXEC);
	resources = drmModeGetResources(d->fd);
	if (!resources || drmIoctl(d->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(d->fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, &d->fb))
		err(1, "cannot open %s's display", instance);

	if (probe)
		d->connector = drmModeGetConnector(d->fd, resources->connectors[0]);
	else
		d->connector = drmModeGetConnectorCurrent(d->fd, resources->connectors[0]);
	encoder = drmModeGetEncoder(d->fd, d->connector->encoders[0]);
	d->crtc = resources->crtcs[ffs(encoder->possible_crtcs) - 1];
	d->dpms = find_property(d, "DPMS", &unused)->prop_id;
}

/* Returns the open display of the named instance, or for NULL an unused entry. */
static struct display *find_display(const char *name)
{
	for (int i = 0; i < COUNT(displays); i++)
		if (displays[i].instance == name ||
		    (name && displays[i].instance && !strcmp(displays[i].instance, name)))
			return &displays[i];

	return NULL;
}

/* Returns the current instance's display, and opens it at the first use. */
static struct display *display(void)
{
	if (!find_display(instance))
		open_display(find_display(NULL), true);

	return find_display(instance);
}

int card(void)
{
	return display()->fd;
}

/* Closes the DRM device. The mode stays set, and the panel stays on. */
void close_card(void)
{
	struct display *d = find_display(instance);

	if (d) {
		close(d->fd);
		d->instance = NULL;
	}
}

drmModeConnector *connector(void)
{
	return display()->connector;
}

/* Returns the connector's mode that matches model->modes[index]. Index 0 is the preferred one. */
drmModeModeInfo *offered(int index)
{
	const struct offered_mode *want = &model->modes[index];

	for (int i = 0; i < connector()->count_modes; i++) {
		drmModeModeInfo *mode = &connector()->modes[i];

		if (mode->hdisplay == want->width && mode->vdisplay == want->height &&
		    mode->htotal == want->htotal && mode->vtotal == want->vtotal &&
		    mode->clock == want->khz)
			return mode;
	}

	errx(1, "%s does not offer %dp%d", instance, want->height, want->hz);
}

/* Like offered(), but the mode may have other totals, as one from an EDID or for HDMI has. */
drmModeModeInfo *offered_at_rate(int index)
{
	const struct offered_mode *want = &model->modes[index];

	for (int i = 0; i < connector()->count_modes; i++) {
		drmModeModeInfo *mode = &connector()->modes[i];

		if (mode->hdisplay == want->width && mode->vdisplay == want->height &&
		    mode->vrefresh == want->hz)
			return mode;
	}

	errx(1, "%s does not offer %dp%d", instance, want->height, want->hz);
}

drmModeModeInfo timing(int khz, int width, int hfront, int hsync, int hback,
		       int height, int vfront, int vsync, int vback)
{
	return (drmModeModeInfo){
		.clock = khz,
		.hdisplay = width,
		.hsync_start = width + hfront,
		.hsync_end = width + hfront + hsync,
		.htotal = width + hfront + hsync + hback,
		.vdisplay = height,
		.vsync_start = height + vfront,
		.vsync_end = height + vfront + vsync,
		.vtotal = height + vfront + vsync + vback,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC,
	};
}

/* Returns 720p60, which is outside the limits of every model. */
drmModeModeInfo invalid_mode(void)
{
	return timing(74250, 1280, 110, 40, 220, 720, 5, 5, 20);
}

/* Sets a mode. It returns when the driver has finished its power-up sequence. */
void show(drmModeModeInfo *mode)
{
	struct display *d = display();

	if (drmModeSetCrtc(d->fd, d->crtc, d->fb, 0, 0, &d->connector->connector_id, 1, mode))
		err(1, "cannot set the mode");
}

/* Sets a mode without probing the connector, so the panel is never asked for its modes. */
void show_unprobed(drmModeModeInfo *mode)
{
	if (!find_display(instance))
		open_display(find_display(NULL), false);
	show(mode);
}

/* Runs show() in a child process, so that the test can act during the power-up. */
pid_t start_show(drmModeModeInfo *mode)
{
	pid_t pid;

	display();
	pid = fork();
	if (!pid) {
		show(mode);
		_exit(0);
	}

	return pid;
}

/*
 * Shows alternating left and right frames with examples/stereo-flip. The virtual board counts them
 * in eye_frames, and also in eye_wrong unless L/R was right by the end of their vblank.
 */
void flip_frames(int frames)
{
	set_knob("eye_frames", 0);
	set_knob("eye_wrong", 0);
	shell(fmt("stereo-flip /dev/dri/$(ls %s/drm | grep card) %d >/dev/null",
		  device("host"), frames));
}

/* Starts a child that flips pages for @ms milliseconds. It exits with the errno of any failure. */
pid_t start_flipping(int ms)
{
	drmEventContext events = { .version = 2 };
	struct display *d = display();
	long end = now() + MS(ms);
	pid_t pid = fork();

	if (pid)
		return pid;

	while (now() < end)
		if (drmModePageFlip(d->fd, d->crtc, d->fb, DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
		    drmHandleEvent(d->fd, &events))
			_exit(errno);

	_exit(0);
}

static void set_dpms(int value)
{
	struct display *d = display();

	if (drmModeConnectorSetProperty(d->fd, d->connector->connector_id, d->dpms, value))
		err(1, "cannot set DPMS");
}

void blank(void)
{
	set_dpms(DRM_MODE_DPMS_OFF);
}

void unblank(void)
{
	set_dpms(DRM_MODE_DPMS_ON);
}

/* Unblanks with a non-blocking commit. That runs in a worker which suspend does not freeze. */
void start_unblank(void)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct display *d = display();
	drmModeObjectProperties *properties;

	drmSetClientCap(d->fd, DRM_CLIENT_CAP_ATOMIC, 1);
	properties = drmModeObjectGetProperties(d->fd, d->crtc, DRM_MODE_OBJECT_CRTC);
	for (uint32_t i = 0; i < properties->count_props; i++)
		if (!strcmp(drmModeGetProperty(d->fd, properties->props[i])->name, "ACTIVE"))
			drmModeAtomicAddProperty(request, d->crtc, properties->props[i], 1);

	if (drmModeAtomicCommit(d->fd, request,
				DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL))
		err(1, "cannot start the commit");
}

void turn_off(void)
{
	if (drmModeSetCrtc(card(), display()->crtc, 0, 0, 0, NULL, 0, NULL))
		err(1, "cannot turn the display off");
}

/* Returns the value of the connector's "panel orientation" property, or "none". */
const char *panel_orientation(void)
{
	uint64_t value;
	drmModePropertyRes *property = find_property(display(), "panel orientation", &value);

	for (int i = 0; property && i < property->count_enums; i++)
		if (property->enums[i].value == value)
			return property->enums[i].name;

	return "none";
}
