#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The shipped overlays, against the Raspberry Pi trees of Debian's kernel.

set -u
. tools/testing/selftests/rawlcd/lib/board.sh

make -s BUILD="$BUILD" overlays "$BUILD/dtparam" >/dev/null || exit
tools/testing/board/setup kernel 6.12 "$OUT/kernel" || exit
TREES=$(echo "$OUT"/kernel/debian/usr/lib/linux-image-*/broadcom)
PI=$BUILD/overlays/raspberrypi
MERGED=$OUT/merged
mkdir "$MERGED"

# add_node TREE PARENT_LABEL NAME LABEL PHANDLE
add_node() {
	local path

	path=$(fdtget "$1" /__symbols__ "$2")/$3
	fdtput -c "$1" "$path"
	fdtput "$1" "$path" phandle "$5"
	fdtput -t s "$1" /__symbols__ "$4" "$path"
}

# firmware_tree MAINLINE COPY: add the four labels that only Raspberry Pi's own
# kernel has
firmware_tree() {
	cp "$1" "$2"
	fdtput -t s "$2" /__symbols__ spi0 "$(fdtget "$2" /__symbols__ spi)"
	add_node "$2" spi spidev@0 spidev0 1000
	add_node "$2" spi spidev@1 spidev1 1001
	add_node "$2" gpio dpi-18bit-gpio0 dpi_18bit_gpio0 1002
}

firmware_tree "$TREES/bcm2711-rpi-4-b.dtb" "$OUT/pi4.dtb"
SPI=$(fdtget "$OUT/pi4.dtb" /__symbols__ spi)

# load NAME[,PARAMETER...]: as dtoverlay=rawlcd-NAME,... would; sets TREE
load() {
	local words

	IFS=, read -ra words <<<"$1"
	TREE=$MERGED/${1:0:100}.dtb
	cp "$OUT/pi4.dtb" "$TREE"
	"$BUILD/dtparam" "$TREE" "$PI/rawlcd-${words[0]}.dtbo" "${words[@]:1}"
}

# is NODE PROPERTY VALUE; the value of an absent property is "-"
is() {
	local found

	found=$(fdtget "$TREE" "$1" "$2" 2>/dev/null) || found=-
	[ "$found" = "$3" ] || fail "${TREE##*/}: $1 $2 is '$found', not '$3'"
}

# lines NODE PROPERTY CONTROLLER NUMBER...: active-high lines of one controller
lines() {
	local phandle line want=

	phandle=$(fdtget "$TREE" "$3" phandle)
	for line in "${@:4}"; do
		want+="${want:+ }$phandle $line 0"
	done
	is "$1" "$2" "$want"
}

# pins NODE PROPERTY NUMBER...: the same, of the SoC
pins() {
	lines "$1" "$2" "$(fdtget "$TREE" /__symbols__ gpio)" "${@:3}"
}

every_overlay_applies_to_every_board() {
	local base overlay count=0

	for base in "$TREES"/bcm2{837,711}-rpi-*.dtb; do
		for overlay in "$BUILD"/overlays/*.dtbo; do
			fdtoverlay -i "$base" -o "$MERGED/generic-${overlay##*/}.dtb" "$overlay"
		done
		firmware_tree "$base" "$OUT/base.dtb"
		for overlay in "$PI"/*.dtbo; do
			fdtoverlay -i "$OUT/base.dtb" -o "$OUT/result.dtb" "$overlay"
		done
		count=$((count + 1))
	done
	[ $count -ge 6 ] || fail "only $count base trees"
}

dtparam_without_parameters_agrees_with_libfdt() {
	local overlay name

	for overlay in "$PI"/*.dtbo; do
		name=$(basename "$overlay" .dtbo)
		load "${name#rawlcd-}"
		fdtoverlay -i "$OUT/pi4.dtb" -o "$OUT/libfdt.dtb" "$overlay"
		cp "$TREE" "$OUT/ours.dtb"
		fdtput -r "$OUT/libfdt.dtb" /__symbols__
		fdtput -r "$OUT/ours.dtb" /__symbols__
		diff <(dtc -qs "$OUT/libfdt.dtb" -O dts) <(dtc -qs "$OUT/ours.dtb" -O dts)
	done
}

# documented NAME: the parameters of a README entry, with <A-B> spelt out
documented() {
	sed -n "/^Name: *$1\$/,/^Name:/p" dt-bindings/overlays/raspberrypi/README |
		sed -n '/^Params:/,/^$/p' | cut -c 9-32 | awk '
			match($1, /<.-.>/) {
				for (i = substr($1, RSTART + 1, 1); i <= substr($1, RSTART + 3, 1); i++)
					print substr($1, 1, RSTART - 1) i substr($1, RSTART + 5)
				next
			}
			NF { print $1 }'
}

every_parameter_is_documented_and_changes_the_tree() {
	local overlay name parameter base

	for overlay in "$PI"/*.dtbo; do
		name=$(basename "$overlay" .dtbo)
		diff <(documented "$name" | sort) <(fdtget -p "$overlay" /__overrides__ | sort)
		for parameter in $(documented "$name"); do
			base=()
			[[ $name$parameter != *nt7603-gpiod[0-3]-pin ]] || base=(bus8)
			cp "$OUT/pi4.dtb" "$OUT/with.dtb"
			cp "$OUT/pi4.dtb" "$OUT/without.dtb"
			"$BUILD/dtparam" "$OUT/with.dtb" "$overlay" "${base[@]}" "$parameter=90"
			"$BUILD/dtparam" "$OUT/without.dtb" "$overlay" "${base[@]}"
			! cmp -s "$OUT/with.dtb" "$OUT/without.dtb" ||
				fail "$name: $parameter does nothing"
		done
	done
}

stn_parameters_set_pins_size_and_options() {
	load "nt7703-gpio$(for n in {0..7}; do echo -n ",d$n-pin=$((n + 2)),ld$n-pin=$((n + 20))"; done)"
	pins /stn-panel data-gpios {2..9}
	pins /stn-panel lower-data-gpios {20..27}

	load nt7703-gpio,nt7704,width=640,height=480,rotate=90,flip-h,color,no-fr,md-pin=5,no-vdd-pin,v0-pin=6,backlight-pin=4
	is /stn-panel compatible novatek,nt7704
	is /stn-panel/panel-timing hactive 640
	is /stn-panel/panel-timing vactive 480
	is /stn-panel rotation 90
	is /stn-panel flip-horizontal ''
	is /stn-panel flip-vertical -
	is /stn-panel novatek,color ''
	is /stn-panel fr-gpios -
	is /stn-panel backlight "$(fdtget "$TREE" /rawlcd-backlight phandle)"
	pins /stn-panel md-gpios 5
	pins /rawlcd-backlight gpios 4
	pins /regulator-stn-v0 gpio 6
	is /regulator-stn-vdd gpio -
}

the_bridge_displaces_only_its_own_spidev() {
	load nt7703-spi,speed=10000000,fr-lines=13
	is "$SPI" status okay
	is "$SPI/spidev@0" status disabled
	is "$SPI/spidev@1" status -
	is "$SPI/gpio@0" spi-max-frequency 10000000

	load nt7703-spi,spi0-1,dual8
	is "$SPI/spidev@0" status -
	is "$SPI/spidev@1" status disabled
	is "$SPI/gpio@1" reg 1
	is "$SPI/gpio@1" registers-number 3
	lines /stn-panel data-gpios "$SPI/gpio@1" {0..3} {8..11}
	lines /stn-panel lower-data-gpios "$SPI/gpio@1" {12..19}
}

character_pins_keep_their_meaning_on_both_widths() {
	load nt7603-gpio,d4-pin=4,d7-pin=7,rw-pin=5,readable,backlight-pin=12
	pins /char-panel data-gpios 4 13 19 7
	pins /char-panel rw-gpios 5
	load nt7603-gpio,d4-pin=4,bus8,d0-pin=10,node-name=second,width=32,height=1
	pins /second data-gpios 10 23 24 25 4 13 19 26
	is /second display-width-chars 32
}

xga_is_the_same_timing_in_both_families() {
	local property

	fdtoverlay -i "$OUT/pi4.dtb" -o "$OUT/xga.dtb" "$BUILD/overlays/upd16710-rgb-xga.dtbo"
	load upd16710-dpi,xga
	is /tft-panel/panel-timing hactive 1024
	for property in clock-frequency {h,v}{active,front-porch,sync-len,back-porch}; do
		is /tft-panel/panel-timing "$property" \
			"$(fdtget "$OUT/xga.dtb" /tft-panel/panel-timing "$property")"
	done
	load upd16710-spi,xga,oe-active-low
	is /tft-panel/panel-timing vactive 768
}

# The base trees have faults of their own, so only our nodes count.
schema_faults() {
	dt-validate -m -s "$OUT/schema.json" "$@" 2>&1 |
		grep -E '^[^ ]*: [^ ]*(-panel|second|gpio@[01]|regulator-(stn|tft)-[a-z0-9]*|rawlcd-backlight):'
}

the_merged_trees_pass_dt_schema() {
	local bindings=$BUILD/source/Documentation/devicetree/bindings file

	# With all of the kernel's bindings this would take minutes.
	mkdir -p "$OUT/bindings"
	(cd "$bindings" && cp --parents display/panel/{panel-common,panel-timing,display-timings}.yaml \
		regulator/{fixed-,}regulator.yaml leds/backlight/gpio-backlight.yaml \
		{spi,memory-controllers,memory-controllers/*}/*peripheral-props.yaml "$OUT/bindings" \
		2>/dev/null) || true
	cp dt-bindings/*.yaml "$OUT/bindings"
	dt-mk-schema -j "$OUT/bindings" >"$OUT/schema.json"

	! schema_faults "$MERGED"/*.dtb || fail "the overlays break their bindings"
	file=$OUT/bad.dtb
	cp "$MERGED/nt7703-spi.dtb" "$file"
	fdtput "$file" /stn-panel rotation 45
	schema_faults "$file" | grep -q rotation || fail "a rotation of 45 passed"
}

run_cases every_overlay_applies_to_every_board dtparam_without_parameters_agrees_with_libfdt \
	every_parameter_is_documented_and_changes_the_tree stn_parameters_set_pins_size_and_options \
	the_bridge_displaces_only_its_own_spidev character_pins_keep_their_meaning_on_both_widths \
	xga_is_the_same_timing_in_both_families the_merged_trees_pass_dt_schema
