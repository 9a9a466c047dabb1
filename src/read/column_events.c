#include "read/values.h"

#include "read/number.h"
#include "read/words.h"

#include <strings.h>

/* 0 or 1, or -1 for any other cell. */
static int32_t truth_of(const char *cell)
{
    static const char *const words[] = {"false", "true", "no", "yes", "f", "t", "n", "y"};
    if ((cell[0] == '0' || cell[0] == '1') && cell[1] == '\0') {
        return cell[0] - '0';
    }
    double value = 0;
    if (number_marks(cell, &value) != 0) {
        return value == 0 || value == 1 ? (int32_t)value : -1;
    }
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (strcasecmp(cell, words[i]) == 0) {
            return (int32_t)(i % 2);
        }
    }
    return -1;
}

static bool read_truths(const struct table *table, const struct column *column, int32_t *events,
                        struct failure *failure)
{
    for (int64_t row = 0; row < table->n_rows; row++) {
        events[row] = truth_of(table_cell(table, column, row));
        if (events[row] < 0) {
            return fail_at_cell(table, column, row, failure,
                                "is not 0/1, true/false or yes/no. Give the column as --event, and "
                                "the values that mean an event as --event-value");
        }
    }
    return true;
}

static int32_t find_code(const struct ids *codes, const char *cell)
{
    char buffers[2][LOOSE_ID_SIZE];
    cell = loose_id(cell, buffers[0]);
    for (int32_t i = 0; i < codes->count; i++) {
        if (compare_folded(loose_id(codes->names[i], buffers[1]), cell) == 0) {
            return i;
        }
    }
    return -1;
}

/* A mistyped code would censor its patients unnoticed, so unused and unlisted ones are named. */
static bool check_codes(const struct table *table, const struct column *column,
                        const struct ids *codes, const struct ids *used, const struct ids *others,
                        struct failure *failure)
{
    struct excerpt listed = excerpt_of(others->names, others->count, 8);
    if (used->count == 0) {
        return fail_data(failure, "%s: no row has an --event-value, since \"%s\" holds only %s",
                         table->text.file, column->name, listed.text);
    }
    for (int32_t i = 0; i < codes->count; i++) {
        if (find_code(used, codes->names[i]) < 0) {
            failure_warn(failure, "%s: no row has the --event-value \"%s\"", table->text.file,
                         codes->names[i]);
        }
    }
    if (others->count > 1) {
        failure_warn(failure, "%s: these values of \"%s\" all count as censored: %s",
                     table->text.file, column->name, listed.text);
    }
    return true;
}

bool column_events(const struct table *table, const struct column *column, const char *event_values,
                   int32_t *events, struct failure *failure)
{
    if (event_values == NULL) {
        return read_truths(table, column, events, failure);
    }
    struct ids codes = {0};
    struct ids used = {0};
    struct ids others = {0};
    split_list(event_values, &codes);
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, column, row);
        events[row] = find_code(&codes, cell) >= 0;
        ids_add(events[row] ? &used : &others, cell);
    }
    bool ok = check_codes(table, column, &codes, &used, &others, failure);
    ids_free(&codes);
    ids_free(&used);
    ids_free(&others);
    return ok;
}
