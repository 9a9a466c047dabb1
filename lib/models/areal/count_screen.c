#include "models/areal/count_screen.h"

fs_count_screen fs_count_screen_new(fs_arena *arena, int32_t n_units, bool shares_variance)
{
    return (fs_count_screen){.excess = fs_terms_new(arena, n_units),
                             .variance = fs_terms_new(arena, n_units),
                             .shared_variance =
                                 shares_variance ? FS_NEW(arena, int32_t, n_units) : NULL};
}

void fs_count_screen_set(fs_count_screen *self, int32_t lane, const double *excess,
                         const double *variance)
{
    int32_t n_units = self->excess.n_units;
    fs_terms_set(&self->excess, lane, excess, fs_terms_bound(n_units, excess));
    fs_terms_set(&self->variance, lane, variance, fs_terms_bound(n_units, variance));
    for (int64_t k = 0; k < n_units && self->shared_variance != NULL; k++) {
        self->shared_variance[k] = self->variance.values[k * FS_LANES + lane];
    }
}
