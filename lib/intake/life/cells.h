/* The numbers of one life table, each with the ages, years and group that it is for. */
#ifndef FS_INTAKE_LIFE_CELLS_H
#define FS_INTAKE_LIFE_CELLS_H

#include "intake/life/layout.h"
#include "intake/life/life.h"

typedef struct {
    fs_life_band band; /* its `rate` is still the number as given, and its `n_ages` is not set */
    int32_t last_age;  /* as written; -1 if it was not */
    int32_t row;
    const fs_heading *heading;
} fs_life_entry;

/* Makes the groups of `life`, those of any earlier table first. */
frailscan_status fs_gather_life_entries(fs_reading *self, const fs_life_layout *layout,
                                        struct fs_life_intake *life, fs_life_entry **entries,
                                        int32_t *count);

#endif
