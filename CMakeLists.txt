# Serves both as ns-3's contrib/twt and as a project of its own against an installed ns-3.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(twt VERSION 0.1.0 LANGUAGES CXX)
  include(cmake/stand-alone.cmake)
  return()
endif()

include(cmake/sources.cmake)
twt_use_release("${NS3_VER}")

# ns-3 reads this file as text to learn which modules twt depends on.
set(twt_modules ${libwifi} ${libenergy} ${libinternet} ${libspectrum} ${libmobility} ${libpropagation})

set(twt_gsl "")
if(GSL_FOUND)
  set(twt_gsl ${GSL_LIBRARIES})
endif()

# ns-3 keeps the file that forwards to a header even when the header has moved.
file(GLOB twt_forwarders "${CMAKE_HEADER_OUTPUT_DIRECTORY}/twt-*.h")
foreach(forwarder IN LISTS twt_forwarders)
  set(target "${forwarder}")
  if(EXISTS "${forwarder}")
    file(STRINGS "${forwarder}" line LIMIT_COUNT 1)
    if(line MATCHES "^#include \"(/.*)\"")
      set(target "${CMAKE_MATCH_1}")
    endif()
  endif()
  if(NOT EXISTS "${target}")
    file(REMOVE "${forwarder}")
  endif()
endforeach()

build_lib(
  LIBNAME twt
  SOURCE_FILES ${TWT_SOURCES}
  HEADER_FILES ${TWT_HEADERS}
  LIBRARIES_TO_LINK ${twt_modules} ${twt_gsl}
  TEST_SOURCES ${TWT_TESTS}
)

include(cmake/in-tree-program.cmake)
