/* The calibration's working model and search, against dense algebra and plain loops. */
#include "models/frailty/calibrated/draw/replicates.h"
#include "models/frailty/scan.h"
#include "support/frailty.h"
#include "support/matrix.h"

enum { UNITS = 30, FIXED = 2, SIZE = UNITS + FIXED + FS_FINALISTS };

static fs_statistic *analysed(void)
{
    const frailscan_graph *graph = grid_map(6, 5, 0.3, 1);
    frailty_recipe recipe = {12, true, 0.5, 0.3, .censored = 0.3, .covariate = true};
    const fs_frailty_scan *scan = prepared_scan(
        graph, calibrated_model(frailty_patients(graph, recipe, 1), FRAILSCAN_FRAILTY_CAR));
    return analysed_replicates(&scan->plan, &scan->draws, 0);
}

/* A unit's row of the design: itself, the fixed effects, and the windows of a subset. */
static int design_row(const fs_working_model *model, int lane, int subset, int k, double *x)
{
    memset(x, 0, SIZE * sizeof *x);
    x[k] = 1;
    memcpy(x + UNITS, model->outcome->fixed.design + (int64_t)k * FIXED, FIXED * sizeof *x);
    int n = UNITS + FIXED;
    for (int w = 0; w < FS_FINALISTS; w++) {
        fs_members members = model->windows[w].members[lane];
        for (int i = 0; i < members.count && subset >> w & 1; i++) {
            x[n] += members.units[i] == k;
        }
        n += subset >> w & 1;
    }
    return n;
}

/* The top of the working model's quadratic, with the log-determinant of its Hessian. */
static double plain_top(const fs_working_model *model, int lane, fs_hyper hyper, int subset,
                        double *log_determinant)
{
    const fs_fixed_effects *fixed = &model->outcome->fixed;
    const double *structure = plain_leroux(model->graph, hyper.rho);
    double x[SIZE], gradient[SIZE] = {0}, hessian[SIZE * SIZE] = {0};
    double value = 0;
    int n = 0;
    for (int k = 0; k < UNITS; k++) {
        n = design_row(model, lane, subset, k, x);
        for (int a = 0; a < n * n; a++) {
            hessian[a] += model->weight[k].lane[lane] * x[a / n] * x[a % n];
            gradient[a % n] += a < n ? model->score[k].lane[lane] * x[a] : 0;
        }
        for (int l = 0; l < UNITS; l++) {
            double q = hyper.precision * structure[k * UNITS + l];
            hessian[k * n + l] += q;
            gradient[k] -= q * model->frailty[l].lane[lane];
            value -= q * model->frailty[k].lane[lane] * model->frailty[l].lane[lane] / 2;
        }
    }
    hessian[(UNITS + 1) * n + UNITS + 1] += fixed->information[3];
    gradient[UNITS + 1] += model->within_score[1].lane[lane] -
                           fixed->information[3] * model->coefficients[1].lane[lane];
    return value +
           plain_form(n, gradient, plain_inverse(n, hessian, log_determinant), gradient) / 2;
}

TEST(each_subset_has_the_mass_that_dense_algebra_gives)
{
    const fs_statistic *statistic = analysed();
    const fs_posterior_grid *grid = &statistic->plan->grid;
    for (int lane = 0; lane < FS_LANES; lane += 5) {
        const fs_posterior *posterior = &statistic->posteriors[lane];
        for (const fs_grid_point *point = posterior->points;
             point < posterior->points + posterior->count; point += 7) {
            fs_hyper hyper;
            double structure = 0, hessian = 0;
            double mass = fs_grid_place(&grid->axes, grid->problem->graph, grid->problem->priors,
                                        point->cell, &hyper);
            plain_inverse(UNITS, plain_leroux(grid->problem->graph, hyper.rho), &structure);
            plain_top(&statistic->model, lane, hyper, 0, &hessian);
            for (int subset = 0; subset < 1 << FS_FINALISTS; subset += 3) {
                CLOSE(point->log_mass[subset],
                      mass + (structure - hessian) / 2 +
                          plain_top(&statistic->model, lane, hyper, subset, NULL),
                      1e-7);
            }
        }
    }
}

TEST(finalists_share_no_unit)
{
    const fs_statistic *statistic = analysed();
    for (int lane = 0; lane < FS_LANES; lane++) {
        int taken[UNITS] = {0};
        for (int w = 0; w < FS_FINALISTS; w++) {
            fs_members finalist = statistic->search.finalists[w][lane];
            ck_assert(finalist.count > 0 && finalist.chain->closes[finalist.count - 1]);
            for (int i = 0; i < finalist.count; i++) {
                ck_assert_int_eq(taken[finalist.chain->units[i]]++, 0);
            }
        }
    }
}

/* By how much the best of all windows, each judged alone, beats the search's finalists. */
static double shortfall_of_search(const fs_statistic_plan *plan)
{
    fs_statistic statistic = fs_statistic_new(ctx, test_arena(), plan);
    fs_working_observe(&statistic.model);
    OK(fs_statistic_run(ctx, &statistic, FS_FINALISTS));
    double found = fs_statistic_maximum(&statistic, 0);
    double best = found;
    const fs_windows *windows = &plan->job->windows;
    for (const fs_chain *chain = windows->chains; chain < windows->chains + windows->n_chains;
         chain++) {
        ck_assert_int_le(chain->length, FS_LANES);
        for (int lane = 0; lane < FS_LANES; lane++) {
            bool is_window = lane < chain->length && chain->closes[lane];
            fs_working_set_window(&statistic.model, 0, lane,
                                  (fs_members){chain->units, is_window ? lane + 1 : 0, chain});
        }
        OK(fs_statistic_integrate(ctx, &statistic, 1));
        for (int lane = 0; lane < FS_LANES; lane++) {
            fs_verdict verdict;
            fs_statistic_judge(&statistic, 0, lane, FRAILSCAN_BOTH, &verdict);
            best = verdict.is_allowed ? fmax(best, verdict.log_odds) : best;
        }
    }
    return best - found;
}

/* A fifth of a small map inflates the variance at which the search judges it. A chance unit that
 * won instead would cap the cluster's statistic. */
TEST(the_search_seldom_misses_a_cluster_that_inflates_the_variance)
{
    enum { DATA_SETS = 30 };
    const frailscan_graph *graph = grid_map(6, 4, 0.3, 1);
    frailty_recipe recipe = {40, false, 0.5, 0.04, -0.6, 5, .censored = 0.2};
    int misses = 0;
    for (int seed = 1; seed <= DATA_SETS; seed++) {
        frailscan_model *model =
            calibrated_model(frailty_patients(graph, recipe, seed), FRAILSCAN_FRAILTY_CAR);
        OK(frailscan_frailty_set_intervals(ctx, model, 2, FRAILSCAN_SPACING_QUANTILES));
        fs_statistic_plan plan = prepared_scan(graph, model)->plan;
        misses += shortfall_of_search(&plan) > log(2);
    }
    ck_assert_int_le(misses, DATA_SETS / 5);
}

/* The scores are those of the last round, in which three finalists are barred. */
TEST_LOOP(the_sweep_finds_each_class_its_leader, 3)
{
    const fs_search *search = &analysed()->search;
    const fs_windows *windows = &search->job->windows;
    fs_class_leaders *leaders = NEW(fs_class_leaders, (2 * (int64_t)FS_SIZE_CLASSES));
    ctx->vector_path = (int)ctx->vector_path < _i ? ctx->vector_path : (fs_vector_path)_i;
    FS_PICK_KERNEL(ctx, fs_sweep_classes)
    (windows->chains, 0, windows->n_chains, search->scales, search->scores, leaders);
    for (int lane = 0; lane < FS_LANES; lane++) {
        double best[2 * FS_SIZE_CLASSES] = {0};
        for (const fs_chain *chain = windows->chains; chain < windows->chains + windows->n_chains;
             chain++) {
            double sum = 0;
            for (int i = 0; i < chain->length; i++) {
                sum += search->scores[chain->units[i] * FS_LANES + lane];
                double *leader = &best[2 * (int)ceil(log2(i + 1)) + (sum < 0)];
                *leader = fmax(*leader, fabs(sum) * search->scales[chain->offset + i]);
            }
        }
        for (int i = 0; i < 2 * FS_SIZE_CLASSES; i++) {
            CLOSE(leaders[i].score[lane], best[i], 1e-5);
        }
    }
}

/* A small window of Poisson counts, whose log rate has a normal error, against a search on a grid.
 */
TEST_LOOP(a_contrast_has_the_exact_likelihood_ratio, 6)
{
    const double events = (double[]){1, 3, 40}[_i % 3];
    const double mean = (double[]){0.01, 9, 25}[_i % 3];
    const double variance = _i < 3 ? 1e-9 : 0.2;
    const double center = -0.1;
    fs_contrast contrast = {events - mean, mean, 1, log(events / mean)};
    double v = 1 / (1 / mean + variance);
    double u = v * ((events - mean) / mean - center);
    double best = -INFINITY;
    for (int i = -6000; i <= 6000; i++) {
        double d = center + i / 1000.0;
        best =
            fmax(best, events * d - mean * exp(d) - (d - center) * (d - center) / (2 * variance));
    }
    CLOSE(fs_contrast_shortfall(&contrast, u, v, 0), events * log(events / mean) - events - best,
          1e-4);
    CLOSE(fs_contrast_estimate(&contrast, u, v), log(events / mean) - center, 1e-12);
    CLOSE(fs_contrast_shortfall(&contrast, u, v, log(events / mean) - center), 0, 1e-9);
}

/* With large counts all is normal. */
TEST(the_bayes_factor_is_a_ratio_of_sums_over_points)
{
    fs_profile profile = {{2e4, 1e5, 1e-4, log1p(2e-5) / 1e-4},
                          2,
                          {{log(0.25), 8, 40, 0.02}, {log(0.75), 3, 10, 0.1}}};
    double with = 0, without = 0;
    for (int i = 0; i < profile.count; i++) {
        double u = profile.points[i].u, v = profile.points[i].v,
               variance = profile.points[i].variance;
        double widening = 1 + v * (0.25 + 6 * variance);
        with += exp(profile.points[i].log_weight - u * u / (2 * v * widening)) / sqrt(widening);
        without += exp(profile.points[i].log_weight - u * u / (2 * v));
    }
    CLOSE(fs_profile_log_bayes_factor(&profile), log(with / without), 1e-4);
}
