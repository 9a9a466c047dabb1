/* The settings of the map, its neighbours, and the weights of a SAR model. */
#include "catalogue/catalogue.h"

/* clang-format off */
const fs_entry FS_MAP_SETTINGS[] = {
    {"map", FS_AS_TABLE, "FILE", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "polygons or points (GeoJSON, GeoPackage, .shp, .zip or .bnd), or a table of "
             "coordinates; a scan's default is its data",
     .more = "Those data may be a table of addresses, or a layer whose attributes are the data."},
    {"layer", FS_AS_TEXT, "NAME", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the layer of a GeoPackage or a zip archive that has several; or its number",
     .marks = FS_OF_FILES, .excludes = "map_sheet"},
    {"map_id", FS_AS_COLUMN, "COLUMN", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the units' ids (default the column named as the data's units, or else the first that "
             "can serve); 0 numbers the features or rows from 1",
     .more = "In a table, a column can serve if it is neither a coordinate nor an unnamed index; in "
             "a layer, if it tells the features apart."},
    {"x", FS_AS_COLUMN, "COLUMN", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the easting, if its name does not tell"},
    {"y", FS_AS_COLUMN, "COLUMN", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the northing"},
    {"lon", FS_AS_COLUMN, "COLUMN", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "in place of `x`: the longitude; distances are then along great circles, in km",
     .excludes = "x,y"},
    {"lat", FS_AS_COLUMN, "COLUMN", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "in place of `y`: the latitude",
     .excludes = "x,y"},
    {"coordinates", FS_AS_CHOICE, "planar|lonlat", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "what the coordinates are, if the map does not tell"},
    {"contiguity", FS_AS_CHOICE, "queen|rook", FS_MAPPED, FS_ANY_MODEL, "queen",
     .help = "polygons are neighbours if they share a point (queen) or a border (rook)",
     .marks = FS_IMPLIED, .idle_with = "neighbors"},
    {"snap", FS_AS_NUMBER, "DISTANCE", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "borders this close, in the unit of the coordinates, touch",
     .idle_with = "neighbors"},
    {"neighbors", FS_AS_TABLE, "FILE", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "in place of the polygons' contiguity: a GAL, GWT, INLA or .gra file, a table of pairs "
             "or a matrix; or the word delaunay, for a triangulation",
     .more = "A warning says if they do not fit the map."},
    {"neighbors_format", FS_AS_CHOICE, "gal|gwt|inla|gra|pairs|matrix", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "its format, if the file does not tell",
     .marks = FS_OF_FILES, .needs = "neighbors", .excludes = "neighbors=delaunay"},
    {"neighbors_by", FS_AS_CHOICE, "id|position", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "how they refer to the map's units, if that is ambiguous",
     .more = "Positions count from 1, or from 0 if one of them is 0.",
     .idle_without = "neighbors", .excludes = "neighbors=delaunay"},
    {"nearest", FS_AS_COUNT, "K", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "in place of `neighbors`: each unit's K nearest units",
     .more = "The links are made mutual, except in a SAR model.",
     .excludes = "best_nearest"},
    {"link_islands", FS_AS_SWITCH, NULL, FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "join each unit that has no neighbour to the nearest other"},
    {"link_components", FS_AS_SWITCH, NULL, FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "join all the separate parts of the map, islands too, where they are nearest"},
    {.name = NULL},
};

const fs_entry FS_WEIGHT_SETTINGS[] = {
    {"equal_weights", FS_AS_SWITCH, NULL, FS_SCAN | FS_DESIGNS, FS_WITH_WEIGHTS, NULL,
     .help = "take only who neighbours whom from `neighbors`, not its weights or one-way links",
     .more = "Use it for a GWT file that holds distances. Rows of weights are always standardised "
             "to sum to 1.",
     .needs = "neighbors", .excludes = "nearest,best_nearest"},
    {"best_nearest", FS_AS_COUNTS, "MIN,MAX", FS_SCAN, FS_WITH_WEIGHTS, NULL,
     .help = "in place of `nearest`: the K in this range that maximises the outcome's Moran's I"},
    {.name = NULL},
};
/* clang-format on */
