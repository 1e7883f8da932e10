# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The cache, and an apt that needs no privileges. The caller sets BOARD to
# this folder.

CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/rawlcd
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C

say() {
	printf '  %-7s %s\n' "$1" "$2" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 2
}

# words FILE...: the entries of list files, without comments
words() {
	sed 's/#.*//' "$@" | tr -s ' \t' '\n' | sed '/^$/d' | sort -u
}

# digest FILE...: a short name for the files' contents
digest() {
	cat "$@" | sha256sum | cut -c 1-8
}

# cached NAME COMMAND...: print the cache folder NAME, filling it first with
# "COMMAND... FOLDER" unless that has succeeded before. The folder is filled in
# place, since kernel build trees cannot be moved; only the stamp makes it valid.
cached() {
	local dir=$CACHE/$1
	shift

	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$CACHE"
		(
			flock 9
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			"$@" "$dir" >&2
			touch "$dir/.complete"
		) 9>"$dir.lock"
	fi
	echo "$dir"
}

# guest_apt get|cache ARGUMENT...: apt for arm64, with nothing installed
guest_apt() {
	local state=$CACHE/apt tool=apt-$1
	shift

	"$tool" -o APT::Architecture=arm64 \
		-o "APT::Architectures=arm64,$(dpkg --print-architecture)" \
		-o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null \
		-o "Dir::State::extended_states=$state/extended_states" \
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)" \
		-o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

# Old package lists name files that the mirror has dropped.
guest_apt_update() {
	local state=$CACHE/apt

	mkdir -p "$state/lists/partial" "$state/archives/partial"
	(
		flock 9
		[ -z "$(find "$state" -maxdepth 1 -name updated -mmin -360)" ] || exit 0
		say APT "package lists for arm64"
		guest_apt get -qq update
		touch "$state/updated"
	) 9>"$state.lock"
}

# unpack FOLDER PACKAGE...: download just these packages and extract them
unpack() {
	local dir=$1 deb
	shift

	guest_apt_update
	mkdir -p "$dir/.debs"
	(cd "$dir/.debs" && guest_apt get -qq download "$@")
	for deb in "$dir"/.debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/.debs"
}
