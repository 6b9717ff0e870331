find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core)
find_package(QuaZip-Qt6 REQUIRED)
find_package(PNG REQUIRED)
find_package(glm REQUIRED)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo-ft cairo-pdf cairo-svg)
find_path(WARREN_FONTS Inter-Regular.otf PATHS /usr/share/fonts/opentype/inter DOC "Folder of the Inter font" REQUIRED)

warren_layer(files COLD USES warren_run PRIVATE Qt6::Core QuaZip::QuaZip nlohmann_json::nlohmann_json PNG::PNG)
target_compile_definitions(warren_files PUBLIC QT_NO_KEYWORDS WARREN_VERSION="${PROJECT_VERSION}")
warren_embed(warren_files modelFiles ${PROJECT_SOURCE_DIR}/models/*.warren)
warren_embed(warren_files modelDataFiles ${PROJECT_SOURCE_DIR}/models/data/*)

warren_layer(picture USES warren_files Qt6::Core glm::glm PRIVATE PNG::PNG PkgConfig::STB PkgConfig::CAIRO)
# Its clones for each vector unit are chosen as the program loads, before TSan has started.
set_source_files_properties(picture/splats.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math;-fno-sanitize=thread")
# Apart from the rest, so that the Python module, which draws no vectors, does not need cairo.
set_source_files_properties(picture/picture_file.cpp picture/vector_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
qt_add_resources(warren_picture fonts PREFIX /fonts BASE ${WARREN_FONTS}
                 FILES ${WARREN_FONTS}/Inter-Regular.otf ${WARREN_FONTS}/Inter-SemiBold.otf)

warren_layer(bench COLD USES warren_picture PRIVATE nlohmann_json::nlohmann_json)

warren_layer(experiments COLD USES warren_picture warren_study)
warren_embed(warren_experiments experimentFiles ${PROJECT_SOURCE_DIR}/models/experiments/*)

warren_layer(runs COLD USES warren_experiments)

warren_layer(cli COLD USES warren_bench warren_runs PRIVATE nlohmann_json::nlohmann_json)
add_executable(warren-cli cli/main.cpp)
target_link_libraries(warren-cli PRIVATE warren_cli CLI11::CLI11)
target_compile_options(warren-cli PRIVATE $<$<CONFIG:Release>:-Og>) # it only reads the flags
if(TARGET warren_mpi)
  add_dependencies(warren-cli warren_mpi)
endif()

if(WARREN_PYTHON)
  add_subdirectory(python)
endif()
if(WARREN_DESKTOP)
  include(desktop/Desktop.cmake)
endif()
