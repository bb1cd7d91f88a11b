// SPDX-License-Identifier: GPL-2.0
/* Local dimming: LD_EN, which moves only in the dark (V650HP1 5.1 note 5), and the demo. */

#include <linux/sched.h>

#include "itv.h"

bool itv_dimming_is_available(const struct itv *tv, enum itv_dimming dimming)
{
	switch (dimming) {
	case ITV_DIMMING_OFF:
		return itv_pin_is_wired(tv, ITV_PIN_LD_EN);
	case ITV_DIMMING_DEMO:
		return tv->model->tcon.demo_prefix_len && READ_ONCE(tv->tcon.client);
	default:
		return true;
	}
}

static int itv_dimming_drive(struct itv *tv, enum itv_dimming dimming)
{
	return itv_light_move_pin(tv, ITV_PIN_LD_EN, dimming != ITV_DIMMING_OFF, ITV_SETTLE_MS);
}

/* At power-up. The demo has to wait until the T-con runs. */
int itv_dimming_apply(struct itv *tv)
{
	return itv_dimming_drive(tv, tv->dimming);
}

int itv_dimming_set(struct itv *tv, enum itv_dimming dimming)
{
	int ret;

	lockdep_assert_held(&tv->lock);

	if (!itv_dimming_is_available(tv, dimming))
		return -EOPNOTSUPP;

	if (tv->state == ITV_OFF || tv->dimming == dimming) {
		WRITE_ONCE(tv->dimming, dimming);
		return 0;
	}

	/* I2C first: it is the likelier to fail, and needs no black. */
	ret = itv_tcon_set_demo(tv, dimming == ITV_DIMMING_DEMO);
	if (ret)
		return ret;

	ret = itv_dimming_drive(tv, dimming);
	if (ret) {
		itv_tcon_restore_demo(tv);
		return ret;
	}

	WRITE_ONCE(tv->dimming, dimming);
	itv_light_wait(tv, TASK_KILLABLE);

	return 0;
}
