#include "models/frailty/calibrated/judge/clusters.h"

#include <math.h>

/* A cluster that is ruled out, or that only ties with the critical replicate, is this far from
 * significance at least: enough for the search for its interval's ends to resolve. */
static const double LEAST_LACKING = 1e-6;

/* A ratio of risks beyond this, or its inverse, is reported only if it is known to a factor of 2.
 */
static const double LARGEST_RATIO = 1000;

/* Half the 95% point of chi-square: the log likelihood ratio at the ends of a plain interval. */
static const double PLAIN_LIMIT = 1.92;

/* A log risk at which a likelihood has the slope that it keeps for good. */
static const double FAR = 30;

static fs_members members_of(const fs_found *found)
{
    return (fs_members){found->chain->units, found->leader.length, found->chain};
}

/* Marks a window's units with 1 or 0. */
static void mark(fs_members window, uint8_t value, uint8_t *inside)
{
    for (int32_t i = 0; i < window.count; i++) {
        inside[window.units[i]] = value;
    }
}

/* Makes each lane's cluster its last window, takes its units out of the lane's finalists, and
 * integrates. */
static frailscan_status set_beside_finalists(fs_statistic *statistic, fs_arena *scratch,
                                             const fs_members clusters[FS_LANES])
{
    frailscan_context *ctx = statistic->plan->job->ctx;
    int64_t n_units = statistic->model.graph->n_units;
    uint8_t *inside = FS_NEW(scratch, uint8_t, n_units);
    int32_t *rest = FS_NEW(scratch, int32_t, (FS_LANES * n_units + 1));
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        mark(clusters[lane], 1, inside);
        for (int32_t w = 0; w < FS_FINALISTS; w++) {
            fs_members whole = statistic->search.finalists[w][lane];
            int32_t count = 0;
            for (int32_t i = 0; i < whole.count; i++) {
                rest[count] = whole.units[i];
                count += !inside[whole.units[i]];
            }
            fs_working_set_window(&statistic->model, w, lane,
                                  (fs_members){rest, count, whole.chain});
            rest += count;
        }
        fs_working_set_window(&statistic->model, FS_FINALISTS, lane, clusters[lane]);
        mark(clusters[lane], 0, inside);
    }
    return fs_statistic_integrate(ctx, statistic, FS_FINALISTS + 1);
}

/* Afterwards window FS_FINALISTS of each lane can be judged. */
static frailscan_status integrate_clusters(fs_statistic *statistic,
                                           const fs_members clusters[FS_LANES])
{
    fs_arena scratch = {0};
    frailscan_status status = set_beside_finalists(statistic, &scratch, clusters);
    fs_arena_free(&scratch);
    return status;
}

/* ---- The effect ---- */

/* Whether the likelihood of the units on one side rises for ever, as their risk falls or grows.
 * The last of all events is no part of the totals, so a side with only that one has "too few". */
static fs_no_effect check_side(const fs_outcome *outcome, const double *events,
                               const uint8_t *inside, bool side)
{
    double falling = 0;
    fs_totals sum = {0};
    double recorded = 0;
    for (int32_t k = 0; k < outcome->fitter.problem.graph->n_units; k++) {
        if (inside[k] == side) {
            falling += outcome->expand(outcome->observed[k], -FAR).score;
            sum.events += outcome->observed[k].events;
            sum.trials += outcome->observed[k].trials;
            recorded += events[k];
        }
    }
    if (falling <= 0) {
        return sum.events == 0 && recorded > 0 ? FS_UNDETERMINED
               : side                          ? FS_NONE_INSIDE
                                               : FS_NONE_OUTSIDE;
    }
    if (sum.trials > 0 && sum.events == sum.trials) {
        return side ? FS_ALL_CASES_INSIDE : FS_ALL_CASES_OUTSIDE;
    }
    return FS_EFFECT_IS_GIVEN;
}

/* Whether a plain 95% interval lies between these log ratios. */
static bool lies_within(const fs_profile *profile, double lowest, double highest)
{
    double estimate = fs_profile_estimate(profile);
    return estimate > lowest && estimate < highest &&
           fs_profile_log_ratio(profile, lowest) > PLAIN_LIMIT &&
           fs_profile_log_ratio(profile, highest) > PLAIN_LIMIT;
}

static bool is_determined(const fs_profile *profile)
{
    double estimate = fs_profile_estimate(profile);
    return lies_within(profile, -log(LARGEST_RATIO), log(LARGEST_RATIO)) ||
           lies_within(profile, estimate - M_LN2, estimate + M_LN2);
}

static void estimate_effect(const fs_outcome *outcome, const double *events, const uint8_t *inside,
                            const fs_profile *profile, fs_cluster *cluster)
{
    fs_no_effect reason = check_side(outcome, events, inside, true);
    reason = reason == FS_EFFECT_IS_GIVEN ? check_side(outcome, events, inside, false) : reason;
    cluster->no_effect =
        reason == FS_EFFECT_IS_GIVEN && !is_determined(profile) ? FS_UNDETERMINED : reason;
    cluster->values[FRAILSCAN_CLUSTER_EFFECT] =
        cluster->no_effect == FS_EFFECT_IS_GIVEN ? exp(fs_profile_estimate(profile)) : NAN;
}

/* Replicates get no credit for a window that their search misses, so `maximum` caps a cluster. */
static double cap(fs_verdict *verdict, double maximum)
{
    verdict->is_allowed = verdict->is_allowed && maximum > -INFINITY;
    if (!verdict->is_allowed) {
        return 0;
    }
    verdict->log_odds = fmin(verdict->log_odds, maximum);
    return fs_statistic_of(verdict->log_odds);
}

/* Every lane holds the observed data, and takes one cluster at a time. */
frailscan_status fs_clusters_score(fs_statistic *statistic, const double *events, int64_t count,
                                   const fs_found *found, fs_verdict *verdicts,
                                   fs_cluster *clusters)
{
    const fs_job *job = statistic->plan->job;
    uint8_t *inside = FS_NEW(job->arena, uint8_t, job->graph->n_units);
    FS_CHECK_ARENA(job->ctx, job->arena);
    fs_working_observe(&statistic->model);
    FS_TRY(fs_statistic_run(job->ctx, statistic, FS_FINALISTS));
    double maximum = fs_statistic_maximum(statistic, 0);
    for (int64_t first = 0; first < count; first += FS_LANES) {
        fs_members windows[FS_LANES];
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            windows[lane] = members_of(&found[first + lane < count ? first + lane : first]);
        }
        FS_TRY(integrate_clusters(statistic, windows));
        for (int32_t lane = 0; lane < FS_LANES && first + lane < count; lane++) {
            int64_t c = first + lane;
            fs_statistic_judge(statistic, FS_FINALISTS, lane, found[c].leader.direction,
                               &verdicts[c]);
            clusters[c].values[FRAILSCAN_CLUSTER_CALIBRATION_STATISTIC] =
                cap(&verdicts[c], maximum);
            mark(windows[lane], 1, inside);
            estimate_effect(&statistic->plan->outcome, events, inside, &verdicts[c].profile,
                            &clusters[c]);
            mark(windows[lane], 0, inside);
        }
    }
    return FRAILSCAN_OK;
}

/* ---- The interval ---- */

/* The p-value of a log likelihood ratio, had its window been the only one. */
static double pointwise_p(const fs_job *job, double ratio)
{
    return erfc(sqrt(ratio)) / (job->options->direction == FRAILSCAN_BOTH ? 1 : 2);
}

/* The ratio at which that is the level, by bisection. */
static double pointwise_limit(const fs_job *job)
{
    double limit = 0;
    for (int32_t power = 9; power > -40; power--) {
        double further = limit + ldexp(1, power);
        limit = pointwise_p(job, further) > job->options->level ? further : limit;
    }
    return limit;
}

/* The effects that the test would not reject. The limit lies as far from the ratio against no
 * effect as the cluster lies from significance, so the interval excludes 1 just when the test does.
 */
static void find_interval(const fs_job *job, const fs_verdict *verdict, double penalty,
                          double critical, double *values)
{
    double critical_log_odds = critical + log(-expm1(-critical));
    double ratio = fs_profile_log_ratio(&verdict->profile, 0);
    double limit =
        fmax(ratio + (critical_log_odds - verdict->log_odds) / penalty, pointwise_limit(job));
    limit = values[FRAILSCAN_CLUSTER_SIGNIFICANT] == 1 ? limit : fmax(limit, ratio + LEAST_LACKING);
    double lower = exp(fs_profile_bound(&verdict->profile, limit, -1));
    double upper = exp(fs_profile_bound(&verdict->profile, limit, 1));
    /* An end that lies far beyond any ratio that is reported is left open. */
    double effect = values[FRAILSCAN_CLUSTER_EFFECT];
    double largest = fmax(LARGEST_RATIO, 10 * fmax(effect, 1 / effect));
    values[FRAILSCAN_CLUSTER_EFFECT_LOWER] = lower < 1 / largest ? 0 : fmin(lower, largest);
    values[FRAILSCAN_CLUSTER_EFFECT_UPPER] = upper > largest ? INFINITY : fmax(upper, 1 / largest);
}

/* ---- The unit that it rests on ---- */

/* How far a unit's events lie from those expected, in SDs towards the cluster's direction. */
static double strength(const fs_outcome *outcome, int32_t unit, frailscan_direction direction)
{
    fs_expansion_at at = outcome->expand(outcome->observed[unit], 0);
    double score = direction == FRAILSCAN_HIGH ? at.score : -at.score;
    return at.weight > 0 ? score / sqrt(at.weight) : -INFINITY;
}

/* Lists a cluster's strongest units in order, one for each lane at most. Returns their number. */
static int32_t list_strongest(const fs_outcome *outcome, const fs_found *found,
                              int32_t units[FS_LANES + 1])
{
    double strengths[FS_LANES + 1];
    int32_t count = 0;
    for (int32_t i = 0; i < found->leader.length; i++) {
        double own = strength(outcome, found->chain->units[i], found->leader.direction);
        int32_t place = count;
        for (; place > 0 && strengths[place - 1] < own; place--) {
            strengths[place] = strengths[place - 1];
            units[place] = units[place - 1];
        }
        strengths[place] = own;
        units[place] = found->chain->units[i];
        count += count < FS_LANES;
    }
    return count;
}

/* Tests the cluster afresh without the data of one unit, another in each lane. Of the units without
 * which it is not significant, gives the one that leaves it weakest. */
static frailscan_status find_decisive_unit(fs_statistic *statistic, const fs_found *found,
                                           double critical, double *unit)
{
    const fs_job *job = statistic->plan->job;
    int32_t units[FS_LANES + 1];
    int32_t count = list_strongest(&statistic->plan->outcome, found, units);
    fs_members windows[FS_LANES];
    fs_working_observe(&statistic->model);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        windows[lane] = members_of(found);
        if (lane < count) {
            statistic->model.totals[(int64_t)units[lane] * FS_LANES + lane] = (fs_totals){0};
        }
    }
    FS_TRY(fs_statistic_run(job->ctx, statistic, FS_FINALISTS));
    FS_TRY(integrate_clusters(statistic, windows));
    double weakest = INFINITY;
    for (int32_t lane = 0; lane < count; lane++) {
        fs_verdict verdict;
        fs_statistic_judge(statistic, FS_FINALISTS, lane, found->leader.direction, &verdict);
        double left = verdict.is_allowed ? fs_statistic_of(verdict.log_odds) : 0;
        bool holds =
            left > critical &&
            pointwise_p(job, fs_profile_log_ratio(&verdict.profile, 0)) <= job->options->level;
        if (!holds && left < weakest) {
            weakest = left;
            *unit = units[lane];
        }
    }
    return FRAILSCAN_OK;
}

/* With next to no data the replicates' best odds can be below even, and a window that has no
 * evidence would beat them. No window is more significant for having been searched for. */
static void keep_above_pointwise_p(const fs_job *job, const fs_verdict *verdict, double *values)
{
    double alone = pointwise_p(job, fs_profile_log_ratio(&verdict->profile, 0));
    values[FRAILSCAN_CLUSTER_P_CALIBRATED] = fmax(values[FRAILSCAN_CLUSTER_P_CALIBRATED], alone);
    if (alone > job->options->level) { /* whatever the replicates */
        values[FRAILSCAN_CLUSTER_SIGNIFICANT] = values[FRAILSCAN_CLUSTER_BORDERLINE] = 0;
    }
}

frailscan_status fs_cluster_conclude(fs_statistic *statistic, const fs_found *found,
                                     const fs_verdict *verdict, double critical,
                                     fs_cluster *cluster)
{
    const fs_job *job = statistic->plan->job;
    double *values = cluster->values;
    keep_above_pointwise_p(job, verdict, values);
    if (critical > 0) { /* else the options rule out every window of most replicates */
        find_interval(job, verdict, found->chain->penalty, critical, values);
    }
    if (values[FRAILSCAN_CLUSTER_SIGNIFICANT] != 1) {
        return FRAILSCAN_OK;
    }
    if (found->leader.length == 1) {
        values[FRAILSCAN_CLUSTER_RESTS_ON] = found->chain->units[0];
        return FRAILSCAN_OK;
    }
    return find_decisive_unit(statistic, found, critical, &values[FRAILSCAN_CLUSTER_RESTS_ON]);
}
