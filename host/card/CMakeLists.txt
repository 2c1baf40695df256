target_sources(dipolar_objects PRIVATE analysis.c card.c keys.c physics.c)
