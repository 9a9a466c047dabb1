/* Choosing at run time among the builds of a vector kernel. */
#ifndef FS_BASE_DISPATCH_H
#define FS_BASE_DISPATCH_H

#include "base/context.h"

/* Every file named *_kernel.c is compiled once for each vector path, and names its functions with
 * FS_KERNEL(name) from base/vector.h. Its header declares them with FS_DECLARE_KERNEL(type, name),
 * where `type` is a function type, and callers pick one with FS_PICK_KERNEL. */
#ifdef __x86_64__
#define FS_DECLARE_KERNEL(type, name) type name##_portable, name##_avx2, name##_avx512
#define FS_PICK_KERNEL(ctx, name)                                                                  \
    ((ctx)->vector_path == FS_AVX512 ? name##_avx512                                               \
     : (ctx)->vector_path == FS_AVX2 ? name##_avx2                                                 \
                                     : name##_portable)
#else
#define FS_DECLARE_KERNEL(type, name) type name##_portable
#define FS_PICK_KERNEL(ctx, name) ((void)(ctx), name##_portable)
#endif

/* The replicates that a sweep runs side by side, on every path. */
enum { FS_LANES = 16 };

#endif
