/* What a design refuses, and that a refusal changes nothing. */
#include "data/survival.h"
#include "support/designs.h"

#define REFUSED(call, words) FAILS(call, FRAILSCAN_BAD_ARGUMENT, words)

static frailscan_design *square(frailscan_design_kind kind)
{
    return new_design(grid_map(2, 2, 0, 1), kind);
}

static void expect_untouched(const frailscan_design *design)
{
    const frailscan_survival *patients = draw_patients(design, 1, 0);
    const frailscan_survival *fresh = draw_patients(square(FRAILSCAN_DESIGN_SURVIVAL), 1, 0);
    ck_assert_int_eq(patients->n, fresh->n);
    ck_assert_int_eq(patients->covariates.count, 0);
    ck_assert_mem_eq(patients->time, fresh->time, fresh->n * sizeof(double));
}

TEST(a_design_needs_a_map_and_a_kind)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    REFUSED(frailscan_design_new(ctx, NULL, FRAILSCAN_DESIGN_SURVIVAL, &design), "graph is NULL");
    ck_assert_ptr_null(design);
    REFUSED(frailscan_design_new(ctx, grid_map(2, 2, 0, 1), 4, &design), "kind");
    frailscan_design_free(NULL);
}

TEST(bad_sizes_are_refused)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    REFUSED(frailscan_design_set_sizes(ctx, design, 3, (double[]){1, 1, 1}), "the map has 4");
    REFUSED(frailscan_design_set_sizes(ctx, design, 4, NULL), "sizes is NULL");
    const struct {
        double sizes[4];
        const char *words;
        int64_t index;
    } cases[] = {{{1, -1, 1, 1}, "sizes", 1},
                 {{1, 1, 1, NAN}, "sizes", 3},
                 {{1, 1, 2.5, 1}, "whole number", 2},
                 {{0, 0, 0, 0}, "sum to 0", -1},
                 {{2e9, 1, 1, 1}, "at most 2e+09", -1}};
    for (int i = 0; i < COUNT(cases); i++) {
        FAILS(frailscan_design_set_sizes(ctx, design, 4, cases[i].sizes), FRAILSCAN_BAD_DATA,
              cases[i].words);
        ck_assert_int_eq(frailscan_context_index(ctx), cases[i].index);
    }
    expect_untouched(design);
    OK(frailscan_design_set_sizes(ctx, square(FRAILSCAN_DESIGN_POISSON), 4, cases[2].sizes));
}

TEST(bad_clusters_are_refused)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    const int32_t units[] = {0, 1, 2, 3, 4};
    REFUSED(frailscan_design_set_cluster(ctx, design, 0, units, 1), "number of units");
    REFUSED(frailscan_design_set_cluster(ctx, design, 1, NULL, 1), "units is NULL");
    REFUSED(frailscan_design_set_cluster(ctx, design, 4, units, 1), "whole map");
    REFUSED(frailscan_design_set_cluster(ctx, design, 1, units, NAN), "effect");
    FAILS(frailscan_design_set_cluster(ctx, design, 2, units + 3, 1), FRAILSCAN_BAD_DATA, "units");
    ck_assert_int_eq(frailscan_context_index(ctx), 1);
    expect_untouched(design);
    REFUSED(
        frailscan_design_set_fake_cluster(ctx, square(FRAILSCAN_DESIGN_POISSON), 1, units, 1, 3),
        "adjustment");
}

TEST(numbers_out_of_range_are_refused)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    REFUSED(frailscan_design_set_baseline(ctx, design, 0), "baseline hazard");
    REFUSED(frailscan_design_set_baseline(ctx, square(FRAILSCAN_DESIGN_BERNOULLI), 1), "below 1");
    REFUSED(frailscan_design_set_frailty(ctx, design, 1, 1), "rho");
    REFUSED(frailscan_design_set_frailty(ctx, design, 0.5, -1), "variance");
    REFUSED(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_RANDOM, 1), "below 1");
    REFUSED(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_RANDOM, NAN), "nan");
    REFUSED(frailscan_design_set_censoring(ctx, design, 2, 0.5), "censoring");
    REFUSED(frailscan_design_add_covariate(ctx, design, "age", 2, 1), "kind");
    REFUSED(frailscan_design_add_covariate(ctx, design, "age", 0, INFINITY), "coefficient");
    REFUSED(frailscan_design_add_covariate(ctx, design, NULL, 0, 1), "name is NULL");
    expect_untouched(design);
}

TEST(a_covariate_is_named_once)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    OK(frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_NORMAL, 1));
    REFUSED(frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_BINARY, 1),
            "age");
    ck_assert_int_eq(draw_patients(design, 1, 0)->covariates.count, 1);
}

TEST(correlated_frailties_need_edges)
{
    frailscan_graph *map = NULL;
    OK(frailscan_graph_new(ctx, 2, (double[]){0, 1}, (double[]){0, 0}, FRAILSCAN_PLANAR, &map));
    frailscan_design *design = new_design(KEEP(graph, map), FRAILSCAN_DESIGN_SURVIVAL);
    REFUSED(frailscan_design_set_frailty(ctx, design, 0.5, 1), "no edges");
    OK(frailscan_design_set_frailty(ctx, design, 0, 1));
}

TEST(a_draw_is_refused_past_its_limits)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_SURVIVAL);
    frailscan_survival *patients = NULL;
    REFUSED(frailscan_design_draw_survival(ctx, NULL, 1, 0, &patients), "design is NULL");
    REFUSED(frailscan_design_draw_survival(ctx, design, 1, -1, &patients), "index");
    REFUSED(frailscan_design_draw_survival(ctx, design, 1, INT64_C(1) << 32, &patients), "index");

    OK(frailscan_design_set_baseline(ctx, design, 1e15));
    OK(frailscan_design_set_cluster(ctx, design, 1, (int32_t[]){0}, 100));
    OK(frailscan_design_add_covariate(ctx, design, "sex", FRAILSCAN_COVARIATE_BINARY, 100));
    FAILS(frailscan_design_draw_survival(ctx, design, 1, 0, &patients), FRAILSCAN_BAD_DATA,
          "lower the effects");

    OK(frailscan_design_set_sizes(ctx, design, 4, (double[]){1e9, 1, 1, 1}));
    FAILS(frailscan_design_draw_survival(ctx, design, 1, 0, &patients), FRAILSCAN_OVER_MEMORY_LIMIT,
          "fewer patients");
    ck_assert_ptr_null(patients);
}

TEST(a_setting_must_suit_the_kind)
{
    frailscan_design *survival = square(FRAILSCAN_DESIGN_SURVIVAL);
    frailscan_design *gaussian = square(FRAILSCAN_DESIGN_GAUSSIAN);
    frailscan_survival *patients = NULL;
    frailscan_areal *areal = NULL;
    frailscan_curves *curves = NULL;
    REFUSED(frailscan_design_set_sizes(ctx, gaussian, 4, (double[]){1, 1, 1, 1}), "not a Gaussian");
    REFUSED(frailscan_design_set_censoring(ctx, gaussian, 0, 0.1), "needs a survival design");
    REFUSED(frailscan_design_set_fake_cluster(ctx, survival, 1, (int32_t[]){0}, 1, 0), "an areal");
    REFUSED(frailscan_design_draw_survival(ctx, gaussian, 1, 0, &patients), "not a Gaussian");
    REFUSED(frailscan_design_draw_areal(ctx, survival, 1, 0, &areal), "not a survival");
    REFUSED(frailscan_design_draw_curves(ctx, gaussian, 1, 0, &curves), "fake cluster");
}

TEST(bad_autoregressions_are_refused)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_GAUSSIAN);
    frailscan_weights *weights = NULL;
    OK(frailscan_weights_new_contiguity(ctx, grid_map(2, 2, 0, 1), &weights));
    KEEP(weights, weights);
    REFUSED(frailscan_design_set_autoregression(ctx, design, NULL, 0.5), "weights is NULL");
    REFUSED(frailscan_design_set_autoregression(ctx, design, weights, 1), "rho");
    REFUSED(frailscan_design_set_autoregression(ctx, square(FRAILSCAN_DESIGN_POISSON), weights, 0),
            "needs a Gaussian design");
    design = new_design(grid_map(3, 2, 0, 1), FRAILSCAN_DESIGN_GAUSSIAN);
    REFUSED(frailscan_design_set_autoregression(ctx, design, weights, 0.5), "the map has 6");
}

TEST(too_many_expected_cases_are_refused)
{
    frailscan_design *design = square(FRAILSCAN_DESIGN_POISSON);
    frailscan_areal *areal = NULL;
    OK(frailscan_design_set_cluster(ctx, design, 1, (int32_t[]){0}, 50));
    FAILS(frailscan_design_draw_areal(ctx, design, 1, 0, &areal), FRAILSCAN_BAD_DATA,
          "expected cases");
    ck_assert_ptr_null(areal);
}
