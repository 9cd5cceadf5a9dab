# The parsers are compiled again here, with the address and undefined-behaviour sanitizers. Whatever else they call
# comes from the ordinary libraries.
set(parsers core/text.cpp atom/configuration.cpp atom/species.cpp study/settings.cpp study/study_file.cpp
            import/file.cpp import/slater.cpp import/molden.cpp import/molden_sections.cpp import/molden_conventions.cpp
            functionals/notation.cpp functionals/summand.cpp functionals/passage.cpp functionals/grammar.cpp
            functionals/arithmetic.cpp)
list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/src/)
file(GLOB targets CONFIGURE_DEPENDS *.cpp)
add_executable(fuzz ${targets} ${parsers})
set(sanitize -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(fuzz PRIVATE ${sanitize} -O0 -g1)
# Eigen would otherwise allocate in another way than it does in the libraries.
target_compile_definitions(fuzz PRIVATE _GLIBCXX_ASSERTIONS EIGEN_MALLOC_ALREADY_ALIGNED=1)
target_include_directories(fuzz PRIVATE ${PROJECT_SOURCE_DIR}/tests)
# A library that is compiled as one unit brings its own copy of a parser along; the first definition is the one used.
target_link_options(fuzz PRIVATE ${sanitize} LINKER:--allow-multiple-definition)
target_link_libraries(fuzz PRIVATE highz::papers tomlplusplus::tomlplusplus highz_warnings)
add_test(NAME fuzz COMMAND fuzz)
