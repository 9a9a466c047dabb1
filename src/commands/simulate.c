/* frailscan simulate: draw a data set, as CSV that frailscan scan reads with no column flags. */
#include "commands/commands.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "write/csv.h"
#include "write/document.h"
#include "write/output.h"

/* Enough to read back the very same number. */
enum { DIGITS = 17 };

struct drawn {
    const struct job *job;
    const char *table;
};

struct drawn_column {
    const char *name;
    const double *numbers;
    const int32_t *codes;
    const char *const *labels;
};

/* The caller frees them. */
static struct drawn_column *list_columns(const struct drawn *drawn, int64_t *n_columns,
                                         int64_t *n_rows)
{
    struct drawn_column *columns = NULL;
    for (*n_columns = 0;; ++*n_columns) {
        columns = make_room(columns, *n_columns, sizeof *columns);
        struct drawn_column *next = &columns[*n_columns];
        next->name = NULL;
        frailscan_analysis_simulated(drawn->job->ctx, drawn->job->analysis, drawn->table,
                                     *n_columns, &next->name, n_rows, &next->numbers, &next->codes,
                                     NULL, &next->labels);
        if (next->name == NULL) {
            return columns;
        }
    }
}

static void write_drawn(FILE *out, const void *subject)
{
    const struct drawn *drawn = subject;
    int64_t n_columns = 0, n_rows = 0;
    struct drawn_column *columns = list_columns(drawn, &n_columns, &n_rows);
    if (strcmp(drawn->table, "life_table") != 0) {
        csv_begin(out, &drawn->job->map.ids);
    }
    for (int64_t row = -1; row < n_rows; row++) {
        for (const struct drawn_column *column = columns; column < columns + n_columns; column++) {
            fputs(column > columns ? "," : "", out);
            if (row < 0 || column->codes != NULL) {
                csv_text(out, row < 0 ? column->name : column->labels[column->codes[row]]);
            } else {
                fprintf(out, "%.*g", DIGITS, column->numbers[row]);
            }
        }
        fputc('\n', out);
    }
    free(columns);
}

static bool run_simulate(struct job *job)
{
    const struct flags *flags = job->flags;
    const char *life_table = flags_text(flags, "life_table_output");
    const char *curves = flags_text(flags, "curves_output");
    if (curves == NULL &&
        strcmp(text_at(json_object_get(job->record, "options"), "adjust"), "functional") == 0) {
        return fail_usage(job->failure,
                          "--curves-output FILE is needed, for the confounding curves");
    }
    const struct drawn data = {job, "data"}, second = {job, curves ? "curves" : "life_table"};
    const struct output outputs[] = {{flags_text(flags, "output"), write_drawn, &data},
                                     {curves != NULL ? curves : life_table, write_drawn, &second}};
    return job_read_map(job) && job_begin(job) &&
           job_end(job, frailscan_analysis_simulate(job->ctx, job->analysis)) &&
           write_outputs(1 + (outputs[1].path != NULL), outputs, job->failure);
}

const struct subcommand simulate_command = {
    .name = "simulate",
    .formats = "",
    .summary = "draw simulated data on a map",
    .usage = "--map FILE [options]",
    .description = "Draws one simulated data set on a map, with or without a planted cluster, and "
                   "writes it as CSV that frailscan scan reads.",
    .examples = "  Fifty patients a unit, with twice the hazard in three units:\n"
                "    frailscan simulate --map districts.geojson --size 50 \\\n"
                "        --cluster 12,13,17 --effect 0.69 --normal-covariate age=0.3 \\\n"
                "        --frailty-variance 0.1 --frailty-rho 0.5 --censored-fraction 0.3\n"
                "  Counts on real populations, with no cluster:\n"
                "    frailscan simulate --design poisson --map districts.geojson \\\n"
                "        --sizes populations.csv --baseline 0.002 --output simulated.csv\n",
    .run = run_simulate,
};
