#include "models/frailty/calibrated/search/search_kernel.h"

#include "base/vector.h"

static inline void offer(fs_class_leaders *leaders, int64_t group, fs_floats score, int64_t chain)
{
    fs_floats *best = (fs_floats *)leaders->score + group;
    fs_ints *best_chain = (fs_ints *)leaders->chain + group;
    *best_chain = fs_select(score > *best, (fs_ints){0} + (int32_t)chain, *best_chain);
    *best = fs_max(score, *best);
}

/* fs_max gives its second argument where the first is NaN, on every path. */
void FS_KERNEL(fs_sweep_classes)(const fs_chain *chains, int64_t first, int64_t end,
                                 const float *scales, const float *scores,
                                 fs_class_leaders *leaders)
{
    for (int64_t c = first; c < end; c++) {
        const fs_chain chain = chains[c];
        const float *scale = scales + chain.offset;
        for (int64_t group = 0; group < FS_GROUPS; group++) {
            const fs_floats *terms = (const fs_floats *)scores + group;
            fs_floats sum = {0};
            for (int64_t i = 0, size_class = 0; i < chain.length; size_class++) {
                int64_t largest = INT64_C(1) << size_class;
                int64_t stop = largest < chain.length ? largest : chain.length;
                fs_floats high = {0};
                fs_floats low = {0};
                for (; i < stop; i++) {
                    sum += terms[(int64_t)chain.units[i] * FS_GROUPS];
                    fs_floats score = sum * scale[i];
                    high = fs_max(score, high);
                    low = fs_max(-score, low);
                }
                offer(&leaders[2 * size_class], group, high, c);
                offer(&leaders[2 * size_class + 1], group, low, c);
            }
        }
    }
}
