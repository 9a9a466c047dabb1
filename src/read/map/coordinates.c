#include "read/map/coordinates.h"

#include "read/words.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* ---- What the file says ---- */

static const char *find_in_any_case(const char *text, const char *word)
{
    size_t length = strlen(word);
    while (*text != '\0' && strncasecmp(text, word, length) != 0) {
        text++;
    }
    return *text != '\0' ? text : NULL;
}

/* A keyword of well-known text is followed by a bracket, which a name that holds it is not. */
static bool has_keyword(const char *text, const char *keyword)
{
    for (const char *at = text; (at = find_in_any_case(at, keyword)) != NULL; at++) {
        const char *after = at + strlen(keyword);
        after += strspn(after, " \t\n");
        if (*after == '[' || *after == '(') {
            return true;
        }
    }
    return false;
}

/* A projected system encloses its geographic one. A geodetic one of 2015 may be geocentric. */
static int coordinates_of_wkt(const char *text)
{
    static const char *const planar[] = {"PROJCS",   "PROJCRS", "PROJECTEDCRS",
                                         "LOCAL_CS", "ENGCRS",  "ENGINEERINGCRS"};
    for (size_t i = 0; i < sizeof planar / sizeof *planar; i++) {
        if (has_keyword(text, planar[i])) {
            return FRAILSCAN_PLANAR;
        }
    }
    bool is_geodetic = has_keyword(text, "GEODCRS") || has_keyword(text, "GEODETICCRS");
    bool is_geographic = has_keyword(text, "GEOGCS") || has_keyword(text, "GEOGCRS") ||
                         has_keyword(text, "GEOGRAPHICCRS") ||
                         (is_geodetic && find_in_any_case(text, "ellipsoidal") != NULL);
    return is_geographic ? FRAILSCAN_LONLAT : COORDINATES_UNKNOWN;
}

/* The register's older blocks each hold one kind of system, and its newer ones mix them. */
static int coordinates_of_epsg(int32_t code)
{
    static const struct {
        int32_t first, last;
        frailscan_coordinates coordinates;
    } blocks[] = {
        {2000, 3818, FRAILSCAN_PLANAR}, {3825, 3887, FRAILSCAN_PLANAR},
        {3907, 3999, FRAILSCAN_PLANAR}, {4120, 4216, FRAILSCAN_LONLAT},
        {4218, 4327, FRAILSCAN_LONLAT}, {4490, 4490, FRAILSCAN_LONLAT},
        {4600, 4646, FRAILSCAN_LONLAT}, {4657, 4765, FRAILSCAN_LONLAT},
        {4979, 4979, FRAILSCAN_LONLAT}, {5070, 5072, FRAILSCAN_PLANAR},
        {6318, 6318, FRAILSCAN_LONLAT}, {6668, 6668, FRAILSCAN_LONLAT},
        {7844, 7844, FRAILSCAN_LONLAT}, {21000, 32766, FRAILSCAN_PLANAR},
    };
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        if (code >= blocks[i].first && code <= blocks[i].last) {
            return (int)blocks[i].coordinates;
        }
    }
    return COORDINATES_UNKNOWN;
}

int coordinates_of_crs(const char *crs)
{
    if (strpbrk(crs, "[(") != NULL) {
        return coordinates_of_wkt(crs);
    }
    const char *digits = crs + strlen(crs);
    while (digits > crs && fs_is_digit(digits[-1])) {
        digits--;
    }
    int32_t code = 0;
    if (!parse_count(digits, &code)) {
        return COORDINATES_UNKNOWN;
    }
    if (find_in_any_case(crs, "EPSG") != NULL) {
        return coordinates_of_epsg(code);
    }
    bool is_ogc = find_in_any_case(crs, "CRS") != NULL && (code == 84 || code == 83 || code == 27);
    return is_ogc ? FRAILSCAN_LONLAT : COORDINATES_UNKNOWN;
}

/* ---- What the numbers say ---- */

/* World maps often overshoot a pole or the date line by a rounding error. */
static bool is_lonlat(double lon, double lat)
{
    const double slack = 1e-6;
    return lon >= -180 - slack && lon <= 360 + slack && fabs(lat) <= 90 + slack;
}

/* The first point that is not a longitude and a latitude, or -1. */
static int64_t find_stray_point(int64_t n, const double *lon, const double *lat)
{
    for (int64_t i = 0; i < n; i++) {
        if (!is_lonlat(lon[i], lat[i])) {
            return i;
        }
    }
    return -1;
}

static bool could_be_degrees(const struct outlines *outlines)
{
    return find_stray_point(outlines->n_points, outlines->x, outlines->y) < 0 ||
           find_stray_point(outlines->n_points, outlines->y, outlines->x) < 0;
}

static struct extent extent_of(const struct outlines *outlines)
{
    struct ring all = {.n_points = outlines->n_points};
    struct outlines as_one = {1, &all, outlines->n_points, outlines->x, outlines->y};
    return ring_extent(&as_one, 0);
}

/* ---- The choice ---- */

/* GeoJSON is in degrees by definition, but many files are projected, with or without a "crs".
 * Unless that names a projection that we know, the size of the numbers decides. */
static int guess_for_geojson(const struct shapes *shapes, const char *file, struct failure *failure)
{
    struct extent box = extent_of(&shapes->outlines);
    bool is_small = fmax(fmax(-box.min_x, box.max_x), fmax(-box.min_y, box.max_y)) < 361;
    bool says_degrees = shapes->crs == NULL || shapes->coordinates == FRAILSCAN_LONLAT;
    if (!is_small && says_degrees) {
        failure_warn(failure,
                     "%s is not in degrees, so its coordinates are taken as planar. --coordinates "
                     "planar confirms it",
                     file);
    } else if (is_small && !says_degrees) {
        failure_warn(
            failure,
            "%s has the crs \"%.80s\", and is taken to be in degrees since its numbers are "
            "small. Pass --coordinates lonlat or --coordinates planar",
            file, shapes->crs);
    }
    return is_small ? FRAILSCAN_LONLAT : FRAILSCAN_PLANAR;
}

static int guess(const struct shapes *shapes, const char *file, struct failure *failure)
{
    const struct outlines *outlines = &shapes->outlines;
    if (shapes->is_geojson && shapes->coordinates != FRAILSCAN_PLANAR && outlines->n_points > 0) {
        return guess_for_geojson(shapes, file, failure);
    }
    if (shapes->coordinates == COORDINATES_UNKNOWN && could_be_degrees(outlines)) {
        failure_warn(
            failure,
            "%s has no .prj or reference system that says whether it is in degrees, and is "
            "taken as planar. Pass --coordinates lonlat or --coordinates planar",
            file);
    }
    return shapes->coordinates;
}

static bool check_degrees(const struct map *map, const struct outlines *outlines,
                          struct failure *failure)
{
    int64_t point = find_stray_point(outlines->n_points, outlines->x, outlines->y);
    if (point < 0) {
        return true;
    }
    const struct ring *ring = outlines->rings;
    while (point >= ring->first + ring->n_points) {
        ring++;
    }
    failure_set(failure, FAILURE_DATA, "longitude %.10g and latitude %.10g are out of range. %s",
                outlines->x[point], outlines->y[point],
                could_be_degrees(outlines)
                    ? "They look swapped: exchange them, with --lon and --lat in a table"
                    : "If they are not degrees, pass --coordinates planar");
    return blame_unit(map, map->file, ring->unit, failure);
}

bool settle_coordinates(int given, const struct shapes *shapes, struct map *map,
                        struct failure *failure)
{
    int coordinates = given != COORDINATES_UNKNOWN ? given : guess(shapes, map->file, failure);
    map->coordinates = coordinates == FRAILSCAN_LONLAT ? FRAILSCAN_LONLAT : FRAILSCAN_PLANAR;
    map->may_be_degrees = given == COORDINATES_UNKNOWN && shapes->coordinates == FRAILSCAN_PLANAR;
    return map->coordinates == FRAILSCAN_PLANAR || check_degrees(map, &shapes->outlines, failure);
}
