#include "read/table/labels.h"

#include "alloc.h"
#include "read/map/map.h"
#include "text/number.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

/* One of the distinct values of a column. */
struct value {
    const char *code;
    const char *label; /* or NULL */
    const char *shown; /* what its cells are to hold */
    int64_t first_row;
};

struct labelled {
    struct table *table;
    struct column *column;
    struct ids codes;
    struct value *values; /* of each code */
    int32_t count;
    struct value **present; /* those that are not missing, in the order of their codes */
};

static const struct label_set *set_of(const struct table *table, const struct column *column)
{
    return column->borrowed != NULL
               ? column->borrowed
               : codebook_find(&table->text.codebook, (int32_t)(column - table->columns));
}

void list_row_labels(const struct table *table, const struct column *column, struct ids *labels)
{
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *label = codebook_label(set_of(table, column), table_cell(table, column, row));
        if (label == NULL || ids_add(labels, label) < row) {
            ids_free(labels);
            return;
        }
    }
}

/* ---- Any column ---- */

static bool is_number(const char *text)
{
    double value = 0;
    return fs_parse_number(text, FS_MARK_POINT, &value);
}

static int compare_codes(const void *left, const void *right)
{
    const char *a = (*(struct value *const *)left)->code;
    const char *b = (*(struct value *const *)right)->code;
    double x = 0;
    double y = 0;
    int order = fs_parse_number(b, FS_MARK_POINT, &y) - fs_parse_number(a, FS_MARK_POINT, &x);
    order = order != 0 ? order : (x > y) - (x < y);
    return order != 0 ? order : strcmp(a, b);
}

static void find_values(struct labelled *it)
{
    const struct table *table = it->table;
    for (int64_t row = 0; row < table->n_rows; row++) {
        int32_t known = it->codes.count;
        if (ids_add(&it->codes, table_cell(table, it->column, row)) == known) {
            const char *code = it->codes.names[known];
            it->values = make_room(it->values, known, sizeof *it->values);
            it->values[known] =
                (struct value){code, codebook_label(set_of(table, it->column), code), code, row};
        }
    }
    it->present = allocate(it->codes.count, sizeof(struct value *));
    for (int32_t i = 0; i < it->codes.count; i++) {
        struct value *value = &it->values[i];
        if (value->label != NULL && table_lists_missing(table, it->column, value->label)) {
            value->shown = value->label;
        } else if (value->code[0] != '\0' && !table_lists_missing(table, it->column, value->code)) {
            it->present[it->count++] = value;
        }
    }
    qsort(it->present, it->count, sizeof(struct value *), compare_codes);
}

static void labelled_free(struct labelled *it)
{
    ids_free(&it->codes);
    free(it->values);
    free(it->present);
}

/* Whether every value has a label, and one that passes `test` unless that is NULL. */
static bool all_labels(const struct labelled *it, bool (*test)(const char *))
{
    for (int32_t i = 0; i < it->count; i++) {
        const char *label = it->present[i]->label;
        if (label == NULL || (test != NULL && !test(label))) {
            return false;
        }
    }
    return true;
}

/* Whether a value owes its label to a range, as ages do to their bands. */
static bool is_banded(const struct labelled *it)
{
    const struct label_set *set = set_of(it->table, it->column);
    for (int32_t i = 0; i < it->count; i++) {
        if (it->present[i]->label != NULL && ids_find(&set->codes, it->present[i]->code) < 0) {
            return true;
        }
    }
    return false;
}

static void show_labels(const struct labelled *it)
{
    for (int32_t i = 0; i < it->count; i++) {
        struct value *value = it->present[i];
        value->shown = value->label != NULL ? value->label : value->code;
    }
}

/* R's factors and Stata's encode number their levels from 1, whatever numbers those were. */
static void show_numbers_in_labels(const struct labelled *it, struct failure *failure)
{
    show_labels(it);
    for (int32_t i = 0; i < it->count; i++) {
        const struct value *value = it->present[i];
        char buffer[FS_WHOLE_SIZE];
        if (strcmp(fs_plain_whole(value->label, buffer), value->code) != 0) {
            failure_warn(failure,
                         "%s: the labels of %.80s are numbers, and are read in place of its codes: "
                         "%.40s for %.40s. --no-labels reads the codes",
                         it->table->text.file, it->column->name, value->label, value->code);
            return;
        }
    }
}

/* Among measurements, a value with a label is often a code such as 999 for "unknown". */
static void warn_of_labelled_number(const struct labelled *it, struct failure *failure)
{
    if (all_labels(it, NULL) && !is_banded(it)) {
        return;
    }
    for (int32_t i = it->count - 1; i >= 0; i--) {
        const struct value *value = it->present[i];
        if (ids_find(&set_of(it->table, it->column)->codes, value->code) >= 0) {
            failure_warn(failure,
                         "%s: %.80s is read by its codes, though %.40s is labelled \"%.60s\". List "
                         "that in --missing if it stands for a missing value",
                         it->table->text.file, it->column->name, value->code, value->label);
            return;
        }
    }
}

/* ---- Categories ---- */

/* The lowest code is the reference. Codes that share a label are one category, as in SAS. */
static void show_categories(const struct labelled *it, struct failure *failure)
{
    show_labels(it);
    bool has_warned = false;
    for (int32_t i = 0; i < it->count; i++) {
        const char *name = it->present[i]->shown;
        int32_t known = it->column->levels.count;
        if (ids_add(&it->column->levels, name) < known && !has_warned) {
            has_warned = true;
            failure_warn(failure,
                         "%s: several codes of %.80s are labelled \"%.60s\", and are taken as one "
                         "category. --no-labels reads the codes",
                         it->table->text.file, it->column->name, name);
        }
    }
}

/* ---- Units ---- */

static int32_t find_by_name(const struct map *map, const struct value *value)
{
    const char *name = value->label != NULL ? value->label : value->code;
    int32_t unit = ids_find(&map->labels, name);
    return unit < 0 && value->label != NULL ? map_find(map, name) : unit;
}

/* Two files may number the same names differently, so names that the map has outweigh codes. The
 * whole column goes one way, or a misspelt name would fall back on a code that is another unit's.
 */
static void show_units(const struct labelled *it)
{
    const struct map *map = it->column->map;
    bool by_name = false;
    for (int32_t i = 0; i < it->count && !by_name; i++) {
        int32_t unit = find_by_name(map, it->present[i]);
        by_name = unit >= 0 && unit != map_find(map, it->present[i]->code);
    }
    if (by_name) {
        show_labels(it);
    }
    for (int32_t i = 0; by_name && i < it->count; i++) {
        int32_t unit = find_by_name(map, it->present[i]);
        it->present[i]->shown = unit >= 0 ? map->ids.names[unit] : it->present[i]->shown;
    }
}

/* ---- Events ---- */

static bool is_yes_or_no(const char *label)
{
    return list_has("yes,no,true,false", label);
}

/* Each value shows the face by which the user has named it. */
static bool show_named_events(const struct labelled *it, struct failure *failure)
{
    const struct file_format *format = &it->table->format;
    for (int32_t i = 0; i < it->count; i++) {
        struct value *value = it->present[i];
        const char *label = value->label;
        if (list_has(format->event_values, label) || list_has(format->competing, label)) {
            value->shown = label;
        }
        if (value->shown == label && strcmp(label, value->code) != 0 &&
            ids_find(&it->codes, label) >= 0) {
            return fail_at_cell(
                it->table, it->column, value->first_row, failure,
                "is labelled \"%.60s\", which is also a code. Pass --no-labels, and "
                "give the events by their codes",
                label);
        }
    }
    bool any_named = false;
    for (int32_t i = 0; i < it->count; i++) {
        any_named |= list_has(format->event_values, it->present[i]->code) ||
                     it->present[i]->shown != it->present[i]->code;
    }
    if (!any_named) {
        show_labels(it); /* for the message that lists what the column holds */
    }
    return true;
}

/* pandas numbers categories from 0 in any order, so 0 and 1 need not be the usual way round. */
static bool check_zero_and_one(const struct labelled *it, bool one_is_event,
                               struct failure *failure)
{
    static const char events[] = "dead,death,died,deceased,event,failure,failed";
    static const char others[] = "alive,living,survived,censored,censor,no event";
    for (int32_t i = 0; i < it->count; i++) {
        const struct value *value = it->present[i];
        bool is_event = strcmp(value->code, one_is_event ? "1" : "0") == 0;
        if (list_has(is_event ? others : events, value->label)) {
            return fail_at_cell(it->table, it->column, value->first_row, failure,
                                "would mean %s, but is labelled \"%.60s\". Give the column as "
                                "--event, and the values that mean an event as --event-value",
                                is_event ? "an event" : "censored", value->label);
        }
    }
    return true;
}

static bool show_events(const struct labelled *it, bool one_is_event, struct failure *failure)
{
    if (it->table->format.event_values != NULL) {
        return show_named_events(it, failure);
    }
    bool is_binary = true;
    for (int32_t i = 0; i < it->count; i++) {
        is_binary &=
            strcmp(it->present[i]->code, "0") == 0 || strcmp(it->present[i]->code, "1") == 0;
    }
    if (all_labels(it, is_yes_or_no)) {
        show_labels(it);
        return true;
    }
    return is_binary ? check_zero_and_one(it, one_is_event, failure)
                     : show_named_events(it, failure);
}

/* ---- Two tables ---- */

/* What a column's values are known by. */
struct naming {
    bool by_labels;           /* each has one */
    bool by_numbers;          /* each is one, and none has a label */
    const char *code, *label; /* an example, if by labels */
};

static struct naming find_naming(struct table *table, struct column *column)
{
    struct labelled it = {.table = table, .column = column};
    find_values(&it);
    struct naming naming = {.by_labels = it.count > 0 && all_labels(&it, NULL) &&
                                         !all_labels(&it, is_number)};
    naming.by_numbers = true;
    for (int32_t i = 0; i < it.count; i++) {
        const char *code = it.present[i]->code;
        naming.by_numbers &=
            it.present[i]->label == NULL && (is_number(code) || fs_is_missing_word(code));
    }
    if (naming.by_labels) {
        naming.code = table_cell(table, column, it.present[0]->first_row);
        naming.label = it.present[0]->label;
    }
    labelled_free(&it);
    return naming;
}

static void warn_of_codes(const struct table *table, const struct column *column,
                          struct naming naming, const struct table *other, struct failure *failure)
{
    failure_warn(
        failure,
        "%s: %.80s is matched by its codes, since %s has no labels. Check that %.40s means "
        "\"%.60s\" there too",
        table->text.file, column->name, other->text.file, naming.code, naming.label);
}

/* The data's column may be a covariate too, so it is the second table's that gives way. */
bool match_faces(struct table *a, struct column *in_a, struct table *b, struct column *in_b,
                 struct failure *failure)
{
    if (set_of(a, in_a) == NULL && set_of(b, in_b) == NULL) {
        return true;
    }
    if (!table_read_rows(a, failure) || !table_read_rows(b, failure)) {
        return false;
    }
    struct naming first = find_naming(a, in_a);
    struct naming second = find_naming(b, in_b);
    bool by_codes = first.by_numbers || (second.by_numbers && !first.by_labels);
    in_a->face = in_b->face = by_codes ? FACE_CODES : FACE_LABELS;
    if (first.by_labels && second.by_numbers) {
        in_b->borrowed = set_of(a, in_a);
        warn_of_codes(a, in_a, first, b, failure);
    } else if (first.by_numbers && second.by_labels) {
        warn_of_codes(b, in_b, second, a, failure);
    }
    return true;
}

/* ---- The table ---- */

static bool has_role(const struct column *column, const char *role)
{
    return column->role != NULL && strcmp(column->role, role) == 0;
}

static bool choose_faces(const struct labelled *it, struct failure *failure)
{
    const struct column *column = it->column;
    bool is_category = has_role(column, "covariates") && all_labels(it, NULL);
    if (all_labels(it, is_number) && !is_banded(it)) {
        show_numbers_in_labels(it, failure);
    } else if (column->map != NULL) {
        show_units(it);
    } else if (has_role(column, "event") || has_role(column, "censored")) {
        return show_events(it, has_role(column, "event"), failure);
    } else if (has_role(column, "factors") ||
               (has_role(column, "strata") && column->face != FACE_CODES) ||
               (is_category && (!is_banded(it) || !is_number(it->present[0]->code)))) {
        show_categories(it, failure);
    } else if (column->face == FACE_LABELS) {
        show_labels(it);
    } else {
        if (is_category) {
            failure_warn(
                failure,
                "%s: %.80s is read as a number, though its format puts %.40s in \"%.60s\". "
                "For those groups, name it in --factors",
                it->table->text.file, column->name, it->present[0]->code, it->present[0]->label);
        }
        warn_of_labelled_number(it, failure);
    }
    return true;
}

/* Cells are offsets into the text, so what they are to show is added after its end. */
static bool rewrite_cells(const struct labelled *it, struct failure *failure)
{
    struct text *text = &it->table->text;
    size_t size = text->size;
    for (int32_t i = 0; i < it->codes.count; i++) {
        size += strlen(it->values[i].shown) + 1;
    }
    if (size > MAX_FILE_SIZE) {
        return fail_too_large(text->file, failure);
    }
    text->bytes = reallocate(text->bytes, (int64_t)size + 1, 1);
    uint32_t *offsets = allocate(it->codes.count, sizeof *offsets);
    for (int32_t i = 0; i < it->codes.count; i++) {
        offsets[i] = (uint32_t)text->size + 1;
        text->size =
            offsets[i] + (size_t)sprintf(text->bytes + offsets[i], "%s", it->values[i].shown);
    }
    for (int64_t row = 0; row < it->table->n_rows; row++) {
        it->column->cells[row] =
            offsets[ids_find(&it->codes, table_cell(it->table, it->column, row))];
    }
    free(offsets);
    return true;
}

/* What the file's own program would do with a column, and we do not. */
static void warn_of_settings(const struct text *text, const struct column *column,
                             struct failure *failure)
{
    if (column->picked && ids_find(&text->clock_times, column->name) >= 0) {
        failure_warn(failure, "%s: %.80s is shown in hours or minutes, but is read in days",
                     text->file, column->name);
    }
    if (text->weight != NULL && strcmp(text->weight, column->name) == 0 && !column->picked) {
        failure_warn(failure,
                     "%s is weighted by %s in SPSS, but not here. If that counts patients, name it "
                     "with --count",
                     text->file, text->weight);
    }
}

bool settle_labels(struct table *table, struct failure *failure)
{
    bool ok = true;
    for (int32_t i = 0; ok && i < table->n_columns; i++) {
        struct column *column = &table->columns[i];
        warn_of_settings(&table->text, column, failure);
        if (column->picked && (set_of(table, column) != NULL ||
                               (column->map != NULL && column->map->labels.count > 0))) {
            struct labelled it = {.table = table, .column = column};
            find_values(&it);
            ok = choose_faces(&it, failure) && rewrite_cells(&it, failure);
            labelled_free(&it);
        }
    }
    return ok;
}
