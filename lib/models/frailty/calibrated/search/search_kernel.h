/* The vector kernel of the search. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_SEARCH_SEARCH_KERNEL_H
#define FS_MODELS_FRAILTY_CALIBRATED_SEARCH_SEARCH_KERNEL_H

#include "base/dispatch.h"
#include "space/windows.h"

/* Class 0 has the windows of one unit, and class c those of up to 2^c units that no earlier has. */
enum { FS_SIZE_CLASSES = 32 };

/* The chain with each lane's largest rough score in one class and direction. */
typedef struct {
    float score[FS_LANES];
    int32_t chain[FS_LANES];
} fs_class_leaders;

/* A window's rough score is the sum of its units' `scores`, a row of lanes for each, times its
 * step's `scales`. A score of NaN bars every window that holds the unit. Offers chains `first` to
 * `end - 1` to `leaders`: for each class those of high risk, then of low, with the sign turned. */
typedef void fs_sweep_classes_fn(const fs_chain *chains, int64_t first, int64_t end,
                                 const float *scales, const float *scores,
                                 fs_class_leaders *leaders);
FS_DECLARE_KERNEL(fs_sweep_classes_fn, fs_sweep_classes);

#endif
