#include "analysis/columns.h"

#include <string.h>

#include "analysis/roles/picker.h"
#include "text/words.h"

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

/* ---- The small tables ---- */

/* The intake works out a life table's layout. */
static frailscan_status pick_life_table(fs_picker *self)
{
    for (const fs_field *field = self->input->fields; field != NULL; field = field->next) {
        fs_add_role(self, "column", field);
    }
    return FRAILSCAN_OK;
}

static frailscan_status pick_curves(fs_picker *self)
{
    FS_TRY(fs_pick_units(self, 1));
    FS_TRY(fs_pick_fixed(self, "time", "time", 2));
    return fs_pick_fixed(self, "value", "value", 3);
}

static frailscan_status pick_sizes(fs_picker *self)
{
    FS_TRY(fs_pick_units(self, 1));
    return fs_pick_fixed(self, "size", "size|patients|population", 2);
}

static frailscan_status pick_windows(fs_picker *self)
{
    FS_TRY(fs_pick_fixed(self, "window", "window", 1));
    return fs_pick_units(self, 2);
}

/* R's and pandas' weights, and GeoDa's, follow the two ends of each link. */
static frailscan_status pick_neighbors(fs_picker *self)
{
    const fs_input *input = self->input;
    const char *weight = fs_find_any_column(input, "weight|weights");
    if (input->n_fields != 2 + (weight != NULL)) {
        return FS_BAD_DATA(self->run->ctx, -1,
                           "`table` has %d columns. It needs two of ids, with a row for each pair "
                           "of neighbours, and may have a third named weight",
                           input->n_fields);
    }
    const char *next = "from";
    for (const fs_field *field = input->fields; field != NULL; field = field->next) {
        fs_add_role(self, field->name == weight ? "weight" : next, field);
        next = field->name == weight ? next : "to";
    }
    return FRAILSCAN_OK;
}

static frailscan_status pick_list_of_units(fs_picker *self)
{
    return self->input->n_fields == 1 ? fs_pick_named(self, "unit", NULL, "1")
                                      : fs_pick_units(self, 1);
}

/* ---- Any table ---- */

frailscan_status fs_choose_columns(fs_run *run, const fs_input *input, fs_roles *roles)
{
    static const struct {
        const char *kind;
        frailscan_status (*pick)(fs_picker *);
    } ways[] = {{"data", fs_pick_data},          {"map", fs_pick_map},
                {"population", fs_pick_at_risk}, {"controls", fs_pick_at_risk},
                {"curves", pick_curves},         {"life_table", pick_life_table},
                {"sizes", pick_sizes},           {"windows", pick_windows},
                {"neighbors", pick_neighbors},   {NULL, pick_list_of_units}};
    int64_t most = run->values.n + input->n_fields;
    for (const fs_given *value = run->values.all; value < run->values.all + run->values.n;
         value++) {
        bool lists_columns = value->entry->type == FS_AS_COLUMNS && value->text != NULL;
        most += lists_columns ? (int64_t)strlen(value->text) : 0;
    }
    fs_picker self = {run, input,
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
