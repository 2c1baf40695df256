target_sources(dipolar_objects PRIVATE json.c tree.c values.c yaml.c)
