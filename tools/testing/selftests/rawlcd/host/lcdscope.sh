#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The models must pass right traces and reject wrong ones by name. The tests live with the tool.

exec make --no-print-directory -s -C tools/lcdscope O="$BUILD/tools/lcdscope" check
