// SPDX-License-Identifier: GPL-2.0
/* The command line. Its manual is at the top of scripts/panel-timing. */

#include <string.h>
#include <strings.h>

#include "tool.h"

static char pasted[TEXT_MAX];

/* By its compatible, or its name with or without the suffix, in any case. */
static const struct itv_model *find_model(const char *name)
{
	const struct of_device_id *id;
	size_t len = strlen(name);

	for (id = itv_panel_of_match; id->data; id++) {
		const struct itv_model *model = id->data;

		if (!strcasecmp(name, id->compatible) || !strcasecmp(name, model->name) ||
		    (len == strcspn(model->name, "-") && !strncasecmp(name, model->name, len)))
			return model;
	}

	fprintf(stderr, "panel-timing: '%s' is no model; try", name);
	for (id = itv_panel_of_match; id->data; id++)
		fprintf(stderr, " %s", strchr(id->compatible, ',') + 1);
	fputc('\n', stderr);
	exit(BAD_INPUT);
}

static void add_to_mode(const char *word)
{
	size_t len = strlen(pasted), room = sizeof(pasted) - len;

	if ((size_t)snprintf(pasted + len, room, "%s ", word) >= room)
		die("mode: too long; give one mode at a time");
}

static void read_mode(void)
{
	size_t len = fread(pasted, 1, sizeof(pasted) - 1, stdin);

	if (ferror(stdin))
		die("mode: cannot read standard input");
	if (len == sizeof(pasted) - 1)
		die("mode: too long; give one mode at a time");

	to_ascii(pasted, len);
}

/* Unquoted, a mode is every word up to the next option. Returns the last. */
static char **take_mode(const char *first, char **arg)
{
	if (!strcmp(first, "-")) {
		read_mode();
		return arg;
	}

	add_to_mode(first);
	while (!strpbrk(first, " \t\n") && arg[1] && strncmp(arg[1], "--", 2)) {
		/* The shell has joined cvt's or fbset's comment to the next line. */
		if (find(*++arg, "^(Modeline|geometry|DotClock)$", NULL))
			add_to_mode("\n");
		add_to_mode(*arg);
	}
	to_ascii(pasted, strlen(pasted));

	return arg;
}

/* Match "--name VALUE" or "--name=VALUE", and leave @arg on the value's word. */
static bool option(char ***arg, const char *name, const char **value)
{
	size_t len = strcspn(**arg, "=");

	if (len != strlen(name) || strncmp(**arg, name, len))
		return false;
	if (*value)
		die("%s is given twice", name);

	*value = (**arg)[len] ? **arg + len + 1 : *++*arg;
	if (!*value || !strncmp(*value, "--", 2))
		die("%s needs a value", name);

	return true;
}

static enum status check(const struct request *r)
{
	struct mode mode = parse_mode(pasted);
	const struct of_device_id *id;
	enum status status = ILLEGAL;

	for (id = itv_panel_of_match; id->data; id++)
		if ((!r->model || r->model == id->data) &&
		    check_mode(id->data, &mode, r) == LEGAL)
			status = LEGAL;

	return status;
}

static enum status make(struct request *r, const char *rate, const char *clock)
{
	if (!r->model)
		die("give a MODEL; see --help");
	if (!rate || !clock)
		die("give both --rate and --clock, or --check; see --help");
	if (!parse_thousandths(rate, U32_MAX, &r->millihz) || !r->millihz)
		die("--rate: '%s' is no frame rate in Hz, such as 60 or 59.94", rate);
	if (!parse_whole(clock, KHZ_MAX, &r->khz) || !r->khz)
		die("--clock: '%s' is no clock in whole kHz, such as 150000 for 150 MHz", clock);
	if (r->bridge && r->model->links != BRIDGE_LINKS)
		die("--sn65dsi84: that bridge has %u links, and %s needs %u", BRIDGE_LINKS,
		    r->model->name, r->model->links);

	return make_node(r);
}

int main(int argc, char **argv)
{
	const char *rate = NULL, *clock = NULL, *line = NULL;
	struct request r = { };
	enum status status;
	char **arg;

	for (arg = argv + 1; arg < argv + argc; arg++) {
		if (option(&arg, "--rate", &rate) || option(&arg, "--clock", &clock))
			continue;

		if (option(&arg, "--check", &line))
			arg = take_mode(line, arg);
		else if (!strcasecmp(*arg, "--2160p"))
			r.qfhd = true;
		else if (!strcasecmp(*arg, "--3d"))
			r.stereo = true;
		else if (!strcasecmp(*arg, "--sn65dsi84"))
			r.bridge = true;
		else if (**arg == '-')
			die("'%s' is no option; see --help", *arg);
		else if (r.model)
			die("'%s' is one argument too many; see --help", *arg);
		else
			r.model = find_model(*arg);
	}

	if (line && (rate || clock || r.qfhd))
		die("--check takes the size, rate and clock from the mode, not from options");

	status = line ? check(&r) : make(&r, rate, clock);
	if (fflush(stdout))
		die("cannot write to standard output");

	return status;
}
