/* The jobs that read data or scan them, and those that stop short of it. */
#include <string.h>

#include "analysis/run.h"
#include "catalogue/models.h"
#include "text/words.h"

static void speak_of_data(fs_run *run)
{
    const fs_input *data = fs_find_input(run->analysis->inputs, "data");
    fs_speak_of(run, (fs_subject){data != NULL ? FS_OF_ELEMENTS : FS_OF_NOTHING, .input = data});
}

frailscan_status fs_make_model(fs_run *run)
{
    const fs_ingredients from = {&run->values, run->patients, run->areal, run->weights};
    speak_of_data(run);
    frailscan_status status = fs_construct_model(run->ctx, &from, &run->model);
    if (status == FRAILSCAN_BAD_ARGUMENT && (run->values.traits & FS_WITH_CONSTANTS)) {
        fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "generalized"});
    }
    FS_TRY(status);
    return fs_apply_settings(run, FS_ON_MODEL);
}

/* Each form of the data is freed once the next is made, for a registry's are large. */
static frailscan_status prepare_scan(fs_run *run)
{
    FS_TRY(fs_make_map(run));
    FS_TRY(fs_check_map_suits_model(run));
    FS_TRY(fs_make_options(run));
    FS_TRY(fs_list_windows(run));
    FS_TRY(fs_read_data(run));
    FS_TRY(fs_make_data_set(run));
    frailscan_intake_free(run->intake);
    run->intake = NULL;
    FS_TRY(fs_add_curves(run));
    FS_TRY(fs_make_weights(run));
    FS_TRY(fs_make_model(run));
    fs_free_data_set(run);
    speak_of_data(run);
    return FRAILSCAN_OK;
}

/* ---- Scans ---- */

typedef struct {
    bool merges;
    int64_t n;
    const double *maxima, *calibration_maxima;
    frailscan_result *result;
    frailscan_report *report;
} scanning;

static frailscan_status scan_and_report(fs_run *run, void *arguments)
{
    scanning *self = arguments;
    frailscan_context *ctx = run->ctx;
    FS_TRY(prepare_scan(run));
    FS_TRY(self->merges
               ? frailscan_scan_merge(ctx, run->graph, run->model, run->options, self->n,
                                      self->maxima, self->calibration_maxima, &self->result)
               : frailscan_scan(ctx, run->graph, run->model, run->options, &self->result));
    fs_speak_of(run, (fs_subject){0});
    FS_TRY(frailscan_report_new(ctx, run->graph, run->model, run->options, self->result,
                                &self->report));
    return fs_label_report(run, self->report);
}

static frailscan_status give_report(frailscan_context *ctx, frailscan_analysis *analysis,
                                    scanning *self, frailscan_report **report)
{
    FS_GIVE(report, NULL);
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, report);
    frailscan_status status = fs_do_job(ctx, analysis, FS_SCAN, scan_and_report, self);
    frailscan_result_free(self->result);
    if (status == FRAILSCAN_OK) {
        *report = self->report;
    } else {
        frailscan_report_free(self->report);
    }
    return status;
}

frailscan_status frailscan_analysis_run(frailscan_context *ctx, frailscan_analysis *analysis,
                                        frailscan_report **report)
{
    return give_report(ctx, analysis, &(scanning){0}, report);
}

frailscan_status frailscan_analysis_merge(frailscan_context *ctx, frailscan_analysis *analysis,
                                          int64_t n, const double *maxima,
                                          const double *calibration_maxima,
                                          frailscan_report **report)
{
    return give_report(ctx, analysis, &(scanning){true, n, maxima, calibration_maxima, NULL, NULL},
                       report);
}

typedef struct {
    int64_t first, count;
    double *maxima, *calibration_maxima;
} range;

static frailscan_status scan_range(fs_run *run, void *arguments)
{
    const range *self = arguments;
    FS_TRY(prepare_scan(run));
    FS_TRY(frailscan_scan_range(run->ctx, run->graph, run->model, run->options, self->first,
                                self->count, self->maxima, self->calibration_maxima));
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_run_range(frailscan_context *ctx, frailscan_analysis *analysis,
                                              int64_t first, int64_t count, double *maxima,
                                              double *calibration_maxima)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    return fs_do_job(ctx, analysis, FS_SCAN, scan_range,
                     &(range){first, count, maxima, calibration_maxima});
}

/* ---- Parts of a scan ---- */

static frailscan_status check_so_far(fs_run *run, void *unused)
{
    (void)unused;
    unsigned task = run->values.task;
    if (task != FS_REPORT && fs_has_map(run)) {
        FS_TRY(fs_make_map(run));
        FS_TRY(task & FS_SCANS ? fs_check_map_suits_model(run) : FRAILSCAN_OK);
    }
    FS_TRY(task & FS_SCANS ? fs_make_options(run) : FRAILSCAN_OK);
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_check(frailscan_context *ctx, frailscan_analysis *analysis,
                                          const char *task)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, task);
    int place = fs_find_choice(FS_TASK_NAMES, task);
    if (place < 0) {
        return FS_BAD_ARGUMENT(ctx, "task must be %s, not \"%s\"",
                               fs_list_choices(FS_TASK_NAMES, UINT64_MAX).text,
                               fs_snippet_of(task).text);
    }
    return fs_do_job(ctx, analysis, 1U << place, check_so_far, NULL);
}

/* Whoever links the islands is likely to expect a connected map. */
static frailscan_status make_graph(fs_run *run, void *unused)
{
    (void)unused;
    FS_TRY(fs_make_map(run));
    if (fs_is_set(&run->values, "link_islands")) {
        FS_TRY(frailscan_graph_check_connected(run->ctx, run->graph));
    }
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_graph(frailscan_context *ctx, frailscan_analysis *analysis,
                                          const frailscan_graph **graph)
{
    FS_GIVE(graph, NULL);
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, graph);
    FS_TRY(fs_do_job(ctx, analysis, FS_GRAPH, make_graph, NULL));
    *graph = analysis->run->graph;
    return FRAILSCAN_OK;
}

static frailscan_status read_alone(fs_run *run, void *wants_patients)
{
    run->reads_alone = true;
    FS_TRY(fs_has_map(run) ? fs_make_map(run) : FRAILSCAN_OK);
    FS_TRY(fs_read_data(run));
    if (*(bool *)wants_patients && (run->values.traits & FS_OF_TIMES) && run->n_elements > 0) {
        FS_TRY(fs_make_data_set(run));
    }
    return fs_write_record(run);
}

frailscan_status frailscan_analysis_read(frailscan_context *ctx, frailscan_analysis *analysis,
                                         const frailscan_intake **intake,
                                         const frailscan_survival **patients)
{
    FS_GIVE(intake, NULL);
    FS_GIVE(patients, NULL);
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_TRY(fs_do_job(ctx, analysis, FS_SCAN, read_alone, &(bool){patients != NULL}));
    FS_GIVE(intake, analysis->run->intake);
    FS_GIVE(patients, analysis->run->patients);
    return FRAILSCAN_OK;
}
