#include "space/weights.h"

#include <math.h>
#include <stdlib.h>

#include "base/check.h"
#include "numeric/dot.h"

typedef struct {
    int32_t from, to;
    double weight;
} weighted_link;

static int compare_links(const void *left, const void *right)
{
    const weighted_link *a = left;
    const weighted_link *b = right;
    if (a->from != b->from) {
        return a->from < b->from ? -1 : 1;
    }
    if (a->to != b->to) {
        return a->to < b->to ? -1 : 1;
    }
    return (a->weight > b->weight) - (a->weight < b->weight);
}

/* Drops weights of 0, and adds up repeated links. */
static void fill_rows(frailscan_weights *self, int64_t n_links, weighted_link *links)
{
    qsort(links, (size_t)n_links, sizeof *links, compare_links);
    int64_t count = 0;
    int64_t i = 0;
    for (int32_t k = 0; k < self->n_units; k++) {
        for (; i < n_links && links[i].from == k; i++) {
            if (count > self->start[k] && self->columns[count - 1] == links[i].to) {
                self->values[count - 1] += links[i].weight;
            } else if (links[i].weight > 0) {
                self->columns[count] = links[i].to;
                self->values[count++] = links[i].weight;
            }
        }
        self->start[k + 1] = count;
    }
}

static bool is_symmetric(const frailscan_weights *self)
{
    for (int32_t k = 0; k < self->n_units; k++) {
        for (int64_t i = self->start[k]; i < self->start[k + 1]; i++) {
            if (fs_weights_at(self, self->columns[i], k) != self->values[i]) {
                return false;
            }
        }
    }
    return true;
}

static void standardize_rows(frailscan_weights *self)
{
    self->was_symmetric = is_symmetric(self);
    for (int32_t k = 0; k < self->n_units; k++) {
        double sum = 0;
        for (int64_t i = self->start[k]; i < self->start[k + 1]; i++) {
            sum += self->values[i];
        }
        for (int64_t i = self->start[k]; i < self->start[k + 1]; i++) {
            self->values[i] /= sum;
        }
        self->divisors[k] = sum > 0 ? sum : 1;
    }
}

/* `links` lies in `scratch`, which this frees. */
static frailscan_status assemble(frailscan_context *ctx, fs_arena *scratch, int32_t n_units,
                                 int64_t n_links, weighted_link *links, frailscan_weights **weights)
{
    fs_arena arena = {0};
    frailscan_weights matrix = {.n_units = n_units,
                                .start = FS_NEW(&arena, int64_t, (int64_t)n_units + 1),
                                .columns = FS_NEW(&arena, int32_t, n_links),
                                .values = FS_NEW(&arena, double, n_links),
                                .divisors = FS_NEW(&arena, double, n_units)};
    frailscan_weights *self = FS_COPY(&arena, frailscan_weights, 1, &matrix);
    if (arena.failed) {
        fs_arena_free(&arena);
        fs_arena_free(scratch);
        return FS_NO_MEMORY(ctx);
    }
    fill_rows(self, n_links, links);
    fs_arena_free(scratch);
    standardize_rows(self);
    self->arena = arena;
    *weights = self;
    return FRAILSCAN_OK;
}

static frailscan_status check_links(frailscan_context *ctx, int64_t n_units, int64_t n_links,
                                    const int32_t *from, const int32_t *to, const double *weight)
{
    FS_TRY(fs_check_units(ctx, "from", n_links, from, n_units));
    FS_TRY(fs_check_units(ctx, "to", n_links, to, n_units));
    FS_TRY(fs_check_not_negative(ctx, "weight", n_links, weight));
    bool has_weight = false;
    for (int64_t i = 0; i < n_links; i++) {
        if (from[i] == to[i] && weight[i] > 0) {
            return FS_BAD_DATA(ctx, i, "link %lld gives unit %d a weight on itself; leave it out",
                               (long long)i, from[i]);
        }
        has_weight |= weight[i] > 0;
    }
    return has_weight ? FRAILSCAN_OK : FS_BAD_DATA(ctx, -1, "no link has a weight above 0");
}

frailscan_status frailscan_weights_new(frailscan_context *ctx, int64_t n_units, int64_t n_links,
                                       const int32_t *from, const int32_t *to, const double *weight,
                                       frailscan_weights **weights)
{
    FS_ENTER_NEW(ctx, weights);
    FS_TRY(fs_check_count(ctx, "n_units", n_units, 2, FS_MAX_COUNT));
    FS_TRY(fs_check_count(ctx, "n_links", n_links, 1, FS_MAX_COUNT));
    FS_NEED(ctx, from);
    FS_NEED(ctx, to);
    FS_NEED(ctx, weight);
    FS_TRY(check_links(ctx, n_units, n_links, from, to, weight));
    fs_arena scratch = {0};
    weighted_link *links = FS_NEW(&scratch, weighted_link, n_links);
    FS_CHECK_ARENA(ctx, &scratch);
    for (int64_t i = 0; i < n_links; i++) {
        links[i] = (weighted_link){from[i], to[i], weight[i]};
    }
    return assemble(ctx, &scratch, (int32_t)n_units, n_links, links, weights);
}

frailscan_status frailscan_weights_new_contiguity(frailscan_context *ctx,
                                                  const frailscan_graph *graph,
                                                  frailscan_weights **weights)
{
    FS_ENTER_NEW(ctx, weights);
    FS_NEED(ctx, graph);
    int64_t n_links = graph->start[graph->n_units];
    if (n_links == 0) {
        return FS_BAD_DATA(ctx, -1,
                           "the map has no edges, so no unit has a neighbour; give it edges, or "
                           "use nearest-neighbour weights");
    }
    fs_arena scratch = {0};
    weighted_link *links = FS_NEW(&scratch, weighted_link, n_links);
    FS_CHECK_ARENA(ctx, &scratch);
    for (int32_t k = 0; k < graph->n_units; k++) {
        for (int64_t i = graph->start[k]; i < graph->start[k + 1]; i++) {
            links[i] = (weighted_link){k, graph->neighbors[i], 1};
        }
    }
    return assemble(ctx, &scratch, graph->n_units, n_links, links, weights);
}

void frailscan_weights_free(frailscan_weights *weights)
{
    if (weights != NULL) {
        fs_arena_free(&weights->arena);
    }
}

frailscan_status fs_weights_copy(frailscan_context *ctx, fs_arena *arena,
                                 const frailscan_weights *self, const frailscan_weights **copy)
{
    int64_t n_links = self->start[self->n_units];
    frailscan_weights twin = {.n_units = self->n_units,
                              .start =
                                  FS_COPY(arena, int64_t, (int64_t)self->n_units + 1, self->start),
                              .columns = FS_COPY(arena, int32_t, n_links, self->columns),
                              .values = FS_COPY(arena, double, n_links, self->values),
                              .divisors = FS_COPY(arena, double, self->n_units, self->divisors),
                              .was_symmetric = self->was_symmetric};
    *copy = FS_COPY(arena, frailscan_weights, 1, &twin);
    FS_CHECK_ARENA(ctx, arena);
    return FRAILSCAN_OK;
}

void fs_weights_lag(const frailscan_weights *self, const double *values, double *lag)
{
    for (int32_t k = 0; k < self->n_units; k++) {
        lag[k] = 0;
        for (int64_t i = self->start[k]; i < self->start[k + 1]; i++) {
            lag[k] += self->values[i] * values[self->columns[i]];
        }
    }
}

static int compare_columns(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

double fs_weights_at(const frailscan_weights *self, int32_t row, int32_t column)
{
    const int32_t *found =
        bsearch(&column, self->columns + self->start[row],
                (size_t)(self->start[row + 1] - self->start[row]), sizeof column, compare_columns);
    return found != NULL ? self->values[found - self->columns] : 0;
}

frailscan_status fs_moran_deviations(frailscan_context *ctx, fs_arena *arena, int32_t map_units,
                                     int64_t n_units, const double *values, double **deviations)
{
    FS_NEED(ctx, values);
    if (n_units != map_units) {
        return FS_BAD_ARGUMENT(ctx, "there are %lld values, but the map has %d units",
                               (long long)n_units, map_units);
    }
    FS_TRY(fs_check_finite(ctx, "values", n_units, values));
    double *z = FS_NEW(arena, double, n_units);
    FS_CHECK_ARENA(ctx, arena);
    double shift = 0; /* from the first value, so that equal values give exactly 0 */
    for (int64_t k = 0; k < n_units; k++) {
        shift += (values[k] - values[0]) / map_units;
    }
    for (int64_t k = 0; k < n_units; k++) {
        z[k] = values[k] - values[0] - shift;
    }
    double length = sqrt(fs_dot(n_units, z, z));
    if (length == 0) {
        return FS_BAD_DATA(ctx, -1, "the values are constant, so they have no Moran's I");
    }
    for (int64_t k = 0; k < n_units; k++) {
        z[k] /= length;
    }
    *deviations = z;
    return FRAILSCAN_OK;
}

static frailscan_status find_moran(frailscan_context *ctx, fs_arena *scratch,
                                   const frailscan_weights *self, int64_t n_units,
                                   const double *values, double *moran)
{
    double *deviations;
    FS_TRY(fs_moran_deviations(ctx, scratch, self->n_units, n_units, values, &deviations));
    double *lag = FS_NEW(scratch, double, n_units);
    FS_CHECK_ARENA(ctx, scratch);
    fs_weights_lag(self, deviations, lag);
    *moran = fs_dot(n_units, deviations, lag);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_weights_moran(frailscan_context *ctx, const frailscan_weights *weights,
                                         int64_t n_units, const double *values, double *moran)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, weights);
    FS_NEED(ctx, moran);
    fs_arena scratch = {0};
    frailscan_status status = find_moran(ctx, &scratch, weights, n_units, values, moran);
    fs_arena_free(&scratch);
    return status;
}
