#include "base/check.h"

#include <inttypes.h>
#include <math.h>

static const double LARGEST_VALUE = 1e100;

frailscan_status fs_check_count(frailscan_context *ctx, const char *name, int64_t value,
                                int64_t lowest, int64_t highest)
{
    if (value >= lowest && value <= highest) {
        return FRAILSCAN_OK;
    }
    const char *limit = lowest == highest ? "" : value < lowest ? "at least " : "at most ";
    return FS_BAD_ARGUMENT(ctx, "%s is %" PRId64 ", but must be %s%" PRId64, name, value, limit,
                           value < lowest ? lowest : highest);
}

frailscan_status fs_check_range(frailscan_context *ctx, const char *name, double value,
                                double lowest, double highest)
{
    if (value >= lowest && value <= highest) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_ARGUMENT(ctx, "%s is %g, but must be from %g to %g", name, value, lowest,
                           highest);
}

frailscan_status fs_check_index(frailscan_context *ctx, const char *thing, int64_t index,
                                int64_t count)
{
    if (index >= 0 && index < count) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_ARGUMENT(ctx,
                           "there is no %s %" PRId64 ": there are %" PRId64 ", numbered from 0",
                           thing, index, count);
}

frailscan_status fs_check_finite(frailscan_context *ctx, const char *name, int64_t n,
                                 const double *values)
{
    for (int64_t i = 0; i < n; i++) {
        if (!(fabs(values[i]) <= LARGEST_VALUE)) {
            return FS_BAD_DATA(ctx, i, "%s[%" PRId64 "] is %g, but must be a finite number%s", name,
                               i, values[i], isfinite(values[i]) ? " of at most 1e100" : "");
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_check_not_negative(frailscan_context *ctx, const char *name, int64_t n,
                                       const double *values)
{
    FS_TRY(fs_check_finite(ctx, name, n, values));
    for (int64_t i = 0; i < n; i++) {
        if (values[i] < 0) {
            return FS_BAD_DATA(ctx, i, "%s[%" PRId64 "] is %g, but must not be negative", name, i,
                               values[i]);
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_check_units(frailscan_context *ctx, const char *name, int64_t n,
                                const int32_t *units, int64_t n_units)
{
    for (int64_t i = 0; i < n; i++) {
        if (units[i] < 0) {
            return FS_BAD_DATA(ctx, i,
                               "%s[%" PRId64 "] is %d, which is not on the map: units "
                               "are numbered from 0",
                               name, i, units[i]);
        }
        if (units[i] >= n_units) {
            return FS_BAD_DATA(ctx, i,
                               "%s[%" PRId64 "] is %d, which is not on the map of units 0 "
                               "to %" PRId64,
                               name, i, units[i], n_units - 1);
        }
    }
    return FRAILSCAN_OK;
}
