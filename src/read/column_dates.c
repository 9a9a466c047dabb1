/* Times from two columns of dates. The difficulty is 01/02/2024, which has two readings. */
#include "read/values.h"

#include "read/date.h"
#include "read/words.h"

struct dates {
    const struct table *table;
    const struct column *columns[2]; /* start and end */
};

/* The cells of both columns are numbered together, row by row. */
static bool read_date(const struct dates *dates, int64_t cell, int order, double *days)
{
    const char *text = table_cell(dates->table, dates->columns[cell % 2], cell / 2);
    return parse_date(text, (enum date_order)order, days);
}

static int64_t count_readable(const struct dates *dates, int order)
{
    int64_t cell = 0;
    double days = 0;
    while (cell < 2 * dates->table->n_rows && read_date(dates, cell, order, &days)) {
        cell++;
    }
    return cell;
}

static bool check_orders_agree(const struct dates *dates, int one, int other,
                               struct failure *failure)
{
    for (int64_t cell = 0; cell < 2 * dates->table->n_rows; cell++) {
        double days[2] = {0, 0};
        if (read_date(dates, cell, one, &days[0]) && read_date(dates, cell, other, &days[1]) &&
            days[0] != days[1]) {
            return fail_at_cell(dates->table, dates->columns[cell % 2], cell / 2, failure,
                                "does not show which is the day and which the month, nor do the "
                                "other dates. Pass --date-format dmy, mdy or ymd");
        }
    }
    return true;
}

/* The order in which the most dates can be read. Year first wins a tie, which it can only be in if
 * every date shows its own order or is like 20121112. */
static bool choose_order(const struct dates *dates, int *order, struct failure *failure)
{
    int64_t n_cells = 2 * dates->table->n_rows;
    int64_t readable[DATE_ORDERS] = {count_readable(dates, DATE_YMD)};
    *order = DATE_YMD;
    if (readable[DATE_YMD] == n_cells) {
        return true;
    }
    for (int other = DATE_DMY; other < DATE_ORDERS; other++) {
        readable[other] = count_readable(dates, other);
        *order = readable[other] > readable[*order] ? other : *order;
    }
    return readable[DATE_DMY] < n_cells || readable[DATE_MDY] < n_cells ||
           check_orders_agree(dates, DATE_DMY, DATE_MDY, failure);
}

bool column_durations(const struct table *table, const struct column *start,
                      const struct column *end, const char *order, double *days,
                      struct failure *failure)
{
    static const char *const examples[] = {"2024-01-31", "31/01/2024", "01/31/2024"};
    struct dates dates = {table, {start, end}};
    int chosen = -1;
    if (!parse_choice("--date-format", order, "ymd,dmy,mdy", &chosen, failure) ||
        (chosen < 0 && !choose_order(&dates, &chosen, failure))) {
        return false;
    }
    for (int64_t row = 0; row < table->n_rows; row++) {
        double day[2] = {0, 0};
        for (int i = 0; i < 2; i++) {
            if (!read_date(&dates, 2 * row + i, chosen, &day[i])) {
                return fail_at_cell(table, dates.columns[i], row, failure,
                                    "is not a date like %s, in a year from 1800 to 2200 written in "
                                    "full. Correct it, or see --date-format and --missing",
                                    examples[chosen]);
            }
        }
        days[row] = day[1] - day[0];
        if (days[row] < 0) {
            return fail_at_cell(table, end, row, failure,
                                "is before the start, %s. Correct one, or swap --start and --end",
                                table_cell(table, start, row));
        }
    }
    return true;
}
