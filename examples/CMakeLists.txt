# Against the shared library, so that it also shows that the public API is exported.
add_executable(higgs_to_gluons higgs_to_gluons.c)
target_link_libraries(higgs_to_gluons PRIVATE dipolar m)

add_executable(gluon_fusion gluon_fusion.c)
target_link_libraries(gluon_fusion PRIVATE dipolar m)

if(DIPOLAR_HAS_CUDA)
  add_executable(higgs_on_device higgs_on_device.cu)
  target_link_libraries(higgs_on_device PRIVATE dipolar)
endif()
