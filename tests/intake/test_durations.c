/* Numbers that a front end says are lengths of time. */
#include "support/harness.h"

/* What `value` becomes in this role, beside a start, if it is a duration in `unit`. */
static double read_duration(const char *role, double value, const char *unit, const char *time_unit)
{
    frailscan_table *table = NULL;
    frailscan_intake *intake = NULL;
    OK(frailscan_table_new(ctx, FRAILSCAN_TABLE_SURVIVAL, 1, &table));
    const char *roles[] = {"unit", "event", "start", "time", "covariates"};
    for (int j = 0; j < COUNT(roles); j++) {
        double own = strcmp(roles[j], role) == 0 ? value : strcmp(roles[j], "time") == 0 ? 900 : 1;
        OK(frailscan_table_add_column(ctx, table, roles[j], roles[j], 1, &own, NULL, 0, NULL));
    }
    OK(frailscan_table_set(ctx, table, "start", "calendar", "yes"));
    OK(frailscan_table_set(ctx, table, NULL, "period", "1960-01-01,2100-01-01"));
    OK(frailscan_table_set(ctx, table, role, "duration", unit));
    if (time_unit != NULL) {
        OK(frailscan_table_set(ctx, table, NULL, "time_unit", time_unit));
    }
    OK(frailscan_intake_new(ctx, table, NULL, &intake));
    double found = NAN;
    for (int64_t j = 0; j < frailscan_intake_column_count(intake); j++) {
        const char *own = NULL;
        const double *values = NULL;
        OK(frailscan_intake_column(ctx, intake, j, &own, NULL, &values));
        found = strcmp(own, role) == 0 ? values[0] : found;
    }
    frailscan_intake_free(intake);
    frailscan_table_free(table);
    return found;
}

TEST(a_duration_is_read_in_days_and_needs_no_time_unit)
{
    ck_assert_double_eq(read_duration("time", 3, "weeks", NULL), 21);
    ck_assert_double_eq(read_duration("time", 36, "hours", NULL), 1.5);
    ck_assert_double_eq(read_duration("time", 1728e11, "nanoseconds", NULL), 2);
    ck_assert_double_eq(read_duration("covariates", 43200, "seconds", "years"), 0.5);
}

TEST(a_time_follows_the_time_unit)
{
    ck_assert_double_eq(read_duration("time", 730.5, "days", "years"), 2);
    ck_assert_double_eq(read_duration("time", 730.5, "days", "months"), 24);
}
