target_sources(dipolar_objects PRIVATE
  support/error.c
)

foreach(folder providers reference check io cli)
  add_subdirectory(${folder})
endforeach()
