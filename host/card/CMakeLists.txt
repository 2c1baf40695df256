target_sources(dipolar_objects PRIVATE analysis.c blha.c card.c keys.c physics.c)
