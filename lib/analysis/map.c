/* The map's units: their ids, and where they lie. */
#include <math.h>
#include <string.h>

#include "analysis/columns.h"
#include "space/graph.h"
#include "space/polygons.h"
#include "text/words.h"

bool fs_has_map(const fs_run *run)
{
    const frailscan_analysis *given = run->analysis;
    const fs_input *map = fs_find_input(given->inputs, "map");
    return (map != NULL && map->n_rows >= 0) || given->polygons != NULL || given->graph != NULL;
}

static const char *kept_text(fs_run *run, const fs_field *field, int32_t row)
{
    fs_numeral room;
    const char *text = fs_field_text(field, row, &room);
    return text == room.text ? fs_copy_text(&run->arena, text) : text;
}

frailscan_status fs_match_units(fs_run *run, const fs_input *input, const fs_field *field,
                                int32_t **units)
{
    const char **names = FS_NEW(&run->arena, const char *, input->n_rows);
    *units = FS_NEW(&run->arena, int32_t, input->n_rows);
    for (int32_t row = 0; names != NULL && row < input->n_rows; row++) {
        names[row] = kept_text(run, field, row);
    }
    FS_CHECK_ARENA(run->ctx, &run->arena);
    fs_speak_of(run, (fs_subject){FS_OF_ROWS, .input = input});
    return frailscan_ids_match(run->ctx, run->ids, input->n_rows, names, *units);
}

/* The units so far. `x` and `y` are NULL if the coordinates come from elsewhere. */
typedef struct {
    const fs_field *id, *x, *y;
    fs_names ids;
    double *xs, *ys;
} gathering;

static frailscan_status read_coordinate(frailscan_context *ctx, const fs_field *field, int32_t row,
                                        double *value)
{
    fs_numeral room;
    *value = field != NULL ? fs_field_number(field, row) : 0;
    return field == NULL || isfinite(*value)
               ? FRAILSCAN_OK
               : FS_BAD_DATA(ctx, row, "`row %d`, column %s: \"%s\" is not a coordinate", row,
                             field->name, fs_snippet_of(fs_field_text(field, row, &room)).text);
}

/* In data that are the map too, a unit has as many rows as patients. */
static frailscan_status gather_row(fs_run *run, gathering *self, int32_t row)
{
    frailscan_context *ctx = run->ctx;
    const char *id = self->id != NULL ? kept_text(run, self->id, row)
                                      : fs_copy_text(&run->arena, fs_show("%d", row + 1).text);
    FS_CHECK_ARENA(ctx, &run->arena);
    if (id[0] == '\0') {
        return FS_BAD_DATA(ctx, row, "`row %d` has no id. Fill it in", row);
    }
    double x = 0, y = 0;
    FS_TRY(read_coordinate(ctx, self->x, row, &x));
    FS_TRY(read_coordinate(ctx, self->y, row, &y));
    int32_t n_before = self->ids.count, unit = fs_names_add(&self->ids, (char *)id);
    if (unit < n_before && !fs_data_are_map(run)) {
        return FS_BAD_DATA(
            ctx, row,
            "`row %d`: the id \"%s\" is also on `row %d`. Give each unit one row, or "
            "choose the ids with `map_id`",
            row, fs_snippet_of(id).text, unit);
    }
    if (unit < n_before && (self->xs[unit] != x || self->ys[unit] != y)) {
        return FS_BAD_DATA(
            ctx, row,
            "`row %d`: the id \"%s\" has other coordinates above. Give a `map` of the "
            "units, or make each row a unit with `map_id=0`",
            row, fs_snippet_of(id).text);
    }
    self->xs[unit] = x;
    self->ys[unit] = y;
    return FRAILSCAN_OK;
}

static frailscan_status gather(fs_run *run, const fs_roles *roles, gathering *self)
{
    const frailscan_analysis *given = run->analysis;
    int32_t n_shapes = given->graph != NULL      ? given->graph->n_units
                       : given->polygons != NULL ? given->polygons->n_units
                                                 : -1;
    int32_t n = run->map != NULL ? run->map->n_rows : n_shapes;
    if (n_shapes >= 0 && n != n_shapes) {
        return FS_BAD_ARGUMENT(run->ctx, "`table` has %d rows, but its geometry has %d units", n,
                               n_shapes);
    }
    bool in_degrees = fs_field_for(roles, "lon") != NULL;
    *self = (gathering){fs_field_for(roles, "map_id"),
                        fs_field_for(roles, in_degrees ? "lon" : "x"),
                        fs_field_for(roles, in_degrees ? "lat" : "y"),
                        fs_names_new(&run->arena, n),
                        FS_NEW(&run->arena, double, n),
                        FS_NEW(&run->arena, double, n)};
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int32_t row = 0; row < n; row++) {
        FS_TRY(gather_row(run, self, row));
    }
    if (self->ids.count < 2) {
        return FS_BAD_DATA(run->ctx, -1, "`table` has %s. A map needs at least two",
                           self->ids.count == 1 ? "only one unit" : "no units");
    }
    return frailscan_ids_new(run->ctx, self->ids.count, (const char *const *)self->ids.names,
                             &run->ids);
}

static frailscan_status graph_of_points(fs_run *run, const fs_roles *roles, const gathering *units)
{
    const fs_settings *values = &run->values;
    if (fs_is_set(values, "contiguity") || fs_is_set(values, "snap")) {
        return FS_BAD_ARGUMENT(run->ctx,
                               "`contiguity` and `snap` are for polygons, and `table` has points");
    }
    frailscan_coordinates coordinates =
        fs_is_set(values, "coordinates")
            ? (frailscan_coordinates)fs_choice_of(values, "coordinates")
        : fs_field_for(roles, "lon") ? FRAILSCAN_LONLAT
                                     : FRAILSCAN_PLANAR;
    return frailscan_graph_new(run->ctx, units->ids.count, units->xs, units->ys, coordinates,
                               &run->graph);
}

static frailscan_status graph_of_polygons(fs_run *run)
{
    const fs_settings *values = &run->values;
    const frailscan_polygons *polygons = run->analysis->polygons;
    if (fs_is_set(values, "coordinates") &&
        fs_choice_of(values, "coordinates") != (int)polygons->coordinates) {
        return FS_BAD_ARGUMENT(run->ctx, "`coordinates` is not what the polygons were made with");
    }
    if (fs_number_of(values, "snap") < 0) {
        return FS_BAD_ARGUMENT(run->ctx, "`snap` must be a distance of 0 or more");
    }
    int32_t n_warnings = run->ctx->warnings->count;
    FS_TRY(frailscan_polygons_to_graph(run->ctx, polygons,
                                       (frailscan_contiguity)fs_choice_of(values, "contiguity"),
                                       fs_number_of(values, "snap"), &run->graph));
    /* Its warnings are of the polygons' neighbours, which others may replace. */
    if (fs_is_set(values, "neighbors") || fs_is_set(values, "nearest")) {
        run->ctx->warnings->count = run->n_worded = n_warnings;
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_make_map(fs_run *run)
{
    const frailscan_analysis *given = run->analysis;
    fs_input *input = fs_find_input(given->inputs, "map");
    if (!fs_has_map(run)) {
        bool has_data = fs_data_are_map(run) && run->values.task == FS_SCAN;
        FS_TRY(fs_need_input(run, has_data ? "data" : "map", &input));
    }
    fs_roles roles = {0};
    run->map = input != NULL && input->n_rows >= 0 ? input : NULL;
    FS_TRY(run->map != NULL ? fs_find_columns(run, run->map, &roles) : FRAILSCAN_OK);
    gathering units;
    FS_TRY(gather(run, &roles, &units));
    fs_speak_of(run, (fs_subject){FS_OF_UNITS, .input = run->map});
    if (given->graph != NULL) {
        FS_TRY(fs_graph_copy(run->ctx, given->graph, &run->graph));
        return fs_link_units(run);
    }
    FS_TRY(given->polygons != NULL ? graph_of_polygons(run) : graph_of_points(run, &roles, &units));
    if (!fs_is_set(&run->values, "coordinates")) {
        FS_TRY(frailscan_graph_check_planar(run->ctx, run->graph));
    }
    return fs_link_units(run);
}
