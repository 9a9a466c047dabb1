// C++: handles that free themselves, and failures as exceptions. The counts are made up.
//
//     c++ raii.cpp $(pkg-config --cflags --libs frailscan)

#include <iostream>

#include <frailscan/frailscan.hpp>

using frailscan::call;
using frailscan::make;

int main()
{
    const char *const towns[] = {"Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"};
    const double x[] = {0, 1000, 4000, 5000, 8000, 9000}, y[] = {0, 1000, 0, 2000, 1000, 3000};
    const double cases[] = {31, 52, 12, 21, 14, 2};
    const double people[] = {12000, 21000, 11000, 23000, 15000, 3000};
    try {
        auto ctx = frailscan::make_context();
        auto analysis = make<frailscan_analysis>(frailscan_analysis_new, ctx);
        // With no table for the map, the data's own coordinates are taken.
        call(frailscan_analysis_add_strings, ctx, analysis, "data", "unit", 6, towns);
        call(frailscan_analysis_add_numbers, ctx, analysis, "data", "x", 6, x);
        call(frailscan_analysis_add_numbers, ctx, analysis, "data", "y", 6, y);
        call(frailscan_analysis_add_numbers, ctx, analysis, "data", "cases", 6, cases);
        call(frailscan_analysis_add_numbers, ctx, analysis, "data", "population", 6, people);
        call(frailscan_analysis_set, ctx, analysis, "model", "poisson");

        auto report = make<frailscan_report>(frailscan_analysis_run, ctx, analysis);
        const char *table = nullptr;
        call(frailscan_report_render, ctx, report, FRAILSCAN_FORMAT_TABLE, nullptr, &table);
        std::cout << table;

        call(frailscan_analysis_set, ctx, analysis, "replicate", "99");
    } catch (const frailscan::error &error) {
        std::cout << "As it should, the last call threw: " << error.what() << '\n';
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
