/* frailscan scan: find clusters and test them. */
#include "commands/commands.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "setup/map.h"
#include "system/system.h"

/* A file's name without its folder and extension. The caller frees it. */
static char *stem(const char *path)
{
    const char *name = file_name(path), *dot = strrchr(name, '.');
    int length = dot == NULL || dot == name ? (int)strlen(name) : (int)(dot - name);
    return strcmp(path, "-") == 0 ? copy_string("curves") : format_string("%.*s", length, name);
}

/* A curve is named after its file, or by its whole path if another file has the same name. */
static bool read_curves(const struct reader *reader, const struct flag *paths, int index)
{
    char *name = stem(paths->texts[index]);
    bool shared = false;
    for (int i = 0; i < paths->count; i++) {
        char *other = stem(paths->texts[i]);
        shared = shared || (i != index && strcmp(name, other) == 0);
        free(other);
    }
    char *key = format_string("curves:%s", shared ? paths->texts[index] : name);
    bool ok = read_table(reader, key, paths->texts[index]);
    free(key);
    free(name);
    return ok;
}

static bool read_files(const struct job *job)
{
    const struct reader reader = job_reader(job);
    const struct flag *curves = flags_find(job->flags, "curves");
    char *columns = list_data_columns(job->flags, true);
    bool ok = read_data(&reader, flags_text(job->flags, "data"), columns);
    free(columns);
    for (int i = 0; ok && i < curves->count; i++) {
        ok = read_curves(&reader, curves, i);
    }
    return ok;
}

static bool run_scan(struct job *job)
{
    struct failure *failure = job->failure;
    if (!job_read_map(job)) {
        return false;
    }
    /* Warnings about the data quote counts. A terminal has one reader, but a log may be passed on.
     */
    const char *suppress = flags_text(job->flags, "suppress");
    failure->masks_counts = suppress != NULL && strtol(suppress, NULL, 10) > 1 && !has_terminal();
    int64_t n_plain_warnings = failure->n_warnings;
    frailscan_report *report = NULL;
    bool done = read_files(job) && job_begin(job) &&
                job_end(job, frailscan_analysis_run(job->ctx, job->analysis, &report)) &&
                present_report(job, report);
    if (failure->masks_counts && failure->n_warnings > n_plain_warnings) {
        fputs("frailscan: each # hides a number that may be a small count; read them at a "
              "terminal, or in a run without --suppress\n",
              stderr);
    }
    frailscan_report_free(report);
    return done;
}

const struct subcommand scan_command = {
    .name = "scan",
    .formats = "table|json|csv|geojson",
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
