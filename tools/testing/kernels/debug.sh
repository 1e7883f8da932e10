#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: debug.sh FOLDER
#
# The board's recipe for KERNEL=debug.
set -eu -o pipefail

here=$(dirname "$(realpath "$0")")

"$here/newest.sh" "$1" debug
cp "$here/debug.epilogue" "$1/epilogue"
echo "--timeout 1800 --file $1/epilogue" >"$1/options"
