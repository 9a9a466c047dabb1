/* One reading of a table: what the readers of all roles share. */
#ifndef FS_INTAKE_READING_H
#define FS_INTAKE_READING_H

#include "intake/ids.h"
#include "intake/intake.h"
#include "intake/table.h"
#include "text/words.h"

typedef struct {
    int format;      /* its place in FS_DATE_FORMATS */
    int first_year;  /* of the hundred that years of two digits are from; 0 for four digits */
    bool has_origin; /* the days are from 1970-01-01 */
    bool from_1904;  /* Excel's days count from then */
    bool in_months;  /* every date is a month, a quarter or a year */
} fs_date_style;

enum { FS_COMPETING_STATUS = 2 };

struct fs_reading {
    frailscan_context *ctx;
    fs_arena *scratch; /* freed when the reading ends */
    const frailscan_table *table;
    const frailscan_ids *ids;        /* or NULL */
    const frailscan_intake *at_risk; /* or NULL */
    bool strict;

    /* The table's, but in roles of codes and dates, numbers have become labels. */
    fs_column *columns;

    /* Survival data. The first is of each label of the event's column: 1 for an event, 0 for
     * censoring, FS_COMPETING_STATUS, or -1 if it is none of them. The second is of each row, or
     * NULL without a closing date: whether it is censored and has no end. */
    int8_t *status;
    bool *is_open;

    double *start; /* the day of each kept row's, if there is one */
    fs_date_style start_style;

    frailscan_intake *intake;
};

/* Fills in `columns`. */
frailscan_status fs_prepare_columns(fs_reading *self);

/* The first column with this role, or NULL. */
const fs_column *fs_column_for(const fs_reading *self, const char *role);

bool fs_has_role(const fs_column *column, const char *role);

/* Whether the column's numbers are days from 1970. */
bool fs_is_calendar(const fs_reading *self, const fs_column *column);

/* The labels that the kept rows of a column have, in the order in which they first occur. */
typedef struct {
    int32_t count;
    int32_t *label;
    int32_t *first_row; /* these two are indexed by label */
    int32_t *n_rows;    /* counted only up to 2 */
    int32_t number_row; /* the first kept row that has no label, or -1 */
} fs_uses;
frailscan_status fs_find_uses(fs_reading *self, const fs_column *column, fs_uses *uses);

/* Adds an output, with room for a value for each kept row. `role` must be a constant. */
frailscan_status fs_add_output(fs_reading *self, const char *role, const char *name,
                               double **values);

/* ---- Messages ---- */

/* What a row of a column holds. */
fs_snippet fs_cell_text(const fs_reading *self, const fs_column *column, int32_t row);

/* What it holds in the columns with this role, as in: sex "F" and stage "3". */
struct fs_excerpt fs_name_row(const fs_reading *self, const char *role, int32_t row);

/* These put the row, the column and the cell's text before `format`. */
#define FS_BAD_CELL(...) (fs_blame_cell(__VA_ARGS__), FRAILSCAN_BAD_DATA)
FS_PRINTF(4, 5)
void fs_blame_cell(const fs_reading *self, const fs_column *column, int32_t row, const char *format,
                   ...);
FS_PRINTF(4, 5)
void fs_warn_of_cell(const fs_reading *self, const fs_column *column, int32_t row,
                     const char *format, ...);

#endif
