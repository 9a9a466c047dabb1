/* The columns of the data, and of a table of those at risk. */
#include <string.h>

#include "analysis/roles/picker.h"
#include "intake/terms.h"
#include "text/words.h"

/* ---- The data ---- */

static frailscan_status pick_data_units(fs_picker *self)
{
    const char *name = NULL;
    if (!fs_data_are_map(self->run)) {
        FS_TRY(fs_name_units(self, &name));
        return fs_pick_among(self, "unit", "`unit`", name);
    }
    FS_TRY(fs_pick_map(self));
    const fs_field *ids = fs_field_for(&self->roles, "map_id");
    bool needs_none = ids == NULL && (fs_column_given(self, "unit") == NULL ||
                                      fs_column_given(self, "map_id") != NULL);
    return needs_none ? FRAILSCAN_OK
                      : fs_pick_among(self, "unit", "`unit`", ids != NULL ? ids->name : "unit");
}

static frailscan_status pick_those_at_risk(fs_picker *self)
{
    if (fs_at_risk_input(self->run) != NULL) {
        return FRAILSCAN_OK;
    }
    bool only_population = fs_column_given(self, "controls") == NULL &&
                           !fs_has_column(self->input, "controls") &&
                           fs_has_column(self->input, "population");
    bool takes_controls = (self->run->values.traits & FS_OF_BERNOULLI) &&
                          fs_column_given(self, "population") == NULL && !only_population;
    return takes_controls
               ? fs_pick_among(self, "controls", "`controls` or `population`", "controls")
               : fs_pick(self, "population");
}

/* The roles that need no setting. */
static frailscan_status pick_outcome(fs_picker *self)
{
    unsigned traits = self->run->values.traits;
    if (traits & FS_OF_TIMES) {
        FS_TRY(fs_column_given(self, "end") != NULL ? FRAILSCAN_OK : fs_pick(self, "time"));
        return fs_column_given(self, "censored") != NULL
                   ? FRAILSCAN_OK
                   : fs_pick_among(self, "event", "`event` or `censored`", "event");
    }
    if (traits & FS_OF_CASES_ALONE) {
        return fs_has_column(self->input, "cases") ? fs_pick(self, "cases") : FRAILSCAN_OK;
    }
    FS_TRY(fs_pick(self, traits & FS_OF_VALUES ? "value" : "cases"));
    return traits & FS_OF_VALUES ? FRAILSCAN_OK : pick_those_at_risk(self);
}

/* A factor may be listed as a covariate too, and keeps that place. */
static void add_listed(fs_picker *self, const char *role, const fs_field *field)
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
    fs_add_role(self, role, field);
}

static frailscan_status pick_list(fs_picker *self, fs_given *value)
{
    const char *role = value->entry->name;
    FS_TRY(fs_split_value(self->run->ctx, &self->run->arena, value, fs_has_column, self->input));
    for (int32_t i = 0; i < value->n_items; i++) {
        const fs_field *field = NULL;
        FS_TRY(fs_find_column(self, fs_show("`%s`", role).text, value->items[i], &field));
        add_listed(self, role, field);
    }
    return FRAILSCAN_OK;
}

/* Only the units' column may have a second role, as a factor; and any that a life table goes by. */
static frailscan_status claim_listed(fs_picker *self, int32_t first)
{
    const fs_roles *roles = &self->roles;
    for (int32_t i = first; i < roles->n; i++) {
        bool is_unit_factor = roles->fields[i] == fs_field_for(roles, "unit") &&
                              strcmp(roles->names[i], "factors") == 0;
        if (!is_unit_factor && strcmp(roles->names[i], "life_table_by") != 0) {
            FS_TRY(fs_claim_column(self, roles->names[i], roles->fields[i]));
        }
    }
    return FRAILSCAN_OK;
}

static bool is_data_role(const fs_picker *self, const fs_given *value, fs_setting_type type)
{
    const char *name = value->entry->name;
    const fs_term *term = fs_find_term(fs_data_kind(self->run), name);
    return value->entry->type == type && term != NULL && fs_is_role(term) &&
           fs_column_given(self, name) != NULL &&
           fs_find_input(self->run->analysis->inputs, name) == NULL && strcmp(name, "unit") != 0;
}

frailscan_status fs_pick_data(fs_picker *self)
{
    const fs_settings *values = &self->run->values;
    FS_TRY(pick_data_units(self));
    FS_TRY(pick_outcome(self));
    for (const fs_given *value = values->all; value < values->all + values->n; value++) {
        if (is_data_role(self, value, FS_AS_COLUMN) &&
            !fs_field_for(&self->roles, value->entry->name)) {
            FS_TRY(fs_pick(self, value->entry->name));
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
static frailscan_status pick_in_order(fs_picker *self, const fs_roles *of_data)
{
    const char *role = self->input->key;
    bool is_population = strcmp(role, "population") == 0;
    bool is_census = is_population && self->input->n_fields > 2;
    bool has_date = is_census || (!is_population && fs_field_for(of_data, "date") != NULL);
    FS_TRY(fs_pick_fixed(self, "unit", "", 1));
    FS_TRY(fs_pick_fixed(self, role, "", is_census ? 3 : 2));
    FS_TRY(has_date ? fs_pick_fixed(self, "date", "", is_census ? 2 : 3) : FRAILSCAN_OK);
    for (int32_t i = 0, place = has_date ? 4 : 3; i < of_data->n; i++) {
        if (strcmp(of_data->names[i], "strata") == 0) {
            FS_TRY(fs_pick_fixed(self, "strata", "", place++));
        }
    }
    return FRAILSCAN_OK;
}

/* What the table says of a role; or else the data's name for it, if the table has that. */
static const char *shared_name(const fs_picker *self, const fs_roles *of_data, const char *role)
{
    const char *fact = fs_find_fact(self->input->facts, role);
    const fs_field *field = fs_field_for(of_data, role);
    const char *name = field != NULL ? field->name : fs_text_of(&self->run->values, role);
    return fact != NULL ? fact : fs_has_column(self->input, name) ? name : NULL;
}

static frailscan_status pick_by_name(fs_picker *self, const fs_roles *of_data)
{
    const char *role = self->input->key, *count = shared_name(self, of_data, role);
    const char *unit = shared_name(self, of_data, "unit"),
               *date = shared_name(self, of_data, "date");
    date = date != NULL ? date : fs_find_any_column(self->input, "date|year");
    FS_TRY(unit != NULL ? fs_pick_named(self, "unit", NULL, unit) : fs_pick_units(self, 1));
    FS_TRY(fs_pick_named(self, role, NULL, count != NULL ? count : role));
    FS_TRY(date != NULL ? fs_pick_named(self, "date", NULL, date) : FRAILSCAN_OK);
    for (int32_t i = 0; i < of_data->n; i++) {
        if (strcmp(of_data->names[i], "strata") == 0) {
            FS_TRY(fs_pick_named(self, "strata", NULL, of_data->fields[i]->name));
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_pick_at_risk(fs_picker *self)
{
    const fs_input *data = fs_find_input(self->run->analysis->inputs, "data");
    fs_roles of_data = {0};
    FS_TRY(data != NULL ? fs_choose_columns(self->run, data, &of_data) : FRAILSCAN_OK);
    fs_speak_of(self->run, (fs_subject){FS_OF_TABLE, .input = self->input});
    return fs_has_header(self->input) ? pick_by_name(self, &of_data)
                                      : pick_in_order(self, &of_data);
}
