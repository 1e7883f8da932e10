# SPDX-License-Identifier: GPL-2.0-only
#
# Each file in mk/ holds the targets of one job. A "## text" comment on a
# target's line is its entry in "make help".

.DEFAULT_GOAL := all
BUILD ?= $(CURDIR)/build

include $(sort $(wildcard mk/*.mk))

.PHONY: help
help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | sort | expand -t 14
