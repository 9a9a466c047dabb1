/* Columns of numbers. The difficulty is 1,234 and 1.234, which have two readings each. */
#include "read/values.h"

#include "read/number.h"

#include <math.h>

/* What a column shows of its decimal mark. */
struct evidence {
    int marks;          /* those that some cell can only have */
    int doubtful_marks; /* those that stand in cells with two readings */
    int64_t first_doubtful;
    bool has_whole;       /* a number with no mark */
    bool has_unseparated; /* such as 1234: the column does not set off its thousands */
};

static int mark_in(const char *cell)
{
    for (; *cell != '\0'; cell++) {
        if (*cell == '.' || *cell == ',') {
            return *cell == '.' ? MARK_POINT : MARK_COMMA;
        }
    }
    return 0;
}

static void weigh(struct evidence *evidence, const char *cell, int marks, double value, int64_t row)
{
    if (marks != MARK_EITHER) {
        evidence->marks |= marks;
        return;
    }
    int mark = mark_in(cell);
    if (mark == 0) {
        evidence->has_whole = true;
        evidence->has_unseparated |= fabs(value) >= 1000;
    } else {
        evidence->first_doubtful = evidence->doubtful_marks == 0 ? row : evidence->first_doubtful;
        evidence->doubtful_marks |= mark;
    }
}

static bool is_one_mark(int marks)
{
    return marks == MARK_POINT || marks == MARK_COMMA;
}

/* The decimal mark of a column that has doubtful cells, or 0 if the user must say. */
static int decide_mark(const struct table *table, const struct evidence *evidence)
{
    const struct layout *layout = &table->layout;
    int seen = evidence->doubtful_marks;
    if (evidence->marks != 0) {
        return is_one_mark(evidence->marks) ? evidence->marks : table->decimal;
    }
    /* --decimal may be meant for another file, but only clear signs outweigh it. */
    bool plain_csv = seen == MARK_POINT && layout->delimiter == ',';
    if (plain_csv && (layout->marks == MARK_POINT || (layout->marks == 0 && table->decimal == 0))) {
        return MARK_POINT;
    }
    if (table->decimal != 0) {
        return table->decimal;
    }
    if (is_one_mark(seen) && evidence->has_unseparated) {
        return seen;
    }
    /* Other columns may show the mark. But 987 beside 1.234 looks too much like thousands to be
     * read otherwise on their word alone. */
    int mark = layout->marks;
    if (mark == 0 && seen == MARK_POINT && layout->delimiter != ';') {
        mark = MARK_POINT;
    }
    return is_one_mark(mark) && !(mark == seen && evidence->has_whole) ? mark : 0;
}

static bool settle_doubts(const struct table *table, const struct column *column,
                          const struct evidence *evidence, double *values, struct failure *failure)
{
    int mark = decide_mark(table, evidence);
    if (mark == 0) {
        return fail_at_cell(table, column, evidence->first_doubtful, failure,
                            "may have three decimals, or be in the thousands. Name the decimal "
                            "mark with --decimal point or --decimal comma");
    }
    for (int64_t row = 0; mark == MARK_COMMA && row < table->n_rows; row++) {
        double value = 0;
        if (parse_number(table_cell(table, column, row), MARK_COMMA, &value)) {
            values[row] = value;
        }
    }
    if (mark != evidence->marks && mark != table->decimal && mark != evidence->doubtful_marks) {
        int64_t row = evidence->first_doubtful;
        failure_warn(failure, "%s, line %d: \"%s\" is read as %.15g. --decimal can say otherwise",
                     table->text.file, table->line[row], table_cell(table, column, row),
                     values[row]);
    }
    return true;
}

bool column_numbers(const struct table *table, const struct column *column, double *values,
                    struct failure *failure)
{
    struct evidence evidence = {0};
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, column, row);
        int marks = number_marks(cell, &values[row]);
        if (marks == 0) {
            return fail_at_cell(table, column, row, failure,
                                "is not a number. Correct it, or list it in --missing if it stands "
                                "for a missing value");
        }
        weigh(&evidence, cell, marks, values[row], row);
    }
    return evidence.doubtful_marks == 0 || settle_doubts(table, column, &evidence, values, failure);
}

bool column_amounts(const struct table *table, const struct column *column, double *values,
                    struct failure *failure)
{
    if (!column_numbers(table, column, values, failure)) {
        return false;
    }
    for (int64_t row = 0; row < table->n_rows; row++) {
        if (values[row] < 0) {
            return fail_at_cell(table, column, row, failure,
                                "is negative. Correct it, or list it in --missing if it stands for "
                                "a missing value");
        }
    }
    return true;
}
