/* A file's lines as they stand, titles, headers and notes too, for a reader that finds its own way
 * among them. */
#ifndef SRC_READ_GRID_H
#define SRC_READ_GRID_H

#include "read/table/table.h"

/* Takes over `text`, and loads every column. Only a file of records has names for them. `expected`
 * helps to find the delimiter. The table is to be freed even after a failure. */
bool grid_from_text(struct text *text, const struct file_format *format, const char *expected,
                    struct table *table, struct failure *failure);

/* The column with this name, or NULL. A cell near the top that holds it becomes its name. */
struct column *grid_find_column(struct table *table, const char *name);

/* Visits the file's table, or each visible sheet of a workbook unless --sheet names one of them. */
bool visit_tables(const char *path, const struct file_format *format,
                  const struct table_visitor *visitor, struct failure *failure);

#endif
