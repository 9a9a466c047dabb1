/* The screens against their slow twin, one refit for every window. */
#include "scan/result.h"
#include "support/frailty.h"

static const frailty_recipe RECIPES[] = {
    {.patients = 10, .rho = 0.4, .variance = 1},
    {.patients = 8, .rho = 0.8, .variance = 0.1, .censored = 0.2, .covariate = true},
    {.patients = 5, .variance = 0.001, .censored = 0.7},
    {.patients = 10, .unequal = true, .rho = 0.5, .variance = 0.3, .censored = 0.4}};

/* No cluster, a weak one of each sign, and a strong one of each sign. */
static const double EFFECTS[] = {0, 0.7, -0.7, 2.5, -2.5};

static void expect_same_selection(const frailscan_graph *graph, frailscan_model *model,
                                  const frailscan_options *options)
{
    const frailscan_result *screened = run_scan(graph, model, options);
    OK(frailscan_frailty_set_exhaustive(ctx, model, 1));
    const frailscan_result *exhaustive = run_scan(graph, model, options);
    ck_assert_int_eq(screened->n_best_window, exhaustive->n_best_window);
    ck_assert_mem_eq(screened->best_window, exhaustive->best_window,
                     (size_t)screened->n_best_window * sizeof(int32_t));
    expect_same_result(screened, exhaustive);
}

/* Recipes, effects and frailties are 4, 5 and 3, so every combination comes once. */
TEST_LOOP(screening_keeps_the_same_model_and_window, 60)
{
    frailty_recipe recipe = RECIPES[_i % COUNT(RECIPES)];
    recipe.effect = EFFECTS[_i % COUNT(EFFECTS)];
    recipe.cluster_units = 4;
    const frailscan_graph *graph = grid_map(4, 4, 0.3, (uint64_t)_i);
    const frailscan_survival *patients = frailty_patients(graph, recipe, (uint64_t)_i);
    expect_same_selection(graph, frailty_model(patients, (frailscan_frailty)(_i % 3)),
                          options_with(0));
}

/* These have about 1,000 windows, far more than the short list holds. */
TEST_LOOP(the_short_list_holds_the_best_window, COUNT(EFFECTS))
{
    frailty_recipe recipe = RECIPES[_i % COUNT(RECIPES)];
    recipe.effect = EFFECTS[_i];
    recipe.cluster_units = 9;
    const frailscan_graph *graph = grid_map(7, 7, 0.3, (uint64_t)_i);
    frailscan_model *model =
        frailty_model(frailty_patients(graph, recipe, (uint64_t)_i), FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_frailty_set_rho(ctx, model, 0.7));
    OK(frailscan_frailty_set_intervals(ctx, model, 4, FRAILSCAN_SPACING_QUANTILES));
    expect_same_selection(graph, model, options_with(0));
}
