/* A window's log Bayes factor at one node, from the null fit alone. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_EVIDENCE_H
#define FS_MODELS_FRAILTY_PUBLISHED_EVIDENCE_H

#include "fit/frailty/lattice.h"
#include "scan/method.h"

typedef struct {
    double events, mean; /* inside: observed, and fitted by the null model; U is their difference */
    double information;  /* V, the variance of U */
    double total;        /* events in all */
} fs_evidence;

/* With s2 the effect's prior variance, U^2 / (2 (V + 1 / s2)) - log(1 + s2 V) / 2, corrected for
 * the skewness of counts so as to predict a refit as well as it can. */
double fs_evidence_log_bayes_factor(fs_evidence window, double effect_variance);

/* A quick upper bound on that. It is minus infinity for a window that is ruled out. */
double fs_evidence_bound(fs_evidence window, double effect_variance);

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

    /* Once screened: the node that adds most to its evidence, and its log Bayes factor there. */
    const fs_node *node;
    double at_node;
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
