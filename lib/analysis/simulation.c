/* The jobs that draw data: one data set, or the many of a power study. */
#include <string.h>

#include "analysis/drawn.h"

static frailscan_status set_sizes(fs_run *run)
{
    fs_input *input = NULL;
    const double *sizes = NULL;
    FS_TRY(fs_need_input(run, "sizes", &input));
    FS_TRY(fs_take_in(run, input, FRAILSCAN_TABLE_AREAL, &run->intake));
    FS_TRY(frailscan_intake_column(run->ctx, run->intake, 0, NULL, NULL, &sizes));
    fs_speak_of(run, (fs_subject){FS_OF_UNITS, .input = input});
    return frailscan_design_set_sizes(run->ctx, run->design, frailscan_graph_unit_count(run->graph),
                                      sizes);
}

static frailscan_status make_design(fs_run *run)
{
    const fs_settings *values = &run->values;
    frailscan_design_kind kind = values->traits & FS_OF_POISSON     ? FRAILSCAN_DESIGN_POISSON
                                 : values->traits & FS_OF_BERNOULLI ? FRAILSCAN_DESIGN_BERNOULLI
                                 : values->traits & FS_OF_VALUES    ? FRAILSCAN_DESIGN_GAUSSIAN
                                                                    : FRAILSCAN_DESIGN_SURVIVAL;
    FS_TRY(fs_make_weights(run));
    if (fs_number_of(values, "frailty_rho") != 0) {
        FS_TRY(fs_need_neighbors(run, "`frailty_rho`", "`frailty_rho=0`"));
    }
    FS_TRY(frailscan_design_new(run->ctx, run->graph, kind, &run->design));
    FS_TRY(fs_is_set(values, "sizes") ? set_sizes(run) : FRAILSCAN_OK);
    return fs_apply_settings(run, FS_ON_DESIGN);
}

static frailscan_status draw(fs_run *run, int64_t index)
{
    uint64_t seed = fs_count_of(&run->values, "seed");
    fs_free_data_set(run);
    return run->values.traits & FS_OF_TIMES
               ? frailscan_design_draw_survival(run->ctx, run->design, seed, index, &run->patients)
               : frailscan_design_draw_areal(run->ctx, run->design, seed, index, &run->areal);
}

static frailscan_status simulate(fs_run *run, void *unused)
{
    (void)unused;
    FS_TRY(fs_make_map(run));
    FS_TRY(make_design(run));
    FS_TRY(draw(run, (int64_t)fs_count_of(&run->values, "index")));
    FS_TRY(fs_tabulate_draw(run));
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_simulate(frailscan_context *ctx, frailscan_analysis *analysis)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    return fs_do_job(ctx, analysis, FS_SIMULATE, simulate, NULL);
}

/* ---- Power ---- */

static frailscan_status check_above_zero(const fs_run *run, const char *name)
{
    return fs_count_of(&run->values, name) > 0
               ? FRAILSCAN_OK
               : FS_BAD_ARGUMENT(run->ctx, "a study needs `%s` above 0", name);
}

/* The study wants a model built on any one data set, and a sparse design has some with no event. */
static frailscan_status make_any_model(fs_run *run)
{
    enum { LEAST_TRIES = 100 };
    uint64_t tries = fs_count_of(&run->values, "data_sets");
    for (uint64_t index = 0; index < tries || index < LEAST_TRIES; index++) {
        frailscan_status status = draw(run, (int64_t)index);
        status = status == FRAILSCAN_OK ? fs_make_model(run) : status;
        if (status != FRAILSCAN_BAD_DATA || run->model != NULL) {
            return status;
        }
    }
    char cause[FS_MESSAGE_SIZE];
    memcpy(cause, run->ctx->message, sizeof cause);
    return FS_BAD_DATA(run->ctx, -1, "no data set could be analysed: %s", cause);
}

static frailscan_status study_power(fs_run *run, void *arguments)
{
    frailscan_study **study = arguments;
    frailscan_context *ctx = run->ctx;
    FS_TRY(check_above_zero(run, "data_sets"));
    FS_TRY(check_above_zero(run, "replicates"));
    FS_TRY(fs_make_map(run));
    FS_TRY(fs_check_map_suits_model(run));
    FS_TRY(fs_make_options(run));
    FS_TRY(fs_list_windows(run));
    FS_TRY(make_design(run));
    FS_TRY(make_any_model(run));
    FS_TRY(frailscan_study_new(ctx, study));
    FS_TRY(frailscan_study_run(ctx, *study, run->design, run->model, run->options,
                               (int64_t)fs_count_of(&run->values, "index"),
                               (int64_t)fs_count_of(&run->values, "data_sets")));
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_power(frailscan_context *ctx, frailscan_analysis *analysis,
                                          frailscan_study **study)
{
    FS_GIVE(study, NULL);
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, study);
    frailscan_status status = fs_do_job(ctx, analysis, FS_POWER, study_power, (void *)study);
    if (status != FRAILSCAN_OK) {
        frailscan_study_free(*study);
        *study = NULL;
    }
    return status;
}
