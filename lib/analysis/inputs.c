#include "analysis/inputs.h"

#include <math.h>
#include <string.h>

#include "analysis/analysis.h"
#include "base/check.h"
#include "intake/names.h"
#include "intake/terms.h"
#include "text/spelling.h"
#include "text/words.h"

fs_input *fs_input_free(fs_input *self)
{
    fs_input *next = self->next;
    fs_arena_free(&self->cells);
    fs_arena_free(&self->arena);
    return next;
}

void fs_input_drop_cells(fs_input *self)
{
    fs_arena_free(&self->cells);
    for (fs_field *field = self->fields; field != NULL; field = field->next) {
        *field = (fs_field){field->next, field->name, field->number, .is_named = field->is_named};
    }
}

bool fs_input_is(const fs_input *self, const char *kind)
{
    size_t length = strcspn(self->key, ":");
    return strncmp(self->key, kind, length) == 0 && kind[length] == '\0';
}

fs_input *fs_find_input(fs_input *self, const char *kind)
{
    while (self != NULL && !fs_input_is(self, kind)) {
        self = self->next;
    }
    return self;
}

const char *fs_find_fact(const fs_fact *facts, const char *name)
{
    const char *value = NULL;
    for (; facts != NULL; facts = facts->next) {
        value = facts->column == NULL && strcmp(facts->name, name) == 0 ? facts->value : value;
    }
    return value;
}

const char *fs_field_text(const fs_field *field, int32_t row, fs_numeral *room)
{
    if (field->codes != NULL && field->codes[row] >= 0) {
        return field->labels[field->codes[row]];
    }
    double number = field->numbers != NULL ? field->numbers[row] : NAN;
    *room = isnan(number) ? (fs_numeral){""} : fs_numeral_of(number);
    return room->text;
}

double fs_field_number(const fs_field *field, int32_t row)
{
    double number = field->numbers != NULL ? field->numbers[row] : NAN;
    bool is_text = field->codes != NULL && field->codes[row] >= 0;
    return !is_text || fs_parse_number(field->labels[field->codes[row]], FS_MARK_POINT, &number)
               ? number
               : NAN;
}

/* ---- Tables ---- */

static bool names_a_table(const fs_entry *entry)
{
    return entry->type == FS_AS_TABLE || entry->type == FS_AS_TABLES ||
           entry->type == FS_AS_UNITS || fs_find_choice("population|controls", entry->name) >= 0;
}

static frailscan_status check_key(frailscan_context *ctx, const fs_settings *values,
                                  const char *key)
{
    size_t length = strcspn(key, ":");
    const fs_entry *entry = fs_find_entry(key, length);
    if (entry != NULL && names_a_table(entry)) {
        return key[length] == '\0' || fs_find_choice("life_table|curves", entry->name) >= 0
                   ? FRAILSCAN_OK
                   : FS_BAD_ARGUMENT(ctx, "there can be only one table \"%s\"", entry->name);
    }
    fs_guess guess = {.typed = key};
    for (const fs_given *value = values->all; value < values->all + values->n; value++) {
        if (names_a_table(value->entry)) {
            fs_guess_consider(&guess, value->entry->name);
        }
    }
    return guess.best != NULL
               ? FS_BAD_ARGUMENT(ctx, "there is no table \"%s\"; did you mean \"%s\"?",
                                 fs_snippet_of(key).text, guess.best)
               : FS_BAD_ARGUMENT(ctx, "there is no table \"%s\"", fs_snippet_of(key).text);
}

/* Where the list has the table with this key, or else its end. */
static fs_input **place_of(fs_input **list, const char *key)
{
    while (*list != NULL && strcmp((*list)->key, key) != 0) {
        list = &(*list)->next;
    }
    return list;
}

frailscan_status fs_draft_input(frailscan_context *ctx, const frailscan_analysis *analysis,
                                const char *table, fs_input *draft)
{
    FS_NEED(ctx, table);
    FS_TRY(check_key(ctx, &analysis->values, table));
    fs_input *list = analysis->inputs;
    const fs_input *old = *place_of(&list, table);
    *draft = old != NULL ? *old : (fs_input){.key = table, .n_rows = -1};
    draft->arena = draft->cells = (fs_arena){0};
    return FRAILSCAN_OK;
}

frailscan_status fs_adopt_draft(frailscan_context *ctx, frailscan_analysis *analysis,
                                fs_input *draft, frailscan_status status)
{
    fs_input **place = place_of(&analysis->inputs, draft->key), *self = *place;
    if (status == FRAILSCAN_OK && self == NULL) {
        draft->key = fs_copy_text(&draft->arena, draft->key);
        self = FS_NEW(&draft->arena, fs_input, 1);
    }
    if (status != FRAILSCAN_OK || draft->arena.failed) {
        fs_input_free(draft);
        return status != FRAILSCAN_OK ? status : FS_NO_MEMORY(ctx);
    }
    fs_arena_move(&draft->arena, &self->arena);
    fs_arena_move(&draft->cells, &self->cells);
    *self = *draft;
    *place = self;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_remove(frailscan_context *ctx, frailscan_analysis *analysis,
                                           const char *table)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, table);
    FS_TRY(check_key(ctx, &analysis->values, table));
    fs_input **place = place_of(&analysis->inputs, table);
    *place = *place != NULL ? fs_input_free(*place) : NULL;
    return FRAILSCAN_OK;
}

/* ---- Columns ---- */

static frailscan_status check_cells(frailscan_context *ctx, const fs_input *input, int64_t n,
                                    const fs_field *field)
{
    FS_TRY(fs_check_count(ctx, "n", n, 0, FS_MAX_COUNT));
    if (n > 0 && !fs_field_is_filled(field)) {
        return FS_BAD_ARGUMENT(ctx, "the column's values are NULL");
    }
    if (input->n_rows >= 0 && n != input->n_rows) {
        return FS_BAD_ARGUMENT(ctx, "%s: the column \"%s\" has %lld rows, and the others have %d",
                               input->key, fs_snippet_of(field->name ? field->name : "").text,
                               (long long)n, input->n_rows);
    }
    for (int32_t row = 0; field->codes != NULL && row < n; row++) {
        if (field->codes[row] < -1 || field->codes[row] >= field->n_labels) {
            return FS_FAIL(ctx, FRAILSCAN_BAD_ARGUMENT, row,
                           "codes[%d] is %d, but there are %d labels", row, field->codes[row],
                           field->n_labels);
        }
    }
    return FRAILSCAN_OK;
}

/* A declared header has a place for the column already: of several with its name, one that was
 * chosen. Any other table grows. */
static frailscan_status find_place(frailscan_context *ctx, fs_input *draft, const char *name,
                                   fs_field ***place)
{
    fs_field **link = &draft->fields;
    *place = name == NULL ? &draft->row_names : NULL;
    for (; name != NULL && *link != NULL; link = &(*link)->next) {
        bool is_free = strcmp((*link)->name, name) == 0 && !fs_field_is_filled(*link);
        if (is_free && (*place == NULL || ((*link)->is_chosen && !(**place)->is_chosen))) {
            *place = link;
        }
    }
    if (*place == NULL && draft->is_declared) {
        return FS_BAD_ARGUMENT(ctx, "the header of %s has no column \"%s\" to fill", draft->key,
                               fs_snippet_of(name).text);
    }
    *place = *place != NULL ? *place : link;
    return FRAILSCAN_OK;
}

/* Makes all that the column needs. Nothing is linked, as the draft shares the table's lists. */
static frailscan_status copy_field(frailscan_context *ctx, fs_input *draft, int64_t n,
                                   const char *const *labels, fs_field **field)
{
    fs_field given = **field;
    fs_arena *cells = given.name != NULL ? &draft->cells : &draft->arena;
    FS_TRY(fs_copy_texts(ctx, cells, "labels", given.n_labels, labels, &given.labels));
    given.numbers =
        given.numbers != NULL || n == 0 ? FS_COPY(cells, double, n, given.numbers) : NULL;
    given.codes = given.codes != NULL ? FS_COPY(cells, int32_t, n, given.codes) : NULL;
    given.name = fs_copy_text(&draft->arena, given.name != NULL ? given.name : "");
    *field = FS_COPY(&draft->arena, fs_field, 1, &given);
    FS_CHECK_ARENA(ctx, cells);
    FS_CHECK_ARENA(ctx, &draft->arena);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_add_column(frailscan_context *ctx, frailscan_analysis *analysis,
                                               const char *table, const char *column, int64_t n,
                                               const double *numbers, const int32_t *codes,
                                               int64_t n_labels, const char *const *labels)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_TRY(fs_check_count(ctx, "n_labels", n_labels, 0, FS_MAX_COUNT));
    fs_input draft;
    fs_field **place = NULL;
    fs_field *field = &(fs_field){
        .name = column, .numbers = numbers, .codes = codes, .n_labels = (int32_t)n_labels};
    FS_TRY(fs_draft_input(ctx, analysis, table, &draft));
    FS_TRY(check_cells(ctx, &draft, n, field));
    FS_TRY(find_place(ctx, &draft, column, &place));
    FS_TRY(fs_adopt_draft(ctx, analysis, &draft, copy_field(ctx, &draft, n, labels, &field)));

    fs_input *self = *place_of(&analysis->inputs, table);
    FS_TRY(find_place(ctx, self, column, &place));
    const fs_field *old = *place;
    field->next = old != NULL ? old->next : NULL;
    field->number = old != NULL ? old->number : column != NULL ? ++self->n_fields : 0;
    field->is_named = old != NULL ? old->is_named : field->name[0] != '\0';
    *place = field;
    self->n_rows = (int32_t)n;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_add_numbers(frailscan_context *ctx,
                                                frailscan_analysis *analysis, const char *table,
                                                const char *column, int64_t n,
                                                const double *numbers)
{
    return frailscan_analysis_add_column(ctx, analysis, table, column, n, numbers, NULL, 0, NULL);
}

frailscan_status frailscan_analysis_add_strings(frailscan_context *ctx,
                                                frailscan_analysis *analysis, const char *table,
                                                const char *column, int64_t n,
                                                const char *const *strings)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_TRY(fs_check_count(ctx, "n", n, 0, FS_MAX_COUNT));
    if (n > 0) {
        FS_NEED(ctx, strings);
    }
    fs_arena scratch = {0};
    fs_names labels = fs_names_new(&scratch, n);
    int32_t *codes = FS_TO_FILL(&scratch, int32_t, n);
    for (int64_t row = 0; !scratch.failed && row < n; row++) {
        codes[row] = strings[row] != NULL ? fs_names_add(&labels, (char *)strings[row]) : -1;
    }
    frailscan_status status =
        scratch.failed
            ? FS_NO_MEMORY(ctx)
            : frailscan_analysis_add_column(ctx, analysis, table, column, n, NULL, codes,
                                            labels.count, (const char *const *)labels.names);
    fs_arena_free(&scratch);
    return status;
}

/* ---- Facts ---- */

static bool is_known_fact(const char *table, const char *column, const char *fact)
{
    static const char of_tables[] =
        "name|row_noun|header_row|first_row|crs|basis|basis_size|inertia";
    if (table == NULL) {
        return column == NULL && fs_find_choice("warning|lenient|once|flags", fact) >= 0;
    }
    const fs_entry *entry = fs_find_entry(fact, strlen(fact));
    bool is_known = column == NULL && (fs_find_choice(of_tables, fact) >= 0 ||
                                       (entry != NULL && entry->type == FS_AS_COLUMN));
    for (size_t i = 0; i < FS_N_TERMS; i++) {
        is_known = is_known || (!fs_is_role(&FS_TERMS[i]) && strcmp(FS_TERMS[i].name, fact) == 0);
    }
    return is_known;
}

static fs_fact *new_fact(fs_arena *arena, const char *column, const char *name, const char *value)
{
    const fs_fact fact = {NULL, column != NULL ? fs_copy_text(arena, column) : NULL,
                          fs_copy_text(arena, name), fs_copy_text(arena, value)};
    return FS_COPY(arena, fs_fact, 1, &fact);
}

static void append_fact(fs_fact **list, fs_fact *fact)
{
    while (*list != NULL) {
        list = &(*list)->next;
    }
    *list = fact;
}

static frailscan_status describe_caller(frailscan_context *ctx, frailscan_analysis *self,
                                        const char *name, const char *value)
{
    if (strcmp(name, "warning") != 0 && fs_find_choice("yes|no", value) < 0) {
        return FS_BAD_ARGUMENT(ctx, "%s takes yes or no, not \"%s\"", name,
                               fs_snippet_of(value).text);
    }
    fs_arena arena = {0};
    fs_fact *fact = new_fact(&arena, NULL, name, value);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    fs_arena_move(&self->arena, &arena);
    append_fact(&self->facts, fact);
    bool is_on = strcmp(value, "yes") == 0;
    self->values.is_lenient = strcmp(name, "lenient") == 0 ? is_on : self->values.is_lenient;
    self->values.takes_files = strcmp(name, "flags") == 0 ? is_on : self->values.takes_files;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_describe(frailscan_context *ctx, frailscan_analysis *analysis,
                                             const char *table, const char *column,
                                             const char *fact, const char *value)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, fact);
    FS_NEED(ctx, value);
    if (!is_known_fact(table, column, fact)) {
        return FS_BAD_ARGUMENT(ctx, "\"%s\" is not something that can be said of %s",
                               fs_snippet_of(fact).text,
                               column != NULL  ? "a column"
                               : table != NULL ? "a table"
                                               : "the caller");
    }
    if (table == NULL) {
        return describe_caller(ctx, analysis, fact, value);
    }
    if (strcmp(fact, "first_row") == 0 && !fs_parse_count(value, &(int32_t){0})) {
        return FS_BAD_ARGUMENT(ctx, "first_row takes a whole number, not \"%s\"",
                               fs_snippet_of(value).text);
    }
    fs_input draft;
    FS_TRY(fs_draft_input(ctx, analysis, table, &draft));
    fs_fact *added = new_fact(&draft.arena, column, fact, value);
    FS_TRY(fs_adopt_draft(ctx, analysis, &draft, FRAILSCAN_OK));
    append_fact(&(*place_of(&analysis->inputs, table))->facts, added);
    return FRAILSCAN_OK;
}
