cmake_minimum_required(VERSION 3.22)
project(tank LANGUAGES CXX)

find_package(skerry 0.1 REQUIRED)

add_executable(tank main.cpp)
target_link_libraries(tank PRIVATE skerry::skerry)
