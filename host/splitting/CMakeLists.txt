target_sources(dipolar_objects PRIVATE splitting.c)
