/* A scan as one self-contained HTML page, which needs no script and no network. */
#include "present/page/page.h"

#include <string.h>

static void put_title(const fs_view *view)
{
    if (fs_has(view->record, "extra.title")) {
        fs_put_escaped(view->out, fs_text_at(view->record, "extra.title"));
        return;
    }
    const char *name = fs_text_at(view->record, "data.file");
    while (strpbrk(name, "/\\") != NULL) { /* the folders of any system */
        name = strpbrk(name, "/\\") + 1;
    }
    fs_put(view->out, "Spatial clusters");
    fs_put_name(view->out, name, " in ", "");
}

/* The policy makes the browser hold the page to its promise: no script, and nothing fetched. */
static void put_head(const fs_view *view)
{
    fs_put(view->out, "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
                      "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
                      "<meta http-equiv='Content-Security-Policy' "
                      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>");
    put_title(view);
    fs_put(view->out, "</title>\n<style>\n");
    fs_put_style(view->out);
    fs_put(view->out, "</style>\n</head>\n");
}

static void put_header(const fs_view *view)
{
    fs_print(view->out, "<header><p class='kind'>%s</p><h1>", view->model->title);
    put_title(view);
    fs_put(view->out, "</h1><p class='summary'>");
    fs_put_data_summary(view);
    fs_put(view->out, "</p></header>\n");
}

/* A failed check has its own section. */
static void put_warnings(const fs_view *view)
{
    bool is_open = false;
    FS_EACH (warning, fs_at(view->record, "warnings")) {
        if (strncmp(fs_json_text(warning), FS_FAILED_CHECK, strlen(FS_FAILED_CHECK)) != 0) {
            fs_print(view->out, "%s<p><b>Warning:</b> ", is_open ? "" : "<section id='warnings'>");
            fs_put_escaped(view->out, fs_json_text(warning));
            fs_put(view->out, "</p>\n");
            is_open = true;
        }
    }
    fs_put(view->out, is_open ? "</section>\n" : "");
}

static void put_evidence(const fs_view *view)
{
    bool has_curves = fs_json_first(fs_at(view->record, "extra.curves")) != NULL;
    if (has_curves || fs_clusters_have(view, "series") ||
        (fs_has(view->record, "maxima") && !fs_are_totals_withheld(view))) {
        fs_put(view->out, "<section id='evidence'><h2>Evidence</h2><div class='panels'>\n");
        fs_put_series(view);
        fs_put_survival_curves(view);
        fs_put_null_distribution(view);
        fs_put(view->out, "</div></section>\n");
    }
}

static void put_footer(const fs_view *view)
{
    fs_put(view->out, "<footer>frailscan ");
    fs_put_escaped(view->out, fs_text_at(view->record, "version"));
    fs_put_name(view->out, fs_text_at(view->record, "data.file"), " · data: ", "");
    fs_put_name(view->out, fs_text_at(view->record, "map.file"), " · map: ", "");
    fs_put(view->out, "</footer>\n");
}

void fs_write_page(const fs_view *view)
{
    put_head(view);
    fs_put(view->out, "<body>\n");
    put_header(view);
    fs_put(view->out, "<main>\n");
    fs_put_verdict(view);
    put_warnings(view);
    fs_put_map(view);
    fs_put_clusters(view);
    fs_put_checks(view);
    fs_put_exceedance(view);
    put_evidence(view);
    fs_put_fit(view);
    fs_put_methods(view);
    fs_put(view->out, "</main>\n");
    put_footer(view);
    fs_put(view->out, "</body>\n</html>\n");
}
