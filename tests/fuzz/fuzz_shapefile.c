/* What we make of a shapefile's rings and attributes. shapelib parses the bytes, so the input is
 * turned into a well-formed file. A 0 ends a ring, and a 1 a shape, whose id is the next three
 * bytes; any other byte is a point of a 16 by 16 grid. */
#include "input.h"

#include <shapefil.h>
#include <string.h>

enum { MOST = 256, ID_SIZE = 3 };

static size_t write_shape(SHPHandle shp, const uint8_t *data, size_t size)
{
    double x[MOST];
    double y[MOST];
    int starts[MOST] = {0};
    int n_points = 0;
    int n_rings = 0;
    size_t i = 0;
    for (; i < size && i < MOST && data[i] != 1; i++) {
        if (data[i] != 0) {
            if (i == 0 || data[i - 1] == 0) {
                starts[n_rings++] = n_points;
            }
            x[n_points] = data[i] & 15;
            y[n_points++] = data[i] >> 4;
        }
    }
    SHPObject *shape = SHPCreateObject(n_points > 0 ? SHPT_POLYGON : SHPT_NULL, -1, n_rings, starts,
                                       NULL, n_points, x, y, NULL, NULL);
    SHPWriteObject(shp, -1, shape);
    SHPDestroyObject(shape);
    return i + 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    write_input("map.shx", "", 0);
    write_input("map.dbf", "", 0);
    const char *path = write_input("map.shp", "", 0);
    SHPHandle shp = SHPCreate(path, SHPT_POLYGON);
    DBFHandle dbf = DBFCreate(path);
    require(shp != NULL && dbf != NULL && DBFAddField(dbf, "name", FTString, ID_SIZE, 0) == 0);
    size_t at = 0;
    for (int row = 0; at < size; row++, at += ID_SIZE) {
        char id[ID_SIZE + 1] = "";
        at += write_shape(shp, data + at, size - at);
        if (at + ID_SIZE <= size) {
            memcpy(id, data + at, ID_SIZE);
        }
        DBFWriteStringAttribute(dbf, row, 0, id);
    }
    SHPClose(shp);
    DBFClose(dbf);
    check_map(&(struct map_options){.path = path, .id = "name"});
    return 0;
}
