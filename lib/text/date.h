/* Dates as people write them, read as days from 1970-01-01. */
#ifndef FS_TEXT_DATE_H
#define FS_TEXT_DATE_H

#include <stdbool.h>

#include "text/day.h"

typedef enum { FS_DATE_YMD, FS_DATE_DMY, FS_DATE_MDY, FS_DATE_ORDERS } fs_date_order;

/* Whether a day is in the years 1800 to 2200. Others, such as 9999, are codes for "unknown" or
 * "still alive". */
static inline bool fs_is_likely_day(double day)
{
    return day >= -62091 && day < 84371;
}

/* Rounds a time of day alike on every likely day, so that equal spans stay equal. Counted from the
 * year 0, they all lie between the same two powers of 2. */
static inline double fs_round_day(double day)
{
    const double from_year_0 = 719528;
    return (day + from_year_0) - from_year_0;
}

/* Reads a date with a year of four digits, and perhaps a time of day. `order` is used only where
 * the date does not show its own, as 2024-02-01 and 1 Feb 2024 do. The day and the time are
 * those written, whatever zone follows them. */
bool fs_parse_date(const char *text, fs_date_order order, double *days);

/* Likewise for a year of two digits, which is taken from the hundred that begin at `first_year`. */
bool fs_parse_short_date(const char *text, fs_date_order order, int first_year, double *days);

/* How far that zone is ahead of UTC, in days; or 0. */
double fs_zone_offset(const char *text, fs_date_order order);

/* Passes over a month's name in English, or its first three letters or more. 0 if there is none. */
int fs_take_month_name(const char **at);

#endif
