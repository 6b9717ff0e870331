# The module warren._native. The typed Python in warren/ is what users call.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(warren_native NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(warren_native PROPERTIES OUTPUT_NAME _native)
target_include_directories(warren_native PRIVATE .)
target_link_libraries(warren_native PRIVATE warren_runs)
target_link_options(warren_native PRIVATE LINKER:--as-needed LINKER:--gc-sections LINKER:--exclude-libs,ALL)
install(TARGETS warren_native LIBRARY DESTINATION warren COMPONENT python EXCLUDE_FROM_ALL)

# nanobind's own source is not ours to warn of, or to join into one file.
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(nanobind-static PRIVATE -w)
