/* From flags to a design, and from a design to a data set. */
#ifndef SRC_SETUP_DESIGN_H
#define SRC_SETUP_DESIGN_H

#include "setup/data.h"

/* Autoregression takes the job's weights. Free the design even after a failure. */
bool make_design(const struct job *job, frailscan_design **design);

/* Data set number `index` of the job's seed. */
bool draw_data(const struct job *job, const frailscan_design *design, int64_t index,
               struct data *data);

#endif
