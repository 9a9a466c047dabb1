/* The stretches of the journeys that read all that a handle holds. */
#include "robustness/journeys.h"

enum {
    CLUSTER_VALUES = FRAILSCAN_CLUSTER_BORDERLINE + 1,
    FIT_VALUES = FRAILSCAN_FIT_TREND + 1,
    FIT_ARRAYS = FRAILSCAN_ARRAY_INTERVAL_STARTS + 1,
    STUDY_VALUES = FRAILSCAN_STUDY_WINDOW_EFFECT + 1
};

void read_graph(const frailscan_graph *graph)
{
    int64_t n = 0;
    const double *x = NULL, *y = NULL;
    STEP(frailscan_graph_centroids(CTX, NEEDED(graph), OUT(&n), OUT(&x), OUT(&y)));
    note_reals(n, x);
    note_reals(n, y);

    int n_units = (int)frailscan_graph_unit_count(graph);
    const int32_t *neighbors = NULL, *component = NULL;
    n = 0;
    STEP(frailscan_graph_neighbors(CTX, NEEDED(graph), INDEX32(1, n_units), OUT(&n),
                                   OUT(&neighbors)));
    note_integers(n, neighbors);
    STEP(frailscan_graph_components(CTX, NEEDED(graph), OUT(&n), OUT(&component)));
    note_integers(n_units, component);
    note((double)frailscan_graph_edge_count(graph));
}

void read_curves(const frailscan_curves *curves)
{
    int64_t n = 0;
    const int32_t *unit = NULL;
    const double *time = NULL, *value = NULL;
    STEP(
        frailscan_curves_points(CTX, NEEDED(curves), OUT(&n), OUT(&unit), OUT(&time), OUT(&value)));
    note_integers(n, unit);
    note_reals(n, time);
    note_reals(n, value);
}

void read_patients(const frailscan_survival *patients)
{
    int64_t n = 0;
    const int32_t *unit = NULL, *event = NULL;
    const double *time = NULL;
    STEP(frailscan_survival_individuals(CTX, NEEDED(patients), OUT(&n), OUT(&unit), OUT(&time),
                                        OUT(&event)));
    note_integers(n, unit);
    note_reals(n, time);
    note_integers(n, event);

    int count = (int)frailscan_survival_covariate_count(patients);
    for (int i = 0; i < count; i++) {
        const char *name = NULL;
        const double *values = NULL;
        STEP(frailscan_survival_covariate(CTX, NEEDED(patients), INDEX(i, count), OUT(&name),
                                          OUT(&values)));
        note_text(name);
        note_reals(n, values);
    }
}

void read_areal(const frailscan_areal *areal)
{
    int64_t n = 0;
    const double *outcome = NULL, *population = NULL;
    STEP(frailscan_areal_outcomes(CTX, NEEDED(areal), OUT(&n), OUT(&outcome), OUT(&population)));
    note_reals(n, outcome);
    note_reals(n, population);

    int count = (int)frailscan_areal_covariate_count(areal);
    for (int i = 0; i < count; i++) {
        const char *name = NULL;
        const double *values = NULL;
        STEP(frailscan_areal_covariate(CTX, NEEDED(areal), INDEX(i, count), OUT(&name),
                                       OUT(&values)));
        note_text(name);
        note_reals(n, values);
    }
}

/* Whatever the input was, a cluster has a statistic, and its p-values are probabilities. */
static void check_cluster_value(int which, double value)
{
    if (which == FRAILSCAN_CLUSTER_STATISTIC) {
        expect_of_output(!isnan(value), "gave a statistic of NaN");
    } else if (which <= FRAILSCAN_CLUSTER_P_GUMBEL) {
        expect_of_output(!(value <= 0 || value > 1), "gave a p-value outside (0, 1]");
    }
}

static void read_cluster(const frailscan_result *result, int cluster, int n_clusters)
{
    int64_t n = 0;
    const int32_t *units = NULL;
    frailscan_direction direction = FRAILSCAN_BOTH;
    STEP(frailscan_result_cluster(CTX, NEEDED(result), INDEX(cluster, n_clusters), OUT(&n),
                                  OUT(&units), OUT(&direction)));
    note_integers(n, units);
    note(direction);

    const double *series[2] = {NULL};
    STEP(frailscan_result_cluster_series(CTX, NEEDED(result), INDEX(cluster, n_clusters), OUT(&n),
                                         OUT(&series[0]), OUT(&series[1])));
    note_reals(n, series[0]);
    note_reals(n, series[1]);

    for (int which = 0; which < CLUSTER_VALUES; which++) {
        double value = 1;
        STEP(frailscan_result_cluster_value(CTX, NEEDED(result), INDEX(cluster, n_clusters),
                                            INDEX32(which, CLUSTER_VALUES), SOLE_OUT(&value)));
        check_cluster_value(which, value);
        note(value);
    }

    int count = (int)frailscan_result_parameter_count(result);
    for (int i = 0; i < count; i++) {
        const char *name = NULL;
        double sides[2] = {0};
        STEP(frailscan_result_parameter(CTX, NEEDED(result), INDEX(cluster, n_clusters),
                                        INDEX(i, count), OUT(&name), OUT(&sides[0]),
                                        OUT(&sides[1])));
        note_text(name);
        note_reals(2, sides);
    }
}

static void read_fit(const frailscan_result *result)
{
    for (int which = 0; which < FIT_VALUES; which++) {
        double value = 0;
        STEP(frailscan_result_fit_value(CTX, NEEDED(result), INDEX32(which, FIT_VALUES),
                                        SOLE_OUT(&value)));
        note(value);
    }
    for (int which = 0; which < FIT_ARRAYS; which++) {
        int64_t n = 0;
        const double *values = NULL;
        STEP(frailscan_result_fit_array(CTX, NEEDED(result), INDEX32(which, FIT_ARRAYS), OUT(&n),
                                        OUT(&values)));
        note_reals(n, values);
    }
    int64_t n = 0;
    const int32_t *units = NULL;
    STEP(frailscan_result_best_window(CTX, NEEDED(result), OUT(&n), OUT(&units)));
    note_integers(n, units);
}

static void read_effects(const frailscan_result *result)
{
    const char *name = NULL;
    int count = (int)frailscan_result_coefficient_count(result);
    for (int i = 0; i < count; i++) {
        double estimate[2] = {0};
        STEP(frailscan_result_coefficient(CTX, NEEDED(result), INDEX(i, count), OUT(&name),
                                          OUT(&estimate[0]), OUT(&estimate[1])));
        note_text(name);
        note_reals(2, estimate);
    }
    count = (int)frailscan_result_curve_count(result);
    for (int i = 0; i < count; i++) {
        int64_t components = 0, n = 0;
        double inertia = 0;
        const double *time = NULL, *effect = NULL;
        STEP(frailscan_result_curve(CTX, NEEDED(result), INDEX(i, count), OUT(&name),
                                    OUT(&components), OUT(&inertia)));
        STEP(frailscan_result_curve_effect(CTX, NEEDED(result), INDEX(i, count), OUT(&n),
                                           OUT(&time), OUT(&effect)));
        note_text(name);
        note((double)components + inertia);
        note_reals(n, time);
        note_reals(n, effect);
    }
}

void read_result(const frailscan_result *result)
{
    int count = (int)frailscan_result_cluster_count(result);
    for (int cluster = 0; cluster < count; cluster++) {
        read_cluster(result, cluster, count);
    }
    read_fit(result);
    read_effects(result);
}

void read_study(const frailscan_study *study)
{
    for (int which = 0; which < STUDY_VALUES; which++) {
        double value = 0;
        STEP(frailscan_study_summary(CTX, NEEDED(study), INDEX32(which % 2, 2),
                                     which == 0 ? REAL(0.3) : AS_IS(0.3),
                                     INDEX32(which, STUDY_VALUES), SOLE_OUT(&value)));
        note(value);
    }
}
