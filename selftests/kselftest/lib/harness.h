/* SPDX-License-Identifier: GPL-2.0 */
/* kselftest fixtures whose variants are instances. */
#ifndef HARNESS_H
#define HARNESS_H

#include "kselftest_harness.h"
#include "models.h"
#include "rig.h"

/* In virtual seconds, which cost little. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	3600

void begin_test(const char *name);
void end_test(void);

/* A fixture; any further arguments are more fields for its variants. */
#define INSTANCE_FIXTURE(fixture, ...)						\
	FIXTURE(fixture) { };							\
	FIXTURE_VARIANT(fixture) { const char *instance; __VA_ARGS__; };	\
	FIXTURE_SETUP(fixture) { begin_test(variant->instance); }		\
	FIXTURE_TEARDOWN(fixture) { end_test(); }				\
	struct fixture##_needs_a_semicolon

/* A variant; any further arguments fill those fields. */
#define VARIANT(fixture, name, instance, ...) \
	FIXTURE_VARIANT_ADD(fixture, name) { instance, __VA_ARGS__ }

/* One that is named after its instance. models.h adds ON_EVERY_MODEL() and the like. */
#define ON(fixture, name, ...)	VARIANT(fixture, name, #name, __VA_ARGS__)

#endif
