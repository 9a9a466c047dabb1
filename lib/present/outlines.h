/* The units' boundaries, in the order in which they are drawn. */
#ifndef FS_PRESENT_OUTLINES_H
#define FS_PRESENT_OUTLINES_H

#include "frailscan/polygons.h"
#include "present/json/json.h"

/* Its last point is joined to its first, and does not repeat it. */
typedef struct {
    bool is_hole;
    int64_t first, n_points;
} fs_outline;

/* Unit k has rings[first_ring[k]] to rings[first_ring[k + 1] - 1], each outer ring before its
 * holes. A map of points has {0}. */
typedef struct {
    fs_arena arena;
    int64_t *first_ring;
    fs_outline *rings;
    int64_t n_points;
    double *x, *y;
} fs_outlines;

/* Fills `self`, whose arena the caller frees even on failure. Refuses a unit with no ring. */
frailscan_status fs_outlines_copy(frailscan_context *ctx, const frailscan_polygons *polygons,
                                  fs_outlines *self);

/* For a saved report: a list of rings, each with its unit, hole, x and y; and back to polygons. */
fs_json *fs_outlines_save(fs_pool *pool, int32_t n_units, const fs_outlines *self);
frailscan_status fs_outlines_load(frailscan_context *ctx, const fs_json *rings,
                                  frailscan_polygons *polygons);

#endif
