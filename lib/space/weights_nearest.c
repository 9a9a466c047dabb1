/* Weights on the nearest units, and the choice of their number (Kooijman 1976). */
#include "base/check.h"
#include "base/parallel.h"
#include "space/nearest.h"
#include "space/weights.h"

/* A unit and those nearest to it, as fs_nearest orders them. */
typedef struct {
    int32_t count;
    const int32_t *units;
    const uint8_t *closes;
} neighborhood;

typedef struct {
    fs_arena arena; /* holds the neighbourhoods that this thread found */
    fs_nearest nearest;
} searcher;

typedef struct {
    const frailscan_graph *graph;
    int32_t k;
    searcher *searchers;
    neighborhood *found;
} search;

static frailscan_status search_unit(frailscan_context *worker, void *shared, int32_t slot,
                                    int64_t unit)
{
    search *self = shared;
    fs_arena *arena = &self->searchers[slot].arena;
    fs_nearest *nearest = &self->searchers[slot].nearest;
    fs_nearest_find(nearest, self->graph, (fs_viewpoint){(int32_t)unit, 1, 0},
                    &(fs_reach){.units = self->k + 1, .finish_tie = true});
    self->found[unit] =
        (neighborhood){nearest->count, FS_COPY(arena, int32_t, nearest->count, nearest->units),
                       FS_COPY(arena, uint8_t, nearest->count, nearest->closes)};
    FS_CHECK_ARENA(worker, arena);
    return FRAILSCAN_OK;
}

static frailscan_status find_neighborhoods(frailscan_context *ctx, fs_arena *arena,
                                           const frailscan_graph *graph, int32_t k,
                                           const neighborhood **found)
{
    enum { BYTES_PER_LINK = 64 };
    FS_TRY(fs_check_budget(ctx, (double)BYTES_PER_LINK * graph->n_units * k,
                           "take fewer nearest neighbours"));
    int32_t threads = fs_thread_count(ctx, graph->n_units);
    search self = {graph, k, FS_NEW(arena, searcher, threads),
                   FS_NEW(arena, neighborhood, graph->n_units)};
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t slot = 0; slot < threads; slot++) {
        self.searchers[slot].nearest = fs_nearest_new(arena, graph);
    }
    FS_CHECK_ARENA(ctx, arena);
    frailscan_status status =
        fs_parallel_for(ctx, "neighbours", graph->n_units, search_unit, &self);
    for (int32_t slot = 0; slot < threads; slot++) {
        fs_arena_move(arena, &self.searchers[slot].arena);
    }
    *found = self.found;
    return status;
}

static frailscan_status link_nearest(frailscan_context *ctx, fs_arena *scratch,
                                     const frailscan_graph *graph, int32_t k,
                                     frailscan_weights **weights)
{
    const neighborhood *found;
    FS_TRY(find_neighborhoods(ctx, scratch, graph, k, &found));
    int64_t n_links = 0;
    for (int32_t unit = 0; unit < graph->n_units; unit++) {
        n_links += found[unit].count;
    }
    int32_t *from = FS_NEW(scratch, int32_t, n_links);
    int32_t *to = FS_NEW(scratch, int32_t, n_links);
    double *weight = FS_NEW(scratch, double, n_links);
    FS_CHECK_ARENA(ctx, scratch);
    int64_t next = 0;
    for (int32_t unit = 0; unit < graph->n_units; unit++) {
        for (int32_t i = 0; i < found[unit].count; i++, next++) {
            from[next] = unit;
            to[next] = found[unit].units[i];
            weight[next] = to[next] != unit;
        }
    }
    return frailscan_weights_new(ctx, graph->n_units, n_links, from, to, weight, weights);
}

frailscan_status frailscan_weights_new_nearest(frailscan_context *ctx, const frailscan_graph *graph,
                                               int32_t k, frailscan_weights **weights)
{
    FS_ENTER_NEW(ctx, weights);
    FS_NEED(ctx, graph);
    FS_TRY(fs_check_count(ctx, "k", k, 1, graph->n_units - 1));
    fs_arena scratch = {0};
    frailscan_status status = link_nearest(ctx, &scratch, graph, k, weights);
    fs_arena_free(&scratch);
    return status;
}

/* Adds a unit's term of Moran's I to moran[k], for k from 1 to `max_k`. */
static void add_moran_terms(const neighborhood *near, int32_t unit, const double *deviations,
                            int32_t max_k, double *moran)
{
    double sum = -deviations[unit];
    int32_t k = 1;
    for (int32_t others = 0; others < near->count; others++) {
        sum += deviations[near->units[others]];
        for (; near->closes[others] && k <= others && k <= max_k; k++) {
            moran[k] += deviations[unit] * sum / others;
        }
    }
}

static frailscan_status tabulate_moran(frailscan_context *ctx, fs_arena *scratch,
                                       const frailscan_graph *graph, int64_t n_units,
                                       const double *values, int32_t max_k, double **moran)
{
    double *deviations;
    FS_TRY(fs_moran_deviations(ctx, scratch, graph->n_units, n_units, values, &deviations));
    const neighborhood *found;
    FS_TRY(find_neighborhoods(ctx, scratch, graph, max_k, &found));
    *moran = FS_NEW(scratch, double, max_k + 1);
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t unit = 0; unit < graph->n_units; unit++) {
        add_moran_terms(&found[unit], unit, deviations, max_k, *moran);
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_weights_choose_nearest(frailscan_context *ctx,
                                                  const frailscan_graph *graph, int64_t n_units,
                                                  const double *values, int32_t min_k,
                                                  int32_t max_k, int32_t *k, double *moran)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, graph);
    FS_TRY(fs_check_count(ctx, "min_k", min_k, 1, graph->n_units - 1));
    FS_TRY(fs_check_count(ctx, "max_k", max_k, min_k, graph->n_units - 1));
    fs_arena scratch = {0};
    double *table;
    frailscan_status status = tabulate_moran(ctx, &scratch, graph, n_units, values, max_k, &table);
    if (status == FRAILSCAN_OK) {
        int32_t best = min_k;
        for (int32_t other = min_k + 1; other <= max_k; other++) {
            best = table[other] > table[best] ? other : best;
        }
        FS_GIVE(k, best);
        FS_GIVE(moran, table[best]);
    }
    fs_arena_free(&scratch);
    return status;
}
