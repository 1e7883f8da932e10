/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RAWLCD_COMPAT_DRM_H
#define RAWLCD_COMPAT_DRM_H

/* This renames the struct. It also hides the function of that name, which no driver calls. */
#ifndef HAVE_DRM_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

/* The kernels that want a date from each driver are among those without this macro. */
#ifndef HAVE_DRM_FBDEV_SHMEM_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .date = "0"
#endif

#ifndef HAVE_DRM_OF_PANEL_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#ifndef HAVE_DRM_PANEL_ALLOC
#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type)		\
({										\
	struct device *__dev = (dev);						\
	typeof(type) *__new = devm_kzalloc(__dev, sizeof(*__new), GFP_KERNEL);	\
										\
	if (__new)								\
		drm_panel_init((void *)__new + offsetof(type, member), __dev,	\
			       funcs, connector_type);				\
	__new ?: ERR_PTR(-ENOMEM);						\
})
#endif

#endif
