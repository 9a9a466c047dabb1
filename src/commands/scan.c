/* frailscan scan: find clusters and test them. */
#include "commands/commands.h"

#include <stdlib.h>

#include "alloc.h"
#include "setup/model.h"
#include "setup/neighbors.h"
#include "setup/options.h"
#include "setup/weights.h"
#include "system/system.h"
#include "write/output.h"
#include "write/progress.h"
#include "write/report.h"

struct scan {
    struct job *job;
    frailscan_options *options;
    struct data data;
    frailscan_model *model;
    frailscan_result *result;
    frailscan_report *report;
    int64_t n_plain_warnings; /* those from before the data were read */
};

/* Warnings about the data quote counts. A terminal has one reader, but a log may be passed on. */
static bool read_data(struct scan *scan)
{
    struct failure *failure = scan->job->failure;
    failure->masks_counts = flags_integer(scan->job->flags, FLAG_SUPPRESS) > 1 && !has_terminal();
    scan->n_plain_warnings = failure->n_warnings;
    return load_data(scan->job, &scan->data);
}

static void explain_masks(const struct scan *scan)
{
    const struct failure *failure = scan->job->failure;
    if (failure->masks_counts && failure->n_warnings > scan->n_plain_warnings) {
        fputs("frailscan: each # hides a number that may be a small count; read them at a "
              "terminal, or in a run without --suppress\n",
              stderr);
    }
}

static bool find_clusters(struct scan *scan)
{
    struct job *job = scan->job;
    progress_begin(job->ctx);
    frailscan_status status =
        frailscan_scan(job->ctx, job->map.graph, scan->model, scan->options, &scan->result);
    progress_end();
    return check_rows(job, &scan->data.rows, status) &&
           check_call(job, frailscan_report_new(job->ctx, job->map.graph, scan->model,
                                                scan->options, scan->result, &scan->report));
}

static void write_string(FILE *out, const void *text)
{
    fputs(text, out);
}

static bool render(const struct scan *scan, frailscan_format format, const char **text)
{
    return check_call(scan->job,
                      frailscan_report_render(scan->job->ctx, scan->report, format, NULL, text));
}

/* The page is copied, since a report keeps only the text that it rendered last. */
static bool write_scan(const struct scan *scan)
{
    /* In the order of the choices of --format. */
    static const frailscan_format formats[] = {FRAILSCAN_FORMAT_TABLE, FRAILSCAN_FORMAT_JSON,
                                               FRAILSCAN_FORMAT_CSV, FRAILSCAN_FORMAT_GEOJSON};
    const struct flags *flags = scan->job->flags;
    bool with_page = flags_given(flags, FLAG_REPORT);
    const char *text = "";
    if (with_page && !render(scan, FRAILSCAN_FORMAT_HTML, &text)) {
        return false;
    }
    char *page = copy_string(text);
    bool rendered = render(scan, formats[flags_choice(flags, FLAG_SCAN_FORMAT)], &text);
    const struct output outputs[] = {{flags_text(flags, FLAG_OUTPUT), write_string, text},
                                     {flags_text(flags, FLAG_REPORT), write_string, page}};
    bool written = rendered && write_outputs(1 + with_page, outputs, scan->job->failure);
    free(page);
    return written;
}

static bool run_scan(struct job *job)
{
    struct scan scan = {.job = job};
    bool done = check_map_suits_model(job) && make_options(job, &scan.options) && read_data(&scan);
    json_t *document = document_new(job->flags, &job->map, &scan.data.rows.comma_names);
    done = done && make_weights(job, scan.data.areal, document) &&
           make_model(job, &scan.data, &scan.model) && find_clusters(&scan) &&
           label_report(job, &scan.data.rows, document, scan.report) && write_scan(&scan);
    explain_masks(&scan);
    json_decref(document);
    frailscan_report_free(scan.report);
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
