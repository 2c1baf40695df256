include(support/Testing.cmake)

foreach(folder core amplitudes reference io cli)
  add_subdirectory(${folder})
endforeach()
