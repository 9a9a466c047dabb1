/* A layer of a GeoPackage (OGC 12-128): an SQLite table, which other tables describe. */
#include "read/map/layer.h"

#include "alloc.h"
#include "read/map/coordinates.h"
#include "read/map/database.h"
#include "read/map/wkb.h"
#include "read/table/choice.h"
#include "utf8.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The layer's attributes, which outlive the database. Each is a kind, then its text and a NUL. */
struct stored {
    struct ids columns;
    char *pool;
    size_t size, capacity;
    int64_t n_values;
    uint32_t *values; /* offsets into the pool, by feature and then by column */
};

enum { IS_TEXT = 't', IS_NUMBER = 'n' };
#define NO_VALUE UINT32_MAX

struct reader {
    struct database database;
    size_t allowance; /* a column's default can fill any number of rows */
    char *table;
    char *geometry; /* its column, or NULL */
    struct stored *stored;
    struct layer *layer;
    struct shapes *shapes;
    struct failure *failure;
};

/* Ends a query whose last step gave `status`. */
static bool finish(const struct reader *reader, sqlite3_stmt *rows, int status)
{
    bool ok = status == SQLITE_DONE || status == SQLITE_ROW ||
              fail_database(&reader->database, reader->failure);
    sqlite3_finalize(rows);
    return ok;
}

static int step(sqlite3_stmt *rows)
{
    return rows != NULL ? sqlite3_step(rows) : SQLITE_ERROR;
}

/* ---- What the file says of its layers ---- */

/* QGIS keeps a file's styles in a table of attributes. */
static bool list_layers(const struct reader *reader, struct ids *names)
{
    sqlite3_stmt *rows = database_query(
        &reader->database,
        "SELECT table_name FROM gpkg_contents NOT INDEXED WHERE data_type IN ('features'%s) AND "
        "table_name != 'layer_styles'",
        reader->shapes != NULL ? "" : ", 'attributes', 'aspatial'");
    int status;
    while ((status = step(rows)) == SQLITE_ROW) {
        char *name = copy_column(rows, 0);
        ids_add(names, name);
        free(name);
    }
    return finish(reader, rows, status);
}

static bool choose_layer(struct reader *reader, struct file_format format)
{
    struct ids names = {0};
    int32_t chosen = 0;
    bool ok = list_layers(reader, &names);
    if (ok && names.count == 0) {
        ok = fail_data(reader->failure, "%s has no layer of polygons or points",
                       reader->database.file);
    }
    struct parts parts = {reader->database.file, "layer", names.count, names.names,
                          names.count == 1 ? 0 : -1};
    format.sheet.flag = reader->shapes != NULL ? "--layer" : format.sheet.flag;
    ok = ok && choose_part(&parts, &format, &chosen, reader->failure);
    reader->table = ok ? copy_string(names.names[chosen]) : NULL;
    ids_free(&names);
    return ok;
}

/* Columns 1 to 4 of `row` are the system's authority, its number there, and its definitions in the
 * two versions of well-known text. */
static void take_system(sqlite3_stmt *row, struct shapes *shapes)
{
    char *authority = copy_column(row, 1);
    char *definition = copy_column(row, 3);
    if (coordinates_of_crs(definition) == COORDINATES_UNKNOWN) {
        free(definition);
        definition = copy_column(row, 4);
    }
    char *name = format_string("urn:ogc:def:crs:EPSG::%d", sqlite3_column_int(row, 2));
    bool is_epsg = strcasecmp(authority, "EPSG") == 0;
    shapes->coordinates = coordinates_of_crs(definition);
    if (shapes->coordinates == COORDINATES_UNKNOWN && is_epsg) {
        shapes->coordinates = coordinates_of_crs(name);
    }
    if (shapes->coordinates == FRAILSCAN_PLANAR) {
        shapes->crs = copy_string(is_epsg ? name : definition);
    }
    free(authority);
    free(definition);
    free(name);
}

static sqlite3_stmt *select_geometry(const struct reader *reader, const char *second_definition)
{
    return database_query(
        &reader->database,
        "SELECT column_name, organization, organization_coordsys_id, definition, %s "
        "FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) "
        "WHERE table_name = %Q COLLATE NOCASE",
        second_definition, reader->table);
}

static bool find_geometry(struct reader *reader)
{
    sqlite3_stmt *row = select_geometry(reader, "definition_12_063"); /* an extension's column */
    row = row != NULL ? row : select_geometry(reader, "NULL");
    if (row == NULL && reader->shapes == NULL) {
        return true; /* a file of attributes alone need not have the list */
    }
    int status = step(row);
    if (status == SQLITE_ROW) {
        reader->geometry = copy_column(row, 0);
        if (reader->shapes != NULL) {
            take_system(row, reader->shapes);
        }
    }
    return finish(reader, row, status) &&
           (reader->shapes == NULL || reader->geometry != NULL ||
            fail_data(reader->failure, "%s: layer \"%.80s\" has no geometry", reader->database.file,
                      reader->table));
}

/* The key comes last, since it is often just the row number. */
static bool list_columns(const struct reader *reader)
{
    enum { NAME = 1, IS_KEY = 5 };
    sqlite3_stmt *rows = database_query(&reader->database, "PRAGMA table_info(%Q)", reader->table);
    int status = SQLITE_DONE;
    for (int keys = 0; keys < 2 && status == SQLITE_DONE; keys++) {
        while ((status = step(rows)) == SQLITE_ROW) {
            char *name = copy_column(rows, NAME);
            bool is_geometry = reader->geometry != NULL && strcasecmp(name, reader->geometry) == 0;
            if (!is_geometry && (sqlite3_column_int(rows, IS_KEY) > 0) == keys) {
                ids_add(&reader->stored->columns, name);
            }
            free(name);
        }
    }
    return finish(reader, rows, status);
}

/* ---- Features ---- */

static void store(struct stored *stored, char kind, const char *text)
{
    stored->values = make_room(stored->values, stored->n_values, sizeof *stored->values);
    stored->values[stored->n_values++] = text != NULL ? (uint32_t)stored->size : NO_VALUE;
    if (text == NULL) {
        return;
    }
    size_t size = strlen(text) + 2;
    if (stored->size + size > stored->capacity) {
        stored->capacity = 2 * stored->size + size;
        stored->pool = reallocate(stored->pool, (int64_t)stored->capacity, 1);
    }
    stored->pool[stored->size] = kind;
    memcpy(stored->pool + stored->size + 1, text, size - 1);
    stored->size += size;
}

static bool store_value(const struct reader *reader, sqlite3_stmt *row, int column)
{
    struct stored *stored = reader->stored;
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_FLOAT) {
        struct attribute number = number_attribute(sqlite3_column_double(row, column));
        store(stored, IS_NUMBER, number.text);
        free(number.text);
    } else if (type == SQLITE_NULL || type == SQLITE_BLOB) {
        store(stored, IS_TEXT, NULL);
    } else {
        const char *text = (const char *)sqlite3_column_text(row, column);
        if (text != NULL && utf8_valid_length(text, strlen(text)) < strlen(text)) {
            return fail_data(reader->failure, "%s, feature %d: \"%.80s\" is not valid UTF-8",
                             reader->database.file, reader->layer->n_features + 1,
                             stored->columns.names[column - 1]);
        }
        store(stored, IS_TEXT, text);
    }
    return stored->size + (size_t)stored->n_values <= reader->allowance ||
           fail_unpacked_size(reader->database.file, reader->allowance, reader->failure);
}

/* Column 0 of `row` is the geometry, and the attributes follow. */
static bool add_feature(const struct reader *reader, sqlite3_stmt *row)
{
    int32_t feature = reader->layer->n_features;
    const void *blob = sqlite3_column_blob(row, 0);
    size_t size = (size_t)sqlite3_column_bytes(row, 0);
    const char *fault =
        blob != NULL ? add_geopackage_geometry(reader->shapes, feature, blob, size) : NULL;
    if (fault != NULL) {
        return fail_data(reader->failure, "%s, feature %d: %s", reader->database.file, feature + 1,
                         fault);
    }
    if (blob != NULL && (size_t)reader->shapes->outlines.n_points * 16 > reader->allowance) {
        return fail_unpacked_size(reader->database.file, reader->allowance, reader->failure);
    }
    bool ok = true;
    for (int32_t i = 0; ok && i < reader->stored->columns.count; i++) {
        ok = store_value(reader, row, i + 1);
    }
    reader->layer->n_features++;
    return ok;
}

static sqlite3_stmt *select_features(const struct reader *reader)
{
    sqlite3_str *list = sqlite3_str_new(NULL);
    sqlite3_str_appendf(list, reader->shapes != NULL ? "\"%w\"" : "NULL", reader->geometry);
    for (int32_t i = 0; i < reader->stored->columns.count; i++) {
        sqlite3_str_appendf(list, ", \"%w\"", reader->stored->columns.names[i]);
    }
    char *columns = sqlite3_str_finish(list);
    sqlite3_stmt *rows = database_query(&reader->database, "SELECT %s FROM \"%w\" NOT INDEXED",
                                        columns, reader->table);
    sqlite3_free(columns);
    return rows;
}

static bool read_features(const struct reader *reader)
{
    sqlite3_stmt *rows = select_features(reader);
    bool ok = true;
    int status = SQLITE_DONE;
    while (ok && (status = step(rows)) == SQLITE_ROW) {
        ok = add_feature(reader, rows);
    }
    return finish(reader, rows, status) && ok;
}

/* ---- The layer ---- */

static struct attribute stored_value(void *source, int32_t feature, int32_t column)
{
    const struct stored *stored = source;
    uint32_t at = stored->values[(int64_t)feature * stored->columns.count + column];
    if (at == NO_VALUE) {
        return (struct attribute){0};
    }
    return (struct attribute){copy_string(stored->pool + at + 1), stored->pool[at] == IS_NUMBER};
}

static void free_stored(void *source)
{
    struct stored *stored = source;
    ids_free(&stored->columns);
    free(stored->pool);
    free(stored->values);
    free(stored);
}

bool open_geopackage(struct bytes *bytes, const struct file_format *format, struct layer *layer,
                     struct shapes *shapes, struct failure *failure)
{
    struct reader reader = {.allowance = bytes->allowance,
                            .stored = allocate(1, sizeof *reader.stored),
                            .layer = layer,
                            .shapes = shapes,
                            .failure = failure};
    *layer = (struct layer){.file = copy_string(bytes->file),
                            .source = reader.stored,
                            .value = stored_value,
                            .close = free_stored};
    bool ok = database_open(bytes, &reader.database, failure) && choose_layer(&reader, *format) &&
              find_geometry(&reader) && list_columns(&reader) && read_features(&reader);
    layer->n_columns = reader.stored->columns.count;
    layer->columns = reader.stored->columns.names;
    database_close(&reader.database);
    free(reader.table);
    free(reader.geometry);
    return ok;
}
