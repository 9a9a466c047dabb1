/* Every public function meets NULL, wrong sizes, out-of-range indices and enums, NaN and huge
 * values. arguments.c lists the values. */
#include <stdio.h>

#include "robustness/journeys.h"

enum { RANDOM_TRIPS = 20 };

TEST_LOOP(bad_arguments_are_refused_and_change_nothing, N_JOURNEYS)
{
    journal calm = undergo(JOURNEYS[_i].take, (ordeal){.threads = 1});
    journal rough = undergo(JOURNEYS[_i].take, (ordeal){.arguments = ARGUMENTS_BAD, .threads = 1});
    ck_assert_int_gt(rough.mishaps, 0);
    ck_assert_uint_eq(rough.digest, calm.digest);
}

TEST_LOOP(each_extreme_argument_gives_a_result_or_an_error, N_JOURNEYS)
{
    ordeal trial = {.arguments = ARGUMENTS_EXTREME, .index = -1, .threads = 1};
    int64_t extremes = undergo(JOURNEYS[_i].take, trial).extremes;
    ck_assert_int_gt(extremes, 0);
    for (trial.index = 0; trial.index < extremes; trial.index++) {
        ck_assert_int_eq(undergo(JOURNEYS[_i].take, trial).mishaps, 1);
    }
}

TEST_LOOP(random_mixtures_give_a_result_or_an_error, N_JOURNEYS)
{
    int64_t mishaps = 0;
    for (uint64_t seed = 0; seed < RANDOM_TRIPS; seed++) {
        ordeal trial = {.arguments = ARGUMENTS_RANDOM, .seed = seed, .threads = 1};
        mishaps += undergo(JOURNEYS[_i].take, trial).mishaps;
    }
    ck_assert_int_gt(mishaps, 0);
}

/* ---- The functions that cannot fail ---- */

/* Counts as a call of the function that `call` begins with. */
#define CALL(call) (begin_step(#call), call)

static void free_null(void)
{
    CALL(frailscan_areal_free(NULL));
    CALL(frailscan_context_free(NULL));
    CALL(frailscan_curves_free(NULL));
    CALL(frailscan_design_free(NULL));
    CALL(frailscan_graph_free(NULL));
    CALL(frailscan_ids_free(NULL));
    CALL(frailscan_intake_free(NULL));
    CALL(frailscan_kaplan_meier_free(NULL));
    CALL(frailscan_life_table_free(NULL));
    CALL(frailscan_model_free(NULL));
    CALL(frailscan_options_free(NULL));
    CALL(frailscan_polygons_free(NULL));
    CALL(frailscan_calendar_free(NULL));
    CALL(frailscan_counts_free(NULL));
    CALL(frailscan_analysis_free(NULL));
    CALL(frailscan_report_free(NULL));
    CALL(frailscan_result_free(NULL));
    CALL(frailscan_study_free(NULL));
    CALL(frailscan_survival_free(NULL));
    CALL(frailscan_table_free(NULL));
    CALL(frailscan_weights_free(NULL));
}

static void ask_of_null(void)
{
    ck_assert_int_eq(CALL(frailscan_areal_covariate_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_graph_edge_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_graph_unit_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_result_cluster_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_result_coefficient_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_result_curve_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_result_parameter_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_survival_covariate_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_context_index(NULL)), -1);
    ck_assert_double_nan(CALL(frailscan_kaplan_meier_median(NULL)));
    ck_assert_str_eq(CALL(frailscan_model_name(NULL)), "");
    ck_assert_ptr_nonnull(CALL(frailscan_context_message(NULL)));
    CALL(frailscan_context_cancel(NULL));
    ck_assert_int_eq(CALL(frailscan_ids_find(NULL, "1")), -1);
    ck_assert_int_eq(CALL(frailscan_intake_column_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_intake_gap_count(NULL)), 0);
    ck_assert_int_eq(CALL(frailscan_table_term(FRAILSCAN_TABLE_AREAL, NULL)), FRAILSCAN_TERM_NONE);
    ck_assert_int_eq(CALL(frailscan_table_term(-1, "unit")), FRAILSCAN_TERM_NONE);
    ck_assert_int_eq(CALL(frailscan_context_warning_count(NULL)), 0);
    ck_assert_str_eq(CALL(frailscan_context_warning(NULL, 0)), "");
    CALL(frailscan_context_clear_warnings(NULL));
}

static void ask_of_nothing(void)
{
    ck_assert_ptr_nonnull(CALL(frailscan_status_name(-1)));
    ck_assert_ptr_nonnull(CALL(frailscan_status_name(FRAILSCAN_CANCELLED + 1)));
    ck_assert_ptr_nonnull(KEEP(context, CALL(frailscan_context_new())));
    ck_assert_str_eq(CALL(frailscan_life_table_role(NULL)), "");
    ck_assert_ptr_nonnull(CALL(frailscan_version()));
    ck_assert_int_gt(CALL(frailscan_version_number()), 0);
}

/* `make test-exports` holds the version script to the headers. */
TEST(no_public_function_is_left_out)
{
    free_null();
    ask_of_null();
    ask_of_nothing();
    for (int i = 0; i < N_JOURNEYS; i++) {
        undergo(JOURNEYS[i].take, (ordeal){.threads = 1});
    }

    FILE *script = fopen("lib/frailscan.map", "r");
    ck_assert_ptr_nonnull(script);
    int listed = 0;
    char line[200], name[100];
    while (fgets(line, sizeof line, script) != NULL) {
        if (sscanf(line, " %99[a-z0-9_]", name) == 1 && strstr(name, "frailscan_") == name) {
            ck_assert_msg(was_called(name), "no journey calls %s", name);
            listed++;
        }
    }
    fclose(script);
    ck_assert_int_gt(listed, 0);
}
