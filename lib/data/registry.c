/* What registries add to survival data: entry times, strata, competing events and a life table. */
#include <inttypes.h>
#include <math.h>

#include "base/check.h"
#include "data/survival.h"
#include "text/day.h"

/* Life tables are published a year or two late, so only a longer lag is worth a warning. */
enum { USUAL_LAG = 3 };

static frailscan_status open_column(frailscan_context *ctx, const frailscan_survival *patients,
                                    int64_t n)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    return fs_check_count(ctx, "n", n, patients->n, patients->n);
}

/* Hands what `arena` holds to the patients, unless `status` or the arena has failed. */
static frailscan_status keep(frailscan_context *ctx, frailscan_status status, fs_arena *arena,
                             frailscan_survival *patients)
{
    if (status == FRAILSCAN_OK && arena->failed) {
        status = FS_NO_MEMORY(ctx);
    }
    if (status == FRAILSCAN_OK) {
        fs_arena_move(&patients->arena, arena);
    }
    fs_arena_free(arena);
    return status;
}

static frailscan_status refuse_both(frailscan_context *ctx)
{
    return FS_BAD_ARGUMENT(ctx,
                           "a `life_table` and `competing` events are two ways to set other "
                           "deaths aside, so choose one. Either goes with `entry` and `strata`");
}

/* The table must reach back to each individual's entry; its last age and year extend. */
static frailscan_status check_cover(frailscan_context *ctx, const fs_population *population,
                                    int64_t n, const double *entry)
{
    const double day = 1 / FS_DAYS_IN_YEAR; /* calendar years differ in length */
    for (int64_t i = 0; population != NULL && i < n; i++) {
        const fs_life *life = &population->lives[i];
        const fs_life_page *page = &population->pages[life->group];
        double years = entry != NULL ? entry[i] / population->year_length : 0;
        if (life->age + years + 2 * day < page->first_age) {
            return FS_BAD_DATA(ctx, i,
                               "the life table starts at age %d, so it does not cover a patient "
                               "who is at risk from the age of %.4g",
                               page->first_age, life->age + years);
        }
        if (life->year + years + (years > 0 ? 2 * day : 0) < page->first_year) {
            return FS_BAD_DATA(ctx, i,
                               "the life table starts in %d, so it does not cover a patient who is "
                               "at risk from %.0f",
                               page->first_year, floor(life->year + years));
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_entries(frailscan_context *ctx, const frailscan_survival *patients,
                                      const double *entry)
{
    FS_TRY(fs_check_not_negative(ctx, "entry", patients->n, entry));
    for (int64_t i = 0; i < patients->n; i++) {
        if (entry[i] > patients->time[i]) {
            return FS_BAD_DATA(ctx, i, "the exit at %.8g comes before the entry at %.8g",
                               patients->time[i], entry[i]);
        }
        if (entry[i] > 0 && entry[i] == patients->time[i] && patients->event[i]) {
            return FS_BAD_DATA(ctx, i,
                               "an event falls at the very time of entry, %.8g, with no time at "
                               "risk before it",
                               entry[i]);
        }
    }
    return check_cover(ctx, patients->population, patients->n, entry);
}

frailscan_status frailscan_survival_set_entries(frailscan_context *ctx,
                                                frailscan_survival *patients, int64_t n,
                                                const double *entry)
{
    FS_TRY(open_column(ctx, patients, n));
    FS_NEED(ctx, entry);
    FS_TRY(check_entries(ctx, patients, entry));
    fs_arena arena = {0};
    double *copy = FS_COPY(&arena, double, n, entry);
    FS_TRY(keep(ctx, FRAILSCAN_OK, &arena, patients));
    patients->entry = copy;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_set_strata(frailscan_context *ctx, frailscan_survival *patients,
                                               int64_t n, const int32_t *stratum)
{
    FS_TRY(open_column(ctx, patients, n));
    FS_NEED(ctx, stratum);
    int32_t last = 0;
    for (int64_t i = 0; i < n; i++) {
        if (stratum[i] < 0 || stratum[i] >= FS_MAX_STRATA) {
            return FS_BAD_DATA(ctx, i,
                               "stratum[%" PRId64 "] is %d, but strata are numbered from 0 to %d",
                               i, stratum[i], FS_MAX_STRATA - 1);
        }
        last = stratum[i] > last ? stratum[i] : last;
    }
    fs_arena arena = {0};
    int32_t *copy = FS_COPY(&arena, int32_t, n, stratum);
    FS_TRY(keep(ctx, FRAILSCAN_OK, &arena, patients));
    patients->stratum_names = NULL;
    patients->stratum = copy;
    patients->n_strata = last + 1;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_set_competing(frailscan_context *ctx,
                                                  frailscan_survival *patients, int64_t n,
                                                  const int32_t *competes)
{
    FS_TRY(open_column(ctx, patients, n));
    FS_NEED(ctx, competes);
    if (patients->population != NULL) {
        return refuse_both(ctx);
    }
    for (int64_t i = 0; i < n; i++) {
        if (competes[i] != 0 && (competes[i] != 1 || patients->event[i])) {
            return FS_BAD_DATA(ctx, i,
                               "competes[%" PRId64 "] is %d, but must be 0, or 1 for an individual "
                               "whose event is 0",
                               i, competes[i]);
        }
    }
    fs_arena arena = {0};
    int32_t *copy = FS_COPY(&arena, int32_t, n, competes);
    FS_TRY(keep(ctx, FRAILSCAN_OK, &arena, patients));
    patients->competes = copy;
    return FRAILSCAN_OK;
}

static frailscan_status place_life(frailscan_context *ctx, fs_population *self, int64_t i,
                                   int32_t group, double age, int32_t day)
{
    if (group < 0 || group >= self->n_groups) {
        return FS_BAD_DATA(ctx, i, "group[%" PRId64 "] is %d, but the life table has %d groups", i,
                           group, self->n_groups);
    }
    if (!(age >= 0 && age <= FS_OLDEST_AGE)) {
        return FS_BAD_DATA(ctx, i, "an age of %g cannot be in years%s", age,
                           age > 0 ? "; if it is in days, divide it by 365.25" : "");
    }
    if (day < FS_FIRST_DAY || day > FS_LAST_DAY) {
        return FS_BAD_DATA(ctx, i, "day[%" PRId64 "] is %d, which is not in the years 1 to 9999", i,
                           day);
    }
    self->lives[i] = (fs_life){age, fs_year_with_fraction(day), group, day};
    return FRAILSCAN_OK;
}

/* Times in days that are taken for years would otherwise pass, as the last age extends. */
static frailscan_status check_exits(frailscan_context *ctx, const frailscan_survival *patients,
                                    const fs_population *self)
{
    for (int64_t i = 0; i < patients->n; i++) {
        const fs_life *life = &self->lives[i];
        double years = patients->time[i] / self->year_length;
        if (life->age + years > FS_OLDEST_AGE) {
            return FS_BAD_DATA(ctx, i,
                               "a patient aged %.4g is followed for %.4g years, to an age that "
                               "nobody reaches: check the unit of the times",
                               life->age, years);
        }
    }
    return FRAILSCAN_OK;
}

void fs_warn_of_life_table_lag(frailscan_context *ctx, const frailscan_survival *patients)
{
    const fs_population *self = patients->population;
    double lag = 0;
    for (int64_t i = 0; self != NULL && i < patients->n; i++) {
        const fs_life *life = &self->lives[i];
        const fs_life_page *page = &self->pages[life->group];
        double last_seen = life->year + patients->time[i] / self->year_length;
        if (fs_is_ever_at_risk(patients, i)) {
            lag = fmax(lag, last_seen - page->first_year - page->n_years);
        }
    }
    if (lag > USUAL_LAG) {
        fs_warn(ctx,
                "follow-up goes on for %.0f years after the life table ends; the rates of its last "
                "year are used for them",
                lag);
    }
}

static frailscan_status place_lives(frailscan_context *ctx, const frailscan_survival *patients,
                                    const int32_t *group, const double *age, const int32_t *day,
                                    fs_population *self)
{
    for (int64_t i = 0; i < patients->n; i++) {
        FS_TRY(place_life(ctx, self, i, group != NULL ? group[i] : 0, age[i], day[i]));
    }
    FS_TRY(check_cover(ctx, self, patients->n, patients->entry));
    return check_exits(ctx, patients, self);
}

frailscan_status frailscan_survival_set_life_table(frailscan_context *ctx,
                                                   frailscan_survival *patients,
                                                   const frailscan_life_table *table, int64_t n,
                                                   const int32_t *group, const double *age,
                                                   const int32_t *day, double year_length)
{
    FS_TRY(open_column(ctx, patients, n));
    FS_NEED(ctx, table);
    FS_NEED(ctx, age);
    FS_NEED(ctx, day);
    if (table->n_groups > 1) {
        FS_NEED(ctx, group);
    }
    FS_TRY(fs_check_range(ctx, "year_length", year_length, 1e-100, 1e100));
    if (patients->competes != NULL) {
        return refuse_both(ctx);
    }
    fs_arena arena = {0};
    fs_life *lives = FS_NEW(&arena, fs_life, n);
    const fs_population no_lives = {table->n_groups, table->pages, year_length, lives};
    fs_population *self = arena.failed ? NULL : fs_population_copy(&arena, &no_lives, 0);
    frailscan_status status = FRAILSCAN_OK;
    if (!arena.failed && self != NULL) {
        self->lives = lives;
        status = place_lives(ctx, patients, group, age, day, self);
    }
    FS_TRY(keep(ctx, status, &arena, patients));
    patients->population = self;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_follow_up(frailscan_context *ctx,
                                              const frailscan_survival *patients,
                                              const double **entry, const int32_t **stratum,
                                              const int32_t **competes)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    FS_GIVE(entry, patients->entry);
    FS_GIVE(stratum, patients->stratum);
    FS_GIVE(competes, patients->competes);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_life(frailscan_context *ctx, const frailscan_survival *patients,
                                         int64_t individual, int32_t *group, double *age,
                                         int32_t *day)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    if (patients->population == NULL) {
        return FS_BAD_ARGUMENT(ctx, "the patients have no `life_table`");
    }
    FS_TRY(fs_check_index(ctx, "individual", individual, patients->n));
    const fs_life *life = &patients->population->lives[individual];
    FS_GIVE(group, life->group);
    FS_GIVE(age, life->age);
    FS_GIVE(day, life->day);
    return FRAILSCAN_OK;
}

char **fs_copy_stratum_names(fs_arena *arena, char *const *names, int32_t count)
{
    char **copies = names != NULL ? FS_NEW(arena, char *, count) : NULL;
    for (int32_t i = 0; copies != NULL && i < count; i++) {
        copies[i] = fs_copy_text(arena, names[i]);
    }
    return copies;
}
