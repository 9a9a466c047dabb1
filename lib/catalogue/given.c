#include "catalogue/given.h"

#include <math.h>
#include <string.h>

#include "intake/names.h"
#include "text/number.h"
#include "text/print.h"
#include "text/words.h"

fs_settings fs_settings_new(fs_arena *arena)
{
    fs_settings self = {0};
    for (const fs_group *group = FS_GROUPS; group->heading != NULL; group++) {
        for (const fs_entry *entry = group->entries; entry->name != NULL; entry++) {
            self.n++;
        }
    }
    fs_given *next = self.all = FS_NEW(arena, fs_given, self.n);
    for (const fs_group *group = FS_GROUPS; next != NULL && group->heading != NULL; group++) {
        for (const fs_entry *entry = group->entries; entry->name != NULL; entry++) {
            next++->entry = entry;
        }
    }
    return self;
}

/* ---- Parsing ---- */

/* No thousands are set off here: 1,500 is two numbers, and 1 500 none. */
bool fs_take_number(const char **text, const char *ends, double *number)
{
    char copy[64] = "";
    const char *start = *text + strspn(*text, " ");
    size_t length = strcspn(start, ends);
    *text = start + length;
    if (length >= sizeof copy || strspn(start, "0123456789+-.eE") < length) {
        return false;
    }
    memcpy(copy, start, length);
    return fs_parse_number(copy, FS_MARK_POINT, number);
}

static bool take_count(const char **text, uint64_t largest, uint64_t *count)
{
    const char *start = *text;
    for (*count = 0; fs_is_digit(**text); ++*text) {
        unsigned digit = (unsigned)(**text - '0');
        if (*count > (largest - digit) / 10) {
            return false;
        }
        *count = 10 * *count + digit;
    }
    return *text > start;
}

/* "500M", "1.5GiB" or "4096B"; or else 0. */
static uint64_t parse_bytes(const char *text)
{
    static const char prefixes[] = "bkmgt";
    double size = 0;
    if (!fs_take_number(&text, "bkmgtBKMGT", &size) || *text == '\0') {
        return 0;
    }
    int power = (int)(strchr(prefixes, fs_lower_case(*text++)) - prefixes);
    bool ends_well =
        *text == '\0' ||
        (power > 0 && (fs_compare_folded(text, "b") == 0 || fs_compare_folded(text, "ib") == 0));
    size = ldexp(size, 10 * power);
    return ends_well && size >= 1 && size < 0x1p63 ? (uint64_t)size : 0;
}

/* One number, and one more for each comma in the form. A `largest` of 0 allows any real. */
static bool is_numeric(const char *form, const char *text, uint64_t largest)
{
    for (;; text++) {
        double number = 0;
        uint64_t count = 0;
        bool valid =
            largest > 0 ? take_count(&text, largest, &count) : fs_take_number(&text, ",", &number);
        form = strchr(form + 1, ',');
        if (!valid || form == NULL || *text != ',') {
            return valid && form == NULL && *text == '\0';
        }
    }
}

/* Says whether `text` is what the setting takes, and what that is. */
static bool is_valid(const fs_settings *values, const fs_entry *entry, const char *text,
                     fs_text *takes)
{
    switch (entry->type) {
    case FS_AS_SWITCH:
        fs_put(takes, "yes or no");
        return fs_find_choice("yes|no", text) >= 0;
    case FS_AS_CHOICE:
        fs_put(takes, fs_list_choices(fs_choices_of(entry).text, UINT64_MAX).text);
        return fs_find_choice(fs_choices_of(entry).text, text) >= 0;
    case FS_AS_COUNT:
        fs_print(takes, "a whole number from 0 to %d", INT32_MAX);
        return is_numeric(entry->form, text, INT32_MAX);
    case FS_AS_SEED: /* Python has always taken all 64 bits */
        fs_put(takes, "a whole number from 0 to 9223372036854775807");
        return is_numeric(entry->form, text, values->is_lenient ? UINT64_MAX : INT64_MAX);
    case FS_AS_NUMBER:
        fs_put(takes, "a number, such as 2 or 0.5");
        return is_numeric(entry->form, text, 0);
    case FS_AS_COUNTS:
    case FS_AS_NUMBERS:
        fs_print(takes, "%snumbers %s", entry->type == FS_AS_COUNTS ? "whole " : "", entry->form);
        return is_numeric(entry->form, text, entry->type == FS_AS_COUNTS ? INT32_MAX : 0);
    case FS_AS_BYTES:
        fs_put(takes, "a size such as 500M or 16G");
        return parse_bytes(text) > 0;
    default:
        fs_put(takes, entry->form);
        return *text != '\0';
    }
}

frailscan_status fs_check_value(frailscan_context *ctx, const fs_settings *values,
                                const fs_entry *entry, const char *text)
{
    if ((entry->marks & FS_OF_FILES) && !values->takes_files) {
        return FS_BAD_ARGUMENT(ctx, "`%s` concerns files, and only the command takes it",
                               entry->name);
    }
    fs_choices room = {""};
    fs_text takes = {.bytes = room.text, .capacity = sizeof room.text, .is_fixed = true};
    return is_valid(values, entry, text, &takes)
               ? FRAILSCAN_OK
               : FS_BAD_ARGUMENT(ctx, "`%s` takes %s, not \"%s\"", entry->name, room.text,
                                 fs_snippet_of(text).text);
}

frailscan_status fs_split_value(frailscan_context *ctx, fs_arena *arena, fs_given *value,
                                fs_knows_fn knows, const void *subject)
{
    if (value->items != NULL || value->text == NULL) {
        return FRAILSCAN_OK;
    }
    int64_t size = (int64_t)strlen(value->text) + 1;
    fs_names items = fs_names_new(arena, size / 2 + 1);
    char *next = FS_NEW(arena, char, size);
    FS_CHECK_ARENA(ctx, arena);
    for (const char *rest = value->text; rest != NULL;) {
        rest = fs_next_item(rest, knows, subject, next);
        if (*next != '\0') {
            fs_names_add(&items, next);
            next += strlen(next) + 1;
        }
    }
    value->n_items = items.count;
    value->items = items.names;
    return FRAILSCAN_OK;
}

/* ---- By name ---- */

fs_given *fs_given_for(const fs_settings *values, const char *name)
{
    fs_given *value = values->all;
    while (strcmp(value->entry->name, name) != 0) {
        value++;
    }
    return value;
}

bool fs_is_set(const fs_settings *values, const char *name)
{
    return fs_given_for(values, name)->is_set;
}

const char *fs_text_of(const fs_settings *values, const char *name)
{
    return fs_given_for(values, name)->text;
}

bool fs_is_choice(const fs_settings *values, const char *name, const char *choice)
{
    const char *text = fs_text_of(values, name);
    return text != NULL && strcmp(text, choice) == 0;
}

int fs_choice_of(const fs_settings *values, const char *name)
{
    const fs_given *value = fs_given_for(values, name);
    return value->text != NULL ? fs_find_choice(fs_choices_of(value->entry).text, value->text) : 0;
}

uint64_t fs_count_of(const fs_settings *values, const char *name)
{
    const fs_given *value = fs_given_for(values, name);
    const char *text = value->text != NULL ? value->text : "";
    if (value->entry->type == FS_AS_BYTES) {
        return parse_bytes(text);
    }
    uint64_t count = 0;
    take_count(&text, UINT64_MAX, &count);
    return count;
}

fs_numbers fs_numbers_given(const fs_settings *values, const char *name)
{
    fs_numbers numbers = {0};
    const char *text = fs_text_of(values, name);
    while (text != NULL && numbers.n < FS_MOST_NUMBERS &&
           fs_take_number(&text, ",", &numbers.at[numbers.n])) {
        text += *text == ',';
        numbers.n++;
    }
    return numbers;
}

double fs_number_of(const fs_settings *values, const char *name)
{
    return fs_numbers_given(values, name).at[0];
}

/* ---- Taking effect ---- */

frailscan_status fs_apply_value(const fs_given *value, fs_stage stage, const fs_target *to)
{
    const fs_entry *entry = value->entry;
    if (!value->is_set && value->text == NULL) {
        return FRAILSCAN_OK;
    }
    const fs_numbers numbers = fs_numbers_given(to->values, entry->name);
    double first = numbers.at[0], second = numbers.at[1];
    if (stage == FS_ON_OPTIONS && entry->option_count != NULL) {
        return entry->option_count(to->ctx, to->options, (int64_t)first);
    }
    if (stage == FS_ON_OPTIONS && entry->option_number != NULL) {
        return entry->option_number(to->ctx, to->options, first);
    }
    if (stage == FS_ON_PATIENTS && entry->patients_number != NULL) {
        return entry->patients_number(to->ctx, to->patients, first);
    }
    if (stage == FS_ON_MODEL && entry->model_number != NULL) {
        return entry->model_number(to->ctx, to->model, first);
    }
    if (stage == FS_ON_MODEL && entry->model_pair != NULL) {
        return entry->model_pair(to->ctx, to->model, first, second);
    }
    if (stage == FS_ON_DESIGN && entry->design_number != NULL) {
        return entry->design_number(to->ctx, to->design, first);
    }
    if (stage == FS_ON_DESIGN && entry->design_pair != NULL) {
        return entry->design_pair(to->ctx, to->design, first, second);
    }
    return entry->act[stage] != NULL ? entry->act[stage](to) : FRAILSCAN_OK;
}
