/* The inside of an intake. */
#ifndef FS_INTAKE_INTAKE_H
#define FS_INTAKE_INTAKE_H

#include "base/arena.h"
#include "data/left_out.h"
#include "data/life_table.h"
#include "frailscan/intake.h"
#include "intake/names.h"
#include "text/period.h"

typedef struct {
    const char *role;
    const char *name;
    double *values; /* of each element */
} fs_output;

typedef struct {
    const char *column;
    int64_t n_rows;
} fs_gap_count;

/* While its columns are being read, its elements are the rows that are kept. */
struct frailscan_intake {
    fs_arena arena;
    frailscan_table_kind kind;
    int32_t n_read;
    int32_t n_used;
    int32_t n_units;
    int32_t n; /* elements */
    int32_t *row;
    int32_t *unit;
    int32_t n_outputs;
    fs_output *outputs;
    int32_t n_gaps;
    fs_gap_count *gaps;
    fs_left_out left_out;

    fs_names strata;                    /* the key of each */
    char **stratum_names;               /* for messages, if they are of patients */
    fs_period_kind date_kind;           /* what each date stands for */
    const frailscan_calendar *calendar; /* or NULL */
    frailscan_areal *areal;             /* without its covariates, if rows had to be tabulated */

    double year_length;              /* in the unit of the patients' times, if they have a start */
    frailscan_life_table life_table; /* that patients were read against */
    const struct fs_life_intake *life; /* if this is a life table */
};

/* The values of the first output with this role, or NULL. */
double *fs_output_values(const frailscan_intake *self, const char *role);

#endif
