// SPDX-License-Identifier: GPL-2.0
/* Random modes, from nearly legal to absurd: the driver and the oracle must agree. */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "reference.h"

#define ROUNDS	1500

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random modes");

NAMED_PARAM(table, itv_tables);

static u32 below(struct rnd_state *rng, u32 n)
{
	return prandom_u32_state(rng) % n;
}

static u32 around(struct rnd_state *rng, const struct datasheet_range *r, u32 step)
{
	switch (below(rng, 12)) {
	case 0:
		return r->min - step * below(rng, 2);
	case 1:
		return r->max + step * below(rng, 2);
	case 2 ... 5:
		return r->min + step * below(rng, (r->max - r->min) / step + 1);
	default:
		return r->typ;
	}
}

static u32 absurd(struct rnd_state *rng)
{
	static const u32 values[] = { 0, 0, 1, U16_MAX, U16_MAX + 1, S32_MAX, BIT(31), U32_MAX };

	return below(rng, 4) ? values[below(rng, ARRAY_SIZE(values))] : prandom_u32_state(rng);
}

/* Most cases move part of a front porch: it may wrap, with a total legal in 32 bits. */
static void spoil(struct rnd_state *rng, const struct datasheet_timing *table, struct videomode *vm)
{
	u32 *fields[] = {
		&vm->hfront_porch, &vm->hsync_len, &vm->hback_porch, &vm->hactive,
		&vm->vfront_porch, &vm->vsync_len, &vm->vback_porch, &vm->vactive,
	};
	u32 *front = fields[4 * below(rng, 2)];
	u32 *other = fields[(front == fields[0] ? 1 : 5) + below(rng, 2)];
	u32 amount;

	switch (below(rng, 10)) {
	case 0:
		*fields[below(rng, ARRAY_SIZE(fields))] = absurd(rng);
		return;
	case 1:
		/* With 64 bits, also a clock whose lower half is legal. */
		vm->pixelclock = below(rng, 2) ? absurd(rng) :
				 vm->pixelclock | (u64)absurd(rng) << 32;
		return;
	case 2:
		vm->flags ^= BIT(below(rng, 13));
		return;
	case 3:
		if (below(rng, 4))
			*front += 1;
		else
			vm->hactive = table->hdisplay;
		return;
	case 4:
		amount = absurd(rng);
		break;
	case 5 ... 6:
		amount = -below(rng, 2);
		break;
	case 7:
		amount = *front - below(rng, 16);
		break;
	default:
		amount = below(rng, 200);
		break;
	}

	*front -= amount;
	*other += amount;
}

static struct videomode random_mode(struct rnd_state *rng, const struct datasheet_timing *table)
{
	struct bounds b = itv_reference_bounds(table, below(rng, 2) ? CHECK_3D : CHECK_2D);
	u32 htotal = around(rng, &b.htotal, datasheet_of(table)->links);
	u32 vtotal = around(rng, &b.vtotal, 1);
	u32 hz = div_u64((u64)htotal * vtotal * around(rng, &b.rate, 1), 1000);
	struct videomode vm;

	if (!below(rng, 6))
		hz = around(rng, &b.clock, 1);

	vm = itv_test_mode(table, hz, htotal, vtotal);
	while (below(rng, 5) < 3)
		spoil(rng, table, &vm);

	return vm;
}

/* Is the mode nearer in rate to @a than to @b, by more than the driver rounds off? */
static bool is_nearer(const struct datasheet_timing *a, const struct datasheet_timing *b,
		      const struct videomode *vm)
{
	u64 clock = vm->pixelclock, h = mode_htotal(vm), v = mode_vtotal(vm);

	if (clock > U32_MAX || h > U16_MAX || v > U16_MAX)
		return false;

	return distance(clock * 1000, h * v * a->rate.typ) + 2 * h * v <
	       distance(clock * 1000, h * v * b->rate.typ);
}

/* Returns how the verdict is wrong, or NULL. @first is the model's first table. */
static const char *fault_in(const struct itv_model *model, const struct datasheet_timing *first,
			    enum mode_check mode_check, const struct videomode *vm,
			    const struct itv_verdict *v)
{
	const struct datasheet_timing *t, *chosen = NULL;
	bool sized = false, per_link = false, legal = false, nearer = false;
	unsigned long broken;

	if (v->timing)
		chosen = first + (v->timing - model->timings);

	for (t = first; t < first + model->num_timings; t++) {
		per_link |= vm->hactive == t->hdisplay && vm->vactive == t->vdisplay;
		if (!itv_reference_has_size(t, vm))
			continue;

		sized = true;
		legal |= !itv_reference_broken_limits(t, mode_check, vm);
		nearer |= chosen && is_nearer(t, chosen, vm);
	}

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK))
		return v->limit == ITV_LIMIT_SCAN ? NULL : "the scan is not blamed";
	if (per_link)
		return v->limit == ITV_LIMIT_PER_LINK ? NULL : "one link's figures are not blamed";
	if (!sized)
		return v->limit == ITV_LIMIT_SIZE && !chosen ? NULL : "the size is not blamed";
	if (!chosen || !itv_reference_has_size(chosen, vm) || nearer)
		return "judged by the wrong table";
	if (legal != !v->limit)
		return legal ? "a legal mode is refused" : "an illegal mode is accepted";
	if (legal)
		return NULL;

	broken = itv_reference_broken_limits(chosen, mode_check, vm);
	/* An offer's fields are shared among the links last of all. */
	if (mode_check == CHECK_OFFER)
		broken = itv_reference_broken_limits(chosen, CHECK_2D, vm) ?: broken;
	if (v->limit != __ffs(broken))
		return "not the first limit broken";
	if (v->max && v->value >= v->min && v->value <= v->max)
		return "the value is inside the range given";

	return NULL;
}

/* The verdicts that a run must meet, or its modes are too tame to prove much. */
static unsigned long expected_verdicts(const struct datasheet_timing *table)
{
	unsigned long limits = GENMASK(ITV_LIMIT_RATE, ITV_LIMIT_NONE) | BIT(ITV_LIMIT_LINKS);

	if (table->hmin.front)
		limits |= GENMASK(ITV_LIMIT_VBACK, ITV_LIMIT_HFRONT);
	if (datasheet_of(table)->positive_syncs)
		limits |= BIT(ITV_LIMIT_POLARITY);

	return limits | BIT(table->stereo.vtotal ? ITV_LIMIT_3D_VTOTAL : ITV_LIMIT_NO_3D);
}

static void itv_test_random_modes(struct kunit *test)
{
	const struct datasheet_timing *table = test->param_value;
	const struct itv_model *model = itv_test_model(test, datasheet_of(table));
	const struct datasheet_timing *first = table - (itv_test_timing(test, table) - model->timings);
	unsigned long unseen = expected_verdicts(table);
	char text[2 * ITV_VERDICT_LEN];
	unsigned int round, mode_check;
	struct rnd_state rng;

	prandom_seed_state(&rng, seed * NUM_TABLES + (table - itv_tables));

	for (round = 0; round < ROUNDS; round++) {
		struct videomode vm = random_mode(&rng, table);
		struct itv_verdict v;

		for (mode_check = 0; mode_check < NUM_MODE_CHECKS; mode_check++) {
			const char *fault;

			v = itv_test_check_mode(model, mode_check, &vm);
			fault = fault_in(model, first, mode_check, &vm, &v);
			KUNIT_ASSERT_NULL_MSG(test, fault, "%s: seed %u, question %u, limit %d, %s",
					      fault, seed, mode_check, v.limit,
					      itv_test_mode_text(test, &vm));
			unseen &= ~BIT(v.limit);
		}

		itv_describe_verdict(model, &vm, &v, text, sizeof(text));
		KUNIT_ASSERT_LT_MSG(test, strlen(text), ITV_VERDICT_LEN, "%s", text);
	}

	KUNIT_EXPECT_EQ_MSG(test, unseen, 0, "seed %u never met these limits", seed);
}

static struct kunit_case itv_random_modes_cases[] = {
	KUNIT_CASE_PARAM(itv_test_random_modes, table_gen_params),
	{ }
};

static struct kunit_suite itv_random_modes_suite = {
	.name = "innolux_tv_random_modes",
	.test_cases = itv_random_modes_cases,
};

kunit_test_suite(itv_random_modes_suite);
