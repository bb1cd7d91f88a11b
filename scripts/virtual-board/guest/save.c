// SPDX-License-Identifier: GPL-2.0
/*
 * Writes files on the workstation, through QEMU's semihosting:
 *
 *	save NAME		standard input, as it comes
 *	save -f FILE...		each file, under its base name
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define SEMIHOST_OPEN	0x01
#define SEMIHOST_WRITE	0x05
#define SEMIHOST_MODE_W	5

static long semihost(long op, long a, long b, long c)
{
	long args[] = { a, b, c };
	long ret;

#ifdef __aarch64__
	asm volatile("mov x0, %1; mov x1, %2; hlt 0xf000; mov %0, x0"
		     : "=r"(ret) : "r"(op), "r"(args) : "x0", "x1", "memory");
#else
	/* Debian compiles programs as Thumb. */
	asm volatile("mov r0, %1; mov r1, %2; svc 0xab; mov %0, r0"
		     : "=r"(ret) : "r"(op), "r"(args) : "r0", "r1", "memory");
#endif

	return ret;
}

static void copy(int from, const char *name)
{
	long to = semihost(SEMIHOST_OPEN, (long)name, SEMIHOST_MODE_W, strlen(name));
	char buffer[4096];
	ssize_t len;

	if (from < 0 || to < 0)
		errx(1, "cannot open %s", name);

	while ((len = read(from, buffer, sizeof(buffer))) > 0)
		if (semihost(SEMIHOST_WRITE, to, (long)buffer, len))
			errx(1, "cannot write %s", name);
}

int main(int argc, char **argv)
{
	if (argc == 2)
		copy(STDIN_FILENO, argv[1]);
	else if (argc > 2 && !strcmp(argv[1], "-f"))
		for (int i = 2; i < argc; i++)
			copy(open(argv[i], O_RDONLY), basename(argv[i]));
	else
		errx(2, "usage: save NAME | -f FILE...");

	return 0;
}
