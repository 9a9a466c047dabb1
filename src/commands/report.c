/* frailscan report: present a scan that was saved. */
#include "commands/commands.h"

#include <stdlib.h>
#include <string.h>

#include "explain.h"
#include "read/text/text.h"
#include "write/output.h"

static void write_string(FILE *out, const void *text)
{
    fputs(text, out);
}

static bool write_format(const struct job *job, frailscan_report *report, frailscan_format format,
                         const char *path)
{
    const char *text = NULL;
    return job_check(job, frailscan_report_render(job->ctx, report, format, NULL, &text)) &&
           write_outputs(1, &(struct output){path, write_string, text}, job->failure);
}

/* A scan may have taken long, so one output that fails does not cost the others. */
bool present_report(const struct job *job, frailscan_report *report)
{
    const char *format = flags_text(job->flags, "format");
    const char *page = flags_text(job->flags, "report"), *saved = flags_text(job->flags, "save");
    int chosen = fs_find_choice("json|table|csv|geojson|html", format != NULL ? format : "table");
    bool ok =
        saved == NULL || write_format(job, report, FRAILSCAN_FORMAT_SAVED_WITH_OUTLINES, saved);
    ok &= write_format(job, report, (frailscan_format)chosen, flags_text(job->flags, "output"));
    ok &= page == NULL || write_format(job, report, FRAILSCAN_FORMAT_HTML, page);
    return ok;
}

static bool load(const struct job *job, const char *path, frailscan_report **report)
{
    struct text text;
    bool ok = text_read(path, &job->format, &text, job->failure);
    frailscan_status status =
        ok ? frailscan_report_load(job->ctx, text.bytes, report) : FRAILSCAN_OK;
    if (status == FRAILSCAN_BAD_ARGUMENT || status == FRAILSCAN_BAD_DATA) {
        ok = fail_data(job->failure, "%s is not a scan that --save wrote: %s", text.file,
                       frailscan_context_message(job->ctx));
    }
    text_free(&text);
    return ok && job_check(job, status);
}

/* The title and the suppression stay as they were saved, unless a flag changes them. */
static bool relabel(const struct job *job, frailscan_report *report)
{
    const char *title = flags_text(job->flags, "title"),
               *least = flags_text(job->flags, "suppress");
    frailscan_status status =
        title != NULL ? frailscan_report_set_text(job->ctx, report, "title", title) : FRAILSCAN_OK;
    if (status == FRAILSCAN_OK && least != NULL) {
        status = frailscan_report_set_suppression(job->ctx, report, strtol(least, NULL, 10));
    }
    return job_check(job, status) || explain(job->failure, NULL);
}

static bool run_report(struct job *job)
{
    if (job->flags->operand == NULL) {
        return fail_usage(job->failure, "name the file that frailscan scan --save wrote");
    }
    frailscan_report *report = NULL;
    bool done = load(job, job->flags->operand, &report) && relabel(job, report) &&
                present_report(job, report);
    frailscan_report_free(report);
    return done;
}

const struct subcommand report_command = {
    .name = "report",
    .formats = "table|json|csv|geojson|html",
    .takes_file = true,
    .summary = "present a scan that was saved",
    .usage = "FILE [options]",
    .description = "Writes any format of a scan that frailscan scan --save kept, without the data "
                   "and without scanning again.",
    .examples = "  Scan once, and later make a page that is fit to publish:\n"
                "    frailscan scan --data patients.csv --map districts.geojson --save 2026.scan\n"
                "    frailscan report 2026.scan --suppress 5 --report public.html\n",
    .run = run_report,
};
