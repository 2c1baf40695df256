# dipolar_dependencies is what the library links; dipolar_internals adds the headers that its sources see.

function(dipolar_require variable kind name package)
  cmake_language(CALL find_${kind} ${variable} ${name})
  if(NOT ${variable})
    message(FATAL_ERROR "${name} was not found. Run scripts/install-dependencies, or install ${package}.")
  endif()
endfunction()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
dipolar_require(SLEEF_LIBRARY library sleef libsleef-dev)
dipolar_require(SLEEF_INCLUDE_DIR path sleef.h libsleef-dev)
dipolar_require(YAML_LIBRARY library yaml libyaml-dev)
dipolar_require(YAML_INCLUDE_DIR path yaml.h libyaml-dev)
dipolar_require(RANDOM123_INCLUDE_DIR path Random123/philox.h librandom123-dev)

if(DIPOLAR_MPI STREQUAL "AUTO")
  find_package(MPI QUIET COMPONENTS C)
elseif(DIPOLAR_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
endif()

if(DIPOLAR_TESTS STREQUAL "AUTO")
  find_library(CMOCKA_LIBRARY cmocka)
elseif(DIPOLAR_TESTS)
  dipolar_require(CMOCKA_LIBRARY library cmocka libcmocka-dev)
else()
  set(CMOCKA_LIBRARY "")
endif()

add_library(dipolar_dependencies INTERFACE)
target_link_libraries(dipolar_dependencies INTERFACE OpenMP::OpenMP_C ZLIB::ZLIB ${SLEEF_LIBRARY} ${YAML_LIBRARY}
  Threads::Threads ${CMAKE_DL_LIBS} m)

add_library(dipolar_internals INTERFACE)
target_link_libraries(dipolar_internals INTERFACE dipolar_dependencies)
target_include_directories(dipolar_internals INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_include_directories(dipolar_internals SYSTEM INTERFACE
  ${SLEEF_INCLUDE_DIR} ${RANDOM123_INCLUDE_DIR} ${YAML_INCLUDE_DIR})
