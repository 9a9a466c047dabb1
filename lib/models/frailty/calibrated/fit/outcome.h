/* What the calibrated test needs of a kind of data: a likelihood for each unit, and a draw.
 *
 * With the baseline and the coefficients held at the null fit, a unit's individuals add up to a few
 * totals, whose likelihood has one unknown: the unit's log relative risk, eta. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_FIT_OUTCOME_H
#define FS_MODELS_FRAILTY_CALIBRATED_FIT_OUTCOME_H

#include "base/random.h"
#include "fit/frailty/lattice.h"

typedef struct {
    double events;
    double exposure; /* at eta = 0: the events expected, of the excess alone; or a trial's odds */
    double trials;
    /* Sums over the deaths of the excess's share of their hazard at eta = 0, and of its square. */
    double shares, squares;
} fs_totals;

/* A log likelihood near one value of eta. */
typedef struct {
    double score;  /* its slope */
    double weight; /* its information */
    double skew;   /* the slope of that */
} fs_expansion_at;

/* The map's level, and a change to each coefficient. A covariate competes with the frailties only
 * through its mean in each unit; what it does within units is a normal likelihood of its own. */
typedef struct {
    int32_t count;
    double *design;      /* a row for each unit: 1, then those means */
    double *information; /* within units, count x count */
    double *root;        /* its Cholesky factor */
    double *score;       /* within units, of the observed data */
} fs_fixed_effects;

/* What a draw is given, and where it leaves a data set for each lane. */
typedef struct {
    const frailscan_context *ctx;
    const fs_row *frailties; /* by unit */
    fs_stream *streams;      /* by lane */
    fs_stream_rows *rows;    /* more of their words, for a kernel */
    fs_totals *totals;       /* a zeroed row of lanes for each unit */
} fs_outcome_draw;

/* It points into itself, so it must stay where it is. */
typedef struct fs_outcome fs_outcome;
struct fs_outcome {
    fs_frailty_priors priors;
    fs_fitter fitter;
    fs_lattice null;     /* the fit that data sets are drawn from */
    fs_totals *observed; /* by unit */
    fs_fixed_effects fixed;

    /* Each kind of data sets these: */
    double *typical_weights; /* by unit: a drawn data set's, on average, with no frailty */
    fs_expansion_at (*expand)(fs_totals totals, double eta);
    void (*draw)(const fs_outcome *self, const fs_outcome_draw *into);
    const void *data; /* for that draw */
};

/* Fits the null model to `records`, and fills all but what each kind sets. The `published` null fit
 * gives the map, any fixed rho, and a start. The user's priors play no part: one that disagreed
 * with the data would give the replicates the wrong variance. The fitter's first solver is left at
 * the best node's mode. */
frailscan_status fs_outcome_fit(frailscan_context *ctx, fs_arena *arena, const fs_records *records,
                                const fs_lattice *published, fs_outcome *self);

/* The likelihood of events in exposure: events * eta - exposure * exp(eta). */
fs_expansion_at fs_expand_poisson(fs_totals totals, double eta);

#endif
