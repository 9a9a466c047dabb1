/* Cells of CSV that a spreadsheet opens safely. */
#ifndef SRC_WRITE_CSV_H
#define SRC_WRITE_CSV_H

#include <stdio.h>

#include "read/ids.h"

/* Starts the file with a byte-order mark if an id is not ASCII: without one, Excel garbles it. */
void csv_begin(FILE *out, const struct ids *ids);

/* Quoted if need be. Text that would be taken for a formula gets an apostrophe before it. */
void csv_text(FILE *out, const char *text);

/* A comma, then the number, or nothing if it is not finite. */
void csv_next_number(FILE *out, double number, int digits);

#endif
