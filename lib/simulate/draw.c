#include "simulate/draw.h"

#include "base/check.h"

frailscan_status fs_draw_start(frailscan_context *ctx, const frailscan_design *design,
                               uint64_t seed, int64_t index, fs_draw *draw)
{
    FS_NEED(ctx, design);
    FS_TRY(fs_check_count(ctx, "index", index, 0, FS_MAX_DATA_SETS - 1));
    double rows =
        design->kind == FRAILSCAN_DESIGN_SURVIVAL ? fs_design_size(design) : design->graph->n_units;
    /* Each column is held twice: here, and in the data set that copies it. */
    double row_bytes = 2.0 * sizeof(double) * (3 + design->coefficients.count);
    FS_TRY(fs_check_budget(ctx, rows * row_bytes, "simulate fewer patients or covariates"));
    *draw = (fs_draw){.ctx = ctx, .design = design, .seed = seed, .index = index};
    return FRAILSCAN_OK;
}

void fs_draw_stream(const fs_draw *self, fs_part part, fs_stream *stream)
{
    fs_stream_start(stream, self->ctx, self->seed, FS_STREAM_SIMULATION, part, self->index);
}

static void draw_frailties(const fs_draw *self, double *frailties)
{
    const frailscan_design *design = self->design;
    fs_stream stream;
    fs_draw_stream(self, FS_PART_FRAILTIES, &stream);
    for (int32_t k = 0; k < design->graph->n_units; k++) {
        frailties[k] = design->frailty_sd * fs_random_normal(&stream);
    }
    fs_sparse_backward(design->frailty_factor, 1, frailties);
}

frailscan_status fs_draw_unit_effects(fs_draw *self, double **effects)
{
    const frailscan_design *design = self->design;
    *effects = FS_NEW(&self->arena, double, design->graph->n_units);
    FS_CHECK_ARENA(self->ctx, &self->arena);
    if (design->frailty_factor != NULL) {
        draw_frailties(self, *effects);
    }
    if (design->cluster.inside != NULL) {
        for (int32_t k = 0; k < design->graph->n_units; k++) {
            (*effects)[k] += design->cluster.inside[k] * design->cluster.effect;
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_draw_covariates(fs_draw *self, int64_t n, double *effects, double **columns)
{
    const frailscan_design *design = self->design;
    *columns = FS_NEW(&self->arena, double, (n * design->coefficients.count));
    FS_CHECK_ARENA(self->ctx, &self->arena);
    fs_stream stream;
    fs_draw_stream(self, FS_PART_COVARIATES, &stream);
    for (int32_t j = 0; j < design->coefficients.count; j++) {
        double *column = *columns + j * n;
        double coefficient = *design->coefficients.values[j];
        bool is_binary = design->covariate_kinds[j] == FRAILSCAN_COVARIATE_BINARY;
        for (int64_t i = 0; i < n; i++) {
            column[i] = is_binary ? fs_random_below(&stream, 2) : fs_random_normal(&stream);
            effects[i] += coefficient * column[i];
        }
        FS_TRY(fs_poll(self->ctx));
    }
    return FRAILSCAN_OK;
}
