target_sources(dipolar_objects PRIVATE closed_forms.c loops.c)
