/* Stands in for the readers whose library the build did not find (mk/command.mk). */
#include "read/bytes/gzip.h"
#include "read/bytes/kind.h"
#include "read/graph/delaunay.h"
#include "read/map/layer.h"
#include "read/stat/data_set.h"
#include "read/xlsx/xlsx.h"

/* NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#define refuse(failure, file, what, library, advice)                                               \
    fail_data(failure, "%s is %s, which this frailscan cannot read: it was built without %s. %s",  \
              file, what, library, advice)

#ifdef WITHOUT_zlib
bool gunzip(struct bytes *bytes, struct failure *failure)
{
    return refuse(failure, bytes->file, "packed with gzip", "zlib", "Unpack it");
}
#endif

#ifdef WITHOUT_libarchive
bool zip_open(const struct bytes *packed, struct zip *zip, struct failure *failure)
{
    *zip = (struct zip){.packed = packed};
    return refuse(failure, packed->file, "a workbook or a zip archive", "libarchive",
                  "Save it as CSV, or unpack it");
}

/* As no archive opens, the rest have nothing to do. */
void zip_close(struct zip *zip)
{
}

int32_t zip_find(const struct zip *zip, const char *name)
{
    return -1;
}

bool zip_read(struct zip *zip, int32_t member, struct bytes *bytes, struct failure *failure)
{
    return false;
}

bool zip_stream(struct zip *zip, int32_t member, zip_sink sink, void *user, struct failure *failure)
{
    return false;
}
#endif

#ifdef WITHOUT_expat
bool read_xlsx(struct zip *zip, const struct file_format *format, struct text *text,
               struct failure *failure)
{
    return refuse(failure, zip->packed->file, "a workbook", "Expat", "Save it as CSV");
}
#endif

#ifdef WITHOUT_readstat
bool read_data_set(struct bytes *bytes, const struct file_format *format, struct text *text,
                   struct failure *failure)
{
    return refuse(failure, bytes->file, kind_name(bytes->kind), "ReadStat", "Export it as CSV");
}
#endif

#ifdef WITHOUT_shapelib
bool open_shapefile(const char *path, struct zip *zip, const struct file_format *format,
                    struct layer *layer, struct shapes *shapes, struct failure *failure)
{
    return refuse(failure, path, "part of a shapefile", "shapelib", "Export the map as GeoJSON");
}
#endif

#ifdef WITHOUT_sqlite3
bool open_geopackage(struct bytes *bytes, const struct file_format *format, struct layer *layer,
                     struct shapes *shapes, struct failure *failure)
{
    return refuse(failure, bytes->file, "a GeoPackage or another database", "SQLite",
                  "Export the map as GeoJSON");
}
#endif

#ifdef WITHOUT_qhull_r
bool link_by_delaunay(frailscan_context *ctx, struct map *map, int64_t memory_limit,
                      struct failure *failure)
{
    return fail_data(failure, "this frailscan cannot triangulate points: it was built without "
                              "Qhull. Give a file of neighbours with --neighbors");
}
#endif
/* NOLINTEND(misc-unused-parameters) */
