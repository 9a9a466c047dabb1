#include "analysis/roles/picker.h"

#include <string.h>

#include "text/words.h"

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

const fs_field *fs_field_named(const fs_input *input, const char *name)
{
    const fs_field *field = input->fields;
    while (field != NULL && strcmp(field->name, name) != 0) {
        field = field->next;
    }
    if (field == NULL) {
        count_named(input, name, fs_compare_folded, &field);
    }
    return field;
}

bool fs_has_column(const void *input, const char *name)
{
    const fs_field *first = NULL;
    return name != NULL && find_named(input, name, &first) > 0;
}

const char *fs_find_any_column(const fs_input *input, const char *names)
{
    const fs_field *field = NULL;
    for (int i = 0; field == NULL && fs_choice_at(names, i).text[0] != '\0'; i++) {
        find_named(input, fs_choice_at(names, i).text, &field);
    }
    return field != NULL ? field->name : NULL;
}

bool fs_has_header(const fs_input *input)
{
    const fs_field *field = input->fields;
    while (field != NULL && !field->is_named) {
        field = field->next;
    }
    return field != NULL;
}

/* `settings` are those by which the caller could choose another, or NULL. */
static frailscan_status refuse_absent(const fs_picker *self, const char *settings,
                                      const char *wanted)
{
    const fs_input *input = self->input;
    frailscan_context *ctx = self->run->ctx;
    fs_shown mend =
        settings != NULL ? fs_show("Choose one with %s", settings) : fs_show("Name its columns");
    if (!fs_has_header(input)) {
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

frailscan_status fs_find_column(const fs_picker *self, const char *settings, const char *wanted,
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

void fs_add_role(fs_picker *self, const char *role, const fs_field *field)
{
    self->roles.names[self->roles.n] = role;
    self->roles.fields[self->roles.n++] = field;
}

frailscan_status fs_claim_column(fs_picker *self, const char *role, const fs_field *field)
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

const char *fs_column_given(const fs_picker *self, const char *role)
{
    const char *fact = fs_find_fact(self->input->facts, role);
    const fs_given *value = fs_given_for(&self->run->values, role);
    return fact != NULL ? fact : value->is_set ? value->text : NULL;
}

frailscan_status fs_pick_named(fs_picker *self, const char *role, const char *settings,
                               const char *wanted)
{
    const fs_field *field = NULL;
    FS_TRY(fs_find_column(self, settings, wanted, &field));
    fs_add_role(self, role, field);
    return FRAILSCAN_OK;
}

frailscan_status fs_pick_among(fs_picker *self, const char *role, const char *settings,
                               const char *otherwise)
{
    const char *name = fs_column_given(self, role);
    FS_TRY(fs_pick_named(self, role, settings, name != NULL ? name : otherwise));
    /* A patient's date is often the start of their follow-up too, and their age a covariate. */
    bool is_shared =
        fs_find_choice("date|age", role) >= 0 && fs_column_given(self, "start") != NULL;
    return is_shared ? FRAILSCAN_OK
                     : fs_claim_column(self, role, self->roles.fields[self->roles.n - 1]);
}

frailscan_status fs_pick(fs_picker *self, const char *role)
{
    return fs_pick_among(self, role, fs_show("`%s`", role).text, role);
}

frailscan_status fs_pick_fixed(fs_picker *self, const char *role, const char *names, int place)
{
    const char *name = fs_find_fact(self->input->facts, role);
    name = name != NULL ? name : fs_find_any_column(self->input, names);
    return fs_pick_named(self, role, NULL,
                         name != NULL                 ? name
                         : fs_has_header(self->input) ? role
                                                      : fs_show("%d", place).text);
}
