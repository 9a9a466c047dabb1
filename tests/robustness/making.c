/* The stretches of the journeys that build inputs. */
#include "robustness/journeys.h"

const int32_t CORNER[2] = {0, 1};

/* Evenly spread over (0, 1), with no pattern that a model would see. */
static double scattered(int i)
{
    return fmod(0.3 + i * i * 0.6180339887, 1);
}

frailscan_graph *make_map(void)
{
    static const int32_t from[] = {0, 1, 3, 4, 6, 7, 0, 1, 2, 3, 4, 5};
    static const int32_t to[] = {1, 2, 4, 5, 7, 8, 3, 4, 5, 6, 7, 8};
    static const double x[] = {0, 0.9, 2, 0.1, 1, 2.1, 0, 1.1, 2};
    static const double y[] = {0, 0.1, 0, 1.1, 1, 0.9, 2, 2.1, 2};
    frailscan_graph *graph = NULL;
    STEP(frailscan_graph_new(CTX, SIZE(UNITS), REALS(x, UNITS), REALS(y, UNITS),
                             CHOICE(FRAILSCAN_PLANAR, 2), MADE(graph, &graph)));
    STEP(frailscan_graph_set_edges(CTX, NEEDED(graph), SIZE(COUNT(from)),
                                   INTEGERS(from, COUNT(from)), INTEGERS(to, COUNT(to))));
    return graph;
}

frailscan_curves *make_curves(void)
{
    enum { POINTS = 6 * UNITS };
    int32_t unit[POINTS];
    double time[POINTS], value[POINTS];
    for (int i = 0; i < POINTS; i++) {
        int visit = i / UNITS;
        unit[i] = i % UNITS;
        time[i] = visit;
        value[i] = scattered(unit[i] + 3) * visit + 0.2 * scattered(i);
    }
    frailscan_curves *curves = NULL;
    STEP(frailscan_curves_new(CTX, SIZE(UNITS), SIZE(POINTS), INTEGERS(unit, POINTS),
                              REALS(time, POINTS), REALS(value, POINTS), MADE(curves, &curves)));
    STEP(frailscan_curves_set_basis(CTX, NEEDED(curves), CHOICE(FRAILSCAN_BASIS_BSPLINE, 2),
                                    NATURAL32(4)));
    STEP(frailscan_curves_set_inertia(CTX, NEEDED(curves), REAL(0.9)));
    return curves;
}

frailscan_survival *make_patients(void)
{
    enum { N = 5 * UNITS };
    int32_t unit[N], event[N];
    double time[N], age[N];
    for (int i = 0; i < N; i++) {
        unit[i] = i % UNITS;
        time[i] = -log(scattered(i)) * (unit[i] < COUNT(CORNER) ? 0.1 : 1);
        event[i] = i % 7 != 0;
        age[i] = 50 + 30 * scattered(i + N);
    }
    frailscan_survival *patients = NULL;
    STEP(frailscan_survival_new(CTX, SIZE(N), INTEGERS(unit, N), REALS(time, N), INTEGERS(event, N),
                                MADE(survival, &patients)));
    STEP(frailscan_survival_add_covariate(CTX, NEEDED(patients), TEXT("age"), MATCHING(N),
                                          REALS(age, N)));
    return patients;
}

frailscan_areal *make_areal(bool counts)
{
    static const double outcome[] = {31, 28, 9, 12, 8, 11, 7, 13, 10};
    static const double at_risk[] = {100, 90, 110, 120, 80, 100, 95, 105, 100};
    static const double income[] = {3, 1, 4, 1, 5, 9, 2, 6, 5};
    const double *population = counts ? at_risk : NULL;
    frailscan_areal *areal = NULL;
    STEP(frailscan_areal_new(CTX, SIZE(UNITS), REALS(outcome, UNITS),
                             counts ? ANY_REALS(population, UNITS) : OR(population, at_risk),
                             MADE(areal, &areal)));
    STEP(frailscan_areal_add_covariate(CTX, NEEDED(areal), TEXT("income"), MATCHING(UNITS),
                                       REALS(income, UNITS)));
    return areal;
}

frailscan_weights *make_weights(void)
{
    enum { LINKS = 2 * UNITS };
    int32_t giver[LINKS], taker[LINKS];
    double weight[LINKS];
    for (int i = 0; i < LINKS; i++) {
        giver[i] = i % UNITS;
        taker[i] = (i + (i < UNITS ? 1 : COLUMNS)) % UNITS;
        weight[i] = 1 + scattered(i);
    }
    frailscan_weights *weights = NULL;
    STEP(frailscan_weights_new(CTX, SIZE(UNITS), SIZE(LINKS), INTEGERS(giver, LINKS),
                               INTEGERS(taker, LINKS), REALS(weight, LINKS),
                               MADE(weights, &weights)));
    return weights;
}

frailscan_options *make_options(void)
{
    frailscan_options *options = NULL;
    STEP(frailscan_options_new(CTX, MADE(options, &options)));
    STEP(frailscan_options_set_replicates(CTX, NEEDED(options), NATURAL(REPLICATES)));
    STEP(frailscan_options_set_max_clusters(CTX, NEEDED(options), NATURAL(2)));
    return options;
}
