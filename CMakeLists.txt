cmake_minimum_required(VERSION 3.25)
project(Warren VERSION 0.1.0 DESCRIPTION "A workbench for spatial agent models" LANGUAGES CXX)

option(WARREN_DESKTOP "Build the window as well as warren-cli" ON)
option(WARREN_TESTS "Build the tests and the benchmark" ON)
option(WARREN_MPI "Let warren-cli use a cluster, if MPI is installed" ON)
option(WARREN_PYTHON "Build the Python module, as pyproject.toml asks" OFF)
option(WARREN_WERROR "Treat warnings as errors" OFF)
set(WARREN_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize names them")

# Most of the time of a file goes on its headers, so each library is compiled as one. The preset `dev` does without.
option(CMAKE_UNITY_BUILD "Compile each library as one file" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wconversion -Wno-psabi $<$<BOOL:${WARREN_WERROR}>:-Werror>)
if(CMAKE_UNITY_BUILD)
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>) # it takes every included source for a header
endif()
# Fast-math in CXXFLAGS, or contraction, would let the engine round a distance differently from a kernel.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
add_link_options(-fno-fast-math)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  add_compile_options(-march=x86-64-v2) # for popcnt and roundss; wider vectors are chosen at run time
endif()

if(WARREN_PYTHON)
  # The layers go into a shared library, which keeps only the code that it uses, and shows only its entry point.
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  add_compile_options(-ffunction-sections -fdata-sections)
endif()

if(WARREN_SANITIZE)
  add_compile_options(-fsanitize=${WARREN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -gline-tables-only
                      -D_GLIBCXX_ASSERTIONS -Wno-sign-conversion)
  add_link_options(-fsanitize=${WARREN_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
include(cmake/Layers.cmake)

add_subdirectory(engine)
add_subdirectory(app)
include(packaging/Install.cmake)
if(WARREN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
