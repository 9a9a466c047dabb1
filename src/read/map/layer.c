/* Tells which kind of map a file holds, and hands it to its reader. */
#include "read/map/layer.h"

#include "alloc.h"
#include "read/bytes/zip.h"
#include "read/map/logs.h"
#include "read/table/cells.h"
#include "read/table/choice.h"
#include "read/table/formats.h"
#include "text/number.h"

#include <stdlib.h>
#include <string.h>

struct opener {
    struct file_format format;
    struct layer *layer;
    struct shapes *shapes;
    struct text *text;
    struct failure *failure;
};

void layer_close(struct layer *layer)
{
    if (layer->close != NULL) {
        layer->close(layer->source);
    }
    free(layer->file);
    *layer = (struct layer){0};
}

struct attribute number_attribute(double number)
{
    char *text = format_string("%.15g", number);
    if (strtod(text, NULL) != number) {
        free(text);
        text = format_string("%.17g", number);
    }
    return (struct attribute){text, true};
}

static bool is_geojson(const struct text *text)
{
    return text->bytes != NULL && text->form == TEXT_PLAIN &&
           (text->bytes[strspn(text->bytes, " \t\n")] == '{' ||
            has_extension(text->file, ".geojson") || has_extension(text->file, ".json"));
}

static bool open_bytes(struct opener *opener, struct bytes *bytes)
{
    if (bytes->kind == KIND_SQLITE) {
        return check_no_log(bytes, opener->failure) &&
               open_geopackage(bytes, &opener->format, opener->layer, opener->shapes,
                               opener->failure);
    }
    if (!table_text_from_bytes(bytes, &opener->format, opener->text, opener->failure)) {
        return false;
    }
    if (!is_geojson(opener->text)) {
        return true;
    }
    bool ok = open_geojson(opener->text, opener->layer, opener->shapes, opener->failure);
    text_free(opener->text);
    return ok;
}

/* ---- Archives ---- */

/* The members of an archive that hold layers. A layer is named after its file. */
struct layer_files {
    int32_t count;
    int32_t *members;
    char **names;
};

static bool has_shp(const struct zip *zip, const char *dbf)
{
    char *shp = format_string("%.*sshp", (int)(strlen(dbf) - strlen("dbf")), dbf);
    bool found = zip_find(zip, shp) >= 0;
    free(shp);
    return found;
}

static bool is_layer_file(const struct zip *zip, const char *name)
{
    return has_extension(name, ".shp") || has_extension(name, ".gpkg") ||
           has_extension(name, ".geojson") || (has_extension(name, ".dbf") && !has_shp(zip, name));
}

static struct layer_files list_layer_files(const struct zip *zip)
{
    struct layer_files files = {0, allocate(zip->count, sizeof *files.members),
                                allocate(zip->count, sizeof *files.names)};
    for (int32_t i = 0; i < zip->count; i++) {
        const char *name = zip->names[i];
        if (is_layer_file(zip, name)) {
            files.members[files.count] = i;
            files.names[files.count++] =
                format_string("%.*s", (int)(strrchr(name, '.') - name), name);
        }
    }
    return files;
}

static bool has_table(const struct zip *zip)
{
    static const char *const extensions[] = {".csv", ".tsv", ".xlsx", ".dta", ".sav", ".sas7bdat"};
    bool found = false;
    for (int32_t i = 0; i < zip->count; i++) {
        for (size_t j = 0; j < sizeof extensions / sizeof *extensions; j++) {
            found |= has_extension(zip->names[i], extensions[j]);
        }
    }
    return found;
}

/* Gives -1 if no layer is meant: the archive has none, or a table in it is meant or may be. */
static bool choose_member(struct opener *opener, const struct zip *zip, int32_t *member)
{
    const char *wanted = opener->format.sheet.name;
    struct layer_files files = list_layer_files(zip);
    int32_t chosen = 0;
    bool ok = true;
    *member = wanted != NULL ? zip_find(zip, wanted) : -1;
    if (*member >= 0 ? !is_layer_file(zip, zip->names[*member])
                     : wanted == NULL && opener->shapes == NULL && has_table(zip)) {
        *member = -1;
    } else if (*member >= 0) {
        opener->format.sheet.name = NULL;
    } else if (files.count == 1 && has_extension(zip->names[files.members[0]], ".gpkg")) {
        *member = files.members[0]; /* the name is that of one of its layers */
    } else if (files.count > 0) {
        struct parts parts = {zip->packed->file, "layer", files.count, files.names,
                              files.count == 1 ? 0 : -1};
        ok = choose_part(&parts, &opener->format, &chosen, opener->failure);
        *member = ok ? files.members[chosen] : -1;
        opener->format.sheet.name = NULL;
    }
    for (int32_t i = 0; i < files.count; i++) {
        free(files.names[i]);
    }
    free(files.names);
    free(files.members);
    return ok;
}

static bool is_shapefile(const char *path)
{
    const char *dot = strrchr(path, '.'); /* and not one before .gz */
    return dot != NULL &&
           (has_extension(dot, ".shp") || has_extension(dot, ".shx") || has_extension(dot, ".dbf"));
}

static bool open_member(struct opener *opener, struct zip *zip, int32_t member)
{
    if (is_shapefile(zip->names[member])) {
        return open_shapefile(zip->names[member], zip, &opener->format, opener->layer,
                              opener->shapes, opener->failure);
    }
    struct bytes bytes;
    bool ok =
        zip_read(zip, member, &bytes, opener->failure) && bytes_recognise(&bytes, opener->failure);
    if (opener->format.sheet.file != NULL &&
        strcmp(opener->format.sheet.file, zip->packed->file) == 0) {
        opener->format.sheet.file = bytes.file;
    }
    ok = ok && check_no_log_in_zip(zip, member, opener->failure) && open_bytes(opener, &bytes);
    bytes_free(&bytes);
    return ok;
}

static bool open_archive(struct opener *opener, struct bytes *bytes)
{
    struct zip zip;
    int32_t member = -1;
    const char *flag = opener->format.sheet.flag;
    opener->format.sheet.flag = opener->shapes != NULL ? "--layer" : flag;
    bool ok = zip_open(bytes, &zip, opener->failure) && choose_member(opener, &zip, &member) &&
              (member < 0 || open_member(opener, &zip, member));
    zip_close(&zip);
    opener->format.sheet.flag = flag;
    return ok && (member >= 0 || open_bytes(opener, bytes));
}

/* ---- Attributes as a table ---- */

static void add_attribute(struct cells *cells, struct attribute value)
{
    double number = 0;
    if (value.is_number && strchr(value.text, '.') != NULL &&
        fs_parse_number(value.text, FS_MARK_POINT, &number)) {
        cells_add_number(cells, number);
    } else {
        cells_add_text(cells, value.text);
    }
    free(value.text);
}

static bool tabulate_layer(const struct layer *layer, const struct file_format *format,
                           struct text *text, struct failure *failure)
{
    if (layer->n_columns == 0) {
        return fail_data(failure, "%s has no attributes to read as a table", layer->file);
    }
    struct cells cells;
    cells_begin(&cells, layer->file, TEXT_RECORDS, format, MAX_FILE_SIZE);
    for (int32_t column = 0; column < layer->n_columns; column++) {
        cells_add_text(&cells, layer->columns[column]);
    }
    cells_end_row(&cells);
    for (int32_t feature = 0; feature < layer->n_features && !cells.is_full; feature++) {
        for (int32_t column = 0; column < layer->n_columns; column++) {
            add_attribute(&cells, layer->value(layer->source, feature, column));
        }
        cells_end_row(&cells);
    }
    return cells_finish(&cells, text, failure);
}

/* ---- Any file ---- */

static bool open_path(struct opener *opener, const char *path)
{
    if (is_shapefile(path)) {
        return open_shapefile(path, NULL, &opener->format, opener->layer, opener->shapes,
                              opener->failure);
    }
    struct bytes bytes;
    bool ok = bytes_read(path, &bytes, opener->failure) &&
              (bytes.kind == KIND_ZIP ? open_archive : open_bytes)(opener, &bytes);
    bytes_free(&bytes);
    return ok;
}

bool open_layer_or_text(const char *path, const struct file_format *format, struct layer *layer,
                        struct shapes *shapes, struct text *text, struct failure *failure)
{
    struct opener opener = {*format, layer, shapes, text, failure};
    *layer = (struct layer){0};
    *text = (struct text){0};
    bool ok = check_encoding(format, failure) && open_path(&opener, path);
    if (ok && layer->file != NULL && (shapes == NULL || layer->is_table)) {
        ok = tabulate_layer(layer, format, text, failure);
        layer_close(layer);
    }
    return ok;
}

bool table_or_attributes_read(const char *path, const struct file_format *format, struct text *text,
                              struct failure *failure)
{
    struct layer layer;
    bool ok = open_layer_or_text(path, format, &layer, NULL, text, failure);
    layer_close(&layer);
    return ok;
}
