/* Columns of numbers. Each function fills one value for each row. */
#ifndef SRC_READ_NUMBERS_H
#define SRC_READ_NUMBERS_H

#include "read/table/table.h"

struct numbers_wanted {
    bool of_counts;            /* which are more likely to have thousands than three decimals */
    const struct ids *missing; /* codes, which say nothing of the decimal mark */
};

/* Reads the cells that are numbers, with the decimal mark that the column shows, and counts them.
 * Any other cell, and a code for a missing value, gives NaN. */
bool find_numbers(const struct table *table, const struct column *column,
                  const struct numbers_wanted *wanted, double *values, int64_t *n_numbers,
                  struct failure *failure);

/* Likewise for a column of measurements in which every cell must be a number. */
bool column_numbers(const struct table *table, const struct column *column, double *values,
                    struct failure *failure);

#endif
