#include "fit/frailty/fitter.h"

enum { LEAST_CELLS_FOR_THREADS = 10000 };

frailscan_status fs_fitter_init(frailscan_context *ctx, fs_arena *arena, fs_frailty_problem problem,
                                const fs_intervals *intervals, fs_follow_up follow_up,
                                int32_t most_threads, fs_fitter *self)
{
    const fs_cohort *cohort = follow_up.cohort;
    bool is_small = (int64_t)cohort->n_units * intervals->count < LEAST_CELLS_FOR_THREADS;
    problem.table = fs_hazard_table_new(arena, cohort, intervals);
    *self = (fs_fitter){arena, problem, .threads = is_small ? 1 : most_threads};
    self->solvers = FS_NEW(arena, fs_laplace, self->threads);
    self->coefficients = fs_coefficients_new(arena, &self->problem, self->solvers, follow_up);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t slot = 0; slot < self->threads; slot++) {
        FS_TRY(fs_laplace_init(ctx, arena, &self->problem, slot == 0 ? cohort->covariates.count : 0,
                               &self->solvers[slot]));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_fitter_for_each(frailscan_context *ctx, const fs_fitter *self, int64_t count,
                                    fs_task task, void *shared)
{
    return fs_parallel_for_at_most(ctx, self->threads, count, task, shared);
}
