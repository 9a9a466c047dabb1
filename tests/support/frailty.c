#include "support/frailty.h"

#include "space/nearest.h"

frailscan_design *frailty_design(const frailscan_graph *graph, frailty_recipe recipe)
{
    const double shares[] = {1, 0.2, 3, 0, 0.6, 0.1, 2};
    double *sizes = NEW(double, graph->n_units);
    for (int k = 0; k < graph->n_units; k++) {
        sizes[k] = ceil(recipe.patients * (recipe.unequal ? shares[k % COUNT(shares)] : 1));
    }
    frailscan_design *design = NULL;
    OK(frailscan_design_new(ctx, graph, FRAILSCAN_DESIGN_SURVIVAL, &design));
    OK(frailscan_design_set_sizes(ctx, design, graph->n_units, sizes));
    OK(frailscan_design_set_frailty(ctx, design, recipe.rho, recipe.variance));
    OK(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_ADMINISTRATIVE,
                                      recipe.censored));
    if (recipe.covariate) {
        OK(frailscan_design_add_covariate(ctx, design, "z", FRAILSCAN_COVARIATE_NORMAL, 0.5));
    }
    if (recipe.cluster_units > 0) {
        fs_nearest nearest = fs_nearest_new(test_arena(), graph);
        fs_nearest_find(&nearest, graph, (fs_viewpoint){0, 1, 0},
                        &(fs_reach){.units = recipe.cluster_units});
        OK(frailscan_design_set_cluster(ctx, design, nearest.count, nearest.units, recipe.effect));
    }
    return KEEP(design, design);
}

frailscan_survival *frailty_patients(const frailscan_graph *graph, frailty_recipe recipe,
                                     uint64_t seed)
{
    frailscan_survival *patients = NULL;
    OK(frailscan_design_draw_survival(ctx, frailty_design(graph, recipe), seed, 0, &patients));
    return KEEP(survival, patients);
}

frailscan_model *frailty_model(const frailscan_survival *patients, frailscan_frailty kind)
{
    frailscan_model *model = NULL;
    OK(frailscan_frailty_new(ctx, patients, kind, &model));
    OK(frailscan_model_set_calibration(ctx, model, 0));
    return KEEP(model, model);
}
