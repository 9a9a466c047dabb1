/* The steps of a reading, in their order. */
#ifndef FS_INTAKE_READERS_H
#define FS_INTAKE_READERS_H

#include "intake/reading.h"

/* ---- Before rows are left out ---- */

/* events.c: fills in `status`. */
frailscan_status fs_classify_events(fs_reading *self);

/* The column of event or of censored, or NULL. */
const fs_column *fs_status_column(const fs_reading *self);

/* gaps.c: makes the complete rows the intake's elements, and says what became of the others. */
frailscan_status fs_leave_out_gaps(fs_reading *self);

/* ---- The roles' readers ---- */

fs_reader fs_read_units;

/* numbers.c. Each output has the name of its role. Amounts cannot be negative. */
#define FS_DURATION_UNITS "nanoseconds|microseconds|milliseconds|seconds|minutes|hours|days|weeks"
fs_reader fs_read_measures;
fs_reader fs_read_amounts;
fs_reader fs_read_curve_times;

/* follow_up.c: the time from start to end. */
#define FS_DATE_FORMATS "ymd|dmy|mdy|days|excel|sas|stata"
#define FS_TIME_UNITS "days|months|years"
fs_reader fs_read_follow_up;

/* registry.c */
fs_reader fs_read_ages;

/* ties.c: makes times and entries equal where they differ only by rounding error. */
frailscan_status fs_tie_near_times(fs_reading *self);

/* events.c */
fs_reader fs_read_events;

/* Takes from kept row i its event, of either kind. */
void fs_censor_row(const fs_reading *self, int32_t i);

/* covariates.c */
fs_reader fs_read_covariate;
fs_reader fs_read_factor;

/* Whether a covariate's column is one of categories, and not of numbers. */
frailscan_status fs_holds_categories(fs_reading *self, const fs_column *column, bool *holds);

/* strata.c: one output for all the columns, with each row's stratum numbered from 0. */
fs_reader fs_read_strata;

/* Gives that role to any category of counts that differs between the rows of a unit. */
frailscan_status fs_turn_into_strata(fs_reading *self);

/* ---- What they share ---- */

/* numbers.c: the number in each kept row, whether it was given as one or as text. Warns of codes
 * for unknown. */
frailscan_status fs_read_numbers(fs_reading *self, const fs_column *column, const fs_uses *uses,
                                 bool may_be_negative, double *values);

/* dates.c: the day of each kept row of `n` columns, which must be written alike; NaN where there is
 * no date. With day numbers of no stated origin, only the differences mean anything. */
frailscan_status fs_read_dates(fs_reading *self, int n, const fs_column *const *columns,
                               double *const *days, fs_date_style *style);

/* The day of a setting's value: a date in full, or one in the columns' style. */
frailscan_status fs_read_date_setting(fs_reading *self, const fs_date_style *style,
                                      const char *setting, const char *text, double *day);

/* unknown_codes.c: warns if a value such as 9999 stands apart from the others of the kept rows. */
void fs_warn_of_unknown_codes(fs_reading *self, const fs_column *column, const double *values);

/* ---- From rows to elements ---- */

frailscan_status fs_arrange_individuals(fs_reading *self);
frailscan_status fs_arrange_units(fs_reading *self);
frailscan_status fs_arrange_points(fs_reading *self);

/* registry.c: leaves out the patients who are never at risk, before categories are found among the
 * rest; checks the strata, and finds the groups in any life table; and fills their data set. */
frailscan_status fs_settle_follow_up(fs_reading *self);
frailscan_status fs_arrange_registry(fs_reading *self);
frailscan_status fs_give_registry(frailscan_context *ctx, fs_arena *scratch,
                                  const frailscan_intake *intake, frailscan_survival *patients);

/* counts.c: makes the intake's areal data; and warns of populations that look incomplete. */
frailscan_status fs_tabulate_rows(fs_reading *self);
frailscan_status fs_check_populations(fs_reading *self);

/* survival.c: repeats each row as often as its count says, if there is one. */
frailscan_status fs_repeat_rows(fs_reading *self);

/* units.c: counts the map's units that no kept row has, and names the first few. */
frailscan_status fs_find_absent_units(fs_reading *self, int32_t *count, struct fs_excerpt *names);

#endif
