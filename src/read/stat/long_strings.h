/* The strL columns of Stata's format 119, which ReadStat looks up as if it were 118. */
#ifndef SRC_READ_STAT_LONG_STRINGS_H
#define SRC_READ_STAT_LONG_STRINGS_H

#include "read/bytes/bytes.h"
#include "read/stat/binary.h"

struct long_strings {
    struct binary file;
    uint64_t first_row, row_size;
    uint64_t n_columns;
    int64_t *offsets; /* of each column in a row, or -1 if it is no strL */
    int64_t count;
    struct long_string *strings; /* by row and column */
};

/* It is empty for any other file. */
struct long_strings long_strings_of(const struct bytes *bytes);
void long_strings_free(struct long_strings *strings);

/* The text of a cell, or NULL if ReadStat's is to stand. */
const char *long_string_at(const struct long_strings *strings, int64_t row, int32_t column);

#endif
