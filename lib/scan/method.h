/* What the engine asks of a model. It knows no model by name. */
#ifndef FS_SCAN_METHOD_H
#define FS_SCAN_METHOD_H

#include "base/dispatch.h"
#include "base/random.h"
#include "frailscan/model.h"
#include "scan/options.h"
#include "scan/result.h"
#include "space/sites.h"

typedef struct fs_method fs_method;

/* A shallow copy with other data serves as a model while the original lives. */
struct frailscan_model {
    fs_arena arena; /* holds the model, its copy of the data, and its settings */
    const fs_method *method;
    const frailscan_survival *survival; /* one of these two is NULL */
    const frailscan_areal *areal;
    void *settings; /* the method's own, or NULL */
    bool calibrates;
};

/* One scan of the map. Sequential secondary clusters take one job each. */
typedef struct {
    frailscan_context *ctx; /* of the thread that called; never use it from a hook marked "any" */
    fs_arena *arena;        /* lasts as long as the job */
    const frailscan_graph *graph;
    const frailscan_model *model;
    const frailscan_options *options;
    int32_t round;
    const int32_t *removed; /* by unit: 0, or 1 + the round whose cluster took it */
    const double *sizes;    /* by unit; 0 where removed */
    fs_windows windows;
    double min_events; /* the option, or the method's default */

    /* For the checks. A model sets those that it has, as it is prepared. */
    const fs_cohort *cohort;
    double n_trials;
} fs_job;

/* The best window of a chain so far: its first `length` units. */
typedef struct {
    double statistic;
    int32_t length;
    frailscan_direction direction;
} fs_leader;

/* A window of the observed data. Its statistic is after the penalty. */
typedef struct {
    const fs_chain *chain; /* NULL if there is none */
    fs_leader leader;
    fs_span span; /* if the units are divided into sites */
} fs_found;

/* In a cluster's `inside`: a unit that is neither in it nor among its chain's peers. */
enum { FS_NOT_A_PEER = 2 };

enum { FS_TERM_TABLES = 2 };

typedef struct {
    struct fs_terms *each[FS_TERM_TABLES];
    const struct fs_count_screen *counts; /* if they are its own and it is all of `screen` */
} fs_term_tables;

typedef struct {
    double observed, expected;
    double trials; /* of a binomial count; infinite for a Poisson one */
} fs_unit_count;

/* A statistic that is the sum of what the two sides of a window gain from intercepts of their own,
 * as in scan/count_screen.h. Any thread. */
typedef struct {
    fs_unit_count (*count)(const void *state, const void *workspace, int32_t lane, int32_t unit);
    /* At least the gain of any side that has this excess or less, and this variance or more. */
    double (*most_gain)(const void *state, const void *workspace, int32_t lane, double excess,
                        double variance);
    bool has_mid_p; /* a unit's count has that law, so that a scan can be restricted */
} fs_counting;

/* A second, dearer null distribution, for a model whose own p-value does not keep its level. */
typedef struct {
    int32_t batch; /* the replicates that it runs side by side, at most FS_LANES */
    frailscan_status (*prepare)(fs_job *job, void *state);
    frailscan_status (*workspace)(frailscan_context *ctx, const void *state, fs_arena *arena,
                                  void **workspace);
    /* Gives each of the clusters, which are the `found` windows, its calibration statistic. */
    frailscan_status (*score)(fs_job *job, void *state, void *workspace, int64_t count,
                              const fs_found *found, fs_cluster *clusters);
    /* The largest statistic of each of `count` data sets drawn under the null, each from its own
     * stream. There is a stream for the whole batch. Any thread. */
    frailscan_status (*replicates)(frailscan_context *ctx, const void *state, void *workspace,
                                   fs_stream *streams, int32_t count, double *maxima);
    /* May be NULL. Completes cluster `index`, which that workspace scored and which has its
     * p-value, given the `critical` statistic that it must pass to be significant. */
    frailscan_status (*conclude)(void *workspace, int64_t index, const fs_found *found,
                                 double critical, fs_cluster *cluster);
} fs_calibration;

/* What survival data may have beyond times, events and covariates. */
enum { FS_TAKES_ENTRY = 1, FS_TAKES_STRATA = 2, FS_TAKES_COMPETING = 4, FS_TAKES_LIFE_TABLE = 8 };

/* The engine calls `sizes`, `memory` and `prepare` in turn. It then fills a workspace's lanes with
 * `draw` and sweeps the chains: `screen` looks at all lanes at once, quickly, and `confirm` settles
 * exactly what the screen could not rule out. Statistics are above 0, and larger is more unusual.
 * `state` is read-only once prepared. */
struct fs_method {
    const char *name;
    const char *const *parameter_names; /* ends with NULL */
    int64_t default_min_events;
    bool counts_events; /* else min_events is refused */
    bool is_root_scale; /* the statistic is like |z|, not like z^2 / 2 */

    /* Confirming costs in proportion to a window's individuals. The small windows are then swept
     * first, which raises the floors so that few large ones need it. */
    bool is_dear_to_confirm;

    unsigned takes; /* FS_TAKES_ bits; a model of data that have more is refused */

    /* May be NULL. The method that is to scan these patients, if a model has several. */
    const fs_method *(*variant)(const frailscan_survival *patients);

    /* Checks that the data fit the map, and gives each unit's size, which limits the windows. */
    frailscan_status (*sizes)(frailscan_context *ctx, const frailscan_model *model, int32_t n_units,
                              double *sizes);

    /* About how many bytes the state and `threads` workspaces need. The windows are not built. */
    double (*memory)(const fs_job *job, double n_steps, int32_t threads);

    /* Fits the null model. */
    frailscan_status (*prepare)(fs_job *job, void **state);

    /* One thread's room for FS_LANES data sets. The engine checks the arena. */
    void *(*workspace)(const void *state, fs_arena *arena);

    /* Puts a null replicate in a lane, or the observed data if `stream` is NULL. Any thread. */
    void (*draw)(const void *state, void *workspace, int32_t lane, fs_stream *stream);

    /* Sets reach[lane] so that no window of the chain longer than that has a statistic above
     * floor[lane]. A lane that is not in use has an infinite floor and stale or zero data; its
     * reach is ignored. The chain may have been cut short. Any thread. */
    void (*screen)(const void *state, void *workspace, const fs_chain *chain,
                   const double floor[FS_LANES], int32_t reach[FS_LANES]);

    /* Offers the chain's windows of up to `reach` units to `leader`, whose statistic starts at the
     * floor. Exact, in double precision, and alike on every vector path. Any thread. */
    void (*confirm)(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                    int32_t reach, fs_leader *leader);

    /* Fills what the engine does not know of a cluster: events, ratios, parameters. `inside` is 1
     * for its units, and `scratch` is freed afterwards. Any thread, with its own `ctx`. */
    frailscan_status (*describe)(frailscan_context *ctx, fs_arena *scratch, const void *state,
                                 const uint8_t *inside, fs_cluster *cluster);

    /* Fills in the fit. Called for the first job only. */
    frailscan_status (*report)(fs_job *job, const void *state, frailscan_result *result);

    const fs_calibration *calibration; /* or NULL */

    /* May be NULL. The tables that `screen` sums along a chain, if it reads nothing else by unit
     * and no hook reads the job's windows or geometry. The method can then scan space and time. */
    fs_term_tables (*terms)(void *workspace);

    /* A unit may have several values. They reach the method as units, with no screen. */
    bool takes_values;

    /* May be NULL. With it, flexible windows are searched by bounds, and need no chains. */
    const fs_counting *counting;
};

/* Makes a window the leader if it is better, and the options allow its direction and events. NaN
 * and infinity never lead. */
static inline void fs_leader_offer(fs_leader *self, const fs_job *job, int32_t length,
                                   double statistic, bool is_high, double events)
{
    frailscan_direction direction = is_high ? FRAILSCAN_HIGH : FRAILSCAN_LOW;
    frailscan_direction wanted = job->options->direction;
    if (statistic > self->statistic && statistic < __builtin_inf() &&
        (wanted == FRAILSCAN_BOTH || wanted == direction) &&
        (!is_high || events >= job->min_events)) {
        *self = (fs_leader){statistic, length, direction};
    }
}

/* A model with no data yet. On a later failure, free it and set it to NULL with fs_model_finish. */
frailscan_status fs_model_new(frailscan_context *ctx, const fs_method *method,
                              frailscan_model **model);
frailscan_status fs_model_finish(frailscan_status status, frailscan_model **model);

#endif
