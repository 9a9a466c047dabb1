/* Risk that varies smoothly with distance: a Matern field, and independent noise in each unit. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_DRAW_SMOOTH_H
#define FS_MODELS_FRAILTY_CALIBRATED_DRAW_SMOOTH_H

#include "models/frailty/calibrated/fit/working_model.h"

/* One way in which log risks may vary on a map with no cluster: a CAR, plus perhaps a field. Beside
 * a field the CAR's rho is 0, which makes it the noise. */
typedef struct {
    double weight; /* the log of its prior times its marginal likelihood, or its probability */
    fs_hyper hyper;
    double field_sd;
    int32_t n_functions;
    const double *functions; /* a row of units for each; the field sums them times normals */
} fs_risk_model;

enum { FS_MOST_FUNCTIONS = 192, FS_MOST_SMOOTH_MODELS = 800 };

/* Lists the smooth models whose weight is not negligible, by the marginal likelihood of the first
 * lane of the working `model`, on the scale of its own. `log_evidence` is the log of what their
 * weights would add up to if its first window had a standard normal effect. The models' functions
 * go with the arena. */
frailscan_status fs_smooth_models(frailscan_context *ctx, fs_arena *arena,
                                  const fs_working_model *model, fs_risk_model *models,
                                  int32_t *count, double *log_evidence);

/* Fills `field`, by unit. */
void fs_draw_field(const fs_risk_model *model, int32_t n_units, fs_stream *stream, double *field);

#endif
