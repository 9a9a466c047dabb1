#include "space/weights.h"
#include "support/areal.h"
#include "support/matrix.h"

/* A grid, whose distances tie, with its last three units moved onto its first. */
static frailscan_graph *tied_map(void)
{
    frailscan_graph *grid = grid_map(5, 5, 0, 1);
    for (int k = 22; k < 25; k++) {
        grid->x[k] = grid->y[k] = 0;
    }
    frailscan_graph *graph = NULL;
    OK(frailscan_graph_new(ctx, 25, grid->x, grid->y, FRAILSCAN_PLANAR, &graph));
    return KEEP(graph, graph);
}

static bool is_among_nearest(const frailscan_graph *graph, int from, int to, int k)
{
    const double *x = graph->x;
    const double *y = graph->y;
    int nearer = 0;
    for (int other = 0; other < graph->n_units; other++) {
        nearer += other != from && hypot(x[other] - x[from], y[other] - y[from]) <
                                       hypot(x[to] - x[from], y[to] - y[from]) - 1e-9;
    }
    return to != from && nearer < k;
}

TEST_LOOP(nearest_weights_take_in_ties, 24)
{
    frailscan_graph *graph = tied_map();
    const double *dense = dense_weights(weights_of(graph, _i + 1));
    for (int from = 0; from < 25; from++) {
        double count = 0;
        for (int to = 0; to < 25; to++) {
            count += is_among_nearest(graph, from, to, _i + 1);
        }
        for (int to = 0; to < 25; to++) {
            CLOSE(dense[from * 25 + to], is_among_nearest(graph, from, to, _i + 1) / count, 1e-15);
        }
    }
}

TEST_LOOP(the_chosen_k_has_the_largest_moran_index, 8)
{
    frailscan_graph *graph = _i % 2 ? tied_map() : grid_map(5, 5, 0.4, _i);
    double *values = normal_values(25, _i);
    double mean = 0;
    for (int k = 0; k < 25; k++) {
        mean += values[k] / 25;
    }
    double deviations[25];
    double squares = 0;
    for (int k = 0; k < 25; k++) {
        deviations[k] = values[k] - mean;
        squares += deviations[k] * deviations[k];
    }
    double plain[13];
    double largest = -INFINITY;
    double moran = NAN;
    for (int k = 2; k <= 12; k++) {
        frailscan_weights *weights = weights_of(graph, k);
        plain[k] = plain_form(25, deviations, dense_weights(weights), deviations) / squares;
        OK(frailscan_weights_moran(ctx, weights, 25, values, &moran));
        CLOSE(moran, plain[k], 1e-12);
        largest = fmax(largest, plain[k]);
    }
    int32_t k = 0;
    OK(frailscan_weights_choose_nearest(ctx, graph, 25, values, 2, 12, &k, &moran));
    CLOSE(moran, largest, 1e-12);
    CLOSE(plain[k], largest, 1e-12);
}

TEST(given_weights_are_summed_and_standardised)
{
    const int32_t from[] = {2, 0, 0, 0, 1};
    const int32_t to[] = {0, 2, 1, 2, 0};
    const double weight[] = {7, 1, 2, 5, 0};
    const double expected[] = {0, 0.25, 0.75, 0, 0, 0, 1, 0, 0};
    frailscan_weights *weights = NULL;
    OK(frailscan_weights_new(ctx, 3, 5, from, to, weight, &weights));
    const double *dense = dense_weights(KEEP(weights, weights));
    for (int i = 0; i < 9; i++) {
        CLOSE(dense[i], expected[i], 0);
    }
    ck_assert(!weights->was_symmetric);
    ck_assert(weights_of(grid_map(3, 3, 0, 1), 0)->was_symmetric);
}

TEST(bad_weights_are_refused)
{
    const int32_t from[] = {0, 1};
    const int32_t to[] = {2, 1};
    frailscan_weights *weights = NULL;
    FAILS(frailscan_weights_new(ctx, 3, 2, from, to, (double[]){1, 1}, &weights),
          FRAILSCAN_BAD_DATA, "on itself");
    ck_assert_int_eq(frailscan_context_index(ctx), 1);
    FAILS(frailscan_weights_new(ctx, 3, 1, from, to, (double[]){-1}, &weights), FRAILSCAN_BAD_DATA,
          "weight");
    FAILS(frailscan_weights_new(ctx, 3, 1, from, to, (double[]){0}, &weights), FRAILSCAN_BAD_DATA,
          "no link");
    FAILS(frailscan_weights_new(ctx, 2, 1, from, to, (double[]){1}, &weights), FRAILSCAN_BAD_DATA,
          "to");
    FAILS(frailscan_weights_new_contiguity(ctx, tied_map(), &weights), FRAILSCAN_BAD_DATA,
          "no edges");
    FAILS(frailscan_weights_new_nearest(ctx, tied_map(), 25, &weights), FRAILSCAN_BAD_ARGUMENT,
          "k");
    ck_assert_ptr_null(weights);

    double moran;
    weights = weights_of(tied_map(), 2);
    FAILS(frailscan_weights_moran(ctx, weights, 25, NEW(double, 25), &moran), FRAILSCAN_BAD_DATA,
          "constant");
    FAILS(frailscan_weights_moran(ctx, weights, 24, NEW(double, 25), &moran),
          FRAILSCAN_BAD_ARGUMENT, "24 values");
}
