target_sources(dipolar_objects PRIVATE
  detect.c
  lhapdf/coupling.c
  lhapdf/grid.c
  lhapdf/metadata.c
  lhapdf/search.c
  lhe.c
  lines.c
  reader.c
  text.c
  tokens.c
  writer/blocks.c
  writer/format.c
  writer/hepmc3.c
  writer/lhe.c
  writer/writer.c
)
