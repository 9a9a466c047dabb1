/* Median survival from a cohort that is sorted already, without building the curve. */
#ifndef FS_FIT_MEDIAN_H
#define FS_FIT_MEDIAN_H

#include "data/cohort.h"

/* What frailscan_kaplan_meier_median gives for the `size` individuals whose unit's `inside` is
 * `side`. It takes one pass, which ends at the median. */
double fs_median_survival(const fs_cohort *cohort, const uint8_t *inside, bool side, double size);

#endif
