/* Which polygons are neighbours: small cases, tilings with a known answer, and a plain twin. */
#include "space/segment.h"
#include "support/fixtures.h"
#include "support/shapes.h"

typedef enum { APART, CORNER, BORDER } meeting;

static meeting how_they_meet(const frailscan_polygons *polygons, double tolerance)
{
    bool queen = are_neighbors(graph_of(polygons, FRAILSCAN_QUEEN, tolerance), 0, 1);
    bool rook = are_neighbors(graph_of(polygons, FRAILSCAN_ROOK, tolerance), 0, 1);
    ck_assert(queen || !rook);
    return rook ? BORDER : queen ? CORNER : APART;
}

static frailscan_polygons *with_unit_square(void)
{
    frailscan_polygons *polygons = new_polygons(2, FRAILSCAN_PLANAR);
    add_box(polygons, 0, 0, 0, 1, 1);
    return polygons;
}

static const struct {
    double west, south, east, north, tolerance;
    meeting expected;
} BOXES[] = {
    {1, 0, 2, 1, 0, BORDER},          {1, 1, 2, 2, 0, CORNER},
    {1, 0.3, 2, 0.6, 0, BORDER},      {1, 0.5, 2, 1.5, 0, BORDER},
    {1 + 1e-14, 0, 2, 1, 0, BORDER},  {1 + 1e-9, 0, 2, 1, 0, APART},
    {1.01, 0, 2, 1, 0.009, APART},    {1.01, 0, 2, 1, 0.011, BORDER},
    {0.99, 0.2, 2, 2, 0.011, BORDER}, {0.99, 0.99, 2, 2, 0.011, CORNER},
    {1.01, 1.01, 2, 2, 0.014, APART}, {1.01, 1.01, 2, 2, 0.015, CORNER},
    {0.5, 0.5, 2, 2, 0, CORNER},      {0, 0, 1, 1, 0, BORDER},
};

TEST_LOOP(a_box_meets_the_unit_square, COUNT(BOXES))
{
    frailscan_polygons *polygons = with_unit_square();
    add_box(polygons, 1, BOXES[_i].west, BOXES[_i].south, BOXES[_i].east, BOXES[_i].north);
    ck_assert_int_eq(how_they_meet(polygons, BOXES[_i].tolerance), BOXES[_i].expected);
}

TEST(points_of_contact_make_no_border_however_sharp_or_many)
{
    frailscan_polygons *sharp = with_unit_square();
    ADD_RING(sharp, 1, OUTER, 1, 0, 1.000001, 1, 2, 0);
    ck_assert_int_eq(how_they_meet(sharp, 0), CORNER);

    frailscan_polygons *two_tips = with_unit_square();
    ADD_RING(two_tips, 1, OUTER, 1, 0.2, 2, 0.5, 1, 0.8, 1.5, 0.5);
    ck_assert_int_eq(how_they_meet(two_tips, 0), CORNER);
}

TEST(an_enclave_and_an_outlying_part_have_neighbors)
{
    frailscan_polygons *enclave = with_unit_square();
    add_box(enclave, 1, -1, -1, 2, 2);
    ADD_RING(enclave, 1, HOLE, 0, 0, 0, 1, 1, 1, 1, 0);
    ck_assert_int_eq(how_they_meet(enclave, 0), BORDER);

    frailscan_polygons *parts = with_unit_square();
    add_box(parts, 1, 5, 5, 6, 6);
    ck_assert_int_eq(how_they_meet(parts, 0), APART);
    add_box(parts, 0, 6, 5, 7, 6);
    ck_assert_int_eq(how_they_meet(parts, 0), BORDER);
}

TEST(a_border_of_steps_shorter_than_the_tolerance_is_a_border)
{
    double xy[2 * 1002] = {2, 1, 2, 0};
    for (int i = 2; i < 1002; i++) {
        xy[2 * i] = 1.005;
        xy[2 * i + 1] = (i - 2) / 999.0;
    }
    frailscan_polygons *polygons = with_unit_square();
    add_points(polygons, 1, FRAILSCAN_RING_OUTER, 1002, xy);
    ck_assert_int_eq(how_they_meet(polygons, 0.01), BORDER);
}

TEST(longitude_wraps_round_and_the_plane_does_not)
{
    for (frailscan_coordinates kind = FRAILSCAN_PLANAR; kind <= FRAILSCAN_LONLAT; kind++) {
        frailscan_polygons *cut = new_polygons(2, kind);
        add_box(cut, 0, 170, 0, 180, 5);
        add_box(cut, 1, -180, 2, -170, 7);
        ck_assert_int_eq(how_they_meet(cut, 0), kind == FRAILSCAN_LONLAT ? BORDER : APART);

        frailscan_polygons *uncut = new_polygons(2, kind);
        add_box(uncut, 0, 170, 0, -170, 5);
        add_box(uncut, 1, 0, 5, 10, 10);
        ck_assert_int_eq(how_they_meet(uncut, 0), kind == FRAILSCAN_LONLAT ? APART : BORDER);
    }
}

/* ---- Rectangles with whole corners that tile a square: how they meet is plain arithmetic ---- */

enum { SIDE = 24, TILES = 60 };

typedef struct {
    int low[2], high[2];
} tile;

static tile *random_tiling(fs_stream *stream)
{
    tile *tiles = NEW(tile, TILES);
    tiles[0] = (tile){{0, 0}, {SIDE, SIDE}};
    for (int n = 1; n < TILES;) {
        tile *parent = &tiles[fs_random_below(stream, n)];
        uint32_t axis = fs_random_below(stream, 2);
        int cut = (int)fs_random_below(stream, SIDE);
        if (parent->low[axis] < cut && cut < parent->high[axis]) {
            tiles[n] = *parent;
            parent->high[axis] = tiles[n++].low[axis] = cut;
        }
    }
    return tiles;
}

static meeting how_tiles_meet(tile a, tile b)
{
    double across = fmin(a.high[0], b.high[0]) - fmax(a.low[0], b.low[0]);
    double along = fmin(a.high[1], b.high[1]) - fmax(a.low[1], b.low[1]);
    return across < 0 || along < 0 ? APART : across + along == 0 ? CORNER : BORDER;
}

/* Turned by `angle`, astride the antimeridian if in degrees, each corner off by up to `noise`. */
static frailscan_polygons *draw_tiles(const tile *tiles, frailscan_coordinates kind, double angle,
                                      double noise, fs_stream *stream)
{
    frailscan_polygons *polygons = new_polygons(TILES, kind);
    for (int k = 0; k < TILES; k++) {
        double xy[8];
        for (int i = 0; i < 4; i++) {
            double u = (i == 1 || i == 2 ? tiles[k].high : tiles[k].low)[0] - SIDE / 2.0;
            double v = (i >= 2 ? tiles[k].high : tiles[k].low)[1] - SIDE / 2.0;
            u += noise * (2 * fs_random_uniform(stream) - 1);
            v += noise * (2 * fs_random_uniform(stream) - 1);
            double x = u * cos(angle) - v * sin(angle);
            xy[2 * i] = kind == FRAILSCAN_LONLAT ? remainder(180 + x, 360) : 6e6 + x;
            xy[2 * i + 1] = 40 + u * sin(angle) + v * cos(angle);
        }
        add_points(polygons, k, FRAILSCAN_RING_OUTER, 4, xy);
    }
    return polygons;
}

TEST_LOOP(tilings_keep_their_neighbors_when_turned_and_shaken, 40)
{
    fs_stream stream = test_stream(_i);
    const tile *tiles = random_tiling(&stream);
    double noise = _i % 4 < 2 ? 0 : 0.01;
    double angle = _i < 4 ? 0 : 7 * fs_random_uniform(&stream);
    frailscan_polygons *polygons = draw_tiles(tiles, _i % 2, angle, noise, &stream);
    const frailscan_graph *queen = graph_of(polygons, FRAILSCAN_QUEEN, 3 * noise);
    const frailscan_graph *rook = graph_of(polygons, FRAILSCAN_ROOK, 3 * noise);
    for (int a = 0; a < TILES; a++) {
        for (int b = 0; b < a; b++) {
            ck_assert_int_eq(are_neighbors(queen, a, b) + are_neighbors(rook, a, b),
                             how_tiles_meet(tiles[a], tiles[b]));
        }
    }
}

/* ---- The plain twin of the index: every segment against every other ---- */

enum { BLOBS = 25, POINTS = 21 };

static fs_segment side_of(const double *xy, int i)
{
    int next = (i + 1) % POINTS;
    return (fs_segment){xy[2 * i], xy[2 * i + 1], xy[2 * next], xy[2 * next + 1]};
}

static meeting plain_meeting(const double *a, const double *b, double tolerance)
{
    bool touch = false;
    double shared = 0;
    for (int i = 0; i < POINTS; i++) {
        for (int j = 0; j < POINTS; j++) {
            touch |= fs_segments_touch(side_of(a, i), side_of(b, j), tolerance);
            shared += fs_segments_shared_length(side_of(a, i), side_of(b, j), tolerance);
        }
    }
    return shared > 2 * tolerance ? BORDER : touch ? CORNER : APART;
}

static double *random_blob(fs_stream *stream)
{
    double *xy = NEW(double, 2 * POINTS);
    double x = 10 * fs_random_uniform(stream);
    double y = 10 * fs_random_uniform(stream);
    for (int i = 0; i < POINTS; i++) {
        double radius = 1 + 0.3 * fs_random_uniform(stream);
        xy[2 * i] = x + radius * cos(2 * M_PI * i / POINTS);
        xy[2 * i + 1] = y + radius * sin(2 * M_PI * i / POINTS);
    }
    return xy;
}

TEST_LOOP(the_index_loses_no_pair, 10)
{
    fs_stream stream = test_stream(_i);
    double tolerance = 0.1 + 0.02 * _i;
    frailscan_polygons *polygons = new_polygons(BLOBS, FRAILSCAN_PLANAR);
    const double *blobs[BLOBS];
    for (int k = 0; k < BLOBS; k++) {
        blobs[k] = random_blob(&stream);
        add_points(polygons, k, FRAILSCAN_RING_OUTER, POINTS, blobs[k]);
    }
    const frailscan_graph *queen = graph_of(polygons, FRAILSCAN_QUEEN, tolerance);
    const frailscan_graph *rook = graph_of(polygons, FRAILSCAN_ROOK, tolerance);
    ck_assert_int_gt(frailscan_graph_edge_count(rook), 0);
    for (int a = 0; a < BLOBS; a++) {
        for (int b = 0; b < a; b++) {
            ck_assert_int_eq(are_neighbors(queen, a, b) + are_neighbors(rook, a, b),
                             plain_meeting(blobs[a], blobs[b], tolerance));
        }
    }
}

/* Comparing all pairs of these squares would take minutes. */
TEST(a_grid_of_ninety_thousand_squares_has_its_count_of_pairs)
{
    const int side = 300;
    frailscan_polygons *polygons = new_polygons(side * side, FRAILSCAN_PLANAR);
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            add_box(polygons, row * side + column, column, row, column + 1, row + 1);
        }
    }
    ck_assert_int_eq(frailscan_graph_edge_count(graph_of(polygons, FRAILSCAN_QUEEN, 0)),
                     2 * side * (side - 1) + 2 * (side - 1) * (side - 1));
}
