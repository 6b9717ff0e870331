find_package(TBB REQUIRED)
find_package(OpenCL 1.2 REQUIRED)
# The shared library takes 25 ms and some 10 MB to load, for the many algorithms that Warren does not use.
find_library(PAGMO NAMES libpagmo.a pagmo REQUIRED)
find_package(Boost CONFIG REQUIRED COMPONENTS serialization)
find_package(Eigen3 REQUIRED NO_MODULE)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy libhwy-contrib)

warren_layer(core USES fmt::fmt PRIVATE PkgConfig::HIGHWAY)
warren_layer(analysis USES warren_core PRIVATE PkgConfig::FFTW)
warren_layer(space USES warren_core PRIVATE PkgConfig::HIGHWAY)
warren_layer(language COLD USES warren_core)
warren_layer(codegen COLD USES warren_language warren_space)
warren_layer(backends USES warren_codegen PRIVATE TBB::tbb OpenCL::OpenCL ${CMAKE_DL_LIBS})
warren_layer(run USES warren_backends warren_analysis Threads::Threads)
warren_layer(study USES warren_run PRIVATE Eigen3::Eigen TBB::tbb Boost::headers)
if(SKBUILD)
  # The static pagmo cannot go into a shared library. The Python module never calibrates, so its linker drops the call.
  set_source_files_properties(study/particle_swarm.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  target_link_libraries(warren_study PRIVATE ${PAGMO} Boost::serialization)
endif()

set(MPI_CXX_SKIP_MPICXX ON)
if(WARREN_MPI)
  # On Debian, Open MPI's run-time package takes the name mpicxx without bringing headers, which FindMPI cannot survive.
  execute_process(COMMAND mpicxx --showme:incdirs RESULT_VARIABLE failed OUTPUT_VARIABLE folders ERROR_QUIET)
  string(REGEX MATCH "[^ \n]+" headers "${folders}")
  if(NOT failed AND NOT EXISTS "${headers}" AND NOT DEFINED MPI_EXECUTABLE_SUFFIX)
    set(MPI_EXECUTABLE_SUFFIX .mpich)
  endif()
  find_package(MPI 3 COMPONENTS CXX GLOBAL)
endif()
if(MPI_FOUND)
  add_library(warren_mpi MODULE backends/mpi/plugin/main.cpp)
  target_link_libraries(warren_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(warren_mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/warren)
endif()

if(WARREN_SANITIZE STREQUAL thread)
  set_source_files_properties(backends/cpu/workers.cpp PROPERTIES COMPILE_DEFINITIONS WARREN_NO_WORKERS)
endif()
target_compile_options(warren_space PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_options(warren_backends PRIVATE $<$<CONFIG:Release>:-O3>)
# The first includes itself, and the second uses the names of the syntax tree for those of the checked model.
set_source_files_properties(space/narrow_phase.cpp language/syntax/parser.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
warren_embed(warren_codegen preludeFiles core/portable/*.inc space/*.inc space/matrix_view.h
             codegen/preludes/* codegen/cpu_interface.h)
warren_embed(warren_backends deviceFiles backends/opencl/*.cl)
