/* The inside of a survival data set, in the order in which the caller gave it. */
#ifndef FS_DATA_SURVIVAL_H
#define FS_DATA_SURVIVAL_H

#include "data/covariates.h"
#include "data/dates.h"
#include "data/left_out.h"
#include "data/population.h"
#include "frailscan/survival.h"

enum { FS_MAX_STRATA = 1000000 };

struct frailscan_survival {
    fs_arena arena;
    int64_t n;
    int32_t *unit;
    double *time;
    int32_t *event;
    fs_covariates covariates;
    const fs_dates *dates; /* or NULL */
    fs_left_out rows;

    /* For a report that no analysis labels. Each is 0 if it does not apply. */
    double horizon;
    int32_t n_rows_read, n_rows_used;

    /* Each of these is NULL unless it was set. */
    double *entry;
    int32_t *stratum;
    int32_t n_strata;     /* one more than the highest */
    char **stratum_names; /* for messages, if the intake made the strata */
    int32_t *competes;
    const fs_population *population;
};

/* False for an individual who leaves on entering, and so is in no cohort. */
static inline bool fs_is_ever_at_risk(const frailscan_survival *self, int64_t i)
{
    return self->entry == NULL || self->entry[i] == 0 || self->entry[i] < self->time[i];
}

/* Warns if follow-up goes on long after the life table ends. Call it once the times are final. */
void fs_warn_of_life_table_lag(frailscan_context *ctx, const frailscan_survival *patients);

/* The copy goes with the arena. */
frailscan_status fs_survival_copy(frailscan_context *ctx, fs_arena *arena,
                                  const frailscan_survival *self, const frailscan_survival **copy);

/* NULL gives NULL. Check the arena afterwards. */
char **fs_copy_stratum_names(fs_arena *arena, char *const *names, int32_t count);

#endif
