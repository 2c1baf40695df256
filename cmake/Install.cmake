# What cmake --install copies, in the components dipolar_library, dipolar_development, dipolar_command and
# dipolar_manual. No installed file holds the prefix, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dipolar)
set(generated ${PROJECT_BINARY_DIR}/package)

# Sets DIPOLAR_STATIC_LIBRARIES to the names of what the static library needs, and DIPOLAR_STATIC_FOLDERS to where
# this build found them, outside the system's folders. Names serve pkg-config too, and a project that has enabled
# neither C nor CUDA, where the packages of OpenMP and the toolkit cannot be looked for.
function(dipolar_list_static_dependencies)
  set(files ${OpenMP_C_LIBRARIES} ${ZLIB_LIBRARIES} ${SLEEF_LIBRARY} ${YAML_LIBRARY})
  set(system pthread ${CMAKE_DL_LIBS} m)
  if(DIPOLAR_HAS_CUDA)
    set(runtime CUDA::cudart_static)
    if(DIPOLAR_CUDA_RUNTIME STREQUAL "SHARED")
      set(runtime CUDA::cudart)
    endif()
    get_target_property(runtime_file ${runtime} IMPORTED_LOCATION)
    list(APPEND files ${runtime_file})
    list(PREPEND system stdc++ rt)
  endif()

  list(FILTER files INCLUDE REGEX "/lib[^/]+\\.(so|a)")
  foreach(file ${files})
    string(REGEX MATCH "^(.*)/lib([^/]+)\\.(so|a)[.0-9]*$" matched ${file})
    list(APPEND folders ${CMAKE_MATCH_1})
    list(APPEND names ${CMAKE_MATCH_2})
  endforeach()
  list(REMOVE_ITEM names ${system})
  list(REMOVE_ITEM folders ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES} "")
  list(REMOVE_DUPLICATES folders)
  set(DIPOLAR_STATIC_LIBRARIES ${names} PARENT_SCOPE)
  set(DIPOLAR_SYSTEM_LIBRARIES ${system} PARENT_SCOPE)
  set(DIPOLAR_STATIC_FOLDERS ${folders} PARENT_SCOPE)
endfunction()

function(dipolar_write_pkg_config file)
  # A folder that was given as an absolute path stays one.
  set(prefix ${CMAKE_INSTALL_PREFIX})
  if(NOT IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR})
    file(RELATIVE_PATH upwards /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
    string(REGEX REPLACE "/$" "" prefix "\${pcfiledir}/${upwards}")
  endif()
  set(base "\${prefix}")
  cmake_path(APPEND base ${CMAKE_INSTALL_LIBDIR} OUTPUT_VARIABLE libdir)
  cmake_path(APPEND base ${CMAKE_INSTALL_INCLUDEDIR} OUTPUT_VARIABLE includedir)

  list(TRANSFORM DIPOLAR_STATIC_FOLDERS PREPEND -L OUTPUT_VARIABLE private)
  foreach(name ${DIPOLAR_STATIC_LIBRARIES} ${DIPOLAR_SYSTEM_LIBRARIES})
    list(APPEND private -l${name})
  endforeach()
  list(JOIN private " " private)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/dipolar.pc.in ${file} @ONLY)
endfunction()

# The Fortran module is installed beside dipolar.h, and the files that it includes in dipolar/fortran.
function(dipolar_install_fortran folder)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/dipolar.f90)
  file(READ ${folder}/dipolar.f90 module)
  string(REPLACE "include \"" "include \"dipolar/fortran/" module "${module}")
  file(WRITE ${generated}/dipolar.f90 "${module}")
  install(FILES ${generated}/dipolar.f90 TYPE INCLUDE COMPONENT dipolar_development)
  install(DIRECTORY ${folder} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/dipolar COMPONENT dipolar_development
    PATTERN dipolar.f90 EXCLUDE)
endfunction()

dipolar_list_static_dependencies()
dipolar_write_pkg_config(${generated}/dipolar.pc)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/dipolarConfig.cmake.in ${generated}/dipolarConfig.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
# Every release serves the programs written for an earlier one.
write_basic_package_version_file(${generated}/dipolarConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

# The object libraries are inside the archive, and the package's configuration finds the rest again.
set_target_properties(dipolar_static PROPERTIES EXPORT_NAME static
  INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:$<LINK_ONLY:dipolar_dependencies>>")
set_target_properties(dipolar_cli PROPERTIES EXPORT_NAME command)

install(TARGETS dipolar dipolar_static dipolar_cli EXPORT dipolarTargets
  LIBRARY COMPONENT dipolar_library NAMELINK_COMPONENT dipolar_development
  ARCHIVE COMPONENT dipolar_development
  RUNTIME COMPONENT dipolar_command
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

install(DIRECTORY include/ TYPE INCLUDE COMPONENT dipolar_development)
dipolar_install_fortran(${PROJECT_SOURCE_DIR}/host/bindings/fortran)
install(EXPORT dipolarTargets NAMESPACE dipolar:: DESTINATION ${package_folder} COMPONENT dipolar_development)
install(FILES ${generated}/dipolarConfig.cmake ${generated}/dipolarConfigVersion.cmake cmake/dipolarFortran.cmake
  DESTINATION ${package_folder} COMPONENT dipolar_development)
install(FILES ${generated}/dipolar.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT dipolar_development)

# A cross build without an emulator has no manual page.
install(FILES ${PROJECT_BINARY_DIR}/dipolar.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT dipolar_manual OPTIONAL)
install(FILES README.md LICENSE TYPE DOC COMPONENT dipolar_manual)
install(DIRECTORY docs examples TYPE DOC COMPONENT dipolar_manual
  REGEX "/examples/CMakeLists.txt$" EXCLUDE PATTERN __pycache__ EXCLUDE)
