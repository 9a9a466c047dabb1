/* A FeatureCollection of polygons or of points (RFC 7946, and the "crs" of the older standard). */
#include "read/map/layer.h"

#include "alloc.h"
#include "read/map/coordinates.h"
#include "read/map/json_text.h"

#include <stdlib.h>
#include <string.h>

/* Jansson's tree takes about ten times the size of the text. It limits nesting itself. */
enum { MAX_GEOJSON_MIB = 256, MAX_PROPERTIES = 1000 };

struct reader {
    const char *file;
    json_t *root, *features;
    int32_t feature;
    struct ids properties;
    struct shapes *shapes;
    struct failure *failure;
};

static const char *string_in(const json_t *object, const char *key)
{
    const char *value = json_string_value(json_object_get(object, key));
    return value != NULL ? value : "";
}

/* ---- Geometry ---- */

static bool fail_geometry(const struct reader *reader, const char *cause)
{
    return fail_data(reader->failure, "%s, feature %d: %s", reader->file, reader->feature + 1,
                     cause);
}

static bool add_position(struct reader *reader, const json_t *position)
{
    const json_t *x = json_array_get(position, 0);
    const json_t *y = json_array_get(position, 1);
    if (!json_is_number(x) || !json_is_number(y)) {
        return fail_geometry(reader, "expected a position, which is two numbers in brackets");
    }
    shapes_add_point(reader->shapes, json_number_value(x), json_number_value(y));
    return true;
}

/* An empty point is an empty list. */
static bool add_point(struct reader *reader, const json_t *position)
{
    if (json_is_array(position) && json_array_size(position) == 0) {
        return true;
    }
    shapes_begin_ring(reader->shapes, reader->feature);
    return add_position(reader, position);
}

static bool add_polygon(struct reader *reader, const json_t *rings)
{
    int64_t outer = reader->shapes->outlines.n_rings;
    if (!json_is_array(rings)) {
        return fail_geometry(reader, "expected a polygon, which is a list of rings");
    }
    for (size_t i = 0; i < json_array_size(rings); i++) {
        const json_t *positions = json_array_get(rings, i);
        if (json_array_size(positions) < 3) {
            return fail_geometry(reader, "expected a ring, which is three positions or more");
        }
        int64_t ring = shapes_begin_ring(reader->shapes, reader->feature);
        for (size_t j = 0; j < json_array_size(positions); j++) {
            if (!add_position(reader, json_array_get(positions, j))) {
                return false;
            }
        }
        shapes_close_ring(reader->shapes);
        if (i > 0) {
            shapes_make_hole(reader->shapes, ring, outer);
        }
    }
    return true;
}

static bool add_area(struct reader *reader, const json_t *geometry)
{
    const char *type = string_in(geometry, "type");
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    if (strcmp(type, "Polygon") == 0) {
        return add_polygon(reader, coordinates);
    }
    if (strcmp(type, "MultiPolygon") != 0) {
        return fail_data(reader->failure,
                         "%s, feature %d has a geometry of type \"%.40s\". A unit is a Polygon, a "
                         "MultiPolygon or a Point",
                         reader->file, reader->feature + 1, type);
    }
    bool ok = json_is_array(coordinates) || fail_geometry(reader, "expected a list of polygons");
    for (size_t i = 0; ok && i < json_array_size(coordinates); i++) {
        ok = add_polygon(reader, json_array_get(coordinates, i));
    }
    return ok;
}

/* Clipping leaves collections of a unit's polygons with stray lines and points, which have no
 * area. */
static bool add_collection(struct reader *reader, const json_t *members)
{
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(members); i++) {
        const char *type = string_in(json_array_get(members, i), "type");
        if (strstr(type, "Point") == NULL && strstr(type, "LineString") == NULL) {
            ok = add_area(reader, json_array_get(members, i));
        }
    }
    return ok;
}

static bool add_geometry(struct reader *reader, const json_t *feature)
{
    const json_t *geometry = json_object_get(feature, "geometry");
    const char *type = string_in(geometry, "type");
    if (geometry == NULL) {
        return fail_geometry(reader, "it has no \"geometry\"");
    }
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    if (strcmp(type, "Point") == 0) {
        return add_point(reader, coordinates);
    }
    if (strcmp(type, "MultiPoint") == 0 && json_array_size(coordinates) == 1) {
        return add_point(reader, json_array_get(coordinates, 0));
    }
    if (strcmp(type, "GeometryCollection") == 0) {
        return add_collection(reader, json_object_get(geometry, "geometries"));
    }
    return json_is_null(geometry) || add_area(reader, geometry);
}

/* ---- Properties ---- */

static struct attribute attribute_of(const json_t *value)
{
    if (json_is_string(value)) {
        return (struct attribute){.text = copy_string(json_string_value(value))};
    }
    if (json_is_integer(value)) {
        return (struct attribute){format_string("%lld", json_integer_value(value)), true};
    }
    if (json_is_boolean(value)) {
        return (struct attribute){.text = copy_string(json_is_true(value) ? "true" : "false")};
    }
    return json_is_real(value) ? number_attribute(json_real_value(value)) : (struct attribute){0};
}

/* A feature's own "id" serves as a property of that name, unless it has one. */
static struct attribute property_value(void *source, int32_t index, int32_t column)
{
    const struct reader *reader = source;
    const char *name = reader->properties.names[column];
    const json_t *feature = json_array_get(reader->features, index);
    const json_t *value = json_object_get(json_object_get(feature, "properties"), name);
    return attribute_of(value == NULL && strcmp(name, "id") == 0 ? json_object_get(feature, "id")
                                                                 : value);
}

static void list_properties(struct reader *reader)
{
    bool has_id = false;
    for (size_t i = 0; i < json_array_size(reader->features); i++) {
        json_t *feature = json_array_get(reader->features, i);
        json_t *properties = json_object_get(feature, "properties");
        for (void *at = json_object_iter(properties);
             at != NULL && reader->properties.count < MAX_PROPERTIES;
             at = json_object_iter_next(properties, at)) {
            ids_add(&reader->properties, json_object_iter_key(at));
        }
        has_id |= json_object_get(feature, "id") != NULL;
    }
    if (has_id) {
        ids_add(&reader->properties, "id"); /* last, since it is often just the row number */
    }
}

/* ---- The document ---- */

/* The older standard names a system, and its drafts gave an EPSG code alone. */
static char *copy_crs(const json_t *crs)
{
    const json_t *properties = json_object_get(crs, "properties");
    const json_t *code = json_object_get(properties, "code");
    const char *name = string_in(properties, "name");
    if (*name != '\0') {
        return copy_string(name);
    }
    return json_is_integer(code)
               ? format_string("urn:ogc:def:crs:EPSG::%lld", json_integer_value(code))
               : NULL;
}

static bool read_geometry(struct reader *reader)
{
    struct shapes *shapes = reader->shapes;
    shapes->is_geojson = true;
    shapes->crs = copy_crs(json_object_get(reader->root, "crs"));
    shapes->coordinates =
        shapes->crs != NULL ? coordinates_of_crs(shapes->crs) : COORDINATES_UNKNOWN;
    for (; reader->feature < (int32_t)json_array_size(reader->features); reader->feature++) {
        if (!add_geometry(reader, json_array_get(reader->features, reader->feature))) {
            return false;
        }
    }
    return true;
}

static bool parse(const struct text *text, struct reader *reader)
{
    if (text->size > (size_t)MAX_GEOJSON_MIB << 20) {
        return fail_data(
            reader->failure,
            "%s is over GeoJSON's limit of %d MiB. Simplify the polygons, or save them "
            "as a shapefile or a GeoPackage",
            text->file, MAX_GEOJSON_MIB);
    }
    if (!parse_json(text, &reader->root, reader->failure)) {
        return false;
    }
    reader->features = json_object_get(reader->root, "features");
    return json_is_array(reader->features) ||
           fail_data(reader->failure, "%s is %s. Export the map as a GeoJSON FeatureCollection",
                     text->file,
                     strcmp(string_in(reader->root, "type"), "Topology") == 0
                         ? "TopoJSON"
                         : "JSON with no list of \"features\"");
}

static void close_geojson(void *source)
{
    struct reader *reader = source;
    ids_free(&reader->properties);
    json_decref(reader->root);
    free(reader);
}

bool open_geojson(const struct text *text, struct layer *layer, struct shapes *shapes,
                  struct failure *failure)
{
    struct reader *reader = allocate(1, sizeof *reader);
    *layer = (struct layer){.file = copy_string(text->file),
                            .source = reader,
                            .value = property_value,
                            .close = close_geojson};
    *reader = (struct reader){.file = layer->file, .shapes = shapes, .failure = failure};
    if (!parse(text, reader) || (shapes != NULL && !read_geometry(reader))) {
        return false;
    }
    list_properties(reader);
    layer->n_features = (int32_t)json_array_size(reader->features);
    layer->n_columns = reader->properties.count;
    layer->columns = reader->properties.names;
    return true;
}
