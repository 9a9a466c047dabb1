/* The inside of a study: its table of outcomes. */
#ifndef FS_SIMULATE_STUDY_H
#define FS_SIMULATE_STUDY_H

#include "base/arena.h"
#include "frailscan/study.h"

enum { FS_OUTCOMES = FRAILSCAN_OUTCOME_WINDOW_EFFECT + 1 };

struct frailscan_study {
    fs_arena arena;
    fs_arena table_arena; /* replaced as the table grows */
    int64_t n_rows, capacity;
    double *table; /* a row of FS_OUTCOMES for each data set */
};

/* `rows` may lie in the study's own table. */
frailscan_status fs_study_append(frailscan_context *ctx, frailscan_study *self, int64_t n_rows,
                                 const double *rows);

#endif
