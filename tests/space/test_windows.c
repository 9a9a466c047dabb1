#include "scan/options.h"
#include "support/fixtures.h"

static fs_windows build(const frailscan_graph *graph, const double *sizes,
                        const frailscan_options *options)
{
    fs_window_source source = {graph, &options->windows, sizes, NEW(int32_t, graph->n_units)};
    fs_windows windows;
    OK(fs_windows_build(ctx, test_arena(), &source, &windows));
    return windows;
}

static double *uneven_sizes(int n, uint64_t seed)
{
    fs_stream stream = test_stream(seed);
    double *sizes = NEW(double, n);
    for (int k = 0; k < n; k++) {
        sizes[k] = fs_random_below(&stream, 5);
    }
    return sizes;
}

static int position_of(plain_windows plain, const uint8_t *inside, int n)
{
    for (int w = 0; w < plain.count; w++) {
        if (memcmp(plain.inside[w], inside, (size_t)n) == 0) {
            return w;
        }
    }
    ck_abort_msg("a chain has a window that brute force does not");
    return 0;
}

static void expect_discs(const frailscan_graph *graph, const double *sizes, double fraction)
{
    int n = graph->n_units;
    frailscan_options *options = options_with(0);
    OK(frailscan_options_set_max_fraction(ctx, options, fraction));
    fs_windows windows = build(graph, sizes, options);
    plain_windows plain = plain_discs(graph, sizes, fraction);
    bool *seen = NEW(bool, plain.count);
    for (const fs_chain *chain = windows.chains; chain < windows.chains + windows.n_chains;
         chain++) {
        uint8_t *inside = NEW(uint8_t, n);
        for (int i = 0; i < chain->length; i++) {
            inside[chain->units[i]] = 1;
            if (chain->closes[i]) {
                seen[position_of(plain, inside, n)] = true;
            }
        }
    }
    ck_assert_ptr_null(memchr(seen, 0, (size_t)plain.count));
}

/* A grid is all ties; the others have coincident units, a far outlier, or lie on the globe. */
static frailscan_graph *awkward_map(int kind, uint64_t seed)
{
    const frailscan_graph *grid = grid_map(10, 7, kind == 0 ? 0 : 0.5, seed);
    for (int k = 0; k < grid->n_units; k++) {
        grid->x[k] = kind == 1 ? floor(grid->x[k] / 3) : grid->x[k] * (kind == 3 ? 37 : 0.1);
        grid->y[k] = kind == 1 ? floor(grid->y[k] / 3) : grid->y[k] * (kind == 3 ? 12 : 0.1);
    }
    grid->x[5] = kind == 2 ? 1e5 : grid->x[5];
    frailscan_graph *graph = NULL;
    OK(frailscan_graph_new(ctx, grid->n_units, grid->x, grid->y,
                           kind == 3 ? FRAILSCAN_LONLAT : FRAILSCAN_PLANAR, &graph));
    return KEEP(graph, graph);
}

TEST_LOOP(chains_hold_exactly_the_discs, 12)
{
    const frailscan_graph *graph = awkward_map(_i % 4, (uint64_t)_i);
    expect_discs(graph, uneven_sizes(graph->n_units, (uint64_t)_i),
                 (double[]){0.5, 0.2, 0.9}[_i / 4]);
}

TEST(leuksurv_has_257_windows)
{
    NEEDS_REFERENCE_DATA();
    int64_t n = 0;
    const double *district = read_column("leuksurv/patients.csv", "district", &n);
    double sizes[24] = {0};
    for (int64_t i = 0; i < n; i++) {
        sizes[(int)district[i] - 1]++;
    }
    ck_assert_int_eq(plain_discs(leuksurv_map(), sizes, 0.5).count, 257);
    expect_discs(leuksurv_map(), sizes, 0.5);
}

TEST(limits_on_units_and_radius_keep_ties_whole)
{
    const frailscan_graph *graph = grid_map(7, 7, 0, 1);
    double *sizes = NEW(double, 49);
    for (int k = 0; k < 49; k++) {
        sizes[k] = 1;
    }
    frailscan_options *options = options_with(0);
    OK(frailscan_options_set_max_units(ctx, options, 8));
    ck_assert_int_eq(build(graph, sizes, options).chains[24].length, 5);
    OK(frailscan_options_set_max_units(ctx, options, 0));
    OK(frailscan_options_set_max_radius(ctx, options, 2));
    ck_assert_int_eq(build(graph, sizes, options).chains[24].length, 13);
}

TEST(elliptic_chains_are_in_order_and_penalised)
{
    const frailscan_graph *graph = awkward_map(3, 1);
    frailscan_options *options = options_with(0);
    OK(frailscan_options_set_shape(ctx, options, FRAILSCAN_ELLIPSES));
    fs_windows windows = build(graph, uneven_sizes(graph->n_units, 1), options);
    ck_assert_int_eq(windows.n_chains, 47 * graph->n_units);
    for (const fs_chain *chain = windows.chains; chain < windows.chains + windows.n_chains;
         chain++) {
        double s = chain->from.axis_ratio;
        CLOSE(chain->penalty, 2 * sqrt(s) / (s + 1), 1e-12);
        double radius = fs_distance(graph, chain->from, chain->units[chain->length - 1]);
        int within = 0;
        for (int k = 0; k < graph->n_units; k++) {
            within += fs_distance(graph, chain->from, k) <= radius;
        }
        CLOSE(within, chain->length, 0);
    }
}
