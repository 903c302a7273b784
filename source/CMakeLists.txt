add_library(clausius_options INTERFACE)
target_include_directories(clausius_options INTERFACE ${PROJECT_SOURCE_DIR}/include)
# Without implicit contraction a formula gives the same bits wherever it is inlined, which makes
# results independent of the number of ranks. Kernels call fma where it pays.
target_compile_options(clausius_options INTERFACE
  -march=${CLAUSIUS_ARCH} -ffp-contract=off -fno-math-errno
  -Wall -Wextra $<$<BOOL:${CLAUSIUS_WERROR}>:-Werror>)
# The AVX-512 headers of these versions initialise variables with themselves (GCC bug 105593).
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.[12]\\.")
  target_compile_options(clausius_options INTERFACE -Wno-init-self)
endif()

# One library per folder. A folder may use only those that it names.
function(clausius_add_layer name)
  cmake_parse_arguments(layer "" "" "USES;PRIVATE" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  list(TRANSFORM layer_USES PREPEND clausius_)
  add_library(clausius_${name} STATIC ${sources})
  target_link_libraries(clausius_${name} PUBLIC clausius_options ${layer_USES}
                                         PRIVATE ${layer_PRIVATE})
endfunction()

# For `omp simd`. Clang warns of each such loop that a sanitizer's checks keep scalar.
set(simd_loops -fopenmp-simd)
if(CLAUSIUS_SANITIZE AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
  list(APPEND simd_loops -Wno-pass-failed)
endif()

clausius_add_layer(base PRIVATE Boost::boost Eigen3::Eigen Muparser)
target_link_libraries(clausius_base PUBLIC MPI::MPI_CXX Xsimd)
clausius_add_layer(physics USES base)
clausius_add_layer(parts USES physics)
clausius_add_layer(boundaries USES parts)
clausius_add_layer(sources USES parts)
clausius_add_layer(time PRIVATE Boost::boost)
target_compile_options(clausius_time PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3 -funroll-loops> ${simd_loops})
clausius_add_layer(mesh USES base PRIVATE Boost::boost Cgns LibLZMA::LibLZMA ZLIB::ZLIB)
clausius_add_layer(space USES mesh PRIVATE DealII Eigen3::Eigen)
clausius_add_layer(operators USES boundaries sources time space)
clausius_add_layer(cases USES parts mesh PRIVATE Boost::boost Fftw)
clausius_add_layer(adaptation USES physics space)
clausius_add_layer(steady USES operators adaptation PRIVATE DealII Eigen3::Eigen)
target_compile_options(clausius_steady PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3> ${simd_loops})
# The preconditioner depends on the partition anyway, so its products may be fused.
set_property(SOURCE steady/dense.cc steady/block_ilu.cc PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
clausius_add_layer(checkpoint USES physics time space PRIVATE ZLIB::ZLIB)
clausius_add_layer(output USES operators cases
                          PRIVATE DealII Fftw ZLIB::ZLIB nlohmann_json::nlohmann_json)
set_property(SOURCE output/log.cc PROPERTY COMPILE_DEFINITIONS
  CLAUSIUS_VERSION="${PROJECT_VERSION}" CLAUSIUS_DEAL_II_VERSION="${DEAL_II_PACKAGE_VERSION}"
  CLAUSIUS_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
clausius_add_layer(input USES adaptation output PRIVATE Boost::boost DealII)
clausius_add_layer(app USES input checkpoint steady PRIVATE DealII)

add_executable(clausius app/main.cc)
target_link_libraries(clausius PRIVATE clausius_app)
set_target_properties(clausius PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
