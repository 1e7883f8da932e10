#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: debug.sh FOLDER
#
# The board's recipe for KERNEL=debug.
set -eu -o pipefail

built=$("$(dirname "$(realpath "$0")")/build-debug")

cd "$1"
cp "$built/build/include/config/kernel.release" release
ln -s "$built/Image" "$built/source" .
ln -s "$built/lib/modules/$(cat release)" modules
echo "--timeout 1800" >options
cat >kbuild <<EOT
#!/bin/sh
exec make -C "\$(dirname "\$(realpath "\$0")")/build" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "\$@"
EOT
ln -s "$built/build" .
chmod +x kbuild
