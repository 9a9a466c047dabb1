/* The Bernoulli screen, in single precision. Every rounding is made to raise the bound. */
#include "base/vector.h"
#include "models/areal/bernoulli_ratio.h"

/* In quanta: more than a sum of up to 2^30 loses in becoming a float. */
static const float FLOAT_ERROR = 256;

/* The bound on one side's gain, over |u|. With no variance it is infinite. */
static inline fs_floats gain_per_case(fs_floats r, fs_floats steepness)
{
    fs_floats gentle = 0.5F * (1 + r);
    return r * (fs_floats)fs_select(r < 0.999F, (fs_ints)gentle, (fs_ints)steepness);
}

/* Of the lanes from `first` on. */
static fs_ints screen_group(const fs_bernoulli_terms *terms, frailscan_direction direction,
                            const fs_chain *chain, const double *floor, int32_t first)
{
    fs_floats quanta_ratio = {0};
    fs_floats least = {0}; /* the floor, in quanta of the excess */
    for (int32_t j = 0; j < FS_WIDTH; j++) {
        double quantum = terms->excess.quantum[first + j];
        quanta_ratio[j] = (float)(quantum / terms->variance.quantum[first + j]);
        least[j] = (float)(floor[first + j] / quantum * (1 - 1e-4));
    }
    fs_floats steepness = *(const fs_floats *)(terms->steepness + first);
    fs_floats total = *(const fs_floats *)(terms->variance.total + first) - FLOAT_ERROR;
    float high = direction == FRAILSCAN_LOW ? 0 : 1;
    float low = direction == FRAILSCAN_HIGH ? 0 : -1;
    fs_ints excess = {0};
    fs_ints variance = {0};
    fs_ints step = {0};
    fs_ints reach = {0};
    for (int32_t i = 0; i < chain->length; i++) {
        int64_t at = (int64_t)chain->units[i] * FS_LANES + first;
        excess += *(const fs_ints *)(terms->excess.values + at);
        variance += *(const fs_ints *)(terms->variance.values + at);
        step += 1;
        fs_floats u = fs_to_floats(excess);
        u = fs_max(high * u, low * u) + fs_to_floats(step); /* each term lost under a quantum */
        fs_floats inside = fs_to_floats(variance);
        fs_floats outside = fs_max(total - inside, (fs_floats){0});
        fs_floats bound = u * (gain_per_case(quanta_ratio * u / inside, steepness) +
                               gain_per_case(quanta_ratio * u / outside, steepness));
        reach = fs_reach_if_at_least(bound, least, step, reach);
    }
    return reach;
}

void FS_KERNEL(fs_bernoulli_screen)(const fs_bernoulli_terms *terms, frailscan_direction direction,
                                    const fs_chain *chain, const double floor[FS_LANES],
                                    int32_t reach[FS_LANES])
{
    for (int32_t first = 0; first < FS_LANES; first += FS_WIDTH) {
        *(fs_ints *)(reach + first) = screen_group(terms, direction, chain, floor, first);
    }
}
