// SPDX-License-Identifier: GPL-2.0
/* The line that is logged for each broken limit. */

#include "helpers.h"

static const struct message {
	const char *name;
	enum sheet_id id;
	struct videomode vm;
	const char *text;
	enum mode_check mode_check;
	u32 more_flags;
} messages[] = {
	{ "legal", V570H1, MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  "within every limit" },
	{ "scan", V570H1, MODE(74250000, 1920, 88, 44, 148, 1080, 4, 10, 31),
	  "scan is interlaced or doubled, and must be progressive",
	  .more_flags = DISPLAY_FLAGS_INTERLACED },
	{ "per link", V546HK3, MODE(74250000, 960, 44, 22, 74, 1080, 4, 5, 36),
	  "hactive 960 is one link's share: give the whole line (clock and horizontal figures times 2)"
	},
	{ "one size", V650HP1, MODE(74250000, 1280, 110, 40, 220, 720, 5, 5, 20),
	  "size 1280x720 is not 1920x1080" },
	{ "two sizes", V500DK1, MODE(74250000, 1280, 110, 40, 220, 720, 5, 5, 20),
	  "size 1280x720 is not 1920x1080 or 3840x2160" },
	{ "clock", V546HK3, MODE(173000000, 1920, 128, 200, 328, 1080, 3, 5, 32),
	  "pixel clock 173000000 Hz is outside 120000000 to 154000000" },
	{ "htotal", V570H1, MODE(138500000, 1920, 48, 32, 80, 1080, 3, 5, 23),
	  "horizontal total 2080 pixels is outside 2100 to 2300" },
	{ "htotal over 32 bits", V570H1, MODE(148500000, 1920, U32_MAX, 1, 0, 1080, 4, 5, 36),
	  "horizontal total 4294969216 pixels is outside 2100 to 2300" },
	{ "vtotal", V570H1, MODE(148500000, 1920, 88, 44, 148, 1080, 132, 6, 132),
	  "vertical total 1350 lines is outside 1115 to 1135" },
	{ "rate too low", V546HK3, MODE(138723750, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  "frame rate 56.050 Hz is outside 57.000 to 62.500" },
	{ "rate barely too high", V570H1, MODE(155925001, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  "frame rate 63.001 Hz is outside 57.000 to 63.000" },
	{ "hfront", V580DK1, MODE(297000000, 3840, 44, 268, 248, 2160, 32, 10, 48),
	  "horizontal front porch 44 pixels is under the minimum of 48" },
	{ "hsync", V500DK1, MODE(297000000, 1920, 128, 4, 148, 1080, 16, 5, 24),
	  "horizontal sync 4 pixels is under the minimum of 8" },
	{ "hback", V500DK1, MODE(297000000, 1920, 220, 44, 16, 1080, 16, 5, 24),
	  "horizontal back porch 16 pixels is under the minimum of 20" },
	{ "vfront", V500DK1, MODE(297000000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  "vertical front porch 4 lines is under the minimum of 10" },
	{ "vsync", V500DK1, MODE(297000000, 1920, 88, 44, 148, 1080, 19, 2, 24),
	  "vertical sync 2 lines is under the minimum of 4" },
	{ "vback too short", V500DK1, MODE(297000000, 1920, 88, 44, 148, 1080, 31, 5, 9),
	  "vertical back porch 9 lines is under the minimum of 10" },
	{ "vback too long", V546HK3, MODE(148500000, 1920, 88, 44, 148, 1080, 4, 5, 261),
	  "vertical back porch 261 lines is outside 0 to 150" },
	{ "links, line", V650HP1, MODE(297000000, 1920, 90, 44, 148, 1080, 16, 5, 24),
	  "horizontal figure of 2202 pixels does not divide by 4 links" },
	{ "links, field", V570H1, MODE(148500000, 1920, 88, 45, 147, 1080, 4, 5, 36),
	  "horizontal figure of 45 pixels does not divide by 2 links", CHECK_OFFER },
	{ "polarity", V580DK1, MODE(297000000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	  "sync polarity must be positive for both hsync and vsync",
	  .more_flags = DISPLAY_FLAGS_VSYNC_LOW },
	{ "no 3D", V580DK1, MODE(297000000, 3840, 224, 88, 248, 2160, 32, 10, 48),
	  "3840x2160 at 30 Hz has no 3D", CHECK_3D },
	{ "3D vtotal", V546HK3, MODE(123750000, 1920, 88, 44, 148, 1080, 4, 5, 36),
	  "3D vertical total 1125 lines is outside 1320 to 1380", CHECK_3D },
	{ "3D rate", V650HP1, MODE(284625000, 1920, 88, 44, 148, 1080, 16, 5, 24),
	  "3D frame rate 115.000 Hz is outside 117.000 to 123.000", CHECK_3D },
	{ "3D clock", V500DK1, MODE(286200000, 1920, 88, 44, 68, 1080, 16, 5, 24),
	  "3D pixel clock 286200000 Hz is outside 295515000 to 298485000", CHECK_3D },
};

NAMED_PARAM(message, messages);

static void itv_test_message(struct kunit *test)
{
	const struct message *m = test->param_value;
	const struct itv_model *model = itv_test_model(test, &itv_datasheets[m->id]);
	struct videomode vm = m->vm;
	char text[ITV_VERDICT_LEN];
	struct itv_verdict v;
	size_t size;

	vm.flags |= m->more_flags;
	v = itv_test_check_mode(model, m->mode_check, &vm);
	itv_describe_verdict(model, &vm, &v, text, sizeof(text));
	KUNIT_ASSERT_STREQ(test, text, m->text);

	/* A short buffer gets the start of the text, and nothing past its end. */
	for (size = 1; size <= strlen(m->text); size++) {
		memset(text, '#', sizeof(text));
		itv_describe_verdict(model, &vm, &v, text, size);
		KUNIT_ASSERT_EQ(test, strnlen(text, size), size - 1);
		KUNIT_ASSERT_EQ(test, strncmp(text, m->text, size - 1), 0);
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
