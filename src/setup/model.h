/* From flags and data to a model. */
#ifndef SRC_SETUP_MODEL_H
#define SRC_SETUP_MODEL_H

#include "setup/data.h"

/* Refuses a map without the neighbours that the model needs, and warns of islands and of
 * neighbours that nothing will use. */
bool check_map_suits_model(const struct job *job);

/* A SAR model takes the job's weights. Free the model even after a failure. */
bool make_model(const struct job *job, const struct data *data, frailscan_model **model);

#endif
