# SPDX-License-Identifier: GPL-2.0-only
#
# Included by a Kbuild file, this gives its folder and all below it compat.h,
# a HAVE_ macro for each probe that the target kernel passes, and stand-ins for
# headers that the kernel lacks (its own come first on the search path).

compat-dir := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

# "make clean" and modpost read Kbuild files too, but compile no driver.
ifneq ($(filter %/Makefile.build,$(MAKEFILE_LIST)),)
ifeq ($(filter -DRAWLCD_PROBED,$(KBUILD_CFLAGS) $(subdir-ccflags-y)),)

compat-features := $(shell $(CONFIG_SHELL) $(compat-dir)/probe.sh $(compat-dir)/probes.c \
	$(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) \
	$(if $(CONFIG_CC_IS_CLANG),-ferror-limit=0))

ifeq ($(compat-features),)
$(error cannot compile against this kernel's headers, for the reason above)
endif

subdir-ccflags-y += $(compat-features) -I$(compat-dir)/include -include $(compat-dir)/compat.h

endif
endif
