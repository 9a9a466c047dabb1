/* How the report speaks of each model, and the papers that it cites. All of this is HTML. */
#ifndef SRC_WRITE_REPORT_WORDING_H
#define SRC_WRITE_REPORT_WORDING_H

#include <stdbool.h>

/* In alphabetical order, as a list of references is. */
enum paper {
    AHMED_2021,
    AHMED_2020,
    BESAG_1991,
    BHATT_2014,
    BHATT_2016,
    COOK_2007,
    CUCALA_2014,
    FREVENT_2024,
    HUANG_2007,
    KULLDORFF_1997,
    KULLDORFF_2009,
    KULLDORFF_2006,
    LEROUX_2000,
    USMAN_2018,
    N_PAPERS
};

struct citation {
    const char *in_text;
    const char *in_full;
};

extern const struct citation CITATIONS[N_PAPERS];

struct outcome_wording {
    const char *high, *low; /* what a cluster of each direction has */
    const char *size;       /* what a window's share is taken of */
    const char *events;     /* NULL if nothing is counted */
};

struct calibration_wording {
    const char *statistic;
    const char *replicates;
};

struct model_wording {
    const char *name; /* as in --model */
    const char *title;
    const char *phrase; /* as in "we used the ... spatial scan statistic" */
    const struct outcome_wording *outcome;
    const char *statistic;
    const char *adjustment;          /* how covariates enter, after "adjusted for age" */
    const char *replicates;          /* what is drawn, after "999" */
    const char *adjusted_replicates; /* the same with covariates, if that differs */
    const char *coefficient; /* the exponential of a coefficient, or NULL if that means nothing */
    const struct calibration_wording *calibration; /* NULL if the published test needs none */
    enum paper paper;
    bool has_frailties;
    bool has_autoregression;
};

const struct model_wording *wording_of(const char *model);

#endif
