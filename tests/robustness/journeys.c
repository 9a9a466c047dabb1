/* The journeys that end in a scan, and the list of all. */
#include "robustness/journeys.h"

#include "support/fixtures.h"

/* The map of the journeys. A bad one is NULL or too small for the data; an extreme one is larger.
 */
static const frailscan_graph *map_argument(const frailscan_graph *const maps[4])
{
    return maps[choose_value("graph", MUST_FAIL, 2, 1)];
}

void scan(const frailscan_model *model, const frailscan_options *options)
{
    const frailscan_graph *maps[] = {make_map(), NULL, grid_map(2, 2, 0, 1), grid_map(4, 3, 0, 1)};
    frailscan_result *result = NULL;
    STEP(frailscan_scan(CTX, map_argument(maps), NEEDED(model), AS_IS(options),
                        MADE(result, &result)));
    note_text(frailscan_model_name(model));
    release(maps[0]);
    release(model);
    release(options);
    read_result(result);
}

static void scan_in_ranges(const frailscan_model *model)
{
    frailscan_graph *graph = make_map();
    frailscan_options *options = make_options();
    double maxima[REPLICATES] = {0}, calibration[REPLICATES] = {0};
    STEP(frailscan_scan_range(CTX, NEEDED(graph), NEEDED(model), AS_IS(options), NATURAL(0),
                              SIZE(REPLICATES), NEEDED(maxima), OR(calibration, NULL)));
    frailscan_result *result = NULL;
    STEP(frailscan_scan_merge(CTX, NEEDED(graph), NEEDED(model), AS_IS(options),
                              MATCHING(REPLICATES), ANY_REALS(maxima, REPLICATES),
                              ANY_REALS(calibration, REPLICATES), MADE(result, &result)));
    read_result(result);
}

/* ---- Each model ---- */

/* Scans after freeing the data that the model was built on. */
static void scan_alone(const frailscan_model *model, const void *data)
{
    release(data);
    scan(model, make_options());
}

static void travel_frailty(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_frailty_new(CTX, NEEDED(patients), CHOICE(FRAILSCAN_FRAILTY_CAR, 3),
                               MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_exponential(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_exponential_new(CTX, NEEDED(patients), MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_weibull(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_weibull_new(CTX, NEEDED(patients), MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_log_weibull(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_log_weibull_new(CTX, NEEDED(patients), MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_cox(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_cox_new(CTX, NEEDED(patients), MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_generalized(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_generalized_new(CTX, NEEDED(patients), REAL(2), REAL(1), REAL(1.5),
                                   MADE(model, &model)));
    scan_alone(model, patients);
}

static void travel_gaussian(void)
{
    frailscan_areal *areal = make_areal(false);
    frailscan_model *model = NULL;
    STEP(frailscan_gaussian_new(CTX, NEEDED(areal), MADE(model, &model)));
    scan_alone(model, areal);
}

static void travel_distribution_free(void)
{
    frailscan_areal *areal = make_areal(false);
    frailscan_model *model = NULL;
    STEP(frailscan_distribution_free_new(CTX, NEEDED(areal), MADE(model, &model)));
    scan_alone(model, areal);
}

static void travel_sar(void)
{
    frailscan_areal *areal = make_areal(false);
    frailscan_weights *weights = make_weights();
    frailscan_model *model = NULL;
    STEP(frailscan_sar_new(CTX, NEEDED(areal), NEEDED(weights), MADE(model, &model)));
    release(weights);
    scan_alone(model, areal);
}

static void travel_sar_distribution_free(void)
{
    frailscan_areal *areal = make_areal(false);
    frailscan_weights *weights = make_weights();
    frailscan_model *model = NULL;
    STEP(frailscan_sar_distribution_free_new(CTX, NEEDED(areal), NEEDED(weights),
                                             MADE(model, &model)));
    release(weights);
    scan_alone(model, areal);
}

static void travel_poisson(void)
{
    frailscan_areal *areal = make_areal(true);
    frailscan_curves *curves = make_curves();
    STEP(frailscan_areal_add_curves(CTX, NEEDED(areal), TEXT("smog"), NEEDED(curves)));
    release(curves);
    frailscan_model *model = NULL;
    STEP(frailscan_poisson_new(CTX, NEEDED(areal), MADE(model, &model)));
    scan_alone(model, areal);
}

static void travel_bernoulli(void)
{
    frailscan_areal *areal = make_areal(true);
    frailscan_model *model = NULL;
    STEP(frailscan_bernoulli_new(CTX, NEEDED(areal), MADE(model, &model)));
    scan_alone(model, areal);
}

static void travel_count_frailties(void)
{
    frailscan_areal *areal = make_areal(true);
    frailscan_model *rates = NULL, *odds = NULL;
    STEP(frailscan_poisson_frailty_new(CTX, NEEDED(areal), CHOICE(FRAILSCAN_FRAILTY_IID, 3),
                                       MADE(model, &rates)));
    STEP(frailscan_bernoulli_frailty_new(CTX, NEEDED(areal), CHOICE(FRAILSCAN_FRAILTY_ICAR, 3),
                                         MADE(model, &odds)));
    scan_alone(rates, areal);
    scan(odds, make_options());
}

/* ---- Settings and options ---- */

static frailscan_model *make_frailty(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_frailty_new(CTX, NEEDED(patients), AS_IS(FRAILSCAN_FRAILTY_CAR),
                               MADE(model, &model)));
    STEP(frailscan_frailty_set_rho(CTX, NEEDED(model), REAL(0.5)));
    return model;
}

static frailscan_model *make_poisson(void)
{
    frailscan_areal *areal = make_areal(true);
    frailscan_model *model = NULL;
    STEP(frailscan_poisson_new(CTX, NEEDED(areal), MADE(model, &model)));
    return model;
}

static void travel_frailty_settings(void)
{
    frailscan_model *model = make_frailty();
    STEP(frailscan_model_set_calibration(CTX, NEEDED(model), FLAG(0)));
    STEP(frailscan_frailty_set_threshold(CTX, NEEDED(model), REAL(1)));
    STEP(frailscan_frailty_set_intervals(CTX, NEEDED(model), NATURAL32(3),
                                         CHOICE(FRAILSCAN_SPACING_EQUAL, 2)));
    static const double cuts[] = {0.2, 0.9};
    STEP(frailscan_frailty_set_cuts(CTX, NEEDED(model), SIZE(2), REALS(cuts, 2)));
    STEP(frailscan_frailty_set_precision_prior(CTX, NEEDED(model), REAL(2), REAL(0.5)));
    STEP(frailscan_frailty_set_baseline_prior(CTX, NEEDED(model), REAL(1), REAL(0.1)));
    STEP(frailscan_frailty_set_rho_prior(CTX, NEEDED(model), REAL(2), REAL(3)));
    STEP(frailscan_frailty_set_effect_prior(CTX, NEEDED(model), REAL(10)));
    STEP(frailscan_frailty_set_coefficient_prior(CTX, NEEDED(model), REAL(20)));
    STEP(frailscan_frailty_set_null(CTX, NEEDED(model), CHOICE(FRAILSCAN_NULL_SMOOTH, 2)));
    STEP(frailscan_frailty_set_exhaustive(CTX, NEEDED(model), FLAG(1)));
    frailscan_options *options = make_options();
    STEP(frailscan_options_set_max_units(CTX, NEEDED(options), NATURAL(2)));
    scan(model, options);
}

static void travel_inference(void)
{
    frailscan_options *options = make_options();
    STEP(frailscan_options_set_replicates(CTX, NEEDED(options), NATURAL(39)));
    STEP(frailscan_options_set_seed(CTX, NEEDED(options), SEED(7)));
    STEP(frailscan_options_set_early_stop(CTX, NEEDED(options), NATURAL(5)));
    STEP(frailscan_options_set_level(CTX, NEEDED(options), REAL(0.3)));
    STEP(frailscan_options_set_direction(CTX, NEEDED(options), CHOICE(FRAILSCAN_HIGH, 3)));
    STEP(frailscan_options_set_secondary(CTX, NEEDED(options),
                                         CHOICE(FRAILSCAN_SECONDARY_SEQUENTIAL, 2)));
    scan(make_poisson(), options);
    scan(make_poisson(), NULL);
}

static void travel_windows(void)
{
    static const double ratios[] = {2, 3};
    static const int32_t angles[] = {2, 3};
    frailscan_options *options = make_options();
    STEP(frailscan_options_set_max_fraction(CTX, NEEDED(options), REAL(0.4)));
    STEP(frailscan_options_set_max_radius(CTX, NEEDED(options), REAL(2.5)));
    STEP(frailscan_options_set_min_events(CTX, NEEDED(options), NATURAL(3)));
    STEP(frailscan_options_set_shape(CTX, NEEDED(options), CHOICE(FRAILSCAN_ELLIPSES, 3)));
    STEP(frailscan_options_set_ellipses(CTX, NEEDED(options), SIZE(2), REALS(ratios, 2),
                                        INTEGERS(angles, 2)));
    STEP(frailscan_options_set_ellipse_penalty(CTX, NEEDED(options), REAL(1)));
    scan(make_poisson(), options);

    options = make_options();
    STEP(frailscan_options_add_window(CTX, NEEDED(options), SIZE(2), INTEGERS(CORNER, 2)));
    scan(make_poisson(), options);
}

static void travel_ranges(void)
{
    scan_in_ranges(make_poisson());
    scan_in_ranges(make_frailty());
}

static void travel_context(void)
{
    STEP(frailscan_context_set_threads(CTX, NATURAL32(2)));
    STEP(frailscan_context_set_memory_limit(CTX, OR(INT64_C(1) << 26, 1)));
    STEP(frailscan_context_set_progress(CTX, OR(faults_progress, NULL), AS_IS(NULL)));
    scan(make_poisson(), make_options());
}

#define JOURNEY(name, is_long, uses_cholmod)                                                       \
    {                                                                                              \
#name, travel_##name, is_long, uses_cholmod                                                \
    }

const journey JOURNEYS[N_JOURNEYS] = {
    JOURNEY(frailty, true, true),
    JOURNEY(exponential, true, false),
    JOURNEY(weibull, true, false),
    JOURNEY(log_weibull, true, false),
    JOURNEY(generalized, true, false),
    JOURNEY(cox, true, false),
    JOURNEY(gaussian, true, false),
    JOURNEY(distribution_free, true, false),
    JOURNEY(sar, true, false),
    JOURNEY(sar_distribution_free, true, false),
    JOURNEY(poisson, true, false),
    JOURNEY(bernoulli, true, false),
    JOURNEY(count_frailties, true, true),
    JOURNEY(frailty_settings, true, true),
    JOURNEY(inference, true, false),
    JOURNEY(windows, true, false),
    JOURNEY(counts_in_time, true, false),
    JOURNEY(survival_in_time, true, false),
    JOURNEY(restricted, true, false),
    JOURNEY(competing, true, false),
    JOURNEY(competing_frailty, true, true),
    JOURNEY(life_table, false, false),
    JOURNEY(excess_frailty, true, true),
    JOURNEY(registry_designs, false, false),
    JOURNEY(ranges, true, true),
    JOURNEY(context, true, false),
    JOURNEY(polygons, false, false),
    JOURNEY(weights, false, false),
    JOURNEY(survival_tables, false, false),
    JOURNEY(other_tables, false, false),
    JOURNEY(kaplan_meier, false, false),
    JOURNEY(survival_report, true, false),
    JOURNEY(count_report, true, false),
    JOURNEY(analysis, true, false),
    JOURNEY(analysis_parts, true, false),
    JOURNEY(analysis_designs, true, false),
    JOURNEY(survival_study, true, true),
    JOURNEY(poisson_study, true, true),
    JOURNEY(other_designs, false, true),
};
