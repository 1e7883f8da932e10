// SPDX-License-Identifier: GPL-2.0-only
/* Applies the overlay in the file that its parameter names, for as long as it is loaded. */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

static char *path;
module_param(path, charp, 0);
MODULE_PARM_DESC(path, "the compiled overlay");

static int changeset;

static int __init live_overlay_init(void)
{
	void *blob = NULL;
	int ret;

	ret = kernel_read_file_from_path(path, 0, &blob, SZ_1M, NULL, READING_FIRMWARE);
	if (ret < 0)
		return ret;

	ret = of_overlay_fdt_apply(blob, ret, &changeset, NULL);
	if (ret)
		of_overlay_remove(&changeset);
	vfree(blob);
	return ret;
}
module_init(live_overlay_init);

static void __exit live_overlay_exit(void)
{
	WARN_ON(of_overlay_remove(&changeset));
}
module_exit(live_overlay_exit);

MODULE_DESCRIPTION("Run-time device tree overlay, for the rawlcd tests");
MODULE_LICENSE("GPL");
