#include "catalogue/models.h"

static frailscan_status frailty(frailscan_context *ctx, const fs_ingredients *from,
                                frailscan_model **model)
{
    frailscan_frailty kind = (frailscan_frailty)fs_choice_of(from->values, "frailty");
    if (from->patients != NULL) {
        return frailscan_frailty_new(ctx, from->patients, kind, model);
    }
    return from->values->traits & FS_OF_POISSON
               ? frailscan_poisson_frailty_new(ctx, from->areal, kind, model)
               : frailscan_bernoulli_frailty_new(ctx, from->areal, kind, model);
}

static frailscan_status generalized(frailscan_context *ctx, const fs_ingredients *from,
                                    frailscan_model **model)
{
    fs_numbers abc = fs_numbers_given(from->values, "generalized");
    return frailscan_generalized_new(ctx, from->patients, abc.at[0], abc.at[1], abc.at[2], model);
}

static frailscan_status sar(frailscan_context *ctx, const fs_ingredients *from,
                            frailscan_model **model)
{
    return frailscan_sar_new(ctx, from->areal, from->weights, model);
}

static frailscan_status sar_distribution_free(frailscan_context *ctx, const fs_ingredients *from,
                                              frailscan_model **model)
{
    return frailscan_sar_distribution_free_new(ctx, from->areal, from->weights, model);
}

const fs_model_kind FS_MODELS[] = {
    {"frailty", FS_OF_TIMES | FS_WITH_FRAILTY | FS_WITH_BASELINE, .of_all = frailty},
    {"exponential", FS_OF_TIMES, .of_patients = frailscan_exponential_new},
    {"weibull", FS_OF_TIMES, .of_patients = frailscan_weibull_new},
    {"log-weibull", FS_OF_TIMES, .of_patients = frailscan_log_weibull_new},
    {"generalized", FS_OF_TIMES | FS_WITH_CONSTANTS, .of_all = generalized},
    {"cox", FS_OF_TIMES, .of_patients = frailscan_cox_new},
    {"gaussian", FS_OF_VALUES, .of_areal = frailscan_gaussian_new},
    {"distribution-free", FS_OF_VALUES, .of_areal = frailscan_distribution_free_new},
    {"sar", FS_OF_VALUES | FS_WITH_WEIGHTS, .of_all = sar},
    {"sar-distribution-free", FS_OF_VALUES | FS_WITH_WEIGHTS, .of_all = sar_distribution_free},
    {"poisson", FS_OF_POISSON, .of_areal = frailscan_poisson_new},
    {"bernoulli", FS_OF_BERNOULLI, .of_areal = frailscan_bernoulli_new},
    {"poisson-frailty", FS_OF_POISSON | FS_WITH_FRAILTY, .of_all = frailty},
    {"bernoulli-frailty", FS_OF_BERNOULLI | FS_WITH_FRAILTY, .of_all = frailty},
    {"permutation", FS_OF_CASES_ALONE, .of_areal = frailscan_permutation_new},
    {.name = NULL},
};

frailscan_status fs_construct_model(frailscan_context *ctx, const fs_ingredients *from,
                                    frailscan_model **model)
{
    const fs_model_kind *kind = &FS_MODELS[fs_choice_of(from->values, "model")];
    if (kind->of_patients != NULL) {
        return kind->of_patients(ctx, from->patients, model);
    }
    return kind->of_areal != NULL ? kind->of_areal(ctx, from->areal, model)
                                  : kind->of_all(ctx, from, model);
}
