/* Power studies: how often, and how well, a model finds a design's cluster. */
#ifndef FRAILSCAN_STUDY_H
#define FRAILSCAN_STUDY_H

#include "frailscan/design.h"
#include "frailscan/model.h"
#include "frailscan/options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The columns of a study's table, which has a row for each data set and describes its first
 * cluster. Shares are of individuals, of the population, or of units, as for max_fraction. */
typedef enum frailscan_outcome {
    FRAILSCAN_OUTCOME_P_VALUE = 0, /* NaN if the data set could not be analysed */
    FRAILSCAN_OUTCOME_P_CALIBRATED = 1,
    FRAILSCAN_OUTCOME_TRUE_POSITIVE = 2,    /* share of the planted cluster that it holds */
    FRAILSCAN_OUTCOME_FALSE_POSITIVE = 3,   /* share of the rest of the map that it holds */
    FRAILSCAN_OUTCOME_PREDICTIVE_VALUE = 4, /* share of it that lies in the planted cluster */
    FRAILSCAN_OUTCOME_FAKE_POSITIVE = 5,    /* share of the fake cluster that it holds */
    FRAILSCAN_OUTCOME_RHO = 6,              /* FRAILSCAN_FIT_RHO */
    FRAILSCAN_OUTCOME_WINDOW_EFFECT = 7     /* FRAILSCAN_FIT_WINDOW_EFFECT */
} frailscan_outcome;

typedef enum frailscan_test {
    FRAILSCAN_TEST_DEFAULT = 0, /* the calibrated p-value if there is one, else the published */
    FRAILSCAN_TEST_PUBLISHED = 1
} frailscan_test;

/* A value that no data set informs is NaN. */
typedef enum frailscan_study_value {
    FRAILSCAN_STUDY_DATA_SETS = 0,       /* that were analysed */
    FRAILSCAN_STUDY_FAILURES = 1,        /* that were not, for want of events, say */
    FRAILSCAN_STUDY_REJECTION_RATE = 2,  /* the power, or with no cluster the size */
    FRAILSCAN_STUDY_REJECTION_LOWER = 3, /* Wilson's 95% interval */
    FRAILSCAN_STUDY_REJECTION_UPPER = 4,
    FRAILSCAN_STUDY_TRUE_POSITIVE = 5, /* this and the next three: means over the rejections */
    FRAILSCAN_STUDY_FALSE_POSITIVE = 6,
    FRAILSCAN_STUDY_PREDICTIVE_VALUE = 7,
    FRAILSCAN_STUDY_FAKE_POSITIVE = 8,
    FRAILSCAN_STUDY_RHO = 9,           /* the mean over all data sets */
    FRAILSCAN_STUDY_WINDOW_EFFECT = 10 /* the mean over those that kept a window */
} frailscan_study_value;

typedef struct frailscan_study frailscan_study;

/* A study with no data sets yet. */
frailscan_status frailscan_study_new(frailscan_context *ctx, frailscan_study **study);
void frailscan_study_free(frailscan_study *study);

/* Draws data sets `first` to `first + count - 1` with the options' seed, scans each, and adds them
 * to the study. `model` gives the method and its settings; its own data are not used, so build it
 * on any data set of the design. `options` may be NULL for the defaults. */
frailscan_status frailscan_study_run(frailscan_context *ctx, frailscan_study *study,
                                     const frailscan_design *design, const frailscan_model *model,
                                     const frailscan_options *options, int64_t first,
                                     int64_t count);

/* Summarises the study for a test that rejects at or below `level`. */
frailscan_status frailscan_study_summary(frailscan_context *ctx, const frailscan_study *study,
                                         frailscan_test test, double level,
                                         frailscan_study_value which, double *value);

/* The table of outcomes, row by row. Later versions may add columns. */
frailscan_status frailscan_study_table(frailscan_context *ctx, const frailscan_study *study,
                                       int64_t *n_rows, int64_t *n_columns, const double **table);

/* Adds the rows of another study's table, such as one from another machine. */
frailscan_status frailscan_study_add_table(frailscan_context *ctx, frailscan_study *study,
                                           int64_t n_rows, int64_t n_columns, const double *table);

#ifdef __cplusplus
}
#endif

#endif
