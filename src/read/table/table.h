/* A table of text cells. Open it, pick the columns that are wanted, then load their cells. */
#ifndef SRC_READ_TABLE_H
#define SRC_READ_TABLE_H

#include "read/table/layout.h"
#include "read/table/records.h"

struct map;

/* How a labelled column must be read to match a column of another table. */
enum face { FACE_BY_ROLE, FACE_LABELS, FACE_CODES };

struct column {
    char *name;                   /* the header's, or else "column 3" */
    bool named;                   /* by the header */
    bool picked;                  /* it is loaded */
    bool peeked;                  /* it is loaded, but nothing in it is checked */
    const char *role;             /* in the data, or the flag that has claimed it; or NULL */
    const struct ids *never_gaps; /* cells that are values, though they read like NA */
    uint32_t *cells;              /* offsets into the text */
    const struct map *map;        /* if it holds units */
    struct ids levels;            /* its categories, if the file gives them an order */
    enum face face;
    const struct label_set *borrowed; /* from that column, if this one has only codes */
};

struct table {
    struct text text;
    struct file_format format;
    struct layout layout;
    struct records records;
    int decimal; /* the mark that --decimal gives, or 0 */
    int32_t n_columns;
    struct column *columns;
    int64_t n_rows;
    int32_t *line; /* of each row */
};

/* Takes over `text`. The header is known by the `expected` column names, "a,b,c". The table is to
 * be freed even after a failure. */
bool table_from_text(struct text *text, const struct file_format *format, const char *expected,
                     struct table *table, struct failure *failure);
bool table_open(const char *path, const struct file_format *format, const char *expected,
                struct table *table, struct failure *failure);
void table_free(struct table *table);

/* The first of the names "a,b,c" that is a column's, or NULL. It lives as long as the table. */
const char *table_find_name(const struct table *table, const char *names);

/* Whether a column has this name, which may hold commas. */
bool table_has_name(const struct table *table, const char *name);

/* Picks the column with this name or number. `flag` is how the user could choose another, or NULL
 * if there is no way. */
bool table_pick(struct table *table, const char *flag, const char *wanted, struct column **column,
                struct failure *failure);

/* The two halves of table_pick: finding the column, and refusing it if it has another role. */
bool table_select(struct table *table, const char *flag, const char *wanted, struct column **column,
                  struct failure *failure);
bool table_claim(const struct table *table, const char *flag, struct column *column,
                 struct failure *failure);

bool table_load(struct table *table, struct failure *failure);

/* The first half of that, which leaves labelled values as codes. Only its first call reads. */
bool table_read_rows(struct table *table, struct failure *failure);

/* Whether --missing lists this very text for the column. */
bool table_lists_missing(const struct table *table, const struct column *column, const char *cell);

/* For tables that can spare no row, and to which --missing does not apply. */
bool table_refuse_gaps(const struct table *table, struct failure *failure);

static inline const char *table_cell(const struct table *table, const struct column *column,
                                     int64_t row)
{
    return table->text.bytes + column->cells[row];
}

/* A failure at a cell: `format` follows the file, the line, the column and the cell's text. */
FS_PRINTF(5, 6)
struct failure *blame_cell(const struct table *table, const struct column *column, int64_t row,
                           struct failure *failure, const char *format, ...);
#define fail_at_cell(...) failure_result(blame_cell(__VA_ARGS__))

#endif
