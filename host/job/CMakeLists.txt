target_sources(dipolar_objects PRIVATE checkpoint.c events.c job.c ranks.c)
