#include "space/boxtree.h"

#include <stdlib.h>

struct fs_leaf {
    uint64_t key;
    int64_t box;
};

/* Where `value` lies from `low` to `high`, as 32 bits with a gap after each. */
static uint64_t spread_position(double value, double low, double high)
{
    uint64_t position = high > low ? (uint64_t)((value - low) / (high - low) * UINT32_MAX) : 0;
    uint64_t spread = 0;
    for (int bit = 0; bit < 32; bit++) {
        spread |= (position >> bit & 1) << 2 * bit;
    }
    return spread;
}

static int by_key(const void *left, const void *right)
{
    const struct fs_leaf *a = left;
    const struct fs_leaf *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->box > b->box) - (a->box < b->box);
}

static void order_leaves(struct fs_leaf *leaves, int64_t n, const fs_box *boxes)
{
    fs_box all = FS_EMPTY_BOX;
    for (int64_t i = 0; i < n; i++) {
        all = fs_box_union(all, boxes[i]);
    }
    for (int64_t i = 0; i < n; i++) {
        uint64_t x = spread_position((boxes[i].west + boxes[i].east) / 2, all.west, all.east);
        uint64_t y = spread_position((boxes[i].south + boxes[i].north) / 2, all.south, all.north);
        leaves[i] = (struct fs_leaf){x << 1 | y, i};
    }
    qsort(leaves, (size_t)n, sizeof *leaves, by_key);
}

fs_boxtree fs_boxtree_new(fs_arena *arena, int64_t n, const fs_box *boxes)
{
    fs_boxtree self = {.n_leaves = 1};
    while (self.n_leaves < n) {
        self.n_leaves *= 2;
    }
    self.nodes = FS_NEW(arena, fs_box, 2 * self.n_leaves);
    self.leaves = FS_NEW(arena, struct fs_leaf, n);
    if (arena->failed) {
        return self;
    }
    order_leaves(self.leaves, n, boxes);
    for (int64_t i = 0; i < self.n_leaves; i++) {
        self.nodes[self.n_leaves + i] = i < n ? boxes[self.leaves[i].box] : FS_EMPTY_BOX;
    }
    for (int64_t node = self.n_leaves - 1; node >= 1; node--) {
        self.nodes[node] = fs_box_union(self.nodes[2 * node], self.nodes[2 * node + 1]);
    }
    return self;
}

/* The next node in depth-first order that is not below `node`, or 0 at the end. */
static int64_t skip_subtree(int64_t node)
{
    while (node % 2 == 1) {
        node /= 2;
    }
    return node == 0 ? 0 : node + 1;
}

int64_t fs_boxtree_find(const fs_boxtree *self, fs_box query, int64_t *found)
{
    int64_t count = 0;
    for (int64_t node = 1; node != 0;) {
        bool meets = fs_boxes_meet(self->nodes[node], query);
        if (meets && node >= self->n_leaves) {
            found[count++] = self->leaves[node - self->n_leaves].box;
        }
        node = meets && node < self->n_leaves ? 2 * node : skip_subtree(node);
    }
    return count;
}
