include(support/Testing.cmake)

foreach(folder core amplitudes recursion reference limits io cli)
  add_subdirectory(${folder})
endforeach()
