# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Kernel trees to compile in, made without writing to the cached sources.

cross_prefix() {
	case $1 in
	arm64) echo aarch64-linux-gnu- ;;
	arm) echo arm-linux-gnueabihf- ;;
	*) die "'$1' is neither arm64 nor arm" ;;
	esac
}

need_toolchain() {
	need make gcc libc6-dev "gcc-${1%-}" bc bison flex kmod perl python3
}

# use_ccache: compile only the files that have changed. Unlike make, it repeats their warnings.
use_ccache() {
	need ccache
	export CCACHE_DIR=$CACHE/ccache CCACHE_DEPEND=1 CCACHE_MAXSIZE=1G
	PATH=/usr/lib/ccache:$PATH
}

# compiler_tag PREFIX: ends the name of what it builds in the cache, so that two
# compilers never share objects. Debian 12's has the empty tag.
compiler_tag() {
	local version

	version=$("${1}gcc" -dumpfullversion)
	[ "$version" = 12.2.0 ] || echo "-gcc$version"
}

# link_tree SOURCE DIR PATH...: make DIR a mirror of SOURCE in symbolic links,
# but for each PATH, which may be written: a copy, or absent as in SOURCE.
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

# settings NAME: the lines of scripts/virtual-board/configs/NAME.config that set an option.
settings() {
	grep ^CONFIG "$TOP/scripts/virtual-board/configs/$1.config"
}

# config_with OPTION...: the board's configuration without its sanitizers. An
# OPTION is NAME=y or NAME=m, or NAME alone to turn it off.
config_with() {
	local config option

	config=$(settings kernel)
	for option; do
		[[ $option =~ ^[A-Z0-9_]+(=[ym])?$ && $option != CONFIG_* ]] ||
			die "'$option' is no option: try PWM (off) or KUNIT=m"
		config=$(grep -v "^CONFIG_${option%=*}=" <<<"$config")
		[[ $option != *=* ]] || config+=$'\n'CONFIG_$option
	done
	echo "$config"
}

# check_config FILE OPTION...: Kconfig overrules what it is asked without a word.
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
