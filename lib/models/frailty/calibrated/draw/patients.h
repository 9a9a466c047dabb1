/* What the outcomes of survival data share: a null fit with few intervals, each patient's end of
 * follow-up, and a draw that goes through the patients unit by unit. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_DRAW_PATIENTS_H
#define FS_MODELS_FRAILTY_CALIBRATED_DRAW_PATIENTS_H

#include "fit/frailty/intervals.h"
#include "models/frailty/calibrated/draw/times_kernel.h"
#include "models/frailty/calibrated/fit/outcome.h"

typedef struct {
    const fs_intervals *intervals;
    fs_records records;
    const fs_fitter *fitter;
    fs_cumulative cumulative;
    int32_t *by_unit;     /* the individuals, in order of unit */
    int64_t *unit_start;  /* where each unit's begin there, and one more */
    fs_subjects subjects; /* the outcome fills these, in that order */
} fs_fitted_patients;

/* Fits the cohort, and begins the outcome with that. `self` becomes the outcome's data. */
frailscan_status fs_patients_fit(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                 const fs_intervals *intervals, const fs_lattice *published,
                                 fs_fitted_patients *self, fs_outcome *outcome);

/* A stratum's fitted cumulative hazard. */
double fs_patients_baseline(const fs_fitted_patients *self, int32_t stratum, double time);

/* Individual i's exp(beta'z), within what single precision can multiply. */
float fs_patients_risk(const fs_fitted_patients *self, int64_t i);

/* Has `kernel` draw every individual, a few at a time, and adds up what it gives. */
void fs_patients_draw(const fs_fitted_patients *self, fs_draw_times_fn *kernel,
                      const fs_outcome_draw *into);

/* When each individual's follow-up would have ended, had no event come first. Whoever was censored
 * keeps that time. Any other draws one from the reverse Kaplan-Meier curve of the time since entry,
 * beyond their own (Davison and Hinkley 1997); it may be infinite. The draw depends on no seed, and
 * all replicates share it. `ends` goes with the arena. */
frailscan_status fs_impute_censoring(frailscan_context *ctx, fs_arena *arena,
                                     const fs_cohort *cohort, const double **ends);

#endif
