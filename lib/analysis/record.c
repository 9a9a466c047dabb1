/* What a job settled on, as JSON: for the caller, and as the labels of a report. */
#include <string.h>

#include "analysis/run.h"
#include "intake/ids.h"
#include "present/json/json.h"
#include "space/graph.h"

/* ---- The settings ---- */

static fs_json *new_list(fs_pool *pool, int32_t n, char *const *items)
{
    fs_json *list = fs_json_new(pool, FS_JSON_LIST);
    for (int32_t i = 0; i < n; i++) {
        fs_json_add(list, NULL, fs_json_string(pool, items[i]));
    }
    return list;
}

/* A table that the caller has not named is only said to be there. */
static fs_json *new_unnamed(const fs_run *run, fs_pool *pool, const fs_entry *entry)
{
    if (entry->type != FS_AS_TABLES) {
        return fs_json_boolean(pool, true);
    }
    fs_json *names = fs_json_new(pool, FS_JSON_LIST);
    for (fs_input *input = fs_find_input(run->analysis->inputs, entry->name); input != NULL;
         input = fs_find_input(input->next, entry->name)) {
        const char *colon = strchr(input->key, ':');
        fs_json_add(names, NULL, fs_json_string(pool, colon != NULL ? colon + 1 : input->key));
    }
    return names;
}

static fs_json *new_option(fs_run *run, fs_pool *pool, fs_given *value)
{
    const char *name = value->entry->name;
    if (value->text == NULL) {
        return new_unnamed(run, pool, value->entry);
    }
    if (value->entry->type == FS_AS_UNITS && fs_find_input(run->analysis->inputs, name) != NULL) {
        return new_list(pool, 1, (char *const *)&value->text); /* it names the table */
    }
    fs_numbers numbers = fs_numbers_given(&run->values, name);
    switch (value->entry->type) {
    case FS_AS_SWITCH:
        return fs_json_boolean(pool, true);
    case FS_AS_COUNT:
    case FS_AS_SEED:
        return fs_json_integer(pool, fs_count_of(&run->values, name));
    case FS_AS_NUMBER:
        return fs_json_number(pool, numbers.at[0]);
    case FS_AS_COUNTS:
    case FS_AS_NUMBERS:
        return fs_json_counts(pool, numbers.n, numbers.at);
    case FS_AS_TEXTS:
    case FS_AS_LIST:
    case FS_AS_COLUMNS:
    case FS_AS_TABLES:
    case FS_AS_UNITS:
        pool->arena.failed |=
            fs_split_value(run->ctx, &run->arena, value, NULL, NULL) != FRAILSCAN_OK;
        return new_list(pool, value->n_items, value->items);
    default:
        return fs_json_string(pool, value->text);
    }
}

static fs_json *new_options(fs_run *run, fs_pool *pool)
{
    const fs_settings *values = &run->values;
    fs_json *options = fs_json_new(pool, FS_JSON_OBJECT);
    for (fs_given *value = values->all; value < values->all + values->n; value++) {
        const char *name = value->entry->name;
        bool goes_without_saying =
            value->text == NULL && (strcmp(name, "data") == 0 || strcmp(name, "map") == 0);
        if ((value->is_set || value->text != NULL) && !(value->entry->marks & FS_UNRECORDED) &&
            !goes_without_saying) {
            fs_json_add(options, name, new_option(run, pool, value));
        }
    }
    return options;
}

/* ---- The record ---- */

static fs_json *new_map(const fs_run *run, fs_pool *pool)
{
    const char *file = fs_given_name(run, run->map);
    bool in_degrees = run->graph->coordinates == FRAILSCAN_LONLAT;
    fs_json *map = fs_json_new(pool, FS_JSON_OBJECT);
    if (file != NULL) {
        fs_json_add(map, "file", fs_json_string(pool, file));
    }
    fs_json_add(map, "units", fs_json_count(pool, run->graph->n_units));
    fs_json_add(map, "pairs", fs_json_count(pool, (double)frailscan_graph_edge_count(run->graph)));
    fs_json_add(map, "coordinates", fs_json_string(pool, in_degrees ? "lonlat" : "planar"));
    return map;
}

static fs_json *new_weights(const fs_run *run, fs_pool *pool)
{
    fs_json *weights = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(weights, "kind", fs_json_string(pool, run->weights_kind));
    if (run->nearest > 0) {
        fs_json_add(weights, "k", fs_json_count(pool, run->nearest));
    }
    return weights;
}

static bool is_listed(const fs_json *warnings, const char *text)
{
    FS_EACH (warning, warnings) {
        if (strcmp(fs_json_text(warning), text) == 0) {
            return true;
        }
    }
    return false;
}

/* The caller's own come first. It may have passed on those of an earlier check. */
static fs_json *new_warnings(const fs_run *run, fs_pool *pool)
{
    fs_json *warnings = fs_json_new(pool, FS_JSON_LIST);
    for (const fs_fact *fact = run->analysis->facts; fact != NULL; fact = fact->next) {
        if (strcmp(fact->name, "warning") == 0) {
            fs_json_add(warnings, NULL, fs_json_string(pool, fact->value));
        }
    }
    for (int64_t i = 0; i < frailscan_context_warning_count(run->ctx); i++) {
        const char *text = frailscan_context_warning(run->ctx, i);
        if (!is_listed(warnings, text)) {
            fs_json_add(warnings, NULL, fs_json_string(pool, text));
        }
    }
    return warnings;
}

static fs_json *new_record(fs_run *run, fs_pool *pool)
{
    static const char *const leading[] = {"model", "replicates", "seed"};
    fs_speak_of(run, (fs_subject){0});
    fs_json *record = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(record, "version", fs_json_string(pool, frailscan_version()));
    for (size_t i = 0; (run->values.task & FS_SCANS) && i < sizeof leading / sizeof *leading; i++) {
        fs_json_add(record, leading[i],
                    new_option(run, pool, fs_given_for(&run->values, leading[i])));
    }
    fs_json_add(record, "options", new_options(run, pool));
    if (run->graph != NULL) {
        fs_json_add(record, "map", new_map(run, pool));
    }
    if (run->weights_kind != NULL) {
        fs_json_add(record, "weights", new_weights(run, pool));
    }
    fs_json_add(record, "warnings", new_warnings(run, pool));
    fs_json_add(record, "neighbors_as", fs_json_string(pool, fs_neighbors_as(&run->values)));
    fs_json_add(record, "memory_limit", fs_json_integer(pool, (uint64_t)run->ctx->memory_limit));
    return record;
}

static frailscan_status write_record(fs_run *run, fs_pool *pool, fs_json **record)
{
    *record = new_record(run, pool);
    FS_CHECK_ARENA(run->ctx, &pool->arena);
    fs_json_write(&run->record, *record, FS_JSON_EXACT);
    if (run->record.arena.failed) {
        run->record.size = 0;
        return FS_NO_MEMORY(run->ctx);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_write_record(fs_run *run)
{
    fs_pool pool = {0};
    fs_json *record = NULL;
    frailscan_status status = write_record(run, &pool, &record);
    fs_arena_free(&pool.arena);
    return status;
}

frailscan_status frailscan_analysis_record(frailscan_context *ctx,
                                           const frailscan_analysis *analysis, const char **json)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, json);
    if (analysis->run == NULL || analysis->run->record.size == 0) {
        return FS_BAD_ARGUMENT(ctx, "the analysis has finished no job");
    }
    *json = fs_text_string(&analysis->run->record);
    return FRAILSCAN_OK;
}

/* ---- A report's labels ---- */

frailscan_status fs_record_rows(fs_run *run)
{
    frailscan_context *ctx = run->ctx;
    fs_row_counts *counts = &run->rows;
    FS_TRY(frailscan_intake_rows(ctx, run->intake, &counts->n_read, &counts->n_used, NULL, NULL));
    counts->n_gaps = frailscan_intake_gap_count(run->intake);
    counts->columns = FS_NEW(&run->arena, const char *, counts->n_gaps);
    counts->gaps = FS_NEW(&run->arena, int64_t, counts->n_gaps);
    for (int64_t i = 0; !run->arena.failed && i < counts->n_gaps; i++) {
        const char *column = NULL;
        FS_TRY(frailscan_intake_gap(ctx, run->intake, i, &column, &counts->gaps[i]));
        counts->columns[i] = fs_copy_text(&run->arena, column);
    }
    FS_CHECK_ARENA(ctx, &run->arena);
    return FRAILSCAN_OK;
}

typedef struct {
    fs_run *run;
    frailscan_report *report;
    fs_pool pool;
} labelling;

/* NULL sets nothing. */
static frailscan_status set_text(labelling *self, const char *key, const char *text)
{
    return text != NULL ? frailscan_report_set_text(self->run->ctx, self->report, key, text)
                        : FRAILSCAN_OK;
}

static frailscan_status set_value(labelling *self, const char *section, const char *name,
                                  const fs_json *value)
{
    fs_text key = {0}, json = {0};
    fs_print(&key, "%s.%s", section, name);
    fs_json_write(&json, value, FS_JSON_EXACT);
    frailscan_status status =
        key.arena.failed || json.arena.failed || self->pool.arena.failed
            ? FS_NO_MEMORY(self->run->ctx)
            : frailscan_report_set_json(self->run->ctx, self->report, key.bytes, json.bytes);
    fs_arena_free(&key.arena);
    fs_arena_free(&json.arena);
    return status;
}

static frailscan_status set_count(labelling *self, const char *section, const char *name, int64_t n)
{
    return set_value(self, section, name, fs_json_count(&self->pool, (double)n));
}

static frailscan_status label_map(labelling *self)
{
    const fs_run *run = self->run;
    const fs_settings *values = &run->values;
    const frailscan_polygons *polygons = run->analysis->polygons;
    FS_TRY(frailscan_report_set_ids(run->ctx, self->report, run->ids->exact.count,
                                    (const char *const *)run->ids->exact.names));
    FS_TRY(set_text(self, "map.file", fs_given_name(run, run->map)));
    FS_TRY(
        set_text(self, "map.crs", run->map != NULL ? fs_find_fact(run->map->facts, "crs") : NULL));
    if (polygons == NULL) {
        return FRAILSCAN_OK;
    }
    if (!fs_is_set(values, "neighbors")) {
        FS_TRY(set_text(self, "map.contiguity",
                        fs_is_choice(values, "contiguity", "rook") ? "rook" : "queen"));
    }
    return frailscan_report_set_outlines(run->ctx, self->report, polygons);
}

static frailscan_status label_rows(labelling *self)
{
    const fs_run *run = self->run;
    const fs_input *data = fs_find_input(run->analysis->inputs, "data");
    FS_TRY(set_text(self, "data.file", fs_given_name(run, data)));
    FS_TRY(set_count(self, "data", "rows_read", run->rows.n_read));
    FS_TRY(set_count(self, "data", "rows_used", run->rows.n_used));
    for (int64_t i = 0; i < run->rows.n_gaps; i++) {
        FS_TRY(set_count(self, "data.missing", run->rows.columns[i], run->rows.gaps[i]));
    }
    return FRAILSCAN_OK;
}

static frailscan_status label_from_record(labelling *self)
{
    fs_json *record = NULL;
    FS_TRY(write_record(self->run, &self->pool, &record));
    FS_EACH (option, fs_at(record, "options")) {
        bool is_known = strcmp(option->key, "cuts") == 0; /* the report has these as numbers */
        FS_TRY(is_known ? FRAILSCAN_OK : set_value(self, "options", option->key, option));
    }
    FS_EACH (member, fs_at(record, "weights")) {
        FS_TRY(set_value(self, "weights", member->key, member));
    }
    FS_EACH (warning, fs_at(record, "warnings")) {
        FS_TRY(frailscan_report_add_warning(self->run->ctx, self->report, warning->text));
    }
    return FRAILSCAN_OK;
}

static frailscan_status label(labelling *self)
{
    fs_run *run = self->run;
    const fs_names *windows = &run->window_names;
    FS_TRY(label_map(self));
    FS_TRY(label_rows(self));
    FS_TRY(label_from_record(self));
    if (windows->count > 0) {
        FS_TRY(frailscan_report_set_window_names(run->ctx, self->report, windows->count,
                                                 (const char *const *)windows->names));
    }
    FS_TRY(set_text(self, "title", fs_text_of(&run->values, "title")));
    fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "suppress"});
    return frailscan_report_set_suppression(run->ctx, self->report,
                                            (int64_t)fs_count_of(&run->values, "suppress"));
}

frailscan_status fs_label_report(fs_run *run, frailscan_report *report)
{
    labelling self = {.run = run, .report = report};
    frailscan_status status = label(&self);
    fs_arena_free(&self.pool.arena);
    return status;
}
