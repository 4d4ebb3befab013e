# What a user without deal.II has.
dealdd_add_test_program(core dealdd_test_grids dealdd_test_belos)

dealdd_add_test(core.layers 1 ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/layers.py
  ${CMAKE_COMMAND})
