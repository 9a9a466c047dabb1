/* The arithmetic of dates, which are days from 1970-01-01. */
#ifndef FS_TEXT_DAY_H
#define FS_TEXT_DAY_H

#include <stdint.h>

/* 0001-01-01 and 9999-12-31. */
enum { FS_FIRST_DAY = -719162, FS_LAST_DAY = 2932896 };

#define FS_DAYS_IN_YEAR 365.25

typedef struct {
    int32_t year, month, day;
} fs_date;

int32_t fs_day_of(fs_date date);
fs_date fs_date_of(int32_t day);
int32_t fs_month_length(int32_t year, int32_t month);

/* 2 July 2023 is about 2023.5. */
double fs_year_with_fraction(int32_t day);

/* As in 2024-01-31. */
typedef struct {
    char text[36];
} fs_date_text;

fs_date_text fs_day_text(int32_t day);

#endif
