/* What the verdict assumes, and whether the data bear it out. */
#include "present/page/page.h"

static void put_check(const fs_view *view, const fs_json *check)
{
    bool failed = fs_has_failed(check);
    fs_print(view->out, "<tr%s><th scope='row'>%s</th><td>", failed ? " class='failed'" : "",
             failed ? "Failed" : "Passed");
    fs_put_escaped(view->out, fs_check_words(view, check, "assumes"));
    fs_put(view->out, "</td><td>");
    fs_put_escaped(view->out, fs_check_words(view, check, "finding"));
    fs_put_name(view->out, fs_check_words(view, check, "advice"), " ", "");
    fs_put(view->out, "</td></tr>\n");
}

void fs_put_checks(const fs_view *view)
{
    if (!fs_has_checks_to_show(view)) {
        return;
    }
    fs_put(view->out, "<section id='checks'><h2>Checks</h2><table><thead><tr><th>Result</th>"
                      "<th>The verdict assumes</th><th>These data</th></tr></thead><tbody>\n");
    FS_EACH (check, fs_at(view->record, "checks")) {
        put_check(view, check);
    }
    fs_put(view->out, "</tbody></table></section>\n");
}
