#include "read/table/table.h"

#include "alloc.h"
#include "read/map/layer.h"
#include "read/table/labels.h"
#include "read/table/places.h"
#include "read/table/sheet_cells.h"
#include "read/words.h"
#include "text/number.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ROWS = 50000000 };

/* ---- The header ---- */

static void name_columns(struct table *table)
{
    const struct records *records = &table->records;
    const struct layout *layout = &table->layout;
    int32_t first = layout->margin - layout->has_row_names; /* the field of the first column */
    table->n_columns = layout->has_header ? records->n_fields - first : layout->width;
    table->columns = allocate(table->n_columns + 2, sizeof *table->columns); /* see places.h */
    for (int32_t i = 0; i < table->n_columns; i++) {
        int32_t field = first + i;
        const char *name = layout->has_header && field >= 0 ? records->fields[field] : "";
        struct column *column = &table->columns[i];
        column->named = name[0] != '\0' && strcmp(name, "Unnamed: 0") != 0; /* pandas' index */
        column->name = column->named ? copy_string(name) : format_string("column %d", i + 1);
    }
}

bool table_from_text(struct text *text, const struct file_format *format, const char *expected,
                     struct table *table, struct failure *failure)
{
    *table = (struct table){.text = *text, .format = *format};
    *text = (struct text){0};

    struct ids names = {0};
    int choice = -1;
    split_list(expected, &names);
    bool ok = parse_choice("--decimal", format->decimal, "point,comma", &choice, failure) &&
              find_layout(&table->text, format, &names, &table->layout, failure);
    ids_free(&names);
    if (!ok) {
        return false;
    }
    table->decimal = choice < 0 ? 0 : choice == 0 ? FS_MARK_POINT : FS_MARK_COMMA;
    records_open(&table->records, &table->text, table->layout.delimiter);
    while (table->records.line < table->layout.first_line) {
        if (!records_next(&table->records, failure)) {
            return false;
        }
    }
    name_columns(table);
    return true;
}

bool table_open(const char *path, const struct file_format *format, const char *expected,
                struct table *table, struct failure *failure)
{
    struct text text;
    *table = (struct table){0};
    bool ok = table_or_attributes_read(path, format, &text, failure) &&
              table_from_text(&text, format, expected, table, failure);
    text_free(&text);
    return ok;
}

void table_free(struct table *table)
{
    for (int32_t i = 0; i < table->n_columns; i++) {
        free(table->columns[i].name);
        free(table->columns[i].cells);
        ids_free(&table->columns[i].levels);
    }
    free(table->columns != NULL ? table->columns[table->n_columns].name : NULL); /* see places.h */
    free(table->columns);
    free(table->line);
    records_close(&table->records);
    text_free(&table->text);
    *table = (struct table){0};
}

/* ---- Picking columns ---- */

/* Counts the columns whose name compares equal to `name`, and gives the first. */
static int32_t count_named(const struct table *table, const char *name,
                           int (*compare)(const char *, const char *), int32_t *first)
{
    int32_t count = 0;
    for (int32_t i = table->n_columns - 1; i >= 0; i--) {
        if (table->columns[i].named && compare(table->columns[i].name, name) == 0) {
            *first = i;
            count++;
        }
    }
    return count;
}

static int32_t find_named(const struct table *table, const char *name, int32_t *first)
{
    int32_t count = count_named(table, name, strcmp, first);
    return count > 0 ? count : count_named(table, name, fs_compare_folded, first);
}

bool table_has_name(const struct table *table, const char *name)
{
    int32_t first = 0;
    return find_named(table, name, &first) > 0;
}

const char *table_find_name(const struct table *table, const char *names)
{
    struct ids items = {0};
    int32_t first = -1;
    split_list(names, &items);
    for (int32_t i = 0; i < items.count && first < 0; i++) {
        find_named(table, items.names[i], &first);
    }
    ids_free(&items);
    return first < 0 ? NULL : table->columns[first].name;
}

static bool fail_no_column(const struct table *table, const char *flag, const char *wanted,
                           struct failure *failure)
{
    char mend[96] = "Name the columns on the first line";
    if (flag != NULL) {
        snprintf(mend, sizeof mend, "Choose one with %s%s", flag,
                 table->layout.has_header ? "" : " and its number");
    }
    if (!table->layout.has_header) {
        return fail_data(failure, "%s has no column \"%s\": it has %d columns and no header. %s",
                         table->text.file, wanted, table->n_columns, mend);
    }
    char **names = allocate(table->n_columns, sizeof *names);
    for (int32_t i = 0; i < table->n_columns; i++) {
        names[i] = table->columns[i].name;
    }
    struct fs_excerpt excerpt = fs_excerpt_of(names, table->n_columns, 30);
    free(names);
    if (table->text.form == TEXT_RECORDS) {
        return fail_data(failure, "%s has no column \"%s\", only %s. %s", table->text.file, wanted,
                         excerpt.text, mend);
    }
    return fail_data(failure, "%s has no column \"%s\": %s %d has %s. %s", table->text.file, wanted,
                     line_noun(&table->text), table->layout.first_line, excerpt.text, mend);
}

bool table_select(struct table *table, const char *flag, const char *wanted, struct column **column,
                  struct failure *failure)
{
    int32_t index = -1;
    int32_t count = find_named(table, wanted, &index);
    if (count > 1) {
        return fail_data(failure,
                         "%s, line %d has %d columns named \"%s\". Rename them, or give the number "
                         "of one, such as %d",
                         table->text.file, table->layout.first_line, count, wanted, index + 1);
    }
    if (count == 0 && parse_count(wanted, &index)) {
        index--;
    } else if (count == 0) {
        index = -1;
    }
    if (index < 0 || index >= table->n_columns) {
        return fail_no_column(table, flag, wanted, failure);
    }
    *column = &table->columns[index];
    (*column)->picked = true;
    return true;
}

bool table_claim(const struct table *table, const char *flag, struct column *column,
                 struct failure *failure)
{
    const char *role = column->role;
    if (role != NULL && flag != NULL) {
        /* Of "--event or --censored", the first will do. */
        return fail_usage(failure, "%s: %s%.80s cannot be both %.*s and %.*s", table->text.file,
                          column->named ? "column " : "", column->name, (int)strcspn(role, " "),
                          role, (int)strcspn(flag, " "), flag);
    }
    column->role = flag;
    return true;
}

bool table_pick(struct table *table, const char *flag, const char *wanted, struct column **column,
                struct failure *failure)
{
    return table_select(table, flag, wanted, column, failure) &&
           table_claim(table, flag, *column, failure);
}

/* ---- Loading ---- */

/* The fields that a row must have: all but unnamed ones at the end of the header. */
static int32_t least_width(const struct table *table)
{
    int32_t width = table->n_columns;
    while (table->layout.has_header && width > 1 && !table->columns[width - 1].named &&
           !table->columns[width - 1].picked) {
        width--;
    }
    return width;
}

/* Empty fields may follow the last column. But in one row of a file with commas, they are as likely
 * to have been pushed there by a decimal comma. */
static bool fits(const struct table *table, int32_t least)
{
    const struct records *records = &table->records;
    if (table->text.form != TEXT_PLAIN) {
        return true; /* no cell can have been pushed out of its column */
    }
    if (records->n_fields > table->n_columns && records->n_fields != table->layout.width &&
        records->delimiter == ',') {
        return false;
    }
    for (int32_t i = table->n_columns; i < records->n_fields; i++) {
        if (records->fields[i][0] != '\0') {
            return false;
        }
    }
    return records->n_fields >= least;
}

/* A line of words alone, such as a source or a footnote, which may begin with its number. */
static bool is_note(const struct table *table, bool follows_rule)
{
    const struct records *records = &table->records;
    const char *first = records_field(records, table->layout.margin);
    if (table->text.form == TEXT_RECORDS || records->n_filled > 1 || first[0] == '\0') {
        return false;
    }
    const char *space = strchr(first, ' ');
    if (fs_is_digit(first[0])) {
        return follows_rule ||
               (space != NULL && !fs_is_digit(space[1]) && strchr(space + 1, ' ') != NULL);
    }
    return records->n_fields == 1 || space != NULL;
}

/* CDC WONDER ends its rows with this line, and marks its sums in a first column named Notes. */
static bool is_rule(const struct table *table)
{
    return table->records.n_filled == 1 && strcmp(table->records.fields[0], "---") == 0;
}

static bool is_marked_sum(const struct table *table)
{
    return table->records.fields[0][0] == 'T' && strcmp(table->records.fields[0], "Total") == 0 &&
           strcmp(table->columns[0].name, "Notes") == 0;
}

/* A row of a sheet whose only cells are remarks beside the table. */
static bool is_aside(const struct table *table)
{
    for (int32_t i = 0; table->text.form == TEXT_SHEET && i < table->n_columns; i++) {
        if (records_field(&table->records, table->layout.margin + i)[0] != '\0') {
            return false;
        }
    }
    return table->text.form == TEXT_SHEET;
}

static bool fail_width(const struct table *table, int32_t line, int32_t width,
                       struct failure *failure)
{
    const char *mend = width < table->n_columns
                           ? "Complete the row, with NA for a missing value, or remove it"
                           : "Put a value in quotes if the delimiter is part of it";
    return fail_data(failure, "%s, line %d has %d field%s, but the table has %d columns. %s",
                     table->text.file, line, width, width == 1 ? "" : "s", table->n_columns, mend);
}

/* Sets aside room for a row on every line, and lists the picked columns. */
static int32_t *prepare_rows(struct table *table, int32_t *n_picked)
{
    const struct records *records = &table->records;
    int64_t n_lines = 1;
    for (const char *at = records->next; at < records->end && n_lines < MAX_ROWS; n_lines++) {
        at = strchr(at, '\n') + 1;
    }
    int32_t *picked = allocate(table->n_columns, sizeof *picked);
    table->line = allocate(n_lines, sizeof *table->line);
    for (int32_t i = 0; i < table->n_columns; i++) {
        if (table->columns[i].picked || table->columns[i].peeked) {
            table->columns[i].cells = allocate(n_lines, sizeof(uint32_t));
            picked[(*n_picked)++] = i;
        }
    }
    return picked;
}

static void add_row(struct table *table, const int32_t *picked, int32_t n_picked)
{
    for (int32_t i = 0; i < n_picked; i++) {
        const char *cell = records_field(&table->records, table->layout.margin + picked[i]);
        table->columns[picked[i]].cells[table->n_rows] = (uint32_t)(cell - table->text.bytes);
    }
    table->line[table->n_rows++] = table->records.line;
}

static bool load_rows(struct table *table, const int32_t *picked, int32_t n_picked,
                      struct failure *failure)
{
    struct records *records = &table->records;
    int32_t least = least_width(table);
    int32_t first_note = 0; /* the line of the first of the notes since the last row */
    int32_t short_note = 0; /* and of one that cannot pass for a row with gaps */
    int32_t first_sum = 0;
    int64_t n_rows = 0;
    bool more = !table->layout.has_header || records_next(records, failure);
    for (; more; more = records_next(records, failure)) {
        if (is_aside(table)) {
            continue;
        }
        if (is_marked_sum(table)) {
            first_sum = first_sum > 0 ? first_sum : records->line;
            continue;
        }
        bool note = is_note(table, records->is_lax);
        records->is_lax = note && (records->is_lax || is_rule(table));
        bool fit = fits(table, least);
        if (!note && (short_note > 0 || !fit)) {
            return short_note > 0 ? fail_width(table, short_note, 1, failure)
                                  : fail_width(table, records->line, records->n_fields, failure);
        }
        if (table->n_rows == MAX_ROWS) {
            return fail_at_record(records, failure, "the limit is %d rows", MAX_ROWS);
        }
        if (fit) {
            add_row(table, picked, n_picked);
        } else if (short_note == 0) {
            short_note = records->line;
        }
        first_note = !note ? 0 : first_note > 0 ? first_note : records->line;
        n_rows = note ? n_rows : table->n_rows;
    }
    table->n_rows = n_rows;
    if (first_sum > 0 && !records->failed) {
        failure_warn(failure, "%s: the rows whose Notes say Total, from line %d, are skipped",
                     records->file, first_sum);
    }
    if (first_note > 0 && !records->failed) {
        failure_warn(failure, "%s: line %d and any below it are skipped as notes", records->file,
                     first_note);
    }
    return !records->failed;
}

bool table_read_rows(struct table *table, struct failure *failure)
{
    if (table->n_rows > 0) {
        return true;
    }
    int32_t n_picked = 0;
    int32_t *picked = prepare_rows(table, &n_picked);
    bool ok = load_rows(table, picked, n_picked, failure);
    free(picked);
    if (ok && table->n_rows == 0) {
        return fail_data(failure, "%s has no rows below its header", table->text.file);
    }
    return ok && (table->text.form == TEXT_PLAIN || check_sheet_cells(table, failure));
}

bool table_load(struct table *table, struct failure *failure)
{
    bool ok = table_read_rows(table, failure) && settle_labels(table, failure);
    if (ok) {
        fill_places(table);
    }
    return ok;
}

bool table_lists_missing(const struct table *table, const struct column *column, const char *cell)
{
    const char *missing = table->format.missing;
    if (missing == NULL) {
        return false;
    }
    char *by_name = format_string("%s=%s", column->name, cell);
    char *by_number = format_string("%td=%s", column - table->columns + 1, cell);
    bool listed =
        list_has(missing, cell) || list_has(missing, by_name) || list_has(missing, by_number);
    free(by_name);
    free(by_number);
    return listed;
}

struct failure *blame_cell(const struct table *table, const struct column *column, int64_t row,
                           struct failure *failure, const char *format, ...)
{
    char cause[FAILURE_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return failure_set(failure, FAILURE_DATA, "%s, %s %d, %s%.80s: \"%.60s\" %s", table->text.file,
                       line_noun(&table->text), table->line[row], column->named ? "column " : "",
                       column->name, table_cell(table, column, row), cause);
}
