// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the 3D film player, examples/stereo-play.c. selftests/runner/film.py makes small films in
 * which every pixel tells its eye and its frame number. The virtual board logs the first pixel of
 * each frame that the panel gets, and whether L/R matched its eye. The tests read that log.
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <signal.h>
#include <sys/mman.h>

#include "lib/harness.h"

/*
 * The player's arguments and the file for two films: side by side, and top and bottom. In both,
 * each eye is squeezed to half size.
 */
#define SBS		"sbs 64x36"
#define TAB		"tab 64x36"
#define SBS_FILE	"sbs-64x36"
#define TAB_FILE	"tab-64x36"
#define FRAMES		8
#define FRAME_BYTES	(64 * 36 * 4)
#define CLIP_RATE	16		/* frames per second of film.mkv */

#define WRONG		0x1000000	/* marks a logged frame whose L/R was wrong */

enum { LEFT, RIGHT };

#define BOTH_EYES	((1 << LEFT) | (1 << RIGHT))

/* Returns a pixel of the films. Red marks the left eye, green the right, and blue the frame. */
static uint32_t pixel(int eye, int frame, int x, int y)
{
	int high = 0xff - x % 31, low = y % 31;

	return (eye == LEFT ? high << 16 | low << 8 : low << 16 | high << 8) | (16 * frame + 8);
}

static int eye_of(uint32_t pixel)
{
	return pixel & 0x800000 ? LEFT : RIGHT;
}

static int frame_of(uint32_t pixel)
{
	return (pixel & 0xff) / 16;
}

static const char *player(const char *arguments)
{
	return fmt("stereo-play --card %s --panel %s-panel %s", card_path(), instance, arguments);
}

/* Starts a shell command, and stores a pipe to its stdin. Its stderr goes to "messages". */
static pid_t start(const char *command, int *input)
{
	int ends[2];
	pid_t pid;

	set_knob("eye_frames", 0);
	set_knob("eye_wrong", 0);
	set_knob("lr_delay_max_ns", 0);
	if (chdir("/films") || pipe2(ends, O_CLOEXEC))
		err(1, "cannot set the player up");

	pid = fork();
	if (!pid) {
		dup2(ends[0], STDIN_FILENO);
		dup2(creat("messages", 0644), STDERR_FILENO);
		signal(SIGINT, SIG_DFL);
		execlp("sh", "sh", "-c", command, NULL);
		_exit(127);
	}

	close(ends[0]);
	*input = ends[1];

	return pid;
}

static int run(const char *command)
{
	int input;
	pid_t pid = start(command, &input);

	close(input);

	return finish(pid);
}

static int play_bytes(int bytes)
{
	return run(fmt("head -c %d " SBS_FILE " | %s", bytes, player(SBS " 24")));
}

static bool printed(const char *text)
{
	if (contains(get("messages"), text))
		return true;

	printf("# its messages: %s\n", get("messages"));

	return false;
}

/* Sends a part of a file, as a decoder would. */
static void feed(int input, const char *path, long from, long to)
{
	int file = open(path, O_RDONLY);
	char *data = malloc(to - from);

	if (pread(file, data, to - from, from) != to - from ||
	    write(input, data, to - from) != to - from)
		err(1, "cannot send %s", path);
	free(data);
	close(file);
}

/* Waits until the panel has been sent this many more frames. */
static void wait_for_frames(int frames)
{
	long wanted = knob("eye_frames") + frames;

	for (int ms = 0; knob("eye_frames") < wanted; ms += 50) {
		if (ms > 20000)
			errx(1, "nothing is shown; it said: %s", get("messages"));
		wait_ms(50);
	}
}

/* Starts a player that shows the film's first frame, and waits for more. */
static pid_t start_playing(int *input)
{
	pid_t pid = start(fmt("exec %s", player(SBS " 24")), input);

	feed(*input, SBS_FILE, 0, FRAME_BYTES);
	wait_for_frames(2);

	return pid;
}

static uint32_t shown[512];
static int shown_count;

static void read_shown(void)
{
	FILE *log = fopen(board_file("eye_log"), "r");

	shown_count = fread(shown, sizeof(*shown), COUNT(shown), log);
	if (shown_count != knob("eye_frames"))
		errx(1, "the virtual board's log holds only %d frames", shown_count);
	fclose(log);
}

/* Returns whether the film's frames were shown in order, as left-right pairs with correct L/R. */
static bool played_in_order(int frames)
{
	int last = -1, i;

	read_shown();
	for (i = 0; i + 1 < shown_count; i += 2) {
		uint32_t left = shown[i], right = shown[i + 1];
		int frame = frame_of(left);

		if ((left | right) & WRONG || eye_of(left) != LEFT || eye_of(right) != RIGHT ||
		    frame_of(right) != frame || (frame != last && frame != last + 1))
			break;
		last = frame;
	}
	/*
	 * L/R must also change within the vblank. That is checked only up to 60 Hz, because at 120
	 * Hz the sanitizer kernel can be too slow.
	 */
	if (i == shown_count && last == frames - 1 &&
	    (model->modes[0].hz > 60 || !knob("eye_wrong")))
		return true;

	printf("# L/R took %ld ns at most; shown:", knob("lr_delay_max_ns"));
	for (i = 0; i < shown_count; i++)
		printf(" %c%d%s", "LR"[eye_of(shown[i])], frame_of(shown[i]),
		       shown[i] & WRONG ? "!" : "");
	printf("\n");

	return false;
}

/* Counts the left-right pairs that showed the film's frames @first to @last. */
static int pairs_of(int first, int last)
{
	int count = 0;

	for (int i = 0; i < shown_count; i += 2)
		count += frame_of(shown[i]) >= first && frame_of(shown[i]) <= last;

	return count;
}

/* Returns whether each frame from @first on ended within one pair of its due time. */
static bool kept_the_rate(int first, double rate, int hz)
{
	for (int last = first; last < FRAMES; last++) {
		double wanted = (last - first + 1) * hz / (2 * rate);
		int pairs = pairs_of(first, last);

		if (pairs <= wanted - 1 || pairs >= wanted + 1) {
			printf("# frame %d ended after %d pairs, not %.2f\n", last, pairs, wanted);
			return false;
		}
	}

	return true;
}

static drmModeCrtc *crtc_now(void)
{
	return drmModeGetCrtc(card(), drmModeGetResources(card())->crtcs[0]);
}

static bool is_back_in_2d(void)
{
	return !strcmp(attr("stereo_mode"), "2d") && !level("mode_3d") && lit();
}

/* "rate" is the film's frame rate, and "hz" the refresh rate that the player must choose. */
INSTANCE_FIXTURE(plays, const char *arguments; double rate; int hz);
VARIANT(plays, sbs_at_60_hz, "v546", SBS " 24 <" SBS_FILE, 24, 60);
VARIANT(plays, tab_at_120_hz, "v650", TAB " 24000/1001 <" TAB_FILE, 23.976, 120);
VARIANT(plays, tab_at_60_hz, "v546", TAB " 30 <" TAB_FILE, 30, 60);
VARIANT(plays, at_50_hz_for_25_frames, "v546", SBS " 25 <" SBS_FILE, 25, 50);

TEST_F(plays, in_order_and_in_time)
{
	EXPECT_EQ(0, run(player(variant->arguments)));
	EXPECT_TRUE(played_in_order(FRAMES));
	EXPECT_TRUE(kept_the_rate(0, variant->rate, variant->hz));
	EXPECT_TRUE(printed(fmt("%d frames, 0 of them late; 0 flips missed", FRAMES)));
	EXPECT_TRUE(is_back_in_2d());
}

/* A film of 25 frames a second would suit 50 or 100 Hz, but here the player must not use those. */
INSTANCE_FIXTURE(skips, int hz);
VARIANT(skips, a_rate_without_3d, "v650", 120);
VARIANT(skips, all_but_the_board_s_own_timing, "v546_own_timing", 60);

TEST_F(skips, and_plays_at_the_preferred_rate)
{
	int input;
	pid_t pid = start(fmt("exec %s", player(SBS " 25")), &input);

	feed(input, SBS_FILE, 0, FRAME_BYTES);
	wait_for_frames(2);
	EXPECT_EQ(variant->hz, crtc_now()->mode.vrefresh);
	close_card();
	close(input);
	EXPECT_EQ(0, finish(pid));
}

struct size {
	int width, height;
};

/* "eye" is one eye's size in the film, and "picture" the size that it must have on screen. */
INSTANCE_FIXTURE(draws, const char *arguments, *file; struct size eye, picture);
VARIANT(draws, full_and_wide, "v546", "sbs 96x20 24", "sbs-96x20", { 48, 20 }, { 1920, 800 });
VARIANT(draws, half_and_narrow, "v546", "tab 48x36 24", "tab-48x36", { 48, 18 }, { 1440, 1080 });

static const uint32_t *map_framebuffer(uint32_t id, int *stride)
{
	drmModeFB *fb = drmModeGetFB(card(), id);
	struct drm_mode_map_dumb map = { .handle = fb ? fb->handle : 0 };

	if (drmIoctl(card(), DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot map the player's framebuffer");
	*stride = fb->pitch / 4;

	return mmap(NULL, fb->pitch * fb->height, PROT_READ, MAP_SHARED, card(), map.offset);
}

/* Returns the eye whose picture is centred on a black screen now, or -1 if it is neither. */
static int eye_on_screen(struct size film, struct size picture)
{
	int stride, left = (1920 - picture.width) / 2, top = (1080 - picture.height) / 2;
	const uint32_t *screen = map_framebuffer(crtc_now()->buffer_id, &stride);
	int eye = eye_of(screen[top * stride + left]);

	/* Check only every 13th row, to save time. That includes the first and the last. */
	for (int y = -top; y < 1080 - top; y += 13) {
		for (int x = -left; x < 1920 - left; x++) {
			bool inside = x >= 0 && x < picture.width && y >= 0 && y < picture.height;
			uint32_t wanted = pixel(eye, 0, x * film.width / picture.width,
						y * film.height / picture.height);

			if (!inside)
				wanted = 0;
			if ((screen[(top + y) * stride + left + x] & 0xffffff) != wanted)
				return -1;
		}
	}

	return eye;
}

TEST_F(draws, each_eye_as_large_as_fits)
{
	int input, eye, seen = 0;
	pid_t pid = start(fmt("exec %s", player(variant->arguments)), &input);

	feed(input, variant->file, 0, 2 * 4 * variant->eye.width * variant->eye.height);
	for (int i = 0; i < 100 && strcmp(attr("stereo_mode"), "3d"); i++)
		wait_ms(100);
	wait_ms(800);

	for (int i = 0; i < 20 && seen != BOTH_EYES; i++) {
		eye = eye_on_screen(variant->eye, variant->picture);
		ASSERT_NE(-1, eye);
		seen |= 1 << eye;
		wait_ms(5 + i);
	}
	EXPECT_EQ(BOTH_EYES, seen);
	/* We opened the card while the player was its master, so end_test() cannot use this fd. */
	close_card();
	close(input);
	EXPECT_EQ(0, finish(pid));
}

INSTANCE_FIXTURE(player);
ON(player, v546);

TEST_F(player, a_stalled_decoder_repeats_the_last_pair)
{
	int input;
	pid_t pid = start_playing(&input);

	/* The input stops just before the end of the third frame. */
	feed(input, SBS_FILE, FRAME_BYTES, FRAME_BYTES * 2.95);
	wait_for_frames(30);
	feed(input, SBS_FILE, FRAME_BYTES * 2.95, FRAME_BYTES * FRAMES);
	close(input);

	EXPECT_EQ(0, finish(pid));
	EXPECT_TRUE(played_in_order(FRAMES));
	EXPECT_LE(10, pairs_of(1, 1));
	EXPECT_TRUE(kept_the_rate(2, 24, 60));
	EXPECT_TRUE(printed("2 of them late; 0 flips missed"));
}

/* A stopped player leaves one picture up, which is wrong in every other frame. */
TEST_F(player, missed_flips_never_swap_the_eyes)
{
	int input, repeats = 0;
	pid_t pid = start_playing(&input);

	for (int ms = 40; ms < 80; ms += 6) {
		kill(pid, SIGSTOP);
		wait_ms(ms);
		kill(pid, SIGCONT);
		wait_for_frames(4);
	}
	close(input);
	EXPECT_EQ(0, finish(pid));

	read_shown();
	for (int i = 1; i < shown_count; i++) {
		if (eye_of(shown[i]) == eye_of(shown[i - 1]))
			repeats++;
		else
			EXPECT_EQ(0, shown[i] & WRONG);
	}
	EXPECT_LE(7, repeats);
	EXPECT_FALSE(contains(get("messages"), "; 0 flips missed"));
}

/* The faults come at different moments of a frame, so they find the player in different calls. */
TEST_F(player, plays_on_after_a_loss_of_vcc)
{
	int input;
	pid_t pid = start_playing(&input);

	for (int i = 0; i < MAX_FAULTS - 1; i++) {
		wait_ms(4 * i);
		ASSERT_TRUE(recovers_from("vcc", EVENT_OVER_CURRENT));
		wait_for_frames(4);
	}

	set_knob("eye_frames", 0);
	set_knob("eye_wrong", 0);
	feed(input, SBS_FILE, FRAME_BYTES, FRAME_BYTES * FRAMES);
	close(input);
	EXPECT_EQ(0, finish(pid));
	EXPECT_EQ(0, knob("eye_wrong"));
	EXPECT_TRUE(printed(fmt("%d frames", FRAMES)));
	EXPECT_TRUE(is_back_in_2d());
}

TEST_F(player, ends_if_the_driver_gives_up)
{
	int input;
	pid_t pid = start_playing(&input);

	fail_rise("vcc", KEEP_FAILING);
	trip("vcc", EVENT_OVER_CURRENT);
	EXPECT_EQ(1, finish(pid));
	fail_rise("vcc", 0);
	EXPECT_TRUE(printed("the display has been turned off"));
	EXPECT_STREQ("2d", attr("stereo_mode"));
}

TEST_F(player, a_signal_brings_2d_back)
{
	/* Two signals ask it to stop, one is rarely handled by programs, and one is a crash. */
	static const int numbers[] = { SIGINT, SIGTERM, SIGXCPU, SIGSEGV };

	for (int i = 0; i < COUNT(numbers); i++) {
		int input;
		pid_t pid = start_playing(&input);

		EXPECT_EQ(1, level("mode_3d"));
		kill(pid, numbers[i]);
		EXPECT_EQ(-numbers[i], finish(pid));
		EXPECT_TRUE(is_back_in_2d());
		/* A crash shows no last black frame. */
		if (numbers[i] != SIGSEGV)
			EXPECT_EQ(0, knob("eye_wrong"));
		close(input);
	}
}

TEST_F(player, the_manual_s_service_line_brings_2d_back_after_sigkill)
{
	int input;
	pid_t pid = start_playing(&input);

	kill(pid, SIGKILL);
	EXPECT_EQ(-SIGKILL, finish(pid));
	EXPECT_STREQ("3d", attr("stereo_mode"));
	EXPECT_EQ(0, run(". ./stop-line >/dev/null"));
	EXPECT_TRUE(is_back_in_2d());
}

TEST_F(player, an_error_brings_2d_back)
{
	int input;
	pid_t pid = start_playing(&input);

	unbind("host");
	EXPECT_EQ(1, finish(pid));
	EXPECT_STREQ("2d", attr("stereo_mode"));
	rebind("host");
}

/* This also proves that the virtual board does detect wrong eyes. */
TEST_F(player, stereo_swap_eyes_swaps_every_frame)
{
	set_attr("stereo_swap_eyes", "1");
	EXPECT_EQ(0, play_bytes(FRAME_BYTES));
	read_shown();
	EXPECT_LE(2, shown_count);
	for (int i = 0; i < shown_count; i++)
		EXPECT_EQ(WRONG, shown[i] & WRONG);
}

TEST_F(player, short_input_plays_its_whole_frames)
{
	EXPECT_EQ(1, play_bytes(2 * FRAME_BYTES + 100));
	EXPECT_TRUE(printed(fmt("ends in frame 3, after 100 of %d bytes", FRAME_BYTES)));
	EXPECT_TRUE(played_in_order(2));
	EXPECT_TRUE(is_back_in_2d());
}

TEST_F(player, a_panel_found_in_3d_stays_so)
{
	set_attr("stereo_mode", "3d");
	EXPECT_EQ(0, play_bytes(FRAME_BYTES));
	EXPECT_TRUE(played_in_order(1));
	EXPECT_STREQ("3d", attr("stereo_mode"));
}

TEST_F(player, a_refusal_names_its_cause_and_changes_no_signal)
{
	static const struct { const char *arguments, *cause; int status; } refusals[] = {
		{ SBS, "usage:", 2 },
		{ "--loop " SBS " 24", "--loop", 2 },
		{ "lr 64x36 24", "'lr' is no layout", 2 },
		{ "sbs 1920x1080p 24", "'1920x1080p' is no size", 2 },
		{ "tab 1920x0 24", "'1920x0' is no size", 2 },
		{ "tab 1920x1 24", "two equal halves", 2 },
		{ SBS " 24/0", "'24/0' is no rate", 2 },
		{ SBS " 24fps", "'24fps' is no rate", 2 },
		{ SBS " 24 </dev/tty1", "the input is a terminal", 2 },
		{ SBS " 31", "shows 30 frames a second", 1 },
		{ SBS " 24", "the input is empty", 1 },
		{ SBS " 24 </", "cannot read the input", 1 },
		{ "sbs 640x360 24 <" SBS_FILE, "ends in frame 1, after 73728 of 921600", 1 },
		{ "--panel v570-panel " SBS " 24", "v570-panel/stereo_mode: it needs", 1 },
		{ "--panel tv " SBS " 24", "tv/stereo_mode: it needs", 1 },
		{ "--card /dev/dri/card99 " SBS " 24", "card99: No such file", 1 },
		{ "--card /dev/null " SBS " 24", "has no LVDS panel", 1 },
	};
	long edges = all_edges();

	for (int i = 0; i < COUNT(refusals); i++) {
		EXPECT_EQ(refusals[i].status, run(player(refusals[i].arguments)));
		EXPECT_TRUE(printed(refusals[i].cause));
	}

	EXPECT_EQ(1, run("stereo-play " SBS " 24"));
	EXPECT_TRUE(printed("several panels"));
	/* The player finds this panel's card by itself, and so gets as far as reading its input. */
	EXPECT_EQ(1, run("stereo-play --panel v650-panel " SBS " 24"));
	EXPECT_TRUE(printed("the input is empty"));
	EXPECT_EQ(1, run(fmt("stereo-play --panel v650-panel --card %s " SBS " 24", card_path())));
	EXPECT_TRUE(printed("has no LVDS panel that is"));
	/* This panel's host never tells the driver of its connector. */
	EXPECT_EQ(1, run("stereo-play --panel v650_own_modes-panel " SBS " 24"));
	EXPECT_TRUE(printed("several cards"));

	card();
	EXPECT_EQ(1, run(player(SBS " 24 <" SBS_FILE)));
	EXPECT_TRUE(printed("another program holds the display"));

	EXPECT_EQ(edges, all_edges());
	EXPECT_STREQ("2d", attr("stereo_mode"));
}

INSTANCE_FIXTURE(missing_feature, const char *text; int status);
ON(missing_feature, v580_fast, "no mode of 48 Hz or more allows 3D", 1);
ON(missing_feature, v546_2d_timing, "no mode of 48 Hz or more allows 3D", 1);
ON(missing_feature, v650_no_vblank, "the host gives no vblank", 1);
ON(missing_feature, v650_no_lr, "no lr-gpios", 0);

TEST_F(missing_feature, is_reported)
{
	EXPECT_EQ(variant->status, play_bytes(FRAME_BYTES));
	EXPECT_TRUE(printed(variant->text));
	EXPECT_STREQ("2d", attr("stereo_mode"));
}

/* This comes last, because it takes the other panels away. */
INSTANCE_FIXTURE(manual);
ON(manual, v546);

TEST_F(manual, its_line_plays_a_film)
{
	int frames = atoi(getenv("CLIP_FRAMES"));
	glob_t instances;

	/* V570H1 has no 3D, so the player must pass it over. */
	glob(board_file("../*/vcc"), 0, NULL, &instances);
	for (size_t i = 0; i < instances.gl_pathc; i++) {
		use_instance(basename(dirname(instances.gl_pathv[i])));
		if (!strcmp(instance, variant->instance))
			continue;
		unbind("host");
		if (wired("mode_3d"))
			unbind("panel");
	}
	use_instance(variant->instance);

	EXPECT_EQ(0, run("set -o pipefail; . ./line"));
	printf("# %s\n# %s\n", get("line"), get("messages"));
	EXPECT_TRUE(played_in_order(frames));
	/* ffmpeg converts the clip to the rate that ends the line, so the duration is unchanged. */
	EXPECT_EQ(frames * atoi(strrchr(get("line"), ' ')), atoi(get("messages")) * CLIP_RATE);
	EXPECT_TRUE(is_back_in_2d());
}

TEST_HARNESS_MAIN
