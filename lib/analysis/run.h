/* One job of an analysis, and the steps that jobs are made of. */
#ifndef FS_ANALYSIS_RUN_H
#define FS_ANALYSIS_RUN_H

#include "analysis/analysis.h"
#include "intake/names.h"

/* What the library's messages are about for now, and so what their rows and indices mean. */
typedef struct {
    enum {
        FS_OF_NOTHING,
        FS_OF_SETTING,
        FS_OF_TABLE,    /* its messages name their own rows */
        FS_OF_ROWS,     /* an index is a row */
        FS_OF_ELEMENTS, /* an index is an element of the intake */
        FS_OF_UNITS     /* an index is a unit */
    } kind;
    const fs_input *input;
    const char *setting;
} fs_subject;

/* What became of the data's rows. `gaps[i]` of them lack `columns[i]`. */
typedef struct {
    int64_t n_read, n_used, n_gaps;
    const char **columns;
    int64_t *gaps;
} fs_row_counts;

typedef struct fs_run {
    fs_arena arena;
    frailscan_context *ctx;
    frailscan_analysis *analysis;
    fs_settings values; /* settled */
    bool reads_alone;   /* so data with no map are read without one */

    fs_subject subject;
    int32_t n_worded;               /* of the context's warnings */
    frailscan_progress_fn progress; /* the context's own */
    void *user;

    const fs_input *map; /* its table, which may be the data, or NULL */
    frailscan_ids *ids;
    frailscan_graph *graph;
    frailscan_weights *own_weights;
    const frailscan_weights *weights;
    const char *weights_kind;
    int32_t nearest; /* of those weights */

    frailscan_options *options;
    fs_names window_names;

    frailscan_intake *intake, *second; /* the second is of those at risk, or a life table */
    int64_t n_elements;
    const int32_t *element_rows;
    fs_row_counts rows;
    frailscan_survival *patients;
    frailscan_areal *areal;
    frailscan_model *model;
    frailscan_design *design;
    frailscan_curves *curves; /* that it drew */

    fs_input drawn[3]; /* the simulated data, life table and curves */
    fs_text record;
} fs_run;

void fs_run_free(fs_run *self);
void fs_release_graph(void *graph);

/* Settles the settings for `task`, takes the `steps`, and puts the messages in the caller's terms.
 */
typedef frailscan_status (*fs_steps)(fs_run *run, void *arguments);
frailscan_status fs_do_job(frailscan_context *ctx, frailscan_analysis *analysis, unsigned task,
                           fs_steps steps, void *arguments);

/* ---- Messages ---- */

/* Words the warnings so far, which were of the last subject. */
void fs_speak_of(fs_run *run, fs_subject subject);

/* Words the failure `status`, and gives it back, or the status that suits it better. */
frailscan_status fs_word_failure(fs_run *run, frailscan_status status);

/* The same outside a job, for a message that has no rows or units. */
frailscan_status fs_spell_settings(frailscan_context *ctx, const frailscan_analysis *analysis,
                                   frailscan_status status);

/* What the caller calls a table, or NULL; and that or else its key. */
const char *fs_given_name(const fs_run *run, const fs_input *input);
const char *fs_table_name(const fs_run *run, const fs_input *input);

/* ---- Steps ---- */

/* The table of this kind, which a setting asks for. */
frailscan_status fs_need_input(fs_run *run, const char *kind, fs_input **input);

/* Has the settings of a stage take effect. */
frailscan_status fs_apply_settings(fs_run *run, fs_stage stage);

bool fs_has_map(const fs_run *run);
frailscan_status fs_make_map(fs_run *run);

/* The unit of each row of a column of ids. */
frailscan_status fs_match_units(fs_run *run, const fs_input *input, const fs_field *field,
                                int32_t **units);

frailscan_status fs_link_units(fs_run *run);
const char *fs_neighbors_as(const fs_settings *values);
frailscan_status fs_check_map_suits_model(fs_run *run);

/* Refuses a map with no edges, saying `who` needs them and what else might do. */
frailscan_status fs_need_neighbors(fs_run *run, const char *who, const char *alternative);

frailscan_status fs_make_weights(fs_run *run);
frailscan_status fs_make_options(fs_run *run);
frailscan_status fs_list_windows(fs_run *run);

/* Has the intake read a table, against `run->second` if there is one. */
frailscan_status fs_take_in(fs_run *run, fs_input *input, frailscan_table_kind kind,
                            frailscan_intake **intake);

/* The data's intake; from it the patients or the areal data; and their longitudinal covariates. */
frailscan_status fs_read_data(fs_run *run);
frailscan_status fs_make_data_set(fs_run *run);
frailscan_status fs_add_curves(fs_run *run);
void fs_free_data_set(fs_run *run);

frailscan_status fs_make_model(fs_run *run);

/* ---- The record ---- */

/* While the intake is at hand. */
frailscan_status fs_record_rows(fs_run *run);
frailscan_status fs_write_record(fs_run *run);
frailscan_status fs_label_report(fs_run *run, frailscan_report *report);

#endif
