/* The inside of a table. */
#ifndef FS_INTAKE_TABLE_H
#define FS_INTAKE_TABLE_H

#include <math.h>

#include "base/arena.h"
#include "intake/terms.h"

struct fs_column {
    fs_column *next;
    const fs_term *role;
    const char *name;
    const double *numbers; /* of each row, or NULL */
    const int32_t *codes;  /* of each row, or NULL */
    int32_t n_labels;
    char **labels;  /* trimmed, unless they are ids; the same one may come twice */
    bool has_blank; /* a row with neither label nor number */
};

typedef struct fs_setting {
    struct fs_setting *next;
    const fs_term *term;
    const char *column; /* NULL for all */
    const char *value;
} fs_setting;

/* Both lists are in the order of the calls. */
struct frailscan_table {
    fs_arena arena;
    frailscan_table_kind kind;
    int32_t n_rows;
    int32_t n_columns;
    bool borrows; /* its columns' numbers and codes, which an analysis holds */
    fs_column *columns;
    fs_setting *settings;
};

/* A row's label, or -1 if it has a number or nothing. */
static inline int32_t fs_code_at(const fs_column *column, int32_t row)
{
    return column->codes != NULL ? column->codes[row] : -1;
}

static inline double fs_number_at(const fs_column *column, int32_t row)
{
    return column->numbers != NULL ? column->numbers[row] : NAN;
}

/* The values of a setting that apply to `column`, or with NULL to the whole table: start with NULL
 * for `last`, and go on until NULL comes back. */
const fs_setting *fs_next_setting(const frailscan_table *table, const fs_column *column,
                                  const char *name, const fs_setting *last);

/* The latest of those values, or NULL; and whether it is "yes". */
const char *fs_setting_value(const frailscan_table *table, const fs_column *column,
                             const char *name);
bool fs_setting_is_on(const frailscan_table *table, const fs_column *column, const char *name);

#endif
