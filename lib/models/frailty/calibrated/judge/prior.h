/* What the calibrated test believes of a cluster beforehand. This decides where its power goes. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_JUDGE_PRIOR_H
#define FS_MODELS_FRAILTY_CALIBRATED_JUDGE_PRIOR_H

#include "models/frailty/calibrated/judge/contrast.h"

/* The log of a window's prior weight, at most 0. The map has `n_units`. */
double fs_window_log_prior(fs_members window, int32_t n_units, bool is_high);

/* By how much a window's log Bayes factor is below its log likelihood ratio. `u` and `v` are its
 * score and information, where a typical unit's frailty has `variance` given its neighbours'. */
double fs_effect_prior_cost(const fs_contrast *contrast, double u, double v, double variance);

#endif
