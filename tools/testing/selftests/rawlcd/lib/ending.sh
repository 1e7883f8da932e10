# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The host's half of lib/ending.h.

# shellcheck source=tools/testing/selftests/rawlcd/lib/board.sh
. "${BASH_SOURCE%/*}/board.sh"

# judge BOARD: no limit but $IGNORE was broken, and the lines in $LOW (all) ended low
judge() {
	local trace=$OUT/$1.trace chip hardware levels

	read -r chip hardware < <(sed -n "s/^# lcdscope $1 //p" "$OUT/console.txt")
	sed -n "s/.* last-words $1 //p" "$OUT/console.txt" | tr -d '\r\n' | tr a-f A-F |
		basenc -d --base16 >"$trace"
	# shellcheck disable=SC2086 # lists of options
	"$BUILD/tools/lcdscope/lcdscope" "$chip" "$trace" $hardware ${IGNORE:+--ignore $IGNORE} |
		tee "$trace.txt"
	grep -qx 'verdict: pass' "$trace.txt"

	# A GPIO has the last word, so the final levels stand just ahead of the END record.
	levels=$(tail -c 24 "$trace" | od -An -N8 -tu8)
	(((levels & ${LOW:--1}) == 0)) || fail "the lines are left at $levels"
}

stn_on_gpio_ends_safely() { judge stn_gpio; }
stn_on_the_bridge_ends_safely() { judge stn_spi; }
tft_on_gpio_ends_safely() { judge tft_gpio; }
tft_on_the_bridge_ends_safely() { judge tft_spi; }

judge_ending() {
	run_cases {stn,tft}_on_{gpio,the_bridge}_ends_safely
}
