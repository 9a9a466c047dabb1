#include "catalogue/catalogue.h"

#include <string.h>

#include "catalogue/models.h"
#include "text/print.h"
#include "text/spelling.h"
#include "text/words.h"

const fs_group FS_GROUPS[] = {
    {"Data (a COLUMN is a name in any case, or a number from 1)", FS_DATA_SETTINGS},
    {"Space and time", FS_TIME_SETTINGS},
    {"Map", FS_MAP_SETTINGS},
    {"Simulated data", FS_DESIGN_SETTINGS},
    {"Model", FS_MODEL_SETTINGS},
    {"Frailty model", FS_FRAILTY_SETTINGS},
    {"SAR weights (by default, the map's neighbours)", FS_WEIGHT_SETTINGS},
    {"Windows", FS_WINDOW_SETTINGS},
    {"Monte Carlo", FS_INFERENCE_SETTINGS},
    {"Files (for what cannot be detected)", FS_FILE_SETTINGS},
    {"Output and resources", FS_OUTPUT_SETTINGS},
    {NULL, NULL},
};

const fs_entry *fs_find_entry(const char *name, size_t length)
{
    for (const fs_group *group = FS_GROUPS; group->heading != NULL; group++) {
        for (const fs_entry *entry = group->entries; entry->name != NULL; entry++) {
            if (strncmp(entry->name, name, length) == 0 && entry->name[length] == '\0') {
                return entry;
            }
        }
    }
    return NULL;
}

frailscan_status fs_need_entry(frailscan_context *ctx, const char *name, const fs_entry **entry)
{
    FS_NEED(ctx, name);
    *entry = fs_find_entry(name, strlen(name));
    if (*entry != NULL) {
        return FRAILSCAN_OK;
    }
    fs_guess guess = {.typed = name};
    for (const fs_group *group = FS_GROUPS; group->heading != NULL; group++) {
        for (const fs_entry *known = group->entries; known->name != NULL; known++) {
            fs_guess_consider(&guess, known->name);
        }
    }
    return guess.best != NULL
               ? FS_BAD_ARGUMENT(ctx, "there is no setting \"%s\"; did you mean `%s`?",
                                 fs_snippet_of(name).text, guess.best)
               : FS_BAD_ARGUMENT(ctx, "there is no setting \"%s\"", fs_snippet_of(name).text);
}

/* ---- Choices ---- */

fs_choices fs_choices_of(const fs_entry *entry)
{
    fs_choices choices = {""};
    fs_text out = {.bytes = choices.text, .capacity = sizeof choices.text, .is_fixed = true};
    if (entry->form != NULL) {
        fs_put(&out, entry->form);
    }
    for (const fs_model_kind *kind = FS_MODELS; entry->form == NULL && kind->name != NULL; kind++) {
        fs_print(&out, "%s%s", kind > FS_MODELS ? "|" : "", kind->name);
    }
    return choices;
}

unsigned fs_traits_at(const fs_entry *kind, int place)
{
    static const unsigned of_designs[] = {FS_OF_TIMES, FS_OF_VALUES, FS_OF_POISSON, FS_OF_BERNOULLI,
                                          0};
    return kind->form == NULL ? FS_MODELS[place].traits : of_designs[place];
}
