// SPDX-License-Identifier: GPL-2.0
/*
 * Every order of actions, breadth first, so that the first problem has the shortest
 * sequence. An action inside another's wait counts as one more, and one write in a
 * sequence may fail. Many orders lead to the same world, and only the first goes on.
 */

#include <linux/hash.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "simulation.h"

#define MAX_DEPTH	8
#define MAX_VISITS	BIT(19)
#define SEEN_BITS	20

/* A world that was reached by one step from another. */
struct visit {
	u32 parent;
	struct step step;
	bool has_failed;
};

struct search {
	struct kunit *test;
	struct simulation *sim;
	struct snapshot root, from;
	struct visit *visits;		/* the first is the root */
	u32 count;
	u64 *seen;
	u32 seen_count;
	bool goes_deeper;
	u32 sequences;
};

void itv_test_report(struct kunit *test, const struct simulation *sim, const struct step *steps,
		     unsigned int count)
{
	static const char *const failures[] = {
		[FAILS_ONCE] = "fails once", [KEEPS_FAILING] = "is refused", [LOSES_BUS] = "loses its bus",
	};
	unsigned int i;

	for (i = 0; i < count; i++) {
		const struct step *step = &steps[i];

		kunit_err(test, "%u. %s\n", i + 1, itv_test_action_name(step->action));
		if (step->inner)
			kunit_err(test, "   in its wait %u: %s\n", step->inner_wait,
				  itv_test_action_name(step->inner));
		if (step->failure)
			kunit_err(test, "   its write %u %s\n", step->failing_write + 1,
				  failures[step->failure]);
	}

	KUNIT_FAIL(test, "%s, %lld ms after probe: %s", sim->board->name,
		   ktime_to_ms(sim->problem_at - EPOCH), sim->problem);
}

/* Each time in a world is a deadline, so all that counts is how much of it is left. */
static u64 fingerprint(const struct simulation *sim)
{
	const u64 *word = (const u64 *)&sim->state, *end = word + sizeof(sim->state) / sizeof(*word);
	u64 sum = 0, value;

	for (; word < end; word++) {
		value = *word;
		if (value - EPOCH < EPOCH_LENGTH)
			value = max_t(s64, value - sim->now, 0);
		sum = rol64((sum ^ value) * GOLDEN_RATIO_64, 29);
	}

	return sum;
}

/* Returns the slot that holds @key, or else the empty one for it. */
static u64 *slot_of(struct search *s, u64 key)
{
	u32 index = hash_64(key, SEEN_BITS);

	while (s->seen[index] && s->seen[index] != key)
		index = (index + 1) % BIT(SEEN_BITS);

	return &s->seen[index];
}

/* A world that may still have its failure can do all that the same one after it can. */
static bool is_new(struct search *s, bool has_failed)
{
	u64 key = fingerprint(s->sim) | 1, *slot = slot_of(s, key);

	if (!*slot && has_failed) {
		key ^= 2;
		slot = slot_of(s, key);
	}

	if (*slot)
		return false;

	/* A full table only makes the search repeat itself. */
	if (s->seen_count < BIT(SEEN_BITS) * 3 / 4) {
		*slot = key;
		s->seen_count++;
	}

	return true;
}

static unsigned int path_to(const struct search *s, u32 index, struct step *steps)
{
	unsigned int count = 0, i;
	u32 at;

	for (at = index; at; at = s->visits[at].parent)
		count++;
	for (at = index, i = count; at; at = s->visits[at].parent)
		steps[--i] = s->visits[at].step;

	return count;
}

static void go_to(struct search *s, u32 index)
{
	struct step steps[MAX_DEPTH];
	unsigned int count = path_to(s, index, steps), i;

	s->sim->snapshot = s->root;
	for (i = 0; i < count; i++)
		itv_test_run_step(s->sim, steps[i]);
	s->from = s->sim->snapshot;
}

/* Plays one step from the world that go_to() reached, and returns what happened in it. */
static struct step_run try_step(struct search *s, u32 parent, struct step step)
{
	bool has_failed = s->visits[parent].has_failed || step.failure;
	struct step steps[MAX_DEPTH];
	struct simulation *sim = s->sim;
	unsigned int count;
	struct step_run run;

	if (sim->problem)
		return (struct step_run){ };

	sim->snapshot = s->from;
	itv_test_run_step(sim, step);
	run = sim->run;
	if (step.inner && !run.inner_ran) {
		sim->problem = NULL;
		return (struct step_run){ };
	}

	s->sequences++;
	if (!sim->problem && is_new(s, has_failed)) {
		if (s->goes_deeper) {
			KUNIT_ASSERT_LT(s->test, s->count, MAX_VISITS);
			s->visits[s->count++] = (struct visit){ parent, step, has_failed };
		}
		itv_test_expect_settled(sim);
	}

	if (sim->problem) {
		count = path_to(s, parent, steps);
		steps[count++] = step;
		itv_test_report(s->test, sim, steps, count);
	}

	return run;
}

static void try_with_failures(struct search *s, u32 parent, struct step step)
{
	struct step_run run = try_step(s, parent, step);

	if (s->visits[parent].has_failed)
		return;

	for (step.failing_write = 0; step.failing_write < run.writes; step.failing_write++) {
		enum failure last = run.pin_writes & BIT_ULL(step.failing_write) ? LOSES_BUS : KEEPS_FAILING;

		for (step.failure = FAILS_ONCE; step.failure <= last; step.failure++)
			try_step(s, parent, step);
	}
}

static void try_inner_actions(struct search *s, u32 parent, struct step step)
{
	unsigned int waits;

	s->sim->snapshot = s->from;
	itv_test_run_step(s->sim, step);
	waits = s->sim->run.waits;

	for (step.inner_wait = 1; step.inner_wait <= waits; step.inner_wait++)
		for (step.inner = SHOW; step.inner < WAIT_FOR_TIMER; step.inner++)
			try_with_failures(s, parent, step);
}

static void expand(struct search *s, u32 first, u32 end,
		   void (*try)(struct search *s, u32 parent, struct step step))
{
	unsigned long possible;
	unsigned int action;
	u32 index;

	for (index = first; index < end && !s->sim->problem; index++) {
		go_to(s, index);

		possible = 0;
		for (action = SHOW; action < NUM_ACTIONS; action++)
			possible |= (unsigned long)itv_test_can_happen(s->sim, action) << action;

		for_each_set_bit(action, &possible, NUM_ACTIONS)
			try(s, index, (struct step){ .action = action });
		cond_resched();
	}
}

/* Searches on from the world as it is, and returns the number of sequences played. */
u32 itv_test_search(struct kunit *test, struct simulation *sim, unsigned int depth)
{
	struct search *s = kunit_kzalloc(test, sizeof(*s), GFP_KERNEL);
	u32 first_at[MAX_DEPTH + 2] = { 0, 1 };
	unsigned int brightness;

	KUNIT_ASSERT_NOT_NULL(test, s);
	KUNIT_ASSERT_LE(test, depth, MAX_DEPTH);
	s->test = test;
	s->sim = sim;
	s->root = sim->snapshot;
	s->count = 1;
	s->visits = kvcalloc(MAX_VISITS, sizeof(*s->visits), GFP_KERNEL);
	s->seen = kvcalloc(BIT(SEEN_BITS), sizeof(*s->seen), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, s->visits && s->seen);

	for (brightness = 1; brightness <= depth; brightness++) {
		s->goes_deeper = brightness < depth;
		expand(s, first_at[brightness - 1], first_at[brightness], try_with_failures);
		if (brightness >= 2)
			expand(s, first_at[brightness - 2], first_at[brightness - 1], try_inner_actions);
		first_at[brightness + 1] = s->count;
	}

	kunit_info(test, "%u sequences led to %u worlds\n", s->sequences, s->seen_count);
	kvfree(s->visits);
	kvfree(s->seen);

	return s->sequences;
}
