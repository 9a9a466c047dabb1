/* Checks of the caller's arguments. Each names the argument, and the element at fault. */
#ifndef FS_BASE_CHECK_H
#define FS_BASE_CHECK_H

#include "base/context.h"

/* The most units, individuals or other elements that an array may have. */
#define FS_MAX_COUNT INT64_C(2000000000)

/* FRAILSCAN_BAD_ARGUMENT unless lowest <= value <= highest. NaN fails. */
frailscan_status fs_check_count(frailscan_context *ctx, const char *name, int64_t value,
                                int64_t lowest, int64_t highest);
frailscan_status fs_check_range(frailscan_context *ctx, const char *name, double value,
                                double lowest, double highest);

/* FRAILSCAN_BAD_ARGUMENT unless `index` picks one of `count` things. */
frailscan_status fs_check_index(frailscan_context *ctx, const char *thing, int64_t index,
                                int64_t count);

/* FRAILSCAN_BAD_DATA unless every value is finite, and small enough that sums of squares are. */
frailscan_status fs_check_finite(frailscan_context *ctx, const char *name, int64_t n,
                                 const double *values);

/* Likewise, and not negative. */
frailscan_status fs_check_not_negative(frailscan_context *ctx, const char *name, int64_t n,
                                       const double *values);

/* FRAILSCAN_BAD_DATA unless every unit is on a map of `n_units`. */
frailscan_status fs_check_units(frailscan_context *ctx, const char *name, int64_t n,
                                const int32_t *units, int64_t n_units);

#endif
