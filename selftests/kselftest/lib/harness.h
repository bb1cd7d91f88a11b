/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Macros that run a kselftest fixture once for each of several panel instances. For example:
 *
 *	INSTANCE_FIXTURE(panel, int hz);
 *	ON(panel, v546, 60);
 *	TEST_F(panel, lights) { ... variant->hz ... }
 *
 * This runs "lights" on the instance called v546, which the program's scenario in
 * selftests/runner/ must define. rig.h has the functions that a test calls.
 */
#ifndef HARNESS_H
#define HARNESS_H

#include "kselftest_harness.h"
#include "models.h"
#include "rig.h"

/* The timeout is in the guest's virtual seconds, which pass quickly while it is idle. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	3600

void begin_test(const char *name);
void end_test(void);

/* Declares a fixture. Any further arguments declare more fields for its variants. */
#define INSTANCE_FIXTURE(fixture, ...)						\
	FIXTURE(fixture) { };							\
	FIXTURE_VARIANT(fixture) { const char *instance; __VA_ARGS__; };	\
	FIXTURE_SETUP(fixture) { begin_test(variant->instance); }		\
	FIXTURE_TEARDOWN(fixture) { end_test(); }				\
	struct fixture##_needs_a_semicolon

/* Adds a variant that runs on @instance. Any further arguments fill those fields. */
#define VARIANT(fixture, name, instance, ...) \
	FIXTURE_VARIANT_ADD(fixture, name) { instance, __VA_ARGS__ }

/* Adds a variant that is named after its instance. See models.h for ON_EVERY_MODEL(). */
#define ON(fixture, name, ...)	VARIANT(fixture, name, #name, __VA_ARGS__)

#endif
