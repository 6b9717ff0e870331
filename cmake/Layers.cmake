# warren_layer(NAME [COLD] [USES target...] [PRIVATE target...])
# Makes the folder NAME the library warren_NAME. Its include path holds a link to that folder and nothing else, so
# #include "NAME/file.h" compiles only in layers that use it. A COLD layer has no loop over the agents of a step, so it
# is optimised less, which saves a third of its compile time.
function(warren_layer name)
  cmake_parse_arguments(LAYER COLD "" "USES;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp ${name}/*.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(warren_${name} STATIC ${sources})
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${root}/${name} SYMBOLIC)
  target_include_directories(warren_${name} PUBLIC ${root})
  target_link_libraries(warren_${name} PUBLIC ${LAYER_USES} PRIVATE ${LAYER_PRIVATE})
  if(LAYER_COLD)
    target_compile_options(warren_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

# warren_embed(TARGET FUNCTION PATTERN...)
# Compiles text files into TARGET, which then has `std::span<const EmbeddedFile> warren::FUNCTION()`.
function(warren_embed target function)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set(output ${PROJECT_BINARY_DIR}/embedded/${function}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} "-DFILES=${files}" -DOUTPUT=${output} -P ${script}
    DEPENDS ${files} ${script}
    VERBATIM)
  # As a source of TARGET, it would make TARGET wait for every library that it uses.
  add_library(warren_${function} OBJECT ${output})
  set_target_properties(warren_${function} PROPERTIES UNITY_BUILD OFF)
  target_include_directories(warren_${function} PRIVATE ${PROJECT_BINARY_DIR}/layers/core)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:warren_${function}>)
endfunction()

# warren_precompile(TARGET HEADER...)
# It pays only where a target is compiled file by file.
function(warren_precompile target)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
endfunction()
