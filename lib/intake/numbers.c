/* Columns of numbers, some of which may have come as text, or with their unit. */
#include <float.h>
#include <string.h>

#include "intake/readers.h"
#include "text/date.h"
#include "text/number.h"
#include "text/quantity.h"

/* What a column's labels have in common. */
typedef struct {
    int marks;        /* the decimal marks that some label can only have */
    const char *unit; /* the first, or NULL */
    int32_t unit_row;
    int32_t bare_row; /* the first with a number alone, or -1 */
    int32_t open_row; /* the first like 85+, or -1 */
} survey;

static frailscan_status survey_label(fs_reading *self, const fs_column *column, int32_t row,
                                     survey *seen)
{
    bool is_covariate = fs_has_role(column, "covariates");
    const char *or_factor =
        is_covariate ? ". If it holds categories, name the column in `factors`" : "";
    fs_quantity quantity;
    /* Among survival times, 12+ is how a censored one is printed. */
    if (!fs_parse_quantity(column->labels[column->codes[row]], &quantity) ||
        (quantity.is_open && !is_covariate)) {
        return FS_BAD_CELL(self, column, row,
                           "is not a number. Correct it, or list it in `missing` if it stands for "
                           "a missing value%s",
                           or_factor);
    }
    if (quantity.unit != NULL && seen->unit != NULL && quantity.unit != seen->unit) {
        return FS_BAD_CELL(self, column, row, "is not in %s, as `row %d` is. Use one unit%s",
                           seen->unit, seen->unit_row, or_factor);
    }
    if (quantity.unit != NULL && seen->unit == NULL) {
        seen->unit = quantity.unit;
        seen->unit_row = row;
    }
    if (quantity.is_open) {
        seen->open_row = seen->open_row < 0 ? row : seen->open_row;
    } else if (quantity.unit == NULL) {
        seen->bare_row = seen->bare_row < 0 ? row : seen->bare_row;
    }
    seen->marks |= quantity.marks == FS_MARK_EITHER ? 0 : quantity.marks;
    return FRAILSCAN_OK;
}

/* 1,234 has two readings, and so has 1.234 days. But 1.234 alone is how programs write decimals. */
static frailscan_status value_label(fs_reading *self, const fs_column *column, int32_t row,
                                    const survey *seen, double *value)
{
    fs_quantity quantity;
    fs_parse_quantity(column->labels[column->codes[row]], &quantity);
    int mark = quantity.marks;
    if (mark == FS_MARK_EITHER) {
        bool is_shown = seen->marks == FS_MARK_POINT || seen->marks == FS_MARK_COMMA;
        if (!is_shown && strpbrk(quantity.number, seen->unit != NULL ? ".," : ",") != NULL) {
            return FS_BAD_CELL(self, column, row,
                               "may have three decimals, or be in the thousands. Write the column "
                               "as plain numbers");
        }
        mark = is_shown ? seen->marks : FS_MARK_POINT;
    }
    fs_parse_number(quantity.number, mark, value);
    *value += quantity.fraction;
    return FRAILSCAN_OK;
}

/* Beside dates the unit of a time or an age matters, so it must be the one that will be taken. */
static frailscan_status check_time_unit(fs_reading *self, const fs_column *column,
                                        const survey *seen)
{
    bool is_age = fs_has_role(column, "age");
    bool is_time = (fs_has_role(column, "time") || fs_has_role(column, "entry")) &&
                   fs_column_for(self, "start") != NULL;
    const char *chosen = fs_setting_value(self->table, NULL, "time_unit");
    const char *taken = is_age ? "years" : chosen != NULL ? chosen : "days";
    if (seen->unit == NULL || !(is_age || is_time) || fs_compare_folded(seen->unit, taken) == 0) {
        return FRAILSCAN_OK;
    }
    bool may_choose = is_time && fs_column_for(self, "end") == NULL;
    return FS_BAD_CELL(self, column, seen->unit_row, "would be taken for %s. Write it in those%s",
                       taken, may_choose ? ", or give days, months or years as `time_unit`" : "");
}

static frailscan_status value_labels(fs_reading *self, const fs_column *column, const fs_uses *uses,
                                     double *of_label)
{
    survey seen = {.bare_row = uses->number_row, .open_row = -1};
    for (int32_t i = 0; i < uses->count; i++) {
        FS_TRY(survey_label(self, column, uses->first_row[uses->label[i]], &seen));
    }
    if (seen.unit != NULL && seen.bare_row >= 0 && seen.bare_row < seen.unit_row) {
        return FS_BAD_CELL(self, column, seen.unit_row,
                           "is not a number alone, as on `row %d`. Write them alike",
                           seen.bare_row);
    }
    if (seen.unit != NULL && seen.bare_row >= 0) {
        return FS_BAD_CELL(self, column, seen.bare_row,
                           "has no unit, though `row %d` is in %s. Write them alike, or list it in "
                           "`missing` if it stands for a missing value",
                           seen.unit_row, seen.unit);
    }
    FS_TRY(check_time_unit(self, column, &seen));
    for (int32_t i = 0; i < uses->count; i++) {
        int32_t label = uses->label[i];
        FS_TRY(value_label(self, column, uses->first_row[label], &seen, &of_label[label]));
    }
    int32_t row = seen.open_row >= 0 ? seen.open_row : seen.unit_row;
    if (seen.open_row >= 0 || (seen.unit != NULL && fs_has_role(column, "covariates"))) {
        fs_warn_of_cell(self, column, row,
                        "is read as the number %s, and the others likewise. If they are "
                        "categories, name the column in `factors`",
                        fs_rounded_numeral(of_label[column->codes[row]]).text);
    }
    return FRAILSCAN_OK;
}

/* A duration becomes days; or years if it is an age, or the `time_unit` if it is a time. */
static void convert_durations(const fs_reading *self, const fs_column *column, double *values)
{
    static const double in_a_day[] = {864e11, 864e8, 864e5, 86400, 1440, 24, 1, 1.0 / 7};
    static const double days_in[] = {1, FS_DAYS_IN_YEAR / 12, FS_DAYS_IN_YEAR};
    const char *given = fs_setting_value(self->table, column, "duration");
    bool is_time = fs_has_role(column, "time") || fs_has_role(column, "entry");
    const char *wanted = fs_has_role(column, "age") ? "years"
                         : is_time ? fs_setting_value(self->table, NULL, "time_unit")
                                   : NULL;
    if (given == NULL) {
        return;
    }
    double count = in_a_day[fs_find_choice(FS_DURATION_UNITS, given)];
    double days = wanted != NULL ? days_in[fs_find_choice(FS_TIME_UNITS, wanted)] : 1;
    for (int32_t i = 0; i < self->intake->n; i++) {
        values[i] = (count < 1 ? values[i] * round(1 / count) : values[i] / count) / days;
    }
}

frailscan_status fs_read_numbers(fs_reading *self, const fs_column *column, const fs_uses *uses,
                                 bool may_be_negative, double *values)
{
    double lowest = may_be_negative ? -DBL_MAX : 0;
    double *of_label = FS_NEW(self->scratch, double, column->n_labels);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    FS_TRY(value_labels(self, column, uses, of_label));
    const int32_t *rows = self->intake->row;
    for (int32_t i = 0, n = self->intake->n; i < n; i++) {
        int32_t label = fs_code_at(column, rows[i]);
        double value = values[i] = label >= 0 ? of_label[label] : column->numbers[rows[i]];
        if (value < lowest || value > DBL_MAX) {
            return FS_BAD_CELL(self, column, rows[i], "%s",
                               isinf(value) ? "is not a finite number. Correct it"
                                            : "is negative. Correct it, or list it in `missing` if "
                                              "it stands for a missing value");
        }
    }
    fs_warn_of_unknown_codes(self, column, values);
    convert_durations(self, column, values);
    return FRAILSCAN_OK;
}

static frailscan_status read_output(fs_reading *self, const fs_column *column, bool may_be_negative)
{
    fs_uses uses;
    double *values = NULL;
    FS_TRY(fs_find_uses(self, column, &uses));
    FS_TRY(fs_add_output(self, column->role->name, column->role->name, &values));
    return fs_read_numbers(self, column, &uses, may_be_negative, values);
}

frailscan_status fs_read_measures(fs_reading *self, const fs_column *column)
{
    return read_output(self, column, true);
}

frailscan_status fs_read_amounts(fs_reading *self, const fs_column *column)
{
    return read_output(self, column, false);
}

frailscan_status fs_read_curve_times(fs_reading *self, const fs_column *column)
{
    fs_uses uses;
    FS_TRY(fs_find_uses(self, column, &uses));
    for (int32_t i = 0; i < uses.count; i++) {
        const char *label = column->labels[uses.label[i]];
        double value = 0;
        if (fs_number_marks(label, &value) == 0 && (fs_parse_date(label, FS_DATE_DMY, &value) ||
                                                    fs_parse_date(label, FS_DATE_MDY, &value))) {
            return FS_BAD_CELL(self, column, uses.first_row[uses.label[i]],
                               "is a date, but a curve's times must be numbers. Give the days or "
                               "years since a fixed date");
        }
    }
    return fs_read_measures(self, column);
}
