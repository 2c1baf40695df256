target_sources(dipolar_objects PRIVATE figure.c merge.c read_json.c report.c write_json.c yoda.c)
