/* The settings of a frailty model. */
#ifndef FS_MODELS_FRAILTY_SETTINGS_H
#define FS_MODELS_FRAILTY_SETTINGS_H

#include "fit/frailty/model.h"
#include "scan/method.h"

typedef struct {
    frailscan_frailty kind;
    frailscan_null null;
    fs_frailty_priors priors;
    double threshold;
    int32_t n_intervals;
    frailscan_spacing spacing;
    int32_t n_cuts; /* if above 0, `cuts` replace the two before */
    const double *cuts;
    bool exhaustive;
} fs_frailty_settings;

frailscan_status fs_frailty_defaults(frailscan_context *ctx, frailscan_frailty frailty,
                                     fs_frailty_settings *settings);

extern const fs_calibration fs_frailty_calibration;

/* Whether a model's settings are these. */
static inline bool fs_has_frailties(const frailscan_model *model)
{
    return model->method->calibration == &fs_frailty_calibration;
}

#endif
