#include "intake/table.h"

#include <string.h>

#include "base/check.h"
#include "intake/names.h"
#include "text/words.h"

frailscan_status frailscan_table_new(frailscan_context *ctx, frailscan_table_kind kind,
                                     int64_t n_rows, frailscan_table **table)
{
    FS_ENTER_NEW(ctx, table);
    FS_TRY(fs_check_count(ctx, "kind", (int32_t)kind, 0, FRAILSCAN_TABLE_LIFE));
    FS_TRY(fs_check_count(ctx, "n_rows", n_rows, 0, FS_MAX_COUNT));
    fs_arena arena = {0};
    frailscan_table *self = FS_NEW(&arena, frailscan_table, 1);
    FS_CHECK_ARENA(ctx, &arena);
    *self = (frailscan_table){.arena = arena, .kind = kind, .n_rows = (int32_t)n_rows};
    *table = self;
    return FRAILSCAN_OK;
}

void frailscan_table_free(frailscan_table *table)
{
    if (table != NULL) {
        fs_arena_free(&table->arena);
    }
}

/* ---- Columns ---- */

static frailscan_status check_role(frailscan_context *ctx, const frailscan_table *table,
                                   const fs_term *term, const char *role)
{
    if (term == NULL || !fs_is_role(term)) {
        return FS_BAD_ARGUMENT(ctx, "this kind of table has no role \"%s\"",
                               fs_snippet_of(role).text);
    }
    for (const fs_column *column = table->columns; column != NULL; column = column->next) {
        if (column->role == term && !term->repeats) {
            return FS_BAD_ARGUMENT(ctx, "the table already has a column for `%s`", role);
        }
    }
    return FRAILSCAN_OK;
}

/* Checks the codes, and sees whether any row is blank. */
static frailscan_status inspect_rows(frailscan_context *ctx, int32_t n_rows, fs_column *column)
{
    const int32_t *codes = column->codes;
    uint32_t n_labels = (uint32_t)column->n_labels;
    bool has_blank = false;
    for (int32_t row = 0; codes == NULL && row < n_rows; row++) {
        has_blank |= isnan(column->numbers[row]) != 0;
    }
    for (int32_t row = 0; codes != NULL && row < n_rows; row++) {
        if ((uint32_t)codes[row] < n_labels) {
            continue;
        }
        if (codes[row] != -1) {
            return FS_FAIL(ctx, FRAILSCAN_BAD_ARGUMENT, row,
                           "codes[%d] is %d, but there are %u labels", row, codes[row], n_labels);
        }
        has_blank |= isnan(fs_number_at(column, row)) != 0;
    }
    column->has_blank = has_blank;
    return FRAILSCAN_OK;
}

/* An id keeps its spaces, since the map's may have them too. */
static void trim_labels(fs_column *column)
{
    bool are_ids = strcmp(column->role->name, "unit") == 0;
    for (int32_t i = 0; i < column->n_labels; i++) {
        char *label = column->labels[i];
        if (!are_ids || label[strspn(label, " \t")] == '\0') {
            column->labels[i] = fs_trim(label, label + strlen(label));
        }
    }
}

static frailscan_status append_column(frailscan_context *ctx, fs_arena *arena,
                                      frailscan_table *table, fs_column column,
                                      const char *const *labels)
{
    int64_t n = table->n_rows;
    FS_TRY(fs_copy_texts(ctx, arena, "labels", column.n_labels, labels, &column.labels));
    trim_labels(&column);
    column.name = fs_copy_text(arena, column.name);
    if (!table->borrows) {
        column.numbers = column.numbers != NULL ? FS_COPY(arena, double, n, column.numbers) : NULL;
        column.codes = column.codes != NULL ? FS_COPY(arena, int32_t, n, column.codes) : NULL;
    }
    fs_column *copy = FS_COPY(arena, fs_column, 1, &column);
    FS_CHECK_ARENA(ctx, arena);
    fs_column **end = &table->columns;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = copy;
    table->n_columns++;
    fs_arena_move(&table->arena, arena);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_table_add_column(frailscan_context *ctx, frailscan_table *table,
                                            const char *role, const char *name, int64_t n_rows,
                                            const double *numbers, const int32_t *codes,
                                            int64_t n_labels, const char *const *labels)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, table);
    FS_NEED(ctx, role);
    FS_NEED(ctx, name);
    if (numbers == NULL && codes == NULL) {
        return FS_BAD_ARGUMENT(ctx, "numbers and codes are both NULL");
    }
    const fs_term *term = fs_find_term(table->kind, role);
    FS_TRY(check_role(ctx, table, term, role));
    FS_TRY(fs_check_count(ctx, "the column's length", n_rows, table->n_rows, table->n_rows));
    FS_TRY(fs_check_count(ctx, "n_labels", n_labels, 0, FS_MAX_COUNT));
    fs_column column = {NULL, term, name, numbers, codes, .n_labels = (int32_t)n_labels};
    FS_TRY(inspect_rows(ctx, table->n_rows, &column));
    fs_arena arena = {0};
    frailscan_status status = append_column(ctx, &arena, table, column, labels);
    fs_arena_free(&arena);
    return status;
}

/* ---- Settings ---- */

static frailscan_status check_setting(frailscan_context *ctx, const frailscan_table *table,
                                      const fs_setting *setting, const char *name)
{
    const fs_term *term = setting->term;
    if (term == NULL || fs_is_role(term)) {
        return FS_BAD_ARGUMENT(ctx, "this kind of table has no setting \"%s\"",
                               fs_snippet_of(name).text);
    }
    if (term->choices != NULL && fs_find_choice(term->choices, setting->value) < 0) {
        return FS_BAD_ARGUMENT(ctx, "`%s` must be one of %s, not \"%s\"", name, term->choices,
                               fs_snippet_of(setting->value).text);
    }
    bool found = setting->column == NULL;
    for (const fs_column *column = table->columns; column != NULL; column = column->next) {
        found = found || strcmp(column->name, setting->column) == 0;
    }
    return found ? FRAILSCAN_OK
                 : FS_BAD_ARGUMENT(ctx, "`%s` names the column \"%s\", which is not in use", name,
                                   fs_snippet_of(setting->column).text);
}

frailscan_status frailscan_table_set(frailscan_context *ctx, frailscan_table *table,
                                     const char *column, const char *setting, const char *value)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, table);
    FS_NEED(ctx, setting);
    FS_NEED(ctx, value);
    fs_setting given = {NULL, fs_find_term(table->kind, setting), column, value};
    FS_TRY(check_setting(ctx, table, &given, setting));
    fs_arena arena = {0};
    char *text = fs_copy_text(&arena, value);
    given.column = column != NULL ? fs_copy_text(&arena, column) : NULL;
    fs_setting *copy = FS_COPY(&arena, fs_setting, 1, &given);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    copy->value = fs_trim(text, text + strlen(text));
    fs_setting **end = &table->settings;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = copy;
    fs_arena_move(&table->arena, &arena);
    return FRAILSCAN_OK;
}

const fs_setting *fs_next_setting(const frailscan_table *table, const fs_column *column,
                                  const char *name, const fs_setting *last)
{
    for (const fs_setting *at = last != NULL ? last->next : table->settings; at; at = at->next) {
        if (strcmp(at->term->name, name) == 0 &&
            (at->column == NULL || (column != NULL && strcmp(at->column, column->name) == 0))) {
            return at;
        }
    }
    return NULL;
}

const char *fs_setting_value(const frailscan_table *table, const fs_column *column,
                             const char *name)
{
    const char *value = NULL;
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, column, name, at)) != NULL;) {
        value = at->value;
    }
    return value;
}

bool fs_setting_is_on(const frailscan_table *table, const fs_column *column, const char *name)
{
    const char *value = fs_setting_value(table, column, name);
    return value != NULL && strcmp(value, "yes") == 0;
}
