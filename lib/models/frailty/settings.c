#include "models/frailty/settings.h"

#include <math.h>

#include "base/check.h"

enum { MAX_INTERVALS = 1000 };

/* Short of 1, so that islands and separate components keep a proper distribution. */
static const double ICAR_RHO = 0.999;

frailscan_status fs_frailty_defaults(frailscan_context *ctx, frailscan_frailty frailty,
                                     fs_frailty_settings *settings)
{
    FS_TRY(fs_check_count(ctx, "frailty", frailty, FRAILSCAN_FRAILTY_CAR, FRAILSCAN_FRAILTY_ICAR));
    const double fixed_rho[] = {[FRAILSCAN_FRAILTY_CAR] = NAN,
                                [FRAILSCAN_FRAILTY_IID] = 0,
                                [FRAILSCAN_FRAILTY_ICAR] = ICAR_RHO};
    *settings = (fs_frailty_settings){
        .kind = frailty,
        .null = frailty == FRAILSCAN_FRAILTY_IID ? FRAILSCAN_NULL_CAR : FRAILSCAN_NULL_SMOOTH,
        .priors = fs_default_priors(fixed_rho[frailty]),
        .threshold = 30};
    return FRAILSCAN_OK;
}

/* Opens a setter: gives the settings of a model that has the one called `name`. */
static frailscan_status open_settings(frailscan_context *ctx, frailscan_model *model,
                                      const char *name, fs_frailty_settings **settings)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, model);
    if (!fs_has_frailties(model)) {
        return FS_BAD_ARGUMENT(ctx,
                               "%s makes no sense for the %s model, only for the frailty models",
                               name, model->method->name);
    }
    *settings = model->settings;
    return FRAILSCAN_OK;
}

static frailscan_status open_time_settings(frailscan_context *ctx, frailscan_model *model,
                                           const char *name, fs_frailty_settings **settings)
{
    FS_TRY(open_settings(ctx, model, name, settings));
    if (model->survival == NULL) {
        return FS_BAD_ARGUMENT(ctx,
                               "%s makes no sense for the %s model, which has no baseline hazard",
                               name, model->method->name);
    }
    return FRAILSCAN_OK;
}

static frailscan_status open_car_settings(frailscan_context *ctx, frailscan_model *model,
                                          const char *name, fs_frailty_settings **settings)
{
    FS_TRY(open_settings(ctx, model, name, settings));
    if ((*settings)->kind != FRAILSCAN_FRAILTY_CAR) {
        return FS_BAD_ARGUMENT(ctx, "%s makes no sense for iid and icar frailties, which fix rho",
                               name);
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_exhaustive(frailscan_context *ctx, frailscan_model *model,
                                                  int32_t on)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "exhaustive", &settings));
    settings->exhaustive = on != 0;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_null(frailscan_context *ctx, frailscan_model *model,
                                            frailscan_null null)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "null", &settings));
    FS_TRY(fs_check_count(ctx, "null", null, FRAILSCAN_NULL_SMOOTH, FRAILSCAN_NULL_CAR));
    settings->null = null;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_rho(frailscan_context *ctx, frailscan_model *model,
                                           double rho)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_car_settings(ctx, model, "rho", &settings));
    FS_TRY(fs_check_range(ctx, "rho", rho, 0, 0.999999));
    settings->priors.fixed_rho = rho;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_rho_prior(frailscan_context *ctx, frailscan_model *model,
                                                 double a, double b)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_car_settings(ctx, model, "rho_prior", &settings));
    /* Smaller values put real mass nearer to 0 or 1 than the integration goes. */
    FS_TRY(fs_check_range(ctx, "the a of rho_prior", a, 0.5, 1e4));
    FS_TRY(fs_check_range(ctx, "the b of rho_prior", b, 0.5, 1e4));
    settings->priors.rho_a = a;
    settings->priors.rho_b = b;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_threshold(frailscan_context *ctx, frailscan_model *model,
                                                 double bayes_factor)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "threshold", &settings));
    FS_TRY(fs_check_range(ctx, "threshold", bayes_factor, 0, INFINITY));
    settings->threshold = bayes_factor;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_intervals(frailscan_context *ctx, frailscan_model *model,
                                                 int32_t count, frailscan_spacing spacing)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_time_settings(ctx, model, "intervals", &settings));
    FS_TRY(fs_check_count(ctx, "intervals", count, 0, MAX_INTERVALS));
    FS_TRY(fs_check_count(ctx, "spacing", spacing, 0, FRAILSCAN_SPACING_EQUAL));
    settings->n_intervals = count;
    settings->spacing = spacing;
    settings->n_cuts = 0;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_cuts(frailscan_context *ctx, frailscan_model *model,
                                            int64_t n, const double *cuts)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_time_settings(ctx, model, "cuts", &settings));
    FS_TRY(fs_check_count(ctx, "the number of cuts", n, 1, MAX_INTERVALS - 1));
    FS_NEED(ctx, cuts);
    for (int64_t j = 0; j < n; j++) {
        if (!(cuts[j] > (j > 0 ? cuts[j - 1] : 0) && cuts[j] <= 1e100)) {
            return FS_BAD_ARGUMENT(ctx,
                                   "`cuts` must be finite times that rise from above 0, "
                                   "which %g does not",
                                   cuts[j]);
        }
    }
    fs_arena arena = {0};
    const double *copy = FS_COPY(&arena, double, n, cuts);
    FS_CHECK_ARENA(ctx, &arena);
    fs_arena_move(&model->arena, &arena);
    settings->n_cuts = (int32_t)n;
    settings->cuts = copy;
    return FRAILSCAN_OK;
}

static frailscan_status set_gamma(frailscan_context *ctx, double shape, double rate,
                                  fs_gamma_prior *prior)
{
    FS_TRY(fs_check_range(ctx, "the prior's shape", shape, 1e-10, 1e6));
    FS_TRY(fs_check_range(ctx, "the prior's rate", rate, 1e-10, 1e6));
    *prior = (fs_gamma_prior){shape, rate};
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_precision_prior(frailscan_context *ctx,
                                                       frailscan_model *model, double shape,
                                                       double rate)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "precision_prior", &settings));
    return set_gamma(ctx, shape, rate, &settings->priors.precision);
}

frailscan_status frailscan_frailty_set_baseline_prior(frailscan_context *ctx,
                                                      frailscan_model *model, double shape,
                                                      double rate)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_time_settings(ctx, model, "baseline_prior", &settings));
    return set_gamma(ctx, shape, rate, &settings->priors.baseline);
}

static frailscan_status set_variance(frailscan_context *ctx, double variance, double *prior)
{
    FS_TRY(fs_check_range(ctx, "the prior's variance", variance, 1e-6, 1e6));
    *prior = variance;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_frailty_set_effect_prior(frailscan_context *ctx, frailscan_model *model,
                                                    double variance)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "effect_prior", &settings));
    return set_variance(ctx, variance, &settings->priors.effect_variance);
}

frailscan_status frailscan_frailty_set_coefficient_prior(frailscan_context *ctx,
                                                         frailscan_model *model, double variance)
{
    fs_frailty_settings *settings = NULL;
    FS_TRY(open_settings(ctx, model, "coefficient_prior", &settings));
    return set_variance(ctx, variance, &settings->priors.coefficient_variance);
}
