#include "models/frailty/calibrated/fit/working_model_kernel.h"

#include "base/vector.h"

/* So many rows of a dozen vectors stay in the nearest cache. */
enum { BLOCK = 16 };

static inline void add_products(int64_t n, const fs_row *x, const fs_row *y, bool is_first,
                                fs_row *product)
{
    fs_doubles sums[FS_ROW_PARTS] = {0};
    for (int32_t part = 0; part < FS_ROW_PARTS && !is_first; part++) {
        sums[part] = ((fs_doubles *)product)[part];
    }
    for (int64_t k = 0; k < n; k++) {
        for (int32_t part = 0; part < FS_ROW_PARTS; part++) {
            sums[part] += ((const fs_doubles *)&x[k])[part] * ((const fs_doubles *)&y[k])[part];
        }
    }
    for (int32_t part = 0; part < FS_ROW_PARTS; part++) {
        ((fs_doubles *)product)[part] = sums[part];
    }
}

/* The vector that `a` is multiplied with after `b`: past the partners, only itself is left. */
static inline int64_t next_partner(int64_t a, int64_t b, int64_t partners)
{
    return b + 1 < partners || b == a ? b + 1 : a;
}

void FS_KERNEL(fs_multiply_vectors)(const fs_products *wanted)
{
    const fs_products own = *wanted;
    for (int64_t row = 0; row < own.length; row += BLOCK) {
        int64_t n = own.length - row < BLOCK ? own.length - row : BLOCK;
        const fs_row *block = own.vectors + row;
        for (int64_t a = own.first; a < own.end; a++) {
            for (int64_t b = 0; b <= a; b = next_partner(a, b, own.partners)) {
                add_products(n, block + a * own.length, block + b * own.length, row == 0,
                             &own.products[a * own.stride + b]);
            }
        }
    }
}
