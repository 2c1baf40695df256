target_sources(dipolar_objects PRIVATE axis.c evaluate.c load.c running.c)
