/* The streams against Random123, which is Philox as its authors wrote it. */
#include "support/fixtures.h"

#define R123_USE_SSE 0 /* for other generators than Philox */
#include <Random123/philox.h>

enum { BLOCKS = FS_STREAM_WORDS / 4, TRIALS = 50 };

static void check_words(const uint32_t key[2], const uint32_t counter[4], uint32_t streams,
                        const uint32_t *words)
{
    const philox4x32_key_t stream = {{key[0], key[1]}};
    int32_t wrong = 0;
    for (uint32_t i = 0; i < BLOCKS * streams; i++) {
        philox4x32_ctr_t block = {
            {counter[0] + i / streams, counter[1], counter[2] + i % streams, counter[3]}};
        block = philox4x32(block, stream);
        for (size_t j = 0; j < 4; j++) {
            wrong += words[j * BLOCKS * streams + i] != block.v[j];
        }
    }
    ck_assert_int_eq(wrong, 0);
}

TEST_LOOP(every_vector_path_gives_the_words_of_random123, FS_AVX512 + 1)
{
    ctx->vector_path = _i < (int)ctx->vector_path ? (fs_vector_path)_i : ctx->vector_path;
    fs_stream stream = test_stream(1);
    fs_stream_rows *rows = NEW(fs_stream_rows, 1);
    fs_stream_rows_start(rows, ctx, &stream, 0);
    uint32_t drawn[6] = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX};
    for (int trial = 0; trial < TRIALS; trial++) {
        stream.fill(drawn, drawn + 2, stream.words);
        check_words(drawn, drawn + 2, 1, stream.words);
        rows->fill(drawn, drawn + 2, rows->words);
        check_words(drawn, drawn + 2, FS_LANES, rows->words);
        memcpy(drawn, stream.words, sizeof drawn);
    }
}
