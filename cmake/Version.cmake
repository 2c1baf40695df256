# Sets `variable` to the version in `header`, as MAJOR.MINOR.PATCH. A change of the header configures the build again.
function(dipolar_read_version variable header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  if(NOT text MATCHES "_MAJOR ([0-9]+).*_MINOR ([0-9]+).*_PATCH ([0-9]+)")
    message(FATAL_ERROR "${header} must define DIPOLAR_VERSION_MAJOR, _MINOR and _PATCH as numbers, in this order")
  endif()
  set(${variable} ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3} PARENT_SCOPE)
endfunction()
