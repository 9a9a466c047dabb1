#include "read/table/sheet_cells.h"

#include "read/table/cells.h"
#include "text/number.h"

#include <string.h>

static bool check_errors(const struct table *table, struct column *column, struct failure *failure)
{
    for (int64_t row = 0; row < table->n_rows; row++) {
        if (table_cell(table, column, row)[0] != CELL_ERROR) {
            continue;
        }
        column->cells[row]++;
        const char *error = table_cell(table, column, row);
        if (strcmp(error, UNSAVED_FORMULA) == 0) {
            return fail_at_cell(table, column, row, failure,
                                "is a formula whose value was not saved, and none is evaluated. "
                                "Open and save the workbook in a spreadsheet program");
        }
        if (strstr(error, BAD_BYTE) != NULL) {
            return fail_at_cell(
                table, column, row, failure,
                "has a byte that is not valid in its encoding. Name the file's with "
                "--encoding");
        }
        if (!table_lists_missing(table, column, error)) {
            return fail_at_cell(table, column, row, failure,
                                "is an error. Correct it, or list it in --missing");
        }
    }
    return true;
}

/* A stored number is written with a point, which would pass for a sign that the comma in a text
 * such as 1,234 sets off thousands. */
static void warn_of_commas(const struct table *table, const struct column *column,
                           struct failure *failure)
{
    int64_t doubtful = -1;
    bool has_point = false;
    for (int64_t row = 0; row < table->n_rows && !(has_point && doubtful >= 0); row++) {
        const char *cell = table_cell(table, column, row);
        double value = 0;
        has_point |= strchr(cell, '.') != NULL;
        if (doubtful < 0 && strchr(cell, ',') != NULL &&
            fs_number_marks(cell, &value) == FS_MARK_EITHER) {
            doubtful = row;
        }
    }
    if (has_point && doubtful >= 0) {
        failure_warn(failure,
                     "%s, row %d: \"%s\" is text among numbers, and its comma may be read as "
                     "setting off thousands. Store it as a number",
                     table->text.file, table->line[doubtful], table_cell(table, column, doubtful));
    }
}

bool check_sheet_cells(struct table *table, struct failure *failure)
{
    for (int32_t i = 0; i < table->n_columns; i++) {
        struct column *column = &table->columns[i];
        if (column->picked && !check_errors(table, column, failure)) {
            return false;
        }
        if (column->picked && table->text.form == TEXT_SHEET) {
            warn_of_commas(table, column, failure);
        }
    }
    return true;
}
