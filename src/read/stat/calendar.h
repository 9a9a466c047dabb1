/* In Stata, SAS and SPSS a date is a number, and its column's display format says what it counts.
 */
#ifndef SRC_READ_CALENDAR_H
#define SRC_READ_CALENDAR_H

#include "read/table/cells.h"

enum calendar {
    NO_DATE,
    DAYS_FROM_1960,
    SECONDS_FROM_1960,
    MILLISECONDS_FROM_1960,
    LEAP_MILLISECONDS_FROM_1960, /* with the leap seconds */
    WEEKS_FROM_1960,
    MONTHS_FROM_1960,
    QUARTERS_FROM_1960,
    HALF_YEARS_FROM_1960,
    SECONDS_FROM_1582,
    DURATION_IN_DAYS, /* both of these are kept as seconds, and differ in how they are shown */
    DURATION_BY_CLOCK
};

/* A format as Stata has it, such as "%tdCCYY"; or the name alone, in capitals, such as "DATE". */
enum calendar stata_calendar(const char *format);
enum calendar sas_calendar(const char *name);
enum calendar spss_calendar(const char *name);

/* Adds a date, a period such as 2020q1, or a duration as its number of days. */
void add_calendar_value(struct cells *cells, enum calendar calendar, double value);

#endif
