/* One round of a scan: its clusters, described and tested. */
#ifndef FS_SCAN_ROUND_H
#define FS_SCAN_ROUND_H

#include "scan/scanner.h"

/* Replicates' maxima that were computed elsewhere; either may be NULL. */
typedef struct {
    const double *maxima, *calibration_maxima;
} fs_given_maxima;

/* Appends up to `most` clusters to the result, which has room for them. The first round also
 * reports the fit and the maxima. */
frailscan_status fs_round_run(fs_scanner *scanner, int64_t most, fs_given_maxima given,
                              frailscan_result *result);

#endif
