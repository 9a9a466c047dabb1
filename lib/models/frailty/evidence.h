/* A window's log Bayes factor at one node, from the null fit alone. */
#ifndef FS_MODELS_FRAILTY_EVIDENCE_H
#define FS_MODELS_FRAILTY_EVIDENCE_H

#include "fit/frailty/lattice.h"
#include "scan/method.h"

typedef struct {
    double events, mean; /* inside: observed, and fitted by the null model; U is their difference */
    double information;  /* V, the variance of U */
    double total;        /* events in all */
} fs_evidence;

/* To select, the screen predicts a refit as well as it can. To test, it is a statistic, and obeys
 * the options' direction, least events and penalty. */
typedef enum { FS_TO_SELECT, FS_TO_TEST } fs_screen_use;

typedef struct {
    const fs_job *job;
    fs_screen_use use;
    double effect_variance;
} fs_judge;

/* With s2 the effect's prior variance, U^2 / (2 (V + 1 / s2)) - log(1 + s2 V) / 2. To select, that
 * is corrected for the skewness of counts; to test, only where they are far from their mean. */
double fs_evidence_log_bayes_factor(const fs_judge *judge, const fs_chain *chain,
                                    fs_evidence window);

/* A quick upper bound on that. It is minus infinity for a window that is ruled out. */
double fs_evidence_bound(const fs_judge *judge, fs_evidence window);

/* With no event on one side the likelihood has no maximum: the effect's estimate would be the
 * prior's alone, and would swamp every other frailty. Stage one passes such windows over. */
static inline bool fs_has_finite_effect(double events, double total)
{
    return events > 0.5 && total - events > 0.5;
}

/* A window that may have the best Bayes factor: the first `length` units of a chain. */
typedef struct {
    const fs_chain *chain;
    int32_t length;
    uint64_t key; /* the sum of fs_unit_key over its units */
    double log_bayes_factor;

    /* Once screened: the node that adds most to its evidence, and how it looks there. */
    const fs_node *node;
    double at_node;
    bool is_high;
} fs_candidate;

/* Sums of these tell sets of units apart, but for one chance in 2^64. */
static inline uint64_t fs_unit_key(int32_t unit)
{
    uint64_t key = ((uint64_t)unit + 1) * UINT64_C(0x9e3779b97f4a7c15);
    key = (key ^ key >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    key = (key ^ key >> 27) * UINT64_C(0x94d049bb133111eb);
    return key ^ key >> 31;
}

#endif
