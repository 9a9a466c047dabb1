#include "read/stat/calendar.h"

#include "text/day.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* ---- Formats ---- */

enum calendar stata_calendar(const char *format)
{
    static const char letters[] = "dcCwmqh"; /* %ty is the year itself, and stays a number */
    static const enum calendar calendars[] = {
        DAYS_FROM_1960,   MILLISECONDS_FROM_1960, LEAP_MILLISECONDS_FROM_1960, WEEKS_FROM_1960,
        MONTHS_FROM_1960, QUARTERS_FROM_1960,     HALF_YEARS_FROM_1960};
    format += strspn(format, "%-");
    if (format[0] == 'd') { /* before Stata 10 */
        return DAYS_FROM_1960;
    }
    const char *letter = format[0] == 't' && format[1] != '\0' ? strchr(letters, format[1]) : NULL;
    return letter != NULL ? calendars[letter - letters] : NO_DATE;
}

/* Whether the first `length` letters of `name` are a word of " A B C ". */
static bool is_among(const char *name, size_t length, const char *words)
{
    for (const char *at = words; at[1] != '\0'; at = strchr(at + 1, ' ')) {
        if (strncmp(at + 1, name, length) == 0 && strcspn(at + 1, " ") == length) {
            return true;
        }
    }
    return false;
}

/* Whole names are compared, since users make formats of their own, such as YEARGRP. */
enum calendar sas_calendar(const char *name)
{
    static const char days[] =
        " DATE DAY DOWNAME JULDAY JULIAN MONNAME MONTH MONYY QTR QTRR WEEKDATE WEEKDATX WEEKDAY "
        "WEEKU WEEKV WEEKW WORDDATE WORDDATX YEAR YYMON E8601DA B8601DA IS8601DA ND8601DA MINGUO "
        "NENGO EURDFDD EURDFDE EURDFMY EURDFWDX EURDFWKX ";
    static const char days_with_separator[] = " DDMMYY MMDDYY YYMMDD MMYY YYMM YYQ YYQR ";
    static const char seconds[] =
        " DATETIME DATEAMPM MDYAMPM DTDATE DTMONYY DTWKDATX DTYEAR DTYYQC EURDFDT E8601DT B8601DT "
        "IS8601DT ND8601DT E8601DN B8601DN IS8601DN E8601DZ B8601DZ IS8601DZ E8601DX B8601DX ";
    size_t length = strlen(name);
    if (is_among(name, length, seconds) || strncmp(name, "NLDATM", 6) == 0) {
        return SECONDS_FROM_1960;
    }
    bool has_separator = length > 0 && strchr("BCDNPS", name[length - 1]) != NULL;
    bool is_day = is_among(name, length, days) || strncmp(name, "NLDATE", 6) == 0 ||
                  is_among(name, length, days_with_separator) ||
                  (has_separator && is_among(name, length - 1, days_with_separator));
    return is_day ? DAYS_FROM_1960 : NO_DATE;
}

enum calendar spss_calendar(const char *name)
{
    static const char dates[] = " DATE ADATE EDATE JDATE SDATE QYR MOYR WKYR DATETIME YMDHMS ";
    return is_among(name, strlen(name), dates) ? SECONDS_FROM_1582 : NO_DATE;
}

/* ---- Values ---- */

enum { DAY = 24 * 3600 };

/* The start of a month that is counted from January 1960. */
static double month_start(double months)
{
    if (!(fabs(months) < 1e6)) {
        return months * 30 * DAY; /* far past any date */
    }
    double years = floor(months / 12);
    fs_date first = {1960 + (int32_t)years, 1 + (int32_t)(floor(months) - 12 * years), 1};
    return (double)fs_day_of(first) * DAY;
}

static double drop_leap_seconds(double seconds)
{
    /* The starts of the half years that followed one, in seconds from 1970 (IERS Bulletin C). */
    static const double ends[] = {
        78796800,  94694400,   126230400,  157766400,  189302400,  220924800, 252460800,
        283996800, 315532800,  362793600,  394329600,  425865600,  489024000, 567993600,
        631152000, 662688000,  709948800,  741484800,  773020800,  820454400, 867715200,
        915148800, 1136073600, 1230768000, 1341100800, 1435708800, 1483228800};
    for (size_t i = 0; i < sizeof ends / sizeof ends[0] && seconds > ends[i]; i++) {
        seconds--;
    }
    return seconds;
}

double calendar_seconds(enum calendar calendar, double value)
{
    const double start_of_1960 = -3653.0 * DAY;
    const double gregorian_start = -141428.0 * DAY; /* 14 October 1582 */
    switch (calendar) {
    case DAYS_FROM_1960:
        return start_of_1960 + value * DAY;
    case SECONDS_FROM_1960:
        return start_of_1960 + value;
    case MILLISECONDS_FROM_1960:
        return start_of_1960 + value / 1000;
    case LEAP_MILLISECONDS_FROM_1960:
        return drop_leap_seconds(start_of_1960 + value / 1000);
    case WEEKS_FROM_1960: /* each of Stata's years has 52, and the first begins on 1 January */
        return month_start(12 * floor(value / 52)) + 7.0 * DAY * (value - 52 * floor(value / 52));
    case MONTHS_FROM_1960:
        return month_start(value);
    case QUARTERS_FROM_1960:
        return month_start(3 * value);
    case HALF_YEARS_FROM_1960:
        return month_start(6 * value);
    default:
        return gregorian_start + value;
    }
}
