/* The catalogue as JSON, from which the front ends make their parsers and their help. */
#include <string.h>

#include "analysis/analysis.h"
#include "catalogue/models.h"
#include "present/values.h"
#include "present/wording.h"
#include "text/words.h"

static void add_text(fs_pool *pool, fs_json *object, const char *key, const char *text)
{
    fs_json_add(object, key, text != NULL ? fs_json_string(pool, text) : fs_json_number(pool, NAN));
}

/* The words of `text` between `separators`, or those whose places are in `mask`. */
static void add_words(fs_pool *pool, fs_json *list, const char *text, const char *separators,
                      uint64_t mask)
{
    for (; text != NULL && *text != '\0'; mask >>= 1) {
        fs_shown word = {""};
        size_t length = strcspn(text, separators);
        memcpy(word.text, text, length < sizeof word.text ? length : sizeof word.text - 1);
        if (mask & 1) {
            fs_json_add(list, NULL, fs_json_string(pool, word.text));
        }
        text += length + (text[length] != '\0');
    }
}

static fs_json *add_list(fs_pool *pool, fs_json *object, const char *key)
{
    return fs_json_add(object, key, fs_json_new(pool, FS_JSON_LIST));
}

/* The models, or the designs, that take a setting. */
static void add_kinds(fs_pool *pool, fs_json *row, const char *key, const char *kind_name,
                      const fs_entry *entry, unsigned tasks)
{
    const fs_entry *kind = fs_find_entry(kind_name, strlen(kind_name));
    uint64_t suitable = 0;
    for (int place = 0; (entry->tasks & tasks) && fs_traits_at(kind, place) != 0; place++) {
        suitable |= (uint64_t)(!entry->traits || (fs_traits_at(kind, place) & entry->traits))
                    << place;
    }
    add_words(pool, add_list(pool, row, key), fs_choices_of(kind).text, "|", suitable);
}

static fs_json *new_setting(fs_pool *pool, const fs_group *group, const fs_entry *entry)
{
    fs_json *row = fs_json_new(pool, FS_JSON_OBJECT);
    add_text(pool, row, "name", entry->name);
    add_text(pool, row, "type", fs_choice_at(FS_TYPE_NAMES, (int)entry->type).text);
    add_text(pool, row, "default", entry->type == FS_AS_SWITCH ? "no" : entry->fallback);
    add_text(pool, row, "help", entry->help);
    add_text(pool, row, "more", entry->more);
    add_text(pool, row, "form", entry->type == FS_AS_CHOICE && !entry->form ? "NAME" : entry->form);
    add_words(pool, add_list(pool, row, "choices"), fs_choices_of(entry).text, "|",
              entry->type == FS_AS_CHOICE ? UINT64_MAX : 0);
    add_text(pool, row, "group", group->heading);
    add_words(pool, add_list(pool, row, "tasks"), FS_TASK_NAMES, "|", entry->tasks);
    add_kinds(pool, row, "models", "model", entry, FS_SCANS);
    add_kinds(pool, row, "designs", "design", entry, FS_SIMULATE);
    fs_json *needs = add_list(pool, row, "needs"), *excludes = add_list(pool, row, "excludes");
    add_words(pool, needs, entry->needs, ",", UINT64_MAX);
    add_words(pool, needs, entry->idle_without, ",", UINT64_MAX);
    add_words(pool, excludes, entry->excludes, ",", UINT64_MAX);
    add_words(pool, excludes, entry->idle_with, ",", UINT64_MAX);
    fs_json_add(row, "command_only", fs_json_boolean(pool, entry->marks & FS_OF_FILES));
    return row;
}

static void list_settings(fs_pool *pool, fs_json *list)
{
    for (const fs_group *group = FS_GROUPS; group->heading != NULL; group++) {
        for (const fs_entry *entry = group->entries; entry->name != NULL; entry++) {
            fs_json_add(list, NULL, new_setting(pool, group, entry));
        }
    }
}

static void list_models(fs_pool *pool, fs_json *list)
{
    static const char traits[] = "survival|values|poisson|bernoulli|cases|frailty|baseline|"
                                 "constants|weights";
    for (const fs_model_kind *kind = FS_MODELS; kind->name != NULL; kind++) {
        const fs_model_wording *wording = fs_wording_of(kind->name);
        fs_json *row = fs_json_add(list, NULL, fs_json_new(pool, FS_JSON_OBJECT));
        add_text(pool, row, "name", kind->name);
        add_text(pool, row, "title", wording->title);
        add_text(pool, row, "citation", FS_CITATIONS[wording->paper].in_text);
        add_words(pool, add_list(pool, row, "traits"), traits, "|", kind->traits);
    }
}

static void list_values_of(fs_pool *pool, fs_json *list, const char *part, const fs_value *table)
{
    static const char *const suppressed[] = {[FS_DROPPED] = "dropped",
                                             [FS_ROUNDED] = "rounded",
                                             [FS_EXACT] = "exact",
                                             [FS_PUBLIC] = "public"};
    FS_EACH_VALUE (value, table) {
        fs_json *row = fs_json_add(list, NULL, fs_json_new(pool, FS_JSON_OBJECT));
        add_text(pool, row, "key", value->key);
        add_text(pool, row, "of", part);
        add_text(pool, row, "column", value->column);
        add_text(pool, row, "label", value->label);
        fs_json_add(row, "by_unit", fs_json_boolean(pool, value->form == FS_BY_UNIT));
        add_text(pool, row, "suppressed", suppressed[value->secrecy]);
    }
}

static void list_values(fs_pool *pool, fs_json *list)
{
    list_values_of(pool, list, "cluster", FS_OF_CLUSTER);
    list_values_of(pool, list, "fit", FS_OF_FIT);
}

frailscan_status frailscan_analysis_catalogue(frailscan_context *ctx, frailscan_analysis *analysis,
                                              const char *part, const char **json)
{
    static void (*const listers[])(fs_pool *, fs_json *) = {list_settings, list_models,
                                                            list_values};
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, part);
    FS_NEED(ctx, json);
    int place = fs_find_choice("settings|models|values", part);
    if (place < 0) {
        return FS_BAD_ARGUMENT(ctx, "the catalogue has settings, models and values, but no \"%s\"",
                               fs_snippet_of(part).text);
    }
    fs_pool pool = {0};
    fs_text text = {0};
    fs_json *list = fs_json_new(&pool, FS_JSON_LIST);
    listers[place](&pool, list);
    fs_json_write(&text, list, FS_JSON_INDENTED);
    bool failed = pool.arena.failed || text.arena.failed;
    fs_arena_free(&pool.arena);
    fs_arena_free(failed ? &text.arena : &analysis->catalogue.arena);
    if (failed) {
        return FS_NO_MEMORY(ctx);
    }
    analysis->catalogue = text;
    *json = fs_text_string(&text);
    return FRAILSCAN_OK;
}
