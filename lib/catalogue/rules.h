/* Which settings go together. */
#ifndef FS_CATALOGUE_RULES_H
#define FS_CATALOGUE_RULES_H

#include "catalogue/given.h"

/* Of the model, or for a simulation of the design. A map alone has none. */
unsigned fs_find_traits(const fs_settings *values);

/* Refuses a setting that does not suit the task, the model or the others, and fills in the defaults
 * of those that do. A map alone passes over the settings of other tasks. */
frailscan_status fs_settle_values(frailscan_context *ctx, fs_settings *values);

#endif
