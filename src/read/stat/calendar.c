#include "read/stat/calendar.h"

#include <math.h>
#include <stdio.h>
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

/* EURDFDD has a twin for each language, such as FRADFDD. Gives what follows DF, or "". */
static const char *national_ending(const char *name)
{
    static const char languages[] = " EUR AFR CAT CRO CSY DAN NLD ENG FIN FRA DEU HUN ITA MAC NOR "
                                    "POL PTG RUS ESP SLO SVE FRS DES ";
    return strlen(name) > 5 && is_among(name, 3, languages) && strncmp(name + 3, "DF", 2) == 0
               ? name + 5
               : "";
}

/* Whole names are compared, since users make formats of their own, such as YEARGRP. */
enum calendar sas_calendar(const char *name)
{
    static const char days[] =
        " DATE DAY DOWNAME JULDAY JULIAN MONNAME MONTH MONYY QTR QTRR WEEKDATE WEEKDATX WEEKDAY "
        "WEEKU WEEKV WEEKW WORDDATE WORDDATX YEAR YYMON E8601DA B8601DA IS8601DA ND8601DA MINGUO "
        "NENGO HDATE HEBDATE PDJULG PDJULI YYWEEKU YYWEEKV YYWEEKW YYQZ JDATEYMD JDATEYMDW JNENGO "
        "JNENGOW ";
    static const char days_with_separator[] = " DDMMYY MMDDYY YYMMDD MMYY YYMM YYQ YYQR ";
    static const char seconds[] =
        " DATETIME DATEAMPM MDYAMPM DTDATE DTMONYY DTWKDATX DTYEAR DTYYQC DTWEEKV E8601DT B8601DT "
        "IS8601DT ND8601DT E8601DN B8601DN IS8601DN E8601DZ B8601DZ IS8601DZ E8601DX B8601DX "
        "E8601LX B8601LX ";
    static const char clocks[] = " TIME TIMEAMPM HHMM HOUR MMSS E8601TM B8601TM IS8601TM ";
    size_t length = strlen(name);
    const char *national = national_ending(name);
    if (is_among(name, length, clocks)) {
        return DURATION_BY_CLOCK;
    }
    if (is_among(name, length, seconds) || strncmp(name, "NLDATM", 6) == 0 ||
        strcmp(national, "DT") == 0) {
        return SECONDS_FROM_1960;
    }
    bool has_separator = length > 0 && strchr("BCDNPS", name[length - 1]) != NULL;
    bool is_day = is_among(name, length, days) || strncmp(name, "NLDATE", 6) == 0 ||
                  is_among(national, strlen(national), " DD DE DN DWN MN MY WDX WKX ") ||
                  is_among(name, length, days_with_separator) ||
                  (has_separator && is_among(name, length - 1, days_with_separator));
    return is_day ? DAYS_FROM_1960 : NO_DATE;
}

enum calendar spss_calendar(const char *name)
{
    static const char dates[] = " DATE ADATE EDATE JDATE SDATE QYR MOYR WKYR DATETIME YMDHMS ";
    return is_among(name, strlen(name), dates)            ? SECONDS_FROM_1582
           : is_among(name, strlen(name), " TIME MTIME ") ? DURATION_BY_CLOCK
           : strcmp(name, "DTIME") == 0                   ? DURATION_IN_DAYS
                                                          : NO_DATE;
}

/* ---- Values ---- */

enum { DAY = 24 * 3600 };

/* As Stata shows it, and as the intake reads it: 2020w41, 2020m3, 2020q1 or 2020h1. */
static void add_period(struct cells *cells, char letter, int in_year, double count)
{
    double years = floor(count / in_year);
    if (!(fabs(years) < 1e4)) {
        cells_add_error(cells, "#DATE!");
        return;
    }
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%d%c%d", 1960 + (int)years, letter,
             1 + (int)(floor(count) - in_year * years));
    cells_add_text(cells, text);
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

static double calendar_seconds(enum calendar calendar, double value)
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
    default:
        return gregorian_start + value;
    }
}

void add_calendar_value(struct cells *cells, enum calendar calendar, double value)
{
    static const int in_year[] = {52, 12, 4, 2};
    if (calendar >= WEEKS_FROM_1960 && calendar <= HALF_YEARS_FROM_1960) {
        int kind = (int)calendar - WEEKS_FROM_1960;
        add_period(cells, "wmqh"[kind], in_year[kind], value);
    } else if (calendar >= DURATION_IN_DAYS) {
        cells_add_number(cells, value / DAY);
    } else {
        cells_add_date(cells, calendar_seconds(calendar, value));
    }
}
