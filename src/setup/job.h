/* One run of a subcommand: its flags, as the settings of an analysis, and the files that they name.
 */
#ifndef SRC_SETUP_JOB_H
#define SRC_SETUP_JOB_H

#include "flags/flags.h"
#include "read/data/data.h"

struct job {
    const struct flags *flags;
    struct failure *failure;
    frailscan_context *ctx;
    frailscan_analysis *analysis;
    struct file_format format;
    struct map map;
    json_t *record;    /* of the analysis' last job */
    int64_t n_told;    /* of the command's warnings, which the analysis has for its report */
    int64_t n_relayed; /* of the context's, which the command has shown */
};

/* Has the settings checked, and the outputs. Free the job even after a failure. */
bool job_start(struct job *job, const struct flags *flags, struct failure *failure);
void job_free(struct job *job);

struct reader job_reader(const struct job *job);

/* True if a call of the library succeeded. */
bool job_check(const struct job *job, frailscan_status status);

/* Around a job of the analysis, to show its progress and its warnings and to keep its record. */
bool job_begin(struct job *job);
bool job_end(struct job *job, frailscan_status status);

/* Reads the map, and the small tables that describe windows or a design. */
bool job_read_map(struct job *job);

#endif
