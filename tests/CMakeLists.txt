include(support/Testing.cmake)

foreach(folder core amplitudes recursion reference io pdf analysis writer outputs cli)
  add_subdirectory(${folder})
endforeach()
