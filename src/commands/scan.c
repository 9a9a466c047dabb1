/* frailscan scan: find clusters and test them. */
#include "commands/commands.h"

#include "progress.h"
#include "setup/model.h"
#include "setup/options.h"
#include "setup/weights.h"
#include "write/formats.h"
#include "write/output.h"
#include "write/report.h"
#include "write/result.h"

struct scan {
    struct job *job;
    frailscan_options *options;
    struct data data;
    frailscan_model *model;
    frailscan_result *result;
    json_t *document;
};

static void put_patient_totals(json_t *summary, const struct scan *scan)
{
    int64_t n = 0, events = 0;
    const int32_t *event = NULL;
    frailscan_survival_individuals(scan->job->ctx, scan->data.patients, &n, NULL, NULL, &event);
    for (int64_t i = 0; i < n; i++) {
        events += event[i];
    }
    put(summary, "individuals", json_integer(n));
    put(summary, "events", json_integer(events));
}

static void put_case_totals(json_t *summary, const struct scan *scan)
{
    int64_t n_units = 0;
    const double *cases = NULL, *population = NULL;
    frailscan_areal_outcomes(scan->job->ctx, scan->data.areal, &n_units, &cases, &population);
    double all_cases = 0, all_population = 0;
    for (int64_t unit = 0; unit < n_units; unit++) {
        all_cases += cases[unit];
        all_population += population[unit];
    }
    put(summary, "individuals", new_count(all_population));
    put(summary, "events", new_count(all_cases));
}

static json_t *new_data_summary(const struct scan *scan)
{
    const struct rows *rows = &scan->data.rows;
    json_t *missing = json_object();
    for (int64_t i = 0; i < rows->n_missing; i++) {
        put(missing, rows->missing[i].column, json_integer(rows->missing[i].rows));
    }
    json_t *summary =
        json_pack("{so sI sI sI so}", "file", new_text(rows->file), "rows_read",
                  (json_int_t)rows->n_read, "rows_used", (json_int_t)rows->n_used, "rows_left_out",
                  (json_int_t)(rows->n_read - rows->n_used), "missing", missing);
    if (scan->job->flags->traits & SURVIVAL) {
        put_patient_totals(summary, scan);
    } else if (scan->job->flags->traits & (POISSON | BERNOULLI)) {
        put_case_totals(summary, scan);
    }
    return summary;
}

static bool find_clusters(struct scan *scan)
{
    struct job *job = scan->job;
    progress_begin(job->ctx);
    frailscan_status status =
        frailscan_scan(job->ctx, job->map.graph, scan->model, scan->options, &scan->result);
    progress_end();
    if (!check_rows(job, &scan->data.rows, status)) {
        return false;
    }
    frailscan_model_free(scan->model); /* its copy of the data would add to the peak of memory */
    scan->model = NULL;
    put(scan->document, "data", new_data_summary(scan));
    document_add_warnings(scan->document, job->failure);
    document_add_result(scan->document, job->ctx, &job->map, &job->window_names, scan->result,
                        scan->data.patients != NULL);
    return true;
}

static void write_scan(FILE *out, const void *subject)
{
    const struct scan *scan = subject;
    const struct flags *flags = scan->job->flags;
    if (flags_is(flags, FLAG_SCAN_FORMAT, "json")) {
        write_json(out, scan->document);
    } else if (flags_is(flags, FLAG_SCAN_FORMAT, "csv")) {
        write_clusters_csv(out, scan->document, &scan->job->map);
    } else if (flags_is(flags, FLAG_SCAN_FORMAT, "geojson")) {
        write_geojson(out, scan->document, scan->job->ctx, &scan->job->map);
    } else {
        write_scan_table(out, scan->document);
    }
}

static void write_page(FILE *out, const void *subject)
{
    const struct scan *scan = subject;
    const struct report report = {
        .title = flags_text(scan->job->flags, FLAG_TITLE),
        .document = scan->document,
        .map = &scan->job->map,
        .ctx = scan->job->ctx,
        .result = scan->result,
        .patients = scan->data.patients,
    };
    write_report(out, &report);
}

static bool run_scan(struct job *job)
{
    struct scan scan = {.job = job, .document = document_new(job->flags, &job->map)};
    const struct output outputs[] = {
        {flags_text(job->flags, FLAG_OUTPUT), write_scan, &scan},
        {flags_text(job->flags, FLAG_REPORT), write_page, &scan},
    };
    bool done = check_map_suits_model(job) && make_options(job, &scan.options) &&
                load_data(job, &scan.data) && make_weights(job, scan.data.areal, scan.document) &&
                make_model(job, &scan.data, &scan.model) && find_clusters(&scan) &&
                write_outputs(1 + flags_given(job->flags, FLAG_REPORT), outputs, job->failure);
    json_decref(scan.document);
    frailscan_result_free(scan.result);
    frailscan_model_free(scan.model);
    data_free(&scan.data);
    frailscan_options_free(scan.options);
    return done;
}

const struct subcommand scan_command = {
    .name = "scan",
    .command = SCAN,
    .summary = "find clusters and test them",
    .usage = "[--model NAME] --data FILE --map FILE [options]",
    .description = "Finds the areas of a map where survival, a rate or a measure is unusual, and "
                   "tests whether chance would explain them.",
    .examples = "  Survival, adjusted for age and sex, with a page to open in a browser:\n"
                "    frailscan scan --data patients.csv --covariates age,sex \\\n"
                "        --map districts.geojson --report clusters.html\n"
                "  The Cox score scan, from dates and a status written in words:\n"
                "    frailscan scan --model cox --data patients.csv --map districts.shp \\\n"
                "        --start diagnosed --end last_seen --event status --event-value dead\n"
                "  High rates of disease, as a layer for QGIS:\n"
                "    frailscan scan --model poisson --data counts.csv --map districts.geojson \\\n"
                "        --direction high --format geojson --output clusters.geojson\n",
    .run = run_scan,
};
