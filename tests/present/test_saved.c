/* Reports that earlier releases saved. tests/present/saved/make.py made them. */
#include <stdio.h>

#include "present/json/json.h"
#include "support/fixtures.h"

enum { MOST_BYTES = 100000, DEPTH = 12 };

static const struct {
    const char *stem, *words; /* that its table and its page must have */
} SAVED[] = {{"0.2.0-frailty", "longer survival"}, {"0.2.0-poisson", "cannot be estimated"}};

static const char *read_file(const char *stem, const char *ending)
{
    FILE *file = fopen(fs_show("tests/present/saved/%s.%s", stem, ending).text, "rb");
    ck_assert_ptr_nonnull(file);
    char *text = NEW(char, MOST_BYTES + 1);
    ck_assert_uint_lt(fread(text, 1, MOST_BYTES, file), MOST_BYTES);
    ck_assert_int_eq(fclose(file), 0);
    return text;
}

static const char *text_of(frailscan_report *report, frailscan_format format)
{
    const char *text = NULL;
    OK(frailscan_report_render(ctx, report, format, NULL, &text));
    return text;
}

static bool are_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* Only an object may have more than it had. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void expect_whole(const fs_json *then, const fs_json *now)
{
    ck_assert_msg(now != NULL && now->kind == then->kind, "%s is lost", then->key);
    ck_assert(are_same(now->number, then->number) && now->series.n == then->series.n);
    ck_assert_str_eq(fs_json_text(now), fs_json_text(then));
    for (int64_t i = 0; i < then->series.n; i++) {
        ck_assert(are_same(now->series.values[i], then->series.values[i]));
    }
    const fs_json *next = now->first;
    FS_EACH (member, then) {
        expect_whole(member, then->kind == FS_JSON_LIST ? next : fs_json_member(now, member->key));
        next = next->next;
    }
}

TEST_LOOP(a_report_of_an_earlier_release_opens_whole, COUNT(SAVED))
{
    frailscan_report *report = NULL;
    OK(frailscan_report_load(ctx, read_file(SAVED[_i].stem, "saved"), &report));
    KEEP(report, report);
    fs_pool pool = {0};
    fs_json *then = NULL, *now = NULL;
    OK(fs_json_read(ctx, &pool, "then", read_file(SAVED[_i].stem, "json"), DEPTH, &then));
    OK(fs_json_read(ctx, &pool, "now", text_of(report, FRAILSCAN_FORMAT_JSON), DEPTH, &now));
    expect_whole(then, now);
    ck_assert(!fs_has(now, "checks")); /* which is not to say that all passed */
    fs_arena_free(&pool.arena);
    ck_assert_ptr_nonnull(strstr(text_of(report, FRAILSCAN_FORMAT_TABLE), SAVED[_i].words));
    ck_assert_ptr_nonnull(strstr(text_of(report, FRAILSCAN_FORMAT_HTML), SAVED[_i].words));
    OK(frailscan_report_set_suppression(ctx, report, 5));
    for (int format = FRAILSCAN_FORMAT_JSON; format <= FRAILSCAN_FORMAT_SAVED; format++) {
        ck_assert_ptr_nonnull(strstr(text_of(report, format), "u0"));
    }
}
