# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Writes the patch series for upstream. It lays the project out as the kernel's tree wants it, one
# commit at a time, in a repository that holds only those kernel files that the series changes.

TEXTS=$TOP/scripts/patches
PANELS=drivers/gpu/drm/panel
DRIVER=$PANELS/innolux-tv
BINDINGS=Documentation/devicetree/bindings
ABI=sysfs-driver-panel-innolux-tv
CHANGED=(MAINTAINERS "$PANELS/Kconfig" "$PANELS/Makefile")

# Call use_identity with the name and the address that the user's git has.
use_callers_identity() {
	local ident

	ident=$(git -C "$TOP" -c user.useConfigOnly=true var GIT_AUTHOR_IDENT 2>/dev/null) || ident=
	[[ $ident =~ ^(.+)\ \<([^\ ]+@[^\ ]+)\> ]] ||
		die "the patches go out under your name, and git lacks it or your address. Run:
  git config --global user.name 'Your Name'
  git config --global user.email you@example.org"
	use_identity "${BASH_REMATCH[@]:1}"
}

# use_identity NAME EMAIL: set $name and $email, and make git use them. Git is cut off from the
# user's other settings, which could add a sign-off, a signature or another diff format.
use_identity() {
	name=$1 email=$2
	export GIT_AUTHOR_NAME=$name GIT_AUTHOR_EMAIL=$email
	export GIT_COMMITTER_NAME=$name GIT_COMMITTER_EMAIL=$email
	# shellcheck disable=SC2046 # a list of names
	unset $(git rev-parse --local-env-vars) GIT_TEMPLATE_DIR
	export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
}

# Print an indented line for each model.
list_models() {
	PYTHONPATH=$TOP/scripts /usr/bin/python3 -B -c '
from panel_tv.datasheets import DATASHEETS
for model in sorted(DATASHEETS, key=lambda model: model.name):
    print(f"  {model.name} ({model.links} LVDS links)")'
}

# message NAME: print NAME.txt without its licence line, and with the models in place of @MODELS@.
message() {
	local text models

	text=$(tail -n +2 "$TEXTS/$1.txt") || return
	models=$(list_models) || return
	printf '%s\n' "${text//@MODELS@/"$models"}"
}

# replace FILE OLD NEW: replace a literal text. It is an error if the file lacks that text.
replace() {
	local content

	content=$(cat "$1")
	[[ $content == *"$2"* ]] || die "expected '$2' in $1"
	printf '%s\n' "${content//"$2"/"$3"}" >"$1"
}

# insert_sorted FILE PATTERN TEXT: insert the text before the first line that matches the pattern
# and sorts after the text's first line.
insert_sorted() {
	local line

	line=$(LC_ALL=C KEY=${3%%$'\n'*} awk -v pattern="$2" \
		'$0 ~ pattern && $0 > ENVIRON["KEY"] { print NR; exit }' "$1")
	[ -n "$line" ] || die "found no place for our entry in the kernel's $1"
	sed -i "$((line - 1))r /dev/stdin" "$1" <<<"$3"
}

commit() {
	git add -f .
	message "$1" | git commit -q -F -
}

# needs_yaml_quotes TEXT: succeed if YAML would read the bare text as anything but a string.
needs_yaml_quotes() {
	local indicators="[]{}&*!|%@\`#'\""

	[[ $1 == *": "* || $1 == *" #"* || $indicators == *"${1:0:1}"* ]]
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
	if needs_yaml_quotes "$maintainer"; then
		maintainer="'${maintainer//\'/\'\'}'"
	fi
	mkdir -p $BINDINGS/display/panel
	cp "$TOP"/dt-bindings/*.yaml $BINDINGS/display/panel
	for file in "$BINDINGS"/display/panel/*.yaml; do
		replace "$file" "panel-innolux-tv project <panel-innolux-tv@example.org>" \
			"$maintainer"
	done
	commit bindings
}

# strip_conditions FILE...: remove the code for older kernels, and the calls of the workarounds.
strip_conditions() {
	local conditions

	mapfile -t conditions < <(grep -oh 'ITV_OLD_[A-Z0-9_]\+' "$TOP/drivers/compat/Makefile")
	unifdef -m -x 2 -UITV_HOST_GUARD -UITV_PROVIDER_QUIRKS "${conditions[@]/#/-U}" "$@"
}

# copy_sources FROM TO: copy all but compat/ and the files that an earlier build may have left.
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

# Copy the project's Kconfig, without the dependencies that the panels' menu already has.
write_kconfig() {
	cp "$TOP/Kconfig" $DRIVER/Kconfig
	replace $DRIVER/Kconfig "depends on DRM && DRM_PANEL && " "depends on "
}

# cut_from FILE PATTERN: delete the first line that matches, and everything after it.
cut_from() {
	local content

	grep -q "$2" "$1" || die "expected '$2' in $1"
	content=$(sed "/$2/,\$d" "$1")
	printf '%s\n' "$content" >"$1"
}

# Print the driver's MAINTAINERS lines for the second patch. They name each folder, so that the
# third patch has a change to make. checkpatch expects one from every patch that adds files.
driver_folders() {
	echo "F:	$DRIVER/*"
	find $DRIVER -mindepth 1 -maxdepth 1 -type d ! -name tests -printf 'F:\t%p/\n' |
		LC_ALL=C sort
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
$(driver_folders)"
	commit driver
}

add_kunit() {
	copy_sources "$TOP/kunit" $DRIVER/tests
	cut_from $DRIVER/tests/Makefile '^# Out of tree only'
	# This comment speaks of the project's own layout, which the kernel's readers never see.
	sed -i '/^# The sources include/,/^[^#]/{/^#/d}' $DRIVER/tests/Makefile
	write_kconfig
	echo "obj-\$(CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST) += tests/" >>$DRIVER/Makefile
	replace MAINTAINERS "$(driver_folders)" "F:	$DRIVER/"
	commit kunit
}

# write_series KERNEL OUT: write the patches to OUT. The current directory must be empty.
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
	replace "$cover" '*** SUBJECT HERE ***' "$(message cover-letter | head -n 1)"
	replace "$cover" '*** BLURB HERE ***' "$(message cover-letter | tail -n +3)"
	replace "$cover" @VERSION@ "$(make -s -C "$1" kernelversion)"
}
