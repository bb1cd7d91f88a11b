# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Checks the patch series with the kernel's own tools, for "make-patches --verify" and for the
# tests. Source series.sh first. Each check takes the directory that apply_series has filled.

CROSS=aarch64-linux-gnu-

need_check_tools() {
	need_toolchain $CROSS
	need ccache git unifdef yamllint python3-ply python3-git
	# Python would follow the symbolic links, and write its bytecode to the cached sources.
	export PYTHONDONTWRITEBYTECODE=1
}

# apply_series DIR KERNEL PATCHES: make DIR/linux a copy of the kernel with the patches applied.
# The build directories that earlier checks have left in DIR are kept.
apply_series() {
	local git=(git -C "$1/linux" --git-dir="$1/git" --work-tree=.)

	rm -rf "$1/git" "$1/patches"
	# kunit.py must be a real copy, because it finds the tree from its own resolved path.
	link_tree "$2" "$1/linux" "${CHANGED[@]}" "$BINDINGS" "Documentation/ABI/testing/$ABI" \
		.gitignore .gitattributes tools/testing/kunit
	mkdir "$1/patches"
	cp "$3"/000[1-9]-*.patch "$1/patches"
	"${git[@]}" init -q -b main
	"${git[@]}" add -f "${CHANGED[@]}"
	"${git[@]}" commit -q -m base
	"${git[@]}" am -q --whitespace=error "$1"/patches/*
}

# silently COMMAND...: fail if it prints anything, since some tools exit with 0 after a finding.
silently() {
	local output

	output=$("$@" 2>&1) || output+=$'\n'"$1 failed"
	[ -z "$output" ] || die "$output"
}

# arm64_make DIR ARGUMENT...: run make for the patched kernel, with its output in DIR/arm64.
arm64_make() {
	make -s -j"$JOBS" -C "$1/linux" O="$1/arm64" ARCH=arm64 CROSS_COMPILE=$CROSS "${@:2}"
}

check_style() {
	local patch output

	for patch in "$1"/patches/*; do
		# Its SPDX check needs Debian's python3, whatever else is on PATH.
		output=$(cd "$1/linux" && PATH=/usr/bin:$PATH scripts/checkpatch.pl --root=. \
			--strict --terse --show-types --no-summary "$patch" 2>&1) || true
		# DRM has no other name for this subpixel order.
		output=$(grep -v 'CamelCase: <SubPixelHorizontalRGB>$' <<<"$output")
		if [[ $output != *ERROR:MISSING_SIGN_OFF:* || $output == *$'\n'* ]]; then
			die "checkpatch should report only the missing sign-off:"$'\n'"$output"
		fi
	done
}

configure_arm64() {
	local options=(KUNIT=m DRM_PANEL_INNOLUX_TV=m DRM_PANEL_INNOLUX_TV_TCON=y
		DRM_PANEL_INNOLUX_TV_KUNIT_TEST=m)

	config_with "${options[@]}" >"$1/wanted.config"
	arm64_make "$1" KCONFIG_ALLCONFIG="$1/wanted.config" allnoconfig
	check_config "$1/arm64/.config" "${options[@]}"
}

check_build() {
	configure_arm64 "$1"
	arm64_make "$1" prepare
	rm -rf "${1:?}/arm64/$DRIVER"
	use_ccache
	silently arm64_make "$1" W=1 "$DRIVER/"
	ls "$1/arm64/$DRIVER"/{panel-innolux-tv.o,tests/panel-innolux-tv-kunit.o}
}

# Delete all the schemas but ours and those that they refer to. The rest take a minute to load.
prune_bindings() {
	find "$1/linux/$BINDINGS" -name '*.yaml' ! -name 'innolux,tv-*' ! -name panel-common.yaml \
		! -name panel-timing.yaml ! -name display-timings.yaml \
		! -name vendor-prefixes.yaml -delete
}

check_bindings() {
	configure_arm64 "$1"
	rm -rf "$1/arm64/$BINDINGS"
	# With more than one job, the style check warns that it cannot reach make 4.3's jobserver.
	JOBS=1 silently arm64_make "$1" PYTHON3='dt-python -B' DT_SCHEMA_FILES=innolux,tv- \
		dt_binding_check
	ls "$1/arm64/$BINDINGS"/display/panel/innolux,tv-{panel,tcon}.example.dtb
}

# check_kunit DIR [OPTION...]: build a kernel with the driver in it, and run the KUnit suites.
check_kunit() {
	"$1/linux/tools/testing/kunit/kunit.py" run --kunitconfig="$DRIVER/tests" \
		--build_dir="$1/kunit" --jobs="$JOBS" --kernel_args=panel_innolux_tv_kunit.depth=3 \
		"${@:2}" | tee "$1/kunit.log"
}
