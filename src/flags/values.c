#include "flags/values.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "alloc.h"
#include "flags/flags.h"

bool take_number(const char **text, double *number)
{
    char *end = NULL;
    *number = strtod(*text, &end);
    bool found = end != *text && isfinite(*number);
    *text = end;
    return found;
}

bool take_integer(const char **text, int64_t largest, int64_t *integer)
{
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    char *end = NULL;
    errno = 0;
    *integer = strtoll(*text, &end, 10);
    *text = end;
    return errno == 0 && *integer <= largest;
}

bool take_character(const char **text, char character)
{
    bool found = **text == character;
    *text += found;
    return found;
}

int64_t parse_bytes(const char *text)
{
    static const char prefixes[] = "KMGT";
    double size = 0;
    if (!take_number(&text, &size) || *text == '\0') {
        return -1;
    }
    const char *prefix = strchr(prefixes, toupper((unsigned char)*text++));
    if (prefix == NULL ||
        (*text != '\0' && strcasecmp(text, "B") != 0 && strcasecmp(text, "iB") != 0)) {
        return -1;
    }
    size = ldexp(size, 10 * (int)(prefix - prefixes + 1));
    return size >= 1 && size < 0x1p63 ? (int64_t)size : -1;
}

char *copy_choice(const char *choices, int place)
{
    for (; place > 0; place--) {
        choices += strcspn(choices, "|");
        take_character(&choices, '|');
    }
    return *choices == '\0' ? NULL : format_string("%.*s", (int)strcspn(choices, "|"), choices);
}

int find_choice(const char *choices, const char *word)
{
    for (int place = 0; *choices != '\0'; place++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncmp(choices, word, length) == 0) {
            return place;
        }
        choices += length;
        take_character(&choices, '|');
    }
    return -1;
}

char *list_choices(const char *choices, unsigned mask)
{
    char *list = copy_string("");
    for (int place = 0; *choices != '\0'; place++) {
        int length = (int)strcspn(choices, "|");
        if (mask >> place & 1) {
            bool last = choices[length] == '\0' || mask >> place == 1;
            const char *joint = *list == '\0' ? "" : last ? " or " : ", ";
            char *longer = format_string("%s%s%.*s", list, joint, length, choices);
            free(list);
            list = longer;
        }
        choices += length;
        take_character(&choices, '|');
    }
    return list;
}

static bool take_element(enum flag_type type, const char **text)
{
    double number = 0;
    int64_t integer = 0;
    if (type == NUMBER || type == NUMBERS) {
        return take_number(text, &number);
    }
    return take_integer(text, type == SEED ? INT64_MAX : INT32_MAX, &integer);
}

/* One number, and one more for each comma in the placeholder. */
static bool is_numeric(const struct flag_row *row, const char *text)
{
    bool valid = take_element(row->type, &text);
    for (const char *comma = strchr(row->placeholder, ','); valid && comma != NULL;
         comma = strchr(comma + 1, ',')) {
        valid = take_character(&text, ',') && take_element(row->type, &text);
    }
    return valid && *text == '\0';
}

/* What the flag takes, which the caller frees; or NULL if `text` is just that. */
static char *describe_if_wrong(const struct flag_row *row, const char *text)
{
    switch (row->type) {
    case CHOICE:
        return find_choice(row->placeholder, text) >= 0 ? NULL
                                                        : list_choices(row->placeholder, ~0U);
    case COUNT:
    case SEED:
        return is_numeric(row, text)
                   ? NULL
                   : format_string("a whole number from 0 to %lld",
                                   (long long)(row->type == SEED ? INT64_MAX : INT32_MAX));
    case NUMBER:
        return is_numeric(row, text) ? NULL : copy_string("a number, such as 2 or 0.5");
    case COUNTS:
    case NUMBERS:
        return is_numeric(row, text)
                   ? NULL
                   : format_string("%snumbers %s", row->type == COUNTS ? "whole " : "",
                                   row->placeholder);
    case BYTES:
        return parse_bytes(text) > 0 ? NULL : copy_string("a size such as 500M or 16G");
    default:
        return *text != '\0' ? NULL : copy_string(row->placeholder);
    }
}

bool check_value(const struct flag_row *row, const char *text, struct failure *failure)
{
    char *wanted = describe_if_wrong(row, text);
    bool valid =
        wanted == NULL || fail_usage(failure, "--%s takes %s, not \"%s\"", row->name, wanted, text);
    free(wanted);
    return valid;
}

bool flags_given(const struct flags *flags, enum flag flag)
{
    return flags->values[flag].given;
}

bool flags_has(const struct flags *flags, enum flag flag)
{
    return flags->values[flag].count > 0;
}

const char *flags_text(const struct flags *flags, enum flag flag)
{
    return flags_has(flags, flag) ? flags->values[flag].texts[0] : NULL;
}

bool flags_is(const struct flags *flags, enum flag flag, const char *choice)
{
    return flags_has(flags, flag) && strcmp(flags_text(flags, flag), choice) == 0;
}

int flags_choice(const struct flags *flags, enum flag flag)
{
    return flags_has(flags, flag)
               ? find_choice(flag_table[flag].placeholder, flags_text(flags, flag))
               : 0;
}

int64_t flags_integer(const struct flags *flags, enum flag flag)
{
    if (!flags_has(flags, flag)) {
        return 0;
    }
    const char *text = flags_text(flags, flag);
    return flag_table[flag].type == BYTES ? parse_bytes(text) : strtoll(text, NULL, 10);
}

double flags_number(const struct flags *flags, enum flag flag)
{
    return flags_has(flags, flag) ? strtod(flags_text(flags, flag), NULL) : 0;
}

int flags_numbers(const struct flags *flags, enum flag flag, double numbers[MAX_FLAG_NUMBERS])
{
    const char *text = flags_has(flags, flag) ? flags_text(flags, flag) : "";
    int count = 0;
    while (count < MAX_FLAG_NUMBERS && take_number(&text, &numbers[count])) {
        take_character(&text, ',');
        count++;
    }
    return count;
}
