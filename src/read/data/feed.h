/* From a table of text to a table of the analysis, which says what columns it wants. The command
 * reads their decimal marks and their labels, and the library does the rest. */
#ifndef SRC_READ_FEED_H
#define SRC_READ_FEED_H

#include "read/data/data.h"
#include "read/table/table.h"

/* Column columns[i] of the table has the role roles[i]. Start with the first two fields. */
struct feed {
    const struct reader *reader;
    const char *key; /* the table's name in the analysis */
    struct table table;
    int32_t n_roles;
    char **roles;
    struct column **columns;
};

/* Once the table is open, picks the columns that the analysis wants. */
bool feed_choose(struct feed *feed);

/* Says something of the table, or of its `column`; NULL says nothing. */
bool feed_describe(const struct feed *feed, const char *column, const char *fact,
                   const char *value);

/* Loads the picked columns and hands them over. */
bool feed_send(struct feed *feed);

void feed_free(struct feed *feed);

#endif
