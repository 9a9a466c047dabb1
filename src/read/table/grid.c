#include "read/table/grid.h"

#include "alloc.h"
#include "read/map/layer.h"
#include "read/table/cells.h"
#include "read/words.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMNS = 2048, CELLS_PER_BYTE = 16, FREE_CELLS = 1 << 20 };

/* What the layout says of skipped lines does not hold here, so its warnings are dropped. */
static bool find_delimiter(struct table *table, const char *expected, struct failure *failure)
{
    if (table->text.form == TEXT_SHEET) {
        table->layout = (struct layout){.delimiter = CELL_DELIMITER};
        return true;
    }
    struct ids names = {0};
    struct failure own = {0};
    split_list(expected, &names);
    bool ok = find_layout(&table->text, &table->format, &names, &table->layout, &own) ||
              failure_result(failure_set(failure, own.kind, "%s", own.message));
    /* Spaces also cut "Death rate" into a word that is expected, so any other delimiter wins. */
    static const char *const others[] = {"tab", "semicolon", "comma"};
    for (int i = 0; i < 3 && ok && table->layout.delimiter == ' ' && !table->format.delimiter;
         i++) {
        struct file_format format = {.delimiter = others[i]};
        struct layout layout;
        if (find_layout(&table->text, &format, &names, &layout, &own) && layout.has_header) {
            table->layout = layout;
        }
    }
    failure_free(&own);
    ids_free(&names);
    return ok;
}

/* Where spaces set the columns apart, they have also cut up any sentence. */
static void join_fields(struct records *records)
{
    char *end = records->fields[0] + strlen(records->fields[0]);
    for (int32_t i = 1; i < records->n_fields; i++) {
        size_t length = strlen(records->fields[i]);
        *end++ = ' ';
        memmove(end, records->fields[i], length + 1);
        end += length;
    }
    records->n_fields = 1;
}

static bool is_sentence(const struct table *table)
{
    const struct records *records = &table->records;
    return records->delimiter == ' ' && records->line != table->layout.first_line &&
           (records->line < table->layout.first_line ||
            (records->n_fields != table->layout.width && !fs_is_digit(records->fields[0][0])));
}

static bool widen(struct table *table, int32_t width, int64_t n_lines, struct failure *failure)
{
    if (width > MAX_COLUMNS ||
        width * n_lines > FREE_CELLS + CELLS_PER_BYTE * (int64_t)table->text.size) {
        return fail_at_record(&table->records, failure, "%d columns are too many for this table",
                              width);
    }
    uint32_t empty = (uint32_t)(table->records.end - table->text.bytes);
    for (; table->n_columns < width; table->n_columns++) {
        uint32_t *cells = allocate(n_lines, sizeof *cells);
        for (int64_t row = 0; row < n_lines; row++) {
            cells[row] = empty;
        }
        table->columns[table->n_columns] = (struct column){
            format_string("column %d", table->n_columns + 1), .picked = true, .cells = cells};
    }
    return true;
}

/* In a text file, a row of numbers that is wider than the rest has had a value split in two. */
static bool check_width(const struct table *table, struct failure *failure)
{
    const struct records *records = &table->records;
    int32_t width = table->layout.width;
    bool is_off =
        records->delimiter == ' ' ? records->n_fields != width : records->n_filled > width;
    if (table->text.form == TEXT_PLAIN && records->line > table->layout.first_line &&
        records->n_fields > 1 && is_off && fs_is_digit(records->fields[records->n_fields - 1][0])) {
        return fail_data(failure, "%s, line %d has %d fields, but the table has %d columns",
                         table->text.file, records->line, records->n_fields, width);
    }
    return true;
}

static bool load_lines(struct table *table, struct failure *failure)
{
    struct records *records = &table->records;
    int64_t n_lines = 1;
    for (size_t i = 0; i < table->text.size; i++) {
        n_lines += table->text.bytes[i] == '\n';
    }
    table->line = allocate(n_lines, sizeof *table->line);
    table->columns = allocate(MAX_COLUMNS + 1, sizeof *table->columns); /* see places.h */
    records_open(records, &table->text, table->layout.delimiter);
    while (records_next(records, failure)) {
        if (is_sentence(table)) {
            join_fields(records);
        }
        int32_t shift = table->layout.has_row_names && records->line == table->layout.first_line;
        if (!check_width(table, failure) ||
            !widen(table, records->n_fields + shift, n_lines, failure)) {
            return false;
        }
        for (int32_t i = 0; i < records->n_fields; i++) {
            const char *cell = records->fields[i] + (records->fields[i][0] == CELL_ERROR);
            table->columns[i + shift].cells[table->n_rows] = (uint32_t)(cell - table->text.bytes);
        }
        table->line[table->n_rows++] = records->line;
    }
    return !records->failed;
}

bool grid_from_text(struct text *text, const struct file_format *format, const char *expected,
                    struct table *table, struct failure *failure)
{
    if (text->form == TEXT_RECORDS) {
        bool ok = table_from_text(text, format, expected, table, failure);
        for (int32_t i = 0; i < table->n_columns; i++) {
            table->columns[i].picked = true;
        }
        return ok && table_read_rows(table, failure);
    }
    *table = (struct table){.text = *text, .format = *format};
    *text = (struct text){0};
    return find_delimiter(table, expected, failure) && load_lines(table, failure);
}

struct column *grid_find_column(struct table *table, const char *name)
{
    enum { TOP_ROWS = 20 };
    for (struct column *at = table->columns; at < table->columns + table->n_columns; at++) {
        for (int64_t row = 0; !at->named && row < table->n_rows && row < TOP_ROWS; row++) {
            if (fs_compare_folded(table_cell(table, at, row), name) == 0) {
                free(at->name);
                at->name = copy_string(table_cell(table, at, row));
                at->named = true;
                at->cells[row] += (uint32_t)strlen(at->name);
            }
        }
        if (fs_compare_folded(at->name, name) == 0) {
            return at;
        }
    }
    return NULL;
}

bool visit_tables(const char *path, const struct file_format *format,
                  const struct table_visitor *visitor, struct failure *failure)
{
    struct file_format own = *format;
    own.sheet.each = visitor;
    struct text text;
    bool ok = table_or_attributes_read(path, &own, &text, failure) &&
              (text.bytes == NULL || visitor->visit(visitor->user, &text, NULL, failure));
    text_free(&text);
    return ok;
}
