# What `cmake --install` and the Debian package hold. Models, shaders, fonts and the manual are inside the programs.
include(GNUInstallDirs)
set(from ${PROJECT_SOURCE_DIR}/packaging)
set(share ${CMAKE_INSTALL_DATADIR})

set(manual ${PROJECT_BINARY_DIR}/warren-cli.1)
add_custom_command(OUTPUT ${manual} COMMAND ${from}/manual.sh $<TARGET_FILE:warren-cli> ${manual}
                   DEPENDS warren-cli ${from}/manual.sh ${from}/warren-cli.1.in VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})

# warren-cli finds its plugin from its own place, so these two folders are fixed and the prefix can be moved.
install(TARGETS warren-cli DESTINATION bin)
if(TARGET warren_mpi)
  install(TARGETS warren_mpi DESTINATION lib/warren)
endif()
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${from}/completion.bash DESTINATION ${share}/bash-completion/completions RENAME warren-cli)
install(FILES ${from}/completion.zsh DESTINATION ${share}/zsh/vendor-completions RENAME _warren)
install(FILES README.md LICENSE ${from}/copyright DESTINATION ${share}/doc/warren)
install(DIRECTORY docs models DESTINATION ${share}/doc/warren PATTERN *.sh EXCLUDE)

if(WARREN_DESKTOP)
  install(TARGETS warren DESTINATION bin)
  install(FILES ${from}/warren.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${from}/completion.bash DESTINATION ${share}/bash-completion/completions RENAME warren)
  install(FILES ${from}/warren.desktop DESTINATION ${share}/applications)
  install(FILES ${from}/warren.xml DESTINATION ${share}/mime/packages)
  install(FILES resources/warren.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
endif()

# dpkg-shlibdeps finds the libraries. These are what Warren starts or loads by name.
set(CPACK_DEBIAN_PACKAGE_DEPENDS g++)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "pocl-opencl-icd | opencl-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, gdal-bin, mpich")
if(WARREN_DESKTOP)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-qpa-plugins, qt6-wayland, libgl1-mesa-dri, fonts-dejavu-core")
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME warren)
set(CPACK_PACKAGE_CONTACT "The Warren maintainers")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION "Warren compiles a short text model to vectorised C++ and to OpenCL, and gives
one result however it is computed. It can edit, rewind, chart, sweep and
calibrate a run.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
