/* The report handle: a record, its labels and outlines, and the text last rendered. */
#include "frailscan/report.h"

#include <string.h>

#include "base/check.h"
#include "present/disclosure/disclosure.h"
#include "space/polygons.h"

/* How deep a label may nest, and a saved record that holds one. */
enum { LABEL_DEPTH = 4, RECORD_DEPTH = 12 };

struct frailscan_report {
    fs_arena arena;
    fs_json *record;
    fs_due_curves due;
    fs_outlines outlines;
    fs_text text;
};

/* Opening a view checks the record. On success the report takes over the pool. */
static frailscan_status adopt(frailscan_context *ctx, fs_pool *pool, fs_json *record,
                              frailscan_report **report)
{
    fs_pool scratch = {0};
    frailscan_status status = fs_view_open(ctx, &(fs_view){.pool = &scratch, .record = record});
    fs_arena_free(&scratch.arena);
    FS_TRY(status);
    frailscan_report *self = FS_NEW(&pool->arena, frailscan_report, 1);
    FS_CHECK_ARENA(ctx, &pool->arena);
    self->record = record;
    fs_arena_move(&self->arena, &pool->arena);
    *report = self;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_report_new(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options,
                                      const frailscan_result *result, frailscan_report **report)
{
    FS_ENTER_NEW(ctx, report);
    FS_NEED(ctx, graph);
    FS_NEED(ctx, model);
    FS_NEED(ctx, result);
    fs_pool pool = {0};
    fs_json *record = NULL;
    frailscan_options chosen = fs_options_or_defaults(options);
    const fs_record_source source = {ctx, &pool, graph, model, &chosen, result};
    fs_due_curves due = {0};
    frailscan_status status = fs_record_new(&source, &record);
    if (status == FRAILSCAN_OK) {
        status = fs_due_curves_keep(&source, &due);
    }
    if (status == FRAILSCAN_OK) {
        status = adopt(ctx, &pool, record, report);
    }
    if (status == FRAILSCAN_OK) {
        (*report)->due = due;
    } else {
        fs_arena_free(&due.arena);
    }
    fs_arena_free(&pool.arena);
    return status;
}

static int64_t unit_count(const frailscan_report *self)
{
    return fs_series_in(self->record, "extra.x").n;
}

/* Moves any outlines from the record to the report's own. */
static frailscan_status load_outlines(frailscan_context *ctx, frailscan_report *self)
{
    const fs_json *rings = fs_at(self->record, "outlines");
    if (rings == NULL) {
        return FRAILSCAN_OK;
    }
    bool lonlat = fs_says(self->record, "map.coordinates", "lonlat");
    frailscan_polygons *polygons = NULL;
    FS_TRY(frailscan_polygons_new(ctx, unit_count(self),
                                  lonlat ? FRAILSCAN_LONLAT : FRAILSCAN_PLANAR, &polygons));
    frailscan_status status = fs_outlines_load(ctx, rings, polygons);
    status = status == FRAILSCAN_OK ? fs_outlines_copy(ctx, polygons, &self->outlines) : status;
    frailscan_polygons_free(polygons);
    fs_json_remove(self->record, "outlines");
    return status;
}

frailscan_status frailscan_report_load(frailscan_context *ctx, const char *saved,
                                       frailscan_report **report)
{
    FS_ENTER_NEW(ctx, report);
    FS_NEED(ctx, saved);
    fs_pool pool = {0};
    fs_json *record = NULL;
    frailscan_status status = fs_json_read(ctx, &pool, "saved", saved, RECORD_DEPTH, &record);
    if (status == FRAILSCAN_OK) {
        status = adopt(ctx, &pool, record, report);
    }
    if (status == FRAILSCAN_OK) {
        status = load_outlines(ctx, *report);
    }
    if (status != FRAILSCAN_OK) {
        frailscan_report_free(*report);
        *report = NULL;
    }
    fs_arena_free(&pool.arena);
    return status;
}

void frailscan_report_free(frailscan_report *report)
{
    if (report != NULL) {
        fs_arena_free(&report->text.arena);
        fs_arena_free(&report->outlines.arena);
        fs_arena_free(&report->due.arena);
        fs_arena_free(&report->arena);
    }
}

/* ---- Labels ---- */

/* Ends a setter that has made `value` in a pool of its own: puts it in the record's `section`,
 * which is a list if there is no `key`; or else frees it and changes nothing. */
static frailscan_status attach(frailscan_context *ctx, frailscan_report *self, fs_pool *pool,
                               const char *section, const char *key, fs_json *value)
{
    const char *kept_key = key != NULL ? fs_pool_copy(pool, key) : NULL;
    if (pool->arena.failed) {
        fs_arena_free(&pool->arena);
        return FS_NO_MEMORY(ctx);
    }
    if (key != NULL) {
        fs_json_set(fs_at(self->record, section), kept_key, value);
    } else {
        fs_json_add(fs_at(self->record, section), NULL, value);
    }
    fs_arena_move(&self->arena, &pool->arena);
    return FRAILSCAN_OK;
}

static frailscan_status set_names(frailscan_context *ctx, frailscan_report *self, const char *key,
                                  int64_t n, const char *const *names)
{
    for (int64_t i = 0; i < n; i++) {
        if (names[i] == NULL) {
            return FS_FAIL(ctx, FRAILSCAN_BAD_ARGUMENT, i, "%s[%lld] is NULL", key, (long long)i);
        }
    }
    fs_pool pool = {0};
    fs_json *list = fs_json_new(&pool, FS_JSON_LIST);
    for (int64_t i = 0; i < n; i++) {
        fs_json_add(list, NULL, fs_json_string(&pool, names[i]));
    }
    return attach(ctx, self, &pool, "extra", key, list);
}

frailscan_status frailscan_report_set_ids(frailscan_context *ctx, frailscan_report *report,
                                          int64_t n_units, const char *const *ids)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, ids);
    FS_TRY(fs_check_count(ctx, "n_units", n_units, unit_count(report), unit_count(report)));
    return set_names(ctx, report, "ids", n_units, ids);
}

frailscan_status frailscan_report_set_window_names(frailscan_context *ctx, frailscan_report *report,
                                                   int64_t n_windows, const char *const *names)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, names);
    FS_TRY(fs_check_count(ctx, "n_windows", n_windows, 1, FS_MAX_COUNT));
    double listed = fs_number_at(report->record, "extra.windows");
    if ((double)n_windows != listed) {
        return FS_BAD_ARGUMENT(ctx, "n_windows is %lld, and the options listed %.0f",
                               (long long)n_windows, listed);
    }
    return set_names(ctx, report, "window_names", n_windows, names);
}

frailscan_status frailscan_report_set_outlines(frailscan_context *ctx, frailscan_report *report,
                                               const frailscan_polygons *polygons)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, polygons);
    bool lonlat = fs_says(report->record, "map.coordinates", "lonlat");
    if (polygons->n_units != unit_count(report) ||
        (polygons->coordinates == FRAILSCAN_LONLAT) != lonlat) {
        return FS_BAD_ARGUMENT(ctx, "the polygons need the graph's %lld units and its %s",
                               (long long)unit_count(report),
                               lonlat ? "longitude and latitude" : "planar coordinates");
    }
    fs_outlines copy = {0};
    frailscan_status status = fs_outlines_copy(ctx, polygons, &copy);
    if (status != FRAILSCAN_OK) {
        fs_arena_free(&copy.arena);
        return status;
    }
    fs_arena_free(&report->outlines.arena);
    report->outlines = copy;
    return FRAILSCAN_OK;
}

/* A key that ends in a dot is followed by a name of the caller's own. */
static const struct label {
    const char *key, *section;
    enum { TAKES_TEXT, TAKES_COUNT, TAKES_ANYTHING } takes;
} LABELS[] = {
    {"title", "extra", TAKES_TEXT},          {"map.contiguity", "extra", TAKES_TEXT},
    {"map.crs", "extra", TAKES_TEXT},        {"map.file", "map", TAKES_TEXT},
    {"data.file", "data", TAKES_TEXT},       {"data.rows_read", "data", TAKES_COUNT},
    {"data.rows_used", "data", TAKES_COUNT}, {"data.missing.", "data.missing", TAKES_COUNT},
    {"options.", "options", TAKES_ANYTHING}, {"weights.", "weights", TAKES_ANYTHING},
};

static frailscan_status find_label(frailscan_context *ctx, const char *key, const fs_json *value,
                                   const struct label **found)
{
    for (*found = LABELS; *found < LABELS + sizeof LABELS / sizeof *LABELS; ++*found) {
        const struct label *label = *found;
        size_t length = strlen(label->key);
        if (strncmp(key, label->key, length + (label->key[length - 1] != '.')) != 0) {
            continue;
        }
        if (label->takes == TAKES_TEXT && value->kind != FS_JSON_STRING) {
            return FS_BAD_ARGUMENT(ctx, "%s takes text", key);
        }
        if (label->takes == TAKES_COUNT && !(value->kind == FS_JSON_NUMBER && value->number >= 0)) {
            return FS_BAD_ARGUMENT(ctx, "%s takes a count", key);
        }
        return FRAILSCAN_OK;
    }
    return FS_BAD_ARGUMENT(ctx, "a report has no label \"%s\"", key);
}

static frailscan_status set_label(frailscan_context *ctx, frailscan_report *self, fs_pool *pool,
                                  const char *key, fs_json *value)
{
    FS_CHECK_ARENA(ctx, &pool->arena);
    const struct label *label = NULL;
    FS_TRY(find_label(ctx, key, value, &label));
    const char *dot = strrchr(label->key, '.');
    return attach(ctx, self, pool, label->section, dot != NULL ? key + (dot - label->key) + 1 : key,
                  value);
}

frailscan_status frailscan_report_set_text(frailscan_context *ctx, frailscan_report *report,
                                           const char *key, const char *text)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, key);
    FS_NEED(ctx, text);
    fs_pool pool = {0};
    frailscan_status status = set_label(ctx, report, &pool, key, fs_json_string(&pool, text));
    fs_arena_free(&pool.arena);
    return status;
}

frailscan_status frailscan_report_set_json(frailscan_context *ctx, frailscan_report *report,
                                           const char *key, const char *json)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, key);
    FS_NEED(ctx, json);
    fs_pool pool = {0};
    fs_json *value = NULL;
    frailscan_status status = fs_json_read(ctx, &pool, key, json, LABEL_DEPTH, &value);
    if (status == FRAILSCAN_OK) {
        status = set_label(ctx, report, &pool, key, value);
    }
    fs_arena_free(&pool.arena);
    return status;
}

frailscan_status frailscan_report_add_warning(frailscan_context *ctx, frailscan_report *report,
                                              const char *warning)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_NEED(ctx, warning);
    fs_pool pool = {0};
    return attach(ctx, report, &pool, "warnings", NULL, fs_json_string(&pool, warning));
}

/* ---- Text ---- */

frailscan_status frailscan_report_set_suppression(frailscan_context *ctx, frailscan_report *report,
                                                  int64_t least)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_TRY(fs_check_count(ctx, "suppress", least, 0, FS_MAX_COUNT));
    if (least > 1) {
        FS_TRY(fs_check_suppressible(ctx, report->record));
    }
    fs_pool pool = {0};
    return attach(ctx, report, &pool, "extra", "suppress", fs_json_count(&pool, (double)least));
}

/* What the data set knew of itself stands in for a label that the caller did not give. */
static void add_unlabelled(fs_pool *pool, fs_json *record)
{
    static const char *const places[][2] = {
        {"options", "horizon"}, {"data", "rows_read"}, {"data", "rows_used"}};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const char *key = places[i][1];
        fs_json *section = fs_at(record, places[i][0]);
        const fs_json *known = fs_json_member(fs_at(record, "extra"), key);
        if (known != NULL && fs_json_member(section, key) == NULL) {
            fs_json_set(section, key, fs_json_copy(pool, known));
        }
    }
}

static void add_rows_left_out(fs_pool *pool, fs_json *data)
{
    double left_out = fs_number_at(data, "rows_read") - fs_number_at(data, "rows_used");
    if (!isnan(left_out)) {
        fs_json_set(data, "rows_left_out", fs_json_count(pool, left_out));
    }
}

static frailscan_status add_due_curves(frailscan_context *ctx, frailscan_report *self)
{
    if (self->due.patients == NULL) {
        return FRAILSCAN_OK;
    }
    fs_pool pool = {0};
    fs_json *plots = NULL;
    frailscan_status status = fs_record_curves(ctx, &pool, &self->due, &plots);
    if (status == FRAILSCAN_OK) {
        status = attach(ctx, self, &pool, "extra", "curves", plots);
    }
    fs_arena_free(&pool.arena);
    FS_TRY(status);
    fs_arena_free(&self->due.arena);
    self->due = (fs_due_curves){0};
    return FRAILSCAN_OK;
}

static bool is_saved(frailscan_format format)
{
    return format == FRAILSCAN_FORMAT_SAVED || format == FRAILSCAN_FORMAT_SAVED_WITH_OUTLINES;
}

static frailscan_status write_format(frailscan_context *ctx, const frailscan_report *self,
                                     frailscan_format format, fs_pool *pool, fs_text *out)
{
    static void (*const writers[])(const fs_view *) = {
        [FRAILSCAN_FORMAT_JSON] = fs_write_document,
        [FRAILSCAN_FORMAT_TABLE] = fs_write_table,
        [FRAILSCAN_FORMAT_CSV] = fs_write_csv,
        [FRAILSCAN_FORMAT_GEOJSON] = fs_write_geojson,
        [FRAILSCAN_FORMAT_HTML] = fs_write_page,
        [FRAILSCAN_FORMAT_EXACT_JSON] = fs_write_exact_document};
    if (is_saved(format)) {
        fs_json *record = fs_json_copy(pool, self->record);
        if (format == FRAILSCAN_FORMAT_SAVED_WITH_OUTLINES && self->outlines.rings != NULL) {
            fs_json_add(record, "outlines",
                        fs_outlines_save(pool, (int32_t)unit_count(self), &self->outlines));
        }
        FS_CHECK_ARENA(ctx, &pool->arena);
        fs_json_write(out, record, FS_JSON_EXACT);
    } else {
        fs_view view = {.out = out,
                        .pool = pool,
                        .record = fs_json_copy(pool, self->record),
                        .outlines = self->outlines.rings != NULL ? &self->outlines : NULL};
        add_unlabelled(pool, view.record);
        add_rows_left_out(pool, fs_at(view.record, "data"));
        FS_CHECK_ARENA(ctx, &pool->arena);
        FS_TRY(fs_view_open(ctx, &view));
        if (view.least_count > 0) {
            FS_TRY(fs_suppress(ctx, &view));
        }
        writers[format](&view);
    }
    FS_CHECK_ARENA(ctx, &pool->arena);
    FS_CHECK_ARENA(ctx, &out->arena);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_report_render(frailscan_context *ctx, frailscan_report *report,
                                         frailscan_format format, int64_t *size, const char **text)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, report);
    FS_TRY(
        fs_check_count(ctx, "format", format, FRAILSCAN_FORMAT_JSON, FRAILSCAN_FORMAT_EXACT_JSON));
    if (format == FRAILSCAN_FORMAT_HTML || is_saved(format)) {
        FS_TRY(add_due_curves(ctx, report));
    }
    fs_pool pool = {0};
    fs_text out = {0};
    frailscan_status status = write_format(ctx, report, format, &pool, &out);
    fs_arena_free(&pool.arena);
    if (status != FRAILSCAN_OK) {
        fs_arena_free(&out.arena);
        return status;
    }
    fs_arena_free(&report->text.arena);
    report->text = out;
    FS_GIVE(size, (int64_t)out.size);
    FS_GIVE(text, fs_text_string(&out));
    return FRAILSCAN_OK;
}
