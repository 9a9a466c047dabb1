/* The words that keep a cluster's numbers, and a check's, from being misread. Every format has the
 * same. They are made from the record after suppression, and so tell nothing that it withheld. */
#include <stdlib.h>
#include <string.h>

#include "present/values.h"
#include "present/view.h"

static const char *keep(const fs_view *view, fs_text *text)
{
    const char *kept = fs_text_string(text);
    fs_arena_move(&view->pool->arena, &text->arena);
    return kept;
}

static void begin_sentence(fs_text *out)
{
    fs_put(out, out->size > 0 ? " " : "");
}

/* Whether a ratio lies on the other side of 1 from the cluster's direction. */
static bool goes_against(const fs_cluster_view *cluster, double ratio)
{
    return cluster->high ? ratio < 1 : ratio > 1;
}

static bool is_against_the_map(const fs_cluster_view *cluster)
{
    const fs_json *values = cluster->values;
    return goes_against(cluster, fs_number_at(values, "hazard_ratio")) ||
           goes_against(cluster, fs_number_at(values, "relative_risk")) ||
           goes_against(cluster, fs_number_at(values, "events") / fs_number_at(values, "expected"));
}

bool fs_is_only_local(const fs_view *view, const fs_cluster_view *cluster)
{
    return fs_links_neighbors(view) && cluster->p != 1 &&
           !goes_against(cluster, fs_number_at(cluster->values, "effect")) &&
           is_against_the_map(cluster);
}

static void put_clash(const fs_view *view, const fs_cluster_view *cluster, fs_text *out)
{
    const fs_outcome_wording *words = view->model->outcome;
    const char *own = cluster->high ? words->high : words->low;
    const char *opposite = cluster->high ? words->low : words->high;
    if (fs_is_only_local(view, cluster)) {
        begin_sentence(out);
        fs_print(out, "It has %s than its surroundings, but %s than the map as a whole.", own,
                 opposite);
    } else if (goes_against(cluster, fs_number_at(cluster->values, "effect")) ||
               is_against_the_map(cluster)) {
        begin_sentence(out);
        fs_print(out, "Its direction, %s, is that of %s; some of its own figures point to %s.", own,
                 view->model->has_frailties ? "its smoothed frailties" : "the model's statistic",
                 opposite);
    }
}

static void put_standing(const fs_view *view, const fs_cluster_view *cluster, fs_text *out)
{
    int32_t unit = fs_view_unit(view, fs_number_at(cluster->values, "rests_on"));
    if (cluster->p == 1) {
        fs_put(out, "With a p-value of 1, it is no evidence of a cluster.");
    } else if (unit >= 0 && cluster->n_units == 1) {
        fs_put(out, "It is one outlying unit, not a region: check that unit's records first.");
    } else if (unit >= 0) {
        fs_print(out, "It rests on one unit, %s, and is not significant without it.",
                 view->ids[unit]);
    }
    if (fs_number_at(cluster->values, "borderline") == 1) {
        begin_sentence(out);
        fs_put(out, "It is borderline: its p-value is within Monte Carlo error of the level, so "
                    "more replicates could change the verdict.");
    }
}

const char *fs_note_of(const fs_view *view, const fs_cluster_view *cluster)
{
    fs_text note = {0};
    put_standing(view, cluster, &note);
    put_clash(view, cluster, &note);
    FS_EACH_VALUE (value, FS_OF_CLUSTER) {
        const char *reason = value->form == FS_RATIO ? fs_why_missing(cluster, value->key) : NULL;
        if (reason != NULL) {
            begin_sentence(&note);
            fs_print(&note, "Its %c%s cannot be estimated: %s.", fs_lower_case(value->label[0]),
                     value->label + 1, reason);
        }
    }
    return keep(view, &note);
}

/* ---- Checks ---- */

/* `unit 3`, `id 3`, or a setting, which becomes the command's flag. */
static void put_term(const fs_view *view, const char *term, size_t length, fs_text *out)
{
    const char *space = memchr(term, ' ', length);
    int32_t unit = space != NULL ? fs_view_unit(view, (double)strtol(space, NULL, 10)) : -1;
    if (unit >= 0) {
        fs_print(out, *term == 'u' ? "unit \"%s\"" : "%s", view->ids[unit]);
        return;
    }
    fs_put(out, "--");
    for (size_t i = 0; i < length; i++) {
        fs_print(out, "%c", term[i] == '_' ? '-' : term[i] == '=' ? ' ' : term[i]);
    }
}

const char *fs_check_words(const fs_view *view, const fs_json *check, const char *key)
{
    const char *text = fs_text_at(check, key), *open, *close;
    if (*text == '\0') {
        return "";
    }
    fs_text out = {0};
    while ((open = strchr(text, '`')) != NULL && (close = strchr(open + 1, '`')) != NULL) {
        fs_put_bytes(&out, text, (size_t)(open - text));
        put_term(view, open + 1, (size_t)(close - open - 1), &out);
        text = close + 1;
    }
    fs_print(&out, "%s.", text);
    if (out.size > 0 && out.bytes[0] >= 'a' && out.bytes[0] <= 'z') {
        out.bytes[0] = (char)(out.bytes[0] - 'a' + 'A');
    }
    return keep(view, &out);
}

int32_t fs_count_failed_checks(const fs_view *view)
{
    int32_t count = 0;
    FS_EACH (check, fs_at(view->record, "checks")) {
        count += fs_has_failed(check);
    }
    return count;
}

bool fs_has_checks_to_show(const fs_view *view)
{
    return fs_json_size(fs_at(view->record, "checks")) > 1 || fs_count_failed_checks(view) > 0;
}
