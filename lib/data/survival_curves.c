/* A functional covariate of the units, as covariates of the individuals who live in them. */
#include "base/check.h"
#include "data/components.h"
#include "data/survival.h"

static frailscan_status add_scores(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                   const frailscan_survival *patients, const char *name,
                                   const frailscan_curves *curves, fs_covariates *covariates)
{
    fs_components components;
    FS_TRY(fs_components_new(ctx, scratch, name, curves, &components));
    double *values = FS_NEW(scratch, double, patients->n);
    FS_CHECK_ARENA(ctx, scratch);
    const fs_covariates *scores = &components.scores;
    for (int32_t j = 0; j < scores->count; j++) {
        for (int64_t i = 0; i < patients->n; i++) {
            values[i] = scores->values[j][patients->unit[i]];
        }
        FS_TRY(fs_covariates_add(ctx, arena, covariates, scores->names[j], patients->n, values));
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_add_curves(frailscan_context *ctx, frailscan_survival *patients,
                                               const char *name, const frailscan_curves *curves)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    FS_NEED(ctx, name);
    FS_NEED(ctx, curves);
    FS_TRY(fs_check_units(ctx, "unit", patients->n, patients->unit, curves->n_units));

    fs_arena arena = {0};
    fs_arena scratch = {0};
    fs_covariates covariates = patients->covariates;
    frailscan_status status =
        add_scores(ctx, &arena, &scratch, patients, name, curves, &covariates);
    if (status == FRAILSCAN_OK) {
        patients->covariates = covariates;
        fs_arena_move(&patients->arena, &arena);
    }
    fs_arena_free(&arena);
    fs_arena_free(&scratch);
    return status;
}
