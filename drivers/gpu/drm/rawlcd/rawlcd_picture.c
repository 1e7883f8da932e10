// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture's way from a framebuffer to the scan.
 *
 * A commit converts into the back store while the scan reads the front one. The
 * scan swaps them between frames and never waits for a commit.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/iosys-map.h>
#include <linux/pinbus.h>
#include <linux/slab.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_rect.h>
#include <drm/drm_vblank.h>

#include "rawlcd_internal.h"

const u32 rawlcd_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8, DRM_FORMAT_R1,
};

/* @state is NULL where the plane is off, which shows black. */
struct rawlcd_source {
	struct drm_plane_state *state;
	u32 *row;
};

static u32 rawlcd_from_rgb565(u32 pixel)
{
	u32 rb = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 g = (pixel & 0x07e0) << 5;

	/* Repeating the top bits makes full scale white. */
	return rb | (rb >> 5 & 0x070007) | g | (g >> 6 & 0x000300);
}

/**
 * rawlcd_fetch() - read pixels of the picture being converted
 * @source: as passed to &rawlcd_funcs.convert
 * @y: the row on the panel
 * @x: the first column
 * @count: at least one, and no more than reach the panel's edge
 *
 * Return: XRGB8888 pixels, valid until the next call. X may hold anything.
 */
const u32 *rawlcd_fetch(const struct rawlcd_source *source, unsigned int y,
			unsigned int x, unsigned int count)
{
	struct drm_plane_state *state = source->state;
	const struct iosys_map *map;
	u32 *row = source->row;
	size_t line;

	if (!state)
		return memset32(row, 0, count);

	map = &to_drm_shadow_plane_state(state)->data[0];
	line = (size_t)(y + (state->src.y1 >> 16)) * state->fb->pitches[0];
	x += state->src.x1 >> 16;

	/* Imported buffers may be uncached, so copy in one go, then widen in place. */
	switch (state->fb->format->format) {
	case DRM_FORMAT_RGB565:
		iosys_map_memcpy_from(row, map, line + 2 * x, 2 * count);
		while (count--)
			row[count] = rawlcd_from_rgb565(le16_to_cpu(((__le16 *)row)[count]));
		break;
	case DRM_FORMAT_R8:
		iosys_map_memcpy_from(row, map, line + x, count);
		while (count--)
			row[count] = ((u8 *)row)[count] * 0x010101;
		break;
	case DRM_FORMAT_R1:
		iosys_map_memcpy_from(row, map, line + x / 8, DIV_ROUND_UP(x % 8 + count, 8));
		while (count--) {
			unsigned int bit = x % 8 + count;

			row[count] = ((u8 *)row)[bit / 8] & 0x80 >> bit % 8 ? 0xffffff : 0;
		}
		break;
	default:
		iosys_map_memcpy_from(row, map, line + 4 * x, 4 * count);
		le32_to_cpu_array(row, count);
		break;
	}

	return row;
}
EXPORT_SYMBOL_GPL(rawlcd_fetch);

/* Takes the back store away from the scan, and brings it up to date. */
static void rawlcd_picture_begin(struct rawlcd *lcd)
{
	struct rawlcd_picture *picture = &lcd->picture;
	size_t pitch = lcd->panel->store_pitch;
	bool swapped;

	spin_lock(&picture->lock);
	picture->pending = false;
	swapped = picture->swapped;
	picture->swapped = false;
	spin_unlock(&picture->lock);

	picture->drawing = true;
	if (!swapped)
		return;

	memcpy(picture->store[!picture->front] + picture->first * pitch,
	       picture->store[picture->front] + picture->first * pitch,
	       (picture->end - picture->first) * pitch);
	picture->first = UINT_MAX;
	picture->end = 0;
}

void rawlcd_picture_draw(struct rawlcd *lcd, struct drm_plane_state *state,
			 const struct drm_rect *rect)
{
	struct rawlcd_picture *picture = &lcd->picture;
	struct rawlcd_source source = { state, picture->row };
	struct rawlcd_panel *panel = lcd->panel;
	unsigned int first = rect->y1 % panel->store_lines;
	unsigned int end = first + drm_rect_height(rect);

	if (!picture->drawing)
		rawlcd_picture_begin(lcd);

	if (end > panel->store_lines) {
		first = 0;
		end = panel->store_lines;
	}
	picture->first = min(picture->first, first);
	picture->end = max(picture->end, end);

	panel->funcs->convert(panel, picture->store[!picture->front], &source, rect);
}

static void rawlcd_picture_send(struct rawlcd *lcd, struct drm_pending_vblank_event *event)
{
	if (!event)
		return;

	guard(spinlock_irqsave)(&lcd->drm.event_lock);
	drm_crtc_send_vblank_event(&lcd->crtc, event);
}

/* Offers what was drawn to the scan. An event that is still waiting is sent now. */
void rawlcd_picture_publish(struct rawlcd *lcd, struct drm_pending_vblank_event *event)
{
	struct rawlcd_picture *picture = &lcd->picture;

	spin_lock(&picture->lock);
	picture->pending |= picture->drawing;
	swap(picture->event, event);
	spin_unlock(&picture->lock);

	picture->drawing = false;
	rawlcd_picture_send(lcd, event);
}

/* The vertical blank: returns the store for the next frame. */
const void *rawlcd_picture_take(struct rawlcd *lcd)
{
	struct rawlcd_picture *picture = &lcd->picture;
	struct drm_pending_vblank_event *event = NULL;

	spin_lock(&picture->lock);
	if (picture->pending) {
		picture->front = !picture->front;
		picture->pending = false;
		picture->swapped = true;
	}
	swap(picture->event, event);
	spin_unlock(&picture->lock);

	if (drm_dev_has_vblank(&lcd->drm))
		drm_crtc_handle_vblank(&lcd->crtc);
	rawlcd_picture_send(lcd, event);

	return picture->store[picture->front];
}

static void rawlcd_picture_free(void *store)
{
	kvfree(store);
}

int rawlcd_picture_init(struct rawlcd *lcd)
{
	struct rawlcd_picture *picture = &lcd->picture;
	struct rawlcd_panel *panel = lcd->panel;
	size_t size = panel->store_lines * panel->store_pitch + PINBUS_SLACK;
	int i, ret;

	spin_lock_init(&picture->lock);
	picture->first = UINT_MAX;

	picture->row = devm_kcalloc(panel->dev, panel->width, sizeof(u32), GFP_KERNEL);
	if (!picture->row)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(picture->store); i++) {
		picture->store[i] = kvzalloc(size, GFP_KERNEL);
		if (!picture->store[i])
			return -ENOMEM;

		ret = devm_add_action_or_reset(panel->dev, rawlcd_picture_free, picture->store[i]);
		if (ret)
			return ret;
	}

	return 0;
}
