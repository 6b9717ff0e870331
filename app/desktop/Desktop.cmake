# The window. All but main() is a library, so that tests can drive it.
find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGL Charts Svg)
pkg_check_modules(IMGUI REQUIRED IMPORTED_TARGET imgui)
find_path(WARREN_ICONS play-fill.svg PATHS /usr/share/bootstrap-icons/svg DOC "Folder of Bootstrap Icons" REQUIRED)

warren_layer(desktop COLD USES warren_bench warren_experiments Qt6::Widgets Qt6::OpenGL Qt6::Charts
             PRIVATE Qt6::Svg PkgConfig::IMGUI)
set_target_properties(warren_desktop PROPERTIES AUTOMOC ON AUTOGEN_ORIGIN_DEPENDS OFF)
warren_precompile(warren_desktop <QWidget> <QOpenGLExtraFunctions> <QPainter> <future> <filesystem>)

if(WARREN_SANITIZE)
  target_compile_options(warren_desktop PRIVATE -O0)
endif()

set(icons play-fill pause-fill skip-end-fill skip-start-fill arrow-counterclockwise arrow-clockwise arrow-repeat
          arrows-fullscreen camera download folder2-open grip-vertical
          cursor brush eraser film clipboard save search x-lg chevron-up chevron-down lightning-charge-fill book file-earmark-plus
          upload clock-history table box-arrow-up-right grid-3x3 layout-split fullscreen chevron-double-left
          chevron-double-right palette)
list(TRANSFORM icons REPLACE "(.+)" "${WARREN_ICONS}/\\1.svg")
set(own shaders/* resources/*.svg resources/templates/*.warren models/*.png docs/*.md docs/images/*.png docs/images/*.svg)
list(TRANSFORM own PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB own CONFIGURE_DEPENDS ${own})
qt_add_resources(warren_desktop icons PREFIX /icons BASE ${WARREN_ICONS} FILES ${icons})
qt_add_resources(warren_desktop own PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${own})

add_executable(warren desktop/main.cpp)
target_link_libraries(warren PRIVATE warren_desktop)
