find_package(GTest REQUIRED)
if(NOT DEAL_II_TRILINOS_WITH_SACADO)
  message(FATAL_ERROR "The tests differentiate with Trilinos' Sacado, which this deal.II lacks. "
                      "Pass -DBUILD_TESTING=OFF to build the solver alone.")
endif()

set(mpi_settings ${PROJECT_SOURCE_DIR}/contrib/scripts/open-mpi.env)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${mpi_settings})
file(STRINGS ${mpi_settings} mpi_environment REGEX "^[A-Z]")
if(CLAUSIUS_SANITIZE)
  list(APPEND mpi_environment ASAN_OPTIONS=detect_leaks=0) # Open MPI does not free all it takes
  add_compile_definitions(CLAUSIUS_SANITIZE)
endif()

# clausius_test_uses_mpi(TEST [VARIABLE=VALUE]...)
# Tests run side by side, so each gets its own folder for Open MPI to make and remove.
function(clausius_test_uses_mpi test)
  string(MAKE_C_IDENTIFIER ${test} folder)
  set_property(TEST ${test} PROPERTY ENVIRONMENT ${mpi_environment} ${ARGN}
               OMPI_MCA_orte_top_session_dir=${PROJECT_BINARY_DIR}/tests/mpi-${folder})
endfunction()

add_library(parallel_test_main STATIC support/parallel_main.cc)
target_link_libraries(parallel_test_main PUBLIC clausius_base GTest::gtest PRIVATE DealII)

# unit/<layer>/ and parallel/<layer>/ each make one program; the second runs on 1 to 3 ranks.
foreach(kind unit parallel)
  file(GLOB layers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${kind} ${kind}/*)
  foreach(layer ${layers})
    set(program ${kind}_${layer})
    file(GLOB sources CONFIGURE_DEPENDS ${kind}/${layer}/*.cc)
    add_executable(${program} ${sources})
    target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(${program} PRIVATE -O1)
    target_compile_definitions(${program} PRIVATE CLAUSIUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${program} PRIVATE clausius_${layer})
    if(kind STREQUAL unit)
      target_link_libraries(${program} PRIVATE GTest::gtest_main)
      add_test(NAME unit/${layer} COMMAND ${program})
      set_tests_properties(unit/${layer} PROPERTIES LABELS quick
                           FAIL_REGULAR_EXPRESSION "Running 0 tests")
    else()
      target_link_libraries(${program} PRIVATE parallel_test_main)
      foreach(ranks 1 2 3)
        set(name parallel/${layer}.mpirun=${ranks})
        add_test(NAME ${name}
                 COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${program}>)
        set_tests_properties(${name} PROPERTIES LABELS quick TIMEOUT 600)
        clausius_test_uses_mpi(${name})
      endforeach()
    endif()
  endforeach()
endforeach()

# Each cli/test_*.py runs programs as a user would.
set(CLAUSIUS_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has pytest, for the tests")
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "cli/\\1" name ${script})
  add_test(NAME ${name} COMMAND ${CLAUSIUS_PYTHON} -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES LABELS cli TIMEOUT 1200)
  clausius_test_uses_mpi(${name} CLAUSIUS=${PROJECT_BINARY_DIR}/clausius PYTHONDONTWRITEBYTECODE=1)
endforeach()

add_test(NAME library/example COMMAND predator_prey)
set_tests_properties(library/example PROPERTIES LABELS quick)

# No CPU has both of these instruction sets.
add_executable(unsuitable support/empty_main.cc)
clausius_add_cpu_check(unsuitable -mavx512f -mxop)
if(TARGET unsuitable_cpu_check)
  add_test(NAME startup/unsuitable_cpu COMMAND unsuitable)
  set_tests_properties(startup/unsuitable_cpu PROPERTIES LABELS quick
    PASS_REGULAR_EXPRESSION "needs the instruction set (avx|fma4).*, which this CPU lacks")
endif()
# Sacado comes with deal.II's Trilinos.
target_link_libraries(unit_physics PRIVATE DealII)
target_link_libraries(unit_mesh PRIVATE Cgns)
target_link_libraries(unit_input PRIVATE DealII)
target_link_libraries(parallel_output PRIVATE DealII)

add_subdirectory(accuracy)
add_subdirectory(runs)
