# A project that links a target of version 0.1 gets all the code that the target held then, wherever it lives today.
# These links run against the order of the modules, so highz's own build does without them.
function(highz_forward released)
  foreach(module IN LISTS ARGN)
    if(PROJECT_IS_TOP_LEVEL)
      target_link_libraries(highz_${released} INTERFACE $<INSTALL_INTERFACE:highz::${module}>)
    else()
      target_link_libraries(highz_${released} INTERFACE highz::${module})
    endif()
  endforeach()
endfunction()

highz_forward(study papers)
highz_forward(store run)
