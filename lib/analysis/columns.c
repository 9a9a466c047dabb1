#include "analysis/columns.h"

#include <string.h>

#include "intake/terms.h"
#include "text/words.h"

typedef struct {
    fs_run *run;
    const fs_input *input;
    fs_roles roles;
    const char **claims; /* by column number: the role that has it to itself, or NULL */
} picker;

frailscan_table_kind fs_data_kind(const fs_run *run)
{
    return run->values.traits & FS_OF_TIMES ? FRAILSCAN_TABLE_SURVIVAL : FRAILSCAN_TABLE_AREAL;
}

fs_input *fs_at_risk_input(const fs_run *run)
{
    fs_input *controls = fs_find_input(run->analysis->inputs, "controls");
    return controls != NULL ? controls : fs_find_input(run->analysis->inputs, "population");
}

bool fs_data_are_map(const fs_run *run)
{
    const frailscan_analysis *given = run->analysis;
    return !run->reads_alone && fs_find_input(given->inputs, "map") == NULL &&
           given->polygons == NULL && given->graph == NULL;
}

const fs_field *fs_field_for(const fs_roles *roles, const char *role)
{
    for (int32_t i = 0; i < roles->n; i++) {
        if (strcmp(roles->names[i], role) == 0) {
            return roles->fields[i];
        }
    }
    return NULL;
}

/* ---- Finding one column ---- */

static int32_t count_named(const fs_input *input, const char *name,
                           int (*compare)(const char *, const char *), const fs_field **first)
{
    int32_t count = 0;
    for (const fs_field *field = input->fields; field != NULL; field = field->next) {
        if (field->is_named && compare(field->name, name) == 0 && count++ == 0) {
            *first = field;
        }
    }
    return count;
}

/* Counts the columns of this name, or else of this name in another case. */
static int32_t find_named(const fs_input *input, const char *name, const fs_field **first)
{
    int32_t count = count_named(input, name, strcmp, first);
    return count > 0 ? count : count_named(input, name, fs_compare_folded, first);
}

static bool has_column(const void *input, const char *name)
{
    const fs_field *first = NULL;
    return name != NULL && find_named(input, name, &first) > 0;
}

/* The first of the names "a|b" that is a column's, or NULL. */
static const char *find_any(const fs_input *input, const char *names)
{
    const fs_field *field = NULL;
    for (int i = 0; field == NULL && fs_choice_at(names, i).text[0] != '\0'; i++) {
        find_named(input, fs_choice_at(names, i).text, &field);
    }
    return field != NULL ? field->name : NULL;
}

static bool has_header(const fs_input *input)
{
    const fs_field *field = input->fields;
    while (field != NULL && !field->is_named) {
        field = field->next;
    }
    return field != NULL;
}

/* `settings` are those by which the caller could choose another, or NULL. */
static frailscan_status refuse_absent(const picker *self, const char *settings, const char *wanted)
{
    const fs_input *input = self->input;
    frailscan_context *ctx = self->run->ctx;
    fs_shown mend =
        settings != NULL ? fs_show("Choose one with %s", settings) : fs_show("Name its columns");
    if (!has_header(input)) {
        return FS_BAD_DATA(ctx, -1,
                           "`table` has no column \"%s\": it has %d columns and no header. %s%s",
                           fs_snippet_of(wanted).text, input->n_fields, mend.text,
                           settings != NULL ? " and its number" : "");
    }
    const char **names = FS_NEW(&self->run->arena, const char *, input->n_fields);
    FS_CHECK_ARENA(ctx, &self->run->arena);
    for (const fs_field *field = input->fields; field != NULL; field = field->next) {
        names[field->number - 1] = field->name;
    }
    const char *row = fs_find_fact(input->facts, "header_row");
    const char *noun = fs_find_fact(input->facts, "row_noun");
    fs_shown where =
        row != NULL ? fs_show(": %s %s has", noun != NULL ? noun : "row", row) : fs_show(", only");
    return FS_BAD_DATA(ctx, -1, "`table` has no column \"%s\"%s %s. %s", fs_snippet_of(wanted).text,
                       where.text, fs_excerpt_of((char **)names, input->n_fields, 30).text,
                       mend.text);
}

/* `wanted` is a name, or a number from 1. */
static frailscan_status find_column(const picker *self, const char *settings, const char *wanted,
                                    const fs_field **found)
{
    *found = NULL;
    int32_t count = find_named(self->input, wanted, found), number = 0;
    if (count > 1) {
        return FS_BAD_DATA(self->run->ctx, -1,
                           "`table` has %d columns named \"%s\". Rename them, or give the number "
                           "of one, such as %d",
                           count, fs_snippet_of(wanted).text, (*found)->number);
    }
    bool is_number = count == 0 && fs_parse_count(wanted, &number);
    for (const fs_field *field = self->input->fields; is_number && field; field = field->next) {
        *found = field->number == number ? field : *found;
    }
    return *found != NULL ? FRAILSCAN_OK : refuse_absent(self, settings, wanted);
}

/* ---- Giving it a role ---- */

static void add_role(picker *self, const char *role, const fs_field *field)
{
    self->roles.names[self->roles.n] = role;
    self->roles.fields[self->roles.n++] = field;
}

static frailscan_status claim(picker *self, const char *role, const fs_field *field)
{
    const char *rival = self->claims[field->number];
    self->claims[field->number] = role;
    if (rival == NULL) {
        return FRAILSCAN_OK;
    }
    const char *noun = field->is_named ? "column " : "";
    if (self->run->values.is_lenient) {
        fs_warn(self->run->ctx, "%s%.80s is both `%s` and `%s`", noun, field->name, rival, role);
        return FRAILSCAN_OK;
    }
    return FS_BAD_ARGUMENT(self->run->ctx, "`table`: %s%.80s cannot be both `%s` and `%s`", noun,
                           field->name, rival, role);
}

/* What the table, or else a setting, says is the column of this role; or NULL. */
static const char *given(const picker *self, const char *role)
{
    const char *fact = fs_find_fact(self->input->facts, role);
    const fs_given *value = fs_given_for(&self->run->values, role);
    return fact != NULL ? fact : value->is_set ? value->text : NULL;
}

static frailscan_status pick_named(picker *self, const char *role, const char *settings,
                                   const char *wanted)
{
    const fs_field *field = NULL;
    FS_TRY(find_column(self, settings, wanted, &field));
    add_role(self, role, field);
    return FRAILSCAN_OK;
}

/* The column that the role's setting names, or else `otherwise`. */
static frailscan_status pick_among(picker *self, const char *role, const char *settings,
                                   const char *otherwise)
{
    const char *name = given(self, role);
    FS_TRY(pick_named(self, role, settings, name != NULL ? name : otherwise));
    /* A patient's date is often the start of their follow-up too, and their age a covariate. */
    bool is_shared = fs_find_choice("date|age", role) >= 0 && given(self, "start") != NULL;
    return is_shared ? FRAILSCAN_OK : claim(self, role, self->roles.fields[self->roles.n - 1]);
}

static frailscan_status pick(picker *self, const char *role)
{
    return pick_among(self, role, fs_show("`%s`", role).text, role);
}

/* For a table whose columns have fixed names, or without a header, fixed places. */
static frailscan_status pick_fixed(picker *self, const char *role, const char *names, int place)
{
    const char *name = find_any(self->input, names);
    return pick_named(self, role, NULL,
                      !has_header(self->input) ? fs_show("%d", place).text
                      : name != NULL           ? name
                                               : role);
}

/* ---- The map ---- */

static frailscan_status pick_coordinates(picker *self)
{
    const fs_input *input = self->input;
    const char *x = find_any(input, "x|easting"), *y = find_any(input, "y|northing");
    const char *lon = find_any(input, "lon|longitude|long|lng");
    const char *lat = find_any(input, "lat|latitude");
    bool says_planar = given(self, "x") != NULL || given(self, "y") != NULL;
    bool says_degrees = given(self, "lon") != NULL || given(self, "lat") != NULL;
    if (!says_planar && !says_degrees && x && y && lon && lat) {
        fs_warn(
            self->run->ctx,
            "the coordinates are taken from \"%s\" and \"%s\", not from \"%s\" and \"%s\". Name "
            "them with `x` and `y`, or with `lon` and `lat`",
            x, y, lon, lat);
    }
    if (says_degrees || (!says_planar && lon && !(x && y))) {
        FS_TRY(pick_among(self, "lon", "`lon`", lon != NULL ? lon : "lon"));
        return pick_among(self, "lat", "`lat`", lat != NULL ? lat : "lat");
    }
    if (!says_planar && x == NULL && fs_input_is(input, "data")) {
        return FS_BAD_ARGUMENT(self->run->ctx,
                               "a `map` is needed, unless the data have coordinates");
    }
    FS_TRY(pick_among(self, "x", "`x` (or `lon`)", x != NULL ? x : "x"));
    return pick_among(self, "y", "`y` (or `lat`)", y != NULL ? y : "y");
}

/* Without ids, the units are numbered. Data have many columns, so theirs are not guessed. */
static frailscan_status pick_ids(picker *self)
{
    const char *name = given(self, "map_id"), *unit = given(self, "unit");
    unit = unit != NULL ? unit : "unit";
    if (name != NULL || has_column(self->input, unit)) {
        bool is_numbered = name != NULL && strcmp(name, "0") == 0;
        return is_numbered ? FRAILSCAN_OK
                           : pick_named(self, "map_id", "`map_id`", name ? name : unit);
    }
    if (fs_input_is(self->input, "data")) {
        return FRAILSCAN_OK;
    }
    const fs_field *field = self->input->fields;
    while (field != NULL && self->claims[field->number] != NULL) {
        field = field->next;
    }
    if (field == NULL) {
        return FS_BAD_DATA(self->run->ctx, -1,
                           "`table` has no ids. Add a column of them, or number the rows from 1 "
                           "with `map_id=0`");
    }
    add_role(self, "map_id", field);
    return FRAILSCAN_OK;
}

static frailscan_status pick_map(picker *self)
{
    const frailscan_analysis *analysis = self->run->analysis;
    if (analysis->graph != NULL && self->input->fields != NULL) {
        add_role(self, "map_id", self->input->fields);
        return FRAILSCAN_OK;
    }
    FS_TRY(analysis->polygons == NULL ? pick_coordinates(self) : FRAILSCAN_OK);
    return pick_ids(self);
}

/* The column named unit, or else the one named as the map's ids. */
static frailscan_status name_units(const picker *self, const char **name)
{
    const fs_input *map = fs_find_input(self->run->analysis->inputs, "map");
    *name = "unit";
    if (map == NULL || has_column(self->input, "unit")) {
        return FRAILSCAN_OK;
    }
    fs_roles of_map;
    FS_TRY(fs_choose_columns(self->run, map, &of_map));
    fs_speak_of(self->run, (fs_subject){FS_OF_TABLE, .input = self->input});
    const fs_field *ids = fs_field_for(&of_map, "map_id");
    *name = ids != NULL && has_column(self->input, ids->name) ? ids->name : "unit";
    return FRAILSCAN_OK;
}

static frailscan_status pick_units(picker *self, int place)
{
    const char *name = NULL;
    FS_TRY(name_units(self, &name));
    return pick_named(self, "unit", NULL,
                      has_header(self->input) ? name : fs_show("%d", place).text);
}

/* ---- The data ---- */

static frailscan_status pick_data_units(picker *self)
{
    const char *name = NULL;
    if (!fs_data_are_map(self->run)) {
        FS_TRY(name_units(self, &name));
        return pick_among(self, "unit", "`unit`", name);
    }
    FS_TRY(pick_map(self));
    const fs_field *ids = fs_field_for(&self->roles, "map_id");
    bool needs_none = ids == NULL && (given(self, "unit") == NULL || given(self, "map_id") != NULL);
    return needs_none ? FRAILSCAN_OK
                      : pick_among(self, "unit", "`unit`", ids != NULL ? ids->name : "unit");
}

static frailscan_status pick_those_at_risk(picker *self)
{
    if (fs_at_risk_input(self->run) != NULL) {
        return FRAILSCAN_OK;
    }
    bool only_population = given(self, "controls") == NULL &&
                           !has_column(self->input, "controls") &&
                           has_column(self->input, "population");
    bool takes_controls = (self->run->values.traits & FS_OF_BERNOULLI) &&
                          given(self, "population") == NULL && !only_population;
    return takes_controls ? pick_among(self, "controls", "`controls` or `population`", "controls")
                          : pick(self, "population");
}

/* The roles that need no setting. */
static frailscan_status pick_outcome(picker *self)
{
    unsigned traits = self->run->values.traits;
    if (traits & FS_OF_TIMES) {
        FS_TRY(given(self, "end") != NULL ? FRAILSCAN_OK : pick(self, "time"));
        return given(self, "censored") != NULL
                   ? FRAILSCAN_OK
                   : pick_among(self, "event", "`event` or `censored`", "event");
    }
    if (traits & FS_OF_CASES_ALONE) {
        return has_column(self->input, "cases") ? pick(self, "cases") : FRAILSCAN_OK;
    }
    FS_TRY(pick(self, traits & FS_OF_VALUES ? "value" : "cases"));
    return traits & FS_OF_VALUES ? FRAILSCAN_OK : pick_those_at_risk(self);
}

/* A factor may be listed as a covariate too, and keeps that place. */
static void add_listed(picker *self, const char *role, const fs_field *field)
{
    fs_roles *roles = &self->roles;
    for (int32_t i = 0; i < roles->n; i++) {
        bool is_covariate = strcmp(roles->names[i], "covariates") == 0;
        if (roles->fields[i] == field && (strcmp(roles->names[i], role) == 0 ||
                                          (is_covariate && strcmp(role, "factors") == 0))) {
            roles->names[i] = role;
            return;
        }
    }
    add_role(self, role, field);
}

static frailscan_status pick_list(picker *self, fs_given *value)
{
    const char *role = value->entry->name;
    FS_TRY(fs_split_value(self->run->ctx, &self->run->arena, value, has_column, self->input));
    for (int32_t i = 0; i < value->n_items; i++) {
        const fs_field *field = NULL;
        FS_TRY(find_column(self, fs_show("`%s`", role).text, value->items[i], &field));
        add_listed(self, role, field);
    }
    return FRAILSCAN_OK;
}

/* Only the units' column may have a second role, as a factor; and any that a life table goes by. */
static frailscan_status claim_listed(picker *self, int32_t first)
{
    const fs_roles *roles = &self->roles;
    for (int32_t i = first; i < roles->n; i++) {
        bool is_unit_factor = roles->fields[i] == fs_field_for(roles, "unit") &&
                              strcmp(roles->names[i], "factors") == 0;
        if (!is_unit_factor && strcmp(roles->names[i], "life_table_by") != 0) {
            FS_TRY(claim(self, roles->names[i], roles->fields[i]));
        }
    }
    return FRAILSCAN_OK;
}

static bool is_data_role(const picker *self, const fs_given *value, fs_setting_type type)
{
    const char *name = value->entry->name;
    const fs_term *term = fs_find_term(fs_data_kind(self->run), name);
    return value->entry->type == type && term != NULL && fs_is_role(term) &&
           given(self, name) != NULL && fs_find_input(self->run->analysis->inputs, name) == NULL &&
           strcmp(name, "unit") != 0;
}

static frailscan_status pick_data(picker *self)
{
    const fs_settings *values = &self->run->values;
    FS_TRY(pick_data_units(self));
    FS_TRY(pick_outcome(self));
    for (const fs_given *value = values->all; value < values->all + values->n; value++) {
        if (is_data_role(self, value, FS_AS_COLUMN) &&
            !fs_field_for(&self->roles, value->entry->name)) {
            FS_TRY(pick(self, value->entry->name));
        }
    }
    int32_t first_listed = self->roles.n;
    for (fs_given *value = values->all; value < values->all + values->n; value++) {
        FS_TRY(is_data_role(self, value, FS_AS_COLUMNS) ? pick_list(self, value) : FRAILSCAN_OK);
    }
    return claim_listed(self, first_listed);
}

/* ---- Those at risk, who go by the data's names ---- */

/* SaTScan's .pop file has id, date and population, and its .ctl file id, controls and perhaps a
 * date. The strata follow. */
static frailscan_status pick_in_order(picker *self, const fs_roles *of_data)
{
    const char *role = self->input->key;
    bool is_population = strcmp(role, "population") == 0;
    bool is_census = is_population && self->input->n_fields > 2;
    bool has_date = is_census || (!is_population && fs_field_for(of_data, "date") != NULL);
    FS_TRY(pick_fixed(self, "unit", "", 1));
    FS_TRY(pick_fixed(self, role, "", is_census ? 3 : 2));
    FS_TRY(has_date ? pick_fixed(self, "date", "", is_census ? 2 : 3) : FRAILSCAN_OK);
    for (int32_t i = 0, place = has_date ? 4 : 3; i < of_data->n; i++) {
        if (strcmp(of_data->names[i], "strata") == 0) {
            FS_TRY(pick_fixed(self, "strata", "", place++));
        }
    }
    return FRAILSCAN_OK;
}

/* What the table says of a role; or else the data's name for it, if the table has that. */
static const char *shared_name(const picker *self, const fs_roles *of_data, const char *role)
{
    const char *fact = fs_find_fact(self->input->facts, role);
    const fs_field *field = fs_field_for(of_data, role);
    const char *name = field != NULL ? field->name : fs_text_of(&self->run->values, role);
    return fact != NULL ? fact : has_column(self->input, name) ? name : NULL;
}

static frailscan_status pick_by_name(picker *self, const fs_roles *of_data)
{
    const char *role = self->input->key, *count = shared_name(self, of_data, role);
    const char *unit = shared_name(self, of_data, "unit"),
               *date = shared_name(self, of_data, "date");
    date = date != NULL ? date : find_any(self->input, "date|year");
    FS_TRY(unit != NULL ? pick_named(self, "unit", NULL, unit) : pick_units(self, 1));
    FS_TRY(pick_named(self, role, NULL, count != NULL ? count : role));
    FS_TRY(date != NULL ? pick_named(self, "date", NULL, date) : FRAILSCAN_OK);
    for (int32_t i = 0; i < of_data->n; i++) {
        if (strcmp(of_data->names[i], "strata") == 0) {
            FS_TRY(pick_named(self, "strata", NULL, of_data->fields[i]->name));
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status pick_at_risk(picker *self)
{
    const fs_input *data = fs_find_input(self->run->analysis->inputs, "data");
    fs_roles of_data = {0};
    FS_TRY(data != NULL ? fs_choose_columns(self->run, data, &of_data) : FRAILSCAN_OK);
    fs_speak_of(self->run, (fs_subject){FS_OF_TABLE, .input = self->input});
    return has_header(self->input) ? pick_by_name(self, &of_data) : pick_in_order(self, &of_data);
}

/* ---- The other tables ---- */

/* The intake works out a life table's layout. */
static frailscan_status pick_life_table(picker *self)
{
    for (const fs_field *field = self->input->fields; field != NULL; field = field->next) {
        add_role(self, "column", field);
    }
    return FRAILSCAN_OK;
}

static frailscan_status pick_curves(picker *self)
{
    FS_TRY(pick_units(self, 1));
    FS_TRY(pick_fixed(self, "time", "time", 2));
    return pick_fixed(self, "value", "value", 3);
}

static frailscan_status pick_sizes(picker *self)
{
    FS_TRY(pick_units(self, 1));
    return pick_fixed(self, "size", "size|patients|population", 2);
}

static frailscan_status pick_windows(picker *self)
{
    FS_TRY(pick_fixed(self, "window", "window", 1));
    return pick_units(self, 2);
}

/* R's and pandas' weights, and GeoDa's, follow the two ends of each link. */
static frailscan_status pick_neighbors(picker *self)
{
    const fs_input *input = self->input;
    const char *weight = find_any(input, "weight|weights");
    if (input->n_fields != 2 + (weight != NULL)) {
        return FS_BAD_DATA(self->run->ctx, -1,
                           "`table` has %d columns. It needs two of ids, with a row for each pair "
                           "of neighbours, and may have a third named weight",
                           input->n_fields);
    }
    const char *next = "from";
    for (const fs_field *field = input->fields; field != NULL; field = field->next) {
        add_role(self, field->name == weight ? "weight" : next, field);
        next = field->name == weight ? next : "to";
    }
    return FRAILSCAN_OK;
}

static frailscan_status pick_list_of_units(picker *self)
{
    return self->input->n_fields == 1 ? pick_named(self, "unit", NULL, "1") : pick_units(self, 1);
}

frailscan_status fs_choose_columns(fs_run *run, const fs_input *input, fs_roles *roles)
{
    static const struct {
        const char *kind;
        frailscan_status (*pick)(picker *);
    } ways[] = {{"data", pick_data},           {"map", pick_map},
                {"population", pick_at_risk},  {"controls", pick_at_risk},
                {"curves", pick_curves},       {"life_table", pick_life_table},
                {"sizes", pick_sizes},         {"windows", pick_windows},
                {"neighbors", pick_neighbors}, {NULL, pick_list_of_units}};
    int64_t most = run->values.n + input->n_fields;
    for (const fs_given *value = run->values.all; value < run->values.all + run->values.n;
         value++) {
        most +=
            value->entry->type == FS_AS_COLUMNS && value->text != NULL ? strlen(value->text) : 0;
    }
    picker self = {run, input,
                   .roles = {0, FS_NEW(&run->arena, const char *, most),
                             FS_NEW(&run->arena, const fs_field *, most)},
                   FS_NEW(&run->arena, const char *, input->n_fields + 1)};
    FS_CHECK_ARENA(run->ctx, &run->arena);
    size_t way = 0;
    while (ways[way].kind != NULL && !fs_input_is(input, ways[way].kind)) {
        way++;
    }
    fs_speak_of(run, (fs_subject){FS_OF_TABLE, .input = input});
    FS_TRY(ways[way].pick(&self));
    *roles = self.roles;
    return FRAILSCAN_OK;
}

frailscan_status fs_find_columns(fs_run *run, const fs_input *input, fs_roles *roles)
{
    FS_TRY(fs_choose_columns(run, input, roles));
    for (int32_t i = 0; i < roles->n; i++) {
        if (!fs_field_is_filled(roles->fields[i])) {
            return FS_BAD_ARGUMENT(run->ctx, "the column \"%s\" of `table` has no values: add them",
                                   fs_snippet_of(roles->fields[i]->name).text);
        }
    }
    return FRAILSCAN_OK;
}
