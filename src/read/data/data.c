#include "read/data/data.h"

#include "alloc.h"
#include "read/data/life_table.h"
#include "read/table/cells.h"
#include "read/table/formats.h"
#include "read/table/labels.h"
#include "system/system.h"

#include <stdlib.h>
#include <string.h>

const char *setting_of(const struct reader *reader, const char *name)
{
    const char *value = NULL;
    int32_t is_set = 0;
    frailscan_analysis_get(reader->ctx, reader->analysis, name, &value, &is_set);
    return is_set ? value : NULL;
}

bool looks_like_path(const char *text)
{
    return text != NULL && (strchr(text, '.') != NULL || file_name(text) != text);
}

/* ---- The map ---- */

static frailscan_status make_polygons(frailscan_context *ctx, const struct map *map,
                                      frailscan_polygons **polygons)
{
    const struct outlines *outlines = &map->outlines;
    frailscan_status status =
        frailscan_polygons_new(ctx, map->ids.count, map->coordinates, polygons);
    for (int64_t i = 0; status == FRAILSCAN_OK && i < outlines->n_rings; i++) {
        struct ring ring = outlines->rings[i];
        status = frailscan_polygons_add_ring(ctx, *polygons, ring.unit, ring.kind, ring.n_points,
                                             outlines->x + ring.first, outlines->y + ring.first);
    }
    return status;
}

bool give_map(const struct reader *reader, const frailscan_weights *weights)
{
    frailscan_context *ctx = reader->ctx;
    const struct map *map = reader->map;
    const struct feed feed = {reader, .key = "map"};
    frailscan_polygons *polygons = NULL;
    frailscan_status status =
        map->outlines.n_rings > 0 ? make_polygons(ctx, map, &polygons) : FRAILSCAN_OK;
    if (status == FRAILSCAN_OK) {
        status = frailscan_analysis_set_map(ctx, reader->analysis, polygons, map->graph, weights);
    }
    frailscan_polygons_free(polygons);
    if (status == FRAILSCAN_OK) {
        status = frailscan_analysis_add_strings(
            ctx, reader->analysis, "map", map->id_column != NULL ? map->id_column : "unit",
            map->ids.count, (const char *const *)map->ids.names);
    }
    return check_status(ctx, status, reader->failure) &&
           feed_describe(&feed, NULL, "name", map->file) &&
           feed_describe(&feed, NULL, "crs", map->crs);
}

/* ---- The data ---- */

static bool open_table(struct feed *feed, const char *path, const char *expected)
{
    return table_open(path, feed->reader->format, expected, &feed->table, feed->reader->failure);
}

/* The role whose flag names a file, and not a column of the data; or NULL. */
static const char *role_with_file(const struct feed *data)
{
    const char *role = setting_of(data->reader, "controls") != NULL ? "controls" : "population";
    const char *path = setting_of(data->reader, role);
    return looks_like_path(path) && !table_has_name(&data->table, path) && file_exists(path) ? role
                                                                                             : NULL;
}

/* Two files may number the same categories differently. Both list their strata in one order. */
static bool match_strata(struct feed *cases, struct feed *at_risk)
{
    bool ok = true;
    for (int32_t i = 0, j = 0; ok && i < cases->n_roles; i++) {
        if (strcmp(cases->roles[i], "strata") == 0) {
            while (strcmp(at_risk->roles[j], "strata") != 0) {
                j++;
            }
            ok = match_faces(&cases->table, cases->columns[i], &at_risk->table,
                             at_risk->columns[j++], cases->reader->failure);
        }
    }
    return ok;
}

static bool read_at_risk(struct feed *cases, const char *role)
{
    struct feed feed = {cases->reader, .key = role};
    char *expected = format_string("unit,date,year,%s,\"%s\"", role, cases->columns[0]->name);
    bool ok = open_table(&feed, setting_of(feed.reader, role), expected) && feed_choose(&feed) &&
              match_strata(cases, &feed) && feed_send(&feed);
    free(expected);
    feed_free(&feed);
    return ok;
}

bool read_data(const struct reader *reader, const char *path, const char *columns)
{
    const char *id = reader->map->id_column, *life_table = setting_of(reader, "life_table");
    struct feed feed = {reader, .key = "data"};
    char *expected = format_string("%s,%s", id != NULL ? id : "", columns);
    bool ok = open_table(&feed, path, expected);
    free(expected);
    /* The analysis must know of a second table, or it would look for that role's column. */
    const char *role = ok ? role_with_file(&feed) : NULL;
    ok = ok &&
         (role == NULL || feed_describe(&(struct feed){reader, .key = role}, NULL, "name", role));
    ok = ok && feed_choose(&feed) && (role == NULL || read_at_risk(&feed, role)) &&
         (life_table == NULL || read_life_table(&feed, life_table)) && feed_send(&feed);
    feed_free(&feed);
    return ok;
}

/* ---- The other tables ---- */

bool read_table(const struct reader *reader, const char *key, const char *path)
{
    bool is_windows = strcmp(key, "windows") == 0;
    const char *expected = is_windows                  ? "window,unit"
                           : strcmp(key, "sizes") == 0 ? "size,patients,population"
                                                       : "unit,time,value";
    struct feed feed = {reader, .key = key};
    bool ok = open_table(&feed, path, expected) && feed_choose(&feed) &&
              (!is_windows || (table_read_rows(&feed.table, reader->failure) &&
                               table_refuse_gaps(&feed.table, reader->failure))) &&
              feed_send(&feed);
    feed_free(&feed);
    return ok;
}

static bool gather_ids(struct text *text, struct ids *ids, struct failure *failure)
{
    struct records records;
    records_open(&records, text, text->form == TEXT_PLAIN ? ',' : CELL_DELIMITER);
    while (records_next(&records, failure)) {
        /* A data set's names are on line 0. */
        for (int32_t i = 0; i < records.n_fields && records.line > 0; i++) {
            if (records.fields[i][0] != '\0') {
                ids_add(ids, records.fields[i]);
            }
        }
    }
    bool ok = !records.failed;
    records_close(&records);
    return ok;
}

bool read_id_list(const struct reader *reader, const char *key, const char *path)
{
    const struct feed feed = {reader, .key = key};
    struct bytes bytes;
    struct text text = {0};
    struct ids ids = {0};
    bool ok =
        bytes_read(path, &bytes, reader->failure) &&
        table_text_from_bytes(&bytes, reader->format, &text, reader->failure) &&
        gather_ids(&text, &ids, reader->failure) &&
        check_status(reader->ctx,
                     frailscan_analysis_add_strings(reader->ctx, reader->analysis, key, "unit",
                                                    ids.count, (const char *const *)ids.names),
                     reader->failure) &&
        feed_describe(&feed, NULL, "name", text.file) &&
        feed_describe(&feed, NULL, "row_noun", "id") &&
        feed_describe(&feed, NULL, "first_row", "1");
    bytes_free(&bytes);
    text_free(&text);
    ids_free(&ids);
    return ok;
}
