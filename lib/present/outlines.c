#include "present/outlines.h"

#include <string.h>

#include "space/polygons.h"

static fs_outline copy_ring(fs_outlines *self, const fs_ring *ring)
{
    int64_t last = ring->n_points - 1;
    bool is_closed = ring->x[0] == ring->x[last] && ring->y[0] == ring->y[last];
    fs_outline copy = {ring->is_hole, self->n_points, ring->n_points - is_closed};
    memcpy(self->x + copy.first, ring->x, (size_t)copy.n_points * sizeof *self->x);
    memcpy(self->y + copy.first, ring->y, (size_t)copy.n_points * sizeof *self->y);
    self->n_points += copy.n_points;
    return copy;
}

frailscan_status fs_outlines_copy(frailscan_context *ctx, const frailscan_polygons *polygons,
                                  fs_outlines *self)
{
    self->first_ring = FS_NEW(&self->arena, int64_t, polygons->n_units + 1);
    FS_CHECK_ARENA(ctx, &self->arena);
    int64_t n_rings = 0;
    for (int32_t unit = 0; unit < polygons->n_units; unit++) {
        if (polygons->rings[unit] == NULL) {
            return FS_BAD_DATA(ctx, unit, "unit %d has no ring; every unit needs one", unit);
        }
        for (const fs_ring *ring = polygons->rings[unit]; ring != NULL; ring = ring->next) {
            n_rings++;
        }
        self->first_ring[unit + 1] = n_rings;
    }
    self->rings = FS_NEW(&self->arena, fs_outline, n_rings);
    self->x = FS_NEW(&self->arena, double, polygons->n_points);
    self->y = FS_NEW(&self->arena, double, polygons->n_points);
    FS_CHECK_ARENA(ctx, &self->arena);
    for (int32_t unit = 0; unit < polygons->n_units; unit++) {
        int64_t place = self->first_ring[unit + 1]; /* the polygons list the newest ring first */
        for (const fs_ring *ring = polygons->rings[unit]; ring != NULL; ring = ring->next) {
            self->rings[--place] = copy_ring(self, ring);
        }
    }
    return FRAILSCAN_OK;
}

/* Closed, so that even a ring of two corners is read back. */
static fs_json *new_closed(fs_pool *pool, const double *values, fs_outline ring)
{
    double *closed = FS_TAKE(pool, double, ring.n_points + 1);
    for (int64_t i = 0; closed != NULL && i <= ring.n_points; i++) {
        closed[i] = values[ring.first + i % ring.n_points];
    }
    return closed != NULL ? fs_json_numbers(pool, ring.n_points + 1, closed) : NULL;
}

fs_json *fs_outlines_save(fs_pool *pool, int32_t n_units, const fs_outlines *self)
{
    fs_json *rings = fs_json_new(pool, FS_JSON_LIST);
    for (int32_t unit = 0; unit < n_units; unit++) {
        for (int64_t i = self->first_ring[unit]; i < self->first_ring[unit + 1]; i++) {
            fs_json *ring = fs_json_add(rings, NULL, fs_json_new(pool, FS_JSON_OBJECT));
            fs_json_add(ring, "unit", fs_json_count(pool, unit));
            fs_json_add(ring, "hole", fs_json_boolean(pool, self->rings[i].is_hole));
            fs_json_add(ring, "x", new_closed(pool, self->x, self->rings[i]));
            fs_json_add(ring, "y", new_closed(pool, self->y, self->rings[i]));
        }
    }
    return rings;
}

frailscan_status fs_outlines_load(frailscan_context *ctx, const fs_json *rings,
                                  frailscan_polygons *polygons)
{
    FS_EACH (ring, rings) {
        double unit = fs_number_at(ring, "unit");
        fs_series x = fs_series_in(ring, "x"), y = fs_series_in(ring, "y");
        if (!(unit >= 0 && unit < polygons->n_units) || x.n != y.n) {
            return FS_BAD_DATA(ctx, -1, "the saved report has a broken outline");
        }
        frailscan_ring kind =
            fs_number_at(ring, "hole") == 1 ? FRAILSCAN_RING_HOLE : FRAILSCAN_RING_OUTER;
        FS_TRY(frailscan_polygons_add_ring(ctx, polygons, (int32_t)unit, kind, x.n, x.values,
                                           y.values));
    }
    return FRAILSCAN_OK;
}
