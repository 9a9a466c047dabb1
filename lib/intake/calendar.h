/* The dates of a space-time scan, its study period and its intervals. */
#ifndef FS_INTAKE_CALENDAR_H
#define FS_INTAKE_CALENDAR_H

#include "intake/reading.h"
#include "space/calendar.h"

/* In the order of frailscan_interval and of frailscan_trend. */
#define FS_INTERVALS "none|year|month|week|day"
#define FS_TRENDS "none|log-linear|nonparametric"

/* The role date. A period, such as a month, stands for its first day. */
fs_reader fs_read_calendar_dates;

frailscan_status fs_read_study_period(fs_reading *self, const char *stated, fs_period *study);

/* intervals.c: gives the intake its calendar, if it has dates or a study period. Where the period
 * is not stated, it is the whole intervals that hold the dates, and those of `others`, which may be
 * NULL. */
frailscan_status fs_choose_calendar(fs_reading *self, const frailscan_intake *others);

/* An output as whole numbers, or NULL if there is none. Check the arena afterwards. */
int32_t *fs_whole_output(fs_arena *arena, const frailscan_intake *intake, const char *role);

#endif
