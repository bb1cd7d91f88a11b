# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Helpers that set up and configure kernel trees, without writing to the cached kernel sources.

# cross_prefix ARCH: print the value of CROSS_COMPILE for an architecture.
cross_prefix() {
	case $1 in
	arm64) echo aarch64-linux-gnu- ;;
	arm) echo arm-linux-gnueabihf- ;;
	*) die "'$1' is neither arm64 nor arm" ;;
	esac
}

# need_toolchain PREFIX: install what a kernel build with this cross compiler needs.
need_toolchain() {
	need make gcc libc6-dev "gcc-${1%-}" bc bison flex kmod perl python3
}

# use_ccache: compile only the files that have changed. Unlike an incremental make, ccache prints
# the warnings of the unchanged files again.
use_ccache() {
	need ccache
	export CCACHE_DIR=$CACHE/ccache CCACHE_DEPEND=1 CCACHE_MAXSIZE=1G
	PATH=/usr/lib/ccache:$PATH
}

# compiler_tag PREFIX: print a suffix for the cache directories that this compiler builds in, so
# that two compilers never share objects. The suffix is empty for Debian 12's compiler.
compiler_tag() {
	local version

	version=$("${1}gcc" -dumpfullversion)
	if [ "$version" != 12.2.0 ]; then
		echo "-gcc$version"
	fi
}

# link_tree SOURCE DIR PATH...: fill DIR with symbolic links to the contents of SOURCE. Each PATH
# can then be written without changing SOURCE: its parents are real directories, and it is a real
# copy if SOURCE has it.
link_tree() {
	local source=$1 tree=$2 path dir part parts
	shift 2

	rm -rf "$tree"
	mkdir -p "$tree"
	find "$source" -mindepth 1 -maxdepth 1 -exec ln -st "$tree" {} +
	for path; do
		dir=
		IFS=/ read -ra parts <<<"$path"
		for part in "${parts[@]:0:${#parts[@]}-1}"; do
			dir+=/$part
			if [ -L "$tree$dir" ]; then
				rm "$tree$dir"
				mkdir "$tree$dir"
				find "$source$dir" -mindepth 1 -maxdepth 1 \
					-exec ln -st "$tree$dir" {} +
			fi
		done
		if [ -L "$tree/$path" ]; then
			rm "$tree/$path"
			cp -a "$source/$path" "$tree/$path"
		fi
	done
}

# settings NAME: print the lines of scripts/virtual-board/configs/NAME.config that set an option.
settings() {
	grep ^CONFIG "$TOP/scripts/virtual-board/configs/$1.config"
}

# config_with OPTION...: print the virtual board's kernel configuration, without its sanitizers and
# with these changes. An OPTION is NAME=y or NAME=m, or NAME alone to turn that option off.
config_with() {
	local config option

	config=$(settings kernel)
	for option; do
		[[ $option =~ ^[A-Z0-9_]+(=[ym])?$ && $option != CONFIG_* ]] ||
			die "'$option' is no option: try PWM (off) or KUNIT=m"
		config=$(grep -v "^CONFIG_${option%=*}=" <<<"$config")
		if [[ $option == *=* ]]; then
			config+=$'\n'CONFIG_$option
		fi
	done
	echo "$config"
}

# check_config FILE OPTION...: exit unless this .config has the options as they were asked for.
# Kconfig silently overrules a request that conflicts with a dependency.
check_config() {
	local file=$1 option
	shift

	for option; do
		if [[ $option == *=* ]]; then
			grep -qx "CONFIG_$option" "$file" || die "Kconfig dropped $option"
		elif grep -q "^CONFIG_$option=" "$file"; then
			die "$option cannot be turned off: another option selects it"
		fi
	done
}
