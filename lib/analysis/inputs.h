/* The tables that an analysis was given, before any column has a role. */
#ifndef FS_ANALYSIS_INPUTS_H
#define FS_ANALYSIS_INPUTS_H

#include "base/arena.h"
#include "frailscan/analysis.h"
#include "text/number.h"

/* A column, in the form of frailscan_analysis_add_column. */
typedef struct fs_field {
    struct fs_field *next;
    const char *name;
    int32_t number; /* from 1 */
    bool is_named;
    bool is_chosen;
    const double *numbers; /* both arrays are NULL if only the header has the column */
    const int32_t *codes;
    int32_t n_labels;
    char **labels;
} fs_field;

typedef struct fs_fact {
    struct fs_fact *next;
    const char *column; /* or NULL */
    const char *name, *value;
} fs_fact;

/* All lists are in the order of the calls. */
typedef struct fs_input {
    struct fs_input *next;
    fs_arena arena;
    fs_arena cells;  /* the columns' arrays, which can go before the rest */
    const char *key; /* such as "curves:ozone" */
    int32_t n_rows;  /* -1 until a column is added */
    int32_t n_fields;
    fs_field *fields;
    bool is_declared; /* by frailscan_analysis_choose, so its header is whole */
    bool is_required; /* though its facts say that it is optional */
    fs_field *row_names;
    fs_fact *facts;
} fs_input;

/* Gives the next one. */
fs_input *fs_input_free(fs_input *self);

void fs_input_drop_cells(fs_input *self);

/* Whether the table's key is `kind`, or `kind` and a name. */
bool fs_input_is(const fs_input *self, const char *kind);

/* The first table of that kind from `self` on, or NULL. */
fs_input *fs_find_input(fs_input *self, const char *kind);

/* The latest value of a fact that concerns no column, or NULL. */
const char *fs_find_fact(const fs_fact *facts, const char *name);

static inline bool fs_field_is_filled(const fs_field *field)
{
    return field->numbers != NULL || field->codes != NULL;
}

/* A cell as text, which is empty if it is missing; and as a number, or else NaN. */
const char *fs_field_text(const fs_field *field, int32_t row, fs_numeral *room);
double fs_field_number(const fs_field *field, int32_t row);

/* A change to a table is made on a `draft` of it, whose arenas start empty, and which then replaces
 * it; or is dropped, if `status` is a failure. */
frailscan_status fs_draft_input(frailscan_context *ctx, const frailscan_analysis *analysis,
                                const char *table, fs_input *draft);
frailscan_status fs_adopt_draft(frailscan_context *ctx, frailscan_analysis *analysis,
                                fs_input *draft, frailscan_status status);

#endif
