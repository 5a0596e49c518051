# The server behind `standoff explore`, for each front end that is built.
file(GLOB explore_sources CONFIGURE_DEPENDS src/explore/*.cpp)
add_library(standoff_explore STATIC ${explore_sources})
target_link_libraries(standoff_explore PUBLIC standoff_questions)
# Debian compiles cpp-httplib into a library. Elsewhere it is only a header.
pkg_check_modules(HTTPLIB QUIET IMPORTED_TARGET cpp-httplib)
if(HTTPLIB_FOUND)
  target_link_libraries(standoff_explore PRIVATE PkgConfig::HTTPLIB)
endif()
foreach(user standoff standoff_bench standoff_python)
  if(TARGET ${user})
    target_link_libraries(${user} PRIVATE standoff_explore)
  endif()
endforeach()
