target_sources(dipolar_objects PRIVATE plot.c)
