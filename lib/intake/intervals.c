/* The intervals of a space-time scan, and its study period where none is stated. */
#include <stdlib.h>

#include "intake/calendar.h"
#include "intake/readers.h"

enum { WEEK = 7 };

/* The dates of the cases, and of any controls in a second table. */
typedef struct {
    fs_reading *reading;
    const frailscan_intake *tables[2]; /* the second may be the first again */
    frailscan_interval interval;
    int32_t length;
} planner;

static int32_t months_in_interval(const planner *self)
{
    return self->interval == FRAILSCAN_INTERVAL_YEAR    ? 12 * self->length
           : self->interval == FRAILSCAN_INTERVAL_MONTH ? self->length
                                                        : 0;
}

static int32_t days_in_interval(const planner *self)
{
    return self->interval == FRAILSCAN_INTERVAL_WEEK  ? WEEK * self->length
           : self->interval == FRAILSCAN_INTERVAL_DAY ? self->length
                                                      : 0;
}

static fs_period period_of(const frailscan_intake *table, int32_t day)
{
    const double *days = fs_output_values(table, "date");
    return fs_period_of(table->date_kind, day, days != NULL && table->n > 0 ? (int32_t)days[0] : 0);
}

/* ---- The interval ---- */

static frailscan_status read_length(planner *self)
{
    const char *stated = fs_setting_value(self->reading->table, NULL, "interval_length");
    const char *rest = stated != NULL ? stated : "1";
    for (int count = 0; fs_is_digit(*rest) && count < 5; count++) {
        self->length = 10 * self->length + (*rest++ - '0');
    }
    return *rest == '\0' && self->length > 0
               ? FRAILSCAN_OK
               : FS_BAD_ARGUMENT(self->reading->ctx,
                                 "`interval_length` must be a whole number, from 1 to 99999");
}

/* An interval that cut across the periods that date the cases would have the cases of more time, or
 * of less, than it has the population of. */
static frailscan_status check_interval(const planner *self, fs_period_kind kind, const char *stated)
{
    frailscan_context *ctx = self->reading->ctx;
    int32_t months = fs_months_in(kind);
    bool fits = months > 0
                    ? months_in_interval(self) > 0 && months_in_interval(self) % months == 0
                    : self->interval == FRAILSCAN_INTERVAL_WEEK ||
                          (kind == FS_STATA_WEEKS && self->interval == FRAILSCAN_INTERVAL_YEAR);
    if (fits || kind == FS_DAYS || self->interval == FRAILSCAN_INTERVAL_NONE) {
        return FRAILSCAN_OK;
    }
    if (self->interval == FRAILSCAN_INTERVAL_MONTH && months > 0 && kind != FS_YEARS) {
        return FS_BAD_ARGUMENT(ctx,
                               "the dates are whole %ss, so the months of an interval must be a "
                               "multiple of %d. Pass `interval_length=%d`",
                               fs_period_noun(kind), months, months);
    }
    return FS_BAD_ARGUMENT(ctx, "the dates are whole %ss, so `interval` cannot be %s. Leave it out",
                           fs_period_noun(kind), stated != NULL ? stated : "found");
}

/* Unless it is stated, it is the coarser of the periods that the dates are. */
static frailscan_status choose_interval(planner *self)
{
    const char *stated = fs_setting_value(self->reading->table, NULL, "interval");
    fs_period_kind own = self->tables[0]->date_kind;
    fs_period_kind theirs = self->tables[1]->date_kind;
    fs_period_kind kind = own == FS_DAYS || (theirs != FS_DAYS && theirs < own) ? theirs : own;
    FS_TRY(read_length(self));
    if (stated != NULL) {
        self->interval = fs_find_choice(FS_INTERVALS, stated);
    } else if (kind == FS_YEARS) {
        self->interval = FRAILSCAN_INTERVAL_YEAR;
    } else if (fs_months_in(kind) > 0) {
        self->interval = FRAILSCAN_INTERVAL_MONTH;
        self->length *= fs_months_in(kind);
    } else if (kind != FS_DAYS) {
        self->interval = FRAILSCAN_INTERVAL_WEEK;
    } else if (fs_column_for(self->reading, "date") != NULL) {
        return FS_BAD_ARGUMENT(self->reading->ctx, "`date` needs an `interval` by which to count: "
                                                   "year, month, week or day");
    }
    FS_TRY(check_interval(self, own, stated));
    return check_interval(self, theirs, stated);
}

/* ---- The study period ---- */

/* Dates may be labels of longer periods, as Mondays are of weeks and 1 April of a quarter. */
typedef struct {
    fs_period range;
    int64_t count;
    int32_t days_apart;   /* the most that divides the distance between any two */
    int32_t months_apart; /* likewise, of their months */
    bool are_monthly;     /* all are on one day of the month, or on its last */
    bool end_months;
} survey;

static int32_t common_divisor(int32_t a, int32_t b)
{
    for (b = abs(b); b != 0;) {
        int32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static survey survey_dates(const planner *self)
{
    int32_t any = (int32_t)fs_output_values(self->tables[0], "date")[0];
    fs_date other = fs_date_of(any);
    survey dates = {{FS_DAYS, any, any}, .are_monthly = true, .end_months = true};
    bool share_a_day = true;
    for (int j = 0; j < (self->tables[1] != self->tables[0] ? 2 : 1); j++) {
        const double *days = fs_output_values(self->tables[j], "date");
        for (int32_t i = 0; days != NULL && i < self->tables[j]->n; i++, dates.count++) {
            int32_t day = (int32_t)days[i];
            if (dates.days_apart != 1) {
                dates.days_apart = common_divisor(dates.days_apart, day - any);
            }
            if (dates.are_monthly) {
                fs_date own = fs_date_of(day);
                share_a_day &= own.day == other.day;
                dates.end_months &= own.day == fs_month_length(own.year, own.month);
                dates.are_monthly = share_a_day || dates.end_months;
                dates.months_apart = common_divisor(
                    dates.months_apart, 12 * (own.year - other.year) + own.month - other.month);
            }
            dates.range.first = day < dates.range.first ? day : dates.range.first;
            dates.range.last = day > dates.range.last ? day : dates.range.last;
        }
    }
    return dates;
}

static fs_period widen_to(fs_period_kind kind, fs_period range)
{
    return (fs_period){FS_DAYS, fs_period_of(kind, range.first, 0).first,
                       fs_period_of(kind, range.last, 0).last};
}

/* Where each date labels an interval, the period takes in the whole of the last one; or of the
 * first, if they label their ends. */
static fs_period whole_intervals(const planner *self, survey dates)
{
    fs_period study = dates.range;
    int32_t days = days_in_interval(self);
    if (days > 0) {
        int32_t span = dates.days_apart % days == 0 && dates.days_apart > 0 ? days
                       : self->interval == FRAILSCAN_INTERVAL_WEEK && dates.days_apart % WEEK == 0
                           ? WEEK
                           : 1;
        study.last += self->tables[0]->date_kind == FS_STATA_WEEKS ? 0 : span - 1;
        return study;
    }
    fs_period_kind unit = self->interval == FRAILSCAN_INTERVAL_MONTH ? FS_MONTHS : FS_YEARS;
    study = widen_to(unit, study);
    int32_t months = months_in_interval(self);
    bool are_labels = dates.are_monthly && months > 0 && dates.months_apart > 0 &&
                      dates.months_apart % months == 0;
    for (int32_t i = 1; are_labels && i < self->length; i++) {
        study.first -= dates.end_months;
        study.last += !dates.end_months;
        study = widen_to(unit, study);
    }
    return study;
}

/* A population that is counted for days on which no case was recorded makes a false low cluster. */
static void warn_of_empty_ends(const planner *self, survey dates, fs_period study)
{
    const double share = 0.25;
    bool in_months = self->interval == FRAILSCAN_INTERVAL_MONTH;
    double most = share * FS_DAYS_IN_YEAR / (in_months ? 12 : 1);
    bool are_labels = dates.are_monthly && (in_months || dates.months_apart % 12 == 0);
    if (!are_labels &&
        (dates.range.first - study.first > most || study.last - dates.range.last > most)) {
        fs_warn(self->reading->ctx,
                "the dates run from %s to %s, but the population counts from %s to %s. If cases "
                "were not recorded all that time, give the `study_period`",
                fs_day_text(dates.range.first).text, fs_day_text(dates.range.last).text,
                fs_day_text(study.first).text, fs_day_text(study.last).text);
    }
}

/* So does an interval that gets fewer of the labels than another. Few dates may be so by chance. */
static void warn_of_labels(const planner *self, survey dates)
{
    enum { FEWEST_DATES = 20 };
    int32_t apart = dates.are_monthly ? dates.months_apart : dates.days_apart;
    int32_t size = dates.are_monthly ? months_in_interval(self) : days_in_interval(self);
    if (dates.count < FEWEST_DATES || apart < (dates.are_monthly ? 1 : WEEK) ||
        self->interval == FRAILSCAN_INTERVAL_NONE || (size > 0 && size % apart == 0)) {
        return;
    }
    int32_t larger = dates.are_monthly ? 12 : WEEK;
    const char *unit = apart % larger == 0 ? (dates.are_monthly ? "year" : "week")
                                           : (dates.are_monthly ? "month" : "day");
    int32_t length = apart % larger == 0 ? apart / larger : apart;
    fs_warn(
        self->reading->ctx,
        "the dates are all a multiple of %d %s%s apart, as if each stood for a period. Intervals "
        "that hold unequal numbers of them can make a false cluster: pass `interval=%s` and "
        "`interval_length=%d`",
        length, unit, length > 1 ? "s" : "", unit, length);
}

static fs_period infer_period(const planner *self, survey dates)
{
    fs_period study = whole_intervals(self, dates);
    for (int j = 0; j < 2; j++) {
        int32_t last = period_of(self->tables[j], dates.range.last).last;
        study.last = last > study.last ? last : study.last;
    }
    if (self->reading->at_risk != NULL && self->tables[1] == self->tables[0] &&
        days_in_interval(self) == 0) {
        warn_of_empty_ends(self, dates, study);
    }
    return study;
}

/* Intervals are laid from the period's end, so that must be the end of one of the dates' own. */
static frailscan_status check_ends(const planner *self, fs_period study)
{
    for (int j = 0; j < 2 && self->interval != FRAILSCAN_INTERVAL_NONE; j++) {
        int32_t first = period_of(self->tables[j], study.first).first;
        int32_t last = period_of(self->tables[j], study.last).last;
        if (first != study.first || last != study.last) {
            return FS_BAD_ARGUMENT(self->reading->ctx,
                                   "the dates are whole %ss, so `study_period` must be too, as is "
                                   "%s,%s. Leave out one that is incomplete, or give finer dates",
                                   fs_period_noun(self->tables[j]->date_kind),
                                   fs_day_text(first).text, fs_day_text(last).text);
        }
    }
    return FRAILSCAN_OK;
}

/* ---- The calendar ---- */

static int32_t count_stata_weeks(fs_period study)
{
    int32_t count = 0;
    for (int32_t day = study.first; day <= study.last; count++) {
        day = fs_period_of(FS_STATA_WEEKS, day, 0).last + 1;
    }
    return count;
}

/* The calendar was made for as many weeks of seven days. */
static void move_to_stata_weeks(const frailscan_calendar *calendar, int32_t *starts, int32_t last)
{
    starts[calendar->n_intervals] = last + 1;
    for (int32_t t = calendar->n_intervals - 1; t > 0; t--) {
        starts[t] = starts[t + 1];
        for (int32_t week = 0; week < calendar->length; week++) {
            starts[t] = fs_period_of(FS_STATA_WEEKS, starts[t] - 1, 0).first;
        }
    }
}

static frailscan_status make_calendar(const planner *self, fs_period study)
{
    frailscan_context *ctx = self->reading->ctx;
    frailscan_intake *intake = self->reading->intake;
    bool is_stata =
        self->interval == FRAILSCAN_INTERVAL_WEEK &&
        (intake->date_kind == FS_STATA_WEEKS || self->tables[1]->date_kind == FS_STATA_WEEKS);
    int32_t last = is_stata ? study.first + WEEK * count_stata_weeks(study) - 1 : study.last;
    frailscan_calendar *made = NULL;
    FS_TRY(frailscan_calendar_new(ctx, study.first, last, self->interval, self->length, &made));
    frailscan_calendar copy = fs_calendar_copy(&intake->arena, made);
    frailscan_calendar_free(made);
    intake->calendar = FS_COPY(&intake->arena, frailscan_calendar, 1, &copy);
    FS_CHECK_ARENA(ctx, &intake->arena);
    if (is_stata) {
        move_to_stata_weeks(&copy, (int32_t *)copy.starts, study.last);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_choose_calendar(fs_reading *self, const frailscan_intake *others)
{
    const frailscan_intake *intake = self->intake;
    const char *stated = fs_setting_value(self->table, NULL, "study_period");
    bool has_dates = fs_column_for(self, "date") != NULL;
    if (intake->n == 0 || (stated == NULL && !has_dates)) {
        return FRAILSCAN_OK;
    }
    planner plan = {self, {intake, others != NULL ? others : intake}, .length = 0};
    FS_TRY(choose_interval(&plan));
    survey dates = has_dates ? survey_dates(&plan) : (survey){.count = 0};
    fs_period study = {0};
    if (stated != NULL) {
        FS_TRY(fs_read_study_period(self, stated, &study));
        FS_TRY(check_ends(&plan, study));
    } else {
        study = infer_period(&plan, dates);
    }
    if (self->at_risk != NULL && intake->kind == FRAILSCAN_TABLE_AREAL && others == NULL &&
        intake->date_kind != FS_STATA_WEEKS) {
        warn_of_labels(&plan, dates);
    }
    return make_calendar(&plan, study);
}
