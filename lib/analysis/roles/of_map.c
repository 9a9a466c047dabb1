/* The map's columns, and the column by which another table refers to its units. */
#include <string.h>

#include "analysis/roles/picker.h"

static const char X[] = "x|easting", Y[] = "y|northing";
static const char LON[] = "lon|longitude|long|lng", LAT[] = "lat|latitude";

static frailscan_status pick_coordinates(fs_picker *self)
{
    const fs_input *input = self->input;
    const char *x = fs_find_any_column(input, X), *y = fs_find_any_column(input, Y);
    const char *lon = fs_find_any_column(input, LON);
    const char *lat = fs_find_any_column(input, LAT);
    bool says_planar = fs_column_given(self, "x") != NULL || fs_column_given(self, "y") != NULL;
    bool says_degrees =
        fs_column_given(self, "lon") != NULL || fs_column_given(self, "lat") != NULL;
    if (!says_planar && !says_degrees && x && y && lon && lat) {
        fs_warn(
            self->run->ctx,
            "the coordinates are taken from \"%s\" and \"%s\", not from \"%s\" and \"%s\". Name "
            "them with `x` and `y`, or with `lon` and `lat`",
            x, y, lon, lat);
    }
    if (says_degrees || (!says_planar && lon && !(x && y))) {
        FS_TRY(fs_pick_among(self, "lon", "`lon`", lon != NULL ? lon : "lon"));
        return fs_pick_among(self, "lat", "`lat`", lat != NULL ? lat : "lat");
    }
    if (!says_planar && x == NULL && fs_input_is(input, "data")) {
        return FS_BAD_ARGUMENT(self->run->ctx,
                               "a `map` is needed, unless the data have coordinates");
    }
    FS_TRY(fs_pick_among(self, "x", "`x` (or `lon`)", x != NULL ? x : "x"));
    return fs_pick_among(self, "y", "`y` (or `lat`)", y != NULL ? y : "y");
}

/* A table may have a second pair of coordinates, or an unnamed index, before its ids. */
static bool may_hold_ids(const fs_picker *self, const fs_field *field)
{
    const char *const coordinates[] = {X, Y, LON, LAT};
    bool may =
        self->claims[field->number] == NULL && (field->is_named || !fs_has_header(self->input));
    for (size_t i = 0; may && i < sizeof coordinates / sizeof *coordinates; i++) {
        may = fs_find_any_column(self->input, coordinates[i]) != field->name;
    }
    return may;
}

/* Without ids, the units are numbered. Data have many columns, so theirs are not guessed. */
static frailscan_status pick_ids(fs_picker *self)
{
    const char *name = fs_column_given(self, "map_id"), *unit = fs_column_given(self, "unit");
    unit = unit != NULL ? unit : "unit";
    if (name != NULL || fs_has_column(self->input, unit)) {
        bool is_numbered = name != NULL && strcmp(name, "0") == 0;
        return is_numbered ? FRAILSCAN_OK
                           : fs_pick_named(self, "map_id", "`map_id`", name ? name : unit);
    }
    if (fs_input_is(self->input, "data")) {
        return FRAILSCAN_OK;
    }
    const fs_field *field = self->input->fields;
    while (field != NULL && !may_hold_ids(self, field)) {
        field = field->next;
    }
    if (field == NULL) {
        return FS_BAD_DATA(self->run->ctx, -1,
                           "`table` has no ids. Add a column of them, or number the rows from 1 "
                           "with `map_id=0`");
    }
    fs_add_role(self, "map_id", field);
    return FRAILSCAN_OK;
}

frailscan_status fs_pick_map(fs_picker *self)
{
    const frailscan_analysis *analysis = self->run->analysis;
    if (analysis->graph != NULL && self->input->fields != NULL) {
        fs_add_role(self, "map_id", self->input->fields);
        return FRAILSCAN_OK;
    }
    FS_TRY(analysis->polygons == NULL ? pick_coordinates(self) : FRAILSCAN_OK);
    return pick_ids(self);
}

frailscan_status fs_name_units(const fs_picker *self, const char **name)
{
    const fs_input *map = fs_find_input(self->run->analysis->inputs, "map");
    *name = "unit";
    if (map == NULL || fs_has_column(self->input, "unit")) {
        return FRAILSCAN_OK;
    }
    fs_roles of_map;
    FS_TRY(fs_choose_columns(self->run, map, &of_map));
    fs_speak_of(self->run, (fs_subject){FS_OF_TABLE, .input = self->input});
    const fs_field *ids = fs_field_for(&of_map, "map_id");
    *name = ids != NULL && fs_has_column(self->input, ids->name) ? ids->name : "unit";
    return FRAILSCAN_OK;
}

frailscan_status fs_pick_units(fs_picker *self, int place)
{
    const char *name = fs_find_fact(self->input->facts, "unit");
    if (name != NULL) {
        return fs_pick_named(self, "unit", NULL, name);
    }
    FS_TRY(fs_name_units(self, &name));
    return fs_pick_named(self, "unit", NULL,
                         fs_has_header(self->input) ? name : fs_show("%d", place).text);
}
