#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: newest.sh FOLDER [debug]
#
# The board's recipe for KERNEL=newest.
set -eu -o pipefail

here=$(dirname "$(realpath "$0")")
built=$("$here/build-newest" "${2-newest}")

cd "$1"
cp "$built/build/include/config/kernel.release" release
ln -s "$built/Image" "$built/source" .
ln -s "$built/lib/modules/$(cat release)" modules
cat >kbuild <<EOT
#!/bin/sh
exec make -C "\$(dirname "\$(realpath "\$0")")/build" ARCH=arm64 \\
	CROSS_COMPILE=aarch64-linux-gnu- CONFIG_RAWLCD_KUNIT_TEST=m "\$@"
EOT
ln -s "$built/build" .
chmod +x kbuild
