/* The checks of a verdict. tests/validation measures how often each fails. */
#include "checks/each.h"
#include "data/survival.h"
#include "scan/method.h"
#include "support/designs.h"
#include "support/frailty.h"

enum { SIDE = 6, UNITS = SIDE * SIDE };

static const unsigned FEATURES[] = {0,
                                    FS_TAKES_ENTRY,
                                    FS_TAKES_STRATA,
                                    FS_TAKES_COMPETING,
                                    FS_TAKES_ENTRY | FS_TAKES_STRATA | FS_TAKES_COMPETING,
                                    FS_TAKES_ENTRY | FS_TAKES_STRATA | FS_TAKES_LIFE_TABLE};

static const frailscan_graph *town(void)
{
    return grid_map(SIDE, SIDE, 0.3, 1);
}

static fs_check check_in(const frailscan_model *model, const char *name)
{
    const frailscan_result *result = run_scan(town(), model, options_with(0));
    for (int i = 0; i < result->n_checks; i++) {
        if (strcmp(result->checks[i].name, name) == 0) {
            return result->checks[i];
        }
    }
    return (fs_check){0};
}

static fs_check check_of(const frailscan_survival *patients, const char *name)
{
    fs_check check = check_in(frailty_model(patients, FRAILSCAN_FRAILTY_CAR), name);
    ck_assert_ptr_nonnull(check.name);
    return check;
}

static double plain_weight(const fs_cohort *cohort, int64_t i, int64_t event)
{
    double entry = fs_entry_of(cohort, i), time = cohort->time[event];
    if (fs_stratum_of(cohort, i) != fs_stratum_of(cohort, event) || entry >= time) {
        return 0;
    }
    return cohort->time[i] >= time  ? 1
           : fs_competes(cohort, i) ? cohort->uncensored[event] / cohort->uncensored[i]
                                    : 0;
}

TEST_LOOP(exposures_are_those_of_a_sum_over_the_risk_sets, COUNT(FEATURES))
{
    frailscan_survival *patients =
        frailty_patients(town(), (frailty_recipe){4, .censored = 0.2}, 1);
    add_features(patients, FEATURES[_i]);
    for (int64_t i = 0; i < patients->n; i += 2) {
        patients->time[i] = ceil(4 * patients->time[i]) / 4;
    }
    fs_cohort cohort;
    OK(fs_cohort_new(ctx, test_arena(), patients, UNITS, NULL, &cohort));
    double *risk = NEW(double, cohort.n), *plain = NEW(double, cohort.n);
    for (int64_t i = 0; i < cohort.n; i++) {
        risk[i] = 1 + cohort.unit[i] % 5;
    }
    for (int64_t event = 0; event < cohort.n; event++) {
        double at_risk = 0;
        for (int64_t i = 0; i < cohort.n; i++) {
            at_risk += risk[i] * plain_weight(&cohort, i, event);
        }
        for (int64_t i = 0; i < cohort.n && cohort.event[event]; i++) {
            plain[i] += plain_weight(&cohort, i, event) / at_risk;
        }
    }
    fs_exposures found = fs_event_exposures(test_arena(), &cohort, risk);
    for (int64_t i = 0; i < cohort.n; i++) {
        double after = 0;
        for (int64_t j = i; j < cohort.n && fs_competes(&cohort, i); j++) {
            if (fs_stratum_of(&cohort, j) == fs_stratum_of(&cohort, i)) {
                after = (found.weighted[j] - found.weighted[i]) / cohort.uncensored[i];
            }
        }
        CLOSE(found.at_exit[i] - found.at_entry[i] + after, plain[i], 1e-9);
    }
}

/* Six or more of 30 would fail about once in 300 times, at a rate of 5%. */
TEST_LOOP(data_that_follow_the_model_seldom_fail, COUNT(FEATURES))
{
    int failures = 0;
    for (int seed = 1; seed <= 30; seed++) {
        frailty_recipe recipe = {20, true, 0.6, 0.3, .covariate = true, .censored = 0.3};
        frailscan_survival *patients = frailty_patients(town(), recipe, (uint64_t)seed);
        add_features(patients, FEATURES[_i]);
        failures += !check_of(patients, "early_deaths").passed;
    }
    ck_assert_int_lt(failures, 6);
}

TEST_LOOP(units_that_differ_only_early_are_noticed, COUNT(FEATURES))
{
    const double until = 0.7;
    frailscan_survival *patients = frailty_patients(town(), (frailty_recipe){.patients = 150}, 1);
    for (int64_t i = 0; i < patients->n; i++) {
        double risk = patients->unit[i] % 2 == 0 ? 2 : 0.5, time = patients->time[i];
        patients->time[i] = time < risk * until ? time / risk : until + time - risk * until;
    }
    add_features(patients, FEATURES[_i]);
    ck_assert(!check_of(patients, "early_deaths").passed);
    ck_assert_ptr_nonnull(strstr(
        frailscan_context_warning(ctx, frailscan_context_warning_count(ctx) - 1), FS_FAILED_CHECK));
}

TEST_LOOP(briefer_follow_up_is_placed, 2)
{
    frailscan_survival *patients = frailty_patients(town(), (frailty_recipe){.patients = 30}, 1);
    for (int64_t i = 0; i < patients->n && _i == 1; i++) {
        if (patients->unit[i] == 7 && patients->time[i] > 0.5) {
            patients->time[i] = 0.5;
            patients->event[i] = 0;
        }
    }
    fs_check check = check_of(patients, "follow_up");
    ck_assert(check.passed == (_i == 0));
    ck_assert(check.passed || (check.n_units == 1 && check.units[0] == 7));
    ck_assert(check.passed || strstr(check.finding, "about 0.5") != NULL);
}

TEST_LOOP(events_must_be_enough_for_the_units_and_the_covariates, 3)
{
    const int n_events[] = {9, 35, 36};
    frailscan_survival *patients =
        frailty_patients(town(), (frailty_recipe){10, .covariate = true}, 1);
    for (int64_t i = 0; i < patients->n; i++) {
        patients->event[i] = i % 10 == 0 && i / 10 < n_events[_i];
    }
    ck_assert(check_of(patients, "events").passed == (_i == 2));
    ck_assert(check_of(patients, "covariates").passed == (_i > 0));
}

TEST(of_binomial_trials_the_rarer_outcome_counts)
{
    double *cases = NEW(double, UNITS), *trials = NEW(double, UNITS);
    for (int k = 0; k < UNITS; k++) {
        trials[k] = 50;
        cases[k] = 50 - k % 2;
    }
    frailscan_areal *areal = NULL;
    frailscan_model *model = NULL;
    OK(frailscan_areal_new(ctx, UNITS, cases, trials, &areal));
    OK(frailscan_bernoulli_frailty_new(ctx, KEEP(areal, areal), FRAILSCAN_FRAILTY_CAR, &model));
    fs_check check = check_in(KEEP(model, model), "events");
    ck_assert(!check.passed);
    CLOSE(check.figures[0].value, UNITS / 2.0, 0);
}

TEST_LOOP(too_little_excess_is_said, 2)
{
    frailscan_design *design = frailty_design(town(), (frailty_recipe){30, .censored = 0.8});
    OK(frailscan_design_set_baseline(ctx, design, _i == 0 ? 0.003 : 0.2));
    OK(frailscan_design_set_background(ctx, design, 0.03, 0.03));
    ck_assert(check_of(draw_patients(design, 1, 0), "excess").passed == (_i == 1));
}

TEST(a_permutation_test_needs_no_number_of_events)
{
    frailscan_model *model = NULL;
    OK(frailscan_cox_new(ctx, frailty_patients(town(), (frailty_recipe){1, .censored = 0.8}, 1),
                         &model));
    ck_assert_ptr_null(check_in(KEEP(model, model), "events").name);
    ck_assert_int_eq(frailscan_context_warning_count(ctx), 0);
}
