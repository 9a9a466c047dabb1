#include "read/text/codebook.h"

#include "alloc.h"
#include "text/number.h"

#include <stdlib.h>
#include <string.h>

static int32_t add_set(struct codebook *codebook, const char *name)
{
    int32_t count = codebook->names.count;
    int32_t set = ids_add(&codebook->names, name);
    if (set == count) {
        codebook->sets = make_room(codebook->sets, count, sizeof *codebook->sets);
        codebook->sets[set] = (struct label_set){0};
    }
    return set;
}

void codebook_add_column(struct codebook *codebook, const char *set)
{
    codebook->set_of_column =
        make_room(codebook->set_of_column, codebook->n_columns, sizeof *codebook->set_of_column);
    codebook->set_of_column[codebook->n_columns++] = add_set(codebook, set);
}

void codebook_add_label(struct codebook *codebook, const char *set, const char *code,
                        const char *label)
{
    if (set[0] == '\0' || code[0] == '\0' || label[0] == '\0') {
        return;
    }
    int32_t number = add_set(codebook, set);
    struct label_set *labels = &codebook->sets[number];
    int32_t count = labels->codes.count;
    if (ids_add(&labels->codes, code) == count) {
        labels->labels = make_room(labels->labels, count, sizeof *labels->labels);
        labels->labels[count] = copy_string(label);
    }
}

bool codebook_add_range(struct codebook *codebook, const char *set, struct label_range range)
{
    enum { MAX_RANGES = 2000 }; /* each value is tried against them all */
    int32_t number = add_set(codebook, set);
    struct label_set *labels = &codebook->sets[number];
    labels->ranges = make_room(labels->ranges, labels->n_ranges, sizeof *labels->ranges);
    labels->ranges[labels->n_ranges++] = range;
    return labels->n_ranges <= MAX_RANGES;
}

void codebook_add_other(struct codebook *codebook, const char *set, char *label)
{
    int32_t number = add_set(codebook, set);
    free(codebook->sets[number].other);
    codebook->sets[number].other = label;
}

static bool is_within(const struct label_range *range, const char *code, double number)
{
    int past_start = range->from != NULL ? strcmp(code, range->from)
                                         : (number > range->low) - (number < range->low);
    int before_end = range->from != NULL ? strcmp(range->to, code)
                                         : (range->high > number) - (range->high < number);
    return (past_start > 0 || (past_start == 0 && !range->leaves_from)) &&
           (before_end > 0 || (before_end == 0 && !range->leaves_to));
}

const char *codebook_label(const struct label_set *set, const char *code)
{
    if (set == NULL || code[0] == '\0') {
        return NULL;
    }
    int32_t found = ids_find(&set->codes, code);
    if (found >= 0) {
        return set->labels[found];
    }
    double number = 0;
    bool is_number = fs_parse_number(code, FS_MARK_POINT, &number);
    for (int32_t i = 0; i < set->n_ranges; i++) {
        const struct label_range *range = &set->ranges[i];
        if ((is_number || range->from != NULL) && is_within(range, code, number)) {
            return range->label;
        }
    }
    return set->other;
}

const struct label_set *codebook_find(const struct codebook *codebook, int32_t column)
{
    if (column >= codebook->n_columns) {
        return NULL;
    }
    const struct label_set *set = &codebook->sets[codebook->set_of_column[column]];
    return set->codes.count > 0 || set->n_ranges > 0 ? set : NULL;
}

void codebook_free(struct codebook *codebook)
{
    for (int32_t i = 0; i < codebook->names.count; i++) {
        struct label_set *set = &codebook->sets[i];
        for (int32_t code = 0; code < set->codes.count; code++) {
            free(set->labels[code]);
        }
        for (int32_t range = 0; range < set->n_ranges; range++) {
            free(set->ranges[range].from);
            free(set->ranges[range].to);
            free(set->ranges[range].label);
        }
        free(set->ranges);
        free(set->other);
        free(set->labels);
        ids_free(&set->codes);
    }
    free(codebook->sets);
    free(codebook->set_of_column);
    ids_free(&codebook->names);
    *codebook = (struct codebook){0};
}
