# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Fetch packages of any Debian suite and architecture without installing them
# or touching the host's apt state. Sourced.

# shellcheck disable=SC2034 # for those who source this
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/rawlcd

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# debian_sources SUITE: "URI SUITE" lines, with the archive that the host itself
# uses. The suite "host" is the host's own, with its updates.
debian_sources() {
	if [ "$1" = host ]; then
		# shellcheck disable=SC2016 # apt expands these
		apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' | sort -u
	else
		apt-get indextargets --format "\$(REPO_URI) $1" 'Origin: Debian' 'Label: Debian' |
			sed -n 1p
	fi
}

# apt_open DIR SUITE ARCH...: set up private apt state in DIR for what follows.
apt_open() {
	local dir=$1 suite=$2 arches=${*:3}

	mkdir -p "$dir"/{lists/partial,cache,parts}
	: >"$dir/status"
	debian_sources "$suite" |
		sed 's,.*,deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] & main,' \
			>"$dir/sources.list"
	[ -s "$dir/sources.list" ] || die "apt knows no Debian archive; run apt-get update"
	cat >"$dir/apt.conf" <<-END
		Dir::State::Lists "$dir/lists";
		Dir::State::Status "$dir/status";
		Dir::Cache "$dir/cache";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::SourceList "$dir/sources.list";
		Dir::Etc::SourceParts "$dir/parts";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
	END
	APT_OPTIONS=(-c "$dir/apt.conf" -o "APT::Architectures=${arches// /,}")
	apt-get "${APT_OPTIONS[@]}" -qq --error-on=any update ||
		die "cannot read the package lists of $suite"
}

# apt_depends PACKAGE PATTERN: the first dependency that matches PATTERN.
apt_depends() {
	apt-cache "${APT_OPTIONS[@]}" depends "$1" |
		sed -n "s/^ *|\?Depends: <\?\($2[^:>]*\).*/\1/p" | sed -n 1p | grep . ||
		die "$1 depends on nothing like $2"
}

# apt_unpack DIR PACKAGE...
apt_unpack() {
	local dir=$1 deb

	shift
	mkdir -p "$dir/debs"
	(cd "$dir/debs" && apt-get "${APT_OPTIONS[@]}" -qq download "$@") ||
		die "cannot download $*"
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}
