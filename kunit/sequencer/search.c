// SPDX-License-Identifier: GPL-2.0
/*
 * Runs every sequence of actions up to a given length, which is called the depth. The
 * search is breadth first, so the first problem that it finds has a shortest sequence.
 *
 * An action may also arrive inside a wait of another, and the two then count as two
 * actions. In each sequence, any one write to the hardware may fail.
 *
 * Many sequences lead to the same state. The search keeps a hash of each state that it has
 * reached, and goes on only from a new one. To save memory it does not store the state
 * itself, but the step that led to it, and runs the steps again when it needs the state.
 */

#include <linux/hash.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "simulation.h"

#define MAX_DEPTH	8
#define MAX_NODES	BIT(19)
#define SEEN_BITS	20
#define SEEN_SIZE	BIT(SEEN_BITS)

/* The two lowest bits of a key in the hash table are not just a part of the state's hash. */
#define KEY_IN_USE		BIT_ULL(0)
#define KEY_AFTER_FAILURE	BIT_ULL(1)

/* The part of a simulation that changes. */
struct snapshot {
	struct sim_state state;
	ktime_t now, fell_at[ITV_NUM_RAILS];
};

/* A state from which the search must go on. It is reached from @parent by @step. */
struct search_node {
	u32 parent;
	struct step step;
	bool has_failed;		/* a write has failed on the way here */
};

struct search {
	struct kunit *test;
	struct simulation *sim;
	struct snapshot root;		/* where the search starts */
	struct snapshot parent;		/* the node whose steps are being tried */
	struct search_node *nodes;		/* in order of depth; the first is the root */
	u32 num_nodes;
	u64 *seen;			/* a hash table of the states reached so far */
	u32 num_seen;
	bool goes_deeper;		/* another depth follows the present one */
	u32 num_sequences;
};

/* Prints the steps that led to the simulation's problem, and fails the test. */
void itv_test_report(struct kunit *test, const struct simulation *sim, const struct step *steps,
		     unsigned int count)
{
	static const char *const failures[] = {
		[FAILS_ONCE] = "fails once",
		[KEEPS_FAILING] = "keeps failing",
		[LOSES_BUS] = "takes effect, and then its bus fails",
	};
	char board[KUNIT_PARAM_DESC_SIZE];
	unsigned int i;

	for (i = 0; i < count; i++) {
		const struct step *step = &steps[i];

		kunit_err(test, "%u. %s\n", i + 1, itv_test_action_name(step->action));
		if (step->inner != NO_ACTION)
			kunit_err(test, "   in wait %u of this step, %s\n", step->inner_wait,
				  itv_test_action_name(step->inner));
		if (step->failure != NO_FAILURE)
			kunit_err(test, "   hardware write %u of this step %s\n",
				  step->failing_write + 1, failures[step->failure]);
	}

	itv_test_describe_board(sim->board, board);
	KUNIT_FAIL(test, "%s, %lld ms after probe: %s", board,
		   ktime_to_ms(sim->problem_at - EPOCH), sim->problem);
}

static void save(struct snapshot *snapshot, const struct simulation *sim)
{
	memcpy(&snapshot->state, &sim->state, sizeof(sim->state));
	memcpy(snapshot->fell_at, sim->fell_at, sizeof(sim->fell_at));
	snapshot->now = sim->now;
}

static void load(struct simulation *sim, const struct snapshot *snapshot)
{
	memcpy(&sim->state, &snapshot->state, sizeof(sim->state));
	memcpy(sim->fell_at, snapshot->fell_at, sizeof(sim->fell_at));
	sim->now = snapshot->now;
}

/*
 * Returns a hash of the state that does not depend on when the state was reached. Every
 * time in the state is a deadline, so the hash takes only what is left of it.
 */
static u64 hash_state(const struct simulation *sim)
{
	const u64 *words = (const u64 *)&sim->state;
	u64 hash = 0;
	size_t i;

	for (i = 0; i < sizeof(sim->state) / sizeof(*words); i++) {
		u64 word = words[i];

		if (word >= EPOCH && word < EPOCH + EPOCH_LENGTH)
			word = max_t(s64, word - sim->now, 0);
		hash = rol64((hash ^ word) * GOLDEN_RATIO_64, 29);
	}

	return hash;
}

/* Returns the entry of the hash table that holds @key, or else the empty one where it belongs. */
static u64 *find_entry(struct search *search, u64 key)
{
	u32 index = hash_64(key, SEEN_BITS);

	while (search->seen[index] && search->seen[index] != key)
		index = (index + 1) % SEEN_SIZE;

	return &search->seen[index];
}

/*
 * Records the simulation's state, and returns whether it is new. A state that was reached
 * without a failure is new even if it was reached with one before, because the sequences
 * that go on from it may still have their failure.
 */
static bool record_state(struct search *search, bool has_failed)
{
	u64 key = hash_state(search->sim) | KEY_IN_USE;
	u64 *entry = find_entry(search, key);

	if (!*entry && has_failed) {
		key ^= KEY_AFTER_FAILURE;
		entry = find_entry(search, key);
	}

	if (*entry)
		return false;

	/* If the table is too full, the search merely repeats some work. */
	if (search->num_seen < SEEN_SIZE * 3 / 4) {
		*entry = key;
		search->num_seen++;
	}

	return true;
}

/* Fills @steps with those that lead from the root to a node, and returns their number. */
static unsigned int steps_to(const struct search *search, u32 node, struct step *steps)
{
	unsigned int count = 0, i;
	u32 at;

	for (at = node; at; at = search->nodes[at].parent)
		count++;

	at = node;
	for (i = count; i > 0; i--) {
		steps[i - 1] = search->nodes[at].step;
		at = search->nodes[at].parent;
	}

	return count;
}

/* Puts the simulation into a node's state, and saves that as the parent of the next steps. */
static void go_to(struct search *search, u32 node)
{
	struct step steps[MAX_DEPTH];
	unsigned int count = steps_to(search, node, steps), i;

	load(search->sim, &search->root);
	for (i = 0; i < count; i++)
		itv_test_run_step(search->sim, steps[i]);
	save(&search->parent, search->sim);
}

/* Runs one step from the node that go_to() reached, and returns what happened in it. */
static struct step_run try_step(struct search *search, u32 parent, struct step step)
{
	bool has_failed = search->nodes[parent].has_failed || step.failure != NO_FAILURE;
	struct simulation *sim = search->sim;
	struct step_run run;

	if (sim->problem)
		return (struct step_run){ };

	load(sim, &search->parent);
	itv_test_run_step(sim, step);
	run = sim->run;

	/* If the inner action could not happen in that wait, there is no such sequence. */
	if (step.inner != NO_ACTION && !run.inner_ran) {
		sim->problem = NULL;
		return (struct step_run){ };
	}

	search->num_sequences++;
	if (!sim->problem && record_state(search, has_failed)) {
		if (search->goes_deeper) {
			KUNIT_ASSERT_LT_MSG(search->test, search->num_nodes, MAX_NODES,
					    "the search has too many states at this depth");
			search->nodes[search->num_nodes++] = (struct search_node){
				.parent = parent, .step = step, .has_failed = has_failed,
			};
		}
		itv_test_expect_settled(sim);
	}

	if (sim->problem) {
		struct step steps[MAX_DEPTH];
		unsigned int count = steps_to(search, parent, steps);

		steps[count++] = step;
		itv_test_report(search->test, sim, steps, count);
	}

	return run;
}

/* Tries a step as it is, and then with each of its writes failing in each possible way. */
static void try_with_failures(struct search *search, u32 parent, struct step step)
{
	struct step_run run = try_step(search, parent, step);

	if (search->nodes[parent].has_failed)
		return;

	for (step.failing_write = 0; step.failing_write < run.writes; step.failing_write++) {
		step.failure = FAILS_ONCE;
		try_step(search, parent, step);

		step.failure = KEEPS_FAILING;
		try_step(search, parent, step);

		if (run.pin_writes & BIT_ULL(step.failing_write)) {
			step.failure = LOSES_BUS;
			try_step(search, parent, step);
		}
	}
}

/* Tries a step with each other action, except the passing of time, inside each of its waits. */
static void try_inner_actions(struct search *search, u32 parent, struct step step)
{
	/* Any writer may be killed, even if the search is limited to some of the actions. */
	unsigned long allowed = search->sim->actions | BIT(KILL_WRITER);
	unsigned int waits;

	load(search->sim, &search->parent);
	itv_test_run_step(search->sim, step);
	waits = search->sim->run.waits;

	for (step.inner_wait = 1; step.inner_wait <= waits; step.inner_wait++)
		for (step.inner = SHOW; step.inner < WAIT_FOR_TIMER; step.inner++)
			if (allowed & BIT(step.inner))
				try_with_failures(search, parent, step);
}

/* Calls @try for each action that can happen at each node from @first up to @end. */
static void expand(struct search *search, u32 first, u32 end,
		   void (*try)(struct search *search, u32 parent, struct step step))
{
	unsigned int action;
	u32 node;

	for (node = first; node < end && !search->sim->problem; node++) {
		unsigned long actions = 0;

		/* Trying an action changes the simulation, so list them all first. */
		go_to(search, node);
		for (action = SHOW; action < NUM_ACTIONS; action++)
			if (itv_test_can_happen(search->sim, action))
				actions |= BIT(action);

		for_each_set_bit(action, &actions, NUM_ACTIONS)
			try(search, node, (struct step){ .action = action });
		cond_resched();
	}
}

/* Searches from the simulation's present state, and returns the number of sequences tried. */
u32 itv_test_search(struct kunit *test, struct simulation *sim, unsigned int depth)
{
	struct search *search = kunit_kzalloc(test, sizeof(*search), GFP_KERNEL);
	/* The nodes that n actions reach are those from first[n] up to first[n + 1]. */
	u32 first[MAX_DEPTH + 2] = { 0, 1 };
	unsigned int n;

	KUNIT_ASSERT_NOT_NULL(test, search);
	KUNIT_ASSERT_LE(test, depth, MAX_DEPTH);
	search->test = test;
	search->sim = sim;
	save(&search->root, sim);
	search->nodes = kvmalloc_array(MAX_NODES, sizeof(*search->nodes), GFP_KERNEL);
	search->seen = kvcalloc(SEEN_SIZE, sizeof(*search->seen), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, search->nodes && search->seen);
	search->nodes[0] = (struct search_node){ };
	search->num_nodes = 1;

	/* A sequence of n actions ends in a single action, or in two that overlap. */
	for (n = 1; n <= depth; n++) {
		search->goes_deeper = n < depth;
		expand(search, first[n - 1], first[n], try_with_failures);
		if (n >= 2)
			expand(search, first[n - 2], first[n - 1], try_inner_actions);
		first[n + 1] = search->num_nodes;
	}

	kunit_info(test, "%u sequences led to %u states\n", search->num_sequences,
		   search->num_seen);
	kvfree(search->nodes);
	kvfree(search->seen);

	return search->num_sequences;
}
