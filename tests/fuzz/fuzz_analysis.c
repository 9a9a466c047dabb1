/* An analysis, as an embedder drives it. Each line of the input is a call, with tabs between its
 * arguments: "s NAME VALUE" sets, "c TABLE COLUMN CELL..." adds a column, "d TABLE COLUMN FACT
 * VALUE" describes, and "r", "g", "i", "m" and "p" are the jobs. */
#include "input.h"

#include "alloc.h"
#include "frailscan/analysis.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 24 };

/* A large job is no fault, but it would take the fuzzer's time. */
static void keep_small(frailscan_context *ctx, frailscan_analysis *analysis, char job)
{
    frailscan_analysis_set(ctx, analysis, "memory_limit", "8M");
    frailscan_analysis_set(ctx, analysis, "threads", NULL);
    frailscan_analysis_set(ctx, analysis, "replicates", job == 'r' || job == 'p' ? "1" : NULL);
    frailscan_analysis_set(ctx, analysis, "data_sets", job == 'p' ? "1" : NULL);
}

static frailscan_status do_job(frailscan_context *ctx, frailscan_analysis *analysis, char job)
{
    frailscan_report *report = NULL;
    frailscan_study *study = NULL;
    const frailscan_graph *graph = NULL;
    keep_small(ctx, analysis, job);
    frailscan_status status = job == 'r'   ? frailscan_analysis_run(ctx, analysis, &report)
                              : job == 'g' ? frailscan_analysis_graph(ctx, analysis, &graph)
                              : job == 'i' ? frailscan_analysis_read(ctx, analysis, NULL, NULL)
                              : job == 'm' ? frailscan_analysis_simulate(ctx, analysis)
                              : job == 'p' ? frailscan_analysis_power(ctx, analysis, &study)
                                           : FRAILSCAN_OK;
    frailscan_report_free(report);
    frailscan_study_free(study);
    return status;
}

static void call(frailscan_context *ctx, frailscan_analysis *analysis, char *line)
{
    const char *words[MOST_WORDS] = {0};
    int n = 0;
    while (line != NULL && n < MOST_WORDS) {
        const char *word = strsep(&line, "\t");
        words[n++] = *word != '\0' ? word : NULL;
    }
    char kind = *(words[0] != NULL ? words[0] : "");
    frailscan_status status =
        kind == 's' ? frailscan_analysis_set(ctx, analysis, words[1], words[2])
        : kind == 'c'
            ? frailscan_analysis_add_strings(ctx, analysis, words[1], words[2], n - 3, words + 3)
        : kind == 'd'
            ? frailscan_analysis_describe(ctx, analysis, words[1], words[2], words[3], words[4])
            : do_job(ctx, analysis, kind);
    require((status == FRAILSCAN_OK) == (*frailscan_context_message(ctx) == '\0'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = format_string("%.*s", (int)size, size > 0 ? (const char *)data : "");
    frailscan_analysis *analysis = NULL;
    require(frailscan_analysis_new(shared_context(), &analysis) == FRAILSCAN_OK);
    for (char *rest = text; rest != NULL;) {
        call(shared_context(), analysis, strsep(&rest, "\n"));
    }
    frailscan_analysis_free(analysis);
    free(text);
    return 0;
}
