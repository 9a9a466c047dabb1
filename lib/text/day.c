#include "text/day.h"

#include <stdbool.h>
#include <stdio.h>

static int32_t days_before_year(int32_t year)
{
    int32_t past = year - 1;
    return FS_FIRST_DAY + 365 * past + past / 4 - past / 100 + past / 400;
}

/* Month 13 gives the length of the year. */
static int32_t days_before_month(int32_t year, int32_t month)
{
    static const int32_t common[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    bool is_leap = days_before_year(year + 1) - days_before_year(year) == 366;
    return common[month - 1] + (is_leap && month > 2);
}

int32_t fs_month_length(int32_t year, int32_t month)
{
    return days_before_month(year, month + 1) - days_before_month(year, month);
}

int32_t fs_day_of(fs_date date)
{
    return days_before_year(date.year) + days_before_month(date.year, date.month) + date.day - 1;
}

fs_date fs_date_of(int32_t day)
{
    fs_date date = {.year = 1 + (day - FS_FIRST_DAY) / 366, .month = 1};
    while (days_before_year(date.year + 1) <= day) {
        date.year++;
    }
    int32_t into_year = day - days_before_year(date.year);
    while (date.month < 12 && days_before_month(date.year, date.month + 1) <= into_year) {
        date.month++;
    }
    date.day = 1 + into_year - days_before_month(date.year, date.month);
    return date;
}

fs_date_text fs_day_text(int32_t day)
{
    fs_date date = fs_date_of(day);
    fs_date_text written;
    (void)snprintf(written.text, sizeof written.text, "%04d-%02d-%02d", date.year, date.month,
                   date.day);
    return written;
}

double fs_year_with_fraction(int32_t day)
{
    int32_t year = fs_date_of(day).year;
    int32_t first = fs_day_of((fs_date){year, 1, 1});
    int32_t last = fs_day_of((fs_date){year, 12, 31});
    return year + (double)(day - first) / (last - first + 1);
}
