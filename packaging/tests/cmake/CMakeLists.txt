cmake_minimum_required(VERSION 3.16)
project(user CXX)

find_package(idnaprops 2 QUIET)
if(idnaprops_FOUND)
  message(FATAL_ERROR "Another major version was accepted")
endif()
find_package(idnaprops 1.0 REQUIRED)

set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Werror -pedantic)

add_executable(shared main.cpp)
target_link_libraries(shared PRIVATE idnaprops::idnaprops)
add_executable(static main.cpp)
target_link_libraries(static PRIVATE idnaprops::static)
