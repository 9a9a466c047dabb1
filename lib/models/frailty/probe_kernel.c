#include "models/frailty/probe_kernel.h"

#include "base/vector.h"

enum { ROWS = FS_PROBE_BLOCK / FS_LANES };

void FS_KERNEL(fs_square_probes)(const int32_t *units, int32_t length, const float *probes,
                                 float *squares)
{
    for (int64_t group = 0; group < FS_GROUPS; group++) {
        fs_floats sums[ROWS] = {0};
        for (int64_t i = 0; i < length; i++) {
            const fs_floats *terms =
                (const fs_floats *)(probes + (int64_t)units[i] * FS_PROBE_BLOCK);
            fs_floats square = ((fs_floats *)squares)[i * FS_GROUPS + group];
            for (int64_t row = 0; row < ROWS; row++) {
                sums[row] += terms[row * FS_GROUPS + group];
                square += sums[row] * sums[row];
            }
            ((fs_floats *)squares)[i * FS_GROUPS + group] = square;
        }
    }
}
