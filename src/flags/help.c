#include "flags/help.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "explain.h"
#include "flags/flags.h"
#include "write/document.h"
#include "write/text.h"

enum { HELP_COLUMN = 26 };

static void write_flag(FILE *out, const struct flag *flag)
{
    const char *form = text_at(flag->row, "form"), *fallback = text_at(flag->row, "default");
    int column = fprintf(out, "  --%s%s%s", flag->spelt, *form != '\0' ? " " : "", form);
    if (column > HELP_COLUMN - 2) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", HELP_COLUMN - column, "");

    bool lists_choices = flag_is(flag, "choice") && strchr(form, '|') == NULL;
    bool has_default = *fallback != '\0' && !flag_is(flag, "switch");
    char *choices =
        join_texts(lists_choices ? json_object_get(flag->row, "choices") : NULL, ", ", SIZE_MAX);
    char *help = reword(text_at(flag->row, "help"), NULL);
    write_wrapped(out, HELP_COLUMN, "%s%s%s%s", choices, lists_choices ? ": " : "", help,
                  has_default ? show(" (default %s)", fallback).text : "");
    free(choices);
    free(help);
}

void write_flag_help(FILE *out, const char *task)
{
    struct flags flags = flags_new(task);
    const char *heading = "";
    for (const struct flag *flag = flags.all; flag < flags.all + flags.count; flag++) {
        if (!flag_suits(flag, task)) {
            continue;
        }
        if (strcmp(heading, text_at(flag->row, "group")) != 0) {
            heading = text_at(flag->row, "group");
            fprintf(out, "\n%s:\n", heading);
        }
        write_flag(out, flag);
    }
    flags_free(&flags);
}
