/* Simulated patients, and plain, slow twins of the permutation survival scans' statistics. */
#ifndef TESTS_SURVIVAL_TWIN_H
#define TESTS_SURVIVAL_TWIN_H

#include "data/cohort.h"
#include "support/fixtures.h"

typedef struct {
    int n_units, n;   /* if they are equal, each unit has one patient */
    int empty_every;  /* every so many units has nobody; 0 for none */
    int n_covariates; /* up to 2 */
    double censoring; /* its rate, against about 1 for events */
    double tick;      /* times are rounded up to multiples of it; 0 for no ties */
    double effect;    /* the log hazard ratio in the first quarter of the units */
} patient_recipe;

typedef struct {
    int n, n_covariates;
    int32_t *unit, *event;
    double *time, *covariates[2];
} patient_table;

patient_table simulate_patients(patient_recipe recipe, uint64_t seed);
frailscan_survival *patients_from(patient_table table);

/* The gamma models are generalized ones whose tails have closed forms. */
typedef enum {
    MODEL_EXPONENTIAL,
    MODEL_WEIBULL,
    MODEL_LOG_WEIBULL,
    MODEL_COX,
    MODEL_GAMMA_HALF,  /* a = 0.5, b = 2, c = 1.5 */
    MODEL_GAMMA_THREE, /* a = 3, b = 1, c = 0.5 */
    SURVIVAL_MODELS
} survival_model;

frailscan_model *survival_model_of(survival_model kind, const frailscan_survival *patients);

typedef struct {
    survival_model kind;
    fs_cohort cohort;
    double *risk;     /* the covariates' effect */
    double *y;        /* the adjusted time, as the likelihood takes it */
    double *expected; /* events */
    double null_likelihood;
} survival_twin;

/* It takes the coefficients from a scan's result, and fits all else itself. */
survival_twin twin_of(survival_model kind, const frailscan_survival *patients, int n_units,
                      const frailscan_result *result);

typedef struct {
    double statistic; /* 0 for a window that is passed over */
    double events, expected;
} twin_window;

/* `unit` is by individual of the twin's cohort, and `inside` by unit. */
twin_window twin_score(const survival_twin *twin, const int32_t *unit, const uint8_t *inside);

/* The statistic, or 0 if the direction or the default min_events rules the window out. */
double twin_admitted(twin_window window, frailscan_direction direction);

/* The units of a replicate, with the default seed. */
const int32_t *twin_permutation(const survival_twin *twin, int replicate);

#endif
