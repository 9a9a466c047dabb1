/* The analysis handle: its settings, and the parts of the map that are no columns. */
#include "analysis/analysis.h"

#include <string.h>

#include "analysis/run.h"
#include "base/check.h"
#include "intake/names.h"
#include "space/polygons.h"
#include "space/weights.h"

void fs_drop_late_cancel(frailscan_context *ctx)
{
    if (ctx->job_has_ended) {
        atomic_store(&ctx->cancel, false);
        ctx->job_has_ended = false;
    }
}

frailscan_status frailscan_analysis_new(frailscan_context *ctx, frailscan_analysis **analysis)
{
    FS_ENTER_NEW(ctx, analysis);
    fs_drop_late_cancel(ctx);
    fs_arena arena = {0};
    frailscan_analysis *self = FS_NEW(&arena, frailscan_analysis, 1);
    fs_settings values = fs_settings_new(&arena);
    fs_arena *value_arenas = FS_NEW(&arena, fs_arena, values.n);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    *self = (frailscan_analysis){.arena = arena, .values = values, .value_arenas = value_arenas};
    *analysis = self;
    return FRAILSCAN_OK;
}

void frailscan_analysis_free(frailscan_analysis *analysis)
{
    if (analysis == NULL) {
        return;
    }
    fs_run_free(analysis->run);
    while (analysis->inputs != NULL) {
        analysis->inputs = fs_input_free(analysis->inputs);
    }
    for (int32_t i = 0; i < analysis->values.n; i++) {
        fs_arena_free(&analysis->value_arenas[i]);
    }
    fs_arena_free(&analysis->map_arena);
    fs_arena_free(&analysis->design_arena);
    fs_arena_free(&analysis->chosen);
    fs_arena_free(&analysis->catalogue.arena);
    fs_arena_free(&analysis->arena);
}

/* ---- Settings ---- */

static bool takes_items(const fs_entry *entry)
{
    return entry->type == FS_AS_TEXTS || entry->type == FS_AS_LIST ||
           entry->type == FS_AS_COLUMNS || entry->type == FS_AS_TABLES ||
           entry->type == FS_AS_UNITS;
}

/* The items as the flag would take them. */
static const char *join_items(fs_arena *arena, int64_t n, char *const *items)
{
    fs_text joined = {0};
    for (int64_t i = 0; i < n; i++) {
        const char *quote = n > 1 && strchr(items[i], ',') != NULL ? "\"" : "";
        fs_print(&joined, "%s%s%s%s", i > 0 ? "," : "", quote, items[i], quote);
    }
    arena->failed |= joined.arena.failed;
    const char *text = fs_copy_text(arena, fs_text_string(&joined));
    fs_arena_free(&joined.arena);
    return text;
}

static frailscan_status make_value(frailscan_context *ctx, fs_arena *arena,
                                   const fs_settings *values, int64_t n, const char *const *texts,
                                   fs_given *value)
{
    char **items = NULL;
    FS_TRY(fs_copy_texts(ctx, arena, "items", n, texts, &items));
    const char *text = join_items(arena, n, items);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_check_value(ctx, values, value->entry, text));
    if (value->entry->type != FS_AS_SWITCH || strcmp(text, "yes") == 0) {
        *value = (fs_given){value->entry, true, text, (int32_t)n, items};
    }
    return FRAILSCAN_OK;
}

/* A list that comes as one text is split later, when the columns that it may name are known. */
static frailscan_status set_value(frailscan_context *ctx, frailscan_analysis *self,
                                  const char *name, int64_t n, const char *const *texts,
                                  bool are_items)
{
    fs_given value = {0};
    FS_TRY(fs_need_entry(ctx, name, &value.entry));
    fs_arena arena = {0};
    frailscan_status status =
        n > 0 ? make_value(ctx, &arena, &self->values, n, texts, &value) : FRAILSCAN_OK;
    if (status != FRAILSCAN_OK) {
        fs_arena_free(&arena);
        return fs_spell_settings(ctx, self, status);
    }
    bool may_repeat = value.entry->type == FS_AS_TEXTS || value.entry->type == FS_AS_TABLES;
    if (!may_repeat && !(are_items && takes_items(value.entry))) {
        value.n_items = 0;
        value.items = NULL;
    }
    fs_given *place = fs_given_for(&self->values, name);
    fs_arena *kept = &self->value_arenas[place - self->values.all];
    fs_arena_free(kept);
    *kept = arena;
    *place = value;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_set(frailscan_context *ctx, frailscan_analysis *analysis,
                                        const char *name, const char *value)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    return set_value(ctx, analysis, name, value != NULL, &value, false);
}

frailscan_status frailscan_analysis_set_list(frailscan_context *ctx, frailscan_analysis *analysis,
                                             const char *name, int64_t n, const char *const *items)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_TRY(fs_check_count(ctx, "n", n, 0, FS_MAX_COUNT));
    return set_value(ctx, analysis, name, n, items, true);
}

frailscan_status frailscan_analysis_get(frailscan_context *ctx, const frailscan_analysis *analysis,
                                        const char *name, const char **value, int32_t *is_set)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    const fs_entry *entry = NULL;
    FS_TRY(fs_need_entry(ctx, name, &entry));
    const fs_given *found = fs_given_for(&analysis->values, name);
    const char *fallback = entry->type == FS_AS_SWITCH ? "no" : entry->fallback;
    FS_GIVE(value, found->is_set ? found->text : fallback);
    FS_GIVE(is_set, found->is_set);
    return FRAILSCAN_OK;
}

/* ---- The map ---- */

static frailscan_status copy_map(frailscan_context *ctx, frailscan_analysis *copy)
{
    fs_arena *arena = &copy->map_arena;
    if (copy->polygons != NULL) {
        FS_TRY(fs_polygons_copy(ctx, arena, copy->polygons, &copy->polygons));
    }
    if (copy->graph != NULL) {
        frailscan_graph *graph = NULL;
        FS_TRY(fs_graph_copy(ctx, copy->graph, &graph));
        fs_arena_on_free(arena, fs_release_graph, graph);
        copy->graph = graph;
        FS_CHECK_ARENA(ctx, arena);
    }
    return copy->weights != NULL ? fs_weights_copy(ctx, arena, copy->weights, &copy->weights)
                                 : FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_set_map(frailscan_context *ctx, frailscan_analysis *analysis,
                                            const frailscan_polygons *polygons,
                                            const frailscan_graph *graph,
                                            const frailscan_weights *weights)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    frailscan_analysis copy = {.polygons = polygons, .graph = graph, .weights = weights};
    frailscan_status status = copy_map(ctx, &copy);
    if (status != FRAILSCAN_OK) {
        fs_arena_free(&copy.map_arena);
        return status;
    }
    fs_arena_free(&analysis->map_arena);
    analysis->map_arena = copy.map_arena;
    analysis->polygons = copy.polygons;
    analysis->graph = copy.graph;
    analysis->weights = copy.weights;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_set_design_weights(frailscan_context *ctx,
                                                       frailscan_analysis *analysis,
                                                       const frailscan_weights *weights)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    fs_arena arena = {0};
    frailscan_status status =
        weights != NULL ? fs_weights_copy(ctx, &arena, weights, &weights) : FRAILSCAN_OK;
    fs_arena_free(status == FRAILSCAN_OK ? &analysis->design_arena : &arena);
    FS_TRY(status);
    analysis->design_arena = arena;
    analysis->design_weights = weights;
    return FRAILSCAN_OK;
}
