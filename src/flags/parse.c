/* From the words of a command line to flags. The library checks their values. */
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "flags/flags.h"
#include "frailscan/analysis.h"
#include "text/list.h"
#include "text/spelling.h"
#include "write/document.h"

char *catalogue_text(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_analysis *analysis = NULL;
    const char *json = NULL;
    if (frailscan_analysis_new(ctx, &analysis) != FRAILSCAN_OK ||
        frailscan_analysis_catalogue(ctx, analysis, "settings", &json) != FRAILSCAN_OK) {
        exit_for_lack_of_memory();
    }
    char *text = copy_string(json);
    frailscan_analysis_free(analysis);
    frailscan_context_free(ctx);
    return text;
}

struct flags flags_new(const char *task)
{
    char *text = catalogue_text();
    struct flags flags = {task, .catalogue = json_loads(text, 0, NULL)};
    free(text);
    flags.count = (int)json_array_size(flags.catalogue);
    flags.all = allocate(flags.count, sizeof *flags.all);
    for (int i = 0; i < flags.count; i++) {
        const json_t *row = json_array_get(flags.catalogue, i);
        flags.all[i] =
            (struct flag){text_at(row, "name"), copy_string(text_at(row, "name")), .row = row};
        for (char *at = strchr(flags.all[i].spelt, '_'); at != NULL; at = strchr(at, '_')) {
            *at = '-';
        }
    }
    return flags;
}

void flags_free(struct flags *flags)
{
    for (int i = 0; i < flags->count; i++) {
        free(flags->all[i].spelt);
        free((void *)flags->all[i].texts);
    }
    free(flags->all);
    json_decref(flags->catalogue);
    words_free(&flags->translated);
}

struct flag *flags_find(const struct flags *flags, const char *name)
{
    for (struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if (strcmp(flag->name, name) == 0) {
            return flag;
        }
    }
    return NULL;
}

const char *flags_text(const struct flags *flags, const char *name)
{
    const struct flag *flag = flags_find(flags, name);
    return flag->count > 0 ? flag->texts[0] : NULL;
}

bool flags_is(const struct flags *flags, const char *name, const char *value)
{
    return flags_text(flags, name) != NULL && strcmp(flags_text(flags, name), value) == 0;
}

bool flag_is(const struct flag *flag, const char *types)
{
    return fs_find_choice(types, text_at(flag->row, "type")) >= 0;
}

bool flag_suits(const struct flag *flag, const char *task)
{
    const json_t *tasks = json_object_get(flag->row, "tasks");
    bool found = false;
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        found = found || strcmp(json_string_value(json_array_get(tasks, i)), task) == 0;
    }
    return found;
}

/* ---- Parsing ---- */

/* The flag of a word such as "--max-units=5", or NULL. */
static struct flag *flag_of_word(const struct flags *flags, const char *word)
{
    size_t length = strcspn(word + 2, "=");
    for (struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if (strncmp(flag->spelt, word + 2, length) == 0 && flag->spelt[length] == '\0') {
            return flag;
        }
    }
    return NULL;
}

static bool refuse_unknown(const struct flags *flags, const char *word, struct failure *failure)
{
    char *name = format_string("%.*s", (int)strcspn(word + 2, "="), word + 2);
    fs_guess guess = {.typed = name};
    for (const struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if (flag_suits(flag, flags->task)) {
            fs_guess_consider(&guess, flag->spelt);
        }
    }
    if (strcmp(flags->task, "simulate") == 0 && strcmp(name, "format") == 0) {
        failure_set(failure, FAILURE_USAGE, "simulate always writes CSV, so it takes no --format");
    } else if (flag_of_word(flags, word) != NULL) {
        failure_set(failure, FAILURE_USAGE, "--%s is a flag of another subcommand", name);
    } else if (guess.best != NULL) {
        failure_set(failure, FAILURE_USAGE, "there is no flag --%s; did you mean --%s?", name,
                    guess.best);
    } else {
        failure_set(failure, FAILURE_USAGE, "there is no flag --%s", name);
    }
    free(name);
    return false;
}

/* `text` is NULL if the flag came without one. */
static bool accept(struct flag *flag, const char *text, struct failure *failure)
{
    if (flag->count > 0 && !flag_is(flag, "texts|tables")) {
        return fail_usage(failure, "--%s is given twice", flag->spelt);
    }
    if (flag_is(flag, "switch") && text != NULL) {
        return fail_usage(failure, "--%s takes no value", flag->spelt);
    }
    if (!flag_is(flag, "switch") && text == NULL) {
        return fail_usage(failure, "--%s needs a value: %s", flag->spelt,
                          text_at(flag->row, "form"));
    }
    flag->texts = make_room((void *)flag->texts, flag->count, sizeof *flag->texts);
    flag->texts[flag->count++] = text != NULL ? text : "yes";
    return true;
}

static bool is_flag(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

/* Takes "--name", "--name=value" or "--name value" from words[*at]. */
static bool take_flag(struct flags *flags, int n_words, char *const *words, int *at,
                      struct failure *failure)
{
    const char *word = words[(*at)++];
    if (!is_flag(word)) {
        return fail_usage(failure,
                          "\"%s\" is not a flag: flags start with --, and lists have commas but "
                          "no spaces",
                          word);
    }
    struct flag *flag = flag_of_word(flags, word);
    if (flag == NULL || !flag_suits(flag, flags->task)) {
        return refuse_unknown(flags, word, failure);
    }
    const char *equals = strchr(word, '=');
    const char *text = equals == NULL ? NULL : equals + 1;
    if (text == NULL && !flag_is(flag, "switch") && *at < n_words && !is_flag(words[*at])) {
        text = words[(*at)++];
    }
    return accept(flag, text, failure);
}

/* A flag that was typed stands, in place of the file's. */
static bool take_satscan(struct flags *flags, struct failure *failure)
{
    struct words *words = &flags->translated;
    bool ok = read_satscan(flags_text(flags, "satscan"), words, failure);
    for (int at = 0; ok && at < words->count;) {
        const struct flag *flag = flag_of_word(flags, words->texts[at]);
        bool limits_span = fs_find_choice("max_span|max_time_fraction", flag->name) >= 0;
        if (flag->count > 0 || (limits_span && (flags_text(flags, "max_span") != NULL ||
                                                flags_text(flags, "max_time_fraction") != NULL))) {
            at++;
        } else {
            ok = take_flag(flags, words->count, words->texts, &at, failure) ||
                 failure_locate(failure, flags_text(flags, "satscan"));
        }
    }
    return ok;
}

bool flags_parse(struct flags *flags, bool takes_operand, int n_words, char *const *words,
                 struct failure *failure)
{
    for (int at = 0; at < n_words;) {
        if (takes_operand && flags->operand == NULL && !is_flag(words[at])) {
            flags->operand = words[at++];
        } else if (!take_flag(flags, n_words, words, &at, failure)) {
            return false;
        }
    }
    return flags_text(flags, "satscan") == NULL || take_satscan(flags, failure);
}
