# SPDX-License-Identifier: GPL-2.0-only

.PHONY: lint
lint: board-source ## check style, warnings and bindings; FILES= and CHECKS= narrow it
	@$(BOARD)/setup host lint
	@$(BOARD)/setup kernel 6.12 $(BOARD_BUILD)/6.12/kernel
	@BUILD=$(BOARD_BUILD) tools/lint/lint $(FILES)
