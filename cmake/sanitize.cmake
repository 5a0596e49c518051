# Builds everything with the sanitizers that STANDOFF_SANITIZE names. See `make sanitize`.
add_compile_options(-O1 -g1 -fsanitize=${STANDOFF_SANITIZE} -fno-sanitize-recover=all
                    -D_GLIBCXX_ASSERTIONS -UNDEBUG)
# GCC gives false alarms about std::optional in instrumented code.
add_compile_options(-Wno-maybe-uninitialized)
add_link_options(-fsanitize=${STANDOFF_SANITIZE})

if(STANDOFF_SANITIZE STREQUAL "thread")
  foreach(header info parallel_for parallel_pipeline task_arena)
    file(CONFIGURE OUTPUT stand-ins/tbb/${header}.h
         CONTENT "#include \"${PROJECT_SOURCE_DIR}/tests/support/plain_tbb.h\"\n")
  endforeach()
  include_directories(BEFORE ${PROJECT_BINARY_DIR}/stand-ins)
endif()
