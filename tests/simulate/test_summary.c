/* A study's table and summaries, on tables written out here. */
#include "support/designs.h"

enum { COLUMNS = 8 };

/* clang-format off */
static const double TABLE[][COLUMNS] = {
    /* p   calibrated  TP    FP   PPV   fake  rho  effect */
    {0.01, 0.05,       1.0,  0.1, 0.5,  0.0,  0.2, 1.5},
    {0.02, 0.30,       0.0,  0.3, 0.0,  0.6,  0.4, 2.5},
    {NAN,  NAN,        NAN,  NAN, NAN,  NAN,  NAN, NAN},
    {0.06, 0.04,       0.5,  0.0, 1.0,  0.2,  0.9, NAN},
    {0.05, 0.90,       0.2,  0.2, 0.1,  0.0,  0.1, NAN},
};
/* clang-format on */

static double summary(const frailscan_study *study, frailscan_test test,
                      frailscan_study_value which)
{
    double value = 0;
    OK(frailscan_study_summary(ctx, study, test, 0.05, which, &value));
    return value;
}

TEST(summaries_follow_the_chosen_test)
{
    frailscan_study *study = new_study();
    OK(frailscan_study_add_table(ctx, study, COUNT(TABLE), COLUMNS, (const double *)TABLE));
    const struct {
        frailscan_study_value which;
        double calibrated, published;
    } cases[] = {
        {FRAILSCAN_STUDY_DATA_SETS, 4, 4},           {FRAILSCAN_STUDY_FAILURES, 1, 1},
        {FRAILSCAN_STUDY_REJECTION_RATE, 0.5, 0.75}, {FRAILSCAN_STUDY_TRUE_POSITIVE, 0.75, 0.4},
        {FRAILSCAN_STUDY_FALSE_POSITIVE, 0.05, 0.2}, {FRAILSCAN_STUDY_PREDICTIVE_VALUE, 0.75, 0.2},
        {FRAILSCAN_STUDY_FAKE_POSITIVE, 0.1, 0.2},   {FRAILSCAN_STUDY_RHO, 0.4, 0.4},
        {FRAILSCAN_STUDY_WINDOW_EFFECT, 2, 2}};
    for (int i = 0; i < COUNT(cases); i++) {
        CLOSE(summary(study, FRAILSCAN_TEST_DEFAULT, cases[i].which), cases[i].calibrated, 1e-15);
        CLOSE(summary(study, FRAILSCAN_TEST_PUBLISHED, cases[i].which), cases[i].published, 1e-15);
    }
}

/* From R: prop.test(rejections, 200, correct = FALSE). */
static const struct {
    int rejections;
    double lower, upper;
} INTERVALS[] = {{0, 0, 0.01884532638},
                 {13, 0.03837635465, 0.1080190793},
                 {120, 0.5308367204, 0.6653942143},
                 {200, 0.9811546736, 1}};

TEST_LOOP(the_interval_is_wilsons, COUNT(INTERVALS))
{
    frailscan_study *study = new_study();
    for (int i = 0; i < 200; i++) {
        double row[COLUMNS] = {i < INTERVALS[_i].rejections ? 0.01 : 0.5, NAN};
        OK(frailscan_study_add_table(ctx, study, 1, COLUMNS, row));
    }
    CLOSE(summary(study, FRAILSCAN_TEST_DEFAULT, FRAILSCAN_STUDY_REJECTION_LOWER),
          INTERVALS[_i].lower, 1e-9);
    CLOSE(summary(study, FRAILSCAN_TEST_DEFAULT, FRAILSCAN_STUDY_REJECTION_UPPER),
          INTERVALS[_i].upper, 1e-9);
}

TEST(an_empty_study_has_no_rates)
{
    frailscan_study *study = new_study();
    OK(frailscan_study_add_table(ctx, study, 0, COLUMNS, NULL));
    for (int which = 0; which <= FRAILSCAN_STUDY_WINDOW_EFFECT; which++) {
        double value = summary(study, FRAILSCAN_TEST_DEFAULT, which);
        ck_assert(which <= FRAILSCAN_STUDY_FAILURES ? value == 0 : isnan(value));
    }
}

TEST(a_study_takes_its_own_table)
{
    frailscan_study *study = new_study();
    OK(frailscan_study_add_table(ctx, study, COUNT(TABLE), COLUMNS, (const double *)TABLE));
    int64_t n_rows = 0;
    int64_t n_columns = 0;
    const double *table = NULL;
    OK(frailscan_study_table(ctx, study, &n_rows, &n_columns, &table));
    OK(frailscan_study_add_table(ctx, study, n_rows, n_columns, table));
    OK(frailscan_study_table(ctx, study, &n_rows, NULL, &table));
    ck_assert_int_eq(n_rows, 2 * COUNT(TABLE));
    ck_assert_mem_eq(table, TABLE, sizeof TABLE);
    ck_assert_mem_eq(table + COUNT(TABLE) * COLUMNS, TABLE, sizeof TABLE);
}

TEST(bad_tables_and_questions_are_refused)
{
    frailscan_study *study = new_study();
    const double rows[2 * COLUMNS] = {[COLUMNS] = 1.5};
    const double infinite[COLUMNS] = {[FRAILSCAN_OUTCOME_RHO] = INFINITY};
    FAILS(frailscan_study_add_table(ctx, study, 2, COLUMNS, rows), FRAILSCAN_BAD_DATA, "0 to 1");
    ck_assert_int_eq(frailscan_context_index(ctx), 1);
    FAILS(frailscan_study_add_table(ctx, study, 1, COLUMNS, infinite), FRAILSCAN_BAD_DATA,
          "finite");
    FAILS(frailscan_study_add_table(ctx, study, 1, 7, rows), FRAILSCAN_BAD_ARGUMENT, "7 columns");
    FAILS(frailscan_study_add_table(ctx, study, -1, COLUMNS, rows), FRAILSCAN_BAD_ARGUMENT,
          "n_rows");
    FAILS(frailscan_study_add_table(ctx, study, 1, COLUMNS, NULL), FRAILSCAN_BAD_ARGUMENT, "NULL");
    CLOSE(summary(study, FRAILSCAN_TEST_DEFAULT, FRAILSCAN_STUDY_DATA_SETS), 0, 0);

    double value = 0;
    FAILS(frailscan_study_summary(ctx, study, 2, 0.05, 0, &value), FRAILSCAN_BAD_ARGUMENT, "test");
    FAILS(frailscan_study_summary(ctx, study, 0, 5, 0, &value), FRAILSCAN_BAD_ARGUMENT, "level");
    FAILS(frailscan_study_summary(ctx, study, 0, 0.05, 11, &value), FRAILSCAN_BAD_ARGUMENT,
          "which");
    frailscan_study_free(NULL);
}
