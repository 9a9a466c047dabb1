#include "models/frailty/calibrated/draw/times_kernel.h"

#include <math.h>

#include "base/vector.h"

/* Minus the log of a uniform number of 23 bits, to 1 part in 10 million. With the number as
 * 2^e m, for m near 1, log m is the series 2 atanh((m - 1) / (m + 1)). */
static inline fs_floats standard_exponential(fs_ints words)
{
    const int32_t root_of_half = 0x3f3504f3;
    fs_ints bits = (fs_ints)((fs_to_floats(words & 0x7fffff) + 0.5F) * 0x1p-23F) - root_of_half;
    fs_floats mantissa = (fs_floats)((bits & 0x7fffff) + root_of_half);
    fs_floats s = (mantissa - 1) / (mantissa + 1);
    fs_floats square = s * s;
    fs_floats series = 2 + square * (2.0F / 3 + square * (2.0F / 5 + square * (2.0F / 7)));
    return fs_to_floats(bits >> 23) * (float)-M_LN2 - s * series;
}

static inline fs_floats load_exponential(const fs_times_draw *draw, int64_t i, int64_t group)
{
    return standard_exponential(
        ((const fs_ints *)draw->words)[(i - draw->first) * FS_GROUPS + group]);
}

static inline fs_floats where(fs_ints mask, fs_floats yes, fs_floats no)
{
    return (fs_floats)fs_select(mask, (fs_ints)yes, (fs_ints)no);
}

static inline fs_floats record(const fs_subjects *subjects, fs_subject subject, fs_floats time)
{
    const fs_floats zero = {0};
    const fs_tie *ties = subjects->ties + (int64_t)subject.stratum * subjects->n_ties;
    for (int32_t t = 0; t < subjects->n_ties && ties[t].start < subject.limit; t++) {
        time = where((time > ties[t].start) & (time <= ties[t].end), zero + ties[t].middle, time);
    }
    return fs_min(time, zero + subject.limit);
}

void FS_KERNEL(fs_draw_times)(const fs_subjects *subjects, fs_times_draw *draw)
{
    const fs_floats zero = {0};
    for (int64_t group = 0; group < FS_GROUPS; group++) {
        fs_floats slowness = 1 / ((const fs_floats *)draw->frailty)[group];
        fs_ints events = {0};
        fs_floats exposure = {0};
        for (int64_t i = draw->first; i < draw->end; i++) {
            fs_subject subject = subjects->each[i];
            fs_floats wait = load_exponential(draw, i, group) * (slowness * (1 / subject.risk));
            events -= wait <= subject.limit - subject.entry;
            exposure +=
                subject.risk *
                fs_max(record(subjects, subject, subject.entry + wait) - subject.entry, zero);
        }
        ((fs_floats *)draw->events)[group] = fs_to_floats(events);
        ((fs_floats *)draw->exposure)[group] = exposure;
    }
}

void FS_KERNEL(fs_draw_excess_times)(const fs_subjects *subjects, fs_times_draw *draw)
{
    const fs_floats zero = {0};
    for (int64_t group = 0; group < FS_GROUPS; group++) {
        fs_floats frailty = ((const fs_floats *)draw->frailty)[group];
        fs_ints events = {0};
        fs_floats exposure = {0};
        fs_floats shares = {0};
        fs_floats squares = {0};
        for (int64_t i = draw->first; i < draw->end; i++) {
            fs_floats left = load_exponential(draw, i, group);
            for (int64_t s = subjects->first_stretch[i]; s < subjects->first_stretch[i + 1]; s++) {
                fs_stretch stretch = subjects->stretches[s];
                fs_floats total = stretch.excess * frailty + stretch.background;
                fs_ints dies = (left > 0) & (left <= total);
                fs_floats share = where(
                    dies, zero + stretch.excess / (stretch.excess + stretch.background), zero);
                exposure += stretch.excess * (fs_min(fs_max(left, zero), total) / total);
                events -= dies;
                shares += share;
                squares += share * share;
                left -= total;
            }
        }
        ((fs_floats *)draw->events)[group] = fs_to_floats(events);
        ((fs_floats *)draw->exposure)[group] = exposure;
        ((fs_floats *)draw->shares)[group] = shares;
        ((fs_floats *)draw->squares)[group] = squares;
    }
}
