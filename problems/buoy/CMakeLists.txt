skerry_problem(skerry_buoy)
target_link_libraries(skerry_buoy PUBLIC skerry_sea PRIVATE Boost::headers)
