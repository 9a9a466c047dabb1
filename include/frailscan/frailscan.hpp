// For C++11 and later: handles that free themselves, and failures as exceptions.
#ifndef FRAILSCAN_FRAILSCAN_HPP
#define FRAILSCAN_FRAILSCAN_HPP

#include <memory>
#include <new>
#include <stdexcept>

#include "frailscan/frailscan.h"

namespace frailscan
{

// Frees a handle of any kind.
struct deleter {
#define FRAILSCAN_FREES(kind)                                                                      \
    void operator()(frailscan_##kind *owned) const                                                 \
    {                                                                                              \
        frailscan_##kind##_free(owned);                                                            \
    }
    // clang-format off
    FRAILSCAN_FREES(analysis) FRAILSCAN_FREES(areal) FRAILSCAN_FREES(calendar)
    FRAILSCAN_FREES(context) FRAILSCAN_FREES(counts) FRAILSCAN_FREES(curves)
    FRAILSCAN_FREES(design) FRAILSCAN_FREES(graph) FRAILSCAN_FREES(ids)
    FRAILSCAN_FREES(intake) FRAILSCAN_FREES(kaplan_meier) FRAILSCAN_FREES(life_table)
    FRAILSCAN_FREES(model) FRAILSCAN_FREES(options) FRAILSCAN_FREES(polygons)
    FRAILSCAN_FREES(report) FRAILSCAN_FREES(result) FRAILSCAN_FREES(study)
    FRAILSCAN_FREES(survival) FRAILSCAN_FREES(table) FRAILSCAN_FREES(weights)
    // clang-format on
#undef FRAILSCAN_FREES
};

// Owns a handle, as in handle<frailscan_report>.
template <class T> using handle = std::unique_ptr<T, deleter>;

// what() is the context's message.
class error : public std::runtime_error
{
  public:
    error(const frailscan_context *ctx, frailscan_status status)
        : std::runtime_error(frailscan_context_message(ctx)), status_(status),
          index_(frailscan_context_index(ctx))
    {
    }
    frailscan_status status() const
    {
        return status_;
    }
    // The row or element to blame, or -1.
    int64_t index() const
    {
        return index_;
    }

  private:
    frailscan_status status_;
    int64_t index_;
};

inline handle<frailscan_context> make_context()
{
    handle<frailscan_context> ctx(frailscan_context_new());
    if (!ctx) {
        throw std::bad_alloc();
    }
    return ctx;
}

namespace detail
{
template <class T> T *unwrap(const handle<T> &owner)
{
    return owner.get();
}
template <class T> const T &unwrap(const T &value)
{
    return value;
}
} // namespace detail

// Calls a function of the library that can fail, and throws if it does. An argument may be a
// handle.
template <class Function, class... Arguments>
void call(Function function, const handle<frailscan_context> &ctx, const Arguments &...arguments)
{
    const frailscan_status status = function(ctx.get(), detail::unwrap(arguments)...);
    if (status != FRAILSCAN_OK) {
        throw error(ctx.get(), status);
    }
}

// The same for one whose last argument is a new handle, which is left out and given back.
template <class T, class Function, class... Arguments>
handle<T> make(Function function, const handle<frailscan_context> &ctx,
               const Arguments &...arguments)
{
    T *made = nullptr;
    call(function, ctx, arguments..., &made);
    return handle<T>(made);
}

} // namespace frailscan

#endif
