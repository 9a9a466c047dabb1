/* What registries add to a table of patients: entries, a period, strata and a life table. */
#include <string.h>

#include "data/survival.h"
#include "intake/calendar.h"
#include "intake/life/life.h"
#include "intake/readers.h"
#include "text/day.h"
#include "text/number.h"

frailscan_status fs_read_ages(fs_reading *self, const fs_column *column)
{
    fs_uses uses;
    double *age = NULL;
    FS_TRY(fs_find_uses(self, column, &uses));
    FS_TRY(fs_add_output(self, "age", "age_at_start", &age));
    FS_TRY(fs_read_numbers(self, column, &uses, false, age));
    for (int32_t i = 0; i < self->intake->n; i++) {
        if (age[i] < 0 || age[i] > FS_OLDEST_AGE) {
            return FS_BAD_CELL(self, column, self->intake->row[i],
                               "is not an age in years. If ages are in days, divide them by "
                               "365.25; if it stands for a missing value, list it in `missing`");
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_entries(fs_reading *self, const double *entry, const double *time)
{
    const fs_column *column = fs_column_for(self, "entry");
    int32_t n_empty = 0;
    int32_t first = -1;
    for (int32_t i = 0; column != NULL && i < self->intake->n; i++) {
        int32_t row = self->intake->row[i];
        if (entry[i] > time[i]) {
            return FS_BAD_CELL(self, column, row,
                               "is after the exit, at %.6g. Both are times since the same origin",
                               time[i]);
        }
        if (entry[i] > 0 && entry[i] == time[i] && n_empty++ == 0) {
            first = row;
        }
    }
    if (n_empty > 0) {
        fs_warn_of_cell(
            self, column, first,
            "is also the exit. Such rows, %d in all, are never at risk and are left out", n_empty);
    }
    return FRAILSCAN_OK;
}

static frailscan_status read_period(fs_reading *self, const char *text, double days[2])
{
    char *from = fs_copy_text(self->scratch, text);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    char *comma = strchr(from, ',');
    if (comma == NULL) {
        return FS_BAD_ARGUMENT(self->ctx, "`period` takes two dates, as in 2020-01-01,2022-01-01");
    }
    char *to = fs_trim(comma + 1, comma + 1 + strlen(comma + 1));
    FS_TRY(
        fs_read_date_setting(self, &self->start_style, "period", fs_trim(from, comma), &days[0]));
    FS_TRY(fs_read_date_setting(self, &self->start_style, "period", to, &days[1]));
    return days[0] < days[1] ? FRAILSCAN_OK
                             : FS_BAD_ARGUMENT(self->ctx, "`period` must end after it begins");
}

/* Whoever is never at risk in the period gets an infinite entry. */
static frailscan_status keep_to_period(fs_reading *self, const char *text, double *entry,
                                       double *time)
{
    double days[2] = {0, 0};
    FS_TRY(read_period(self, text, days));
    double day = self->intake->year_length / FS_DAYS_IN_YEAR;
    for (int32_t i = 0; i < self->intake->n; i++) {
        double opens = (days[0] - self->start[i]) * day;
        double closes = (days[1] - self->start[i]) * day;
        if (time[i] >= closes) {
            time[i] = closes;
            fs_censor_row(self, i);
        }
        entry[i] = closes > 0 ? fmax(entry[i], opens) : INFINITY;
    }
    return FRAILSCAN_OK;
}

static frailscan_status keep_those_at_risk(fs_reading *self, const double *entry,
                                           const double *time)
{
    frailscan_intake *intake = self->intake;
    int32_t n = 0;
    for (int32_t i = 0; i < intake->n; i++) {
        if (entry[i] > 0 && entry[i] >= time[i]) {
            continue;
        }
        for (int32_t j = 0; j < intake->n_outputs; j++) {
            intake->outputs[j].values[n] = intake->outputs[j].values[i];
        }
        intake->row[n] = intake->row[i];
        intake->unit[n++] = intake->unit[i];
    }
    bool was_empty = intake->n == 0;
    intake->n = n;
    return n > 0 || was_empty
               ? FRAILSCAN_OK
               : FS_BAD_DATA(self->ctx, -1, "nobody is ever at risk: check `entry` or `period`");
}

static frailscan_status delay_entries(fs_reading *self)
{
    const char *period = fs_setting_value(self->table, NULL, "period");
    double *time = fs_output_values(self->intake, "time");
    double *entry = fs_output_values(self->intake, "entry");
    if (entry == NULL && period == NULL) {
        return FRAILSCAN_OK;
    }
    FS_TRY(entry != NULL ? check_entries(self, entry, time)
                         : fs_add_output(self, "entry", "entry", &entry));
    if (period != NULL) {
        FS_TRY(keep_to_period(self, period, entry, time));
        FS_TRY(fs_tie_near_times(self));
    }
    return keep_those_at_risk(self, entry, time);
}

static frailscan_status check_strata(fs_reading *self)
{
    const frailscan_intake *intake = self->intake;
    const double *stratum = fs_output_values(intake, "strata");
    const double *event = fs_output_values(intake, "event");
    if (stratum == NULL || intake->strata.count == 1) {
        return FRAILSCAN_OK;
    }
    bool *has_event = FS_NEW(self->scratch, bool, intake->strata.count);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < intake->n; i++) {
        has_event[(int32_t)stratum[i]] |= event[i] == 1;
    }
    for (int32_t i = 0; i < intake->n; i++) {
        if (!has_event[(int32_t)stratum[i]]) {
            return FS_BAD_DATA(self->ctx, intake->row[i],
                               "`row %d`: the stratum with %s has no event, so it has no baseline "
                               "hazard. Merge it with another, or drop its rows",
                               intake->row[i], intake->stratum_names[(int32_t)stratum[i]]);
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status place_in_life_table(fs_reading *self)
{
    if (!self->start_style.has_origin) {
        return FS_BAD_ARGUMENT(self->ctx,
                               "a `life_table` needs calendar dates, but `start` counts days from "
                               "an unknown origin. Pass `date_format=excel`, sas or stata");
    }
    double *start = NULL;
    FS_TRY(fs_add_output(self, "start", "start", &start));
    for (int32_t i = 0; i < self->intake->n; i++) {
        start[i] = floor(self->start[i]);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_settle_follow_up(fs_reading *self)
{
    FS_TRY(self->at_risk != NULL ? place_in_life_table(self) : FRAILSCAN_OK);
    FS_TRY(fs_tie_near_times(self));
    return delay_entries(self);
}

frailscan_status fs_arrange_registry(fs_reading *self)
{
    FS_TRY(check_strata(self));
    if (self->at_risk == NULL) {
        return FRAILSCAN_OK;
    }
    FS_TRY(fs_find_groups(self));
    return fs_make_life_pages(self);
}

frailscan_status fs_give_registry(frailscan_context *ctx, fs_arena *scratch,
                                  const frailscan_intake *intake, frailscan_survival *patients)
{
    const double *entry = fs_output_values(intake, "entry");
    const int32_t *stratum = fs_whole_output(scratch, intake, "strata");
    const int32_t *competes = fs_whole_output(scratch, intake, "competing");
    const int32_t *group = fs_whole_output(scratch, intake, "life_table_by");
    const int32_t *day = fs_whole_output(scratch, intake, "start");
    FS_CHECK_ARENA(ctx, scratch);
    int64_t n = intake->n;
    FS_TRY(entry != NULL ? frailscan_survival_set_entries(ctx, patients, n, entry) : FRAILSCAN_OK);
    FS_TRY(stratum != NULL ? frailscan_survival_set_strata(ctx, patients, n, stratum)
                           : FRAILSCAN_OK);
    patients->stratum_names =
        fs_copy_stratum_names(&patients->arena, intake->stratum_names, intake->strata.count);
    FS_CHECK_ARENA(ctx, &patients->arena);
    FS_TRY(competes != NULL ? frailscan_survival_set_competing(ctx, patients, n, competes)
                            : FRAILSCAN_OK);
    return group != NULL ? frailscan_survival_set_life_table(ctx, patients, &intake->life_table, n,
                                                             group, fs_output_values(intake, "age"),
                                                             day, intake->year_length)
                         : FRAILSCAN_OK;
}
