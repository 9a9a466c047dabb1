/* The inside of a set of polygons, and the geometry that is derived from it. */
#ifndef FS_SPACE_POLYGONS_H
#define FS_SPACE_POLYGONS_H

#include "frailscan/polygons.h"
#include "space/pairs.h"

typedef struct fs_ring {
    struct fs_ring *next; /* of the same unit */
    bool is_hole;
    int64_t n_points; /* the last is joined to the first, which it may repeat */
    double *x, *y;
} fs_ring;

struct frailscan_polygons {
    fs_arena arena;
    int32_t n_units;
    frailscan_coordinates coordinates;
    fs_ring **rings;  /* by unit */
    int64_t n_points; /* of all rings */
    double magnitude; /* the largest absolute coordinate */
};

/* The copy goes with the arena. */
frailscan_status fs_polygons_copy(frailscan_context *ctx, fs_arena *arena,
                                  const frailscan_polygons *self, const frailscan_polygons **copy);

/* The centre of area of a unit that has a ring. On the sphere, a unit must fit in a hemisphere. */
frailscan_status fs_polygons_centroid(frailscan_context *ctx, const frailscan_polygons *self,
                                      int32_t unit, double *x, double *y);

typedef struct {
    frailscan_contiguity contiguity;
    double tolerance;
    double sliver; /* the widest gap or overlap that is likely to be a flaw */
} fs_border_rule;

/* Lists each pair of neighbours once, and in `parted` the pairs that may be none only because of a
 * sliver. About n log n in the number of points. */
frailscan_status fs_polygons_neighbors(frailscan_context *ctx, fs_arena *arena,
                                       const frailscan_polygons *self, fs_border_rule rule,
                                       fs_pairs *pairs, fs_pairs *parted);

#endif
