/* The second stage against section 2.2.2 of Frevent and others (2024), written out densely. */
#include "space/leroux.h"
#include "support/frailty.h"
#include "support/matrix.h"

enum { K = 20, REPLICATES = 19 };

typedef struct {
    double ratio, inside, outside;
    const uint8_t *window;
} paper_fit;

static double variance_about(const double *a, const double *phi, const uint8_t *window,
                             double inside, double outside)
{
    double residual[K];
    for (int k = 0; k < K; k++) {
        residual[k] = phi[k] - (window[k] ? inside : outside);
    }
    return plain_form(K, residual, a, residual) / K;
}

static paper_fit fit_window(const double *a, const double *phi, const uint8_t *window)
{
    double one[K];
    double w[K];
    double c[K];
    for (int k = 0; k < K; k++) {
        one[k] = 1;
        w[k] = window[k];
        c[k] = 1 - w[k];
    }
    double ww = plain_form(K, w, a, w);
    double wc = plain_form(K, w, a, c);
    double alpha = plain_form(K, one, a, phi) / plain_form(K, one, a, one);
    double outside = (plain_form(K, c, a, phi) - plain_form(K, w, a, phi) * wc / ww) /
                     (plain_form(K, c, a, c) - wc * wc / ww);
    double inside = (plain_form(K, w, a, phi) - outside * wc) / ww;
    double ratio = K / 2.0 *
                   log(variance_about(a, phi, window, alpha, alpha) /
                       variance_about(a, phi, window, inside, outside));
    return (paper_fit){ratio, inside, outside, window};
}

static paper_fit best_window(const double *a, const double *phi, plain_windows windows,
                             frailscan_direction direction)
{
    paper_fit best = {0};
    for (int w = 0; w < windows.count; w++) {
        paper_fit fit = fit_window(a, phi, windows.inside[w]);
        bool is_wanted = direction != (fit.inside > fit.outside ? FRAILSCAN_LOW : FRAILSCAN_HIGH);
        best = is_wanted && fit.ratio > best.ratio ? fit : best;
    }
    return best;
}

static const double *draw_replicate(const frailscan_graph *graph, double rho, int replicate)
{
    frailscan_graph view = *graph;
    view.start = rho == 0 ? NEW(int64_t, K + 1) : view.start;
    double *phi = NEW(double, K);
    fs_sparse *factor = NULL;
    OK(fs_sparse_new(ctx, test_arena(), fs_graph_pattern(&view), &factor));
    OK(fs_leroux_factorize(ctx, &view, rho, 1, NULL, phi, factor));
    fs_stream stream;
    fs_stream_start(&stream, ctx, 1, FS_STREAM_REPLICATE, 0, replicate);
    for (int k = 0; k < K; k++) {
        phi[k] = fs_random_normal(&stream);
    }
    fs_sparse_backward(factor, 1, phi);
    return phi;
}

static double *unit_sizes(const frailscan_survival *patients)
{
    int64_t n = 0;
    const int32_t *unit = NULL;
    OK(frailscan_survival_individuals(ctx, patients, &n, &unit, NULL, NULL));
    double *sizes = NEW(double, K);
    for (int64_t i = 0; i < n; i++) {
        sizes[unit[i]]++;
    }
    return sizes;
}

/* Every frailty, direction and vector path. */
TEST_LOOP(the_ratio_equals_the_papers_formulas, 27)
{
    frailscan_direction direction = (frailscan_direction)(_i / 3 % 3);
    ctx->vector_path = _i / 9 < (int)ctx->vector_path ? (fs_vector_path)(_i / 9) : ctx->vector_path;
    const frailscan_graph *graph = grid_map(5, 4, 0.3 * (_i % 2), (uint64_t)_i);
    frailty_recipe recipe = {12, true, 0.5, 0.4, .effect = _i % 4, .cluster_units = 4};
    const frailscan_survival *patients = frailty_patients(graph, recipe, (uint64_t)_i);
    frailscan_options *options = options_with(REPLICATES);
    OK(frailscan_options_set_direction(ctx, options, direction));
    const frailscan_result *result =
        run_scan(graph, frailty_model(patients, (frailscan_frailty)(_i % 3)), options);

    double rho = fit_value(result, FRAILSCAN_FIT_RHO);
    const double *a = plain_leroux(graph, rho);
    plain_windows windows = plain_discs(graph, unit_sizes(patients), 0.5);
    paper_fit best =
        best_window(a, fit_array(result, FRAILSCAN_ARRAY_FRAILTY, NULL), windows, direction);
    double inside = 0;
    double outside = 0;
    OK(frailscan_result_parameter(ctx, result, 0, 0, NULL, &inside, &outside));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), best.ratio, 1e-9);
    CLOSE(inside, best.inside, 1e-9);
    CLOSE(outside, best.outside, 1e-9);
    for (int r = 0; r < REPLICATES; r++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_MAXIMA, NULL)[r],
              best_window(a, draw_replicate(graph, rho, r), windows, direction).ratio, 1e-9);
    }
}

TEST(replicates_have_the_cars_covariance)
{
    enum { DRAWS = 3000 };
    const frailscan_graph *graph = grid_map(5, 4, 0, 1);
    const double *covariance = plain_inverse(K, plain_leroux(graph, 0.8), NULL);
    double sums[K] = {0};
    for (int r = 0; r < DRAWS; r++) {
        const double *phi = draw_replicate(graph, 0.8, r);
        for (int k = 0; k < K; k++) {
            sums[k] += phi[0] * phi[k] / DRAWS;
        }
    }
    for (int k = 0; k < K; k++) {
        CLOSE(sums[k], covariance[k], 4 * covariance[0] * sqrt(2.0 / DRAWS));
    }
}
