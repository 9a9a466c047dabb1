#include "base/random_kernel.h"

#include "base/random.h"
#include "base/vector.h"

enum { BLOCKS = FS_STREAM_WORDS / 4, ROUNDS = 10 };

typedef struct {
    uint32_t word[4];
} block;

/* Philox4x32-10 (Salmon and others 2011). A round multiplies two words, and mixes the high halves
 * of the products with the other two and the key. Between rounds the key grows by the fractions of
 * the golden ratio and of the root of 3. */
static inline block philox(block x, uint32_t key0, uint32_t key1)
{
#pragma GCC unroll 10
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t first = UINT64_C(0xD2511F53) * x.word[0];
        uint64_t second = UINT64_C(0xCD9E8D57) * x.word[2];
        x = (block){{(uint32_t)(second >> 32) ^ x.word[1] ^ key0, (uint32_t)second,
                     (uint32_t)(first >> 32) ^ x.word[3] ^ key1, (uint32_t)first}};
        key0 += UINT32_C(0x9E3779B9);
        key1 += UINT32_C(0xBB67AE85);
    }
    return x;
}

/* The blocks are independent, and the compiler runs them side by side. */
static inline void fill(const uint32_t key[2], const uint32_t counter[4], uint32_t streams,
                        uint32_t *words)
{
    const uint32_t key0 = key[0], key1 = key[1];
    const block first = {{counter[0], counter[1], counter[2], counter[3]}};
    for (uint32_t i = 0; i < BLOCKS * streams; i++) {
        block x = first;
        x.word[0] += i / streams;
        x.word[2] += i % streams;
        x = philox(x, key0, key1);
        for (uint32_t j = 0; j < 4; j++) {
            words[(size_t)j * BLOCKS * streams + i] = x.word[j];
        }
    }
}

void FS_KERNEL(fs_fill_words)(const uint32_t key[2], const uint32_t counter[4], uint32_t *words)
{
    fill(key, counter, 1, words);
}

void FS_KERNEL(fs_fill_word_rows)(const uint32_t key[2], const uint32_t counter[4], uint32_t *words)
{
    fill(key, counter, FS_LANES, words);
}
