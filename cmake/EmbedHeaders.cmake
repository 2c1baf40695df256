# cmake -DROOT=FOLDER -DHEADERS=LIST -DOUTPUT=FILE -P EmbedHeaders.cmake
#
# Writes the kernels' headers as C, for host/backends/cuda/source.h. NVRTC finds a header by the very name in its
# #include, and has none of the C library's, so those of kernels/targets/cuda/libc stand in.

set(names "")
set(texts "")
set(definitions "")
set(everything "")
set(count 0)
foreach(path ${HEADERS})
  file(RELATIVE_PATH name ${ROOT} ${path})
  string(REGEX REPLACE "^(include|kernels/targets/cuda/libc)/" "" name ${name})
  file(READ ${path} text)
  if(name MATCHES "^dipolar/")
    string(REPLACE "#include \"" "#include \"dipolar/" text "${text}")
  endif()
  string(APPEND everything "${name}\n${text}")
  string(HEX "${text}" digits)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND definitions "static const char text_${count}[] = \"${escaped}\";\n")
  string(APPEND names "\"${name}\",\n")
  string(APPEND texts "text_${count},\n")
  math(EXPR count "${count} + 1")
endforeach()
string(SHA256 checksum "${everything}")

file(WRITE ${OUTPUT} "#include \"host/backends/cuda/source.h\"
${definitions}
const int dp_embedded_count = ${count};
const char *const dp_embedded_names[] = {\n${names}};
const char *const dp_embedded_texts[] = {\n${texts}};
const char dp_embedded_checksum[] = \"${checksum}\";
")
