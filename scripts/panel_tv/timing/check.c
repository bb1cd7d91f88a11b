// SPDX-License-Identifier: GPL-2.0
/* --check: the driver's verdict on a mode, in the driver's words. */

#include "tool.h"

static void print_verdict(const char *before, const struct itv_model *model,
			  const struct videomode *vm, const struct itv_verdict *verdict)
{
	char why[ITV_VERDICT_LEN];

	itv_describe_verdict(model, vm, verdict, why, sizeof(why));
	printf("%s%s\n", before, why);
}

/* One line about a mode that is legal in 2D. */
void describe_stereo(const struct itv_model *model, const struct videomode *vm)
{
	struct itv_verdict verdict = itv_check_stereo(model, vm);

	if (verdict.limit)
		print_verdict("2D only: ", model, vm, &verdict);
	else if (itv_stereo_is_exact(verdict.timing, vm))
		puts("2D and 3D");
	else
		puts("2D and 3D, but off 3D's fixed timing: the picture may suffer");
}

enum status check_mode(const struct itv_model *model, const struct mode *mode,
		       const struct request *r)
{
	const struct videomode *vm = &mode->vm;
	struct itv_verdict verdict = (r->stereo ? itv_check_stereo : itv_check_mode)(model, vm);
	struct itv_verdict offer = itv_check_offer(model, vm);
	u32 lead = vm->vsync_len + vm->vback_porch;

	if (mode->is_node && offer.limit)
		verdict = offer;

	printf("%s: ", model->name);
	if (mode->de_low) {
		puts("refused: de-active must be 1");
		return ILLEGAL;
	}
	if (verdict.limit) {
		print_verdict("refused: ", model, vm, &verdict);
		return ILLEGAL;
	}
	if (r->bridge && bridge_refusal(model, vm)) {
		printf("refused: %s\n", bridge_refusal(model, vm));
		return ILLEGAL;
	}

	printf("legal at %.3f Hz; ", hertz(vm));
	describe_stereo(model, vm);

	if (verdict.timing->vback_max && lead > verdict.timing->vback_max)
		printf("  warning: vertical sync plus back porch is %u lines, over %u\n",
		       lead, verdict.timing->vback_max);

	if (mode->stated_millihz && abs((s64)(hertz(vm) * 1000) - mode->stated_millihz) >= 1000)
		printf("  the line says %g Hz, but its clock and totals decide\n",
		       mode->stated_millihz / 1e3);
	if (mode->polarity_assumed && model->positive_syncs)
		puts("  if both syncs are positive, which the status does not show");
	if (offer.limit)
		print_verdict("  but not as a panel-timing node: ", model, vm, &offer);

	return LEGAL;
}
