#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: debug.sh FOLDER
#
# The board's recipe for KERNEL=debug.
set -eu -o pipefail

here=$(dirname "$(realpath "$0")")
built=$("$here/build-debug")

cd "$1"
cp "$built/build/include/config/kernel.release" release
ln -s "$built/Image" "$built/source" .
ln -s "$built/lib/modules/$(cat release)" modules
cp "$here/debug.epilogue" epilogue
echo "--timeout 1800 --file $1/epilogue" >options
cat >kbuild <<EOT
#!/bin/sh
exec make -C "\$(dirname "\$(realpath "\$0")")/build" ARCH=arm64 \\
	CROSS_COMPILE=aarch64-linux-gnu- CONFIG_RAWLCD_KUNIT_TEST=m "\$@"
EOT
ln -s "$built/build" .
chmod +x kbuild
