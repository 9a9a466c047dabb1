#include "setup/job.h"

#include <string.h>

#include "alloc.h"
#include "setup/files.h"
#include "setup/map.h"
#include "write/progress.h"

struct reader job_reader(const struct job *job)
{
    return (struct reader){job->ctx, job->analysis, &job->format, &job->map, job->failure};
}

bool job_check(const struct job *job, frailscan_status status)
{
    return check_status(job->ctx, status, job->failure);
}

static bool describe_caller(const struct job *job, const char *fact, const char *value)
{
    return job_check(job,
                     frailscan_analysis_describe(job->ctx, job->analysis, NULL, NULL, fact, value));
}

/* Each job of the analysis checks the map again, and its warnings are shown only the first time. */
static void relay_new_warnings(void *user)
{
    struct job *job = user;
    for (; job->n_relayed < frailscan_context_warning_count(job->ctx); job->n_relayed++) {
        const char *warning = frailscan_context_warning(job->ctx, job->n_relayed);
        bool is_new = true;
        for (int64_t i = 0; i < job->failure->n_warnings; i++) {
            is_new = is_new && strcmp(job->failure->warnings[i], warning) != 0;
        }
        if (is_new) {
            progress_erase();
            failure_warn(job->failure, "%s", warning);
        }
    }
}

bool job_begin(struct job *job)
{
    bool ok = true;
    while (ok && job->n_told < job->failure->n_warnings) {
        ok = describe_caller(job, "warning", job->failure->warnings[job->n_told++]);
    }
    job->n_relayed = 0;
    progress_begin(job->ctx, relay_new_warnings, job);
    return ok;
}

static bool keep_record(struct job *job)
{
    const char *record = NULL;
    bool ok = job_check(job, frailscan_analysis_record(job->ctx, job->analysis, &record));
    json_decref(job->record);
    job->record = ok ? json_loads(record, 0, NULL) : NULL;
    frailscan_context_clear_warnings(job->ctx);
    return ok;
}

bool job_end(struct job *job, frailscan_status status)
{
    bool ok = job_check(job, status);
    relay_new_warnings(job);
    progress_end(job->ctx);
    return ok && keep_record(job);
}

static bool pass_flags(const struct job *job)
{
    const struct flags *flags = job->flags;
    bool ok = describe_caller(job, "flags", "yes") && describe_caller(job, "once", "yes");
    for (const struct flag *flag = flags->all; ok && flag < flags->all + flags->count; flag++) {
        ok = flag->count == 0 ||
             job_check(job, flag->count > 1
                                ? frailscan_analysis_set_list(job->ctx, job->analysis, flag->name,
                                                              flag->count, flag->texts)
                                : frailscan_analysis_set(job->ctx, job->analysis, flag->name,
                                                         flag->texts[0]));
    }
    return ok;
}

bool job_start(struct job *job, const struct flags *flags, struct failure *failure)
{
    *job = (struct job){flags, failure, .ctx = frailscan_context_new()};
    if (job->ctx == NULL) {
        exit_for_lack_of_memory();
    }
    job->format = (struct file_format){
        .encoding = flags_text(flags, "encoding"),
        .delimiter = flags_text(flags, "delimiter"),
        .decimal = flags_text(flags, "decimal"),
        .missing = flags_text(flags, "missing"),
        .no_header = flags_text(flags, "no_header") != NULL,
        .no_labels = flags_text(flags, "no_labels") != NULL,
        .sheet = {"--sheet", flags_text(flags, "sheet"), flags_text(flags, "data"), NULL},
        .event_values = flags_text(flags, "event_value"),
        .competing = flags_text(flags, "competing"),
    };
    return job_check(job, frailscan_analysis_new(job->ctx, &job->analysis)) && pass_flags(job) &&
           job_check(job, frailscan_analysis_check(job->ctx, job->analysis, flags->task)) &&
           keep_record(job) && check_files(flags, failure);
}

bool job_read_map(struct job *job)
{
    const struct flags *flags = job->flags;
    const struct reader reader = job_reader(job);
    bool ok = load_map(job) && job_begin(job) &&
              job_end(job, frailscan_analysis_check(job->ctx, job->analysis, flags->task));
    for (const struct flag *flag = flags->all; ok && flag < flags->all + flags->count; flag++) {
        const char *text = flag->count > 0 ? flag->texts[0] : "";
        if (flag_is(flag, "units") && text[0] == '@') {
            ok = read_id_list(&reader, flag->name, text + 1);
        } else if (flag->count > 0 && fs_find_choice("windows|sizes", flag->name) >= 0) {
            ok = read_table(&reader, flag->name, text);
        }
    }
    return ok;
}

void job_free(struct job *job)
{
    json_decref(job->record);
    map_free(&job->map);
    frailscan_analysis_free(job->analysis);
    frailscan_context_free(job->ctx);
}
