#include "data/cohort_registry.h"

#include "base/sort.h"

static int compare_entries(const void *first, const void *second, const void *data)
{
    const double *entry = data;
    double a = entry[*(const int32_t *)first];
    double b = entry[*(const int32_t *)second];
    return (a > b) - (a < b);
}

static frailscan_status add_entries(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                    const double *entry, fs_cohort *self)
{
    for (int64_t i = 0; entry != NULL && i < self->n; i++) {
        self->n_late += entry[self->row[i]] > 0;
    }
    if (self->n_late == 0 || entry == NULL) {
        return FRAILSCAN_OK;
    }
    self->entry = FS_NEW(arena, double, self->n);
    self->late = FS_NEW(arena, int32_t, self->n_late);
    int32_t *spare = FS_NEW(scratch, int32_t, self->n_late);
    FS_CHECK_ARENA(ctx, arena);
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t i = 0, place = 0; i < self->n; i++) {
        self->entry[i] = entry[self->row[i]];
        if (self->entry[i] > 0) {
            self->late[place++] = i;
        }
    }
    fs_sort(self->late, spare, self->n_late, sizeof *self->late, compare_entries, self->entry);
    return FRAILSCAN_OK;
}

static frailscan_status add_strata(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                   const frailscan_survival *patients, fs_cohort *self)
{
    if (patients->stratum == NULL) {
        return FRAILSCAN_OK;
    }
    int32_t *rank = FS_NEW(scratch, int32_t, patients->n_strata); /* from 1, among those in use */
    FS_CHECK_ARENA(ctx, scratch);
    for (int64_t i = 0; i < self->n; i++) {
        rank[patients->stratum[self->row[i]]] = 1;
    }
    self->n_strata = 0;
    for (int32_t s = 0; s < patients->n_strata; s++) {
        rank[s] = rank[s] != 0 ? ++self->n_strata : 0;
    }
    if (self->n_strata == 1) {
        return FRAILSCAN_OK;
    }
    self->stratum = FS_NEW(arena, int32_t, self->n);
    FS_CHECK_ARENA(ctx, arena);
    for (int64_t i = 0; i < self->n; i++) {
        self->stratum[i] = rank[patients->stratum[self->row[i]]] - 1;
    }
    return FRAILSCAN_OK;
}

/* One stratum's chance of being under observation, as time goes by. */
typedef struct {
    double chance;
    double at_risk;
    double leaving, censored; /* at the present time */
    double last_seen;         /* how many `chance` stood for when the risk set ran empty */
} observation;

static void observe_entry(observation *self)
{
    double before = self->at_risk > 0 ? self->at_risk : self->last_seen;
    self->at_risk++;
    self->chance *= before > 0 ? self->at_risk / before : 1;
}

/* The chance never falls to 0, so that those who enter later can take it up. */
static void observe_exits(observation *self)
{
    if (self->leaving == 0) {
        return;
    }
    double kept = self->censored < self->at_risk ? self->at_risk - self->censored : self->at_risk;
    self->chance *= kept / self->at_risk;
    self->last_seen = kept;
    self->at_risk -= self->leaving;
    self->leaving = self->censored = 0;
}

static void set_uncensored(fs_cohort *self, observation *strata)
{
    for (int64_t i = 0; i < self->n; i++) {
        observation *own = &strata[fs_stratum_of(self, i)];
        own->chance = 1;
        own->at_risk += fs_entry_of(self, i) == 0;
    }
    for (int64_t first = 0, end = 0, next = 0; first < self->n; first = end) {
        while (next < self->n_late && self->entry[self->late[next]] < self->time[first]) {
            observe_entry(&strata[fs_stratum_of(self, self->late[next++])]);
        }
        for (; end < self->n && self->time[end] == self->time[first]; end++) {
            observation *own = &strata[fs_stratum_of(self, end)];
            self->uncensored[end] = own->chance;
            own->leaving++;
            own->censored += !self->event[end] && !self->competes[end];
        }
        for (int64_t i = first; i < end; i++) {
            observe_exits(&strata[fs_stratum_of(self, i)]);
        }
    }
}

static frailscan_status add_competing(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                      const int32_t *competes, fs_cohort *self)
{
    bool any = false;
    for (int64_t i = 0; competes != NULL && i < self->n && !any; i++) {
        any = competes[self->row[i]] != 0;
    }
    if (!any) {
        return FRAILSCAN_OK;
    }
    self->competes = FS_NEW(arena, uint8_t, self->n);
    self->uncensored = FS_NEW(arena, double, self->n);
    observation *strata = FS_NEW(scratch, observation, self->n_strata);
    FS_CHECK_ARENA(ctx, arena);
    FS_CHECK_ARENA(ctx, scratch);
    for (int64_t i = 0; i < self->n; i++) {
        self->competes[i] = competes[self->row[i]] != 0;
    }
    set_uncensored(self, strata);
    return FRAILSCAN_OK;
}

static frailscan_status add_lives(frailscan_context *ctx, fs_arena *arena,
                                  const fs_population *population, fs_cohort *self)
{
    if (population == NULL) {
        return FRAILSCAN_OK;
    }
    fs_population *sorted = FS_COPY(arena, fs_population, 1, population);
    fs_life *lives = FS_NEW(arena, fs_life, self->n);
    FS_CHECK_ARENA(ctx, arena);
    for (int64_t i = 0; i < self->n; i++) {
        lives[i] = population->lives[self->row[i]];
    }
    sorted->lives = lives;
    self->population = sorted;
    return FRAILSCAN_OK;
}

frailscan_status fs_cohort_add_registry(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                        const frailscan_survival *patients, fs_cohort *self)
{
    FS_TRY(add_entries(ctx, arena, scratch, patients->entry, self));
    FS_TRY(add_strata(ctx, arena, scratch, patients, self));
    FS_TRY(add_competing(ctx, arena, scratch, patients->competes, self));
    return add_lives(ctx, arena, patients->population, self);
}

/* `member` has one individual of each stratum. */
static bool varies_within_strata(const fs_cohort *self, const int32_t *member, int32_t j)
{
    const double *z = self->covariates.z + j;
    int64_t count = self->covariates.count;
    for (int64_t i = 0; i < self->n; i++) {
        if (z[i * count] != z[member[self->stratum[i]] * count]) {
            return true;
        }
    }
    return false;
}

frailscan_status fs_cohort_check_strata(frailscan_context *ctx, fs_arena *arena,
                                        const frailscan_survival *patients, const fs_cohort *self)
{
    if (self->stratum == NULL) {
        return FRAILSCAN_OK;
    }
    int32_t *member = FS_NEW(arena, int32_t, self->n_strata);
    bool *has_event = FS_NEW(arena, bool, self->n_strata);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t i = 0; i < self->n; i++) {
        member[self->stratum[i]] = i;
        has_event[self->stratum[i]] |= self->event[i];
    }
    for (int32_t s = 0; s < self->n_strata; s++) {
        int32_t row = self->row[member[s]];
        if (!has_event[s] && patients->stratum_names != NULL) {
            return FS_BAD_DATA(
                ctx, row,
                "the stratum with %s has no event in the time that is scanned, so it "
                "has no baseline hazard: merge it with another",
                patients->stratum_names[patients->stratum[row]]);
        }
        if (!has_event[s]) {
            return FS_BAD_DATA(ctx, row,
                               "stratum %d has no event, so it has no baseline hazard: merge it "
                               "with another",
                               patients->stratum[row]);
        }
    }
    for (int32_t j = 0; j < self->covariates.count; j++) {
        if (!varies_within_strata(self, member, j)) {
            return FS_BAD_DATA(ctx, -1,
                               "covariate \"%s\" does not vary within any of the `strata`, which "
                               "adjust for it already: leave it out",
                               self->covariates.names[j]);
        }
    }
    return FRAILSCAN_OK;
}
