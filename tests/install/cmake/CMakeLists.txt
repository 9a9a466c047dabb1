# A project that uses an installed libfrailscan, as an embedder's would.
cmake_minimum_required(VERSION 3.13)
project(embedder C)

find_package(frailscan 0.2 REQUIRED)

add_executable(shared ../frailty_scan.c)
target_link_libraries(shared frailscan::frailscan)

if(NOT WIN32)
  add_executable(static ../frailty_scan.c)
  target_link_libraries(static frailscan::frailscan_static)
endif()

find_package(frailscan 99 QUIET)
if(frailscan_FOUND)
  message(FATAL_ERROR "this version cannot serve a request for a later one")
endif()
