#include "read/xlsx/workbook.h"

#include "alloc.h"
#include "read/ids.h"
#include "read/text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SHEETS = 10000 };

/* ---- Links from one part to others ---- */

struct link {
    char *type; /* the last word of its address, in which strict and transitional files agree */
    char *part;
};

struct links {
    const struct zip *zip;
    char *folder; /* of the part that they lead from, with its slash */
    struct ids ids;
    struct link *items;
};

static bool take_escape(const char **at, char *byte)
{
    if (**at != '%' || !isxdigit((unsigned char)(*at)[1]) || !isxdigit((unsigned char)(*at)[2])) {
        return false;
    }
    *byte = (char)strtol((char[]){(*at)[1], (*at)[2], '\0'}, NULL, 16);
    *at += 2;
    return true;
}

/* A target is a URI reference (RFC 3986, section 5.2), so it may hold "." and "..". Some writers
 * use backslashes. The caller frees the result. */
static char *resolve(const char *folder, const char *target)
{
    char *path = format_string("%.200s%s", strspn(target, "/\\") > 0 ? "" : folder, target);
    char *end = path;
    for (const char *at = path; *at != '\0'; at += *at != '\0') {
        size_t length = strcspn(at, "/\\");
        if (length == 2 && strncmp(at, "..", 2) == 0) {
            while (end > path && *--end != '/') {
            }
        } else if (length > 1 || (length == 1 && *at != '.')) {
            if (end > path) {
                *end++ = '/';
            }
            end = (char *)memmove(end, at, length) + length;
        }
        at += length;
    }
    *end = '\0';
    return path;
}

/* An archive may name a part with its escapes, such as %20, or without. */
static char *find_target(const struct links *links, const char *target)
{
    char *path = resolve(links->folder, target);
    if (strchr(path, '%') != NULL && links->ids.count < MAX_SHEETS &&
        zip_find(links->zip, path) < 0) {
        char *end = path;
        for (const char *at = path; *at != '\0'; at++, end++) {
            if (!take_escape(&at, end)) {
                *end = *at;
            }
        }
        *end = '\0';
    }
    return path;
}

static void on_link(void *user, struct xml *xml, const char *name)
{
    struct links *links = user;
    const char *id = xml_attribute(xml, "Id");
    const char *type = xml_attribute(xml, "Type");
    const char *target = xml_attribute(xml, "Target");
    int32_t count = links->ids.count;
    if (strcmp(name, "Relationship") != 0 || id == NULL || type == NULL || target == NULL ||
        ids_add(&links->ids, id) < count) {
        return;
    }
    const char *slash = strrchr(type, '/');
    links->items = make_room(links->items, count, sizeof *links->items);
    links->items[count] =
        (struct link){copy_string(slash != NULL ? slash + 1 : type), find_target(links, target)};
}

/* A `part` of "" is the archive itself. */
static bool read_links(struct zip *zip, const char *part, struct links *links,
                       struct failure *failure)
{
    const char *slash = strrchr(part, '/');
    const char *name = slash != NULL ? slash + 1 : part;
    links->zip = zip;
    links->folder = format_string("%.*s", (int)(name - part), part);
    char *list = format_string("%s_rels/%s.rels", links->folder, name);
    bool ok = xml_read(zip, list, (struct xml_handlers){.open = on_link}, links, failure);
    free(list);
    return ok;
}

static const char *find_part(const struct links *links, const char *type)
{
    for (int32_t i = 0; i < links->ids.count; i++) {
        if (strcmp(links->items[i].type, type) == 0) {
            return links->items[i].part;
        }
    }
    return NULL;
}

static void links_free(struct links *links)
{
    for (int32_t i = 0; i < links->ids.count; i++) {
        free(links->items[i].type);
        free(links->items[i].part);
    }
    free(links->items);
    free(links->folder);
    ids_free(&links->ids);
}

/* ---- The main part ---- */

struct reader {
    struct workbook *workbook;
    struct links links;
};

static void add_sheet(struct workbook *workbook, const struct links *links, struct xml *xml)
{
    const char *name = xml_attribute(xml, "name");
    const char *id = xml_attribute(xml, "id");
    const char *state = xml_attribute(xml, "state");
    int32_t link = id != NULL ? ids_find(&links->ids, id) : -1;
    if (name == NULL || link < 0 || strcmp(links->items[link].type, "worksheet") != 0) {
        return;
    }
    if (workbook->n_sheets == MAX_SHEETS) {
        xml_refuse(xml, "it is over the limit of 10000 sheets");
        return;
    }
    workbook->sheets = make_room(workbook->sheets, workbook->n_sheets, sizeof *workbook->sheets);
    workbook->sheets[workbook->n_sheets++] =
        (struct sheet){.name = unescape_string(copy_string(name)),
                       .part = format_string("%.400s", links->items[link].part),
                       .is_hidden = state != NULL && strcmp(state, "visible") != 0};
}

static void on_open(void *user, struct xml *xml, const char *name)
{
    struct reader *reader = user;
    struct workbook *workbook = reader->workbook;
    if (strcmp(name, "sheet") == 0) {
        add_sheet(workbook, &reader->links, xml);
    } else if (strcmp(name, "workbookPr") == 0) {
        workbook->counts_from_1904 |= xml_is_true(xml, "date1904");
    } else if (strcmp(name, "calcPr") == 0) {
        workbook->wants_calculation = xml_is_true(xml, "fullCalcOnLoad");
    }
}

static bool read_parts(const char *book, struct workbook *workbook, struct failure *failure)
{
    struct zip *zip = workbook->zip;
    struct reader reader = {.workbook = workbook};
    bool ok = read_links(zip, book, &reader.links, failure) &&
              xml_read(zip, book, (struct xml_handlers){.open = on_open}, &reader, failure);
    const char *strings = find_part(&reader.links, "sharedStrings");
    const char *styles = find_part(&reader.links, "styles");
    /* Some writers link to shared strings that they never write. */
    ok = ok &&
         (strings == NULL || zip_find(zip, strings) < 0 ||
          read_shared_strings(zip, strings, &workbook->strings, failure)) &&
         (styles == NULL || read_styles(zip, styles, &workbook->styles, failure));
    links_free(&reader.links);
    return ok;
}

bool workbook_open(struct zip *zip, struct workbook *workbook, struct failure *failure)
{
    const char *file = zip->packed->file;
    struct links links = {0};
    *workbook = (struct workbook){.zip = zip};
    bool ok = read_links(zip, "", &links, failure);
    const char *book = find_part(&links, "officeDocument");
    if (ok && book != NULL && has_extension(book, ".bin")) {
        ok = fail_data(failure, "%s is a binary workbook (.xlsb). Save it as .xlsx or CSV", file);
    }
    ok = ok && (book == NULL || read_parts(book, workbook, failure));
    links_free(&links);
    return ok && (workbook->n_sheets > 0 ||
                  fail_data(failure,
                            "%s is an Office document with no worksheet. Save the table as .xlsx "
                            "or CSV",
                            file));
}

void workbook_free(struct workbook *workbook)
{
    for (int32_t i = 0; i < workbook->n_sheets; i++) {
        free(workbook->sheets[i].name);
        free(workbook->sheets[i].part);
    }
    free(workbook->sheets);
    shared_strings_free(&workbook->strings);
    free(workbook->styles.is_date);
    *workbook = (struct workbook){0};
}
