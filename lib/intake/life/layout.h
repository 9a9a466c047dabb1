/* Which of a life table's columns holds what. */
#ifndef FS_INTAKE_LIFE_LAYOUT_H
#define FS_INTAKE_LIFE_LAYOUT_H

#include "intake/life/headings.h"

/* A column of rates, and the columns of its block. */
typedef struct {
    const fs_heading *heading;
    const fs_column *age, *year; /* NULL if its heading or a title tells */
} fs_rate_column;

typedef struct {
    fs_headings top;
    int32_t n_rates; /* 0 if an optional table turns out to be none */
    fs_rate_column *rates;
    fs_measure measure; /* FS_NO_MEASURE if nothing says */
    double per;         /* likewise 0 */

    const fs_column *sex; /* or NULL */
    int32_t n_shared;
    int32_t shared_sex;       /* or -1 */
    const char **names;       /* of the shared columns */
    const fs_column **shared; /* NULL for a sex that headings or titles tell */

    /* Of each column: the text that a row must have there to count, or NULL. */
    const char **only;
} fs_life_layout;

frailscan_status fs_find_life_layout(fs_reading *self, fs_life_layout *layout);

#endif
