# The server behind `standoff explore`, for each front end that is built.
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

file(GLOB explore_sources CONFIGURE_DEPENDS src/explore/*.cpp)
add_library(standoff_explore STATIC ${explore_sources})
target_link_libraries(standoff_explore PUBLIC standoff_questions PRIVATE PkgConfig::HTTPLIB)
foreach(user standoff standoff_bench standoff_python)
  if(TARGET ${user})
    target_link_libraries(${user} PRIVATE standoff_explore)
  endif()
endforeach()
