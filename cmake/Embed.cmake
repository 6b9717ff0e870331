# The build step of warren_embed: writes FILES into OUTPUT as raw strings, or a PNG as escaped bytes.
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name ${path} NAME)
  if(name MATCHES "\\.png$")
    file(READ ${path} digits HEX)
    file(SIZE ${path} size)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${digits}")
    string(APPEND entries "        {\"${name}\", {\"${bytes}\", ${size}}},\n")
  else()
    file(READ ${path} text)
    string(APPEND entries "        {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endif()
endforeach()
file(WRITE ${OUTPUT} "#include \"core/embedded.h\"
namespace warren {
std::span<const EmbeddedFile> ${FUNCTION}() {
    static constexpr EmbeddedFile files[] = {
${entries}    };
    return files;
}
}
")
