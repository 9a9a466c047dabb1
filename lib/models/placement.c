#include "models/placement.h"

#include <math.h>
#include <string.h>

fs_placement fs_placement_new(fs_arena *arena, const fs_null_fit *null)
{
    const fs_cohort *cohort = &null->cohort;
    fs_placement self = {
        .null = null,
        .start = FS_NEW(arena, int32_t, cohort->n_units + 1),
        .unit = FS_NEW(arena, int32_t, cohort->n),
        .by_unit = FS_NEW(arena, int32_t, cohort->n_units),
    };
    for (int lane = 0; lane < FS_LANES; lane++) {
        self.members[lane] = FS_NEW(arena, int32_t, cohort->n);
    }
    for (int32_t k = 0; self.start != NULL && k < cohort->n_units; k++) {
        self.start[k + 1] = self.start[k] + (int32_t)cohort->unit_sizes[k];
    }
    return self;
}

double fs_placement_memory(const fs_job *job)
{
    return 4.0 * (FS_LANES + 1) * (double)job->model->survival->n + 8.0 * job->graph->n_units;
}

const int32_t *fs_placement_draw(fs_placement *self, int32_t lane, fs_stream *stream)
{
    const fs_cohort *cohort = &self->null->cohort;
    const int32_t *unit = fs_null_fit_draw(self->null, stream, self->unit);
    int32_t *next = memcpy(self->by_unit, self->start, cohort->n_units * sizeof(int32_t));
    int32_t *members = self->members[lane];
    int32_t n = (int32_t)cohort->n;
    for (int32_t i = 0; i < n; i++) {
        members[next[unit[i]]++] = i;
    }
    return unit;
}

fs_unit_list fs_placement_others(fs_placement *self, fs_unit_list window)
{
    int32_t n_units = self->null->cohort.n_units;
    int32_t *units = memset(self->by_unit, 0, n_units * sizeof(int32_t));
    for (int32_t i = 0; i < window.count; i++) {
        units[window.units[i]] = 1;
    }
    int32_t count = 0;
    for (int32_t k = 0; k < n_units; k++) { /* the list overwrites marks that have been read */
        if (units[k] == 0) {
            units[count++] = k;
        }
    }
    return (fs_unit_list){units, count};
}

int64_t fs_placement_gather(const fs_placement *self, int32_t lane, fs_unit_list list,
                            const double *values, double *gathered)
{
    int64_t count = 0;
    for (int32_t i = 0; i < list.count; i++) {
        int32_t k = list.units[i];
        for (int32_t place = self->start[k]; place < self->start[k + 1]; place++) {
            double value = values[self->members[lane][place]];
            gathered[count] = value;
            count += value > -INFINITY;
        }
    }
    return count;
}

int64_t fs_gather_side(const fs_cohort *cohort, const uint8_t *inside, bool side,
                       const double *values, double *gathered)
{
    int64_t count = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        gathered[count] = values[i];
        count += (inside[cohort->unit[i]] != 0) == side && values[i] > -INFINITY;
    }
    return count;
}
