/* The vector kernel of the working model. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_FIT_WORKING_MODEL_KERNEL_H
#define FS_MODELS_FRAILTY_CALIBRATED_FIT_WORKING_MODEL_KERNEL_H

#include "base/dispatch.h"

/* Vectors of `length` rows lie end to end. Each from `first` to `end - 1` is multiplied with
 * itself, and with every earlier one among the first `partners`. */
typedef struct {
    const fs_row *vectors;
    int64_t length;
    int32_t first, end, partners;
    fs_row *products; /* that of a with b <= a is at a * stride + b */
    int64_t stride;
} fs_products;

typedef void fs_multiply_vectors_fn(const fs_products *wanted);
FS_DECLARE_KERNEL(fs_multiply_vectors_fn, fs_multiply_vectors);

#endif
