target_sources(dipolar_objects PRIVATE
  detect.c
  lhe.c
  lines.c
  reader.c
  text.c
  tokens.c
)
