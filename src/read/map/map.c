#include "read/map/map.h"

#include "alloc.h"
#include "read/map/attributes.h"
#include "read/map/coordinates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Ids ---- */

int32_t map_find(const struct map *map, const char *id)
{
    return frailscan_ids_find(map->matcher, id);
}

int64_t map_list_absent(const struct map *map, const int32_t *units, int64_t n,
                        struct fs_excerpt *absent)
{
    char **names = allocate(map->ids.count, sizeof *names);
    memcpy(names, map->ids.names, map->ids.count * sizeof *names);
    for (int64_t i = 0; i < n; i++) {
        names[units[i]] = NULL;
    }
    int64_t count = 0;
    for (int32_t unit = 0; unit < map->ids.count; unit++) {
        if (names[unit] != NULL) {
            names[count++] = names[unit];
        }
    }
    *absent = fs_excerpt_of(names, count, 5);
    free(names);
    return count;
}

void map_expect_lines(struct map *map, int32_t n_lines)
{
    map->n_lines = n_lines;
    map->unit_of_line = allocate((int64_t)n_lines + 1, sizeof *map->unit_of_line);
    for (int64_t line = 0; line <= n_lines; line++) {
        map->unit_of_line[line] = MAP_UNKNOWN_ID;
    }
}

void map_set_line(struct map *map, int32_t line, int32_t unit)
{
    if (map->unit_of_line != NULL) {
        map->unit_of_line[line] = unit;
    }
}

bool blame_unit(const struct map *map, const char *file, int64_t unit, struct failure *failure)
{
    failure_set(failure, failure->kind, "%s, unit \"%.60s\": %s", file, map->ids.names[unit],
                failure->message);
    return false;
}

bool check_status_in_map(const frailscan_context *ctx, frailscan_status status,
                         const struct map *map, const char *file, struct failure *failure)
{
    if (check_status(ctx, status, failure)) {
        return true;
    }
    int64_t unit = frailscan_context_index(ctx);
    if (unit >= 0 && unit < map->ids.count) {
        return blame_unit(map, file, unit, failure);
    }
    return status == FRAILSCAN_BAD_DATA && failure_locate(failure, file);
}

/* ---- The graph ---- */

static bool graph_of_points(frailscan_context *ctx, const struct outlines *points, struct map *map,
                            struct failure *failure)
{
    for (int64_t i = 0; i < points->n_rings; i++) {
        if (points->rings[i].unit != i) {
            failure_set(failure, FAILURE_DATA, "it has two points. Give each unit one");
            return blame_unit(map, map->file, points->rings[i].unit, failure);
        }
    }
    frailscan_status status = frailscan_graph_new(ctx, map->ids.count, points->x, points->y,
                                                  map->coordinates, &map->graph);
    return check_status_in_map(ctx, status, map, map->file, failure);
}

static bool add_rings(frailscan_context *ctx, const struct map *map, frailscan_polygons *polygons,
                      struct failure *failure)
{
    const struct outlines *outlines = &map->outlines;
    for (int64_t i = 0; i < outlines->n_rings; i++) {
        const struct ring *ring = &outlines->rings[i];
        if (ring->n_points == 1) {
            failure_set(failure, FAILURE_DATA, "it is a point among polygons. Give it a polygon");
            return blame_unit(map, map->file, ring->unit, failure);
        }
        frailscan_status status =
            frailscan_polygons_add_ring(ctx, polygons, ring->unit, ring->kind, ring->n_points,
                                        outlines->x + ring->first, outlines->y + ring->first);
        if (!check_status(ctx, status, failure)) {
            failure->kind = FAILURE_DATA;
            return blame_unit(map, map->file, ring->unit, failure);
        }
    }
    return true;
}

static bool graph_of_polygons(frailscan_context *ctx, frailscan_contiguity contiguity, double snap,
                              struct shapes *shapes, struct map *map, struct failure *failure)
{
    shapes_sort(shapes);
    map->outlines = shapes->outlines;
    shapes->outlines = (struct outlines){0};

    frailscan_polygons *polygons = NULL;
    frailscan_status status =
        frailscan_polygons_new(ctx, map->ids.count, map->coordinates, &polygons);
    bool ok = check_status(ctx, status, failure) && add_rings(ctx, map, polygons, failure);
    if (ok) {
        status = frailscan_polygons_to_graph(ctx, polygons, contiguity, snap, &map->graph);
        ok = check_status_in_map(ctx, status, map, map->file, failure);
    }
    frailscan_polygons_free(polygons);
    return ok;
}

/* ---- The file ---- */

static bool names_coordinates(const struct map_options *options)
{
    return options->x || options->y || options->lon || options->lat;
}

static bool check_no_columns(const struct map_options *options, const char *file,
                             struct failure *failure)
{
    return !names_coordinates(options) ||
           fail_usage(failure, "--x, --y, --lon and --lat are for a table, which %s is not", file);
}

static bool read_shapes(const struct map_options *options, const struct file_format *format,
                        struct map *map, struct shapes *shapes, struct failure *failure)
{
    struct layer layer;
    struct text text;
    bool ok = open_layer_or_text(options->path, format, &layer, shapes, &text, failure);
    if (ok && layer.file != NULL) {
        map->file = copy_string(layer.file);
        map->crs = shapes->crs != NULL ? copy_string(shapes->crs) : NULL;
        ok = check_no_columns(options, map->file, failure) &&
             name_units(&layer, options, map, shapes, failure);
    } else if (ok) {
        map->file = copy_string(text.file);
        bool is_bnd =
            text.form == TEXT_PLAIN && (has_extension(text.file, ".bnd") || looks_like_bnd(&text));
        ok = is_bnd ? check_no_columns(options, map->file, failure) &&
                          read_bnd(&text, map, shapes, failure)
                    : read_point_table(&text, options, format, map, shapes, failure);
    }
    layer_close(&layer);
    text_free(&text);
    return ok;
}

static bool check_options(const struct map_options *options, int *coordinates, int *contiguity,
                          struct failure *failure)
{
    if (!isfinite(options->snap) || options->snap < 0) {
        return fail_usage(failure, "--snap must be a distance of 0 or more");
    }
    return parse_choice("--coordinates", options->coordinates, "planar,lonlat", coordinates,
                        failure) &&
           parse_choice("--contiguity", options->contiguity, "queen,rook", contiguity, failure);
}

static bool make_graph(frailscan_context *ctx, const struct map_options *options, int contiguity,
                       struct shapes *shapes, struct map *map, struct failure *failure)
{
    if (map->ids.count < 2) {
        return fail_data(failure, "%s has %s. A map needs at least two", map->file,
                         map->ids.count == 1 ? "only one unit" : "no units");
    }
    const char *const *names = (const char *const *)map->ids.names;
    if (!check_status(ctx, frailscan_ids_new(ctx, map->ids.count, names, &map->matcher), failure)) {
        return false;
    }
    if (shapes->outlines.n_points > shapes->outlines.n_rings) {
        return graph_of_polygons(ctx,
                                 contiguity == FRAILSCAN_ROOK ? FRAILSCAN_ROOK : FRAILSCAN_QUEEN,
                                 options->snap, shapes, map, failure);
    }
    if (options->contiguity != NULL || options->snap > 0) {
        return fail_usage(failure, "--contiguity and --snap are for polygons, and %s has points",
                          map->file);
    }
    return graph_of_points(ctx, &shapes->outlines, map, failure);
}

bool read_map(frailscan_context *ctx, const struct map_options *options,
              const struct file_format *format, struct map *map, struct failure *failure)
{
    struct shapes shapes = {.coordinates = COORDINATES_UNKNOWN};
    int coordinates = COORDINATES_UNKNOWN;
    int contiguity = FRAILSCAN_QUEEN;
    *map = (struct map){0};
    bool ok = check_options(options, &coordinates, &contiguity, failure) &&
              read_shapes(options, format, map, &shapes, failure) &&
              settle_coordinates(coordinates, &shapes, map, failure) &&
              make_graph(ctx, options, contiguity, &shapes, map, failure);
    shapes_free(&shapes);
    return ok;
}

void map_free(struct map *map)
{
    free(map->file);
    free(map->id_column);
    free(map->crs);
    free(map->unit_of_line);
    ids_free(&map->aliases);
    ids_free(&map->ids);
    ids_free(&map->labels);
    frailscan_ids_free(map->matcher);
    shapes_free(&(struct shapes){.outlines = map->outlines});
    frailscan_graph_free(map->graph);
    *map = (struct map){0};
}
