# SPDX-License-Identifier: GPL-2.0-only
#
# Each tools/NAME/Makefile leaves its program at $(O)/NAME.

TOOLS := $(patsubst tools/%/Makefile,%,$(wildcard tools/lcd*/Makefile))

.PHONY: tools $(TOOLS:%=tool-%)
tools: $(TOOLS:%=tool-%) ## build lcdscope and lcdprobe, in build/tools

$(TOOLS:%=tool-%): tool-%:
	@mkdir -p $(BUILD)/tools/$*
	@$(MAKE) --no-print-directory -s -C tools/$* O=$(abspath $(BUILD))/tools/$*
