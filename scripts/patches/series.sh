# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Lays the project out as the kernel wants it, a commit at a time, in a
# repository that holds only the kernel's files that the series changes.

TEXTS=$TOP/scripts/patches
PANELS=drivers/gpu/drm/panel
DRIVER=$PANELS/innolux-tv
DRIVER_FOLDERS="F:	$DRIVER/hw/
F:	$DRIVER/models/
F:	$DRIVER/sequencer/"
BINDINGS=Documentation/devicetree/bindings
ABI=sysfs-driver-panel-innolux-tv
CHANGED=(MAINTAINERS "$PANELS/Kconfig" "$PANELS/Makefile")

# Set name and email, and have git use them but none of the user's settings,
# which could add a sign-off, a signature or another diff format.
take_identity() {
	local ident

	ident=$(git -C "$TOP" -c user.useConfigOnly=true var GIT_AUTHOR_IDENT 2>/dev/null) || ident=
	[[ $ident =~ ^(.+)\ \<([^\ ]+@[^\ ]+)\> ]] ||
		die "the patches go out under your name, and git lacks it or your address. Run:
  git config --global user.name 'Your Name'
  git config --global user.email you@example.org"
	use_identity "${BASH_REMATCH[@]:1}"
}

use_identity() {
	name=$1 email=$2
	export GIT_AUTHOR_NAME=$name GIT_AUTHOR_EMAIL=$email
	export GIT_COMMITTER_NAME=$name GIT_COMMITTER_EMAIL=$email
	isolate_git
}

isolate_git() {
	# shellcheck disable=SC2046 # a list of names
	unset $(git rev-parse --local-env-vars) GIT_TEMPLATE_DIR
	export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
}

text() {
	tail -n +2 "$TEXTS/$1.txt"
}

# replace FILE OLD NEW: literally. A text that has gone missing is an error.
replace() {
	local content

	content=$(cat "$1")
	[[ $content == *"$2"* ]] || die "expected '$2' in $1"
	printf '%s\n' "${content//"$2"/"$3"}" >"$1"
}

# insert_sorted FILE PATTERN TEXT: before the first line that matches PATTERN
# and sorts after TEXT.
insert_sorted() {
	local line

	line=$(LC_ALL=C KEY=${3%%$'\n'*} awk -v pattern="$2" \
		'$0 ~ pattern && $0 > ENVIRON["KEY"] { print NR; exit }' "$1")
	[ -n "$line" ] || die "found no place for our entry in the kernel's $1"
	sed -i "$((line - 1))r /dev/stdin" "$1" <<<"$3"
}

commit() {
	git add -f .
	text "$1" | git commit -q -F -
}

add_bindings() {
	local file maintainer="$name <$email>"

	insert_sorted MAINTAINERS '^DRM DRIVER FOR ' "DRM DRIVER FOR INNOLUX LVDS TV PANELS
M:	$maintainer
L:	dri-devel@lists.freedesktop.org
S:	Maintained
F:	$BINDINGS/display/panel/innolux,tv-*.yaml
"
	# The kernel's yamllint allows quotes only where YAML needs them.
	[[ ! $maintainer =~ :\ |\ \#|^[]\[{}\&*!\|%@\`#\'\"] ]] ||
		maintainer="'${maintainer//\'/\'\'}'"
	mkdir -p $BINDINGS/display/panel
	cp "$TOP"/dt-bindings/*.yaml $BINDINGS/display/panel
	for file in "$BINDINGS"/display/panel/*.yaml; do
		replace "$file" "panel-innolux-tv project <panel-innolux-tv@example.org>" \
			"$maintainer"
	done
	commit bindings
}

# strip_conditions FILE...: keep what the newest kernel compiles, less the host guard.
strip_conditions() {
	local conditions

	mapfile -t conditions < <(grep -oh 'ITV_OLD_[A-Z0-9_]\+' "$TOP/drivers/compat/Makefile")
	unifdef -m -x 2 -UITV_HOST_GUARD "${conditions[@]/#/-U}" "$@"
}

# copy_sources FROM TO: not compat/, nor what a plain make has left there.
copy_sources() {
	local sources

	mkdir -p "$2"
	(cd "$1" && find . -name compat -prune -o ! -name '*.mod.c' \
		\( -name '*.[ch]' -o -name Makefile -o -name .kunitconfig \) \
		-exec cp --parents -t "$OLDPWD/$2" {} +)
	mapfile -t sources < <(find "$2" -name '*.[ch]')
	strip_conditions "${sources[@]}"
	chmod -R a-x+X "$2"
}

# The project's Kconfig, less what the panels' menu already depends on.
write_kconfig() {
	cp "$TOP/Kconfig" $DRIVER/Kconfig
	replace $DRIVER/Kconfig "depends on DRM && DRM_PANEL && " "depends on "
}

# cut_from FILE PATTERN: drop the line that matches, and all after it.
cut_from() {
	local content

	grep -q "$2" "$1" || die "expected '$2' in $1"
	content=$(sed "/$2/,\$d" "$1")
	printf '%s\n' "$content" >"$1"
}

add_driver() {
	local next

	copy_sources "$TOP/drivers" $DRIVER
	write_kconfig
	cut_from $DRIVER/Kconfig '^config .*_KUNIT_TEST$'

	next=$(LC_ALL=C awk '/^config DRM_PANEL_/ && $2 > "DRM_PANEL_INNOLUX_TV" { print; exit }' \
		$PANELS/Kconfig)
	[ -n "$next" ] || die "found no place for our entry in the kernel's $PANELS/Kconfig"
	sed -i "/^$next\$/i source \"$DRIVER/Kconfig\"\n" $PANELS/Kconfig
	insert_sorted $PANELS/Makefile '^obj-' "obj-\$(CONFIG_DRM_PANEL_INNOLUX_TV) += innolux-tv/"

	install -Dm644 "$TOP/docs/ABI/$ABI" Documentation/ABI/testing/$ABI
	replace Documentation/ABI/testing/$ABI "The panel-innolux-tv project" "$name <$email>"
	replace MAINTAINERS "F:	$BINDINGS/display/panel/innolux,tv-*.yaml" \
		"F:	Documentation/ABI/testing/$ABI
F:	$BINDINGS/display/panel/innolux,tv-*.yaml
F:	$DRIVER/*
$DRIVER_FOLDERS"
	commit driver
}

add_kunit() {
	copy_sources "$TOP/kunit" $DRIVER/tests
	cut_from $DRIVER/tests/Makefile '^# Out of tree only'
	sed -i '/^# The sources include/,/^[^#]/{/^#/d}' $DRIVER/tests/Makefile
	write_kconfig
	echo "obj-\$(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST) += tests/" >>$DRIVER/Makefile
	# "*" left out the tests' directory.
	replace MAINTAINERS "$DRIVER/*"$'\n'"$DRIVER_FOLDERS" "$DRIVER/"
	commit kunit
}

# write_series KERNEL OUT: run in an empty directory.
write_series() {
	local cover=$2/0000-cover-letter.patch

	git init -q -b main
	(cd "$1" && cp --parents -t "$OLDPWD" "${CHANGED[@]}")
	git add .
	git commit -q -m base
	add_bindings
	add_driver
	add_kunit

	git format-patch -q -3 --cover-letter --no-signature -o "$2"
	replace "$cover" '*** SUBJECT HERE ***' "$(text cover-letter | head -n 1)"
	replace "$cover" '*** BLURB HERE ***' "$(text cover-letter | tail -n +3)"
	replace "$cover" @VERSION@ "$(make -s -C "$1" kernelversion)"
}
