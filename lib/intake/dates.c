/* Columns of dates. The difficulty is what has two readings: 01/02/2024, 7/31/08 and 39660. */
#include <string.h>

#include "intake/readers.h"
#include "text/date.h"
#include "text/number.h"

/* The places in FS_DATE_FORMATS after those of the three orders. */
enum { UNSTATED = -1, DAYS = FS_DATE_ORDERS, EXCEL, SAS, STATA };

/* A number beyond these is more likely a day than a year. */
enum { FIRST_YEAR = 1800, LAST_YEAR = 2100 };

/* Each distinct text of the columns, with where it first stands. */
typedef struct {
    const fs_column *column;
    int32_t row;
    const char *text;
} sample;

typedef struct {
    fs_reading *reading;
    int64_t count;
    sample *samples;
    bool has_calendar;  /* some dates came as such, not as text */
    bool takes_periods; /* such as 2013-09, each for its middle */
} survey;

static bool read_day(const fs_date_style *style, const char *text, double *day)
{
    /* 1899-12-30 or 1904-01-01, and 1960-01-01. */
    const double origins[] = {0, style->from_1904 ? -24107 : -25569, -3653, -3653};
    if (style->format >= DAYS) {
        bool is_number = fs_number_marks(text, day) != 0;
        *day = fs_round_day(*day + origins[style->format - DAYS]);
        return is_number && (!style->has_origin || fs_is_likely_day(*day));
    }
    fs_date_order order = (fs_date_order)style->format;
    return style->first_year == 0 ? fs_parse_date(text, order, day)
                                  : fs_parse_short_date(text, order, style->first_year, day);
}

static bool is_date(const char *text, int first_year)
{
    double day = 0;
    for (int order = 0; order < FS_DATE_ORDERS; order++) {
        if (read_day(&(fs_date_style){order, first_year, .has_origin = true}, text, &day)) {
            return true;
        }
    }
    return false;
}

static bool read_period(const survey *self, const char *text, fs_period *period)
{
    return self->takes_periods && fs_parse_period(text, period) &&
           fs_date_of(period->first).year <= LAST_YEAR;
}

static int64_t count_readable(const survey *self, const fs_date_style *style)
{
    int64_t count = 0;
    double day = 0;
    for (int64_t i = 0; i < self->count; i++) {
        const char *text = self->samples[i].text;
        count += read_day(style, text, &day) || read_period(self, text, &(fs_period){0});
    }
    return count;
}

/* ---- Day numbers ---- */

/* Whether a number could be a date of six digits such as 080731, or one that has lost its zero. */
static bool could_be_short_date(double number, fs_date_order order)
{
    static const int places[FS_DATE_ORDERS][2] = {{1, 2}, {1, 0}, {0, 1}};
    int whole = (int)number;
    int pairs[] = {whole / 10000, whole / 100 % 100, whole % 100};
    int month = pairs[places[order][0]];
    int day = pairs[places[order][1]];
    return whole == number && month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

static bool could_be_short_dates(const survey *self)
{
    bool could_be[FS_DATE_ORDERS] = {true, true, true};
    for (int64_t i = 0; i < self->count; i++) {
        double number = 0;
        fs_number_marks(self->samples[i].text, &number);
        for (int order = 0; order < FS_DATE_ORDERS; order++) {
            could_be[order] &= fabs(number) < 1e6 && could_be_short_date(number, order);
        }
    }
    return could_be[0] || could_be[1] || could_be[2];
}

static bool are_within(const survey *self, double least, double most)
{
    for (int64_t i = 0; i < self->count; i++) {
        double number = 0;
        fs_number_marks(self->samples[i].text, &number);
        if (number < least || number > most) {
            return false;
        }
    }
    return true;
}

/* Numbers can only be days if they are too large for years, no later than Excel's year 2100, and
 * not all dates of six digits. */
enum { FIRST_DAY_NUMBER = 2201, LAST_DAY_NUMBER = 73050 };

static bool can_only_be_days(const survey *self)
{
    return are_within(self, FIRST_DAY_NUMBER, LAST_DAY_NUMBER) && !could_be_short_dates(self);
}

static frailscan_status choose_day_numbers(const survey *self, fs_date_style *style)
{
    const sample *first = self->samples;
    style->format = DAYS;
    style->has_origin = false;
    if (self->has_calendar) {
        return FS_BAD_CELL(self->reading, first->column, first->row,
                           "is a number beside dates. If it counts days, name their origin with "
                           "`date_format=excel`, sas or stata");
    }
    for (int64_t i = 0; i < self->count; i++) {
        double day = 0;
        if (!read_day(style, self->samples[i].text, &day)) {
            return FRAILSCAN_OK; /* that cell is refused when it is read */
        }
    }
    if (could_be_short_dates(self) && !are_within(self, 0, LAST_DAY_NUMBER)) {
        return FS_BAD_CELL(self->reading, first->column, first->row,
                           "looks like a date of six digits, which may be read in several ways. "
                           "Write its year in full");
    }
    if (are_within(self, FIRST_YEAR, LAST_YEAR)) {
        return FS_BAD_CELL(self->reading, first->column, first->row,
                           "and the others look like years, with fractions or months. Write them "
                           "as 2024-01-31, 2024-01 or 2024");
    }
    if (can_only_be_days(self)) {
        return FRAILSCAN_OK;
    }
    /* Days from no origin serve only for the time between two of them. */
    const fs_reading *reading = self->reading;
    bool needs_origin = reading->at_risk != NULL || !self->takes_periods;
    return FS_BAD_CELL(reading, first->column, first->row,
                       "is a number, not a date like 2024-01-31. If these numbers count days, %s, "
                       "and list any code in `missing`",
                       needs_origin ? "name their origin with `date_format=excel`, sas or stata"
                                    : "pass `date_format=days`");
}

/* Numbers that are said to be days, but could all be something else. */
static frailscan_status check_stated_days(const survey *self)
{
    const sample *first = self->samples;
    if (self->count == 0) {
        return FRAILSCAN_OK;
    }
    if (are_within(self, FIRST_YEAR, LAST_YEAR)) {
        fs_warn_of_cell(self->reading, first->column, first->row,
                        "is taken for a number of days, though all look like years. If they are, "
                        "leave out `date_format`");
        return FRAILSCAN_OK;
    }
    for (const sample *at = first; at < first + self->count; at++) {
        fs_period period = {0};
        if (!(fs_parse_period(at->text, &period) && period.kind != FS_YEARS) &&
            !is_date(at->text, 0)) {
            return FRAILSCAN_OK;
        }
    }
    return FS_BAD_CELL(self->reading, first->column, first->row,
                       "does not count days: all these look like months or dates. Leave out "
                       "`date_format`");
}

/* ---- Written dates ---- */

static frailscan_status check_orders_agree(const survey *self, const fs_date_style *one,
                                           const fs_date_style *other)
{
    for (const sample *at = self->samples; at < self->samples + self->count; at++) {
        double days[2] = {0, 0};
        if (read_day(one, at->text, &days[0]) && read_day(other, at->text, &days[1]) &&
            days[0] != days[1]) {
            return FS_BAD_CELL(self->reading, at->column, at->row,
                               "does not show the order of day, month and year, nor do the other "
                               "dates. Pass `date_format=dmy`, mdy or ymd");
        }
    }
    return FRAILSCAN_OK;
}

/* The order in which the most dates can be read. With years in full, year first wins a tie, which
 * it can only be in if every date shows its own order or is like 20121112. */
static frailscan_status choose_order(const survey *self, fs_date_style *style)
{
    int64_t most = -1;
    fs_date_style trial = *style;
    for (trial.format = 0; trial.format < FS_DATE_ORDERS; trial.format++) {
        int64_t readable = count_readable(self, &trial);
        if (readable > most) {
            most = readable;
            *style = trial;
        } else if (readable == self->count) {
            FS_TRY(check_orders_agree(self, style, &trial));
        }
        if (most == self->count && style->format == FS_DATE_YMD && style->first_year == 0) {
            break;
        }
    }
    return FRAILSCAN_OK;
}

/* Years of two digits are laid out so that they span the least time, and end before 2050. */
static void choose_century(const survey *self, fs_date_style *style)
{
    bool occurs[100] = {false};
    for (int64_t i = 0; i < self->count; i++) {
        double day = 0;
        if (!read_day(style, self->samples[i].text, &day)) {
            return;
        }
        occurs[fs_date_of((int32_t)floor(day)).year % 100] = true;
    }
    int last = 0;
    int widest = 0;
    for (int year = 0; year < 100; year++) {
        int gap = 1;
        while (occurs[year] && !occurs[(year + gap) % 100]) {
            gap++;
        }
        if (occurs[year] && gap > widest) {
            widest = gap;
            last = year;
        }
    }
    last += last < 50 ? 2000 : 1900;
    int first = last + widest - 100;
    style->first_year = first - widest / 2;
    fs_warn(self->reading->ctx, "years of two digits are taken to run from %d to %d", first, last);
}

/* ---- Either kind ---- */

/* The form that most of the first texts have decides, so that a stray one gets the blame. */
static frailscan_status choose_style(const survey *self, fs_date_style *style)
{
    enum { LOOKED_AT = 100, ANY_CENTURY = 1950 };
    int full = 0, brief = 0, periods = 0, numbers = 0;
    for (int64_t i = 0; i < self->count && i < LOOKED_AT; i++) {
        const char *text = self->samples[i].text;
        double number = 0;
        bool in_full = is_date(text, 0);
        full += in_full;
        brief += is_date(text, ANY_CENTURY);
        bool is_period = read_period(self, text, &(fs_period){0});
        periods += is_period;
        numbers += !in_full && !is_period && fs_number_marks(text, &number) != 0;
    }
    if (numbers > full + periods && numbers > brief) {
        return choose_day_numbers(self, style);
    }
    style->first_year = brief > full ? ANY_CENTURY : 0;
    FS_TRY(style->format == UNSTATED ? choose_order(self, style) : FRAILSCAN_OK);
    if (style->first_year != 0) {
        choose_century(self, style);
    }
    return FRAILSCAN_OK;
}

static const char *example_of(const fs_date_style *style)
{
    static const char *const examples[2][FS_DATE_ORDERS] = {
        {"2024-01-31", "31/01/2024", "01/31/2024"}, {"24-01-31", "31/01/24", "01/31/24"}};
    return style->format >= DAYS ? "the day number 23406"
                                 : examples[style->first_year != 0][style->format];
}

static bool is_open(const fs_reading *self, const fs_column *column, int32_t row)
{
    return self->is_open != NULL && self->is_open[row] && fs_has_role(column, "end");
}

static frailscan_status add_samples(survey *self, const fs_column *column)
{
    fs_reading *reading = self->reading;
    fs_uses uses;
    FS_TRY(fs_find_uses(reading, column, &uses));
    self->has_calendar |= column->numbers != NULL;
    for (int32_t i = 0; i < uses.count; i++) {
        int32_t row = uses.first_row[uses.label[i]];
        if (!is_open(reading, column, row)) {
            self->samples[self->count++] = (sample){column, row, column->labels[uses.label[i]]};
        }
    }
    return FRAILSCAN_OK;
}

/* Warns of the first, and sees whether all are of whole months. */
static void note_periods(const survey *self, fs_date_style *style)
{
    bool has_warned = false;
    style->in_months = !self->has_calendar && style->format < DAYS;
    for (const sample *at = self->samples; style->format < DAYS && at < self->samples + self->count;
         at++) {
        fs_period period = {0};
        bool is_period =
            !read_day(style, at->text, &(double){0}) && read_period(self, at->text, &period);
        style->in_months &= is_period && fs_months_in(period.kind) > 0;
        if (is_period && !has_warned) {
            has_warned = true;
            fs_warn_of_cell(
                self->reading, at->column, at->row,
                "is a %s, so it is taken for its middle, %s, and all such dates likewise",
                fs_period_noun(period.kind), fs_day_text(fs_middle_of(period)).text);
        }
    }
}

static bool read_label(const survey *self, const fs_date_style *style, const char *text,
                       double *day)
{
    fs_period period;
    if (read_day(style, text, day)) {
        return true;
    }
    bool is_period = style->format < DAYS && read_period(self, text, &period);
    *day = is_period ? fs_middle_of(period) : 0;
    return is_period;
}

static frailscan_status fill_days(const survey *self, const fs_column *column,
                                  const fs_date_style *style, double *days)
{
    fs_reading *reading = self->reading;
    double *of_label = FS_NEW(reading->scratch, double, column->n_labels); /* 0 until it is read */
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    for (int32_t i = 0; i < reading->intake->n; i++) {
        int32_t row = reading->intake->row[i];
        int32_t label = fs_code_at(column, row);
        bool valid = true;
        if (reading->is_open != NULL && is_open(reading, column, row)) {
            days[i] = NAN;
        } else if (label >= 0) {
            valid = of_label[label] != 0 ||
                    read_label(self, style, column->labels[label], &of_label[label]);
            days[i] = of_label[label];
        } else {
            days[i] = fs_round_day(fs_number_at(column, row));
            valid = fs_is_likely_day(days[i]);
        }
        if (!valid) {
            return FS_BAD_CELL(
                reading, column, row,
                "is not a date like %s, in a year from 1800 to 2200. Correct it%s, or "
                "list it in `missing` if it stands for a missing value",
                example_of(style),
                fs_setting_value(reading->table, NULL, "date_format") != NULL
                    ? " or the `date_format`"
                    : "");
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_day_numbers(fs_reading *self, const fs_column *column,
                                          const fs_date_style *style, const double *days)
{
    double origin = 0;
    read_day(style, "0", &origin);
    double *numbers = FS_NEW(self->scratch, double, self->intake->n);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < self->intake->n; i++) {
        numbers[i] = days[i] - origin;
    }
    fs_warn_of_unknown_codes(self, column, numbers);
    return FRAILSCAN_OK;
}

frailscan_status fs_read_dates(fs_reading *self, int n, const fs_column *const *columns,
                               double *const *days, fs_date_style *style)
{
    int64_t n_labels = 0;
    for (int j = 0; j < n; j++) {
        n_labels += columns[j]->n_labels;
    }
    survey texts = {self, 0, FS_NEW(self->scratch, sample, n_labels),
                    .takes_periods = !fs_has_role(columns[0], "date")};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int j = 0; j < n; j++) {
        FS_TRY(add_samples(&texts, columns[j]));
    }
    const char *stated = fs_setting_value(self->table, NULL, "date_format");
    int format = stated != NULL ? fs_find_choice(FS_DATE_FORMATS, stated) : UNSTATED;
    const char *epoch = fs_setting_value(self->table, columns[0], "epoch");
    *style = (fs_date_style){format, .has_origin = format != DAYS,
                             .from_1904 = epoch != NULL && strcmp(epoch, "1904") == 0};
    FS_TRY(format >= DAYS ? check_stated_days(&texts) : FRAILSCAN_OK);
    if (format < DAYS || (format == DAYS && texts.has_calendar && texts.count > 0)) {
        FS_TRY(format == DAYS ? choose_day_numbers(&texts, style) : choose_style(&texts, style));
    }
    for (int j = 0; j < n; j++) {
        FS_TRY(fill_days(&texts, columns[j], style, days[j]));
        if (style->format >= DAYS && columns[j]->numbers == NULL) {
            FS_TRY(check_day_numbers(self, columns[j], style, days[j]));
        }
    }
    note_periods(&texts, style);
    return FRAILSCAN_OK;
}

frailscan_status fs_read_date_setting(fs_reading *self, const fs_date_style *style,
                                      const char *setting, const char *text, double *day)
{
    bool in_full = fs_parse_date(text, FS_DATE_YMD, day);
    if (in_full && !style->has_origin) {
        return FS_BAD_ARGUMENT(
            self->ctx,
            "`%s` is a date, but the columns count days from an unknown origin. "
            "Give it as such a number, or pass `date_format=excel`, sas or stata",
            setting);
    }
    if (in_full || read_day(style, text, day)) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_ARGUMENT(self->ctx, "`%s` is \"%s\", which is not a date like %s", setting,
                           fs_snippet_of(text).text,
                           style->has_origin ? "2024-01-31" : example_of(style));
}
