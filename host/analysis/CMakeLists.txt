target_sources(dipolar_objects PRIVATE analysis.c notation.c tabulate.c)
