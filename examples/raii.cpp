// C++: handles that free themselves, and statuses turned into exceptions. The data are simulated.
//
//     c++ -std=c++17 raii.cpp $(pkg-config --cflags --libs frailscan)

#include <iostream>
#include <memory>
#include <stdexcept>

#include "example.h"

namespace
{

struct Free {
    void operator()(frailscan_context *handle) const
    {
        frailscan_context_free(handle);
    }
    void operator()(frailscan_graph *handle) const
    {
        frailscan_graph_free(handle);
    }
    void operator()(frailscan_survival *handle) const
    {
        frailscan_survival_free(handle);
    }
    void operator()(frailscan_model *handle) const
    {
        frailscan_model_free(handle);
    }
    void operator()(frailscan_result *handle) const
    {
        frailscan_result_free(handle);
    }
};

template <class T> using Handle = std::unique_ptr<T, Free>;

// Calls a function whose last argument is a new handle, and owns that handle.
template <class T, class Function, class... Arguments>
Handle<T> make(Function function, frailscan_context *ctx, Arguments... arguments)
{
    T *handle = nullptr;
    if (function(ctx, arguments..., &handle) != FRAILSCAN_OK) {
        throw std::runtime_error(frailscan_context_message(ctx));
    }
    return Handle<T>(handle);
}

void show_an_error(frailscan_context *ctx)
{
    const int32_t unit[] = {0, 1}, event[] = {1, 1};
    const double time[] = {3.5, -2};
    try {
        make<frailscan_survival>(frailscan_survival_new, ctx, 2, unit, time, event);
    } catch (const std::runtime_error &error) {
        std::cout << "row " << frailscan_context_index(ctx) << " is refused: " << error.what()
                  << '\n';
    }
}

} // namespace

int main()
{
    try {
        const Handle<frailscan_context> context(frailscan_context_new());
        frailscan_context *ctx = context.get();
        const Handle<frailscan_graph> graph(grid(ctx));
        const Handle<frailscan_survival> patients(simulated_patients(ctx, graph.get()));

        auto model = make<frailscan_model>(frailscan_cox_new, ctx, patients.get());
        auto result =
            make<frailscan_result>(frailscan_scan, ctx, graph.get(), model.get(), nullptr);
        print_cluster(ctx, result.get());
        show_an_error(ctx);
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
