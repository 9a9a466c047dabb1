/* Which units are neighbours, what weights a SAR model has, and whether they suit the model. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/columns.h"
#include "space/graph.h"
#include "text/words.h"

/* A SAR model keeps its nearest units in its weights, which have a direction, and not in the map.
 */
static bool weighs_nearest(const fs_settings *values)
{
    return (values->traits & FS_WITH_WEIGHTS) &&
           (fs_is_set(values, "nearest") || fs_is_set(values, "best_nearest"));
}

static bool weighs_neighbors(const fs_settings *values)
{
    return (values->traits & FS_WITH_WEIGHTS) && !weighs_nearest(values);
}

const char *fs_neighbors_as(const fs_settings *values)
{
    if (weighs_neighbors(values)) {
        return fs_is_set(values, "equal_weights") ? "edges" : "weights";
    }
    bool is_correlated =
        (values->traits & FS_WITH_FRAILTY) && !fs_is_choice(values, "frailty", "iid");
    return is_correlated || fs_is_choice(values, "shape", "flexible") ? "edges" : "unused";
}

/* ---- A table of pairs ---- */

typedef struct {
    int32_t from, to, row;
    double weight;
} listed_link;

typedef struct {
    int64_t n;
    listed_link *all;
} links;

static bool has_zero(const fs_field *field, int32_t n_rows)
{
    int32_t row = 0;
    while (row < n_rows && fs_field_number(field, row) != 0) {
        row++;
    }
    return row < n_rows;
}

static frailscan_status find_positions(fs_run *run, const fs_input *input, const fs_field *field,
                                       int first, int32_t **units)
{
    *units = FS_NEW(&run->arena, int32_t, input->n_rows);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int32_t row = 0; row < input->n_rows; row++) {
        double unit = fs_field_number(field, row) - first;
        if (!(unit >= 0 && unit < run->graph->n_units && unit == floor(unit))) {
            fs_numeral room;
            return FS_BAD_DATA(run->ctx, row, "`row %d`: \"%s\" is not a position from %d to %d",
                               row, fs_snippet_of(fs_field_text(field, row, &room)).text, first,
                               run->graph->n_units - 1 + first);
        }
        (*units)[row] = (int32_t)unit;
    }
    return FRAILSCAN_OK;
}

static frailscan_status find_ends(fs_run *run, const fs_input *input, const fs_roles *roles,
                                  int32_t *ends[2])
{
    const fs_field *fields[] = {fs_field_for(roles, "from"), fs_field_for(roles, "to")};
    int first = !has_zero(fields[0], input->n_rows) && !has_zero(fields[1], input->n_rows);
    for (int end = 0; end < 2; end++) {
        FS_TRY(fs_is_choice(&run->values, "neighbors_by", "position")
                   ? find_positions(run, input, fields[end], first, &ends[end])
                   : fs_match_units(run, input, fields[end], &ends[end]));
    }
    fs_speak_of(run, (fs_subject){FS_OF_TABLE, .input = input});
    return FRAILSCAN_OK;
}

/* A link of weight 0 is none. libpysal writes an island as such a link to itself. */
static frailscan_status read_links(fs_run *run, const fs_input *input, links *self)
{
    fs_roles roles;
    int32_t *ends[2] = {NULL, NULL};
    FS_TRY(fs_find_columns(run, input, &roles));
    FS_TRY(find_ends(run, input, &roles, ends));
    *self = (links){0, FS_NEW(&run->arena, listed_link, input->n_rows)};
    FS_CHECK_ARENA(run->ctx, &run->arena);
    const fs_field *weights = fs_field_for(&roles, "weight");
    for (int32_t row = 0, n_loops = 0; row < input->n_rows; row++) {
        double weight = weights != NULL ? fs_field_number(weights, row) : 1;
        if (!(weight >= 0 && isfinite(weight))) {
            return FS_BAD_DATA(run->ctx, row, "`row %d`: a weight must be a number of 0 or more",
                               row);
        }
        if (weight > 0 && ends[0][row] == ends[1][row] && n_loops++ == 0) {
            fs_warn(run->ctx, "links from a unit to itself are ignored, as on `row %d`", row);
        }
        if (weight > 0 && ends[0][row] != ends[1][row]) {
            self->all[self->n++] = (listed_link){ends[0][row], ends[1][row], row, weight};
        }
    }
    return FRAILSCAN_OK;
}

static int compare_ends(const void *first, const void *second)
{
    const listed_link *a = first, *b = second;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static int compare_ends_then_rows(const void *first, const void *second)
{
    const listed_link *a = first, *b = second;
    return compare_ends(a, b) != 0 ? compare_ends(a, b) : a->row - b->row;
}

/* Sorts the links too. */
static frailscan_status drop_repeats(frailscan_context *ctx, links *self)
{
    qsort(self->all, (size_t)self->n, sizeof *self->all, compare_ends_then_rows);
    int64_t kept = 0;
    for (const listed_link *link = self->all; link < self->all + self->n; link++) {
        if (kept == 0 || compare_ends(link, &self->all[kept - 1]) != 0) {
            self->all[kept++] = *link;
        } else if (link->weight != self->all[kept - 1].weight) {
            return FS_BAD_DATA(ctx, link->row,
                               "`row %d` and `row %d` give one link two weights. Remove one",
                               self->all[kept - 1].row, link->row);
        }
    }
    self->n = kept;
    return FRAILSCAN_OK;
}

/* Counts the links that do not come the other way round too, and gives one of them. */
static int64_t count_one_way(const links *self, const listed_link **example)
{
    int64_t count = 0;
    for (const listed_link *link = self->all; link < self->all + self->n; link++) {
        const listed_link back = {.from = link->to, .to = link->from};
        if (bsearch(&back, self->all, (size_t)self->n, sizeof back, compare_ends) == NULL &&
            count++ == 0) {
            *example = link;
        }
    }
    return count;
}

/* With `mirrors`, each link goes both ways. */
static frailscan_status adopt_links(fs_run *run, const links *self, bool mirrors, bool weighs)
{
    int64_t n = mirrors ? 2 * self->n : self->n;
    int32_t *from = FS_NEW(&run->arena, int32_t, n), *to = FS_NEW(&run->arena, int32_t, n);
    double *weight = FS_NEW(&run->arena, double, n), fit = 0;
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int64_t i = 0; i < n; i++) {
        const listed_link *link = &self->all[i < self->n ? i : i - self->n];
        from[i] = i < self->n ? link->from : link->to;
        to[i] = i < self->n ? link->to : link->from;
        weight[i] = link->weight;
    }
    fs_speak_of(run, (fs_subject){0});
    FS_TRY(frailscan_graph_check_edges(run->ctx, run->graph, self->n, from, to, &fit));
    FS_TRY(frailscan_graph_set_edges(run->ctx, run->graph, self->n, from, to));
    return weighs ? frailscan_weights_new(run->ctx, run->graph->n_units, n, from, to, weight,
                                          &run->own_weights)
                  : FRAILSCAN_OK;
}

/* A table in which no pair comes both ways round lists each pair once, and means both ways. */
static frailscan_status link_listed(fs_run *run)
{
    fs_input *input = NULL;
    links self = {0};
    FS_TRY(fs_need_input(run, "neighbors", &input));
    FS_TRY(read_links(run, input, &self));
    FS_TRY(drop_repeats(run->ctx, &self));
    const listed_link *example = NULL;
    int64_t n_one_way = count_one_way(&self, &example);
    bool mirrors = n_one_way == self.n;
    bool has_directions = strcmp(fs_neighbors_as(&run->values), "weights") == 0;
    if (example != NULL && !mirrors && !has_directions) {
        fs_warn(run->ctx, "made %s mutual, such as from `unit %d` to `unit %d`",
                fs_show_counted((double)n_one_way, "one-way link").text, example->from,
                example->to);
    }
    return adopt_links(run, &self, mirrors, has_directions && run->analysis->weights == NULL);
}

/* ---- Linking ---- */

static frailscan_status set_edges(fs_run *run)
{
    const fs_settings *values = &run->values;
    if (fs_is_set(values, "nearest") && !weighs_nearest(values)) {
        fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "nearest"});
        return frailscan_graph_set_nearest(run->ctx, run->graph,
                                           (int32_t)fs_count_of(values, "nearest"));
    }
    bool is_listed = fs_find_input(run->analysis->inputs, "neighbors") != NULL;
    if (!fs_is_set(values, "neighbors") || (!is_listed && run->analysis->graph != NULL)) {
        return FRAILSCAN_OK;
    }
    fs_speak_of(run, (fs_subject){0});
    return !is_listed && fs_is_choice(values, "neighbors", "delaunay")
               ? FS_BAD_ARGUMENT(run->ctx, "only the command triangulates: give `nearest` instead")
               : link_listed(run);
}

frailscan_status fs_link_units(fs_run *run)
{
    const fs_settings *values = &run->values;
    FS_TRY(set_edges(run));
    fs_speak_of(run, (fs_subject){0});
    bool links_islands = fs_is_set(values, "link_islands");
    bool links_components = fs_is_set(values, "link_components");
    bool has_weights = run->own_weights != NULL || run->analysis->weights != NULL;
    if ((links_islands || links_components) && has_weights && weighs_neighbors(values)) {
        return FS_BAD_ARGUMENT(
            run->ctx, "`%s` cannot add to the weights in %s: add `equal_weights`",
            links_islands ? "link_islands" : "link_components",
            fs_text_of(values, "neighbors") != NULL ? fs_text_of(values, "neighbors")
                                                    : "`neighbors`");
    }
    FS_TRY(links_islands ? frailscan_graph_link_islands(run->ctx, run->graph) : FRAILSCAN_OK);
    return links_components ? frailscan_graph_link_components(run->ctx, run->graph) : FRAILSCAN_OK;
}

/* ---- The model ---- */

frailscan_status fs_need_neighbors(fs_run *run, const char *who, const char *alternative)
{
    const fs_settings *values = &run->values;
    if (frailscan_graph_edge_count(run->graph) > 0) {
        return FRAILSCAN_OK;
    }
    fs_speak_of(run, (fs_subject){.input = run->map});
    bool is_listed = fs_is_set(values, "neighbors");
    if (run->analysis->polygons != NULL || is_listed) {
        return FS_BAD_DATA(run->ctx, -1,
                           "%s needs neighbours, and no unit of `table` has any: try %s%s", who,
                           is_listed ? "" : "`snap`, or ", alternative);
    }
    return FS_FAIL(run->ctx, values->takes_files ? FRAILSCAN_BAD_ARGUMENT : FRAILSCAN_BAD_DATA, -1,
                   "%s needs to know which units are neighbours, and `table` has only points: give "
                   "%s, %sa `map` of polygons, or %s",
                   who,
                   values->takes_files ? "`neighbors=FILE`, `neighbors=delaunay`" : "`neighbors`",
                   values->traits & FS_WITH_WEIGHTS ? "" : "`nearest=K`, ", alternative);
}

/* These describe the map, so one description can serve for every model; but they get a warning. */
static void warn_of_unused_neighbors(const fs_run *run)
{
    static const char *const unused[] = {"neighbors", "contiguity",   "snap",
                                         "nearest",   "link_islands", "link_components"};
    bool weighs = weighs_nearest(&run->values);
    for (size_t i = 0; i < sizeof unused / sizeof *unused; i++) {
        if (fs_is_set(&run->values, unused[i]) && !(weighs && strcmp(unused[i], "nearest") == 0)) {
            fs_warn(run->ctx, "`%s` has no effect: this scan %s", unused[i],
                    weighs ? "weighs the nearest units alone" : "does not use neighbours");
        }
    }
}

frailscan_status fs_check_map_suits_model(fs_run *run)
{
    const fs_settings *values = &run->values;
    if (strcmp(fs_neighbors_as(values), "unused") == 0) {
        if (fs_number_of(values, "frailty_rho") == 0) {
            warn_of_unused_neighbors(run);
        }
        return FRAILSCAN_OK;
    }
    if (frailscan_graph_edge_count(run->graph) > 0) {
        return frailscan_graph_check_connected(run->ctx, run->graph);
    }
    if (fs_is_choice(values, "shape", "flexible")) {
        return fs_need_neighbors(run, "`shape=flexible`", "`shape=circles`");
    }
    return values->traits & FS_WITH_FRAILTY
               ? fs_need_neighbors(run, "the frailty scan", "`frailty=iid`")
               : FRAILSCAN_OK;
}

/* ---- Weights ---- */

static frailscan_status choose_nearest(fs_run *run)
{
    fs_numbers range = fs_numbers_given(&run->values, "best_nearest");
    int64_t n_units = 0;
    const double *outcome = NULL;
    FS_TRY(frailscan_areal_outcomes(run->ctx, run->areal, &n_units, &outcome, NULL));
    frailscan_status status = frailscan_weights_choose_nearest(
        run->ctx, run->graph, n_units, outcome, (int32_t)range.at[0], (int32_t)range.at[1],
        &run->nearest, NULL);
    if (status == FRAILSCAN_BAD_ARGUMENT) {
        fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "best_nearest"});
    }
    return status;
}

static frailscan_status weigh_nearest(fs_run *run)
{
    run->weights_kind = "nearest";
    run->nearest = (int32_t)fs_count_of(&run->values, "nearest");
    FS_TRY(fs_is_set(&run->values, "best_nearest") ? choose_nearest(run) : FRAILSCAN_OK);
    fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "nearest"});
    return frailscan_weights_new_nearest(run->ctx, run->graph, run->nearest, &run->own_weights);
}

frailscan_status fs_make_weights(fs_run *run)
{
    const frailscan_weights *given = run->analysis->weights;
    fs_speak_of(run, (fs_subject){0});
    if (weighs_nearest(&run->values)) {
        FS_TRY(weigh_nearest(run));
    } else if (weighs_neighbors(&run->values)) {
        bool is_listed = given != NULL || run->own_weights != NULL;
        run->weights_kind = is_listed ? "file" : "contiguity";
        FS_TRY(given == NULL ? fs_need_neighbors(run, "a SAR model", "`nearest=K`") : FRAILSCAN_OK);
        FS_TRY(is_listed
                   ? FRAILSCAN_OK
                   : frailscan_weights_new_contiguity(run->ctx, run->graph, &run->own_weights));
    }
    run->weights = run->own_weights != NULL ? run->own_weights : given;
    fs_speak_of(run, (fs_subject){0});
    return FRAILSCAN_OK;
}
