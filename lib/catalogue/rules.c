#include "catalogue/rules.h"

#include <string.h>

#include "text/print.h"

/* Why a setting does not apply, after its name. It is empty if the setting does. */
typedef struct {
    bool is_idle;
    char text[FS_MESSAGE_SIZE / 2];
} objection;

FS_PRINTF(2, 3) static objection object(bool is_idle, const char *format, ...)
{
    objection self = {.is_idle = is_idle};
    va_list arguments;
    va_start(arguments, format);
    fs_print_list(&(fs_text){.bytes = self.text, .capacity = sizeof self.text, .is_fixed = true},
                  format, arguments);
    va_end(arguments);
    return self;
}

/* ---- The model ---- */

static const fs_given *kind_of(const fs_settings *values)
{
    return fs_given_for(values, values->task == FS_SIMULATE ? "design" : "model");
}

/* Defaults are filled in only once the traits are known. */
static const char *kind_name(const fs_settings *values)
{
    const fs_given *kind = kind_of(values);
    return kind->text != NULL ? kind->text : kind->entry->fallback;
}

unsigned fs_find_traits(const fs_settings *values)
{
    if (values->task & (FS_GRAPH | FS_REPORT)) {
        return 0;
    }
    const fs_entry *kind = kind_of(values)->entry;
    return fs_traits_at(kind, fs_find_choice(fs_choices_of(kind).text, kind_name(values))) |
           (values->task != FS_SCAN && fs_is_set(values, "autoregression") ? FS_WITH_WEIGHTS : 0);
}

static objection object_to_model(const fs_settings *values, const fs_entry *entry)
{
    if (entry->traits == FS_WITH_WEIGHTS && values->task == FS_SIMULATE) {
        return object(false, "needs `autoregression`");
    }
    const fs_entry *kind = kind_of(values)->entry;
    uint64_t suitable = 0;
    for (int place = 0; fs_traits_at(kind, place) != 0; place++) {
        suitable |= (uint64_t)((fs_traits_at(kind, place) & entry->traits) != 0) << place;
    }
    return object(false, "does not apply to `%s=%s`, only to %s", kind->name, kind_name(values),
                  fs_list_choices(fs_choices_of(kind).text, suitable).text);
}

/* ---- The other settings ---- */

/* For "a|b=c", of `length` bytes: whether a is set, or b is c. A setting that only the command has
 * is taken to suit any other caller. */
static bool holds(const fs_settings *values, const char *condition, size_t length, bool is_wanted)
{
    for (const char *end = condition + length; condition < end;) {
        size_t whole = strcspn(condition, "|,"), name = strcspn(condition, "=|,");
        const fs_given *value = fs_given_for(values, fs_find_entry(condition, name)->name);
        const char *text = value->text != NULL ? value->text : "";
        if ((value->entry->marks & FS_OF_FILES) && !values->takes_files) {
            return is_wanted;
        }
        if (name == whole ? value->is_set
                          : strlen(text) == whole - name - 1 &&
                                strncmp(text, condition + name + 1, strlen(text)) == 0) {
            return true;
        }
        condition += whole + 1;
    }
    return false;
}

/* `conditions`, which may be NULL, must all hold if they are wanted, and otherwise none may. */
static objection object_to_company(const fs_settings *values, const char *conditions,
                                   bool is_wanted, bool is_idle)
{
    for (const char *at = conditions; at != NULL && *at != '\0';) {
        size_t length = strcspn(at, ",");
        if (holds(values, at, length, is_wanted) != is_wanted) {
            fs_shown first = {""};
            memcpy(first.text, at, strcspn(at, "|,"));
            const char *verb = is_idle && values->is_lenient
                                   ? (is_wanted ? "has no effect without" : "has no effect beside")
                                   : (is_wanted ? "needs" : "cannot be used with");
            return object(is_idle, "%s `%s`", verb, first.text);
        }
        at += length + (at[length] == ',');
    }
    return (objection){0};
}

/* A SAR model keeps its nearest units in its weights, so the map may have other neighbours. */
static const char *idle_beside_nearest(const fs_settings *values, const fs_entry *entry)
{
    bool gives_neighbors = fs_find_choice("neighbors|contiguity|snap", entry->name) >= 0;
    return gives_neighbors && !(values->traits & FS_WITH_WEIGHTS) ? "nearest" : NULL;
}

static objection find_objection(const fs_settings *values, const fs_entry *entry)
{
    if (!(entry->tasks & values->task)) {
        return object(true, "is a setting of %s alone",
                      fs_list_choices(FS_TASK_NAMES, entry->tasks).text);
    }
    if (entry->traits != 0 && values->traits != 0 && !(entry->traits & values->traits)) {
        return object_to_model(values, entry);
    }
    const struct {
        const char *conditions;
        bool is_wanted, is_idle;
    } rules[] = {{entry->needs, true, false},
                 {entry->excludes, false, false},
                 {entry->idle_without, true, true},
                 {entry->idle_with, false, true},
                 {idle_beside_nearest(values, entry), false, true}};
    objection found = {0};
    for (size_t i = 0; found.text[0] == '\0' && i < sizeof rules / sizeof *rules; i++) {
        found =
            object_to_company(values, rules[i].conditions, rules[i].is_wanted, rules[i].is_idle);
    }
    return found;
}

/* A start beside a time serves only to place that time in the calendar. */
static frailscan_status check_start(frailscan_context *ctx, const fs_settings *values)
{
    bool has_end = fs_is_set(values, "end");
    bool places_time = !has_end && (fs_is_set(values, "period") || fs_is_set(values, "life_table"));
    if (!fs_is_set(values, "start") || places_time) {
        return FRAILSCAN_OK;
    }
    if (fs_is_set(values, "time")) {
        return FS_BAD_ARGUMENT(ctx, "`time` cannot be used with `start`");
    }
    return has_end ? FRAILSCAN_OK : FS_BAD_ARGUMENT(ctx, "`start` needs `end`");
}

static frailscan_status require(frailscan_context *ctx, const fs_settings *values, const char *name)
{
    const fs_given *value = fs_given_for(values, name);
    return value->is_set ? FRAILSCAN_OK
                         : FS_BAD_ARGUMENT(ctx, "`%s=%s` is needed: %s", name, value->entry->form,
                                           value->entry->help);
}

static frailscan_status check_required(frailscan_context *ctx, const fs_settings *values)
{
    if (values->task == FS_POWER && (values->traits & FS_OF_CASES_ALONE)) {
        return FS_BAD_ARGUMENT(ctx, "power has no design in time, which `model=%s` needs",
                               kind_name(values));
    }
    if (values->takes_files && values->task != FS_REPORT) {
        FS_TRY(require(ctx, values, values->task == FS_SCAN ? "data" : "map"));
    }
    if (values->traits & FS_OF_CASES_ALONE) {
        FS_TRY(require(ctx, values, "date"));
    }
    return values->traits & FS_WITH_CONSTANTS ? require(ctx, values, "generalized") : FRAILSCAN_OK;
}

frailscan_status fs_settle_values(frailscan_context *ctx, fs_settings *values)
{
    values->traits = fs_find_traits(values);
    for (fs_given *value = values->all; value < values->all + values->n; value++) {
        const fs_entry *entry = value->entry;
        bool takes_default = entry->fallback != NULL && !(entry->marks & FS_IMPLIED);
        if (!value->is_set && !takes_default) {
            continue;
        }
        objection found = find_objection(values, entry);
        if (found.text[0] == '\0') {
            value->text = value->is_set ? value->text : entry->fallback;
            continue;
        }
        if (value->is_set && (values->task != FS_GRAPH || (entry->tasks & FS_GRAPH))) {
            if (!found.is_idle || !values->is_lenient) {
                return FS_BAD_ARGUMENT(ctx, "`%s` %s", entry->name, found.text);
            }
            fs_warn(ctx, "`%s` %s", entry->name, found.text);
        }
        *value = (fs_given){.entry = entry};
    }
    FS_TRY(check_start(ctx, values));
    return check_required(ctx, values);
}
