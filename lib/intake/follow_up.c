/* Survival times from the dates on which follow-up began and ended. */
#include "intake/readers.h"
#include "text/date.h"

typedef struct {
    const fs_column *columns[2]; /* start and end */
    double *days[2];
} spans;

/* The study's last day ends everybody's follow-up. Were later deaths counted while the living are
 * censored then, the hazard after it would be all deaths. */
static frailscan_status close_study(fs_reading *self, const spans *span, double closing)
{
    int32_t n_later = 0;
    int32_t first = -1;
    for (int32_t i = 0; i < self->intake->n; i++) {
        int32_t row = self->intake->row[i];
        double *end = &span->days[1][i];
        if (floor(span->days[0][i]) > closing) {
            return FS_BAD_CELL(self, span->columns[0], row,
                               "is after the `closing_date`. Correct one, or drop the row");
        }
        bool is_later = floor(*end) > closing;
        if (is_later && n_later++ == 0) {
            first = row;
        }
        if (is_later || isnan(*end)) {
            *end = fmax(closing, span->days[0][i]);
            fs_censor_row(self, i);
        }
    }
    if (n_later > 0) {
        fs_warn_of_cell(self, span->columns[1], first,
                        "is after the `closing_date`. Such rows, %d in all, are censored then",
                        n_later);
    }
    return FRAILSCAN_OK;
}

static const char *text_at(const fs_reading *self, const fs_column *column, int32_t i)
{
    int32_t label = fs_code_at(column, self->intake->row[i]);
    return label >= 0 ? column->labels[label] : "";
}

/* Each date keeps the day that was written. Between times of day, the zones tell what time passed.
 * Between months, each counts the same, so that equal numbers of them are ties. */
static void adjust_ends(const fs_reading *self, const spans *span)
{
    const fs_date_style *style = &self->start_style;
    const double month = FS_DAYS_IN_YEAR / 12;
    for (int32_t i = 0; i < self->intake->n && style->format < FS_DATE_ORDERS; i++) {
        double start = span->days[0][i];
        double *end = &span->days[1][i];
        if (style->in_months) {
            *end = start + round(2 * (*end - start) / month) * month / 2;
        } else if (start != floor(start) || *end != floor(*end)) {
            *end = fs_round_day(*end -
                                fs_zone_offset(text_at(self, span->columns[1], i), style->format) +
                                fs_zone_offset(text_at(self, span->columns[0], i), style->format));
        }
    }
}

/* A death on the 10th is not before a diagnosis that is known only to be in that month. */
static bool may_coincide(const fs_reading *self, const spans *span, int32_t i, double end)
{
    fs_period own[2] = {{FS_DAYS, (int32_t)floor(span->days[0][i]), 0},
                        {FS_DAYS, 0, (int32_t)floor(end)}};
    bool has_period = false;
    for (int j = 0; j < 2; j++) {
        fs_period period;
        if (fs_parse_period(text_at(self, span->columns[j], i), &period)) {
            own[j] = period;
            has_period = true;
        }
    }
    return has_period && own[0].first <= own[1].last;
}

/* Times in years that were taken for days would all but do away with a life table. */
static frailscan_status find_year_length(fs_reading *self)
{
    enum { MOST_YEARS = 60, MOST_MONTHS = 360 };
    static const double lengths[] = {FS_DAYS_IN_YEAR, 12, 1};
    const char *unit = fs_setting_value(self->table, NULL, "time_unit");
    if (unit != NULL) {
        self->intake->year_length = lengths[fs_find_choice(FS_TIME_UNITS, unit)];
        return FRAILSCAN_OK;
    }
    if (fs_setting_value(self->table, fs_column_for(self, "time"), "duration") != NULL) {
        return FRAILSCAN_OK;
    }
    const double *time = fs_output_values(self->intake, "time");
    double longest = 0;
    for (int32_t i = 0; i < self->intake->n; i++) {
        longest = fmax(longest, time[i]);
    }
    if (longest <= MOST_YEARS) {
        return FS_BAD_ARGUMENT(
            self->ctx,
            "no time is above %.4g: say with `time_unit` whether they are days, months or years",
            longest);
    }
    if (longest <= MOST_MONTHS) {
        fs_warn(self->ctx, "times are taken as days, though none is above %.4g: see `time_unit`",
                longest);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_read_follow_up(fs_reading *self, const fs_column *column)
{
    spans span = {{column, fs_column_for(self, "end")},
                  {FS_TO_FILL(self->scratch, double, self->intake->n), NULL}};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    self->start = span.days[0];
    self->intake->year_length = FS_DAYS_IN_YEAR;
    fs_date_style *style = &self->start_style;
    if (span.columns[1] == NULL) {
        FS_TRY(fs_read_dates(self, 1, span.columns, span.days, style));
        return find_year_length(self);
    }
    FS_TRY(fs_add_output(self, "time", "time", &span.days[1]));
    FS_TRY(fs_read_dates(self, 2, span.columns, span.days, style));
    adjust_ends(self, &span);
    const char *closing_date = fs_setting_value(self->table, NULL, "closing_date");
    if (closing_date != NULL) {
        double closing = 0;
        FS_TRY(fs_read_date_setting(self, style, "closing_date", closing_date, &closing));
        FS_TRY(close_study(self, &span, closing));
    }
    double *time = span.days[1];
    for (int32_t i = 0; i < self->intake->n; i++) {
        bool is_same_time = time[i] < span.days[0][i] && style->format < FS_DATE_ORDERS &&
                            may_coincide(self, &span, i, time[i]);
        time[i] = is_same_time ? 0 : time[i] - span.days[0][i];
        if (time[i] < 0) {
            int32_t row = self->intake->row[i];
            return FS_BAD_CELL(self, span.columns[1], row,
                               "is before the start, %s. Correct one, or swap `start` and `end`",
                               fs_cell_text(self, column, row).text);
        }
    }
    return FRAILSCAN_OK;
}
