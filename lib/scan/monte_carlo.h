/* Running replicates on all threads. */
#ifndef FS_SCAN_MONTE_CARLO_H
#define FS_SCAN_MONTE_CARLO_H

#include "scan/p_value.h"
#include "scan/scanner.h"

typedef enum { FS_MODEL_NULL, FS_CALIBRATION_NULL } fs_null_kind;

/* The maxima of replicates `first` to `first + count - 1`. */
frailscan_status fs_replicates_run(fs_scanner *scanner, fs_null_kind kind, int64_t first,
                                   int64_t count, double *maxima);

/* The options' replicates, up to the one at which the test of `statistic` stops early. They are
 * taken from `given` unless it is NULL. */
frailscan_status fs_replicates_sample(fs_scanner *scanner, fs_null_kind kind, double statistic,
                                      const double *given, fs_null_sample *sample);

#endif
