/* From the given tables, through the intake, to a data set. */
#include <string.h>

#include "analysis/columns.h"
#include "intake/table.h"
#include "text/words.h"

/* A table on its way to the intake. */
typedef struct {
    fs_run *run;
    const fs_input *input;
    fs_roles roles;
    frailscan_table *table;
} feed;

static bool is_in_use(const feed *self, const char *column)
{
    const fs_column *at = self->table->columns;
    while (at != NULL && strcmp(at->name, column) != 0) {
        at = at->next;
    }
    return at != NULL;
}

/* ---- Lists of values ---- */

/* Only a comma before a space is looked for, since a search takes a pass over the labels. */
static bool is_a_cell(const void *subject, const char *text)
{
    const fs_roles *roles = &((const feed *)subject)->roles;
    const char *equals = strchr(text, '=');
    const char *value = equals != NULL ? equals + 1 : text;
    for (int32_t i = 0; i < roles->n && strstr(value, ", ") != NULL; i++) {
        for (int32_t code = 0; code < roles->fields[i]->n_labels; code++) {
            if (fs_compare_folded(roles->fields[i]->labels[code], value) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool suits_a_column(const fs_input *input, const char *item)
{
    const fs_field *field = input->fields;
    while (field != NULL && fs_missing_code_for(item, field->name, field->number) == NULL) {
        field = field->next;
    }
    return field != NULL;
}

static bool is_a_missing_code(const void *subject, const char *item)
{
    const char *equals = strchr(item, '=');
    return suits_a_column(((const feed *)subject)->input, item) &&
           ((equals != NULL && strchr(equals, ',') == NULL) || is_a_cell(subject, item));
}

/* Whether "age=999" names a column exactly, and so not this one, whose name is "Age". */
static bool names_another(const fs_input *input, const char *item, const fs_field *field)
{
    size_t length = strcspn(item, "=");
    const fs_field *exact = item[length] == '=' ? input->fields : NULL;
    while (exact != NULL &&
           (strncmp(exact->name, item, length) != 0 || exact->name[length] != '\0')) {
        exact = exact->next;
    }
    return exact != NULL && strcmp(exact->name, field->name) != 0;
}

/* The other tables need not have a column that the setting names for the data. */
static frailscan_status pass_missing(const feed *self, const fs_given *missing)
{
    frailscan_context *ctx = self->run->ctx;
    for (int32_t item = 0; item < missing->n_items; item++) {
        if (fs_input_is(self->input, "data") &&
            !suits_a_column(self->input, missing->items[item])) {
            return FS_BAD_ARGUMENT(ctx, "`missing=%s` names a column that `table` does not have",
                                   fs_snippet_of(missing->items[item]).text);
        }
        for (int32_t i = 0; i < self->roles.n; i++) {
            const fs_field *field = self->roles.fields[i];
            const char *code =
                fs_missing_code_for(missing->items[item], field->name, field->number);
            if (code != NULL && is_in_use(self, field->name) &&
                !names_another(self->input, missing->items[item], field)) {
                FS_TRY(frailscan_table_set(ctx, self->table, field->name, "missing", code));
            }
        }
    }
    return FRAILSCAN_OK;
}

/* ---- Filling the table ---- */

static frailscan_status pass_value(const feed *self, fs_given *value)
{
    fs_run *run = self->run;
    const char *name = value->entry->name;
    frailscan_term form = frailscan_table_term(self->table->kind, name);
    if (form == FRAILSCAN_TERM_SETTING) {
        return frailscan_table_set(run->ctx, self->table, NULL, name, value->text);
    }
    if (strcmp(name, "missing") == 0) {
        /* The data say how the list is split, though other tables are read first. */
        fs_given own = *value, *split = fs_input_is(self->input, "data") ? value : &own;
        FS_TRY(fs_split_value(run->ctx, &run->arena, split, is_a_missing_code, self));
        return self->table->kind != FRAILSCAN_TABLE_LIFE ? pass_missing(self, split) : FRAILSCAN_OK;
    }
    FS_TRY(form == FRAILSCAN_TERM_LIST
               ? fs_split_value(run->ctx, &run->arena, value, is_a_cell, self)
               : FRAILSCAN_OK);
    for (int32_t i = 0; form == FRAILSCAN_TERM_LIST && i < value->n_items; i++) {
        FS_TRY(frailscan_table_set(run->ctx, self->table, NULL, name, value->items[i]));
    }
    return FRAILSCAN_OK;
}

static frailscan_status pass_fact(const feed *self, const fs_fact *fact)
{
    const fs_field *field = fact->column != NULL ? fs_field_named(self->input, fact->column) : NULL;
    if (fact->column != NULL && field == NULL) {
        return FS_BAD_ARGUMENT(self->run->ctx,
                               "`table` has no column \"%s\", of which \"%s\" was said",
                               fs_snippet_of(fact->column).text, fact->name);
    }
    bool is_setting = frailscan_table_term(self->table->kind, fact->name) >= FRAILSCAN_TERM_SETTING;
    return is_setting && (field == NULL || is_in_use(self, field->name))
               ? frailscan_table_set(self->run->ctx, self->table,
                                     field != NULL ? field->name : NULL, fact->name, fact->value)
               : FRAILSCAN_OK;
}

/* Data that are the map too, and have no ids, are a unit to a row. */
static frailscan_status pass_row_numbers(const feed *self)
{
    int32_t n = self->input->n_rows;
    double *numbers = FS_NEW(&self->run->arena, double, n);
    FS_CHECK_ARENA(self->run->ctx, &self->run->arena);
    for (int32_t row = 0; row < n; row++) {
        numbers[row] = row + 1;
    }
    return frailscan_table_add_column(self->run->ctx, self->table, "unit", "location", n, numbers,
                                      NULL, 0, NULL);
}

static frailscan_status pass_columns(const feed *self)
{
    frailscan_table_kind kind = self->table->kind;
    if (fs_input_is(self->input, "data") && fs_field_for(&self->roles, "unit") == NULL) {
        FS_TRY(pass_row_numbers(self));
    }
    for (int32_t i = 0; i < self->roles.n; i++) {
        const fs_field *field = self->roles.fields[i];
        if (frailscan_table_term(kind, self->roles.names[i]) != FRAILSCAN_TERM_NONE) {
            FS_TRY(frailscan_table_add_column(
                self->run->ctx, self->table, self->roles.names[i], field->name, self->input->n_rows,
                field->numbers, field->codes, field->n_labels, (const char *const *)field->labels));
        }
    }
    return FRAILSCAN_OK;
}

/* A life table is told the patients' names for the columns that it shares with them. */
static frailscan_status pass_shared_names(const feed *self)
{
    fs_run *run = self->run;
    fs_input *data = NULL;
    fs_roles of_data;
    FS_TRY(fs_need_input(run, "data", &data));
    FS_TRY(fs_choose_columns(run, data, &of_data));
    fs_speak_of(run, (fs_subject){FS_OF_TABLE, .input = self->input});
    for (int32_t i = 0; i < of_data.n; i++) {
        if (strcmp(of_data.names[i], "life_table_by") == 0) {
            FS_TRY(frailscan_table_set(run->ctx, self->table, NULL, "shared",
                                       of_data.fields[i]->name));
        }
    }
    return self->input->is_required
               ? frailscan_table_set(run->ctx, self->table, NULL, "optional", "no")
               : FRAILSCAN_OK;
}

static frailscan_status fill_and_read(feed *self, frailscan_intake **intake)
{
    fs_run *run = self->run;
    const fs_settings *values = &run->values;
    self->table->borrows = true;
    FS_TRY(pass_columns(self));
    for (fs_given *value = values->all; value < values->all + values->n; value++) {
        bool applies = value->is_set && value->text != NULL && values->task == FS_SCAN;
        FS_TRY(applies ? pass_value(self, value) : FRAILSCAN_OK);
    }
    for (const fs_fact *fact = self->input->facts; fact != NULL; fact = fact->next) {
        FS_TRY(pass_fact(self, fact));
    }
    FS_TRY(self->table->kind == FRAILSCAN_TABLE_LIFE ? pass_shared_names(self) : FRAILSCAN_OK);
    return run->second != NULL
               ? frailscan_intake_new_against(run->ctx, self->table, run->ids, run->second, intake)
               : frailscan_intake_new(run->ctx, self->table, run->ids, intake);
}

static bool is_used_once(const fs_run *run)
{
    const char *once = fs_find_fact(run->analysis->facts, "once");
    return once != NULL && strcmp(once, "yes") == 0 && !run->reads_alone;
}

frailscan_status fs_take_in(fs_run *run, fs_input *input, frailscan_table_kind kind,
                            frailscan_intake **intake)
{
    feed self = {.run = run, .input = input};
    FS_TRY(fs_find_columns(run, input, &self.roles));
    FS_TRY(frailscan_table_new(run->ctx, kind, input->n_rows > 0 ? input->n_rows : 0, &self.table));
    frailscan_status status = fill_and_read(&self, intake);
    frailscan_table_free(self.table);
    if (status == FRAILSCAN_OK && is_used_once(run) && fs_input_is(input, "data")) {
        fs_input_drop_cells(input);
    }
    return status;
}

/* ---- The data ---- */

static bool are_of_one_file(const fs_input *a, const fs_input *b)
{
    const char *first = fs_find_fact(a->facts, "file_name");
    const char *second = b != NULL ? fs_find_fact(b->facts, "file_name") : NULL;
    return first != NULL && second != NULL && strcmp(first, second) == 0;
}

/* Each part is read against those before it. Says how many rates it had. */
static frailscan_status add_rates(fs_run *run, fs_input *input, int64_t *n_rates)
{
    frailscan_intake *longer = NULL;
    FS_TRY(fs_take_in(run, input, FRAILSCAN_TABLE_LIFE, &longer));
    frailscan_intake_free(run->second);
    run->second = longer;
    return frailscan_intake_rows(run->ctx, longer, NULL, NULL, n_rates, NULL);
}

/* A workbook's sheets of contents and notes are optional. If all its sheets are passed over, the
 * largest is made to say why. */
static frailscan_status read_life_table(fs_run *run)
{
    fs_input *input = NULL, largest = {0};
    int64_t n_in_file = 0;
    FS_TRY(fs_need_input(run, "life_table", &input));
    for (fs_input *next = NULL; input != NULL; input = next) {
        int64_t n_rates = 0;
        FS_TRY(add_rates(run, input, &n_rates));
        n_in_file += n_rates;
        largest = input->n_rows >= largest.n_rows ? *input : largest;
        next = fs_find_input(input->next, "life_table");
        if (are_of_one_file(input, next)) {
            continue;
        }
        if (n_in_file == 0) {
            largest.is_required = true;
            fs_input *copy = FS_COPY(&run->arena, fs_input, 1, &largest);
            FS_CHECK_ARENA(run->ctx, &run->arena);
            FS_TRY(add_rates(run, copy, &n_rates));
        }
        n_in_file = largest.n_rows = 0;
    }
    return FRAILSCAN_OK;
}

static frailscan_status read_second_table(fs_run *run)
{
    fs_input *input = fs_at_risk_input(run);
    if (input != NULL) {
        return fs_take_in(run, input, FRAILSCAN_TABLE_AT_RISK, &run->second);
    }
    return fs_is_set(&run->values, "life_table") ? read_life_table(run) : FRAILSCAN_OK;
}

/* Makes the table's rows, which the intake's elements come from, the subject of messages. */
static frailscan_status note_rows(fs_run *run, const fs_input *input,
                                  const frailscan_intake *intake)
{
    const int32_t *rows = NULL;
    fs_speak_of(run, (fs_subject){FS_OF_ELEMENTS, .input = input});
    FS_TRY(frailscan_intake_rows(run->ctx, intake, NULL, NULL, &run->n_elements, &rows));
    run->element_rows = FS_COPY(&run->arena, int32_t, run->n_elements, rows);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_read_data(fs_run *run)
{
    fs_input *data = NULL;
    FS_TRY(fs_need_input(run, "data", &data));
    FS_TRY(read_second_table(run));
    FS_TRY(fs_take_in(run, data, fs_data_kind(run), &run->intake));
    frailscan_intake_free(run->second);
    run->second = NULL;
    FS_TRY(note_rows(run, data, run->intake));
    return fs_record_rows(run);
}

frailscan_status fs_make_data_set(fs_run *run)
{
    if (fs_data_kind(run) == FRAILSCAN_TABLE_AREAL) {
        return frailscan_intake_areal(run->ctx, run->intake, &run->areal);
    }
    FS_TRY(frailscan_intake_survival(run->ctx, run->intake, &run->patients));
    return fs_apply_settings(run, FS_ON_PATIENTS);
}

/* ---- Curves ---- */

static void release_intake(void *intake)
{
    frailscan_intake_free(intake);
}

static void release_curves(void *curves)
{
    frailscan_curves_free(curves);
}

/* What a table of curves says of its basis holds over the settings. */
static frailscan_status find_basis(fs_run *run, const fs_input *input, fs_settings *own)
{
    static const char *const names[] = {"basis", "basis_size", "inertia"};
    *own = run->values;
    own->all = FS_COPY(&run->arena, fs_given, own->n, own->all);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        fs_given *value = fs_given_for(own, names[i]);
        const char *fact = fs_find_fact(input->facts, names[i]);
        FS_TRY(fact != NULL ? fs_check_value(run->ctx, own, value->entry, fact) : FRAILSCAN_OK);
        value->text = fact != NULL ? fact : value->text;
    }
    return FRAILSCAN_OK;
}

static frailscan_status attach_curves(fs_run *run, const fs_input *input, frailscan_curves *curves)
{
    frailscan_context *ctx = run->ctx;
    fs_settings own;
    FS_TRY(find_basis(run, input, &own));
    fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "inertia"});
    FS_TRY(frailscan_curves_set_inertia(ctx, curves, fs_number_of(&own, "inertia")));
    frailscan_status status =
        frailscan_curves_set_basis(ctx, curves, (frailscan_basis)fs_choice_of(&own, "basis"),
                                   (int32_t)fs_count_of(&own, "basis_size"));
    fs_speak_of(run, status == FRAILSCAN_BAD_ARGUMENT
                         ? (fs_subject){FS_OF_SETTING, .setting = "basis_size"}
                         : (fs_subject){FS_OF_ELEMENTS, .input = input});
    FS_TRY(status);
    const char *colon = strchr(input->key, ':');
    const char *name = colon != NULL ? colon + 1 : input->key;
    return run->patients != NULL ? frailscan_survival_add_curves(ctx, run->patients, name, curves)
                                 : frailscan_areal_add_curves(ctx, run->areal, name, curves);
}

static frailscan_status read_curves(fs_run *run, fs_input *input, fs_arena *scratch)
{
    frailscan_intake *intake = NULL;
    frailscan_curves *curves = NULL;
    FS_TRY(fs_take_in(run, input, FRAILSCAN_TABLE_CURVES, &intake));
    fs_arena_on_free(scratch, release_intake, intake);
    FS_CHECK_ARENA(run->ctx, scratch);
    FS_TRY(note_rows(run, input, intake));
    FS_TRY(frailscan_intake_curves(run->ctx, intake, &curves));
    fs_arena_on_free(scratch, release_curves, curves);
    FS_CHECK_ARENA(run->ctx, scratch);
    return attach_curves(run, input, curves);
}

frailscan_status fs_add_curves(fs_run *run)
{
    fs_input *input = NULL;
    int64_t n_elements = run->n_elements;
    const int32_t *element_rows = run->element_rows;
    FS_TRY(fs_is_set(&run->values, "curves") ? fs_need_input(run, "curves", &input) : FRAILSCAN_OK);
    for (; input != NULL; input = fs_find_input(input->next, "curves")) {
        fs_arena scratch = {0};
        frailscan_status status = read_curves(run, input, &scratch);
        fs_arena_free(&scratch);
        FS_TRY(status);
    }
    run->n_elements = n_elements;
    run->element_rows = element_rows;
    return FRAILSCAN_OK;
}
