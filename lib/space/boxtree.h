/* A static index of boxes: a balanced binary tree over their order along a Z curve. */
#ifndef FS_SPACE_BOXTREE_H
#define FS_SPACE_BOXTREE_H

#include <math.h>

#include "base/arena.h"

typedef struct {
    double west, south, east, north;
} fs_box;

#define FS_EMPTY_BOX ((fs_box){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline fs_box fs_box_union(fs_box a, fs_box b)
{
    return (fs_box){a.west < b.west ? a.west : b.west, a.south < b.south ? a.south : b.south,
                    a.east > b.east ? a.east : b.east, a.north > b.north ? a.north : b.north};
}

static inline bool fs_boxes_meet(fs_box a, fs_box b)
{
    return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
}

typedef struct {
    int64_t n_leaves; /* a power of two; the spare ones are empty */
    fs_box *nodes;    /* node 1 is the root, and node i has children 2i and 2i + 1 */
    struct fs_leaf *leaves;
} fs_boxtree;

/* Check the arena afterwards. */
fs_boxtree fs_boxtree_new(fs_arena *arena, int64_t n, const fs_box *boxes);

/* Lists the boxes that meet `query`, which is finite, and counts them. `found` has room for all. */
int64_t fs_boxtree_find(const fs_boxtree *self, fs_box query, int64_t *found);

#endif
