#include "support/frailty.h"

#include "data/survival.h"
#include "scan/scanner.h"
#include "space/graph.h"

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

frailscan_model *calibrated_model(const frailscan_survival *patients, frailscan_frailty kind)
{
    frailscan_model *model = frailty_model(patients, kind);
    OK(frailscan_model_set_calibration(ctx, model, 1));
    return model;
}

/* The population's hazard is 0.05 up to age 60 and 0.3 from then on, and times are in years. */
static void add_population(frailscan_survival *patients, fs_stream *stream)
{
    frailscan_life_table *table = NULL;
    OK(frailscan_life_table_new(ctx, 2, NULL, (int32_t[]){1970, 1970}, (int32_t[]){59, 60},
                                (double[]){0.05, 0.3}, &table));
    double *ages = NEW(double, patients->n);
    for (int64_t i = 0; i < patients->n; i++) {
        ages[i] = 59 + 1.5 * fs_random_uniform(stream);
    }
    OK(frailscan_survival_set_life_table(ctx, patients, KEEP(life_table, table), patients->n, NULL,
                                         ages, NEW(int32_t, patients->n), 1));
    for (int64_t i = 0; i < patients->n; i++) {
        double entry = patients->entry != NULL ? patients->entry[i] : 0;
        double death = fs_population_inverse(patients->population, i, entry, patients->time[i],
                                             fs_random_exponential(stream));
        patients->event[i] |= death < patients->time[i];
        patients->time[i] = fmin(death, patients->time[i]);
    }
}

void add_features(frailscan_survival *patients, unsigned features)
{
    int64_t n = patients->n;
    fs_stream stream = test_stream(3);
    int32_t *strata = NEW(int32_t, n);
    int32_t *competes = NEW(int32_t, n);
    double *entries = NEW(double, n);
    for (int64_t i = 0; i < n; i++) {
        strata[i] = features & FS_TAKES_STRATA ? (int32_t)fs_random_below(&stream, 2) : 0;
        patients->time[i] = strata[i] ? sqrt(patients->time[i]) : patients->time[i];
        competes[i] =
            features & FS_TAKES_COMPETING && patients->event[i] && fs_random_below(&stream, 3) == 0;
        patients->event[i] -= competes[i];
        entries[i] = features & FS_TAKES_ENTRY
                         ? fmin(fmax(2 * fs_random_uniform(&stream) - 1, 0), patients->time[i])
                         : 0;
        if (entries[i] == patients->time[i]) { /* never seen */
            patients->event[i] = competes[i] = 0;
        }
    }
    OK(frailscan_survival_set_strata(ctx, patients, n, strata));
    OK(frailscan_survival_set_entries(ctx, patients, n, entries));
    if (features & FS_TAKES_LIFE_TABLE) {
        add_population(patients, &stream);
    } else {
        OK(frailscan_survival_set_competing(ctx, patients, n, competes));
    }
}

const struct fs_frailty_scan *prepared_scan(const frailscan_graph *graph,
                                            const frailscan_model *model)
{
    fs_scanner *scanner = NEW(fs_scanner, 1);
    fs_job job = {.ctx = ctx,
                  .graph = graph,
                  .model = model,
                  .options = options_with(9),
                  .removed = NEW(int32_t, graph->n_units)};
    job.arena = test_arena();
    OK(fs_scanner_start(scanner, &job));
    return scanner->state;
}

void draw_replicates(const fs_null_distribution *draws, int first, fs_working_model *model)
{
    fs_sampler sampler = fs_sampler_new(test_arena(), model->graph, draws);
    fs_stream *streams = NEW(fs_stream, FS_LANES);
    for (int lane = 0; lane < FS_LANES; lane++) {
        fs_stream_start(&streams[lane], ctx, 1, FS_STREAM_CALIBRATION, 0, first + lane);
    }
    fs_draw_replicates(ctx, &sampler, streams, model);
}

fs_statistic *analysed_replicates(const fs_statistic_plan *plan, const fs_null_distribution *draws,
                                  int first)
{
    fs_statistic *statistic = NEW(fs_statistic, 1);
    *statistic = fs_statistic_new(ctx, test_arena(), plan);
    draw_replicates(draws, first, &statistic->model);
    OK(fs_statistic_run(ctx, statistic, FS_FINALISTS));
    return statistic;
}
