/* A table that is read against others shares their bands, so that reading many takes no longer than
 * reading one of their size. */
#include <stdatomic.h>
#include <string.h>

#include "base/sort.h"
#include "intake/life/life.h"

struct fs_life_part {
    fs_arena arena;
    atomic_int n_holders; /* intakes, and later parts */
    fs_life_part *earlier;
    int32_t count;
    fs_life_band *bands;
    int32_t least_year, most_year;
};

int fs_compare_life_periods(const fs_life_band *a, const fs_life_band *b)
{
    return a->group != b->group             ? a->group - b->group
           : a->first_year != b->first_year ? a->first_year - b->first_year
                                            : a->last_year - b->last_year;
}

int fs_compare_life_bands(const void *first, const void *second, const void *unused)
{
    (void)unused;
    const fs_life_band *a = first;
    const fs_life_band *b = second;
    int order = fs_compare_life_periods(a, b);
    return order != 0 ? order : a->age - b->age;
}

static void release(void *object)
{
    for (fs_life_part *part = object; part != NULL && atomic_fetch_sub(&part->n_holders, 1) == 1;) {
        fs_life_part *earlier = part->earlier;
        fs_arena_free(&part->arena);
        part = earlier;
    }
}

static fs_life_part *hold(fs_life_part *part)
{
    if (part != NULL) {
        atomic_fetch_add(&part->n_holders, 1);
    }
    return part;
}

/* The place of a band of `own` that `other` has too, or -1. */
static int32_t find_repeat(const fs_life_part *own, const fs_life_part *other)
{
    if (own->count == 0 || other->count == 0 || own->least_year > other->most_year ||
        other->least_year > own->most_year ||
        own->bands[0].group > other->bands[other->count - 1].group) {
        return -1;
    }
    for (int32_t i = 0, j = 0; i < own->count && j < other->count;) {
        int order = fs_compare_life_bands(&own->bands[i], &other->bands[j], NULL);
        if (order == 0) {
            return i;
        }
        *(order < 0 ? &i : &j) += 1;
    }
    return -1;
}

frailscan_status fs_add_life_part(fs_reading *self, struct fs_life_intake *life, int32_t count,
                                  const fs_life_band *bands, int32_t *repeat)
{
    fs_arena arena = {0};
    fs_life_part *part = FS_NEW(&arena, fs_life_part, 1);
    fs_life_band *copy = FS_COPY(&arena, fs_life_band, count, bands);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(self->ctx);
    }
    *part = (fs_life_part){arena, 1, hold(life->last), count, copy, INT32_MAX, 0};
    fs_arena_on_free(&self->intake->arena, release, part);
    FS_CHECK_ARENA(self->ctx, &self->intake->arena);
    for (int32_t i = 0; i < count; i++) {
        int32_t year = bands[i].first_year;
        part->least_year = year < part->least_year ? year : part->least_year;
        part->most_year = year > part->most_year ? year : part->most_year;
    }
    life->last = part;
    life->n += count;
    life->has_years |= part->most_year > 0;
    life->lacks_years |= part->least_year == 0;
    *repeat = -1;
    for (const fs_life_part *at = part->earlier; at != NULL && *repeat < 0; at = at->earlier) {
        *repeat = find_repeat(part, at);
    }
    return FRAILSCAN_OK;
}

fs_life_band *fs_join_life_parts(fs_arena *arena, const struct fs_life_intake *life)
{
    fs_life_band *bands = FS_TO_FILL(arena, fs_life_band, life->n);
    fs_life_band *spare = FS_TO_FILL(arena, fs_life_band, life->n / 2 + 1);
    if (arena->failed) {
        return NULL;
    }
    int64_t left = life->n;
    for (const fs_life_part *at = life->last; at != NULL; at = at->earlier) {
        left -= at->count;
        memcpy(bands + left, at->bands, (size_t)at->count * sizeof *bands);
    }
    fs_sort(bands, spare, life->n, sizeof *bands, fs_compare_life_bands, NULL);
    return bands;
}
