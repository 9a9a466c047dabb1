#include "base/vector.h"
#include "models/weibull/screen.h"

/* In quanta: what single precision may do to sums of up to 2^30, and to products of them. */
static const float ROUNDING = 1024;
static const double MARGIN = 1 - 1e-5;

/* A side's sums, in events, of which the last three may be off by `error`. */
typedef struct {
    fs_floats events, excess, expected_y, event_y, error;
} side;

static inline fs_floats magnitude(fs_floats values)
{
    return (fs_floats)((fs_ints)values & INT32_MAX);
}

/* Twice the quadratic bound, at its worst within the errors. With d events, e expected, and
 * w = d e (g - 1), it is (d - e)^2 / min(d, e) + w^2 / (e (d e + min(w, 0))). A denominator that
 * may not be positive becomes 0. */
static inline fs_floats twice_bound(side s)
{
    const fs_floats zero = {0};
    fs_floats d = s.events;
    fs_floats e = d - s.excess;
    fs_floats least_e = fs_max(e - s.error, zero);
    fs_floats excess = magnitude(s.excess) + s.error;
    fs_floats w = s.expected_y * d - s.event_y * e;
    fs_floats w_error = s.error * (d + magnitude(e) + magnitude(s.event_y) + s.error);
    fs_floats largest_w = magnitude(w) + w_error;
    fs_floats least_product = fs_max(d * least_e + fs_min(w - w_error, zero), zero);
    return excess * excess / fs_min(d, least_e) + largest_w * largest_w / (least_e * least_product);
}

static inline fs_ints load(const int32_t *values, int64_t place)
{
    return *(const fs_ints *)&values[place];
}

static fs_ints screen_group(const fs_weibull_terms *terms, const fs_chain *chain, int first_lane,
                            fs_floats quantum, fs_floats twice_floor)
{
    fs_ints events = {0};
    fs_ints excess = {0};
    fs_ints expected_y = {0};
    fs_ints event_y = {0};
    fs_ints length = {0};
    fs_ints last = {0};
    for (int32_t i = 0; i < chain->length; i++) {
        int64_t place = (int64_t)chain->units[i] * FS_LANES + first_lane;
        events += load(terms->events, place);
        excess += load(terms->excess.values, place);
        expected_y += load(terms->expected_y.values, place);
        event_y += load(terms->event_y.values, place);
        length += 1;
        fs_ints other_events = terms->total_events - events;
        side in = {fs_to_floats(events), quantum * fs_to_floats(excess),
                   quantum * fs_to_floats(expected_y), quantum * fs_to_floats(event_y),
                   quantum * (fs_to_floats(length) + ROUNDING)};
        side out = {fs_to_floats(other_events), -in.excess, -in.expected_y, -in.event_y, in.error};
        fs_ints is_beaten = twice_bound(in) + twice_bound(out) < twice_floor; /* not if NaN */
        last = fs_select(is_beaten | (events < 2) | (other_events < 2), last, length);
    }
    return last;
}

void FS_KERNEL(fs_weibull_screen)(const fs_weibull_terms *terms, const fs_chain *chain,
                                  const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    for (int first = 0; first < FS_LANES; first += FS_WIDTH) {
        fs_floats quantum = {0};
        fs_floats twice_floor = {0};
        for (int j = 0; j < FS_WIDTH; j++) {
            quantum[j] = (float)terms->excess.quantum[first + j];
            twice_floor[j] = (float)(2 * MARGIN * floor[first + j]);
        }
        *(fs_ints *)&reach[first] = screen_group(terms, chain, first, quantum, twice_floor);
    }
}
