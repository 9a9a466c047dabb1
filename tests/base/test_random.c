#include "support/fixtures.h"

/* The first known answer of Philox4x32-10, from Salmon and others (2011). */
TEST_LOOP(every_vector_path_gives_philox, FS_AVX512 + 1)
{
    ctx->vector_path = _i < (int)ctx->vector_path ? (fs_vector_path)_i : ctx->vector_path;
    const uint32_t known[] = {0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8};
    fs_stream stream;
    fs_stream_start(&stream, ctx, 0, FS_STREAM_REPLICATE, 0, 0);
    fs_stream_refill(&stream);
    for (int j = 0; j < 4; j++) {
        ck_assert_uint_eq(stream.words[j * FS_STREAM_WORDS / 4], known[j]);
    }
}

TEST(each_part_of_the_key_changes_the_stream)
{
    fs_stream streams[6];
    fs_stream_start(&streams[0], ctx, 1, FS_STREAM_REPLICATE, 0, 0);
    fs_stream_start(&streams[1], ctx, 2, FS_STREAM_REPLICATE, 0, 0);
    fs_stream_start(&streams[2], ctx, 1 + (UINT64_C(1) << 32), FS_STREAM_REPLICATE, 0, 0);
    fs_stream_start(&streams[3], ctx, 1, FS_STREAM_CALIBRATION, 0, 0);
    fs_stream_start(&streams[4], ctx, 1, FS_STREAM_REPLICATE, 1, 0);
    fs_stream_start(&streams[5], ctx, 1, FS_STREAM_REPLICATE, 0, 1);
    double first[6];
    for (int a = 0; a < 6; a++) {
        first[a] = fs_random_uniform(&streams[a]);
        for (int b = 0; b < a; b++) {
            ck_assert(first[a] != first[b]);
        }
    }
}

TEST(variates_have_their_moments)
{
    enum { N = 200000 };
    fs_stream stream = test_stream(1);
    double normal[5] = {0};
    double exponential = 0;
    for (int i = 0; i < N; i++) {
        double z = fs_random_normal(&stream);
        for (int power = 1; power <= 4; power++) {
            normal[power] += pow(z, power) / N;
        }
        exponential += fs_random_exponential(&stream) / N;
    }
    CLOSE(normal[1], 0, 4 * sqrt(1.0 / N));
    CLOSE(normal[2], 1, 4 * sqrt(2.0 / N));
    CLOSE(normal[4], 3, 4 * sqrt(96.0 / N));
    CLOSE(exponential, 1, 4 * sqrt(1.0 / N));
}

/* Long enough for some words to be rejected. */
TEST(the_shuffle_equals_a_plain_one)
{
    enum { N = 400000 };
    int32_t *source = NEW(int32_t, N);
    int32_t *plain = NEW(int32_t, N);
    int32_t *fast = NEW(int32_t, N);
    fs_stream stream = test_stream(2);
    for (int32_t i = 0; i < N; i++) {
        source[i] = i;
        uint32_t j = fs_random_below(&stream, (uint32_t)i + 1);
        plain[i] = plain[j];
        plain[j] = i;
    }
    stream = test_stream(2);
    fs_random_shuffle(&stream, N, source, fast);
    ck_assert_int_eq(memcmp(plain, fast, N * sizeof *fast), 0);
}

TEST(all_orders_are_equally_likely)
{
    enum { DRAWS = 60000 };
    const int32_t source[] = {0, 1, 2};
    int counts[3][3] = {{0}};
    fs_stream stream = test_stream(3);
    for (int i = 0; i < DRAWS; i++) {
        int32_t order[3] = {0};
        fs_random_shuffle(&stream, 3, source, order);
        counts[order[0]][order[1]]++;
    }
    for (int cell = 0; cell < 9; cell++) {
        int first = cell / 3;
        CLOSE(counts[first][cell % 3], first == cell % 3 ? 0 : DRAWS / 6.0, 4 * sqrt(DRAWS / 6.0));
    }
}
