#include "intake/reading.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/check.h"
#include "data/covariates.h"
#include "text/date.h"
#include "text/number.h"

bool fs_has_role(const fs_column *column, const char *role)
{
    return strcmp(column->role->name, role) == 0;
}

const fs_column *fs_column_for(const fs_reading *self, const char *role)
{
    const fs_column *column = self->columns;
    while (column != NULL && !fs_has_role(column, role)) {
        column = column->next;
    }
    return column;
}

bool fs_is_calendar(const fs_reading *self, const fs_column *column)
{
    return column->role->form == FRAILSCAN_TERM_DATES &&
           fs_setting_is_on(self->table, column, "calendar");
}

/* ---- Numbers that serve as codes ---- */

/* The distinct numbers of a column, each known by the first row that has it. */
typedef struct {
    const double *numbers;
    uint64_t mask;
    int32_t *slots; /* a hash table of 1 + those rows */
} number_set;

static int32_t first_row_with(number_set *set, int32_t row)
{
    double value = set->numbers[row] + 0.0; /* -0 becomes 0 */
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    /* Fibonacci hashing. Whole numbers differ only in their high bits, so those are folded down. */
    uint64_t at = ((bits ^ bits >> 32) * 0x9e3779b97f4a7c15U) >> 32 & set->mask;
    while (set->slots[at] != 0 && set->numbers[set->slots[at] - 1] != value) {
        at = (at + 1) & set->mask;
    }
    set->slots[at] = set->slots[at] != 0 ? set->slots[at] : row + 1;
    return set->slots[at] - 1;
}

static frailscan_status write_labels(fs_reading *self, fs_column *column, const int32_t *codes,
                                     int32_t n_labels)
{
    char **labels = FS_NEW(self->scratch, char *, n_labels);
    fs_numeral *numerals = FS_NEW(self->scratch, fs_numeral, n_labels - column->n_labels);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    memcpy(labels, column->labels, column->n_labels * sizeof *labels);
    for (int32_t row = 0; row < self->table->n_rows; row++) {
        if (codes[row] >= 0 && labels[codes[row]] == NULL) {
            *numerals = fs_numeral_of(column->numbers[row]);
            labels[codes[row]] = numerals++->text;
        }
    }
    column->numbers = NULL;
    column->codes = codes;
    column->n_labels = n_labels;
    column->labels = labels;
    return FRAILSCAN_OK;
}

static frailscan_status label_numbers(fs_reading *self, fs_column *column)
{
    int32_t n_rows = self->table->n_rows;
    FS_TRY(fs_check_count(self->ctx, "rows and labels", (int64_t)n_rows + column->n_labels, 0,
                          INT32_MAX));
    int64_t n_slots = 4;
    while (n_slots < 2 * (int64_t)n_rows) {
        n_slots *= 2;
    }
    number_set set = {column->numbers, (uint64_t)n_slots - 1,
                      FS_NEW(self->scratch, int32_t, n_slots)};
    int32_t *codes = FS_TO_FILL(self->scratch, int32_t, n_rows);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    int32_t n_labels = column->n_labels;
    for (int32_t row = 0; row < n_rows; row++) {
        codes[row] = fs_code_at(column, row);
        if (codes[row] < 0 && !isnan(column->numbers[row])) {
            int32_t first = first_row_with(&set, row);
            codes[row] = first < row ? codes[first] : n_labels++;
        }
    }
    return write_labels(self, column, codes, n_labels);
}

frailscan_status fs_prepare_columns(fs_reading *self)
{
    fs_column *copy = FS_NEW(self->scratch, fs_column, self->table->n_columns);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    self->columns = copy;
    for (const fs_column *column = self->table->columns; column != NULL; column = column->next) {
        *copy = *column;
        copy->next = column->next != NULL ? copy + 1 : NULL;
        frailscan_term form = column->role->form;
        if (column->numbers != NULL && !fs_is_calendar(self, column) &&
            (form == FRAILSCAN_TERM_CODES || form == FRAILSCAN_TERM_DATES)) {
            FS_TRY(label_numbers(self, copy));
        }
        copy++;
    }
    return FRAILSCAN_OK;
}

/* ---- For the readers ---- */

frailscan_status fs_find_uses(fs_reading *self, const fs_column *column, fs_uses *uses)
{
    *uses = (fs_uses){.label = FS_NEW(self->scratch, int32_t, column->n_labels),
                      .first_row = FS_NEW(self->scratch, int32_t, column->n_labels),
                      .n_rows = FS_NEW(self->scratch, int32_t, column->n_labels),
                      .number_row = -1};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    const frailscan_intake *intake = self->intake;
    if (column->codes == NULL) {
        uses->number_row = intake->n > 0 ? intake->row[0] : -1;
        return FRAILSCAN_OK;
    }
    /* Most columns show all that there is to see in their first rows. */
    int64_t unseen = 2 * (int64_t)column->n_labels + (column->numbers != NULL);
    for (int32_t i = 0; i < intake->n && unseen > 0; i++) {
        int32_t row = intake->row[i];
        int32_t label = column->codes[row];
        if (label < 0) {
            unseen -= uses->number_row < 0 && column->numbers != NULL;
            uses->number_row = uses->number_row < 0 ? row : uses->number_row;
        } else if (uses->n_rows[label] < 2) {
            unseen--;
            if (uses->n_rows[label]++ == 0) {
                uses->label[uses->count++] = label;
                uses->first_row[label] = row;
            }
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_add_output(fs_reading *self, const char *role, const char *name,
                               double **values)
{
    frailscan_intake *intake = self->intake;
    int32_t alike = 0;
    for (const fs_output *at = intake->outputs; at < intake->outputs + intake->n_outputs; at++) {
        if (strcmp(at->role, role) != 0) {
            continue;
        }
        if (strcmp(at->name, name) == 0) {
            return FS_BAD_ARGUMENT(self->ctx, "two %s are named \"%s\"", role,
                                   fs_snippet_of(name).text);
        }
        alike++;
    }
    FS_TRY(fs_check_count(self->ctx, "the number of covariates", alike + 1, 1, FS_MAX_COVARIATES));
    fs_output output = {role, fs_copy_text(&intake->arena, name),
                        FS_TO_FILL(&intake->arena, double, intake->n)};
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    intake->outputs[intake->n_outputs++] = output;
    *values = output.values;
    return FRAILSCAN_OK;
}

/* ---- Messages ---- */

fs_snippet fs_cell_text(const fs_reading *self, const fs_column *column, int32_t row)
{
    int32_t label = fs_code_at(column, row);
    if (label >= 0) {
        return fs_snippet_of(column->labels[label]);
    }
    double number = fs_number_at(column, row);
    if (fs_is_calendar(self, column) && fs_is_likely_day(number)) {
        return fs_snippet_of(fs_day_text((int32_t)floor(number)).text);
    }
    return fs_snippet_of(isnan(number) ? "" : fs_numeral_of(number).text);
}

struct fs_excerpt fs_name_row(const fs_reading *self, const char *role, int32_t row)
{
    struct fs_excerpt name = {""};
    size_t used = 0;
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        if (fs_has_role(column, role) && used < sizeof name.text) {
            used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%s%s \"%s\"",
                                     used > 0 ? " and " : "", fs_snippet_of(column->name).text,
                                     fs_cell_text(self, column, row).text);
        }
    }
    return name;
}

FS_PRINTF(5, 0)
static void describe_cell(char message[FS_MESSAGE_SIZE], const fs_reading *self,
                          const fs_column *column, int32_t row, const char *format,
                          va_list arguments)
{
    bool says_column = strncmp(column->name, "column ", strlen("column ")) == 0;
    int used = snprintf(message, FS_MESSAGE_SIZE, "`row %d`, %s%s: \"%s\" ", row,
                        says_column ? "" : "column ", fs_snippet_of(column->name).text,
                        fs_cell_text(self, column, row).text);
    vsnprintf(message + used, FS_MESSAGE_SIZE - used, format, arguments);
}

void fs_blame_cell(const fs_reading *self, const fs_column *column, int32_t row, const char *format,
                   ...)
{
    char message[FS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    describe_cell(message, self, column, row, format, arguments);
    va_end(arguments);
    fs_set_error(self->ctx, row, "%s", message);
}

void fs_warn_of_cell(const fs_reading *self, const fs_column *column, int32_t row,
                     const char *format, ...)
{
    char message[FS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    describe_cell(message, self, column, row, format, arguments);
    va_end(arguments);
    fs_warn(self->ctx, "%s", message);
}
