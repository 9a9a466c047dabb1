/* The bound is too dear to take at every step. So a chain is cut into stretches, each a small share
 * of the length so far, and the bound is taken once a stretch, at its worst over the ranges that
 * the sums pass through. */
#include "base/vector.h"
#include "models/weibull/screen.h"

enum { STRETCH_SHARE = 24, SIGNED_TERMS = FS_WEIBULL_SPREAD };

/* In quanta: what single precision may do to sums of up to 2^30, and to ratios of them. */
static const float ROUNDING = 1024;
static const double MARGIN = 1 - 1e-4;

typedef struct {
    fs_floats low, high;
} range;

/* What one side's sums may be within a stretch. */
typedef struct {
    range events, excess, expected_y, event_y;
    fs_floats least_spread;
} side;

static inline fs_floats not_below(fs_floats values, float least)
{
    return fs_max((fs_floats){0} + least, values);
}

static inline range negated(range of)
{
    return (range){-of.high, -of.low};
}

static inline fs_floats largest_size(range of)
{
    return fs_max(-of.low, of.high);
}

static inline range scaled(range of, range positive)
{
    return (range){fs_min(of.low * positive.low, of.low * positive.high),
                   fs_max(of.high * positive.low, of.high * positive.high)};
}

/* A c for which log S(1 + s) is at least c s^2 / 2 above its tangent, for s near 0. It follows from
 * log(1 + z) >= z - z^2 / (2 min(1, 1 + z)). */
static inline fs_floats least_curvature(fs_floats mean_size, fs_floats mean_spread)
{
    fs_floats slope = mean_size + FS_WEIBULL_NEAR / 2 * mean_spread;
    fs_floats least_sum = not_below(1 - FS_WEIBULL_NEAR * mean_size, 0);
    return not_below(mean_spread - slope * slope / least_sum, 0);
}

/* Twice fs_weibull_quadratic_bound, tightened by that curvature. Farther from 0, convexity keeps
 * log S at least c |s| FS_WEIBULL_NEAR / 2 above the tangent. Infinite or NaN if there is none. */
static inline fs_floats twice_bound(const side *s)
{
    range events = {not_below(s->events.low, 2), s->events.high};
    range per_event = {1 / events.high, 1 / events.low};
    range per_expected = {1 / (events.high - s->excess.low),
                          1 / not_below(events.low - s->excess.high, 0)};
    fs_floats excess = largest_size(s->excess);
    fs_floats of_scale = excess * excess * fs_max(per_event.high, per_expected.high);

    range mean = scaled(s->expected_y, per_expected);
    range event_mean = scaled(s->event_y, per_event);
    range lead = {mean.low - event_mean.high, mean.high - event_mean.low};
    fs_floats c = least_curvature(largest_size(mean), s->least_spread * per_expected.low);
    fs_floats k = not_below(1 - not_below(-lead.low, 0), 0);
    fs_floats near = largest_size(lead);
    fs_floats far = not_below(near - FS_WEIBULL_NEAR / 2 * c, 0);
    return of_scale + events.high * fs_max(near * near / (k + c), far * far / k);
}

/* The running sums of FS_WIDTH lanes. */
typedef struct {
    fs_ints events, sums[FS_WEIBULL_TERMS];
    fs_floats quantum[FS_WEIBULL_TERMS], total_spread;
    int first_lane;
} group;

static inline void take_in(group *self, const fs_weibull_terms *terms, int32_t unit)
{
    int64_t place = (int64_t)unit * FS_LANES + self->first_lane;
    self->events += *(const fs_ints *)&terms->events[place];
    for (int j = 0; j < FS_WEIBULL_TERMS; j++) {
        self->sums[j] += *(const fs_ints *)&terms->of[j].values[place];
    }
}

/* Takes in the chain's units from `first` to end - 1. */
static inline void cross_stretch(group *self, const fs_weibull_terms *terms, const int32_t *units,
                                 int32_t first, int32_t end, side *in, side *out)
{
    take_in(self, terms, units[first]);
    fs_ints first_events = self->events;
    fs_floats first_spread = fs_to_floats(self->sums[FS_WEIBULL_SPREAD]);
    range seen[SIGNED_TERMS];
    for (int j = 0; j < SIGNED_TERMS; j++) {
        seen[j].low = seen[j].high = fs_to_floats(self->sums[j]);
    }
    for (int32_t i = first + 1; i < end; i++) {
        take_in(self, terms, units[i]);
        for (int j = 0; j < SIGNED_TERMS; j++) {
            fs_floats sum = fs_to_floats(self->sums[j]);
            seen[j] = (range){fs_min(seen[j].low, sum), fs_max(seen[j].high, sum)};
        }
    }
    float error = (float)end + ROUNDING; /* each unit's terms lost less than a quantum */
    for (int j = 0; j < SIGNED_TERMS; j++) {
        seen[j] = (range){(seen[j].low - error) * self->quantum[j],
                          (seen[j].high + error) * self->quantum[j]};
    }
    fs_floats spread_left = self->total_spread - fs_to_floats(self->sums[FS_WEIBULL_SPREAD]);
    *in = (side){{fs_to_floats(first_events), fs_to_floats(self->events)},
                 seen[FS_WEIBULL_EXCESS],
                 seen[FS_WEIBULL_EXPECTED_Y],
                 seen[FS_WEIBULL_EVENT_Y],
                 first_spread * self->quantum[FS_WEIBULL_SPREAD]};
    *out = (side){{fs_to_floats(terms->total_events - self->events),
                   fs_to_floats(terms->total_events - first_events)},
                  negated(in->excess),
                  negated(in->expected_y),
                  negated(in->event_y),
                  not_below(spread_left, 0) * self->quantum[FS_WEIBULL_SPREAD]};
}

static fs_ints screen_group(const fs_weibull_terms *terms, const fs_chain *chain, int first_lane,
                            const double *floor)
{
    group self = {.first_lane = first_lane};
    fs_floats twice_floor = {0};
    for (int i = 0; i < FS_WIDTH; i++) {
        twice_floor[i] = (float)(2 * MARGIN * floor[first_lane + i]);
        self.total_spread[i] = terms->of[FS_WEIBULL_SPREAD].total[first_lane + i];
        for (int j = 0; j < FS_WEIBULL_TERMS; j++) {
            self.quantum[j][i] = (float)terms->of[j].quantum[first_lane + i];
        }
    }
    fs_ints last = {0};
    for (int32_t first = 0, end = 0; first < chain->length; first = end) {
        int32_t steps = 1 + first / STRETCH_SHARE;
        end = steps < chain->length - first ? first + steps : chain->length;
        side in;
        side out;
        cross_stretch(&self, terms, chain->units, first, end, &in, &out);
        fs_ints is_beaten = twice_bound(&in) + twice_bound(&out) < twice_floor; /* not if NaN */
        fs_ints has_no_fit = (in.events.high < 2) | (out.events.high < 2);
        last = fs_select(is_beaten | has_no_fit, last, (fs_ints){0} + end);
    }
    return last;
}

void FS_KERNEL(fs_weibull_screen)(const fs_weibull_terms *terms, const fs_chain *chain,
                                  const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    for (int first = 0; first < FS_LANES; first += FS_WIDTH) {
        *(fs_ints *)&reach[first] = screen_group(terms, chain, first, floor);
    }
}
