/* Dates that are whole years, quarters, months or weeks. */
#ifndef FS_TEXT_PERIOD_H
#define FS_TEXT_PERIOD_H

#include <stdbool.h>

#include "text/day.h"

typedef enum {
    FS_DAYS, /* dates in full */
    FS_YEARS,
    FS_HALF_YEARS,
    FS_QUARTERS,
    FS_MONTHS,
    FS_WEEKS,      /* of seven days */
    FS_STATA_WEEKS /* 52 to the year from 1 January, so the last has 8 or 9 days */
} fs_period_kind;

typedef struct {
    fs_period_kind kind;
    int32_t first, last;
} fs_period;

/* Reads 2024; 2024-H1; 2024-Q1; 2024-03, 3/2024, 202403 or Mar 2024; the ISO 8601 week 2024-W09, or
 * 2024-02-26/2024-03-03; and Stata's 2024h1, 2024q1, 2024m3 and 2024w9. */
bool fs_parse_period(const char *text, fs_period *period);

/* The period that holds `day`. Weeks begin on the weekday of `week_start`. */
fs_period fs_period_of(fs_period_kind kind, int32_t day, int32_t week_start);

/* 1 July for a year, the 15th for a month, and so on. */
int32_t fs_middle_of(fs_period period);

/* 0 for days and weeks. */
int32_t fs_months_in(fs_period_kind kind);

/* As in "quarter". */
const char *fs_period_noun(fs_period_kind kind);

#endif
