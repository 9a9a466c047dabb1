/* How files are written, where they cannot tell us themselves.
 *
 * Here and in the other option structs of this folder, a field holds its flag's argument as typed,
 * and the reader checks it. NULL or zero is the default. A column is a name in any case, or a
 * number from 1. A path of "-" is standard input. */
#ifndef SRC_READ_FORMAT_H
#define SRC_READ_FORMAT_H

#include <stdbool.h>

struct failure;
struct text;

/* Is given each table of a file, and may take over its text. `sheet` is NULL unless the file is a
 * workbook. */
struct table_visitor {
    bool (*visit)(void *user, struct text *text, const char *sheet, struct failure *failure);
    void *user;
};

/* Which table to read from a file that holds several. */
struct sheet_choice {
    const char *flag; /* --sheet or --map-sheet, or NULL if none can choose */
    const char *name; /* or number */
    const char *file; /* the one that must have it; any other takes it if it has it */
    const struct table_visitor
        *each; /* if not NULL, a workbook's sheets go here, and give no text */
};

struct file_format {
    const char *encoding;  /* --encoding NAME: of files that are neither UTF-8 nor UTF-16 */
    const char *delimiter; /* --delimiter comma|semicolon|tab|space|CHARACTER */
    const char *decimal;   /* --decimal point|comma */
    const char *missing;   /* --missing A,B: codes for a missing value: -99, or age=999 */
    bool no_header;        /* --no-header: tables read by column number start with data */
    bool no_labels;        /* --no-labels: labelled values are their codes alone */
    struct sheet_choice sheet;
    const char *event_values; /* --event-value A,B: each may be a code or a label */
    const char *competing;    /* --competing A,B: likewise */
};

#endif
