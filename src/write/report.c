#include "write/report.h"

#include <string.h>

#include "frailscan/version.h"
#include "write/report/page.h"

/* report/report.css, which mk/report.mk compiles in. */
extern const unsigned char REPORT_STYLE[];

static void put_title(const struct page *page)
{
    if (page->report->title != NULL) {
        put_escaped(page->out, page->report->title);
        return;
    }
    const char *path = page_string(page, "data.file");
    const char *slash = strrchr(path, '/');
    fputs("Spatial clusters in ", page->out);
    put_escaped(page->out, slash != NULL ? slash + 1 : path);
}

/* The policy makes the browser hold the page to its promise: no script, and nothing fetched. */
static void put_head(const struct page *page)
{
    fputs("<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
          "<meta http-equiv='Content-Security-Policy' "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>",
          page->out);
    put_title(page);
    fprintf(page->out, "</title>\n<style>\n%s</style>\n</head>\n", (const char *)REPORT_STYLE);
}

static void put_header(const struct page *page)
{
    fprintf(page->out, "<header><p class='kind'>%s</p><h1>", page->model->title);
    put_title(page);
    fputs("</h1><p class='summary'>", page->out);
    put_data_summary(page);
    fputs("</p></header>\n", page->out);
}

static void put_warnings(const struct page *page)
{
    const json_t *warnings = page_member(page, "warnings");
    if (json_array_size(warnings) == 0) {
        return;
    }
    fputs("<section id='warnings'>", page->out);
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        fputs("<p><b>Warning:</b> ", page->out);
        put_escaped(page->out, json_string_value(json_array_get(warnings, i)));
        fputs("</p>\n", page->out);
    }
    fputs("</section>\n", page->out);
}

static void put_evidence(const struct page *page)
{
    bool has_curves = page->report->patients != NULL && page->n_clusters > 0;
    if (has_curves || page_series(page, FRAILSCAN_ARRAY_MAXIMA).n > 0) {
        fputs("<section id='evidence'><h2>Evidence</h2><div class='panels'>\n", page->out);
        put_survival_curves(page);
        put_null_distribution(page);
        fputs("</div></section>\n", page->out);
    }
}

static void put_footer(const struct page *page)
{
    fprintf(page->out, "<footer>frailscan %s · data: ", frailscan_version());
    put_escaped(page->out, page_string(page, "data.file"));
    fputs(" · map: ", page->out);
    put_escaped(page->out, page->report->map->file);
    fputs("</footer>\n", page->out);
}

void write_report(FILE *out, const struct report *report)
{
    struct page page = page_new(out, report);
    put_head(&page);
    fputs("<body>\n", out);
    put_header(&page);
    fputs("<main>\n", out);
    put_verdict(&page);
    put_warnings(&page);
    put_map(&page);
    put_clusters(&page);
    put_evidence(&page);
    put_fit(&page);
    put_methods(&page);
    fputs("</main>\n", out);
    put_footer(&page);
    fputs("</body>\n</html>\n", out);
    page_free(&page);
}
