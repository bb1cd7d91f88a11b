// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the messages that explain why a mode is invalid. For each limit, the table below
 * has a mode that breaks it, and the exact text that the driver must log for that mode.
 */

#include "helpers.h"

static const struct message {
	const char *name;
	const char *model;
	enum mode_check check;		/* CHECK_2D unless it is given */
	struct videomode vm;
	u32 extra_flags;		/* added to the flags of vm */
	const char *text;
} messages[] = {
	{
		.name = "valid mode", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.text = "within every limit",
	}, {
		.name = "scan", .model = "V570H1-L02",
		.vm = MODE(74250000, 1920, 88, 44, 148, 1080, 4, 10, 31),
		.extra_flags = DISPLAY_FLAGS_INTERLACED,
		.text = "scan is interlaced or doubled, and must be progressive",
	}, {
		.name = "width of one link", .model = "V546HK3-PS5",
		.vm = MODE(74250000, 960, 44, 22, 74, 1080, 4, 5, 36),
		.text =
		"hactive 960 is one link's share: give the whole line (clock and horizontal figures times 2)",
	}, {
		.name = "size, on a model with one", .model = "V650HP1-PS6",
		.vm = MODE(74250000, 1280, 110, 40, 220, 720, 5, 5, 20),
		.text = "size 1280x720 is not 1920x1080",
	}, {
		.name = "size, on a model with two", .model = "V500DK1-LS1",
		.vm = MODE(74250000, 1280, 110, 40, 220, 720, 5, 5, 20),
		.text = "size 1280x720 is not 1920x1080 or 3840x2160",
	}, {
		.name = "clock", .model = "V546HK3-PS5",
		.vm = MODE(173000000, 1920, 128, 200, 328, 1080, 3, 5, 32),
		.text = "pixel clock 173000000 Hz is outside 120000000 to 154000000",
	}, {
		.name = "htotal", .model = "V570H1-L02",
		.vm = MODE(138500000, 1920, 48, 32, 80, 1080, 3, 5, 23),
		.text = "horizontal total 2080 pixels is outside 2100 to 2300",
	}, {
		.name = "htotal over 32 bits", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, U32_MAX, 1, 0, 1080, 4, 5, 36),
		.text = "horizontal total 4294969216 pixels is outside 2100 to 2300",
	}, {
		.name = "vtotal", .model = "V570H1-L02",
		.vm = MODE(148500000, 1920, 88, 44, 148, 1080, 132, 6, 132),
		.text = "vertical total 1350 lines is outside 1115 to 1135",
	}, {
		.name = "rate too low", .model = "V546HK3-PS5",
		.vm = MODE(138723750, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.text = "frame rate 56.050 Hz is outside 57.000 to 62.500",
	}, {
		.name = "rate barely too high", .model = "V570H1-L02",
		.vm = MODE(155925001, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.text = "frame rate 63.001 Hz is outside 57.000 to 63.000",
	}, {
		.name = "hfront", .model = "V580DK1-PS1",
		.vm = MODE(297000000, 3840, 44, 268, 248, 2160, 32, 10, 48),
		.text = "horizontal front porch 44 pixels is under the minimum of 48",
	}, {
		.name = "hsync", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 128, 4, 148, 1080, 16, 5, 24),
		.text = "horizontal sync 4 pixels is under the minimum of 8",
	}, {
		.name = "hback", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 220, 44, 16, 1080, 16, 5, 24),
		.text = "horizontal back porch 16 pixels is under the minimum of 20",
	}, {
		.name = "vfront", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.text = "vertical front porch 4 lines is under the minimum of 10",
	}, {
		.name = "vsync", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 88, 44, 148, 1080, 19, 2, 24),
		.text = "vertical sync 2 lines is under the minimum of 4",
	}, {
		.name = "vback too short", .model = "V500DK1-LS1",
		.vm = MODE(297000000, 1920, 88, 44, 148, 1080, 31, 5, 9),
		.text = "vertical back porch 9 lines is under the minimum of 10",
	}, {
		.name = "vback too long", .model = "V546HK3-PS5",
		.vm = MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 261),
		.text = "vertical back porch 261 lines is outside 0 to 150",
	}, {
		.name = "line does not divide by the links", .model = "V650HP1-PS6",
		.vm = MODE(297000000, 1920, 90, 44, 148, 1080, 16, 5, 24),
		.text = "horizontal figure of 2202 pixels does not divide by 4 links",
	}, {
		.name = "sync does not divide by the links", .model = "V570H1-L02",
		.check = CHECK_OFFER,
		.vm = MODE(148500000, 1920, 88, 45, 147, 1080, 4, 5, 36),
		.text = "horizontal figure of 45 pixels does not divide by 2 links",
	}, {
		.name = "polarity", .model = "V580DK1-PS1",
		.vm = MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
		.extra_flags = DISPLAY_FLAGS_VSYNC_LOW,
		.text = "sync polarity must be positive for both hsync and vsync",
	}, {
		.name = "no 3D", .model = "V580DK1-PS1", .check = CHECK_3D,
		.vm = MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
		.text = "3840x2160 at 30 Hz has no 3D",
	}, {
		.name = "3D vtotal", .model = "V546HK3-PS5", .check = CHECK_3D,
		.vm = MODE(123750000, 1920, 88, 44, 148, 1080, 4, 5, 36),
		.text = "3D vertical total 1125 lines is outside 1320 to 1380",
	}, {
		.name = "3D rate", .model = "V650HP1-PS6", .check = CHECK_3D,
		.vm = MODE(284625000, 1920, 88, 44, 148, 1080, 16, 5, 24),
		.text = "3D frame rate 115.000 Hz is outside 117.000 to 123.000",
	}, {
		.name = "3D clock", .model = "V500DK1-LS1", .check = CHECK_3D,
		.vm = MODE(286200000, 1920, 88, 44, 68, 1080, 16, 5, 24),
		.text = "3D pixel clock 286200000 Hz is outside 295515000 to 298485000",
	},
};

NAMED_PARAM(message, messages);

static void itv_test_message(struct kunit *test)
{
	const struct message *message = test->param_value;
	const struct datasheet *datasheet = itv_test_datasheet(test, message->model);
	const struct itv_model *model = itv_test_model(test, datasheet);
	struct videomode vm = message->vm;
	struct itv_verdict verdict;
	char text[ITV_VERDICT_LEN];
	size_t size;

	vm.flags |= message->extra_flags;
	verdict = itv_test_check_mode(model, message->check, &vm);
	itv_describe_verdict(model, &vm, &verdict, text, sizeof(text));
	KUNIT_ASSERT_STREQ(test, text, message->text);

	/* A buffer that is too short gets the start of the text, and nothing beyond its end. */
	for (size = 1; size <= strlen(message->text); size++) {
		memset(text, '#', sizeof(text));
		itv_describe_verdict(model, &vm, &verdict, text, size);
		KUNIT_ASSERT_EQ(test, strnlen(text, size), size - 1);
		KUNIT_ASSERT_EQ(test, strncmp(text, message->text, size - 1), 0);
		KUNIT_ASSERT_NULL(test, memchr_inv(text + size, '#', sizeof(text) - size));
	}
}

static struct kunit_case itv_messages_cases[] = {
	KUNIT_CASE_PARAM(itv_test_message, message_gen_params),
	{ }
};

static struct kunit_suite itv_messages_suite = {
	.name = "innolux_tv_messages",
	.test_cases = itv_messages_cases,
};

kunit_test_suite(itv_messages_suite);
