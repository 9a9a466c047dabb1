/* From bands of ages and periods of years to a rate for each single age and year in which the
 * patients may be at risk. */
#include <stdlib.h>

#include "data/population.h"
#include "intake/life/life.h"
#include "text/day.h"

/* From this age few are at risk, and offices leave out rates here and there. */
enum { SPARSE_AGES = 100 };

/* One group's bands in one period. */
typedef struct {
    const fs_life_band *bands;
    int32_t count;
} period;

typedef struct {
    fs_reading *reading;
    const struct fs_life_intake *life;
    const fs_life_band *bands;
    int32_t first_year, last_start, last_year; /* of the patients' follow-up */
    bool has_one_period;
    fs_life_page *pages;
    fs_life_page *holes; /* the same, with 1 for a rate that is lacking and must not be needed */
    bool has_holes;

    /* The first of each thing that the user is told of. */
    const fs_life_band *wide_band, *long_period;
    int32_t skipped_year;
    int64_t n_filled;
    fs_life_cell_name filled;
} binder;

static const char *group_name(const binder *self, int32_t group)
{
    return self->life->n_shared > 0 ? self->life->group_names[group] : NULL;
}

static bool is_same_period(const fs_life_band *a, const fs_life_band *b)
{
    return a->first_year == b->first_year && a->last_year == b->last_year;
}

/* ---- Years ---- */

/* Lists the periods of one group that have any rate. */
static int32_t list_periods(const fs_life_band *bands, int64_t n, period *periods)
{
    int32_t count = 0;
    for (int64_t first = 0, end = 0; first < n; first = end) {
        bool has_rate = false;
        for (; end < n && is_same_period(&bands[first], &bands[end]); end++) {
            has_rate |= !isnan(bands[end].rate);
        }
        periods[count] = (period){bands + first, (int32_t)(end - first)};
        count += has_rate;
    }
    return count;
}

/* Of the periods that hold the year, the one whose middle is nearest, and of those the latest. If
 * none holds it, the last before it. */
static period choose_period(binder *self, const period *periods, int32_t count, int32_t year)
{
    period chosen = periods[0];
    int32_t nearest = INT32_MAX;
    for (const period *at = periods; at < periods + count && at->bands->first_year <= year; at++) {
        int32_t distance = abs(at->bands->first_year + at->bands->last_year - 2 * year);
        bool holds = year <= at->bands->last_year;
        if (holds ? distance <= nearest : nearest == INT32_MAX) {
            chosen = *at;
            nearest = holds ? distance : nearest;
        }
    }
    if (nearest == INT32_MAX && self->skipped_year == 0) {
        self->skipped_year = year;
    }
    if (chosen.bands->last_year > chosen.bands->first_year && self->long_period == NULL) {
        self->long_period = chosen.bands;
    }
    return chosen;
}

/* ---- Ages ---- */

static void spread_bands(binder *self, period from, const fs_life_page *page, double *rates)
{
    for (int32_t i = 0; i < page->n_ages; i++) {
        rates[i] = NAN;
    }
    for (const fs_life_band *band = from.bands; band < from.bands + from.count; band++) {
        int32_t first = band->age - page->first_age;
        for (int32_t i = first; i < first + band->n_ages && i < page->n_ages; i++) {
            rates[i] = band->rate;
        }
        if (band->n_ages > 1 && band->n_ages < FS_OPEN_BAND) {
            self->wide_band = self->wide_band == NULL || band->n_ages > self->wide_band->n_ages
                                  ? band
                                  : self->wide_band;
        }
    }
}

/* Every lacking rate is filled, since a scan's draws may outlive the patients. */
static void fill_holes(binder *self, period from, const fs_life_page *page, double *rates,
                       double *is_hole)
{
    int32_t first = 0;
    int32_t last = page->n_ages - 1;
    while (isnan(rates[first])) {
        first++;
    }
    while (isnan(rates[last])) {
        last--;
    }
    for (int32_t i = 0; i < page->n_ages; i++) {
        int32_t age = page->first_age + i;
        if (!isnan(rates[i])) {
            continue;
        }
        rates[i] = rates[i < first ? first : i - 1];
        bool is_oldest = age >= SPARSE_AGES || (i > last && age >= FS_OLDEST_AGES);
        is_hole[i] = !is_oldest;
        self->has_holes |= !is_oldest;
        if (is_oldest && self->n_filled++ == 0) {
            self->filled =
                fs_name_life_cell(age, from.bands->first_year, group_name(self, from.bands->group));
        }
    }
}

/* ---- Pages ---- */

static int32_t clamp(int32_t value, int32_t least, int32_t most)
{
    return value < least ? least : value > most ? most : value;
}

static fs_life_page outline_page(const binder *self, const period *periods, int32_t count)
{
    int32_t youngest = FS_OLDEST_AGE;
    int32_t oldest = 0;
    int32_t last = 0;
    for (const period *at = periods; at < periods + count; at++) {
        youngest = clamp(at->bands->age, 0, youngest);
        oldest = clamp(at->bands[at->count - 1].age, oldest, FS_OLDEST_AGE);
        last = clamp(at->bands->last_year, last, INT32_MAX);
    }
    int32_t first = clamp(self->first_year, periods->bands->first_year, last);
    last = clamp(self->last_start + FS_OLDEST_AGE, first, last);
    if (self->has_one_period) {
        first = self->first_year;
        last = self->last_year;
    }
    return (fs_life_page){youngest, oldest - youngest + 1, first, last - first + 1, NULL};
}

static frailscan_status make_page(binder *self, const period *periods, int32_t count)
{
    fs_reading *reading = self->reading;
    int32_t group = periods->bands->group;
    fs_life_page *page = &self->pages[group];
    *page = self->holes[group] = outline_page(self, periods, count);
    page->rates = FS_NEW(&reading->intake->arena, double, page->n_ages * page->n_years);
    double *is_hole = FS_NEW(reading->scratch, double, page->n_ages * page->n_years);
    FS_CHECK_ARENA(reading->ctx, &reading->intake->arena);
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    self->holes[group].rates = is_hole;
    for (int32_t i = 0; i < page->n_years; i++) {
        period from = self->has_one_period
                          ? periods[0]
                          : choose_period(self, periods, count, page->first_year + i);
        spread_bands(self, from, page, page->rates + i * page->n_ages);
        fill_holes(self, from, page, page->rates + i * page->n_ages, is_hole + i * page->n_ages);
    }
    return FRAILSCAN_OK;
}

/* A group that has no patients gets a page of one cell. */
static frailscan_status make_pages(binder *self, const bool *is_used)
{
    const struct fs_life_intake *life = self->life;
    fs_reading *reading = self->reading;
    period *periods = FS_TO_FILL(reading->scratch, period, life->n);
    double *nothing = FS_NEW(&reading->intake->arena, double, 1);
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    FS_CHECK_ARENA(reading->ctx, &reading->intake->arena);
    int64_t end = 0;
    for (int32_t group = 0; group < life->groups.count; group++) {
        int64_t first = end;
        while (end < life->n && self->bands[end].group == group) {
            end++;
        }
        self->pages[group] = (fs_life_page){0, 1, 1, 1, nothing};
        int32_t count = list_periods(self->bands + first, end - first, periods);
        if (is_used[group] && count == 0) {
            return FS_BAD_DATA(reading->ctx, -1, "the life table has no rates%s%s",
                               life->n_shared > 0 ? " for " : "", life->group_names[group]);
        }
        FS_TRY(is_used[group] ? make_page(self, periods, count) : FRAILSCAN_OK);
    }
    return FRAILSCAN_OK;
}

/* ---- What the user is told ---- */

static frailscan_status check_holes(const binder *self)
{
    const frailscan_intake *intake = self->reading->intake;
    const double *group = fs_output_values(intake, "life_table_by");
    const double *age = fs_output_values(intake, "age");
    const double *start = fs_output_values(intake, "start");
    const double *entry = fs_output_values(intake, "entry");
    const double *time = fs_output_values(intake, "time");
    for (int32_t i = 0; self->has_holes && i < intake->n; i++) {
        fs_life own = {age[i], fs_year_with_fraction((int32_t)start[i]), (int32_t)group[i], 0};
        const fs_population holes = {self->life->groups.count, self->holes, intake->year_length,
                                     &own};
        fs_life_cell cell = fs_life_cell_at(&holes, 0, entry != NULL ? entry[i] : 0);
        while (cell.hazard == 0 && cell.end <= time[i]) {
            cell = fs_life_cell_after(&holes, 0, cell);
        }
        const fs_life_page *page = &self->holes[own.group];
        if (cell.hazard > 0) {
            fs_life_cell_name name =
                fs_name_life_cell(page->first_age + cell.age, page->first_year + cell.year,
                                  group_name(self, own.group));
            return FS_BAD_DATA(self->reading->ctx, intake->row[i],
                               "`row %d`: the life table has no rate for %s, where this patient is "
                               "at risk. Fill it in",
                               intake->row[i], name.text);
        }
    }
    return FRAILSCAN_OK;
}

static void warn_of_rules(const binder *self)
{
    frailscan_context *ctx = self->reading->ctx;
    const fs_life_band *only = self->bands;
    if (self->has_one_period && only->first_year == 0) {
        fs_warn(ctx, "the life table has no years, so its rates are used for every year");
    } else if (self->has_one_period &&
               (self->first_year < only->first_year || self->last_year > only->last_year)) {
        fs_warn(ctx,
                "the life table has one period, from %d, whose rates are used for every year from "
                "%d to %d",
                only->first_year, self->first_year, self->last_year);
    }
    if (self->long_period != NULL) {
        fs_warn(ctx,
                "the life table is abridged to periods, such as %d-%d. Each year takes the rates "
                "of the period that holds it, or of several, the one whose middle is nearest",
                self->long_period->first_year, self->long_period->last_year);
    }
    if (self->skipped_year != 0) {
        fs_warn(ctx,
                "the life table is abridged, and skips years such as %d. Each takes the rates of "
                "the last year before it",
                self->skipped_year);
    }
    if (self->wide_band != NULL) {
        fs_warn(ctx,
                "the life table is abridged to bands of ages, such as %d-%d. The rate is taken as "
                "constant within each, and a probability as that of the whole band",
                self->wide_band->age, self->wide_band->age + self->wide_band->n_ages - 1);
    }
    if (self->n_filled > 0) {
        fs_warn(ctx,
                "the life table has no rate for %s. At the oldest ages, a missing rate is taken "
                "from the age below",
                self->filled.text);
    }
}

static void survey_patients(binder *self, bool *is_used)
{
    const frailscan_intake *intake = self->reading->intake;
    const double *group = fs_output_values(intake, "life_table_by");
    const double *start = fs_output_values(intake, "start");
    const double *time = fs_output_values(intake, "time");
    double first = start[0];
    double last = start[0];
    double exit = start[0];
    for (int32_t i = 0; i < intake->n; i++) {
        is_used[(int32_t)group[i]] = true;
        first = fmin(first, start[i]);
        last = fmax(last, start[i]);
        double years = fmin(time[i] / intake->year_length, FS_OLDEST_AGE);
        exit = fmax(exit, start[i] + years * FS_DAYS_IN_YEAR);
    }
    self->first_year = fs_date_of((int32_t)first).year;
    self->last_start = fs_date_of((int32_t)last).year;
    self->last_year = fs_date_of((int32_t)exit).year;
}

frailscan_status fs_make_life_pages(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    const struct fs_life_intake *life = self->at_risk->life;
    int32_t n_groups = life->groups.count;
    binder all = {self,
                  life,
                  fs_join_life_parts(self->scratch, life),
                  .has_one_period = true,
                  .pages = FS_NEW(&intake->arena, fs_life_page, n_groups),
                  .holes = FS_NEW(self->scratch, fs_life_page, n_groups)};
    bool *is_used = FS_NEW(self->scratch, bool, n_groups);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int64_t i = 0; i < life->n; i++) {
        all.has_one_period &= is_same_period(all.bands, &all.bands[i]);
    }
    if (intake->n > 0) {
        survey_patients(&all, is_used);
    }
    FS_TRY(make_pages(&all, is_used));
    FS_TRY(check_holes(&all));
    warn_of_rules(&all);
    intake->life_table = (frailscan_life_table){.n_groups = n_groups, .pages = all.pages};
    return FRAILSCAN_OK;
}
