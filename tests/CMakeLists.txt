include(support/Testing.cmake)

foreach(folder core amplitudes recursion reference limits operators loops io cli)
  add_subdirectory(${folder})
endforeach()
