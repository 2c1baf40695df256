include(support/Testing.cmake)

foreach(folder core amplitudes recursion reference io cli)
  add_subdirectory(${folder})
endforeach()
