# SPDX-License-Identifier: GPL-2.0
"""The tools work in any language and character set."""

from .environment import shell, stand_ins, tool

GERMAN = {"LANG": "C.UTF-8", "LC_MESSAGES": "C.UTF-8", "LC_ALL": "C.UTF-8", "LANGUAGE": "de"}
# The workstation may have no translations, so this chooses a language by gettext's rules.
APT_CACHE = """
case ${LC_ALL:-${LC_MESSAGES:-${LANG:-C}}}:$LANGUAGE in
C:* | *:) echo '  Depends: libc6' ;;
*) echo '  Hangt ab von: libc6' ;;
esac"""


def test_a_character_that_the_locale_lacks():
    result = tool(r"print('5 \u00b5s'), say('6 \u00b5s')", PYTHONIOENCODING="koi8-r")
    assert (result.returncode, result.stdout, result.stderr) == (0, "5 \\xb5s\n", "6 \\xb5s\n")


def test_a_programs_output_need_not_be_in_the_locales_character_set():
    result = tool(r"run('sh', '-c', r'printf \\377 >&2')", LANG="C.UTF-8")
    assert (result.returncode, result.stderr) == (2, "tool: sh failed:\n\\udcff\n")


def test_the_scripts_parse_apt_in_english(tmp_path):
    path = stand_ins(tmp_path, apt_cache=APT_CACHE)
    # Kbuild unsets LC_ALL.
    result = shell('. "$TOP/scripts/lib/debian.sh"; depends make "lib.*"; '
                   'unset LC_ALL; depends make "lib.*"', PATH=path, **GERMAN)
    assert result.stdout == "libc6\nlibc6\n"


def test_python_runs_programs_in_english(tmp_path):
    path = stand_ins(tmp_path, apt_cache=APT_CACHE)
    result = tool("print(run('sh', '-c', 'apt-cache; unset LC_ALL; apt-cache'))", PATH=path,
                  **GERMAN)
    assert result.stdout.split() == ["Depends:", "libc6"] * 2


def test_a_locale_that_is_not_installed_fails_no_program():
    # bash and perl warn of it on stderr, which run() takes for a failure.
    result = tool("run('bash', '-c', 'true')", LC_ALL="xx_XX.UTF-8")
    assert (result.returncode, result.stderr) == (0, "")
