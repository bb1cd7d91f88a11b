// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's use of the display host's connector and CRTC. The display host, or "host", is the
 * display controller and the LVDS transmitter that send video to the panel, with their drivers. No
 * other file keeps a pointer to the connector. This one needs the connector for four things:
 *
 * - To read which mode is being set. DRM does not pass the mode to a panel, but this driver needs
 *   it: the backlight stays off in a mode that is outside the datasheet's limits, and stereoscopic
 *   3D works only in some modes. In 3D, hw/lr.c also follows the CRTC's frames.
 * - To add a device link, so that the host suspends, shuts down and unbinds before the panel.
 * - To tell userspace which connector is this panel's, through the sysfs link "connector".
 * - To stop and restart the video, with an atomic commit of the CRTC's "active" property. Video can
 *   damage a panel that has no power, and DRM gives a panel no other way to stop it. This serves
 *   the recovery from a supply fault (sequencer/recovery.c), the unbind, and host-pm.c.
 *
 * A reference would not keep the connector alive, because many hosts free it at their unbind in any
 * case. Instead, a devres action runs when DRM removes the connector's device from sysfs, which is
 * before the host frees anything. The action waits for our commits, and clears our pointer.
 *
 * The lock order is itv_host.commit_lock, DRM's modeset locks, itv_host.lock, and itv_hw.lock.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic.h>
#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_file.h>
#include <drm/drm_modes.h>

#include "panel.h"

static struct workqueue_struct *itv_recovery_wq;

/* The &struct itv_host of each panel that has a connector. No lock is taken inside this one. */
static LIST_HEAD(itv_hosts);
static DEFINE_MUTEX(itv_hosts_lock);

/* A callback for device_for_each_child(). Returns true once it has made the link. */
static int itv_host_link_if_connector(struct device *child, void *data)
{
	struct itv_panel *tv = data;

	if (dev_get_drvdata(child) != tv->host.connector)
		return false;

	return !sysfs_create_link(&tv->config.dev->kobj, &child->kobj, "connector");
}

/*
 * Add the sysfs link, if the connector has its device by now. Some hosts ask for the modes before
 * they register their connectors, so this is tried again at each later get_modes() and prepare().
 * drm_connector_unregister() frees connector->kdev under a lock that we cannot take here, so look
 * for the device among the card's children, which holds a reference to it.
 */
static void itv_host_add_sysfs_link(struct itv_panel *tv)
{
	struct itv_host *host = &tv->host;

	lockdep_assert_held(&host->lock);

	if (host->connector && !host->has_sysfs_link)
		host->has_sysfs_link = device_for_each_child(host->connector->dev->primary->kdev,
							     tv, itv_host_link_if_connector);
}

static void itv_host_clear(struct itv_panel *tv)
{
	lockdep_assert_held(&tv->host.lock);

	sysfs_remove_link(&tv->config.dev->kobj, "connector");
	tv->host.has_sysfs_link = false;

	scoped_guard(mutex, &itv_hosts_lock)
		list_del(&tv->host.node);
	tv->host.connector = NULL;
	tv->host.owner = NULL;

	guard(mutex)(&tv->khw.hw.lock);
	itv_lr_stop(&tv->khw.hw);
	itv_lr_set_crtc(&tv->khw, NULL);
}

/*
 * The devres action: the host is going away. It will turn its display off next, but gives that up
 * if its task has a signal pending, as after a Ctrl-C to rmmod. The video would then run on, and a
 * commit that is still under way would use a freed panel. So turn the display off here.
 */
static void itv_host_release(struct device *owner, void *data)
{
	struct itv_panel *tv = *(struct itv_panel **)data;

	itv_host_stop_video(tv);

	mutex_lock(&tv->host.commit_lock);
	mutex_lock(&tv->host.lock);
	itv_host_clear(tv);
	mutex_unlock(&tv->host.lock);
	mutex_unlock(&tv->host.commit_lock);

	/* This must come last, because the panel may be freed as soon as it is done. */
	complete_all(&tv->host.released);
}

static int itv_host_match(struct device *owner, void *data, void *tv)
{
	return *(struct itv_panel **)data == tv;
}

/*
 * Forget the connector, and remove the devres action. Returns false if it is too late for that,
 * because the action has begun. The caller holds both of the host's locks, so the action cannot
 * have ended, and the owner still exists.
 */
static bool itv_host_try_detach(struct itv_panel *tv)
{
	if (devres_destroy(tv->host.owner, itv_host_release, itv_host_match, tv))
		return false;

	itv_host_clear(tv);
	complete_all(&tv->host.released);

	return true;
}

/* Returns whether no connector is known, after forgetting the old one if that is possible now. */
static bool itv_host_make_room(struct itv_panel *tv)
{
	bool detached;

	if (!tv->host.connector)
		return true;

	/* The caller holds modeset locks, and so must not wait for a commit of ours. */
	if (!mutex_trylock(&tv->host.commit_lock))
		return false;

	detached = itv_host_try_detach(tv);
	mutex_unlock(&tv->host.commit_lock);

	return detached;
}

/**
 * itv_host_attach() - remember a connector as the panel's, in place of any earlier one
 * @tv: the panel
 * @connector: the connector
 *
 * This does nothing if DRM has unregistered the connector and is about to free it. If memory runs
 * out, the panel is left with no connector.
 *
 * Context: From one of the panel's callbacks. May sleep. Takes and releases &itv_host.lock.
 */
void itv_host_attach(struct itv_panel *tv, struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct itv_host *host = &tv->host;
	struct itv_panel **action;

	guard(mutex)(&host->lock);

	if (host->connector == connector) {
		itv_host_add_sysfs_link(tv);
		return;
	}

	if (drm_connector_is_unregistered(connector) || !itv_host_make_room(tv))
		return;

	/*
	 * The host stops the video and then calls this driver to turn the panel off, so the
	 * panel must outlast the host. A device link makes the host suspend, shut down and
	 * unbind before the panel does. DL_FLAG_AUTOPROBE_CONSUMER has the host probed again
	 * when the panel is bound again.
	 */
#ifdef ITV_HOST_GUARD
	/* This adds the device links of the LVDS transmitter too; see compat/host-guard.h. */
	itv_host_guard_add_device_links(drm->dev, tv->config.dev);
#else
	device_link_add(drm->dev, tv->config.dev, DL_FLAG_AUTOPROBE_CONSUMER);
#endif

	action = devres_alloc(itv_host_release, sizeof(*action), GFP_KERNEL);
	if (!action)
		return;

	/*
	 * An unregistered connector has no device yet. Use the card's device then, which DRM
	 * removes just after the connector's.
	 */
	*action = tv;
	host->owner = connector->kdev ? connector->kdev : drm->primary->kdev;
	host->connector = connector;
	scoped_guard(mutex, &itv_hosts_lock)
		list_add(&host->node, &itv_hosts);
	reinit_completion(&host->released);
	devres_add(host->owner, action);
	itv_host_add_sysfs_link(tv);
}

/**
 * itv_host_detach() - stop using the host for good
 * @tv: a panel whose callbacks can no longer run, and whose sequencer is shut down
 *
 * Context: Process context. May sleep. Takes and releases all of the driver's locks.
 */
void itv_host_detach(struct itv_panel *tv)
{
	struct itv_host *host = &tv->host;

	itv_host_cancel_recovery(tv);

	mutex_lock(&host->commit_lock);
	mutex_lock(&host->lock);
	if (host->connector)
		itv_host_try_detach(tv);
	mutex_unlock(&host->lock);
	mutex_unlock(&host->commit_lock);

	/* The host may be going away in another task, whose action is using the panel. */
	wait_for_completion(&host->released);
}

/* If the connector has modes although get_modes() has not been called, they are not ours. */
static void itv_host_log_foreign_modes(struct itv_panel *tv, struct drm_connector *connector)
{
	struct device *dev = tv->config.dev;

	if (list_empty(&connector->modes))
		return;

	dev_notice(dev, "the host does not offer this driver's modes; if it reads a video converter's EDID, that must list timings that suit the panel\n");
	if (tv->config.panel_timing.pixelclock)
		dev_warn(dev, "panel-timing: not used, because the host does not ask for the panel's modes\n");
}

/*
 * Look for the connector when get_modes() has not been called. That happens if the host takes its
 * modes from the EDID of a video converter (a chip that turns HDMI or DisplayPort into LVDS), or if
 * a DRM client sets a mode without ever probing the connector. Most hosts wrap the panel in a panel
 * bridge, which is registered under the panel's node and knows its encoder. The commit that is
 * under way has already routed the panel's connector to that encoder.
 */
static void itv_host_find_through_bridge(struct itv_panel *tv)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(tv->config.dev->of_node);
	struct drm_connector_list_iter iter;
	struct drm_encoder *encoder = NULL;
	struct drm_connector *connector;

	/* A bridge has a DRM device only while the bridge is attached to an encoder. */
	if (bridge && bridge->dev)
		encoder = bridge->encoder;
	drm_bridge_put(bridge);
	if (!encoder)
		return;

	drm_connector_list_iter_begin(encoder->dev, &iter);
	drm_for_each_connector_iter(connector, &iter) {
		if (READ_ONCE(connector->encoder) == encoder) {
			itv_host_attach(tv, connector);
			itv_host_log_foreign_modes(tv, connector);
			break;
		}
	}
	drm_connector_list_iter_end(&iter);
}

/* The pointer stays valid only while the caller holds &itv_host.commit_lock. */
static struct drm_connector *itv_host_connector(struct itv_host *host)
{
	guard(mutex)(&host->lock);

	return host->connector;
}

/**
 * itv_host_read_mode() - read the mode that the host is setting
 * @tv: the panel
 * @vm: filled in with the CRTC's adjusted mode, which is what the panel will receive
 *
 * This also tells hw/lr.c which CRTC drives the panel.
 *
 * Context: Only from the panel's prepare() callback. The atomic commit that calls prepare() has
 *	already swapped its state in, and a later commit cannot swap until the current one has
 *	finished with the hardware. So the state can be read without a modeset lock. May sleep.
 *	Takes and releases &itv_host.lock and &itv_hw.lock.
 * Return: true if @vm was filled in. false if the connector is not known, or its atomic state
 *	names no CRTC, as with a host that lacks atomic modesetting.
 */
bool itv_host_read_mode(struct itv_panel *tv, struct videomode *vm)
{
	const struct drm_display_mode *adjusted;
	const struct drm_connector *connector;
	struct drm_crtc *crtc = NULL;

	if (!itv_host_connector(&tv->host))
		itv_host_find_through_bridge(tv);

	guard(mutex)(&tv->host.lock);

	itv_host_add_sysfs_link(tv);
	connector = tv->host.connector;
	if (connector && connector->state)
		crtc = connector->state->crtc;

	scoped_guard(mutex, &tv->khw.hw.lock)
		itv_lr_set_crtc(&tv->khw, crtc);
	if (!crtc)
		return false;

	adjusted = &crtc->state->adjusted_mode;
	drm_display_mode_to_videomode(adjusted, vm);

	/*
	 * drm_display_mode_to_videomode() ignores vscan, and converts the clock to Hz in an
	 * int, which can overflow. Either could make an invalid mode look valid.
	 */
	if (adjusted->vscan > 1)
		vm->flags |= DISPLAY_FLAGS_DOUBLESCAN;
	vm->pixelclock = min_t(u64, adjusted->clock * 1000ULL, ULONG_MAX);

	return true;
}

/**
 * itv_host_test_device() - ask a question about the host's device
 * @tv: the panel
 * @test: answers the question, given the device that owns the DRM device
 *
 * Context: Process context. Takes and releases &itv_host.lock.
 * Return: The answer, or false if the host is not known.
 */
bool itv_host_test_device(struct itv_panel *tv, bool (*test)(struct device *host))
{
	guard(mutex)(&tv->host.lock);

	return tv->host.connector && test(tv->host.connector->dev->dev);
}

/*
 * Lock the connector's state and its CRTC, which waits for any blocking commit of a program's.
 * Returns the CRTC, or NULL if the connector has none.
 */
static struct drm_crtc *itv_host_lock_crtc(struct drm_connector *connector,
					   struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_modeset_lock *connection_mutex = &connector->dev->mode_config.connection_mutex;
	struct drm_crtc *crtc;

	/* The context is not interruptible, so the only error is -EDEADLK. */
	for (;;) {
		if (!drm_modeset_lock(connection_mutex, ctx)) {
			crtc = connector->state->crtc;
			if (!crtc || !drm_modeset_lock(&crtc->mutex, ctx))
				return crtc;
		}

		drm_modeset_backoff(ctx);
	}
}

static int itv_host_try_commit(struct drm_crtc *crtc, bool active,
			       struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_crtc_state *crtc_state;
	struct drm_atomic_commit *commit;
	int ret;

	commit = drm_atomic_commit_alloc(crtc->dev);
	if (!commit)
		return -ENOMEM;

	commit->acquire_ctx = ctx;
	crtc_state = drm_atomic_get_crtc_state(commit, crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state);
	if (!ret) {
		crtc_state->active = active;
		ret = drm_atomic_commit(commit);
	}
	drm_atomic_commit_put(commit);

	return ret;
}

/*
 * Start or stop the video as DPMS does, and keep the locks in @ctx. Commit even if the CRTC is
 * in the requested state already, because that waits for any non-blocking commit.
 *
 * Returns 0, -EALREADY if the video was to stop but a program has turned it off already, or another
 * negative error code.
 */
static int itv_host_commit(struct drm_connector *connector, bool active,
			   struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_crtc *crtc;
	bool was_active;
	int ret;

	for (;;) {
		crtc = itv_host_lock_crtc(connector, ctx);
		if (!crtc)
			return active ? -ENODEV : -EALREADY;

		was_active = crtc->state->active;
		ret = itv_host_try_commit(crtc, active, ctx);
		if (ret != -EDEADLK)
			break;

		drm_modeset_backoff(ctx);
	}

	if (!ret && !active && !was_active)
		return -EALREADY;

	return ret;
}

/* Returns the connector if we can commit to its CRTC. The caller holds &itv_host.commit_lock. */
static struct drm_connector *itv_host_atomic_connector(struct itv_host *host)
{
	struct drm_connector *connector = itv_host_connector(host);

	if (!connector || !drm_drv_uses_atomic_modeset(connector->dev))
		return NULL;

	return connector;
}

/**
 * struct itv_video_request - a request for a kernel thread to start or stop the video
 * @work: carries the request out
 * @host: the host
 * @active: true to start the video, false to stop it
 * @result: the result of the commit
 */
struct itv_video_request {
	struct work_struct work;
	struct itv_host *host;
	bool active;
	int result;
};

static void itv_host_video_work(struct work_struct *work)
{
	struct itv_video_request *request = container_of(work, struct itv_video_request, work);
	struct drm_modeset_acquire_ctx ctx;
	struct drm_connector *connector;

	guard(mutex)(&request->host->commit_lock);

	connector = itv_host_atomic_connector(request->host);
	if (!connector)
		return;

	drm_modeset_acquire_init(&ctx, 0);
	request->result = itv_host_commit(connector, request->active, &ctx);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);
}

/* A commit fails if its task has a signal pending, so leave the commit to a kernel thread. */
static bool itv_host_set_video(struct itv_panel *tv, bool active)
{
	struct itv_video_request request = {
		.host = &tv->host,
		.active = active,
		.result = -EALREADY,
	};

	INIT_WORK_ONSTACK(&request.work, itv_host_video_work);
	queue_work(system_long_wq, &request.work);
	flush_work(&request.work);
	destroy_work_on_stack(&request.work);

	if (request.result && request.result != -EALREADY)
		dev_err(tv->config.dev, "cannot %s the host's video: %pe\n",
			active ? "restart" : "stop", ERR_PTR(request.result));

	return !request.result;
}

/**
 * itv_host_stop_video() - have the host turn its display off, with the panel's usual power-down
 * @tv: the panel
 *
 * This ends a recovery that is running. It does nothing more if the host is not known.
 *
 * Context: Process context. May sleep. The caller must hold no modeset lock and no lock of ours.
 * Return: true if the video was on, and this call has stopped it.
 */
bool itv_host_stop_video(struct itv_panel *tv)
{
	itv_seq_abort_recovery(&tv->seq);

	return itv_seq_host_is_active(&tv->seq) && itv_host_set_video(tv, false);
}

/**
 * itv_host_start_video() - undo a successful itv_host_stop_video()
 * @tv: the panel
 *
 * Context: The same as for itv_host_stop_video().
 */
void itv_host_start_video(struct itv_panel *tv)
{
	itv_host_set_video(tv, true);
}

/* The caller holds &itv_host.commit_lock, and @host has a connector. */
static bool itv_host_drives_another_panel(const struct itv_host *host)
{
	const struct itv_host *other;

	guard(mutex)(&itv_hosts_lock);

	list_for_each_entry(other, &itv_hosts, node)
		if (other != host && other->connector->dev == host->connector->dev)
			return true;

	return false;
}

static void itv_host_keep_only_crtc(struct drm_connector *connector,
				    struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_crtc *crtc = connector->state->crtc;
	struct drm_modeset_lock *lock, *next;

	list_for_each_entry_safe(lock, next, &ctx->locked, head)
		if (lock != &crtc->mutex)
			drm_modeset_unlock(lock);
}

/*
 * Between its two commits the recovery waits for a second or more, and keeps the locks of the
 * first. So a page flip waits instead of failing with -EINVAL, and a blank or a modeset is carried
 * out afterwards. The second commit then needs no new lock, and cannot be made to back off.
 *
 * A second panel on the card may lose its supply meanwhile, and must be able to stop its own video.
 * That matters more, so on such a card only the CRTC stays locked.
 */
static int itv_host_set_video_for_recovery(struct itv_sequencer *seq, bool on)
{
	struct itv_host *host = &container_of(seq, struct itv_panel, seq)->host;
	struct drm_connector *connector = itv_host_connector(host);
	int ret = itv_host_commit(connector, on, &host->recovery_ctx);

	if (ret || on)
		return ret;

	/* DRM would skip a legacy request to blank a connector that it takes to be off already. */
	connector->dpms = DRM_MODE_DPMS_ON;

	if (itv_host_drives_another_panel(host))
		itv_host_keep_only_crtc(connector, &host->recovery_ctx);

	return 0;
}

static void itv_host_recovery_work(struct work_struct *work)
{
	struct itv_panel *tv = container_of(work, struct itv_panel, host.recovery_work);
	struct drm_modeset_acquire_ctx *ctx = &tv->host.recovery_ctx;
	struct drm_connector *connector;
	struct drm_crtc *crtc;

	guard(mutex)(&tv->host.commit_lock);

	if (tv->host.is_suspended) {
		tv->host.recovery_is_due = true;
		return;
	}

	connector = itv_host_atomic_connector(&tv->host);
	if (!connector) {
		if (itv_seq_host_is_active(&tv->seq))
			dev_err_ratelimited(tv->config.dev,
					    "cannot stop the video of this host, so the panel stays off until the next modeset\n");
		return;
	}

	drm_modeset_acquire_init(ctx, 0);
	itv_host_lock_crtc(connector, ctx);

	itv_seq_recover(&tv->seq, itv_host_set_video_for_recovery);

	/* If the video is left off, a legacy request to unblank must not be skipped. */
	crtc = itv_host_lock_crtc(connector, ctx);
	if (crtc && !crtc->state->active)
		connector->dpms = DRM_MODE_DPMS_OFF;

	drm_modeset_drop_locks(ctx);
	drm_modeset_acquire_fini(ctx);
}

/**
 * itv_host_request_recovery() - queue the work that calls itv_seq_recover()
 * @seq: the panel's sequencer
 *
 * Context: Any context.
 */
void itv_host_request_recovery(struct itv_sequencer *seq)
{
	queue_work(itv_recovery_wq, &container_of(seq, struct itv_panel, seq)->host.recovery_work);
}

/**
 * itv_host_cancel_recovery() - make sure that no recovery is running or queued
 * @tv: a panel whose sequencer is shut down, and so requests no more
 *
 * Context: Process context. May sleep. The caller must hold no modeset lock and no lock of ours.
 */
void itv_host_cancel_recovery(struct itv_panel *tv)
{
	cancel_work_sync(&tv->host.recovery_work);
}

/**
 * itv_host_suspend_recovery() - let a recovery finish, and postpone any later one
 * @tv: the panel
 *
 * A freezable workqueue would not do. It stays frozen while a hibernation image is written,
 * although the host's video is running again by then.
 *
 * Context: Process context, before any device is suspended. May sleep.
 */
void itv_host_suspend_recovery(struct itv_panel *tv)
{
	flush_work(&tv->host.recovery_work);

	guard(mutex)(&tv->host.commit_lock);
	tv->host.is_suspended = true;
}

/**
 * itv_host_resume_recovery() - undo itv_host_suspend_recovery(), and start a postponed recovery
 * @tv: the panel
 *
 * Context: Process context, after all devices have resumed. May sleep.
 */
void itv_host_resume_recovery(struct itv_panel *tv)
{
	guard(mutex)(&tv->host.commit_lock);

	if (tv->host.recovery_is_due)
		itv_host_request_recovery(&tv->seq);
	tv->host.is_suspended = false;
	tv->host.recovery_is_due = false;
}

/**
 * itv_host_init() - initialise a panel's record of its host, with no connector
 * @host: the record
 *
 * Context: Process context, during probe.
 */
void itv_host_init(struct itv_host *host)
{
	mutex_init(&host->lock);
	mutex_init(&host->commit_lock);
	init_completion(&host->released);
	complete_all(&host->released);
	INIT_WORK(&host->recovery_work, itv_host_recovery_work);
}

/**
 * itv_host_create_workqueue() - create the workqueue for all panels' recoveries
 *
 * Context: Process context, at module load. May sleep.
 * Return: 0 or -ENOMEM.
 */
int itv_host_create_workqueue(void)
{
	itv_recovery_wq = alloc_workqueue(ITV_DRIVER_NAME, WQ_UNBOUND | WQ_HIGHPRI, 0);

	return itv_recovery_wq ? 0 : -ENOMEM;
}

/**
 * itv_host_destroy_workqueue() - undo itv_host_create_workqueue()
 *
 * Context: Process context, at module unload. May sleep.
 */
void itv_host_destroy_workqueue(void)
{
	destroy_workqueue(itv_recovery_wq);
}
