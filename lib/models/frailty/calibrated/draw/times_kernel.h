/* The vector kernels that draw survival times. Each individual dies when their cumulative hazard
 * reaches a standard exponential, so a draw is a logarithm and a comparison. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_DRAW_TIMES_KERNEL_H
#define FS_MODELS_FRAILTY_CALIBRATED_DRAW_TIMES_KERNEL_H

#include "base/dispatch.h"

/* Follow-up, on the scale of the stratum's baseline cumulative hazard. */
typedef struct {
    float risk; /* exp(beta'z) */
    float entry, limit;
    int32_t stratum;
} fs_subject;

/* A time in (start, end] is recorded as `middle`. */
typedef struct {
    float start, middle, end;
} fs_tie;

/* A stretch of follow-up in which the two cumulative hazards grow in step. */
typedef struct {
    float excess, background;
} fs_stretch;

/* All individuals, in order of unit. */
typedef struct {
    /* For fs_draw_times: */
    const fs_subject *each;
    const fs_tie *ties; /* a row for each stratum, in order */
    int32_t n_ties;

    /* For fs_draw_excess_times: */
    const int64_t *first_stretch; /* by individual, and one more */
    const fs_stretch *stretches;
} fs_subjects;

/* Some individuals of one unit: few enough that their sums keep single precision. */
typedef struct {
    int64_t first, end;
    const uint32_t *words;   /* a row of random lanes for each */
    float frailty[FS_LANES]; /* as a ratio */

    /* What is drawn, as in fs_totals. Only an excess hazard sets the last two. */
    float events[FS_LANES], exposure[FS_LANES];
    float shares[FS_LANES], squares[FS_LANES];
} fs_times_draw;

typedef void fs_draw_times_fn(const fs_subjects *subjects, fs_times_draw *draw);
FS_DECLARE_KERNEL(fs_draw_times_fn, fs_draw_times);
FS_DECLARE_KERNEL(fs_draw_times_fn, fs_draw_excess_times);

#endif
