#include "intake/calendar.h"

#include <string.h>

#include "intake/readers.h"
#include "text/date.h"

enum { CENTURY = 100 };

/* If `century` is not 0, then 24 alone is the year that ends so among the hundred that start with
 * that one. */
static bool parse_period(const char *text, int32_t century, fs_period *period)
{
    char buffer[FS_WHOLE_SIZE];
    const char *digits = fs_plain_whole(text, buffer);
    size_t length = strlen(digits);
    if (century == 0 || length == 0 || length > 2 || strspn(digits, "0123456789") < length) {
        return fs_parse_period(text, period);
    }
    int32_t ending = length == 1 ? digits[0] - '0' : 10 * (digits[0] - '0') + digits[1] - '0';
    int32_t year = century + (ending + CENTURY - century % CENTURY) % CENTURY;
    *period = fs_period_of(FS_YEARS, fs_day_of((fs_date){year, 1, 1}), 0);
    return fs_is_likely_day(period->first);
}

/* ---- The study period ---- */

static bool parse_limit(const char *text, fs_period *days)
{
    double day = 0;
    if (fs_parse_date(text, FS_DATE_YMD, &day)) {
        days->first = days->last = (int32_t)floor(day);
        return true;
    }
    return fs_parse_period(text, days);
}

frailscan_status fs_read_study_period(fs_reading *self, const char *stated, fs_period *study)
{
    char *text = fs_copy_text(self->scratch, stated);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    char *comma = strchr(text, ',');
    fs_period from = {0};
    fs_period to = {0};
    if (comma == NULL || !parse_limit(fs_trim(comma + 1, comma + strlen(comma)), &to) ||
        !parse_limit(fs_trim(text, comma), &from) || to.last < from.first) {
        return FS_BAD_ARGUMENT(self->ctx,
                               "`study_period` is \"%s\", but must be its first and last days, "
                               "months or years, as in 2001-01-01,2020-06-30 or 2001,2020",
                               fs_snippet_of(stated).text);
    }
    *study = (fs_period){FS_DAYS, from.first, to.last};
    return FRAILSCAN_OK;
}

/* The first of the hundred years around a period, since a census may lie on either side of it.
 * It is 0 if the period is too long for two digits to tell its years apart. */
static int32_t century_around(fs_period study)
{
    int32_t first = fs_date_of(study.first).year;
    int32_t to_spare = CENTURY - (fs_date_of(study.last).year - first + 1);
    return to_spare >= 0 ? first - to_spare / 2 : 0;
}

/* ---- The column ---- */

/* The form of the first date decides, so that a stray one gets the blame. */
static fs_period_kind kind_of(const fs_reading *self, const fs_column *column, int32_t century)
{
    const char *format = fs_setting_value(self->table, NULL, "date_format");
    int32_t label = self->intake->n > 0 ? fs_code_at(column, self->intake->row[0]) : -1;
    fs_period period;
    bool counts_days = format != NULL && fs_find_choice(FS_DATE_FORMATS, format) >= FS_DATE_ORDERS;
    return label >= 0 && !counts_days && parse_period(column->labels[label], century, &period)
               ? period.kind
               : FS_DAYS;
}

static frailscan_status read_periods(fs_reading *self, const fs_column *column, int32_t century,
                                     double *days)
{
    const frailscan_intake *intake = self->intake;
    fs_period_kind kind = intake->date_kind;
    fs_period *of_label = FS_NEW(self->scratch, fs_period, column->n_labels);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < intake->n; i++) {
        int32_t label = fs_code_at(column, intake->row[i]);
        fs_period *own = &of_label[label >= 0 ? label : 0];
        bool is_alike =
            label >= 0 &&
            (own->kind == kind ||
             (parse_period(column->labels[label], century, own) && own->kind == kind &&
              (i == 0 || fs_period_of(kind, own->first, (int32_t)days[0]).first == own->first)));
        if (!is_alike) {
            return FS_BAD_CELL(self, column, intake->row[i],
                               "is not a %s%s, as on `row %d`. Correct it, or list it in `missing`",
                               fs_period_noun(kind),
                               kind == FS_YEARS    ? " from 1800 to 2200"
                               : kind == FS_MONTHS ? " like 2024-01"
                                                   : "",
                               intake->row[0]);
        }
        days[i] = own->first;
    }
    return FRAILSCAN_OK;
}

static frailscan_status read_in_full(fs_reading *self, const fs_column *column, double *days)
{
    fs_date_style style;
    FS_TRY(fs_read_dates(self, 1, &column, &days, &style));
    if (!style.has_origin) {
        return FS_BAD_CELL(self, column, self->intake->row[0],
                           "counts days from an unknown origin, so it is in no year or month. "
                           "Write dates, or pass `date_format=excel`, sas or stata");
    }
    for (int32_t i = 0; i < self->intake->n; i++) {
        days[i] = floor(days[i]);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_read_calendar_dates(fs_reading *self, const fs_column *column)
{
    frailscan_intake *intake = self->intake;
    const char *stated = fs_setting_value(self->table, NULL, "study_period");
    fs_period study = {FS_DAYS, FS_FIRST_DAY, FS_LAST_DAY};
    FS_TRY(stated != NULL ? fs_read_study_period(self, stated, &study) : FRAILSCAN_OK);
    int32_t century = century_around(study);
    double *days = NULL;
    FS_TRY(fs_add_output(self, "date", "date", &days));
    intake->date_kind = kind_of(self, column, century);
    if (intake->n == 0) {
        return FRAILSCAN_OK;
    }
    FS_TRY(intake->date_kind == FS_DAYS ? read_in_full(self, column, days)
                                        : read_periods(self, column, century, days));
    bool is_census =
        intake->kind == FRAILSCAN_TABLE_AT_RISK && fs_column_for(self, "population") != NULL;
    for (int32_t i = 0; i < intake->n && !is_census; i++) {
        if (days[i] < study.first || days[i] > study.last) {
            return FS_BAD_CELL(self, column, intake->row[i],
                               "is outside the study period, %s to %s. Correct it, drop the row, "
                               "or widen `study_period`",
                               fs_day_text(study.first).text, fs_day_text(study.last).text);
        }
    }
    return FRAILSCAN_OK;
}

int32_t *fs_whole_output(fs_arena *arena, const frailscan_intake *intake, const char *role)
{
    const double *values = fs_output_values(intake, role);
    int32_t *whole = values != NULL ? FS_NEW(arena, int32_t, intake->n) : NULL;
    for (int32_t i = 0; whole != NULL && i < intake->n; i++) {
        whole[i] = (int32_t)values[i];
    }
    return whole;
}
