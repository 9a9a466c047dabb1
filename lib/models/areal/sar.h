/* The state of a SAR scan, which its calibration shares. */
#ifndef FS_MODELS_AREAL_SAR_H
#define FS_MODELS_AREAL_SAR_H

#include "fit/sar.h"
#include "models/areal/continuous.h"

typedef struct {
    fs_regressors regressors;
    fs_sar_fit fit;
} fs_sar_hypothesis;

typedef struct {
    fs_continuous scan;
    fs_sar_data data; /* of the outcome less `mean`, divided by `length` */
    double mean, length;
    fs_sar_hypothesis null, alternative;
    const fs_sar_hypothesis *kept;
    fs_sar_window window;
    double delta_bic;
    const struct fs_sar_bootstrap *bootstrap;
} fs_sar_scan;

extern const fs_calibration fs_sar_calibration;

#endif
