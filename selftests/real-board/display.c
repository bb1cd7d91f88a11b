// SPDX-License-Identifier: GPL-2.0
/*
 * Sets modes and shows pictures on the panel's display host. It calls the legacy KMS ioctls
 * directly, so that it works with every KMS driver and needs no libdrm.
 */

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "selftest.h"

#define MAX_OBJECTS		64
#define FLIP_TIMEOUT_MS		1000
#define MEASURED_FRAMES		24
/* Each LVDS link runs at 60 to 80 MHz, so a mode with a faster clock than this has four links. */
#define FOUR_LINKS_KHZ		200000

/*
 * This is DRM_IOCTL_MODE_CLOSEFB, which headers before Linux 6.8 lack. Its argument is a
 * framebuffer ID and a word of padding.
 */
#define IOCTL_CLOSEFB		DRM_IOWR(0xd0, uint32_t[2])

struct resources {
	struct drm_mode_card_res card;
	uint32_t crtcs[MAX_OBJECTS], connectors[MAX_CONNECTORS];
};

struct connector {
	struct drm_mode_get_connector info;
	uint32_t encoders[MAX_OBJECTS], properties[MAX_OBJECTS];
	uint64_t values[MAX_OBJECTS];
	struct drm_mode_modeinfo modes[MAX_OBJECTS];
};

/* Calls an ioctl, and repeats it if it is interrupted. Returns 0 or a negative errno. */
static int drm(const struct display *display, unsigned long request, void *argument)
{
	while (ioctl(display->fd, request, argument))
		if (errno != EINTR && errno != EAGAIN)
			return -errno;

	return 0;
}

double mode_rate(const struct drm_mode_modeinfo *mode)
{
	return mode->clock * 1000.0 / mode->htotal / mode->vtotal;
}

int mode_links(const struct drm_mode_modeinfo *mode)
{
	return mode->clock < FOUR_LINKS_KHZ ? 2 : 4;
}

static int get_resources(const struct display *display, struct resources *all)
{
	int ret;

	all->card = (struct drm_mode_card_res){
		.crtc_id_ptr = (uintptr_t)all->crtcs,
		.count_crtcs = COUNT(all->crtcs),
		.connector_id_ptr = (uintptr_t)all->connectors,
		.count_connectors = COUNT(all->connectors),
	};
	ret = drm(display, DRM_IOCTL_MODE_GETRESOURCES, &all->card);
	if (all->card.count_crtcs > COUNT(all->crtcs) ||
	    all->card.count_connectors > COUNT(all->connectors))
		return ret ?: -E2BIG;

	return ret;
}

/*
 * Reads a connector without probing it: the kernel probes only if count_modes is 0. The kernel
 * leaves an array untouched if it is too short.
 */
static int get_connector(const struct display *display, uint32_t id, struct connector *connector)
{
	*connector = (struct connector){
		.info = {
			.connector_id = id,
			.encoders_ptr = (uintptr_t)connector->encoders,
			.count_encoders = MAX_OBJECTS,
			.props_ptr = (uintptr_t)connector->properties,
			.prop_values_ptr = (uintptr_t)connector->values,
			.count_props = MAX_OBJECTS,
			.modes_ptr = (uintptr_t)connector->modes,
			.count_modes = MAX_OBJECTS,
		},
	};

	return drm(display, DRM_IOCTL_MODE_GETCONNECTOR, &connector->info);
}

static struct drm_mode_get_encoder get_encoder(const struct display *display, uint32_t id)
{
	struct drm_mode_get_encoder encoder = { .encoder_id = id };

	/* For a connector with no encoder this fails, and the fields stay 0. */
	drm(display, DRM_IOCTL_MODE_GETENCODER, &encoder);

	return encoder;
}

/* Returns whether @info is the connector that find_connector() chose in sysfs. */
static bool has_name(const struct panel *panel, const struct drm_mode_get_connector *info)
{
	static const char * const types[] = {
		[DRM_MODE_CONNECTOR_Unknown] = "Unknown", [DRM_MODE_CONNECTOR_LVDS] = "LVDS",
		[DRM_MODE_CONNECTOR_DSI] = "DSI", [DRM_MODE_CONNECTOR_DPI] = "DPI",
	};
	const char *type = info->connector_type < COUNT(types) ? types[info->connector_type] : NULL;

	return type && !strcmp(text("%s-%s-%u", panel->card, type, info->connector_type_id),
			       panel->connector);
}

/* Probes the connector, and stores its modes and its DPMS property. */
static bool read_connector(struct display *display, uint32_t id, struct connector *connector)
{
	struct drm_mode_get_connector probe = { .connector_id = id };
	int ret;

	ret = drm(display, DRM_IOCTL_MODE_GETCONNECTOR, &probe) ?:
	      get_connector(display, id, connector);
	if (ret)
		return fail("cannot read its connector: %s", strerror(-ret));
	if (!connector->info.count_modes || connector->info.count_modes > MAX_OBJECTS)
		return fail("its connector offers %u modes", connector->info.count_modes);

	display->connector = id;
	display->mode_count = connector->info.count_modes;
	display->modes = malloc(sizeof(connector->modes));
	if (!display->modes)
		return fail("out of memory");
	memcpy(display->modes, connector->modes, sizeof(connector->modes));

	for (int i = 0; i < MAX_OBJECTS && connector->properties[i]; i++) {
		struct drm_mode_get_property property = { .prop_id = connector->properties[i] };

		if (!drm(display, DRM_IOCTL_MODE_GETPROPERTY, &property) &&
		    !strcmp(property.name, "DPMS")) {
			display->dpms_property = property.prop_id;
			display->old_dpms = connector->values[i];
		}
	}

	return true;
}

/*
 * Chooses the CRTC that drives the connector now, or else an idle one that can drive it. It never
 * takes a CRTC away from another output.
 */
static bool choose_crtc(struct display *display, const struct resources *all,
			const struct connector *connector)
{
	uint32_t current = get_encoder(display, connector->info.encoder_id).crtc_id, possible = 0;

	for (int i = 0; i < MAX_OBJECTS && connector->encoders[i]; i++)
		possible |= get_encoder(display, connector->encoders[i]).possible_crtcs;

	for (uint32_t i = 0; i < all->card.count_crtcs; i++) {
		struct drm_mode_crtc crtc = { .crtc_id = all->crtcs[i] };
		bool suitable;

		if (drm(display, DRM_IOCTL_MODE_GETCRTC, &crtc))
			continue;

		if (current)
			suitable = crtc.crtc_id == current;
		else
			suitable = (possible & (1U << i)) && !crtc.mode_valid;

		if (suitable) {
			display->crtc = crtc.crtc_id;
			display->crtc_index = i;
			display->old_crtc = crtc;
			return true;
		}
	}

	return give_up("other outputs use every CRTC that could drive it");
}

/* Saves the list of the CRTC's connectors, because it may feed other outputs as well. */
static void save_connectors(struct display *display, const struct resources *all)
{
	struct drm_mode_crtc *old = &display->old_crtc;
	struct connector connector;

	old->set_connectors_ptr = (uintptr_t)display->old_connectors;
	old->count_connectors = 0;
	for (uint32_t i = 0; i < all->card.count_connectors; i++)
		if (!get_connector(display, all->connectors[i], &connector) &&
		    get_encoder(display, connector.info.encoder_id).crtc_id == display->crtc)
			display->old_connectors[old->count_connectors++] = all->connectors[i];
}

/*
 * Makes a second framebuffer object for the picture that is on screen. If its owner has used
 * CLOSEFB, only the plane holds the original, and turning the display off would free it.
 */
static void save_framebuffer(struct display *display)
{
	struct drm_mode_fb_cmd2 fb = { .fb_id = display->old_crtc.fb_id };

	if (fb.fb_id && !drm(display, DRM_IOCTL_MODE_GETFB2, &fb) &&
	    !drm(display, DRM_IOCTL_MODE_ADDFB2, &fb))
		display->spare_fb = fb.fb_id;
}

static bool take_display(struct panel *panel)
{
	struct display *display = &panel->display;
	struct connector connector;
	struct resources all;
	int ret;

	/* Some kernels return EINVAL instead of EBUSY if the device has another master. */
	ret = drm(display, DRM_IOCTL_SET_MASTER, NULL);
	if (ret == -EBUSY || ret == -EINVAL)
		return give_up("another program holds the display: stop it first");

	ret = ret ?: get_resources(display, &all);
	if (ret)
		return fail("cannot use %s: %s", last_part(panel->card), strerror(-ret));

	for (uint32_t i = 0; i < all.card.count_connectors; i++) {
		if (get_connector(display, all.connectors[i], &connector) ||
		    !has_name(panel, &connector.info))
			continue;

		if (!read_connector(display, all.connectors[i], &connector) ||
		    !choose_crtc(display, &all, &connector))
			return false;

		save_connectors(display, &all);
		save_framebuffer(display);
		return true;
	}

	return fail("%s is no connector for a panel", last_part(panel->connector));
}

/* Becomes DRM master and saves the display's state, without changing that state. */
bool display_open(struct panel *panel)
{
	const char *path = text("/dev/dri/%s", last_part(panel->card));

	panel->display.fd = open(path, O_RDWR);
	if (panel->display.fd < 0)
		return fail("cannot open %s: %s", path, strerror(errno));

	if (take_display(panel))
		return true;

	close(panel->display.fd);

	return false;
}

bool display_was_on(const struct display *display)
{
	return display->old_crtc.mode_valid && display->old_dpms == DRM_MODE_DPMS_ON;
}

/* Creates a black framebuffer of the mode's size. */
static int create_framebuffer(struct display *display, const struct drm_mode_modeinfo *mode,
			      struct framebuffer *fb)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_fb_cmd command = {
		.width = dumb.width, .height = dumb.height, .bpp = 32, .depth = 24,
	};
	int ret;

	ret = drm(display, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	if (ret)
		return ret;

	command.pitch = dumb.pitch;
	command.handle = dumb.handle;
	ret = drm(display, DRM_IOCTL_MODE_ADDFB, &command);
	if (!ret)
		*fb = (struct framebuffer){ command.fb_id, dumb.handle, dumb.width, dumb.height,
					    dumb.pitch };

	return ret;
}

static void destroy_framebuffer(struct display *display, struct framebuffer *fb)
{
	struct drm_mode_destroy_dumb dumb = { .handle = fb->handle };

	if (fb->id) {
		drm(display, DRM_IOCTL_MODE_RMFB, &fb->id);
		drm(display, DRM_IOCTL_MODE_DESTROY_DUMB, &dumb);
	}

	*fb = (struct framebuffer){ };
}

/* Paints framebuffer @index (0 or 1), at the size of the mode that was set last. */
int display_draw(struct panel *panel, int index, painter *paint)
{
	struct display *display = &panel->display;
	struct framebuffer *fb = &display->fbs[index];
	struct drm_mode_fb_dirty_cmd dirty = { };
	struct drm_mode_map_dumb map = { };
	struct canvas canvas;
	int ret = 0;

	/* Free the old buffer first: a board may lack the contiguous memory for both at 2160p. */
	if (fb->width != display->mode.hdisplay || fb->height != display->mode.vdisplay) {
		destroy_framebuffer(display, fb);
		ret = create_framebuffer(display, &display->mode, fb);
	}

	map.handle = fb->handle;
	ret = ret ?: drm(display, DRM_IOCTL_MODE_MAP_DUMB, &map);
	if (ret)
		return ret;

	canvas = (struct canvas){
		.pixels = mmap(NULL, fb->pitch * fb->height, PROT_READ | PROT_WRITE, MAP_SHARED,
			       display->fd, map.offset),
		.stride = fb->pitch / sizeof(*canvas.pixels),
		.width = fb->width,
		.height = fb->height,
		.links = mode_links(&display->mode),
		.mapping = get(panel->node, "data-mapping"),
	};
	if (canvas.pixels == MAP_FAILED)
		return -errno;

	paint(&canvas);
	munmap(canvas.pixels, fb->pitch * fb->height);

	/* Only hosts that copy the picture implement DIRTYFB, so an error is ignored. */
	dirty.fb_id = fb->id;
	drm(display, DRM_IOCTL_MODE_DIRTYFB, &dirty);

	return 0;
}

/* Paints framebuffer 0 and shows it in @mode. */
int display_set(struct panel *panel, const struct drm_mode_modeinfo *mode, painter *paint)
{
	struct display *display = &panel->display;
	struct drm_mode_crtc crtc = {
		.crtc_id = display->crtc,
		.set_connectors_ptr = (uintptr_t)&display->connector,
		.count_connectors = 1,
		.mode = *mode,
		.mode_valid = 1,
	};
	int ret;

	display->mode = *mode;
	ret = display_draw(panel, 0, paint);
	crtc.fb_id = display->fbs[0].id;

	return ret ?: drm(display, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

int display_off(struct display *display)
{
	struct drm_mode_crtc crtc = { .crtc_id = display->crtc };

	return drm(display, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

static int set_dpms(struct display *display, uint64_t value)
{
	struct drm_mode_connector_set_property property = {
		.connector_id = display->connector,
		.prop_id = display->dpms_property,
		.value = value,
	};

	return drm(display, DRM_IOCTL_MODE_SETPROPERTY, &property);
}

int display_blank(struct display *display, bool blank)
{
	return set_dpms(display, blank ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON);
}

/* Flips to framebuffer @index, and stores the vblank count of the first frame that shows it. */
int display_flip(struct display *display, int index, uint32_t *vblank_count)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = display->crtc,
		.fb_id = display->fbs[index].id,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct pollfd card = { .fd = display->fd, .events = POLLIN };
	struct drm_event_vblank event;
	int ret;

	ret = drm(display, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
	if (ret)
		return ret;

	ret = poll(&card, 1, FLIP_TIMEOUT_MS);
	if (!ret)
		return -ETIMEDOUT;
	if (ret < 0 || read(display->fd, &event, sizeof(event)) < 0)
		return -errno;

	*vblank_count = event.sequence;

	return 0;
}

static int wait_frames(struct display *display, int frames, union drm_wait_vblank *wait)
{
	wait->request = (struct drm_wait_vblank_request){
		.type = _DRM_VBLANK_RELATIVE | display->crtc_index << _DRM_VBLANK_HIGH_CRTC_SHIFT,
		.sequence = frames,
	};

	return drm(display, DRM_IOCTL_WAIT_VBLANK, wait);
}

/* Measures the frame rate from vblank timestamps. Returns -EOPNOTSUPP if the host has none. */
int display_measure_rate(struct display *display, double *hz)
{
	union drm_wait_vblank first, last;
	int ret;

	ret = wait_frames(display, 2, &first) ?: wait_frames(display, MEASURED_FRAMES, &last);
	if (ret)
		return ret;

	*hz = (last.reply.sequence - first.reply.sequence) /
	      (last.reply.tval_sec - first.reply.tval_sec +
	       (last.reply.tval_usec - first.reply.tval_usec) / 1e6);

	return 0;
}

/*
 * Returns whether the framebuffer that display_open() found still exists. If it was freed, one of
 * ours may have reused its ID.
 */
static bool old_framebuffer_exists(const struct display *display)
{
	struct drm_mode_fb_cmd2 fb = { .fb_id = display->old_crtc.fb_id };
	uint32_t ours[MAX_OBJECTS] = { };
	struct drm_mode_card_res card = { .fb_id_ptr = (uintptr_t)ours, .count_fbs = COUNT(ours) };

	drm(display, DRM_IOCTL_MODE_GETRESOURCES, &card);
	for (int i = 0; i < COUNT(ours); i++)
		if (ours[i] == fb.fb_id)
			return false;

	return !drm(display, DRM_IOCTL_MODE_GETFB2, &fb);
}

/* Brings back the state that display_open() found. The display must be off. */
int display_restore(struct display *display)
{
	struct drm_mode_crtc *old = &display->old_crtc;
	struct framebuffer black = { };
	uint32_t closing[2] = { };
	int ret = 0;

	if (!old->mode_valid)
		return 0;

	if (old->fb_id && !old_framebuffer_exists(display)) {
		old->fb_id = display->spare_fb;
		closing[0] = display->spare_fb;
	}

	/*
	 * The CRTC was on with no framebuffer, as happens after its program exits. Setting a mode
	 * needs one, so use a black one, which goes away when this program exits.
	 */
	if (!old->fb_id) {
		ret = create_framebuffer(display, &old->mode, &black);
		old->fb_id = black.id;
		old->x = 0;
		old->y = 0;
	}

	ret = ret ?: drm(display, DRM_IOCTL_MODE_SETCRTC, old);
	if (!ret && closing[0])
		ret = drm(display, IOCTL_CLOSEFB, closing);
	if (!ret && !display_was_on(display))
		ret = set_dpms(display, display->old_dpms);

	return ret;
}
